"""What an experiment runs, as the user names it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from gsemo_oracle.core.running import can_reach_everything
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.rules import schedule
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.selection import EQUAL_REJECTED, EQUAL_REPLACES, Entrants
from gsemo_oracle.rules.variant import Variant, has_phases, is_ga
from gsemo_oracle.simulation.engine.plans import is_supported
from gsemo_oracle.simulation.jobs import Job
from gsemo_oracle.simulation.landscapes import landscape
from gsemo_oracle.simulation.limits import MAX_COUNT
from gsemo_oracle.simulation.strategies import read_lengths
from gsemo_reference.errors import require

LONGEST_RUN = 10**10
"""Evaluations of the engine, unless a budget is given. They take a few minutes."""
_SECONDS_FOR_AN_EVALUATION = 2e-8
_SECONDS_FOR_A_BIT = 5e-6
"""The skipping simulator's time is about in proportion to n."""


def names_in(variant: str | Sequence[str] | None) -> tuple[str, ...]:
    """In a fixed order.

    >>> names_in("shift-zero, keep-equal"), names_in(None)
    (('keep-equal', 'shift-zero'), ())
    """
    texts = [variant] if isinstance(variant, str) else variant or []
    return tuple(sorted({name for text in texts for name in re.findall(r"[^,+\s]+", text)}))


def with_options(setting: Setting, lambda_max: str | None, crossover_lambda: str | None) -> Model:
    """The printed model, with the two variants that take an expression."""
    model = Model.printed(setting)
    for text, make, needs in (
        (lambda_max, schedule.lambda_max, "a λ that adapts; write a static one with min(…)"),
        (crossover_lambda, schedule.crossover_lambda, "an algorithm with crossover"),
    ):
        if text is not None:
            variant = make(str(text))
            require(variant.applies(setting), f"--{variant.name} needs {needs}")
            model = model.plus(variant)
    return model


@dataclass(frozen=True)
class Design:
    """An algorithm with its variants, on a problem."""

    setting: Setting
    problem: str = "oneminmax"
    variants: tuple[str, ...] = ()
    lambda_max: str | None = None
    crossover_lambda: str | None = None
    budget: int | None = None

    @property
    def model(self) -> Model:
        """As in the reference, an equal offspring of the classic GSEMO replaces by default."""
        model = with_options(self.setting, self.lambda_max, self.crossover_lambda)
        for variant in map(self._find, self.variants):
            rivals = [other.name for other in model.variants if other.slot == variant.slot]
            require(not rivals, f"{variant.name} and {', '.join(rivals)} exclude each other")
            model = model.plus(variant)
        return model.plus(EQUAL_REPLACES) if model.admits(EQUAL_REPLACES) else model

    def _find(self, name: str) -> Variant:
        every = (*KNOWN, EQUAL_REJECTED)
        known = {one.name: one for one in every if one.applies(self.setting)}
        trouble = f"unknown variant {name!r}"
        if any(one.name == name for one in every):
            trouble = f"{name} is no variant of {self.setting.flags()}"
        printed = Model.printed(self.setting)
        choices = [one.name for one in known.values() if is_supported(printed.plus(one))]
        require(name in known, f"{trouble}; choose from {', '.join(choices)}")
        return known[name]

    def job(self, n: int) -> Job:
        """Raises `InputError` if it cannot be run, or would not end."""
        budget, job = self.budget, Job(self.model, self.problem, n)
        job.validate()
        if budget is not None:
            require(1 <= budget < MAX_COUNT, f"the budget must lie in [1..4·10¹⁸], not {budget}")
            # Iterations that call f for no string would never spend the budget.
            return Job(job.model, self.problem, n, budget, max(budget, LONGEST_RUN))
        if job.skips:
            require(
                _least_evaluations(job) < MAX_COUNT,
                f"with these parameters a run at n = {n:,} needs more evaluations than can be "
                f"counted, which is {MAX_COUNT:.1e}; give --budget to cut it off",
            )
            return job
        require(_can_end(job), "with these parameters the front is never covered; give --budget")
        return Job(job.model, self.problem, n, LONGEST_RUN, LONGEST_RUN)


def _can_end(job: Job) -> bool:
    model, lengths = job.model, read_lengths(job.model.length)
    if lengths and lengths.most < landscape(model.setting, job.problem, job.n).gap:
        return False
    if can_reach_everything(model.setting, job.n):
        return True
    _, k, c = model.setting.parameters(job.n)
    flips_some = 0 < k < job.n or bool(lengths and (lengths.least if k == 0 else lengths.most == 1))
    return model.replacement is not None or (
        flips_some and (c > 0 or model.entrants is not Entrants.NOBODY)
    )


def _least_evaluations(job: Job) -> float:
    """Roughly, from below. A step needs the right parent, and an offspring with the right bit."""
    setting, n = job.model.setting, job.n
    if setting.rule != "static" or not has_phases(setting) or job.model.variants:
        return n**2
    lam, k, c = map(float, setting.parameters(n))
    return 3 * lam * n**2 / 4 * max(1, math.log(n) / (2 * lam * k * c))


def seconds_for(job: Job) -> float:
    """A guess at the time of a run, good enough to cut the work into portions."""
    setting, n = job.model.setting, job.n
    if job.skips:
        return (n + 20) * _SECONDS_FOR_A_BIT
    land = landscape(setting, job.problem, n)
    power = 1 + (not is_ga(setting)) + land.is_leading + max(0, min(land.gap, 9) - 1)
    lam = float(setting.parameters(n).lam) if setting.rule == "static" else 4
    if setting.rule == "self-adjusting" and (land.is_leading or land.gap):
        lam = n**2 / 10
    return float(min(job.budget, 300 + 3 * max(1, lam) * n**power) * _SECONDS_FOR_AN_EVALUATION)
