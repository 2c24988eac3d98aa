"""The search for a model that the traces do not reject, with as few departures as possible.

A correct subject follows one of the first models tried: the paper's, under some reading and some of
the allowed variants. That model is rejected with probability at most α however many others are
tried, so α is not divided.
"""

import heapq
import math
import random
from collections.abc import Collection, Iterator
from itertools import count

from gsemo_oracle.conformance.blame import AT_ONCE, to_blame
from gsemo_oracle.conformance.checks.crossover import BITS, COPIES
from gsemo_oracle.conformance.departures import DEPARTURES, VARIANTS, Departure
from gsemo_oracle.conformance.diagnosis.lookalikes import CLEARLY, lead_of_another_rate
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.steps import Mismatch
from gsemo_oracle.conformance.trial import LEAST_MUTANTS, Trial, follower
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import Source

_MOST_DEPARTURES = 5
_MOST_WORK = 500_000
"""Evaluations that rejected models may take in all, or ten times those of the best of them."""
_SETTLED = 5
"""A mismatch after fewer evaluations of a run may need two departures to move at all."""
_ENOUGH_FOR_A_FAULT = 40_000
_ENOUGH_FOR_A_TWIN = 20_000
_CLASSIC_TWINS = ("resample-zero", "copies-not-evaluated")


class Search:
    """Holds every trial that was made."""

    def __init__(
        self, setting: Setting, source: Source, allow: Collection[str], alpha: float, seed: int
    ) -> None:
        self.setting, self.source, self.allow = setting, source, allow
        self.alpha, self.seed = alpha, seed
        self.trials: dict[Model, Trial] = {}
        self.is_in_doubt = False
        """Unseen copies would explain the traces, but too little was judged to say so."""
        self._screening = 0

    def run(self) -> Trial:
        """The first model that stands, or else the rejected one that is best to blame."""
        order = count()
        queue: list[tuple[float, int, Model, Trial | None]] = [
            (-math.inf, next(order), model, None) for model in self._permitted()
        ]
        seen: set[Model] = set()
        while queue and (queue[0][3] is None or not self._is_exhausted()):
            _, _, model, parent = heapq.heappop(queue)
            if model in seen or (parent and self._fails_too(model, parent)):
                continue
            seen.add(model)
            trial = self._best_reading(model)
            if not trial.symptoms:
                if parent is not None and self.lead_of_another_rate(trial) > CLEARLY:
                    continue
                if parent is None or not _is_vacuous(trial):
                    return trial
                self.is_in_doubt = True
                break
            if self._is_promising(trial, parent):
                # The children of the model that lasted longest come first.
                lasted = max(trial.evaluations, AT_ONCE) / 1.5 ** len(self.unasked(model))
                for child in self._children(model, trial):
                    heapq.heappush(queue, (-lasted, next(order), child, trial))
        return to_blame({t: self.unasked(model) for model, t in self.trials.items() if t.symptoms})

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

    def twins(self, model: Model, departure: Departure) -> list[Departure]:
        """The variants that give the same traces in its place."""
        if self.setting.algorithm == "gsemo" and departure.name in _CLASSIC_TWINS:
            return [VARIANTS[name] for name in _CLASSIC_TWINS if name != departure.name]
        rest = model.without(departure)
        return [
            other
            for other in VARIANTS.values()
            if other.group == departure.group == "rounding"
            and other is not departure
            and not self.trial(rest.plus(other), _ENOUGH_FOR_A_TWIN).symptoms
        ]

    def lead_of_another_rate(self, trial: Trial) -> float:
        """Nats by which a wrong rate beats `with-replacement`, where only ℓ can show that."""
        if "with-replacement" not in trial.model or trial.exposure.sizes != {1}:
            return -math.inf
        return lead_of_another_rate(trial.exposure.distances)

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
        return max(trials, key=lambda trial: trial.evaluations)

    def _children(self, model: Model, trial: Trial) -> Iterator[Model]:
        if len(self.unasked(model)) < _MOST_DEPARTURES:
            for departure in DEPARTURES:
                if departure.kind != "reading" and departure.cures & trial.symptoms:
                    children = _extensions(model, departure)
                    yield from (child for child in children if not _denies_copies(child, trial))

    def _is_promising(self, trial: Trial, parent: Trial | None) -> bool:
        if trial.model.departures("fault") or (parent is not None and trial.is_lost):
            return False
        if parent is None or trial.evaluations > max(parent.evaluations, AT_ONCE):
            return True
        if parent.evaluations <= AT_ONCE:
            return len(self.unasked(trial.model)) < 2
        if trial.evaluations < parent.evaluations or not (trial.alarms and parent.alarms):
            return False
        # With the parent's evaluations set apart, the iterations are others, and so are the alarms.
        is_recut = trial.exposure.iterations < 0.9 * parent.exposure.iterations
        is_closer = 4 * _misfit(trial) < _misfit(parent)
        return trial.symptoms < parent.symptoms or is_recut or is_closer

    def _is_exhausted(self) -> bool:
        trials = self.trials.values()
        work = self._screening + sum(trial.evaluations + trial.detours for trial in trials)
        best = max(trials, key=lambda trial: trial.evaluations * (not trial.is_lost))
        return work > max(_MOST_WORK, 10 * (best.evaluations + best.detours))

    def _fails_too(self, model: Model, parent: Trial) -> bool:
        """A quick test of a child: in the run that ended its parent, it gets no further."""
        mismatch = None if parent.alarms else parent.mismatch
        if mismatch is None or mismatch.trace.offset or mismatch.position.at < _SETTLED:
            return False
        for reading in readings(model):
            current = follower(reading, mismatch.trace.n, random.Random(0))
            try:
                current.feed(mismatch.trace, [])
            except Mismatch as again:
                if again.position.at <= mismatch.position.at:
                    continue
            finally:
                self._screening += current.detours
            return False
        return True


def readings(model: Model) -> list[Model]:
    """The model under each reading that it admits."""
    options = [item for item in DEPARTURES if item.kind == "reading" and model.admits(item)]
    others = [model.plus(item) for item in options]
    # Most classic GSEMOs replace an equal member, so trying that first saves time.
    return [*others, model] if model.setting.algorithm == "gsemo" else [model, *others]


def _is_vacuous(trial: Trial) -> bool:
    """Unseen copies can excuse nearly any few strings, so that model has to stand through many."""
    return trial.model.skips_offspring and trial.exposure.mutants < LEAST_MUTANTS


def _denies_copies(child: Model, parent: Trial) -> bool:
    """Following unseen copies is slow, and of no use once many copies were seen."""
    copies = parent.tally.cells.get((BITS.id, COPIES))
    is_new = child.skips_offspring and not parent.model.skips_offspring
    return is_new and copies is not None and copies.hits > max(50, copies.expected / 2)


def _misfit(trial: Trial) -> float:
    return max(abs(cell.hits - cell.expected) for cell in trial.alarms)


def _extensions(model: Model, departure: Departure) -> list[Model]:
    forms = departure.forms
    if model.setting.algorithm == "gsemo" and departure.name == "copies-not-evaluated":
        forms = forms[:1]
    return [model.plus(departure, form) for form in forms if model.admits(departure)]
