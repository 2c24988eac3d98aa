"""What every named departure from the pseudocode consists of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from gsemo_oracle.core.setting import Setting


@dataclass(frozen=True)
class Variant:
    """A reading conforms, a variant can be allowed, and a fault only sharpens the message."""

    name: str
    slot: str
    """The field of `Model` that it sets. Variants of one slot exclude each other."""
    role: str
    """Of the line that it changes."""
    text: str
    forms: tuple[Any, ...] = field(compare=False)
    """Its law: a strategy for each way to write it that gives different evaluations."""
    applies: Callable[[Setting], bool] = field(default=lambda setting: True, compare=False)
    kind: Literal["reading", "variant", "fault"] = "variant"
    suits: Callable[[Any, Setting], bool] = field(
        default=lambda form, setting: True, compare=False, kw_only=True
    )
    """Whether a form makes sense in a setting."""
    other_role: Callable[[Any], str | None] = field(
        default=lambda model: None, compare=False, kw_only=True
    )
    """For a model in which it changes another line instead."""
    option: str | None = None
    """For a variant with a parameter, the option that accepts it, with its value."""

    def __str__(self) -> str:
        return self.name


def is_classic(setting: Setting) -> bool:
    """One offspring an iteration, and no crossover."""
    return setting.algorithm == "gsemo"


def has_phases(setting: Setting) -> bool:
    """Algorithms 1, 2 and 3."""
    return not is_classic(setting)


def is_ga(setting: Setting) -> bool:
    """Algorithm 1."""
    return setting.algorithm == "ga"


def has_population(setting: Setting) -> bool:
    """Any GSEMO."""
    return not is_ga(setting)


def has_winners(setting: Setting) -> bool:
    """Algorithms 2 and 3, with a winner for each objective."""
    return setting.algorithm == "ll-gsemo"


def is_algorithm_3(setting: Setting) -> bool:
    """Its λ needs 5n failures to grow by F."""
    return has_winners(setting) and setting.rule == "self-adjusting"
