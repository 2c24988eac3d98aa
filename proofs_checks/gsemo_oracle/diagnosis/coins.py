"""Whether the offspring of a crossover phase take each bit from the winner by a coin of its own."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from gsemo_oracle.conformance.checks.crossover import BIAS, BITS, SIBLINGS, TAKEN
from gsemo_oracle.conformance.checks.tally import Cell, Tally
from gsemo_oracle.diagnosis.evidence import gross
from gsemo_oracle.diagnosis.frozen import Frozen, Iteration
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.parameters import guesses
from gsemo_reference import Parameters


class Phase(NamedTuple):
    """The offspring of one winner, or of several that cannot be told apart."""

    iteration: Iteration
    offspring: list[int]
    ell: int
    each: int
    """Of each winner, with those that were not evaluated."""
    winners: int = 1
    is_whole: bool = True
    """No offspring but copies of the parent is missing from the list."""


def failures(lab: Lab, frozen: Frozen, phases: Sequence[Phase]) -> list[Cell]:
    """The first failures of the bias, unless some plausible parameters have none; and others."""
    by_iteration = {id(phase.iteration): phase for phase in phases}
    least = 1 + frozen.stage.grammar.drops_repeats

    def counted(own: Sequence[Phase], parameters: Sequence[Parameters], is_apart: bool) -> Tally:
        tally = Tally(lab.alpha)
        for phase, (_, _, c) in zip(own, parameters, strict=True):
            _count_bias(tally, phase, float(c), least, is_apart)
        return tally

    def misfit(group: list[Iteration], parameters: Parameters) -> float:
        own = [by_iteration[id(one)] for one in group[:50]]
        cells = counted(own, [parameters] * len(own), True).cells.values()
        return sum((cell.hits - cell.expected) ** 2 / (cell.expected + 1) for cell in cells)

    first: list[Cell] = []
    for guess in guesses(lab, frozen, [phase.iteration for phase in phases], misfit):
        cells = gross(counted(phases, guess.parameters, True), len(phases), guess.slack)
        if cells and phases[0].winners > 1:
            # One mutant that wins twice has fewer distinct offspring than two have.
            same = gross(counted(phases, guess.parameters, False), len(phases), guess.slack)
            signs = {(cell.label, cell.hits > cell.expected) for cell in same}
            cells = [cell for cell in cells if (cell.label, cell.hits > cell.expected) in signs]
        if not cells:
            return _asymmetries(lab, frozen, phases)
        first = first or sorted(cells, key=lambda cell: cell.label != TAKEN)
    return first


def _count_bias(tally: Tally, phase: Phase, c: float, least: int, is_apart: bool) -> None:
    """Distinct offspring show whatever is skipped or repeated, and in whatever order."""
    ell, total, block = phase.ell, phase.each * phase.winners, phase.iteration.block
    if phase.is_whole:
        taken = sum([y.bit_count() for y in phase.offspring])
        tally.add(BIAS, TAKEN, taken, total * ell * c, total * ell)
    bits = Counter(min(3, y.bit_count()) for y in set(phase.offspring) if y not in block.mutants)
    times = phase.winners if is_apart else 1
    for j in range(least, min(4, ell)):
        words = ("one bit", "two bits", "three bits or more")[j - 1]
        label = f"share of offspring that are distinct and take {words} from the winner"
        tally.add(BIAS, label, bits[j], times * _distinct(ell, j, c, total // times), total)


@lru_cache(maxsize=4096)
def _distinct(ell: int, j: int, c: float, each: int) -> float:
    """The expected number of distinct offspring with j bits, or from 3 on with any but all."""
    return sum(
        -math.comb(ell, i) * math.expm1(each * math.log1p(-min(c**i * (1 - c) ** (ell - i), 0.999)))
        for i in (range(3, min(ell, 60)) if j == 3 else [j])
    )


def _asymmetries(lab: Lab, frozen: Frozen, phases: Sequence[Phase]) -> list[Cell]:
    """Given how many bits an offspring takes, they are a uniform set, whatever the bias is."""
    tally = Tally(lab.alpha)
    for phase in phases:
        block = phase.iteration.block
        made = [(y, own[0]) for y in phase.offspring if len(own := block.sources(y)) == 1]
        # Bits that two mutants share would hide the source of some offspring.
        made = [(y, m) for y, m in made if not any(m & other for other in {*block.mutants} - {m})]
        if not made:
            continue
        lab.rng.shuffle(made)
        (y, winner), ell = made[0], made[0][1].bit_count()
        j, span = y.bit_count(), (1 << y.bit_length()) - (y & -y)
        for name, bit in (("first", 1 << winner.bit_length() - 1), ("last", winner & -winner)):
            label = f"share of offspring that take the {name} of the differing bits"
            tally.add(BITS, label, bool(y & bit), j / ell, 1)
        if j > 1:
            label = "share of offspring whose bits are a row among the differing ones"
            tally.add(BITS, label, winner & span == y, (ell - j + 1) / math.comb(ell, j), 1)
        if phase.is_whole and made[1:] and made[1][1] == winner:
            label, other = "share of bits that another offspring takes too", made[1][0]
            tally.add(SIBLINGS, label, (y & other).bit_count(), j * other.bit_count() / ell, j)
    return gross(tally, len(phases), 0.01 if frozen.is_exact else 0.04)
