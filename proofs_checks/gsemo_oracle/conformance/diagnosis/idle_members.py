"""Members of the shadow population that the subject never takes as a parent.

If an offspring never gets in, the member that it beats stays, and the removal takes the blame.
So only iterations before the first removal of a run are counted here.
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

_LATER = "came after the initial point"
_BY_PLACE = (
    "was an offspring of x⁺",
    "was an offspring of x⁻",
    "was the first offspring of its winner",
    "was not the first offspring of its winner",
    "was not the last offspring of its winner",
)
_BY_VALUE = (
    "was not the best so far in f₁",
    "was not the best so far in f₂",
    "was the best so far in no objective",
    "was the best so far in an objective",
)
_LEAST_EXPECTED = 25


def idle_members(model: Model, pieces: list[Trace]) -> tuple[str, str] | None:
    """The role to blame and a message, if some kind of member is seldom the parent."""
    expected, seen = Counter[str](), Counter[str]()
    for piece in pieces:
        if piece.offset == 0 and piece.n >= LEAST_N:
            for shares, kinds in _choices(model, piece):
                expected.update(shares)
                seen.update(kinds)
    idle = [kind for kind, due in expected.items() if due >= max(_LEAST_EXPECTED, 3 * seen[kind])]
    if not idle:
        return None
    kind = _LATER if _LATER in idle else max(idle, key=lambda kind: expected[kind] - seen[kind])
    message = (
        f"a string that should be in P is seldom or never the parent if it {kind}: "
        f"expected {expected[kind]:,.0f} times, saw {seen[kind]:,}"
    )
    if kind in _BY_PLACE:
        return "offer", f"{message}\nis every offspring offered to P?"
    returned = [len(piece.returned) for piece in pieces if piece.returned is not None]
    if kind != _LATER or max(returned, default=2) == 1:
        return "accept", f"{message}\nis an incomparable offspring rejected?"
    doubt = "" if returned else ", or does no incomparable offspring get in"
    return "parent", f"{message}\nis the parent chosen anew in each iteration{doubt}?"


def _choices(model: Model, piece: Trace) -> Iterator[tuple[dict[str, float], list[str]]]:
    """For each iteration, the chance of each kind of parent, and the kinds of the one taken."""
    steps: list[Step] = []
    with suppress(Mismatch):
        follower(model, piece.n, random.Random(0)).feed(replace(piece, returned=None), steps)
    kinds: dict[int, list[str]] = {piece.strings[0]: []}
    members = Counter[str]()
    for before, step in zip([*steps[:1], *steps], steps, strict=False):
        if step.archive is not before.archive:
            for x in step.archive.strings:
                kinds[x] = kinds[x] if x in kinds else _kinds(model, piece, before, x)
            members = Counter(kind for x in step.archive.strings for kind in kinds[x])
        size = len(step.archive.strings)
        parent = kinds[step.archive.strings[step.index]]
        yield {kind: count / size for kind, count in members.items()}, parent
        if {"removed", "removed-tied"} & set(step.exiles.values()):
            return


def _kinds(model: Model, piece: Trace, birth: Step, x: int) -> list[str]:
    """What is true of a member that this iteration made."""
    values = piece.values[piece.strings.index(x)]
    best = [all(values[b] > z[b] for z in birth.archive.values) for b in (0, 1)]
    facts = dict(zip(_BY_VALUE, (not best[0], not best[1], not any(best), any(best)), strict=True))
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
