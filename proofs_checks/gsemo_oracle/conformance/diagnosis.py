"""From the first thing that went wrong to its cause.

A mismatch is often the echo of an earlier fault. So several are gathered, one rule at a time is
lifted, and the rule whose absence explains the most of them gets the blame.
"""

import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from gsemo_oracle.conformance.checks.crossover import BIAS, TAKEN
from gsemo_oracle.conformance.checks.exiles import suspected_exile
from gsemo_oracle.conformance.checks.length import LENGTH, MEAN
from gsemo_oracle.conformance.checks.tally import Tally
from gsemo_oracle.conformance.lookalikes import parent_can_win, wrong_selection
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.replay import is_explained, replay
from gsemo_oracle.conformance.schedule_faults import blame_schedule
from gsemo_oracle.conformance.shadow.archive import FATES, Archive, Exiles, note_fates
from gsemo_oracle.conformance.shadow.iteration import Reader
from gsemo_oracle.conformance.shadow.schedule import Schedule
from gsemo_oracle.conformance.shadow.shapes import WRONG_SHAPES, shape_of
from gsemo_oracle.conformance.shadow.steps import Mismatch
from gsemo_oracle.conformance.trial import Trial, follower
from gsemo_oracle.core.traces import Source, Trace

_MORE_EVALUATIONS = 30_000
_LONG = 1000
_WANTED = 6
"""Mismatches in short runs, and as many in long ones."""
_TO_RULE_OUT_SELECTION = 8000
_TO_MEET_GOOD_WINNERS = 15_000


class Cause(NamedTuple):
    """A finding before it has a line number."""

    id: str
    role: str
    message: str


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
    "exile": Cause("population", "accept", "expected a member as the parent; saw"),
    "any-distance": Cause(
        "mutant-distance",
        "mutants",
        "expected all mutants at one distance ℓ from the parent; saw several distances, "
        "as if each mutant drew its own ℓ",
    ),
    "any-offspring": Cause(
        "offspring-source",
        "cross",
        "expected each bit of an offspring to be the parent's or the winner's; saw other bits",
    ),
}
_PARENT_WINS = Cause(
    "winner",
    "winners",
    "expected a best mutant as the winner, even if the parent is better; saw only copies of the "
    "parent as offspring then, as if the parent could win",
)
_WALK = Cause(
    "parent-changed",
    "mutants",
    "the parent drifts although no offspring is good enough to replace it: offspring share memory "
    "with their parent, or carry its stale fitness",
)


def diagnose(trial: Trial, source: Source) -> Cause:
    """Why the traces reject the model."""
    model = trial.model
    pieces = list(_first_pieces(source, min(trial.evaluations, 10 * _MORE_EVALUATIONS)))
    if trial.mismatch is None:
        cause = _statistical(trial)
        if trial.alarms[0].check.symptom in ("length", "selection") and 1 in trial.exposure.sizes:
            cause = _returning_exile(model, pieces, trial.evaluations) or cause
        if cause.id == BIAS.id and parent_can_win(_patient(model, pieces, _TO_MEET_GOOD_WINNERS)):
            return _PARENT_WINS
        if cause.id not in ("population", LENGTH.id):
            return cause
    elif fate := wrong_selection(model, pieces):
        return _exile(fate)
    else:
        cause = _structural(model, trial.mismatch, pieces)
    if cause.role == "accept" and model.setting.algorithm == "ga":
        return cause
    if any(map(_walks, pieces)):
        return _WALK
    if all(len(set(piece.strings)) == len(piece.strings) for piece in pieces) and any(
        len(piece.strings) >= _LONG and piece.n < 64 for piece in pieces
    ):
        hint = "no string was evaluated twice in a run; if f is cached, turn the cache off"
        return cause._replace(message=f"{cause.message}\n{hint}")
    return cause


def _exile(fate: str) -> Cause:
    cause, (role, description) = _RELAXATIONS["exile"], FATES[fate]
    return cause._replace(role=role, message=f"{cause.message} {description}")


def _first_pieces(source: Source, evaluations: int) -> Iterator[Trace]:
    left = evaluations + _MORE_EVALUATIONS
    for piece in source():
        yield piece
        if (left := left - len(piece.strings)) <= 0:
            return


