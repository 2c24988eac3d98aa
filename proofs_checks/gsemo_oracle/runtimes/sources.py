"""A user's runtimes, from a file, a list or a summary, as samples for the judge."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gsemo_oracle.formats.runtime_columns import Layout
from gsemo_oracle.formats.runtimes import MAX_RUNTIME, Runs, read_runtimes
from gsemo_oracle.runtimes.comparison import Observed
from gsemo_reference.errors import require


@dataclass(frozen=True)
class Summary:
    """Runtimes as papers print them."""

    mean: float
    sd: float
    runs: int


def samples_of(
    runtimes: Path | str | Sequence[float] | Summary,
    n: int | None,
    budget: float | None,
    layout: Layout,
) -> tuple[list[Observed], list[str], list[str]]:
    """The samples, notes on them, and the words that name them on the command line."""
    if isinstance(runtimes, Path | str):
        groups, notes = read_runtimes(Path(runtimes), n, budget, layout)
        return list(map(_observed, groups)), notes, [str(runtimes)]
    require(n is not None, "give -n")
    assert n is not None
    if isinstance(runtimes, Summary):
        mean, sd, runs = runtimes.mean, runtimes.sd, runtimes.runs
        require(1 <= mean < MAX_RUNTIME, f"the mean must be a number of at least 1, not {mean}")
        require(0 <= sd < MAX_RUNTIME, f"the standard deviation must be at least 0, not {sd}")
        require(2 <= runs < MAX_RUNTIME, f"a summary needs at least 2 runs, not {runs}")
        require(budget is None, "a mean of runs that were cut off cannot be judged; give the runs")
        note = "this test is approximate: it takes the mean to be normally distributed"
        words = f"--mean {mean} --sd {sd} --runs {runs}".split()
        return [Observed(n, runs, mean, sd)], [note], words
    values, limit = list(map(float, runtimes)), budget or MAX_RUNTIME
    require(bool(values), "there are no runtimes")
    is_whole = all((budget and v >= limit) or (1 <= v < limit and v % 1 == 0) for v in values)
    require(is_whole, "runtimes must be whole numbers of at least 1")
    finished = [value for value in values if value < limit]
    return [_observed(Runs(n, finished, [limit] * (len(values) - len(finished))))], [], ["FILE"]


def _observed(runs: Runs) -> Observed:
    horizon = min(runs.censored, default=math.inf)
    values = np.minimum([*runs.finished, *runs.censored], horizon)
    sd = float(values.std(ddof=1)) if len(values) > 1 else 0.0
    cut = int((values >= horizon).sum())
    return Observed(runs.n, len(values), float(values.mean()), sd, values, horizon, cut)
