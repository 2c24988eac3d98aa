"""Checking an implementation by running it."""

import shlex
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from gsemo_oracle.conformance import plan
from gsemo_oracle.conformance.judge import judge, require_options
from gsemo_oracle.core.progress import Progress, silent
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import Trace, remembering
from gsemo_oracle.core.verdicts import (
    DEFAULT_ALPHA,
    DEFAULT_TIMEOUT,
    CheckResult,
    repeat_command,
)
from gsemo_oracle.subjects.child import Program, Subject
from gsemo_oracle.subjects.recorder import Convention
from gsemo_oracle.subjects.supervisor import Supervisor
from gsemo_reference import Objective
from gsemo_reference.errors import require

MAX_BUDGET = 20_000_000


def check(
    subject: Subject,
    setting: Setting,
    *,
    allow: Collection[str] = (),
    minimise: bool = False,
    second_objective: str | None = None,
    ioh: bool = False,
    sizes: Sequence[int] = (),
    problem: str | Objective | None = None,
    budget: int | None = None,
    alpha: float = DEFAULT_ALPHA,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Progress = silent,
) -> CheckResult:
    """Run the subject on the oracle's probes, and judge the strings that it evaluates.

    `budget` is the total of evaluations, `sizes` replaces the oracle's own values of n, and
    `problem` is run beside the probes. `timeout` is the longest wait for a call of f, in seconds.
    Raises `SubjectError` if the subject cannot be run.
    """
    require_options(setting, allow, alpha, seed)
    require_second_objective(setting, second_objective)
    require(timeout > 0, f"the time limit must be above 0, not {timeout}")
    is_program = isinstance(subject, Program)
    require(not (ioh and is_program), "--ioh needs a Python subject")
    chosen = plan.choose_sizes(setting, sizes)
    total = plan.default_budget(setting, chosen) if budget is None else budget
    require(1 <= total <= MAX_BUDGET, f"the budget must lie in [1..{MAX_BUDGET:,}], not {total}")
    objectives = 1 if setting.algorithm == "ga" or second_objective else 2
    # Starting a program is slow, so it gets fewer of the very short runs.
    jobs = plan.jobs(setting, chosen, objectives, total, seed, problem, 45 if is_program else 300)
    twice = [replace(jobs[0], name="replay", budget=min(total, 100))] * 2
    convention = Convention(minimise, bool(second_objective), ioh)
    with Supervisor(subject, convention, timeout) as supervisor:
        traces = supervisor.traces([*twice, *jobs])
        replays = next(traces).strings == next(traces).strings
        source = remembering(_reporting(traces, total, progress))
        result = judge(setting, source, allow, alpha, seed)
    replay = f"the same seed gives {'the same run' if replays else 'different runs'}"
    options = {
        "allow": ",".join(allow),
        "minimise": minimise,
        "second-objective": second_objective,
        "ioh": ioh,
        "n": ",".join(map(str, sizes)),
        "problem": problem if isinstance(problem, str) else None,
        "budget": budget,
        "alpha": alpha != DEFAULT_ALPHA and alpha,
        "timeout": timeout != DEFAULT_TIMEOUT and timeout,
        "seed": str(seed),
    }
    return replace(
        result,
        notes=(*result.notes, *supervisor.notes, replay),
        repeat=repeat_command(f"check {_spell(subject)}", setting, options),
    )


def require_second_objective(setting: Setting, second_objective: str | None) -> None:
    """Refuse a second objective that is unknown, or that the algorithm cannot have."""
    require(
        second_objective in (None, "fewer-ones"),
        f"unknown second objective {second_objective!r}; the only one is fewer-ones",
    )
    require(not second_objective or setting.algorithm != "ga", "the GA has one objective only")


def _reporting(traces: Iterator[Trace], total: int, progress: Progress) -> Iterator[Trace]:
    done = 0
    for trace in traces:
        done += trace.budget or 0
        progress("evaluations", done, total)
        yield trace


def _spell(subject: Subject) -> str:
    """The subject as the command line names it. This is for the report only."""
    if isinstance(subject, Program):
        return f"--command {shlex.quote(subject.command)}"
    if isinstance(subject, str):
        return shlex.quote(subject)
    return "FILE.py:FUNCTION"