def _statistical(trial: Trial) -> Cause:
    cell = trial.alarms[0]
    lines = [str(cell)]
    for check, label, symbol in ((LENGTH, MEAN, "k"), (BIAS, TAKEN, "c")):
        overall = trial.tally.cells.get((check.id, label))
        if cell.check.role == check.role and overall in trial.alarms and overall.expected:
            # The overall mean is easier to act on than the cell that happened to be strongest.
            ratio = overall.hits / overall.expected
            lines = [*dict.fromkeys((str(overall), str(cell)))]
            lines.append(f"on average {symbol} looks {ratio:.2f} times what it should be")
            if check is LENGTH and not overall.hits:
                return Cause("stale-fitness", "mutants", "only copies of the parent are evaluated")
            return Cause(check.id, check.role, "\n".join(lines))
    return Cause(cell.check.id, cell.check.role, lines[0])


def _patient(model: Model, pieces: list[Trace], evaluations: int) -> Tally:
    """The counts, with no stop at an alarm."""
    trial = Trial(model, alpha=1, seed=0)
    return trial.run(lambda: iter(pieces), evaluations, is_patient=True).tally


def _returning_exile(model: Model, pieces: list[Trace], evaluations: int) -> Cause | None:
    """A parent that the shadow lacks looks like a large ℓ, and that alarm is often the louder."""
    cell = suspected_exile(_patient(model, pieces, max(evaluations, _TO_RULE_OUT_SELECTION)))
    return None if cell is None else Cause(cell.check.id, cell.check.role, str(cell))


def _walks(trace: Trace) -> bool:
    """The first string beats all others, and yet the strings wander off from it."""
    first, strings = trace.values[0], trace.strings
    others = [values for x, values in zip(strings, trace.values, strict=True) if x != strings[0]]
    if trace.offset or len(others) < 200 or trace.n < 30:
        return False
    if not all(a < b for values in others for a, b in zip(values, first, strict=True)):
        return False
    away = median((x ^ strings[0]).bit_count() for x in strings)
    return away > trace.n / 3 and away > 2 * median(
        (x ^ y).bit_count() for x, y in pairwise(strings)
    )


def _structural(model: Model, first: Mismatch, pieces: list[Trace]) -> Cause:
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
    }
    # Looser rules come later, and explain more by chance; so an earlier one needs only most.
    best = next(name for name, score in scores.items() if score >= 0.7 * max(scores.values()))
    if scores[best] < len(mismatches) / 2:
        roles = Counter(item.role for item in mismatches)
        usual = next(item for item in mismatches if item.role == roles.most_common(1)[0][0])
        return Cause(usual.id, usual.role, str(usual))
    cause, example = _RELAXATIONS[best], mismatches[0]
    if best == "exile":
        cause = _exile(fates.most_common(1)[0][0])
    elif best == "any-lambda":
        longest = sorted(mismatches, key=lambda item: -len(item.trace.strings))[:3]
        # A wrong population has wrong successes, and so a wrong λ.
        if all(item.position.archive is not item.resume.archive for item in mismatches) and (
            exile := _returning_exile(replace(model, relaxed=best), pieces, 0)
        ):
            return exile
        blames = [(blame_schedule(model, item), item) for item in longest]
        roles = Counter(role for (role, _), _ in blames)
        blame, example = max(blames, key=lambda pair: roles[pair[0][0]])
        cause = Cause(cause.id, *blame)
    elif best == "any-winner" and all(item.role == "cross-2" for item in mismatches):
        cause = cause._replace(message=f"{cause.message}; x⁺ is right, and x⁻ is not")
    where = f"seen in {example.trace.origin}, from evaluation {example.position.at + 1:,}"
    return cause._replace(message=f"{cause.message}\n{where}")


def _gather(model: Model, pieces: list[Trace]) -> list[Mismatch]:
    found: dict[bool, list[Mismatch]] = {False: [], True: []}
    current = None
    for piece in pieces:
        kind = found[len(piece.strings) >= _LONG]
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
    for plan in Schedule(model, trace.n).plans(position):
        shape = shape_of(model, plan.size, len(values))
        for x, fate in fates.items():
            alone = position._replace(archive=Archive.of(x, values))
            explanations = Reader(model, trace, alone, plan, shape).explanations(random.Random(0))
            found += [(explanation.log_weight, fate) for explanation in explanations]
    return max(found)[1] if found else None
