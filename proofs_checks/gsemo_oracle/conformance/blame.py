"""When every model is rejected: the one whose failure says most about the subject."""

from collections.abc import Mapping

from gsemo_oracle.conformance.checks.exiles import suspected_exile
from gsemo_oracle.conformance.checks.length import LENGTH
from gsemo_oracle.conformance.departures import Departure
from gsemo_oracle.conformance.trial import Trial

AT_ONCE = 1500
"""A model that fails within this many evaluations has explained nothing."""


def to_blame(trials: Mapping[Trial, list[Departure]]) -> Trial:
    """Takes each trial with its departures that were not allowed."""
    known = {t.alarms[0].label for t, unasked in trials.items() if t.alarms and not unasked}
    # A model that expects copies, where there are none, is surely not the one to go by.
    lacks_copies = all(_misses_copies(trial) for trial, unasked in trials.items() if not unasked)

    def is_credible(trial: Trial, unasked: list[Departure]) -> bool:
        """A variant is named beside a deviation only if it held long, and then failed otherwise."""
        if not unasked:
            return True
        if trial.evaluations <= AT_ONCE or trial.is_lost or trial.model.departures("fault"):
            return False
        # Drawing with replacement imitates a lower rate for a long time.
        if "with-replacement" in trial.model and "length" in trial.symptoms:
            return False
        role = trial.mismatch.role if trial.mismatch else trial.alarms[0].check.role
        is_new = lacks_copies or not trial.alarms or trial.alarms[0].label not in known
        return is_new and all(departure.role != role for departure in unasked)

    def merit(trial: Trial) -> tuple[bool, float, bool, float]:
        """Each departure has to earn its place by lasting four times as long."""
        return (
            lacks_copies and not _misses_copies(trial),
            trial.evaluations / 4 ** len(trials[trial]),
            suspected_exile(trial.tally) is None,
            -trial.tally.evidence().sum(),
        )

    return max((trial for trial in trials if is_credible(trial, trials[trial])), key=merit)


def _misses_copies(trial: Trial) -> bool:
    copies = trial.tally.cells.get((LENGTH.id, "share of iterations with ℓ = 0"))
    return copies is not None and copies.expected > 50 * (copies.hits + 1)
