"""The GSEMO and Algorithms 2 and 3 in vectorised numpy, written from the paper alone."""

import numpy as np


class Population:
    def __init__(self, f, n, seed):
        self.f, self.rng, self.evaluations = f, np.random.default_rng(seed), 0
        self.X = self.rng.random((1, n)) < 0.5
        self.F = self.evaluate(self.X)

    def evaluate(self, X):
        self.evaluations += len(X)
        return np.array([self.f(x) for x in X])

    def parent(self):
        return self.X[self.rng.integers(len(self.X))]

    def offer(self, Y):
        """Lines 9 to 11."""
        for y, fy in zip(Y, self.evaluate(Y), strict=True):
            if not (fy <= self.F).all(axis=1).any():
                keep = ~(fy >= self.F).all(axis=1)
                self.X, self.F = np.vstack([self.X[keep], y]), np.vstack([self.F[keep], fy])

    def iterate(self, lam):
        """One iteration with k = lam and c = 1/lam. Return whether the population grew."""
        x, size, count = self.parent(), len(self.X), int(lam + 0.5)
        n = len(x)
        ell = self.rng.binomial(n, lam / n)
        mutants = x ^ (self.rng.random((count, n)).argsort(axis=1) < ell)
        winners = mutants[self.evaluate(mutants).argmax(axis=0)]
        take = self.rng.random((2 * count, n)) < 1 / lam
        self.offer(np.where(take, winners.repeat(count, axis=0), x))
        return len(self.X) > size


def gsemo(f, n, budget, seed):
    P = Population(f, n, seed)
    while P.evaluations < budget:
        P.offer(P.parent() ^ (P.rng.random((1, n)) < 1 / n))
    return list(P.X)


def ll_gsemo(f, n, budget, seed):
    P = Population(f, n, seed)
    while P.evaluations < budget:
        P.iterate(3)
    return list(P.X)


def state_dependent(f, n, budget, seed):
    P = Population(f, n, seed)
    while P.evaluations < budget:
        o = min(v[~np.isin(v + 1, v)].min(initial=n - 1) for v in P.F.T)
        P.iterate(np.sqrt(n / (n - o)))
    return list(P.X)


def self_adjusting(f, n, budget, seed, F=1.5):
    P, lam = Population(f, n, seed), 1.0
    while P.evaluations < budget:
        lam = max(1, lam / F) if P.iterate(lam) else min(n, lam * F ** (1 / (5 * n - 1)))
    return list(P.X)
