"""The search for a model that the traces do not reject, with as few departures as possible.

A correct subject follows one of the first models tried: the paper's, under some reading and some of
the allowed variants. That model is rejected with probability at most α however many others are
tried, so α is not divided.
"""

import math
from collections import deque
from collections.abc import Collection, Iterator
from itertools import product

from gsemo_oracle.conformance.departures import DEPARTURES, Departure
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.trial import Trial
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import Source

_MOST_DEPARTURES = 5
_AT_ONCE = 1000
"""A model that fails within this many evaluations may need two departures to do any better."""
_ENOUGH_FOR_A_FAULT = 40_000


class Search:
    """Holds every trial that was made."""

    def __init__(
        self, setting: Setting, source: Source, allow: Collection[str], alpha: float, seed: int
    ) -> None:
        self.setting, self.source, self.allow = setting, source, allow
        self.alpha, self.seed = alpha, seed
        self.trials: dict[Model, Trial] = {}

    def run(self) -> Trial:
        """The first model that stands, or else the rejected one that is best to blame."""
        queue: deque[tuple[Model, Trial | None]] = deque((m, None) for m in self._permitted())
        seen = {model for model, _ in queue}
        while queue:
            model, parent = queue.popleft()
            trial = self._best_reading(model)
            if not trial.symptoms:
                return trial
            if self._is_promising(trial, parent):
                children = [child for child in self._children(model, trial) if child not in seen]
                seen.update(children)
                queue.extend((child, trial) for child in children)
        return max(filter(self._can_be_blamed, self.trials.values()), key=self._merit)

    def trial(self, model: Model, limit: float = math.inf) -> Trial:
        """Try a model, unless that has been done."""
        if model not in self.trials:
            if model.departures("fault"):
                longest = max(trial.evaluations for trial in self.trials.values())
                limit = max(_ENOUGH_FOR_A_FAULT, 4 * longest)
            self.trials[model] = Trial(model, self.alpha, self.seed).run(self.source, limit)
        return self.trials[model]

    def unasked(self, model: Model) -> list[Departure]:
        """The departures that keep the model from conforming."""
        departures = model.departures("variant", "fault")
        return [item for item in departures if item.kind == "fault" or item.name not in self.allow]

    def _permitted(self) -> list[Model]:
        """All sets of allowed variants, the largest first."""
        models = [Model(self.setting)]
        for departure in DEPARTURES:
            if departure.kind == "variant" and departure.name in self.allow:
                models += [m for model in models for m in _extensions(model, departure)]
        return sorted(models, key=lambda model: -len(model.choices))

    def _best_reading(self, model: Model) -> Trial:
        trials = []
        for reading in readings(model):
            trials.append(self.trial(reading))
            if not trials[-1].symptoms:
                return trials[-1]
        return max(trials, key=lambda trial: (trial.evaluations, -len(trial.alarms)))

    def _children(self, model: Model, trial: Trial) -> Iterator[Model]:
        if len(self.unasked(model)) < _MOST_DEPARTURES:
            for departure in DEPARTURES:
                if departure.kind != "reading" and departure.cures & trial.symptoms:
                    yield from _extensions(model, departure)

    def _is_promising(self, trial: Trial, parent: Trial | None) -> bool:
        if parent is None or trial.evaluations > max(parent.evaluations, _AT_ONCE):
            return True
        if parent.evaluations <= _AT_ONCE:
            return len(self.unasked(trial.model)) < 3 and not trial.model.departures("fault")
        return trial.evaluations == parent.evaluations and trial.symptoms < parent.symptoms

    def _can_be_blamed(self, trial: Trial) -> bool:
        """A variant is named beside a deviation only if it held for long, and on another line."""
        unasked = self.unasked(trial.model)
        role = trial.mismatch.role if trial.mismatch else trial.alarms[0].check.role
        return not unasked or (
            trial.evaluations > _AT_ONCE
            and all(item.kind == "variant" and item.role != role for item in unasked)
        )

    def _merit(self, trial: Trial) -> tuple[float, int]:
        """Each departure has to earn its place by lasting four times as long."""
        return trial.evaluations / 4 ** len(self.unasked(trial.model)), -len(trial.alarms)


def readings(model: Model) -> list[Model]:
    """The model under each reading that it admits."""
    options = [item for item in DEPARTURES if item.kind == "reading" and model.admits(item)]
    others = [model.plus(item) for item in options]
    # Most classic GSEMOs replace an equal member, so trying that first saves time.
    return [*others, model] if model.setting.algorithm == "gsemo" else [model, *others]


def _extensions(model: Model, departure: Departure) -> list[Model]:
    forms = departure.forms
    if model.setting.algorithm == "gsemo" and departure.name == "copies-not-evaluated":
        forms = forms[:1]
    return [
        model.plus(*choice) for choice in product([departure], forms) if model.admits(departure)
    ]
