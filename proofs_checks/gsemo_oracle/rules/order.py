"""The order of evaluations in a phase, and the end of a run, which the pseudocode leaves open."""

from collections.abc import Callable

from gsemo_oracle.rules.variant import Variant, has_phases, has_winners

Order = Callable[[int, int], list[int]]
"""From the numbers of objectives and of offspring a winner: whose offspring each call is."""


def in_turn(objectives: int, size: int) -> list[int]:
    """One crossover phase after the other."""
    return [b for b in range(objectives) for _ in range(size)]


def _interleaved(objectives: int, size: int) -> list[int]:
    return [*range(objectives)] * size


def _backwards(order: Order) -> Order:
    return lambda objectives, size: order(objectives, size)[::-1]


INTERLEAVED = Variant(
    "interleaved",
    "order",
    "cross",
    "the crossover phases are interleaved",
    (_interleaved, _backwards(_interleaved)),
    has_winners,
    "reading",
)
LAST_PHASE_FIRST = Variant(
    "last-phase-first",
    "order",
    "cross",
    "the crossover phase of x⁻ comes before that of x⁺",
    (_backwards(in_turn),),
    has_winners,
    "reading",
)
ANY_ORDER = Variant(
    "any-order",
    "order",
    "cross",
    "mutants or offspring are evaluated in an order of their own, such as shuffled or sorted",
    (None,),
    has_phases,
    "reading",
)
STOPS_AT_ONCE = Variant(
    "stops-at-once",
    "stops_at_once",
    "offer",
    "a run stops at once, within an iteration",
    (True,),
    has_phases,
    "reading",
)
