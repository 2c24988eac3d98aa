"""Iterations whose parent is known, as the calls stage hands them to the others."""

from dataclasses import dataclass, field
from itertools import pairwise

from gsemo_oracle.diagnosis.blocks import Block
from gsemo_oracle.diagnosis.director import Director, Stage
from gsemo_oracle.diagnosis.observations import Observation


@dataclass(slots=True)
class Iteration:
    """A block, with what its neighbours say of it."""

    run: Director
    block: Block
    size: int
    """The number of mutants that is usual at this point of the run."""
    index: float = 0
    """Iterations of the run before it, with those at ℓ = 0 if they can be counted."""
    zeros: int = 0
    """Iterations with ℓ = 0 that follow it."""
    length: int = 0
    """The number of calls that follow the mutants, if that is fixed."""


@dataclass
class Frozen:
    """The iterations of some runs, and the shape that they share."""

    stage: Stage
    runs: list[Director]
    iterations: list[Iteration] = field(default_factory=list)
    observations: list[Observation] = field(default_factory=list)
    tails: dict[int, int] | None = None
    """If that is fixed, the number of calls that follow each number of mutants."""
    again: dict[tuple[int, int], list[int]] = field(default_factory=dict)
    """By the size and length of an iteration, the places in its tail that are no offspring's."""
    counts_zeros: bool = False
    is_exact: bool = False
    """The calls lie on a grid, so none is misread."""
    varies: bool = False
    """The number of offspring varies in a way that has no name."""
    is_readable: bool = True
    is_enclosed: bool = True
    """Offspring flip no bit of their own. If they do, they pass for mutants without the grid."""
    can_plant: bool = False
    has_wrong_lambda: bool = False
    """A later stage has shown that."""

    @property
    def noise(self) -> float:
        """A bound on the share of offspring that are misread."""
        return 0.005 if self.is_exact else 0.06

    @property
    def misread(self) -> float:
        """The share of iterations with another number of mutants than their neighbours."""
        odd = sum(len(one.block.mutants) != one.size for one in self.iterations)
        return odd / max(1, len(self.iterations))

    @property
    def has_twins(self) -> bool:
        """The mutants of an iteration are mostly one string."""
        mutants = [one.block.mutants for one in self.iterations if one.size > 1]
        return sum(len(set(own)) == 1 < len(own) for own in mutants) > len(mutants) / 2

    @property
    def runs_together(self) -> bool:
        """Calls are left out, and no change of ℓ or known size shows where an iteration ends."""
        grammar, lengths = self.stage.grammar, [one.block.ell for one in self.iterations]
        steady = sum(a == b > 1 for a, b in pairwise(lengths))
        return grammar.has_gaps and not grammar.size and steady > 0.9 * len(lengths)

    def offspring(self, one: Iteration) -> list[int] | None:
        """All offspring of the iteration, if none is left out and their places are known."""
        places = self.again.get((one.size, one.length))
        if places is None or len(one.block.tail) < one.length:
            return None
        return [y for place, y in enumerate(one.block.tail[: one.length]) if place not in places]
