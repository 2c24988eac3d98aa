"""Lemma 3's constant: P[k/2 ≤ L ≤ 3k/2] ≥ C for L ~ Bin(n, k/n) and all n ≥ k ≥ 2, k real.

For k ≥ 8 it is Chebyshev's inequality. Below, k is bisected into intervals on which ball arithmetic
bounds the probability: for each n < 64 directly, and for all larger n through the Poisson law.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import z3
from flint import arb, fmpq

from gsemo_oracle.formal.smt import Obligation

LARGE_K = 8
LARGE_N = 64
TRUSTED = (
    "Arb's ball arithmetic",
    "Chebyshev's inequality",
    "the total-variation distance of Bin(n, k/n) from Poisson(k) is at most k/n "
    "(Barbour and Hall 1984)",
)
_NARROWEST = Fraction(1, 2**12)

_Ball = Any


def chebyshev(constant: Fraction) -> Obligation:
    """The case k ≥ 8."""
    n, k, outside = z3.Reals("n k outside")
    given = [k >= LARGE_K, k <= n, outside * (k / 2) * (k / 2) <= k * (1 - k / n)]
    goal = 1 - outside >= z3.Q(constant.numerator, constant.denominator)
    return Obligation("the window for k ≥ 8", given, goal, outside <= z3.Q(1, 4), "QF_NRA")


def uncertified(constant: Fraction) -> list[str]:
    """The places with k ≤ 8 at which the bound could not be certified."""
    cases = {f"n = {n}": (partial(_binomial, n), min(n, LARGE_K)) for n in range(2, LARGE_N)} | {
        f"n ≥ {LARGE_N}": (partial(_poisson, LARGE_N), LARGE_K)
    }
    return [
        f"{name}, k near {float(k):.4g}"
        for name, (mass, top) in cases.items()
        if (k := _gap(mass, constant, Fraction(2), Fraction(top))) is not None
    ]


def _gap(
    mass: Callable[[_Ball, range], _Ball], constant: Fraction, low: Fraction, high: Fraction
) -> Fraction | None:
    """A point of [low, high] that bisection cannot certify, if there is one."""
    always_inside = range(math.ceil(high / 2), math.floor(3 * low / 2) + 1)
    # Arb answers a comparison with True only if it holds for every point of the balls.
    if mass(_ball(low).union(_ball(high)), always_inside) >= _ball(constant):
        return None
    if high - low <= _NARROWEST:
        return low
    middle = (low + high) / 2
    return _gap(mass, constant, low, middle) or _gap(mass, constant, middle, high)


def _ball(number: Fraction) -> _Ball:
    return arb(fmpq(number.numerator, number.denominator))


def _binomial(n: int, k: _Ball, values: range) -> _Ball:
    p = k / n
    terms = (
        math.prod([p] * i + [1 - p] * (n - i), start=arb(math.comb(n, i))) for i in values if i <= n
    )
    return sum(terms, arb(0))


def _poisson(least_n: int, k: _Ball, values: range) -> _Ball:
    terms = (k**i / math.factorial(i) for i in values)
    return (-k).exp() * sum(terms, arb(0)) - k / least_n
