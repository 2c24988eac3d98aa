"""Probes as real problem objects of IOHexperimenter."""

from collections.abc import Callable
from typing import Any

from gsemo_oracle.subjects.recorder import Recorder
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
        direction = ioh.OptimizationType.MIN if minimises else ioh.OptimizationType.MAX
        kind, n = ioh.ProblemClass.INTEGER, recorder.job.n
        return ioh.wrap_problem(function, name, kind, n, optimization_type=direction, lb=0, ub=1)

    if recorder.job.objectives == 1:
        return problem("probe", recorder.evaluate)
    return (
        problem("probe_1", lambda x: recorder.evaluate(x)[0]),
        problem("probe_2", lambda x: recorder.peek(x)[1]),
    )
