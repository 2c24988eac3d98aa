"""The shadow λ."""

import math
from collections.abc import Callable

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import Archive
from gsemo_oracle.conformance.shadow.laws import distance_law
from gsemo_oracle.conformance.shadow.steps import Plan, Position
from gsemo_reference import (
    Individual,
    InputError,
    State,
    fitness_dependent,
    nearest_integer,
    state_dependent,
)

_ROUNDINGS: dict[str, Callable[[float], int]] = {
    "round-down": math.floor,
    "round-up": math.ceil,
    "round-half-even": round,
}
_SMALL = 128
_DRIFT = 1e-4
"""Rounding errors that a self-adjusting λ may gather, in single precision too. With F = 1.5 it
meets 1.5 exactly, and a correct program may land on either side."""


class Schedule:
    """Gives the parameters that an iteration can have."""

    is_open = False
    """The plans are guesses: a change of λ is a cost, and one that does not fit rules out none."""

    def __init__(self, model: Model, n: int) -> None:
        self._model, self._n, self._rule = model, n, model.setting.rule
        self._is_ga = model.setting.algorithm == "ga"
        self._round = next((f for name, f in _ROUNDINGS.items() if name in model), nearest_integer)
        self._growth = model.setting.update_strength ** (1 / (4 if self._is_ga else 5 * n - 1))
        self._plans: list[Plan] = []
        self._planned_for: object = None
        if self._rule == "static":
            lam, k, c = map(float, model.setting.parameters(n))
            self._plans = [Plan(lam, self._round(lam), c, distance_law(model, n, k))]

    def plans(self, position: Position) -> list[Plan]:
        """Usually one. None where the rule has ended the run, or is undefined."""
        if self._rule == "self-adjusting":
            lam = position.lam
            near = {max(1, self._round(lam * (1 + drift))) for drift in (-_DRIFT, _DRIFT)}
            return [self._standard(lam, size) for size in sorted(near)]
        if self._rule == "state-dependent" and position.archive.values != self._planned_for:
            self._planned_for = position.archive.values
            population = tuple(Individual((), values) for values in position.archive.values)
            rule = fitness_dependent if self._is_ga else state_dependent
            try:
                parameters = rule(State(self._n, population, 0, 0, None))
            except InputError:
                parameters = None
            lams = [] if parameters is None else [float(parameters.lam)]
            self._plans = [self._standard(lam, self._round(lam)) for lam in lams]
        return self._plans

    def next_lam(self, lam: float, before: Archive, after: Archive) -> float:
        """λ after an iteration that used `lam`."""
        if self._rule != "self-adjusting":
            return 1
        if self.succeeded(before, after) and self._model.relaxed != "no-success":
            return max(1, lam / self._model.setting.update_strength)
        return min(self._n, lam * self._growth)

    def succeeded(self, before: Archive, after: Archive) -> bool:
        """Whether the one-fifth rule counts the change as a success."""
        if self._is_ga:
            return after.values > before.values
        if "success-on-change" in self._model:
            return after.values != before.values
        return len(after.values) > len(before.values)

    def _standard(self, lam: float, size: int) -> Plan:
        return Plan(lam, size, 1 / lam, distance_law(self._model, self._n, lam))


class AnyLambda(Schedule):
    """For `diagnosis`: λ may be any integer that is not far above the last one."""

    is_open = True

    def plans(self, position: Position) -> list[Plan]:
        leap = 12 if self._rule == "state-dependent" or not self._planned_for else 2
        self._planned_for = position
        sizes = [*range(1, min(self._n, 2 * round(position.lam) + leap) + 1)]
        if self._n <= _SMALL and self._rule == "self-adjusting":
            # A λ that grows far too fast leaps at once, and soon stands at n.
            is_first_leap = position.at <= 4
            sizes += [*range(sizes[-1] + 1, self._n + 1)][0 if is_first_leap else -1 :]
        return [self._standard(size, size)._replace(c=1 / (size + 0.2)) for size in sizes]

    def next_lam(self, lam: float, before: Archive, after: Archive) -> float:
        return lam
