"""Many runs, in parallel, with results that depend only on the seed."""

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, stdev
from typing import NamedTuple

from gsemo_oracle.core.parallel import in_parallel, job_count
from gsemo_oracle.core.progress import Progress, silent
from gsemo_oracle.core.seeds import require_seed
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.simulation.runs import simulate_run, task_for
from gsemo_oracle.simulation.store import Row, Store
from gsemo_reference.errors import require

MAX_RUNS = 10**7
_BITS_IN_A_BATCH = 50_000
"""A run takes time about in proportion to n, and this many take a fraction of a second."""


@dataclass(frozen=True)
class Runtimes:
    """The runs at one n, in the order of their numbers."""

    n: int
    evaluations: tuple[int, ...]
    iterations: tuple[int, ...]

    @property
    def mean(self) -> float:
        """Of the evaluations."""
        return fmean(self.evaluations)

    @property
    def sd(self) -> float:
        """The sample standard deviation of the evaluations; NaN for a single run."""
        return stdev(self.evaluations) if len(self.evaluations) > 1 else math.nan

    @property
    def standard_error(self) -> float:
        """Of the mean."""
        return self.sd / math.sqrt(len(self.evaluations))


@dataclass(frozen=True)
class Simulation:
    """What `simulate` returns."""

    results: tuple[Runtimes, ...]


class Batch(NamedTuple):
    """Some runs for one process."""

    setting: Setting
    variant: str | None
    seed: int
    n: int
    runs: tuple[int, ...]


def simulate(
    setting: Setting,
    sizes: Sequence[int] | int,
    runs: int,
    *,
    seed: int = 0,
    variant: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: Path | str | None = None,
    progress: Progress = silent,
) -> Simulation:
    """Runtimes on OneMinMax. With `out`, runs are kept in `out/runs.csv`, and resumed from there.

    `variant` names another law of ℓ: `resample-zero`, `shift-zero` or `one-bit`.
    """
    sizes = [sizes] if isinstance(sizes, int) else list(dict.fromkeys(sizes))
    require(bool(sizes), "give at least one n")
    require(1 <= runs <= MAX_RUNS, f"--runs must lie in [1..{MAX_RUNS:,}], not {runs}")
    require_seed(seed)
    job_count(jobs)
    for n in sizes:
        task_for(setting, n, variant)
    with ExitStack() as stack:
        store = (
            None if out is None else stack.enter_context(Store(Path(out), setting, variant, seed))
        )
        done = {row[:2]: row for row in store.rows} if store else {}
        pending = [
            batch
            for n in sorted(sizes)
            for batch in batches(
                setting, variant, seed, n, [run for run in range(runs) if (n, run) not in done]
            )
        ]
        for _, rows in run_batches(pending, jobs, progress, scheduler):
            done.update((row[:2], row) for row in rows)
            if store:
                store.append(rows)
    return Simulation(tuple(runtimes_of([done[n, run] for run in range(runs)]) for n in sizes))


def runtimes_of(rows: Sequence[Row]) -> Runtimes:
    """The runs of one n."""
    sizes, _, evaluations, iterations = zip(*sorted(rows), strict=True)
    return Runtimes(sizes[0], evaluations, iterations)


def batches(
    setting: Setting, variant: str | None, seed: int, n: int, runs: Sequence[int]
) -> list[Batch]:
    """These runs in portions."""
    size = max(1, _BITS_IN_A_BATCH // (n + 20))
    portions = (tuple(runs[first : first + size]) for first in range(0, len(runs), size))
    return [Batch(setting, variant, seed, n, portion) for portion in portions]


def run_batches(
    pending: Sequence[Batch], jobs: int | None, progress: Progress, scheduler: str | None = None
) -> Iterator[tuple[Batch, list[Row]]]:
    """Each batch with its rows, as it finishes."""
    done, total = 0, sum(batch.n * len(batch.runs) for batch in pending)
    if jobs is None and total < 10 * _BITS_IN_A_BATCH:
        jobs = 1  # Starting processes would take longer than the work.
    if pending:
        progress("simulating", 0, total)
        _run(pending[0]._replace(setting=Setting(), n=2, runs=(0,)))  # Compile once, for all.
    for batch, rows in in_parallel(_run, pending, jobs, scheduler):
        done += batch.n * len(rows)
        yield batch, rows
        progress("simulating", done, total)


def _run(batch: Batch) -> tuple[Batch, list[Row]]:
    task = task_for(batch.setting, batch.n, batch.variant)
    return batch, [Row(batch.n, run, *simulate_run(task, batch.seed, run)) for run in batch.runs]
