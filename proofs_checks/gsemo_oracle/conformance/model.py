"""A complete guess at what the subject does."""

from dataclasses import dataclass, replace
from functools import cached_property

from gsemo_oracle.conformance.departures import Departure
from gsemo_oracle.core.setting import Setting

Choice = tuple[Departure, str]
"""A departure in one of its forms."""


@dataclass(frozen=True)
class Model:
    """The paper's algorithm with some departures."""

    setting: Setting
    choices: frozenset[Choice] = frozenset()
    relaxed: str | None = None
    """A rule that `diagnosis` has lifted. Such a model has no law, and only follows the strings."""

    @cached_property
    def forms(self) -> dict[str, str]:
        """The form of each departure, by name."""
        return {departure.name: form for departure, form in self.choices}

    @cached_property
    def _hash(self) -> int:
        return hash((self.setting, self.choices, self.relaxed))

    def __hash__(self) -> int:
        return self._hash  # Models are keys of caches that are read in every iteration.

    def __contains__(self, name: str) -> bool:
        return name in self.forms

    def departures(self, *kinds: str) -> list[Departure]:
        """Those of the given kinds, in a fixed order."""
        return sorted((item for item, _ in self.choices if item.kind in kinds), key=str)

    def admits(self, departure: Departure) -> bool:
        """Whether the departure can be added."""
        return departure.applies(self.setting) and not any(
            other is departure or (other.group and other.group == departure.group)
            for other, _ in self.choices
        )

    def plus(self, departure: Departure, form: str = "") -> "Model":
        """This model with one more departure."""
        return replace(self, choices=self.choices | {(departure, form)})

    def without(self, *departures: Departure) -> "Model":
        """This model with those departures taken out."""
        return replace(self, choices=frozenset(c for c in self.choices if c[0] not in departures))

    @cached_property
    def skips_offspring(self) -> bool:
        """Some offspring leave no trace, so an iteration has no fixed length."""
        return "copies-not-evaluated" in self and self.setting.algorithm != "gsemo"

    @cached_property
    def skips_iterations(self) -> bool:
        """Iterations with ℓ = 0 leave no trace."""
        return self.forms.get("copies-not-evaluated", "").startswith("of-parent")
