"""The law of ℓ, the number of flipped bits: the paper's, and those met in public code."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import xlog1py, xlogy

from gsemo_reference.errors import require

Floats = NDArray[np.float64]


def _resample_zero(law: Floats) -> None:
    law[..., 0] = 0
    law /= law.sum(axis=-1, keepdims=True)


def _shift_zero(law: Floats) -> None:
    law[..., 1] += law[..., 0]
    law[..., 0] = 0


def _one_bit(law: Floats) -> None:
    law[...] = 0
    law[..., 1] = 1


LENGTH_VARIANTS: dict[str, Callable[[Floats], None]] = {
    "resample-zero": _resample_zero,
    "shift-zero": _shift_zero,
    "one-bit": _one_bit,
}
"""Each changes the binomial law in place: ℓ drawn again until ≥ 1; max(1, ℓ); always 1."""


def log_binomials(n: int) -> Floats:
    """ln C(n, i) for i in [0..n]. Summing ratios keeps the ends accurate for large n."""
    i = np.arange(1, n // 2 + 1)
    half = np.concatenate(([0.0], np.cumsum(np.log((n - i + 1) / i))))
    return np.concatenate((half, half[: n + 1 - len(half)][::-1]))


def length_law(n: int, k: ArrayLike, variant: str | None = None) -> Floats:
    """P[ℓ = 0], …, P[ℓ = n] along the last axis, for one k or an array of them.

    >>> length_law(2, 1).tolist(), length_law(2, 1, "shift-zero").tolist()
    ([0.25, 0.5, 0.25], [0.0, 0.75, 0.25])
    """
    ell, p = np.arange(n + 1), np.asarray(k, dtype=float)[..., None] / n
    law: Floats = np.exp(log_binomials(n) + xlogy(ell, p) + xlog1py(n - ell, -p))
    if variant is not None:
        known = ", ".join(LENGTH_VARIANTS)
        require(variant in LENGTH_VARIANTS, f"unknown variant {variant!r}; choose from {known}")
        require(variant != "resample-zero" or bool(p.all()), "with k = 0, ℓ is never at least 1")
        LENGTH_VARIANTS[variant](law)
    return law
