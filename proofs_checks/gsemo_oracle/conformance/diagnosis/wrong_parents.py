"""A parent that selection should have kept out."""

from gsemo_oracle.conformance.checks.exiles import suspected_exile
from gsemo_oracle.conformance.checks.tally import Tally
from gsemo_oracle.conformance.diagnosis.records import Cause
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import FATES
from gsemo_oracle.conformance.trial import Trial
from gsemo_oracle.core.traces import Trace

_TO_RULE_OUT_SELECTION = 8000


def exiled_parent(model: Model, fate: str) -> Cause:
    """The parent is a string with this fate."""
    (role, description), is_ga = FATES[fate], model.setting.algorithm == "ga"
    expected = "the selected string" if is_ga else "a member"
    return Cause("population", role, f"expected {expected} as the parent; saw {description}")


def patient_tally(model: Model, pieces: list[Trace], evaluations: int) -> Tally:
    """The counts, with no stop at an alarm."""
    trial = Trial(model, alpha=1, seed=0)
    return trial.run(lambda: iter(pieces), evaluations, is_patient=True).tally


def returning_exile(model: Model, pieces: list[Trace], evaluations: int) -> Cause | None:
    """A parent that the shadow lacks looks like a large ℓ, and that alarm is often the louder."""
    cell = suspected_exile(patient_tally(model, pieces, max(evaluations, _TO_RULE_OUT_SELECTION)))
    return None if cell is None else Cause(cell.check.id, cell.check.role, str(cell))
