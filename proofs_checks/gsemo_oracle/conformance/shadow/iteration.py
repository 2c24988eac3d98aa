"""The ways in which the next evaluations can be one iteration of Algorithm 1, 2 or 3."""

import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import Archive, Offer
from gsemo_oracle.conformance.shadow.follower import draw
from gsemo_oracle.conformance.shadow.shapes import Shape
from gsemo_oracle.conformance.shadow.skipped import alignments, log_chance_of_taking
from gsemo_oracle.conformance.shadow.steps import Phase, Plan, Position, Step
from gsemo_oracle.core.traces import Trace

NEGLIGIBLE = 32.0
"""An explanation is dropped if another is e³² times as likely."""

_Parent = tuple[int, int, float, int]
"""A member that fits the mutants: its index, its string, the log of its weight, and ℓ."""


class Explanation(NamedTuple):
    """One way to read the iteration."""

    step: Step
    log_weight: float
    length: int
    offers: list[Offer]
    archive: Archive
    """The population before selection, without the rivals that the iteration rules out."""


class Reader:
    """Reads one iteration. Places are counted from its first evaluation."""

    def __init__(self, model: Model, trace: Trace, position: Position, plan: Plan, shape: Shape):
        self.model, self.position, self.plan, self.shape = model, position, plan, shape
        at = position.at - trace.offset
        self.strings = strings = trace.strings[at : at + shape.length]
        self.values = trace.values[at : at + shape.length]
        self.mutants = strings[shape.mutants.start : shape.mutants.stop]
        self.offspring = [[strings[place] for place in phase] for phase in shape.phases]
        self.winners = [self._best(objective) for objective in range(len(shape.phases))]

    def explanations(self, rng: random.Random) -> list[Explanation]:
        """All that differ in where they leave the run, each drawn from its posterior."""
        if not self.model.skips_offspring:
            return self._complete(rng)
        parents = self._parents(self.position.archive.candidates())
        least = max((weight for _, _, weight, _ in parents), default=0) - NEGLIGIBLE
        return [item for x in parents if x[2] >= least for item in self._with_gaps(x, rng)]

    def fault(self) -> str:
        """If there is no explanation, the role of the first line that nothing fits."""
        parents = self._parents(self.position.archive.candidates())
        if not parents:
            return "mutants"
        is_second = not self.model.skips_offspring and any(self._fitting(p[1])[0] for p in parents)
        return "cross-2" if is_second else "cross"

    def first_winners(self) -> list[Offer]:
        """The mutants that can have won in the first objective."""
        return self._offers(self.winners[0])

    def _best(self, objective: int) -> list[int]:
        """The places of the mutants that can be the winner."""
        places = self.shape.mutants
        if len(places) == 1 or self.model.relaxed == "any-winner":
            return list(places)
        column = [values[objective] for values in self.values[places.start : places.stop]]
        top = max(column)
        if column.count(top) == 1:
            return [places[column.index(top)]]
        tied = [place for place, value in zip(places, column, strict=True) if value == top]
        return tied if len({self.strings[place] for place in tied}) > 1 else tied[:1]

    def _parents(self, candidates: list[tuple[int, int]]) -> list[_Parent]:
        law, first = self.plan.law, self.mutants[0]
        if self.shape.parent is not None:
            candidates = [item for item in candidates if item[1] == self.strings[self.shape.parent]]
        if self.model.skips_iterations:
            candidates = [item for item in candidates if item[1] != first]
        if len(self.mutants) == 1 or self.model.relaxed == "any-distance":
            chance = law.log_chance
            return [(i, x, chance(ell := (x ^ first).bit_count()), ell) for i, x in candidates]
        parents = []
        for index, x in candidates:
            distances = [(x ^ y).bit_count() for y in self.mutants]
            if (weight := law.log_likelihood(distances)) is not None:
                parents.append((index, x, weight, distances[0]))
        return parents

    def _kept(self, objective: int, place: int) -> tuple[int, int]:
        """Where offspring differ from this winner, and so show the parent's bit; and how often."""
        bits = count = 0
        if self.model.relaxed != "any-offspring":
            winner = self.strings[place]
            for y in self.offspring[objective]:
                bits |= y ^ winner
                count += (y ^ winner).bit_count()
        return bits, count

    def _fitting(self, x: int) -> list[list[int]]:
        """For each phase, the winners such that its offspring lie between them and x."""
        return [
            [place for place in tied if not self._kept(b, place)[0] & ~(x ^ self.strings[place])]
            for b, tied in enumerate(self.winners)
        ]

    def _complete(self, rng: random.Random) -> list[Explanation]:
        """Every offspring is evaluated.

        Any way to break ties conforms, so a phase with tied winners has no known law. It can rule
        an iteration out, but it has no part in the draw of the parent or in any statistic.
        """
        untied = [(b, self.strings[tied[0]]) for b, tied in enumerate(self.winners) if not tied[1:]]
        parents, weights = self._weighed(untied)
        fitting = [self.winners] * len(parents)
        feasible: Iterable[int] = range(len(parents))
        if len(untied) < len(self.winners):
            fitting = [self._fitting(x) for _, x, _, _ in parents]
            feasible = [i for i in feasible if all(fitting[i])]
        if not (feasible := list(feasible)):
            return []
        chosen, total = draw(weights, rng)
        index, x, _, _ = parents[chosen]
        phases = [
            Phase(b, x ^ w, [x ^ y for y in self.offspring[b]], self._gain(b, index))
            for b, w in untied
            if w != x
        ]
        step = self._step(index, x, phases)
        if len(feasible) == 1 and len(untied) < len(self.winners):
            pairs = zip(self.winners, fitting[feasible[0]], strict=True)
            step.ties = [(tied[0] in fit, tied[-1] in fit) for tied, fit in pairs if tied[1:]]
        archive = self.position.archive
        if archive.rivals:
            least = max(weights[i] for i in feasible) - NEGLIGIBLE
            archive = self._narrowed([parents[i] for i in feasible if weights[i] >= least])
        first, length = self.shape.mutants.stop, self.shape.length
        offers = self._offers(range(first, first + len(self.shape.owners)))
        if "winner-competes" not in self.model:
            return [Explanation(step, total, length, offers, archive)]
        choices = sorted({choice for i in feasible for choice in product(*fitting[i])})
        return [
            Explanation(
                replace(step, exiles=dict(step.exiles)),
                total,
                length,
                offers + self._offers(choice),
                archive,
            )
            for choice in choices
        ]

    def _weighed(self, untied: list[tuple[int, int]]) -> tuple[list[_Parent], list[float]]:
        """The parents that fit the mutants and the untied phases, and the likelihood of those."""
        candidates, kept = self.position.archive.candidates(), 0
        for objective, winner in untied:
            bits, count = self._kept(objective, self.winners[objective][0])
            kept += count
            if bits:
                candidates = [item for item in candidates if (item[1] ^ winner) & bits == bits]
        parents, c = self._parents(candidates), self.plan.c
        # Start as if every differing bit was taken, and correct for those that were kept.
        per_bit, correction = log_chance_of_taking(1, 1, c), log_chance_of_taking(-kept, 0, c)
        if "with-replacement" not in self.model:
            per_ell = per_bit * sum([len(self.offspring[b]) for b, _ in untied])
            return parents, [weight + correction + per_ell * ell for _, _, weight, ell in parents]
        return parents, [
            weight
            + correction
            + per_bit * sum((x ^ w).bit_count() * len(self.offspring[b]) for b, w in untied)
            for _, x, weight, _ in parents
        ]

    def _with_gaps(self, parent: _Parent, rng: random.Random) -> Iterator[Explanation]:
        """Copies are not evaluated. Ties are taken to be broken uniformly."""
        (index, x, prior, _), first, owners = parent, self.shape.mutants.stop, self.shape.owners
        seen = [x ^ y for y in self.strings[first:]]
        skips_winner = self.model.forms["copies-not-evaluated"] == "of-parent-or-winner"
        prior -= math.log(math.prod(map(len, self.winners)))
        archive = self._narrowed([parent])
        for choice in product(*self.winners):
            masks = [x ^ self.strings[place] for place in choice]
            for weight, used, all_made in alignments(
                seen, masks, owners, self.plan.c, skips_winner, rng
            ):
                offers = self._offers(range(first, first + used))
                offers += [(x, archive.values[index])] * (0 in all_made)
                phases = []
                for b, mask in enumerate(masks):
                    made = [all_made[place - first] for place in self.shape.phases[b]]
                    if mask in made or "winner-competes" in self.model:
                        offers += self._offers([choice[b]])
                    if mask and len(self.winners[b]) == 1:
                        phases.append(Phase(b, mask, made, self._gain(b, index)))
                step = self._step(index, x, phases)
                yield Explanation(step, prior + weight, first + used, offers, archive)

    def _gain(self, objective: int, index: int) -> float:
        best = self.values[self.winners[objective][0]]
        return best[objective] - self.position.archive.values[index][objective]

    def _offers(self, places: Iterable[int]) -> list[Offer]:
        return [(self.strings[place], self.values[place]) for place in places]

    def _step(self, index: int, x: int, phases: list[Phase]) -> Step:
        at, archive, _ = self.position
        masks, exiles = [x ^ y for y in self.mutants], dict.fromkeys(self.mutants, "mutant")
        exiles.pop(x, None)
        return Step(archive, index, x, self.plan, masks, at, exiles, not archive.rivals, phases)

    def _narrowed(self, parents: list[_Parent]) -> Archive:
        archive = self.position.archive
        if not archive.rivals or len({parent[0] for parent in parents}) > 1:
            return archive
        return archive.narrowed(parents[0][0], [parent[1] for parent in parents])
