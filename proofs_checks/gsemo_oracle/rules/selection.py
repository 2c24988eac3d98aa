"""Who takes part in selection, when, and what becomes of equal strings."""

from collections.abc import Callable
from dataclasses import replace
from enum import Enum, auto

from gsemo_oracle.rules.variant import (
    Variant,
    has_phases,
    has_population,
    has_winners,
    is_classic,
    is_ga,
)

Equal = Callable[[tuple[int, ...], int], tuple[int, ...]]
"""From the members that are equal in f to an offspring, and the offspring: those that remain."""


def rejects(held: tuple[int, ...], y: int) -> tuple[int, ...]:
    """As Algorithms 2 and 3 are printed."""
    return held


def replaces(held: tuple[int, ...], y: int) -> tuple[int, ...]:
    """As Algorithm 1 is printed."""
    return (y,)


def _keeps_distinct(held: tuple[int, ...], y: int) -> tuple[int, ...]:
    return held if y in held else (*held, y)


class Entrants(Enum):
    """Who is offered beside the crossover offspring."""

    NOBODY = auto()
    WINNERS = auto()
    MUTANTS = auto()


EQUAL_REPLACES = Variant(
    "equal-replaces",
    "equal",
    "accept",
    "an offspring equal in f to a member replaces it",
    (replaces,),
    is_classic,
    "reading",
)
EQUAL_REPLACES_WRONGLY = replace(
    EQUAL_REPLACES,
    text=f"{EQUAL_REPLACES.text}; as printed, it is rejected",
    applies=has_winners,
    kind="fault",
)
EQUAL_REJECTED = replace(
    EQUAL_REPLACES,
    name="equal-rejected",
    text="an offspring equal in f to a member is rejected",
    forms=(rejects,),
)
"""A name for the printed model's reading, for commands whose default is the other one."""
KEEP_EQUAL = Variant(
    "keep-equal",
    "equal",
    "accept",
    "distinct strings with equal objective values are all kept",
    (_keeps_distinct,),
    has_population,
)
STRICT_ACCEPTANCE = Variant(
    "strict-acceptance",
    "equal",
    "accept",
    "y replaces x only if it is strictly better",
    (rejects,),
    is_ga,
)
WINNER_COMPETES = Variant(
    "winner-competes",
    "entrants",
    "offer",
    "the mutation winner competes in selection",
    (Entrants.WINNERS,),
    has_phases,
)
MUTANTS_COMPETE = Variant(
    "mutants-compete",
    "entrants",
    "offer",
    "all mutants compete in selection",
    (Entrants.MUTANTS,),
    has_phases,
)
LATE_UPDATE = Variant(
    "late-update",
    "lag",
    "offer",
    "P is updated late, after a batch of offspring",
    (16, 128),
    has_population,
)
MINIMISES = Variant(
    "minimises",
    "sign",
    "accept",
    "the subject prefers smaller objective values; if that is meant, change --minimise",
    (-1,),
    lambda setting: setting.rule != "state-dependent",
    "fault",
)
