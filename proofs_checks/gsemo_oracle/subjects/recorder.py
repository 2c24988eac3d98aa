"""The f that a subject calls."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from gsemo_oracle.core.traces import Trace
from gsemo_oracle.subjects.bits import key_of, string_of
from gsemo_oracle.subjects.jobs import Job, RunIsOver
from gsemo_reference import InputError, Values

_PATIENCE = 1000


@dataclass(frozen=True)
class Convention:
    """How the subject expects to be answered."""

    minimise: bool = False
    fewer_ones: bool = False
    """It asks for the first objective only, and takes few ones as the second."""
    ioh: bool = False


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
        self._probe, self._limit = job.probe(job.seed), job.budget + job.grace
        self._known: dict[bytes, tuple[int, Values, Any]] = {}
        self._by_string: dict[int, Values] = {}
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
        except InputError as error:
            self.error, self._limit = error, 0
            raise RunIsOver from None
        except RunIsOver:
            self.refusals, self._limit = 1, 0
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
            answer = tuple(-value for value in values)
        if self.convention.fewer_ones:
            values = (*values, self.job.n - string.bit_count())
        entry = self._known[key_of(x)] = string, values, answer if len(answer) > 1 else answer[0]
        return entry

    def trace(self, returned: list[int] | None = None) -> Trace:
        """The run so far."""
        strings, values = [call[0] for call in self._calls], [call[1] for call in self._calls]
        job = self.job
        return Trace(job.n, strings, values, str(job), budget=job.budget, returned=returned)
