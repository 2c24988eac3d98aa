"""Whole-distribution tests with a finite-sample guarantee, ties included."""

import numpy as np

ERROR_RATE = 1e-6  # for each call


def band(size, error_rate=ERROR_RATE):
    """The Dvoretzky–Kiefer–Wolfowitz bound on the error of an empirical distribution function."""
    return np.sqrt(np.log(2 / error_rate) / (2 * size))


def empirical(sample, points):
    return np.searchsorted(np.sort(sample), points, side="right") / len(sample)


def follows(sample, law):
    """Whether the sample fits an exact runtime law."""
    points = np.arange(max(sample) + 1)
    return abs(empirical(sample, points) - law.cdf(points)).max() <= band(len(sample))
