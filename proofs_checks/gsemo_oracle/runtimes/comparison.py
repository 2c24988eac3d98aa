"""Tests of runtimes against laws, over several n at once."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.stats import norm
from scipy.stats import t as student

from gsemo_oracle.exact.lengths import Floats
from gsemo_oracle.runtimes.laws import Law, mid_ranks

_TILTS = np.geomspace(1e-3, 1e3, 120)


class Observed(NamedTuple):
    """A user's runs at one n."""

    n: int
    runs: int
    mean: float
    sd: float
    """0 in a summary that does not give it."""
    values: Floats | None = None
    """Cut at the horizon. None if only the summary is known."""
    horizon: float = math.inf
    """The earliest point at which a run was cut off."""
    censored: int = 0


@dataclass(frozen=True)
class Ratio:
    """The mean runtime at one n, divided by the expected one, with a 95% interval."""

    n: int
    runs: int
    censored: int
    """If any, both means are of runtimes cut at the budget."""
    mean: float
    expected: float
    ratio: float
    low: float
    high: float
    compared_with: str

    def __str__(self) -> str:
        cut = f", {self.censored:,} cut off, so means up to the budget" if self.censored else ""
        return (
            f"n = {self.n}: mean {self.mean:,.1f} against {self.expected:,.1f}, a ratio of "
            f"{self.ratio:.3f} (95% interval {self.low:.3f} to {self.high:.3f}; {self.runs:,} runs"
            f"{cut}; {self.compared_with})"
        )


def ratio(observed: Observed, law: Law) -> Ratio:
    """By the delta method."""
    mean, sd, error = law.moments(observed.horizon)
    own = (observed.sd or sd) / math.sqrt(observed.runs) / observed.mean
    spread = math.exp(
        min(student.isf(0.025, max(observed.runs - 1, 1)) * math.hypot(own, error / mean), 20)
    )
    value = observed.mean / mean
    limits = value, value / spread, value * spread
    return Ratio(
        observed.n, observed.runs, observed.censored, observed.mean, mean, *limits, law.source
    )


def p_value(pairs: Sequence[tuple[Observed, Law]]) -> float:
    """Half of the error rate goes to a pooled rank test, and half to the shapes at each n.

    The rank test's tail is a Chernoff bound with the exact generating function. Mid-ranks are the
    average over all ways to break ties, so by Jensen's inequality the bound holds with ties.
    """
    if pairs[0][0].values is None:
        return _p_value_of_summaries(pairs)
    excess, log_mgf, shapes = 0.0, np.zeros(len(_TILTS)), []
    for observed, law in pairs:
        assert observed.values is not None
        excess += float((mid_ranks(law, observed.values, observed.horizon) - 0.5).sum())
        log_mgf += law.log_mgf(observed.runs, _TILTS)
        shapes.append(law.distance_p_value(observed.values, observed.horizon))
    ranks = 2 * math.exp(min(0, (log_mgf - _TILTS * abs(excess)).min()))
    return min(1, 2 * ranks, 2 * len(shapes) * min(shapes))


def _p_value_of_summaries(pairs: Sequence[tuple[Observed, Law]]) -> float:
    """With several n, half of the error rate goes to the sum of their scores, and half to each."""
    each = np.array([_approximate_p_value(*pair) for pair in pairs])
    if len(pairs) == 1:
        return float(each[0])
    signs = np.sign([observed.mean - law.moments(math.inf)[0] for observed, law in pairs])
    score = signs @ norm.isf(np.maximum(each, 1e-300) / 2) / math.sqrt(len(pairs))
    return float(min(1, 4 * norm.sf(abs(score)), 2 * len(pairs) * each.min()))


def _approximate_p_value(observed: Observed, law: Law) -> float:
    """A t test. Runtimes are skewed, so a low mean comes with a low sd; the larger sd is used."""
    mean, sd, error = law.moments(math.inf)
    spread = math.hypot(max(sd, observed.sd) / math.sqrt(observed.runs), error)
    return float(2 * student.sf(abs(observed.mean - mean) / max(spread, 1e-9), observed.runs - 1))


def visible_shift(pairs: Sequence[tuple[Observed, Law]], alpha: float) -> float:
    """About the relative change of all runtimes that would be found 19 times in 20."""
    precision = 0.0
    for observed, law in pairs:
        mean, sd, error = law.moments(math.inf)
        finished = observed.runs - observed.censored
        if finished:
            precision += mean**2 / max(sd**2 / finished + error**2, 1e-9)
    z = math.sqrt(2 * math.log(4 / alpha))
    if pairs[0][0].values is None:
        z = float(student.isf(alpha / 2, pairs[0][0].runs - 1))
    return (z + float(norm.isf(0.05))) / math.sqrt(precision) if precision else math.inf
