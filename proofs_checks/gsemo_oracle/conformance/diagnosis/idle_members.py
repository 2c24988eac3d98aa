"""Members of the shadow population that the subject never takes as a parent.

If an offspring never gets in, the member that it beats stays, and the removal takes the blame.
So here the shadow removes nothing, and compares the unbeaten members with each other: whether or
not the subject removes the rest, it takes these equally often. Where λ depends on P, removals are
needed, and only the iterations before the first one are counted.
"""

import random
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from gsemo_oracle.conformance.diagnosis.lookalikes import LEAST_N
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.shapes import shape_of
from gsemo_oracle.conformance.shadow.steps import Mismatch, Step
from gsemo_oracle.conformance.trial import follower
from gsemo_oracle.core.traces import Trace
from gsemo_reference import Values, strictly_dominates

_LATER = "came after the initial point"
_BY_PLACE = (
    "was an offspring of x⁺",
    "was an offspring of x⁻",
    "was the first offspring of its winner",
    "was not the first offspring of its winner",
    "was not the last offspring of its winner",
)
_SECOND = "came after another accepted offspring of its iteration"
_BY_VALUE = (
    "was not the best so far in f₁",
    "was not the best so far in f₂",
    "was the best so far in no objective",
    "was the best so far in an objective",
    "beat a member with the same f₁",
    "beat a member with the same f₂",
    "beat a member in every objective",
)
_SELDOM = 0.6
"""With one mutant, a missing member is taken for its parent so often that it shows this much."""
_LEAST_CHI_SQUARED = 16


def idle_members(model: Model, pieces: list[Trace]) -> tuple[str, str] | None:
    """The role to blame and a message, if some kind of member is seldom the parent."""
    if model.setting.rule == "static":
        model = replace(model, relaxed="no-removal")
    expected, seen = Counter[str](), Counter[str]()
    for piece in pieces:
        if piece.offset == 0 and piece.n >= LEAST_N:
            for shares, kinds in _choices(model, piece):
                expected.update(shares)
                seen.update(kinds)
    idle = {
        kind: (due - seen[kind]) ** 2 / due
        for kind, due in expected.items()
        if seen[kind] < due * (0.2 if kind == _LATER else _SELDOM)
    }
    if max(idle.values(), default=0) < _LEAST_CHI_SQUARED:
        return None
    kind = _LATER if _LATER in idle else max(idle, key=idle.__getitem__)
    message = (
        f"a string that should be in P is seldom or never the parent if it {kind}: "
        f"expected {expected[kind]:,.0f} times, saw {seen[kind]:,}"
    )
    if kind in (*_BY_PLACE, _SECOND):
        return "offer", f"{message}\nis every offspring offered to P?"
    returned = [len(piece.returned) for piece in pieces if piece.returned is not None]
    if kind != _LATER or max(returned, default=2) == 1:
        return (
            "accept",
            f"{message}\nis it rejected, though no member is as good in every objective?",
        )
    doubt = "" if returned else ", or does no incomparable offspring get in"
    return "parent", f"{message}\nis the parent chosen anew in each iteration{doubt}?"


def _choices(model: Model, piece: Trace) -> Iterator[tuple[dict[str, float], list[str]]]:
    """For each iteration, the chance of each kind of parent, and the kinds of the one taken."""
    steps: list[Step] = []
    with suppress(Mismatch):
        follower(model, piece.n, random.Random(0)).feed(replace(piece, returned=None), steps)
    kinds: dict[int, list[str]] = {piece.strings[0]: []}
    unbeaten, members = {piece.strings[0]: piece.values[0]}, Counter[str]()
    for before, step in zip([*steps[:1], *steps], steps, strict=False):
        if step.archive is not before.archive:
            strings = dict(zip(step.archive.strings, step.archive.values, strict=True))
            for order, x in enumerate([x for x in strings if x not in kinds]):
                kinds[x] = _kinds(model, piece, before, x, strings[x], [*unbeaten.values()])
                kinds[x] += [_SECOND] * (order > 0)
            unbeaten = _front(strings)
            members = Counter(kind for x in unbeaten for kind in kinds[x])
        if (parent := step.archive.strings[step.index]) in unbeaten:
            yield {kind: count / len(unbeaten) for kind, count in members.items()}, kinds[parent]
        if {"removed", "removed-tied"} & set(step.exiles.values()):
            return


def _front(members: dict[int, Values]) -> dict[int, Values]:
    front: dict[int, Values] = {}
    for x in sorted(members, key=members.__getitem__, reverse=True):
        if not any(strictly_dominates(z, members[x]) for z in front.values()):
            front[x] = members[x]
    return front


def _kinds(
    model: Model, piece: Trace, birth: Step, x: int, values: Values, rivals: list[Values]
) -> list[str]:
    """What is true of a member that this iteration made."""
    best = [all(values[b] > z[b] for z in rivals) for b in (0, 1)]
    beaten = [z for z in rivals if strictly_dominates(values, z)]
    ties = [any(z[b] == values[b] for z in beaten) for b in (0, 1)]
    clear = bool(beaten) and not any(ties)
    by_value = not best[0], not best[1], not any(best), any(best), *ties, clear
    facts = dict(zip(_BY_VALUE, by_value, strict=True))
    if model.setting.algorithm == "ll-gsemo" and not model.skips_offspring:
        made = [
            (b, place, len(phase))
            for b, phase in enumerate(shape_of(model, birth.plan.size, len(values)).phases)
            for place, at in enumerate(phase)
            if piece.strings[birth.start + at] == x
        ]
        if len(made) == 1:
            ((b, place, size),) = made
            truths = (b == 0, b == 1, place == 0, place > 0, place < size - 1)
            facts |= dict(zip(_BY_PLACE, truths, strict=True))
    return [_LATER, *(kind for kind, is_true in facts.items() if is_true)]
