"""Cutting a run into iterations, with no model of their length or their laws.

At a large n, a mutant flips bits that nothing else in its iteration has flipped, and a crossover
offspring has no such bit. A string is a child of the member that lies nearest to it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from statistics import median_low

import numpy as np

from gsemo_oracle.conformance.checks.batch import bit_matrix


class Call(Enum):
    """What a string is in its iteration."""

    MUTANT = auto()
    OFFSPRING = auto()
    """Strictly between the parent and a mutant."""
    OTHER = auto()


@dataclass(frozen=True)
class Grammar:
    """What the calls stage has found out about the shape of an iteration."""

    is_classic: bool
    drops_repeats: bool = False
    """Only the first call with each string is read."""
    has_gaps: bool = False
    """An iteration may show no offspring, so a change of ℓ or of the parent begins the next."""
    size: int = 0
    """With gaps, so does a mutant beyond this number, unless it is 0."""


@dataclass(slots=True)
class Block:
    """An iteration with ℓ ≥ 1, and the calls up to the next. Strings are differences from x."""

    member: int
    x: int
    start: int
    """Calls of the run before it."""
    mutants: list[int]
    is_sure: bool
    """Every mutant points to this parent, or to none."""
    known: int
    """Strings at distance 1 from a parent that were evaluated before it."""
    tail: list[int] = field(default_factory=list)
    flipped: int = 0

    @property
    def ell(self) -> int:
        """Of the first mutant."""
        return self.mutants[0].bit_count()

    def sources(self, y: int) -> list[int]:
        """The mutants of which y takes some bits, but not all."""
        return [m for m in self.mutants if not y & ~m] if y and y not in self.mutants else []


class Parser:
    """Reads the calls of one run as they come."""

    def __init__(self, n: int, grammar: Grammar) -> None:
        self._n, self._grammar = n, grammar
        self.members: list[int] = []
        """Every string that may serve as a parent."""
        self.blocks: list[Block] = []
        self.leading = 0
        """Copies of a member before the first mutant."""
        self._neighbours = 0

    def read(self, string: int, is_new: bool, at: int) -> Call:
        """Add a call to the last block, or begin a new one."""
        grammar, block = self._grammar, self.blocks[-1] if self.blocks else None
        if grammar.drops_repeats and not is_new:
            return Call.OTHER
        if string in self.members:
            if block is None:
                self.leading += 1
            else:
                block.tail.append(string ^ block.x if self._is_inside(string, block) else 0)
            return Call.OTHER
        if block is not None and not grammar.is_classic and self._is_inside(string, block):
            block.tail.append(y := string ^ block.x)
            self._neighbours += is_new and y.bit_count() == 1
            return Call.OFFSPRING if block.sources(y) else Call.OTHER
        distances = [(string ^ x).bit_count() for x in self.members]
        member = distances.index(least := min(distances))
        is_clear = distances.count(least) == 1
        if block is None or self._begins(block, distances[block.member], least):
            block = Block(member, self.members[member], at, [], is_clear, self._neighbours)
            self.blocks.append(block)
        block.is_sure &= distances[block.member] == least
        block.mutants.append(string ^ block.x)
        block.flipped |= string ^ block.x
        self._neighbours += is_new and least == 1
        return Call.MUTANT

    def _is_inside(self, string: int, block: Block) -> bool:
        y = string ^ block.x
        if y & ~block.flipped:
            return False
        return 4 * block.flipped.bit_count() <= self._n or any(not y & ~m for m in block.mutants)

    def _begins(self, block: Block, distance: int, least: int) -> bool:
        grammar = self._grammar
        if grammar.is_classic or block.tail:
            return True
        is_other = distance != block.ell or distance > least
        return grammar.has_gaps and (is_other or len(block.mutants) == grammar.size)


def mode(numbers: Iterable[int]) -> int:
    """The most common, or 0 if there is none."""
    return max(Counter(numbers).items(), key=lambda item: item[1], default=(0, 0))[0]


def running_sizes(blocks: Sequence[Block], reach: int) -> list[int]:
    """For each block, the median number of mutants among those within reach of it.

    Blocks with ℓ = 1 have no say, as they are the ones that get split or run together.
    """
    telling = [block.ell > 1 for block in blocks]
    sizes = [len(block.mutants) for block in blocks]
    if sum(telling) > len(blocks) / 8:
        last = sizes[telling.index(True)]
        sizes = [
            last := size if tells else last for size, tells in zip(sizes, telling, strict=True)
        ]
    spans = (min(reach, i, len(sizes) - 1 - i) for i in range(len(sizes)))
    return [median_low(sizes[i - span : i + span + 1]) for i, span in enumerate(spans)]


def majority(strings: Sequence[int], n: int) -> int:
    """The string that they are all near to.

    >>> majority([0b110, 0b011, 0b010], 3)
    2
    """
    ones = 2 * bit_matrix(strings, n).sum(axis=0) > len(strings)
    return int.from_bytes(np.packbits(ones).tobytes()) >> -n % 8
