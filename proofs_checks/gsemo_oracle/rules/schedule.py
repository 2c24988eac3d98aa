"""How λ becomes a number of strings, and how it adapts."""

import math
from collections.abc import Callable, Sequence

from gsemo_oracle.rules.variant import Variant, has_phases, is_algorithm_3
from gsemo_reference import Values

Rounding = Callable[[float], int]
Success = Callable[[Sequence[Values], Sequence[Values]], bool]
"""From the objective values of the population before an iteration and after it."""


def has_grown(before: Sequence[Values], after: Sequence[Values]) -> bool:
    """The success of Algorithm 3."""
    return len(after) > len(before)


def has_improved(before: Sequence[Values], after: Sequence[Values]) -> bool:
    """The success of the GA's one-fifth rule."""
    return max(after) > max(before)


def _rounding(name: str, text: str, rounding: Rounding) -> Variant:
    return Variant(name, "rounding", "mutants", text, (rounding,), has_phases)


def lambda_max(*expressions: str) -> Variant:
    """A cap on a λ that adapts: one of these expressions in n."""
    return Variant(
        "lambda-max",
        "cap",
        "grow",
        f"λ is at most {expressions[0]}",
        expressions,
        lambda setting: setting.rule != "static",
        option=f"--lambda-max '{expressions[0]}'",
    )


def crossover_lambda(*expressions: str) -> Variant:
    """Offspring a winner: one of these expressions in n and λ, rounded as λ is. c stays."""
    return Variant(
        "crossover-lambda",
        "crossover_lambda",
        "cross",
        f"a crossover phase has {expressions[0]} offspring",
        expressions,
        has_phases,
        option=f"--crossover-lambda '{expressions[0]}'",
    )


ROUND_DOWN = _rounding("round-down", "λ is rounded down", math.floor)
ROUND_UP = _rounding("round-up", "λ is rounded up", math.ceil)
ROUND_HALF_EVEN = _rounding(
    "round-half-even", "halves of λ are rounded to the even integer, as by `round`", round
)
LAMBDA_MAX = lambda_max("n-1")
CROSSOVER_LAMBDA = crossover_lambda("2*lambda")
SUCCESS_ON_CHANGE = Variant(
    "success-on-change",
    "success",
    "success",
    "every iteration that changes the population counts as a success; "
    "by the caption, the population has to grow",
    (lambda before, after: before != after,),
    is_algorithm_3,
    "fault",
)
SLOW_GROWTH = Variant(
    "slow-growth",
    "longer_period",
    "grow",
    "λ grows by F^(1/(5n)) after a failure; as printed, by F^(1/(5n − 1))",
    (1,),
    is_algorithm_3,
    "fault",
)
