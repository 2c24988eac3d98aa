"""The lower bounds that Lemmas 1 to 3 state."""

import math

C = 0.4
"""The constant of Lemma 3, which the paper leaves open."""


def lemma_1_bound(n: int, d: int, lam: int, ell: int) -> float:
    """(1/n)(1 − (1 − d/n)^(λℓ))."""
    return (1 - (1 - d / n) ** (lam * ell)) / n


def lemma_2_bound(lam: int, c: float, ell: int) -> float:
    """1 − (1 − c(1 − c)^(ℓ−1))^λ."""
    return 1 - (1 - c * (1 - c) ** (ell - 1)) ** lam


def lemma_3_bound(n: int, d: int, lam: float, k: float, constant: float = C) -> float:
    """(C/n)(1 − (1 − d/n)^(λk/2))(1 − e^(−λ/(8k))): the corrected form."""
    return _step_bound(n, 1 - d / n, lam, k, constant)


def lemma_3_printed_bound(n: int, d: int, lam: float, k: float, constant: float = C) -> float:
    """The same with d/n in place of 1 − d/n, as printed. It does not hold."""
    return _step_bound(n, d / n, lam, k, constant)


def _step_bound(n: int, base: float, lam: float, k: float, constant: float) -> float:
    return constant / n * (1 - math.pow(base, lam * k / 2)) * -math.expm1(-lam / (8 * k))
