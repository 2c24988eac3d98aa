"""A compiled simulation that makes every iteration, with numba's own samplers."""

import numpy as np
from numba import njit

RULES = ("gsemo", "static", "state-dependent", "self-adjusting")


@njit
def gained(n, zeros, ell):
    if ell == 0 or zeros == 0 or zeros == n:
        return ell if zeros == n else 0
    return np.random.hypergeometric(zeros, n - zeros, ell)


@njit
def add(covered, members, size, ones):
    if not covered[ones]:
        covered[ones], members[size] = True, ones
        size += 1
    return size


@njit
def easiest(covered):
    n, distance = len(covered) - 1, 1
    for j in range(n):
        if covered[j] != covered[j + 1]:
            distance = max(distance, n - j if covered[j] else j + 1)
    return distance


@njit
def run(n, rule, lam, seed, most_iterations, ignores_holes=False):
    """Evaluations and iterations. `rule` is an index into RULES; F is 1.5.

    With `ignores_holes` it is wrong on purpose: it takes the covered set to be an interval.
    """
    np.random.seed(seed)
    covered, members = np.zeros(n + 1, np.bool_), np.zeros(n + 1, np.int64)
    size = add(covered, members, 0, np.random.binomial(n, 0.5))
    evaluations, iterations, before, growth = 1, 0, 0, 1.5 ** (1 / (5 * n - 1))
    while size <= n and iterations < most_iterations:
        if rule == 2 and size != before:
            lam = np.sqrt(n / easiest(covered))
        before, count = size, int(lam + 0.5) if rule else 1
        parent, ell = members[np.random.randint(size)], np.random.binomial(n, lam / n)
        high, low = 0, ell
        for _ in range(count):
            gain = gained(n, n - parent, ell)
            high, low = max(high, gain), min(low, gain)
        if rule == 0:
            size = add(covered, members, size, parent + 2 * high - ell)
        for j in range(2 * count if rule and ell else 0):
            gain = high if j < count else low
            change = np.random.binomial(gain, 1 / lam) - np.random.binomial(ell - gain, 1 / lam)
            size = add(covered, members, size, parent + change)
        if ignores_holes and size > before:
            for ones in range(members[:size].min(), members[:size].max()):
                size = add(covered, members, size, ones)
        evaluations, iterations = evaluations + (3 * count if rule else 1), iterations + 1
        if rule == 3:
            lam = max(1.0, lam / 1.5) if size > before else min(float(n), lam * growth)
    return evaluations, iterations
