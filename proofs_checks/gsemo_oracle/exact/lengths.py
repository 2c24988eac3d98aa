"""The law of ℓ, the number of flipped bits: the paper's, and those met in public code."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import xlog1py, xlogy

from gsemo_oracle.rules.length import Floats, LengthLaw, binomial
from gsemo_oracle.rules.registry import VARIANTS
from gsemo_reference.errors import require

__all__ = ["LENGTH_VARIANTS", "Floats", "length_law", "log_binomials"]

LENGTH_VARIANTS: dict[str, LengthLaw] = {
    name: variant.forms[0] for name, variant in VARIANTS.items() if variant.slot == "length"
}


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
    known = ", ".join(LENGTH_VARIANTS)
    require(
        variant in (None, *LENGTH_VARIANTS), f"unknown variant {variant!r}; choose from {known}"
    )
    return (binomial if variant is None else LENGTH_VARIANTS[variant])(law)
