"""The bounds that Lemmas 1 to 3 state, and the runtime bounds that follow from them."""

import math

from gsemo_reference import nearest_integer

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


def static_runtime_bound(n: int, lam: int, k: float) -> float:
    """An upper bound on the expected evaluations, for 2 ≤ k ≤ n and c = 1/k.

    This is the static theorem's sum with C carried through. A start with d zeros leaves the steps
    d, …, 1 on one side and n − d, …, 1 on the other; the waits fall with d, so n/2 is the worst.
    """
    waits = [1 / lemma_3_bound(n, d, lam, k) for d in range(1, (n + 1) // 2 + 1)]
    return 1 + 3 * lam * (sum(waits) + sum(waits[: n // 2]))


def state_dependent_runtime_bound(n: int) -> float:
    """An upper bound on the expected evaluations under the state-dependent rule.

    While n − min o_b(P) = d, one of two values is the target, and each is found only once. Lemma 3
    needs k = λ* ≥ 2. Below that, ℓ = 1 alone gives (1/n) · P[ℓ = 1] · (d/n) · c, which is at least
    1/(64n) for n ≥ 4.
    """
    total = 1.0
    for d in range(1, n + 1):
        k = math.sqrt(n / d)
        lam = nearest_integer(k)
        chance = lemma_3_bound(n, d, lam, k) if k >= 2 else d / n**2 * (1 - k / n) ** (n - 1)
        total += 2 * 3 * lam / chance
    return total
