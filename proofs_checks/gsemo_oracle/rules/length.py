"""The law of ℓ, the number of bits to flip."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from gsemo_oracle.rules.variant import Variant
from gsemo_reference.errors import require

Floats = NDArray[np.float64]
LengthLaw = Callable[[Floats], Floats]
"""Turns the binomial P[ℓ = 0], P[ℓ = 1], …, along the last axis, into its own. May overwrite it."""


def binomial(law: Floats) -> Floats:
    """As printed."""
    return law


def _resample_zero(law: Floats) -> Floats:
    law[..., 0] = 0
    totals = law.sum(axis=-1, keepdims=True)
    require(bool(totals.all()), "with k = 0, ℓ is never at least 1")
    law /= totals
    return law


def _shift_zero(law: Floats) -> Floats:
    law[..., 1] += law[..., 0]
    law[..., 0] = 0
    return law


def _one_bit(law: Floats) -> Floats:
    law[...] = 0
    law[..., 1] = 1
    return law


RESAMPLE_ZERO = Variant(
    "resample-zero",
    "length",
    "length",
    "ℓ is drawn again until it is at least 1",
    (_resample_zero,),
)
SHIFT_ZERO = Variant("shift-zero", "length", "length", "ℓ = 0 is replaced by ℓ = 1", (_shift_zero,))
ONE_BIT = Variant(
    "one-bit", "length", "length", "exactly one bit is flipped, as in the SEMO", (_one_bit,)
)
