"""Checking an implementation by its runtimes, or by their published summary."""

import math
import shlex
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from gsemo_oracle.core.parallel import job_count
from gsemo_oracle.core.problems import default_problem, resolve_problem
from gsemo_oracle.core.progress import Progress, silent
from gsemo_oracle.core.seeds import require_seed
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import MAX_N
from gsemo_oracle.core.verdicts import (
    DEFAULT_ALPHA,
    DEFAULT_TIME_LIMIT,
    repeat_command,
    require_alpha,
)
from gsemo_oracle.formats.runtime_columns import Layout
from gsemo_oracle.formats.runtimes import MAX_RUNTIME
from gsemo_oracle.runtimes.hypotheses import Laws, hypotheses
from gsemo_oracle.runtimes.judge import RuntimeResult, judge_runtimes
from gsemo_oracle.runtimes.sources import Summary, samples_of
from gsemo_oracle.simulation.limits import require_simulable
from gsemo_reference.errors import require

MAX_SIZES = 200


def check_runtimes(
    runtimes: Path | str | Sequence[float] | Summary,
    setting: Setting,
    n: int | None = None,
    *,
    problem: str | None = None,
    budget: float | None = None,
    allow: Collection[str] = (),
    column: str | None = None,
    n_column: str | None = None,
    where: Mapping[str, str] | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    alpha: float = DEFAULT_ALPHA,
    time_limit: float = DEFAULT_TIME_LIMIT,
    jobs: int | None = None,
    seed: int = 0,
    progress: Progress = silent,
) -> RuntimeResult:
    """Compare evaluations until the front is covered with the law that they should follow.

    `runtimes` is a file, a list or a `Summary`. Runs that reach `budget` count as cut off there.
    `time_limit` is the seconds that comparison runs may take.
    """
    require_alpha(alpha)
    require_seed(seed)
    require(0 < time_limit < math.inf, f"the time limit must be above 0, not {time_limit}")
    require(
        budget is None or 1 <= budget < MAX_RUNTIME, f"the budget must be at least 1, not {budget}"
    )
    known = list(dict.fromkeys(name for one in hypotheses(setting) for name in one.names))
    for name in allow:
        require(name in known, f"runtimes cannot allow {name!r}; choose from {', '.join(known)}")
    layout = Layout(column, n_column, where or {}, delimiter, decimal)
    samples, notes, words = samples_of(runtimes, n, budget, layout)
    require(len(samples) <= MAX_SIZES, f"there are more than {MAX_SIZES} values of n")
    name = (problem or default_problem(setting.algorithm)).lower()
    for observed in samples:
        _require_known_front(setting, name, observed.n)
    # The paper's law and each of the three variants of ℓ may need a sample at each n.
    laws = Laws(setting, name, time_limit / (4 * len(samples)), seed, job_count(jobs), progress)
    result = judge_runtimes(samples, laws, allow, alpha)
    options = {
        "n": n,
        "problem": problem,
        "budget": budget and f"{budget:.0f}",
        "allow": ",".join(allow),
        "column": column,
        "n-column": n_column,
        "delimiter": delimiter,
        "decimal": decimal,
        "alpha": alpha != DEFAULT_ALPHA and alpha,
        "time-limit": time_limit != DEFAULT_TIME_LIMIT and time_limit,
        "seed": seed,
    }
    words += [word for pair in layout.where.items() for word in ("--where", "=".join(pair))]
    repeat = repeat_command(f"check-runtimes {shlex.join(words)}", setting, options)
    return replace(result, notes=(*notes, *result.notes), repeat=repeat)


def _require_known_front(setting: Setting, problem: str, n: int) -> None:
    setting.validate(n)
    if problem == "oneminmax":
        require(setting.algorithm != "ga", "the GA needs one objective: onemax or leadingones")
        require_simulable(n)
        return
    require(n <= MAX_N, f"n = {n:,} is beyond the limit of {MAX_N:,} for the reference")
    require(".py:" not in problem, "runtimes need a problem whose front is known")
    front = resolve_problem(problem, n)[1]
    require(front is not None, "runtimes need a problem whose front is known")
    is_single = len(next(iter(front or ()))) == 1
    require(
        is_single == (setting.algorithm == "ga"), f"{problem} does not suit {setting.algorithm}"
    )
