"""Comparison samples from the simulator or the reference, within a time limit."""

import math
import time
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gsemo_oracle.core.parallel import in_parallel
from gsemo_oracle.core.problems import resolve_problem
from gsemo_oracle.core.progress import Progress
from gsemo_oracle.core.running import drive
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.exact.lengths import Floats
from gsemo_reference import Real, Seeded, State, front_covered

LEAST_RUNS = 16
_PILOT_SECONDS = 0.2
_OWN_STREAM = 2**64
"""Added to seeds, so that a table from `simulate` is never compared with itself."""


class TooSlow(Exception):
    """The time limit does not allow a comparison sample."""


@dataclass(frozen=True)
class Sampler:
    """Makes runs at one n, until the front is covered."""

    setting: Setting
    problem: str
    n: int
    variant: str | None
    seed: int
    most_evaluations: float = math.inf

    @property
    def is_simulated(self) -> bool:
        """The simulator is for OneMinMax; everything else takes the reference."""
        return self.problem == "oneminmax"

    def run(self, number: int, deadline: float) -> tuple[int, int]:
        """Evaluations and iterations."""
        if time.time() > deadline:
            raise TooSlow
        if self.is_simulated:
            from gsemo_oracle.simulation.runs import simulate_run, task_for

            task = task_for(self.setting, self.n, self.variant)
            return simulate_run(task, self.seed + _OWN_STREAM, number)
        f, front = resolve_problem(self.problem, self.n)
        is_done = front_covered(front or ())

        def stop(state: State) -> bool:
            if time.time() > deadline:
                raise TooSlow
            return state.iterations >= self.most_evaluations or is_done(state)

        rng = _Varied(((self.seed + _OWN_STREAM) * 2**32 + self.n) * 2**32 + number, self.variant)
        state = drive(self.setting, f, self.n, rng=rng, stop=stop)
        return state.evaluations, state.iterations


class _Varied(Seeded):
    """Gives the reference a variant's law of ℓ."""

    def __init__(self, seed: int, variant: str | None) -> None:
        super().__init__(seed)
        self._variant = variant

    def binomial(self, n: int, p: Real) -> int:
        ell = 1 if self._variant == "one-bit" else super().binomial(n, p)
        while ell == 0 and self._variant == "resample-zero":
            ell = super().binomial(n, p)
        return max(ell, 1) if self._variant == "shift-zero" else ell


class _Portion(NamedTuple):
    sampler: Sampler
    numbers: range
    deadline: float


def draw(sampler: Sampler, wanted: int, seconds: float, jobs: int, progress: Progress) -> Floats:
    """Rows of evaluations and iterations: as many as wanted, or a power of two that fits the time.

    The number is fixed beforehand by pilot runs that are thrown away. Keeping whatever ends in time
    would favour short runs.
    """
    if sampler.is_simulated:
        Sampler(Setting(), "oneminmax", 2, None, 0).run(0, math.inf)  # Compiling is not timed.
    start, pilots = time.time(), 0
    while not pilots or (time.time() - start < min(_PILOT_SECONDS, seconds / 10) and pilots < 50):
        sampler.run(wanted + pilots, start + seconds / 4)
        pilots += 1
    each = (time.time() - start) / pilots
    jobs = jobs if each * wanted > 3 else 1
    affordable = 0.6 * seconds * jobs / each
    runs = wanted if wanted <= affordable else 2 ** int(math.log2(max(affordable, 1)))
    if runs < LEAST_RUNS:
        raise TooSlow
    step, deadline = max(1, min(int(0.3 / each), runs // 4)), start + 1.5 * seconds + 5
    portions = [
        _Portion(sampler, range(first, min(first + step, runs)), deadline)
        for first in range(0, runs, step)
    ]
    rows: list[tuple[int, int]] = []
    for found in in_parallel(_run_portion, portions, jobs):
        rows += found
        progress(f"comparison runs at n = {sampler.n}", len(rows), runs)
    return np.array(rows, dtype=float)


def _run_portion(portion: _Portion) -> list[tuple[int, int]]:
    return [portion.sampler.run(number, portion.deadline) for number in portion.numbers]
