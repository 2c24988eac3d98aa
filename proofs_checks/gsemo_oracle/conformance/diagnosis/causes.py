"""From the first thing that went wrong to its cause."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from gsemo_oracle.conformance.checks.crossover import BIAS, TAKEN
from gsemo_oracle.conformance.checks.length import LENGTH, MEAN
from gsemo_oracle.conformance.diagnosis.idle_members import idle_members
from gsemo_oracle.conformance.diagnosis.lookalikes import parent_can_win, wrong_selection
from gsemo_oracle.conformance.diagnosis.records import Cause, where_seen
from gsemo_oracle.conformance.diagnosis.relaxations import LONG, explain_mismatch
from gsemo_oracle.conformance.diagnosis.wrong_parents import (
    exiled_parent,
    patient_tally,
    returning_exile,
)
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.steps import Mismatch
from gsemo_oracle.conformance.trial import Trial
from gsemo_oracle.core.traces import Source, Trace

_MORE_EVALUATIONS = 30_000
_TO_MEET_GOOD_WINNERS = 15_000
_ECHOES_OF_A_MISSING_MEMBER = ("population", "returned-population", "lambda", LENGTH.id)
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
    cause = _first_cause(trial, pieces)
    is_echo = cause.id in _ECHOES_OF_A_MISSING_MEMBER
    if is_echo and model.setting.algorithm != "ga" and (idle := idle_members(model, pieces)):
        return Cause("population", *idle)
    return cause


def _first_cause(trial: Trial, pieces: list[Trace]) -> Cause:
    model = trial.model
    if trial.mismatch is None:
        cause = _statistical(trial)
        if trial.alarms[0].check.symptom in ("length", "selection") and 1 in trial.exposure.sizes:
            cause = returning_exile(model, pieces, trial.evaluations) or cause
        if cause.id == BIAS.id and parent_can_win(
            patient_tally(model, pieces, _TO_MEET_GOOD_WINNERS)
        ):
            return _PARENT_WINS
        if cause.id not in ("population", LENGTH.id):
            return cause
    elif fate := wrong_selection(model, pieces):
        cause = exiled_parent(model, fate)
        return cause._replace(message=f"{cause.message}\n{where_seen(trial.mismatch)}")
    else:
        cause = _wrong_population(model, trial.mismatch, pieces) or explain_mismatch(
            model, trial.mismatch, pieces
        )
    if cause.role == "accept" and model.setting.algorithm == "ga":
        return cause
    if any(map(_walks, pieces)):
        return _WALK
    if all(len(set(piece.strings)) == len(piece.strings) for piece in pieces) and any(
        len(piece.strings) >= LONG and piece.n < 64 for piece in pieces
    ):
        hint = "no string was evaluated twice in a run; if f is cached, turn the cache off"
        return cause._replace(message=f"{cause.message}\n{hint}")
    return cause


def _wrong_population(model: Model, first: Mismatch, pieces: list[Trace]) -> Cause | None:
    """A wrong P soon has a wrong λ, which hides the cause. It shows while there is one mutant."""
    setting, has_changed = model.setting, first.position.archive is not first.resume.archive
    if setting.algorithm != "ll-gsemo" or setting.rule == "static" or not has_changed:
        return None
    return returning_exile(model, pieces, sum(len(piece.strings) for piece in pieces))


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
    return Cause(cell.check.id, cell.check.role, f"{cell.check.meaning}\n{cell}".strip())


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
