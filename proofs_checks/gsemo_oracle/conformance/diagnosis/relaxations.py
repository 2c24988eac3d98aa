"""The cause of something that the model cannot do at all.

A mismatch is often the echo of an earlier fault. So several are gathered, one rule at a time is
lifted, and the rule whose absence explains the most of them gets the blame.
"""

import random
from collections import Counter
from dataclasses import replace
from itertools import takewhile

from gsemo_oracle.conformance.diagnosis.records import Cause, where_seen
from gsemo_oracle.conformance.diagnosis.replay import is_explained, replay
from gsemo_oracle.conformance.diagnosis.schedule_faults import blame_schedule
from gsemo_oracle.conformance.diagnosis.wrong_parents import exiled_parent
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import Archive, Exiles, note_fates
from gsemo_oracle.conformance.shadow.iteration import Reader
from gsemo_oracle.conformance.shadow.schedule import Schedule
from gsemo_oracle.conformance.shadow.shapes import WRONG_SHAPES, shape_of
from gsemo_oracle.conformance.shadow.steps import Mismatch
from gsemo_oracle.conformance.trial import follower
from gsemo_oracle.core.traces import Trace

LONG = 1000
"""Evaluations of a long run."""
_WANTED = 6
"""Mismatches in short runs, and as many in long ones."""

_RELAXATIONS = {
    "any-winner": Cause(
        "winner", "winners", "expected a best mutant as the winner; the offspring come from another"
    ),
    "any-lambda": Cause("lambda", "mutants", ""),
    **{
        name: Cause(
            "phase-length", role, f"expected λ mutants and λ offspring a winner; saw {text}"
        )
        for name, (role, text, _) in WRONG_SHAPES.items()
    },
    "exile": Cause("population", "accept", ""),
    "any-distance": Cause(
        "mutant-distance",
        "mutants",
        "expected all mutants at one distance ℓ from the parent; saw several distances, "
        "as if each mutant drew its own ℓ, or came from the mutant before",
    ),
    "any-offspring": Cause(
        "offspring-source",
        "cross",
        "expected each bit of an offspring to be the parent's or the winner's; saw other bits",
    ),
}


def explain_mismatch(model: Model, first: Mismatch, pieces: list[Trace]) -> Cause:
    """The cause of the first mismatch, judged with those of the other runs."""
    literal = Cause(first.id, first.role, str(first))
    if model.setting.algorithm == "gsemo" or first.role == "start":
        return literal
    mismatches = _gather(model, pieces) or [first]
    mismatches = [item for item in mismatches if item.id != "returned-population"]
    if not mismatches:
        return literal
    fates = Counter(filter(None, (_fate_of_parent(model, item) for item in mismatches)))
    scores = {
        name: fates.total()
        if name == "exile"
        else sum(is_explained(replace(model, relaxed=name), item) for item in mismatches)
        for name in _RELAXATIONS
        if name not in WRONG_SHAPES or _fits_too(replace(model, relaxed=name), pieces, first)
    }
    # Looser rules come later, and explain more by chance; so an earlier one needs only most.
    best = next(name for name, score in scores.items() if score >= 0.7 * max(scores.values()))
    roles = Counter(item.role for item in mismatches)
    usual = max(mismatches, key=lambda item: roles[item.role])
    if scores[best] < len(mismatches) / 2:
        return Cause(usual.id, usual.role, str(usual))
    cause, example = _RELAXATIONS[best], mismatches[0]
    if best == "exile":
        cause = exiled_parent(model, fates.most_common(1)[0][0])
    elif best == "any-lambda":
        longest = sorted(mismatches, key=lambda item: -len(item.trace.strings))[:3]
        blames = [(blame_schedule(model, item), item) for item in longest]
        roles = Counter(role for (role, _), _ in blames)
        blame, example = max(blames, key=lambda pair: roles[pair[0][0]])
        cause = Cause(cause.id, *blame)
    elif best == "any-winner" and all(item.role == "cross-2" for item in mismatches):
        cause = cause._replace(message=f"{cause.message}; x⁺ is right, and x⁻ is not")
    elif best == "any-offspring" and usual.role == "cross-2":
        cause = cause._replace(role=usual.role)
    return cause._replace(message=f"{cause.message}\n{where_seen(example)}")


def _fits_too(model: Model, pieces: list[Trace], first: Mismatch) -> bool:
    """Other phase lengths have to fit every run before the first mismatch, and one long run."""
    earlier = sum(1 for _ in takewhile(lambda piece: piece.origin != first.trace.origin, pieces))
    long = next((i for i, piece in enumerate(pieces) if len(piece.strings) >= LONG // 2), 0)
    return not _gather(model, pieces[: max(earlier, long + 1)])


def _gather(model: Model, pieces: list[Trace]) -> list[Mismatch]:
    found: dict[bool, list[Mismatch]] = {False: [], True: []}
    current = None
    for piece in pieces:
        kind = found[len(piece.strings) >= LONG]
        if piece.offset == 0:
            current = follower(model, piece.n, random.Random(0)) if len(kind) < _WANTED else None
        try:
            if current is not None:
                current.feed(replace(piece, returned=None), [])
        except Mismatch as mismatch:
            kind.append(mismatch)
            current = None
    return found[False] + found[True]


def _fate_of_parent(model: Model, mismatch: Mismatch) -> str | None:
    """If a string outside the population explains the iteration, how it came to be outside."""
    trace, position = mismatch.trace, mismatch.position
    fates: Exiles = {}
    for step in replay(model, mismatch, 0)[0]:
        note_fates(fates, step.exiles)
    values = position.archive.values[0]
    found = []
    schedule = Schedule(model, trace.n)
    plans = schedule.plans(position)
    if model.setting.algorithm == "ll-gsemo" and model.setting.rule == "self-adjusting":
        # A string that got in wrongly was a success, and lowered λ.
        lower = position.lam / model.setting.update_strength
        plans = [*plans, *schedule.plans(position._replace(lam=lower))] if lower >= 1.5 else plans
    for plan in plans:
        shape = shape_of(model, plan.size, len(values))
        for x, fate in fates.items():
            alone = position._replace(archive=Archive.of(x, values))
            explanations = Reader(model, trace, alone, plan, shape).explanations(random.Random(0))
            found += [(explanation.log_weight, fate) for explanation in explanations]
    return max(found)[1] if found else None
