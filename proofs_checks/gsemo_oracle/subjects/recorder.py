"""The f that a subject calls."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from gsemo_oracle.core.expressions import evaluate
from gsemo_oracle.core.traces import Trace
from gsemo_oracle.subjects.bits import key_of, string_of
from gsemo_oracle.subjects.jobs import Job, RunIsOver
from gsemo_reference import InputError, Values

_PATIENCE = 1000
_ABOVE_ALL_VALUES = 4_000_000


@dataclass(frozen=True)
class Convention:
    """How the subject expects to be answered."""

    minimise: bool = False
    fewer_ones: bool = False
    """It asks for the first objective only, and takes few ones as the second."""
    ioh: bool = False
    optimum: str | None = None
    """The value at which it stops, as an expression in n. No answer may reach it."""


class Recorder:
    """Answers from the probe, and keeps a copy of every string."""

    def __init__(
        self,
        job: Job,
        convention: Convention,
        heartbeat: memoryview,
        abandon: Callable[["Recorder"], NoReturn],
    ) -> None:
        self.job, self.convention = job, convention
        self._heartbeat, self._abandon = heartbeat, abandon
        self.notes: list[str] = []
        self._worst = 0
        """The answer for the value 0, if the subject minimises."""
        if convention.minimise and convention.optimum is not None:
            self._worst = math.ceil(evaluate(convention.optimum, job.n)) + _ABOVE_ALL_VALUES
        self._probe, self._limit = job.probe(job.seed), job.budget + job.grace
        self._known: dict[bytes, tuple[int, Values, Any]] = {}
        self._by_string: dict[int, Values] = {}
        self._counted: set[int] = set()
        self._calls: list[tuple[int, Values, Any]] = []
        self.refusals = 0
        """Calls after the run was over."""
        self.error: InputError | None = None
        """Kept here too, as the subject may swallow it."""

    def __len__(self) -> int:
        return len(self._calls)

    def evaluate(self, x: Any) -> Any:
        """Record one evaluation. One objective comes back as a number, several as a tuple."""
        calls = self._calls
        if len(calls) >= self._limit:
            self.refusals += 1
            if self.refusals > _PATIENCE:
                self._abandon(self)
            raise RunIsOver
        try:
            entry = self._known.get(key_of(x)) or self._learn(x)
            if self.job.sees_repeats:
                self._tell(entry[0])
        except InputError as error:
            self.error, self._limit = error, 0
            raise RunIsOver from None
        except RunIsOver as end:
            self.refusals, self._limit = 1, 0
            string = string_of(x, self.job.n)
            calls += [(string, self._whole(string, last), None) for last in end.args]
            raise
        calls.append(entry)
        self._heartbeat[0] += 1
        return entry[2]

    def peek(self, x: Any) -> Any:
        """The answer for x, without counting an evaluation."""
        return (self._known.get(key_of(x)) or self._learn(x))[2]

    def _learn(self, x: Any) -> tuple[int, Values, Any]:
        string = string_of(x, self.job.n)
        if string not in self._by_string:
            self._by_string[string] = self._probe(string)
        values = answer = self._by_string[string]
        if self.convention.minimise:
            answer = tuple(self._worst - value for value in values)
        values = self._whole(string, values)
        entry = self._known[key_of(x)] = string, values, answer if len(answer) > 1 else answer[0]
        return entry

    def _tell(self, string: int) -> None:
        if string in self._counted:
            self._probe(string)
        self._counted.add(string)

    def _whole(self, string: int, values: Values) -> Values:
        """With the objective that the subject computes itself."""
        return (*values, self.job.n - string.bit_count()) if self.convention.fewer_ones else values

    def trace(self, returned: list[int] | None = None) -> Trace:
        """The run so far."""
        strings, values = [call[0] for call in self._calls], [call[1] for call in self._calls]
        job = self.job
        at_zero = (0,) * job.objectives + (job.n,) * self.convention.fewer_ones
        return Trace(job.n, strings, values, str(job), 0, True, job.budget, returned, at_zero)
