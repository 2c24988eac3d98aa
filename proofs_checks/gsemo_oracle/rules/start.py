"""How a run begins."""

from typing import NamedTuple

from gsemo_oracle.rules.variant import Variant


class Starts(NamedTuple):
    """The initial points. Only a single one has a law."""

    number: int = 1
    are_filtered: bool = True
    """One that another dominates is dropped at once."""


def extra_starts(*numbers: int) -> Variant:
    """With one of these numbers of initial points."""
    forms = tuple(Starts(number, filtered) for number in numbers for filtered in (True, False))
    return Variant("extra-starts", "starts", "start", "there are several initial points", forms)


ZERO_START = Variant(
    "zero-start", "starts_at_zero", "start", "the run starts from the all-zeros string", (True,)
)
START_NOT_EVALUATED = Variant(
    "start-not-evaluated",
    "evaluates_start",
    "start",
    "the initial point is not evaluated",
    (False,),
)
EXTRA_STARTS = extra_starts(2, 3, 4, 5, 10)
