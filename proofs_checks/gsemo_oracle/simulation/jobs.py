"""What is to be run, and which of the two simulators runs it. This does not load numba."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from gsemo_oracle.core.running import can_reach_everything
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.variant import has_population
from gsemo_oracle.simulation.engine.plans import is_supported, process_of
from gsemo_oracle.simulation.engine.records import REPLACE
from gsemo_oracle.simulation.events import Tallies
from gsemo_oracle.simulation.limits import (
    MAX_COUNT,
    MAX_ENGINE_N,
    require_lambda,
    require_simulable,
)
from gsemo_oracle.simulation.stopping import Flag, lowered
from gsemo_oracle.simulation.strategies import NO_LIMIT, changed_slots, read_equal, read_lengths


@dataclass(frozen=True)
class Job:
    """A run ends with the iteration that covers the front or reaches a limit."""

    model: Model
    problem: str
    n: int
    budget: int = MAX_COUNT
    most_iterations: int = MAX_COUNT
    tallies_all: bool = False
    """Tell all kinds of events and all moments apart, as only the engine can."""

    @cached_property
    def skips(self) -> bool:
        """Whether the skipping simulator runs it."""
        model, setting = self.model, self.model.setting
        if self.problem != "oneminmax" or self.tallies_all or not has_population(setting):
            return False
        slots = {"length", "equal", "order", *(["rounding"] if setting.rule == "static" else [])}
        lengths = read_lengths(model.length)
        return (
            changed_slots(model) <= slots
            and is_supported(model)
            and read_equal(model) <= REPLACE
            and lengths is not None
            and lengths.least <= 1
            and lengths.most in (1, NO_LIMIT)
            and can_reach_everything(setting, self.n)
        )

    @cached_property
    def law(self) -> Hashable:
        """Jobs with the same law make the same runs, however they count them."""
        model, setting, n = self.model, self.model.setting, self.n
        if self.skips or n > MAX_ENGINE_N:
            size = setting.rule == "static" and model.size(float(setting.parameters(n).lam))
            return setting, n, read_lengths(model.length), size, self.skips or model
        return process_of(model, self.problem, n), self.tallies_all, self.most_iterations

    def validate(self) -> None:
        """Raise `InputError` unless it can be run."""
        setting = self.model.setting
        setting.validate(self.n)
        require_simulable(self.n)
        if setting.rule == "static":
            require_lambda(float(setting.parameters(self.n).lam))
        if not self.skips:
            process_of(self.model, self.problem, self.n)

    def run(self, seed: int, numbers: Sequence[int], stop: Flag) -> Tallies:
        """The runs with these numbers. Each depends on the job, the seed and its number alone.

        If `stop` is raised, the last row is of the run that it broke off.
        """
        if self.skips:
            from gsemo_oracle.simulation.runs import make_runs
        else:
            from gsemo_oracle.simulation.engine.runs import make_runs
        return make_runs(self, seed, numbers, stop)

    def compile(self) -> None:
        """Get the code ready here, so that workers find it on disk and no clock counts it."""
        printed = Model.printed(Setting())
        Job(printed, "oneminmax", 1, tallies_all=not self.skips).run(0, [0], lowered())
