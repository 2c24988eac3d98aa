"""Which bits a mutant flips."""

from typing import NamedTuple

from gsemo_oracle.rules.variant import Variant


class Replacement(NamedTuple):
    """Positions are drawn independently, so one can come up again."""

    flips_back: bool
    """It is then flipped again, and not only once."""


WITH_REPLACEMENT = Variant(
    "with-replacement",
    "replacement",
    "mutants",
    "the positions to flip are drawn with replacement, so fewer than ℓ bits may change",
    (Replacement(flips_back=True), Replacement(flips_back=False)),
)
