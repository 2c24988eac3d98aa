"""The operators of Algorithm 1 once more, in iterations with strings that beat the parent."""

from collections.abc import Sequence
from statistics import fmean

from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import Observation, differs
from gsemo_oracle.diagnosis.walk import NOISE, Move
from gsemo_oracle.diagnosis.winners import contests, observe_winners, too_many_sources


def observe_uphill(lab: Lab, moves: Sequence[Move]) -> list[Observation]:
    """Only differences: a phase that ends early, and offspring of the wrong mutants."""
    found = []
    for role, name, phases in (
        ("mutants", "mutation", [(move, move.block.mutants) for move in moves]),
        ("cross", "crossover", [(move, _offspring(move)) for move in moves]),
    ):
        gains = [[move.gain(y) for y in phase] for move, phase in phases if move.block.ell > 2]
        good = [own for own in gains if max(own, default=0) > 0]
        calm = fmean([len(own) for own in gains if max(own, default=0) <= 0] or [0])
        ends = sum(max(own[:-1], default=0) <= 0 for own in good)
        if calm > 2.2 and ends > 0.93 * len(good) > 60:
            text = f"the {name} phase ends at the first string that beats the parent"
            found.append(differs(role, "phase-length", f"{text} ({ends} of {len(good)} trials)"))
    held = contests([(move.run, move.block) for move in moves if move.block.ell > 1])
    if crowded := too_many_sources(lab, held, NOISE):
        return [*found, differs("cross", "offspring-source", crowded)]
    return [
        *found,
        *(one for one in [observe_winners(lab, held, NOISE)] if one.status == "differs"),
    ]


def _offspring(move: Move) -> list[int]:
    """The calls after the mutants, without the copies of the next parent that may follow them."""
    tail = move.block.tail[:]
    while move.to and tail[1:] and tail[-1] == tail[-2] == move.to:
        tail.pop()
    return tail
