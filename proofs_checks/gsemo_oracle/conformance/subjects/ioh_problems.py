"""Probes as real problem objects of IOHexperimenter."""

from collections.abc import Callable
from typing import Any

from gsemo_oracle.conformance.subjects.recorder import Recorder
from gsemo_reference import InputError


def as_ioh(recorder: Recorder) -> Any:
    """One problem, or for two objectives a pair, as an `ioh` problem has one objective only.

    Each call of the first problem counts as an evaluation.
    """
    try:
        import ioh
    except ImportError:
        raise InputError("needs the ioh package: pip install 'gsemo-oracle[ioh]'") from None
    minimises = recorder.convention.minimise

    def problem(name: str, function: Callable[[Any], float]) -> Any:
        ioh.problem.wrap_integer_problem(
            function,
            name,
            ioh.OptimizationType.MIN if minimises else ioh.OptimizationType.MAX,
            lb=0,
            ub=1,
        )
        return ioh.problem.IntegerSingleObjective.create(name, 1, recorder.job.n)

    if recorder.job.objectives == 1:
        return problem("probe", recorder.evaluate)
    return (
        problem("probe_1", lambda x: recorder.evaluate(x)[0]),
        problem("probe_2", lambda x: recorder.peek(x)[1]),
    )
