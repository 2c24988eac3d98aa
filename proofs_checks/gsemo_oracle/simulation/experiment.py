"""Many runs, in parallel, with results that depend only on the seed."""

import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, stdev
from typing import NamedTuple

from gsemo_oracle.core.parallel import in_parallel, job_count
from gsemo_oracle.core.problems import default_problem
from gsemo_oracle.core.progress import Progress, silent
from gsemo_oracle.core.seeds import require_seed
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.simulation import events
from gsemo_oracle.simulation.design import Design, names_in, seconds_for
from gsemo_oracle.simulation.stopping import in_threads
from gsemo_oracle.simulation.store import Row, Store
from gsemo_reference.errors import require

MAX_RUNS = 10**7
_SECONDS_FOR_A_BATCH = 0.25
_MOST_IN_A_BATCH = 5000


@dataclass(frozen=True)
class Runtimes:
    """The runs at one n, in the order of their numbers."""

    n: int
    evaluations: tuple[int, ...]
    iterations: tuple[int, ...]
    censored: tuple[bool, ...] = ()
    """For each run, whether the budget cut it off before the front was covered."""

    @property
    def mean(self) -> float:
        """Of the evaluations. If runs were cut off, the mean runtime is larger."""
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

    design: Design
    seed: int
    n: int
    runs: tuple[int, ...]
    seconds: float
    """A guess."""


def simulate(
    setting: Setting,
    sizes: Sequence[int] | int,
    runs: int,
    *,
    problem: str | None = None,
    seed: int = 0,
    variant: str | Sequence[str] | None = None,
    lambda_max: str | None = None,
    crossover_lambda: str | None = None,
    budget: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: Path | str | None = None,
    progress: Progress = silent,
) -> Simulation:
    """Runtimes on a built-in problem: by default OneMinMax, or OneMax for the GA.

    `variant` names one variant or several. A run that has not covered the front is cut off after
    the iteration that reaches `budget` evaluations. With `out`, runs are kept in `out/runs.csv`,
    and resumed from there.
    """
    sizes = [sizes] if isinstance(sizes, int) else list(dict.fromkeys(sizes))
    require(bool(sizes), "give at least one n")
    require(1 <= runs <= MAX_RUNS, f"--runs must lie in [1..{MAX_RUNS:,}], not {runs}")
    require(budget is None or budget % 1 == 0, f"the budget must be a whole number, not {budget}")
    require_seed(seed)
    job_count(jobs)
    name, whole = (problem or default_problem(setting.algorithm)).lower(), budget and int(budget)
    design = Design(setting, name, names_in(variant), lambda_max, crossover_lambda, whole)
    for n in sizes:
        design.job(n)
    with ExitStack() as stack:
        store = None if out is None else stack.enter_context(Store(Path(out), design, seed))
        done = {row[:2]: row for row in store.rows} if store else {}
        pending = [
            batch
            for n in sorted(sizes)
            for batch in batches(design, seed, n, [r for r in range(runs) if (n, r) not in done])
        ]
        for _, rows in run_batches(pending, jobs, progress, scheduler):
            done.update((row[:2], row) for row in rows)
            if store:
                store.append(rows)
    return Simulation(tuple(runtimes_of([done[n, run] for run in range(runs)]) for n in sizes))


def runtimes_of(rows: Sequence[Row]) -> Runtimes:
    """The runs of one n."""
    sizes, _, evaluations, iterations, censored = zip(*sorted(rows), strict=True)
    return Runtimes(sizes[0], evaluations, iterations, tuple(map(bool, censored)))


def batches(design: Design, seed: int, n: int, runs: Sequence[int]) -> list[Batch]:
    """These runs in portions."""
    each = seconds_for(design.job(n))
    size = max(1, min(int(_SECONDS_FOR_A_BATCH / each), _MOST_IN_A_BATCH))
    portions = (tuple(runs[first : first + size]) for first in range(0, len(runs), size))
    return [Batch(design, seed, n, portion, each * len(portion)) for portion in portions]


def run_batches(
    pending: Sequence[Batch], jobs: int | None, progress: Progress, scheduler: str | None = None
) -> Iterator[tuple[Batch, list[Row]]]:
    """Each batch with its rows, as it finishes."""
    done, total = 0.0, sum(batch.seconds for batch in pending)
    if jobs is None and total < 10 * _SECONDS_FOR_A_BATCH:
        jobs = 1  # Starting processes would take longer than the work.
    if pending:
        progress("simulating", 0, total)
    for design, n in {batch.design: batch.n for batch in pending}.items():
        design.job(n).compile()
    for batch, rows in in_parallel(_run, pending, jobs, scheduler):
        done += batch.seconds
        yield batch, rows
        progress("simulating", done, total)


def _run(batch: Batch) -> tuple[Batch, list[Row]]:
    job, budget = batch.design.job(batch.n), batch.design.budget
    (tallies,) = in_threads(lambda runs, stop: job.run(batch.seed, runs, stop), [batch.runs])
    ends = tallies[:, events.moment_of(job.model)]
    evaluations, is_cut = ends @ events.weights(job.model), ends[:, events.MISSING] > 0
    for spent in evaluations[is_cut].tolist():
        unended = f"a run at n = {batch.n:,} has not ended after {spent:,} evaluations"
        require(budget is not None, f"{unended}; give --budget to cut such runs off, or to go on")
        require(
            spent >= (budget or 0),
            f"{unended}, and hardly calls f any more; a --budget of {spent:,} cuts it off",
        )
    columns = evaluations, ends[:, events.ITERATION], is_cut.astype(int)
    rows = zip(batch.runs, *(column.tolist() for column in columns), strict=True)
    return batch, [Row(batch.n, *row) for row in rows]
