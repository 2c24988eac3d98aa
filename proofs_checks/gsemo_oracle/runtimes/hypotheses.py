"""The laws that runtimes may follow: the paper's readings, and variants and ways to count."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.selection import EQUAL_REJECTED, EQUAL_REPLACES
from gsemo_oracle.rules.variant import Variant, has_phases, has_winners, is_ga
from gsemo_oracle.simulation import events
from gsemo_oracle.simulation.engine.plans import is_supported
from gsemo_oracle.simulation.events import END, IDLE_MUTANT, ITERATION, MUTANT, OFFERED, SEEN, START


@dataclass(frozen=True)
class Counting:
    """Something other than the calls of f is reported."""

    name: str
    text: str
    applies: Callable[[Setting], bool]
    costs: Mapping[int, int] = field(compare=False)
    """For each kind of event."""
    slot = "calls"
    kind = "variant"


COUNTINGS = (
    Counting(
        "counts-iterations",
        "iterations are counted, and not evaluations",
        lambda setting: True,
        {ITERATION: 1},
    ),
    Counting(
        "counts-lambda",
        "λ is counted for each iteration",
        has_phases,
        {START: 1, MUTANT: 1, IDLE_MUTANT: 1},
    ),
    Counting(
        "counts-two-lambda",
        "2λ is counted for each iteration",
        has_winners,
        {START: 1, MUTANT: 2, IDLE_MUTANT: 2},
    ),
)
_MOMENTS = {
    OFFERED: "the count ends with the offspring that completes the front, not with its iteration",
    SEEN: "the count ends once every optimum has been evaluated, be it as a mutant",
}

Departure = Variant | Counting


class Hypothesis(NamedTuple):
    """A model, a way to count, and the moment at which the count is taken."""

    model: Model
    counting: Counting | None = None
    moment: int = END

    @property
    def names(self) -> list[str]:
        """Of its departures from the paper. Readings are none."""
        variants = self.model.named("variant", "fault")
        return [one.name for one in (*variants, self.counting) if one]

    @property
    def readings(self) -> list[str]:
        """In words."""
        texts = [variant.text for variant in self.model.named("reading")]
        return texts + [text for moment, text in _MOMENTS.items() if moment == self.moment]

    @property
    def costs(self) -> NDArray[np.int64]:
        """What is counted for each kind of event."""
        if self.counting is None:
            return events.weights(self.model)
        return np.array([self.counting.costs.get(kind, 0) for kind in range(events.KINDS)])


def departures(base: Model) -> list[Departure]:
    """Those that can be added to the model, and simulated."""
    variants = [one for one in KNOWN if one.kind != "reading" and _forms(base, one)]
    return [*variants, *(one for one in COUNTINGS if one.applies(base.setting))]


def _forms(model: Model, variant: Variant) -> list[Model]:
    return list(filter(is_supported, model.extensions(variant) if model.admits(variant) else ()))


def go_together(chosen: Collection[Departure]) -> bool:
    """Whether each has a slot of its own."""
    return len({one.slot for one in chosen}) == len(chosen)


def hypotheses(base: Model, chosen: Sequence[Departure], is_thorough: bool) -> list[Hypothesis]:
    """Each form of these departures under each reading, the plainest first.

    Unless it is thorough, only the readings of equal offspring and of the last iteration vary.
    """
    setting, models = base.setting, [base]
    counting = next((one for one in chosen if isinstance(one, Counting)), None)
    for one in chosen:
        if isinstance(one, Variant):
            models = [form for model in models for form in _forms(model, one)]
    # The reference's reading comes first.
    models = [
        form
        for model in models
        for form in _forms(model, EQUAL_REPLACES) + _forms(model, EQUAL_REJECTED) or [model]
    ]
    for reading in KNOWN if is_thorough else ():
        if reading.kind == "reading" and not (counting and counting.slot == reading.slot):
            models += [form for model in models for form in _forms(model, reading)]
    # Stopping at once has more than one meaning for the count, and `moments` holds them all.
    models = [model for model in models if not model.stops_at_once]
    moments: tuple[int, ...] = (END, SEEN, OFFERED) if is_ga(setting) else (END, OFFERED, SEEN)
    moments = moments if has_phases(setting) else moments[:1]
    return [Hypothesis(model, counting, moment) for model, moment in product(models, moments)]


def permitted(base: Model, allowed: Sequence[Departure]) -> Iterator[Hypothesis]:
    """All that conform. Those that use the most of what is allowed come first."""
    for size in range(len({one.slot for one in allowed}), -1, -1):
        for chosen in filter(go_together, combinations(allowed, size)):
            yield from hypotheses(base, chosen, True)
