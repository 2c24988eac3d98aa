"""Runs of Algorithm 1 over hills, with the parent before and after each iteration."""

from collections import Counter, defaultdict
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from operator import and_
from typing import NamedTuple

from gsemo_oracle.diagnosis.blocks import Block
from gsemo_oracle.diagnosis.director import Act, Director
from gsemo_oracle.diagnosis.frozen import Frozen
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.terrain import GENTLY_DOWN, HILLS, STEEPEST, Terrain

NOISE = 0.03
"""A bound on the share of moves that are misread."""


class Move(NamedTuple):
    """One iteration. Strings are differences from its parent."""

    run: Director
    block: Block
    after: Block
    offspring: list[int]
    """Empty if the phase was too short, as the iteration may then have been misread."""
    is_full: bool
    """No offspring went unevaluated."""
    to: int
    """The next parent."""

    def gain(self, y: int) -> float:
        """Of an evaluated string over the parent."""
        return self.run.f(self.block.x ^ y)[0] - self.run.f(self.block.x)[0]

    @property
    def takes_a_best(self) -> bool:
        """The next parent is a best offspring."""
        gains = map(self.gain, self.offspring)
        return self.to in self.offspring and self.gain(self.to) == max(gains)


def walk(lab: Lab, frozen: Frozen, is_uniform: bool) -> list[Move]:
    """The values stay near the stage's level, so that a λ that depends on them stays small."""
    stage, rule = frozen.stage, lab.brief.setting.rule
    ceiling, low = lab.brief.ceiling(stage.n), max(STEEPEST, stage.level - 14)
    summit = stage.level + 200 if ceiling is None else min(stage.level + 12, ceiling - STEEPEST)
    sizes = (2, 3, 5, 6) if rule == "self-adjusting" else (0,)
    size = stage.grammar.size * (rule == "static")
    stage = replace(stage, level=low, size=1, grammar=replace(stage.grammar, size=size))
    terrain = Terrain(HILLS, low if rule == "state-dependent" else STEEPEST, summit, sizes)
    # Over the hills a run climbs, and seldom shows what becomes of values below its first.
    stage, sinking = stage.on(terrain), stage.on(terrain._replace(slopes=(GENTLY_DOWN,)))
    runs = lab.play("selection", sinking, [[Act(calm=15)]] * 10, 300 * stage.largest)
    while len(runs) < 160 and sum(len(run.blocks) for run in runs) < 2000 * lab.effort:
        runs += lab.play("selection", stage, [[Act(calm=60)]] * 40, 300 * stage.largest)
    skipped = 3 if frozen.stage.opening is not stage.opening else 0
    pairs = [(run, *pair) for run in runs for pair in pairwise(run.blocks[skipped:])]
    is_even = 10 * sum(not one.block.is_even for one in frozen.iterations) < len(frozen.iterations)
    most, again, moves = _most_offspring([pair[1] for pair in pairs]), _again(frozen), []
    least = min((one.length / one.size for one in frozen.iterations if one.length), default=0) - 0.1
    for run, block, after in pairs:
        if (is_even and not (block.is_even and after.is_even)) or (is_uniform and _shared(block)):
            continue
        offspring = block.tail[:]
        for is_parent in again:
            known = [y for y in offspring if (not y if is_parent else y in block.mutants)]
            if known:
                offspring.remove(known[0])
        is_full = not stage.grammar.has_gaps or len(offspring) >= most[len(block.mutants)]
        if len(block.tail) < least * len(block.mutants):
            offspring = []
        to = block.x ^ after.x ^ (_shared(after) if is_uniform else 0)
        moves.append(Move(run, block, after, offspring, is_full and bool(offspring), to))
    return moves


def keeps_first_value(moves: list[Move]) -> bool:
    """x moves to worse strings, but never below the first value of its run, as if it had that."""
    worse = [move for move in moves if move.to in move.offspring and move.gain(move.to) < 0]
    low = [m for m in worse if m.run.f(m.block.x ^ m.to) < m.run.f(m.run.parser.members[0])]
    return len(worse) > NOISE * len(moves) and len(low) < NOISE * len(worse)


def _shared(block: Block) -> int:
    """Bits that three mutants all flip belong to a parent that was never evaluated."""
    return reduce(and_, block.mutants) if block.mutants[2:] else 0


def _most_offspring(blocks: list[Block]) -> dict[int, int]:
    """For each number of mutants, that of the calls after them if none is left out."""
    counts: dict[int, Counter[int]] = defaultdict(Counter)
    for block in blocks:
        counts[len(block.mutants)][len([y for y in block.tail if y])] += 1
    return {
        size: max([size, *(n for n, times in own.items() if times > 3 + 0.02 * own.total())])
        for size, own in counts.items()
    }


def _again(frozen: Frozen) -> list[bool]:
    """For each call that always repeats the parent or a mutant, whether it is the parent."""
    repeats = [
        (one, places)
        for one in frozen.iterations
        if (places := frozen.again.get((one.size, one.length))) and frozen.offspring(one)
    ]
    found = []
    for i in range(min((len(places) for _, places in repeats), default=0)):
        strings = [(one.block.tail[places[i]], one.block.mutants) for one, places in repeats]
        if sum(not y or y in mutants for y, mutants in strings) > 0.97 * len(strings):
            found.append(2 * sum(not y for y, _ in strings) > len(strings))
    return found
