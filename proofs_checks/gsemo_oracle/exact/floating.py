"""The laws of `rational` in floating point, stable up to n = 10⁶.

Small probabilities are never formed as a difference from 1. Values of ℓ and of the gain whose
probability is below `NEGLIGIBLE` are left out, so absolute errors stay near that size.
"""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray
from scipy.stats import binom

from gsemo_oracle.exact.lengths import Floats, length_law

NEGLIGIBLE = 1e-30


def gain_law(n: int, d: int, ell: int) -> tuple[NDArray[np.int64], Floats]:
    """The gains that one mutant can have, and their hypergeometric probabilities."""
    gains = np.arange(max(0, ell - (n - d)), min(d, ell) + 1)
    below = gains[:-1].astype(float)
    ratios = (d - below) * (ell - below) / ((below + 1) * (n - d - ell + below + 1))
    logs = np.concatenate(([0.0], np.cumsum(np.log(ratios))))
    weights = np.exp(logs - logs.max())
    kept = weights > NEGLIGIBLE
    return gains[kept], weights[kept] / weights.sum()


def winners_law(gains: Floats, count: int) -> Floats:
    """From the law of one gain, the matrix P[x⁺ has the i-th gain and x⁻ has the j-th]."""
    size = len(gains)
    strictly_above = np.tril(np.repeat(gains[:, None], size, axis=1), -1)
    between = np.vstack((np.zeros(size), np.cumsum(strictly_above, axis=0)[:-1]))
    smaller, larger = np.minimum.outer(gains, gains), np.maximum.outer(gains, gains)

    def needs_smaller(rest: Floats) -> Floats:
        """(rest + smaller)^count − rest^count."""
        total = rest + smaller
        return np.asarray(total**count * at_least_once(smaller / total, count))

    joint = np.tril(needs_smaller(between + larger) - needs_smaller(between), -1)
    return np.asarray(np.maximum(joint, 0) + np.diag(gains**count))


def at_least_once(p: Floats | float, count: int) -> Floats:
    """1 − (1 − p)^count."""
    with np.errstate(divide="ignore"):
        return np.asarray(-np.expm1(count * np.log1p(-np.minimum(p, 1))))


def change_probability(ell: int, gains: NDArray[np.int64], c: float, change: int) -> Floats:
    """For a winner of each gain: one offspring has `change` more ones than the parent."""
    most_taken = np.flatnonzero(binom.pmf(np.arange(ell + 1), ell, c) > NEGLIGIBLE)[-1]
    ups = np.arange(min(most_taken, gains.max()) + 1)[:, None]
    terms = binom.pmf(ups, gains, c) * binom.pmf(ups - change, ell - gains, c)
    return np.asarray(np.sum(terms, axis=0))


def mutation_success(n: int, d: int, ell: int, count: int) -> float:
    """Lemma 1's event, given the parent and ℓ: some mutant flips a zero."""
    gains, law = gain_law(n, d, ell)
    return float(at_least_once(law[gains > 0].sum(), count))


def reach_given_ell(n: int, d: int, ell: int, count: int, c: float, change: int = 1) -> float:
    """Given the parent and ℓ: some offspring has `change` more ones than the parent."""
    gains, law = gain_law(n, d, ell)
    hit = at_least_once(change_probability(ell, gains, c, change), count)
    either = hit[:, None] + (1 - hit[:, None]) * hit
    return min(1.0, float((winners_law(law, count) * either).sum()))


def crossover_success(n: int, d: int, ell: int, count: int, c: float) -> float:
    """Lemma 2's event: some offspring has n − d + 1 ones, given a successful mutation phase."""
    return min(1.0, reach_given_ell(n, d, ell, count, c) / mutation_success(n, d, ell, count))


def reach(n: int, d: int, count: int, k: float, c: float, change: int = 1) -> float:
    """Given the parent: some offspring has `change` more ones than the parent."""
    law = length_law(n, k)
    lengths = [int(ell) for ell in np.flatnonzero(law > NEGLIGIBLE) if ell >= abs(change)]
    total = sum(law[ell] * reach_given_ell(n, d, ell, count, c, change) for ell in lengths)
    return min(1.0, float(total))


def cover(n: int, covered: Collection[int], target: int, count: int, k: float, c: float) -> float:
    """Lemma 3's event: one iteration from these numbers of ones creates `target` ones."""
    return sum(reach(n, n - ones, count, k, c, target - ones) for ones in covered) / len(covered)
