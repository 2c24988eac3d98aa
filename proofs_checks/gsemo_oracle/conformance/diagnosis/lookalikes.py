"""Faults that pass for a departure on another line, and what tells them apart."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.special import xlog1py, xlogy

from gsemo_oracle.conformance.checks.crossover import BIAS, FROM_BETTER, FROM_WORSE
from gsemo_oracle.conformance.checks.tally import Tally
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import FATES
from gsemo_oracle.conformance.shadow.laws import DistanceLaw
from gsemo_oracle.conformance.shadow.steps import Mismatch, Step
from gsemo_oracle.conformance.trial import follower
from gsemo_oracle.core.traces import Trace
from gsemo_oracle.exact.lengths import log_binomials

CLEARLY = 3.0
"""Nats by which one law has to fit better than another."""
LEAST_N = 30
"""Shorter strings lie so close that a parent is often mistaken for its neighbour."""
_ENOUGH_STEPS = 3000


def lead_of_another_rate(distances: Counter[tuple[int, DistanceLaw, int]]) -> float:
    """By how many nats plain mutation, at the best rate for each n, fits better than the model.

    With one mutant, drawing positions with replacement is very nearly mutation at rate k/(n + k).
    Takes how often each n, law and distance were seen, and charges a nat for each fitted rate.
    """
    by_size = defaultdict(list)
    for (n, law, distance), times in distances.items():
        chance = law.pmf[min(distance, law.top)]
        by_size[n].append((distance, times, law.pmf @ np.arange(law.top + 1), chance))
    lead = 0.0
    for n, rows in by_size.items():
        ell, counts, means, chances = map(np.array, zip(*rows, strict=True))
        rate = np.minimum(means / n * (counts @ ell) / max(counts @ means, 1e-9), 1)
        plain = log_binomials(n)[ell] + xlogy(ell, rate) + xlog1py(n - ell, -rate)
        lead += counts @ (plain - np.log(np.maximum(chances, 1e-300))) - 1
    return lead


def parent_can_win(tally: Tally) -> bool:
    """Offspring take bits from a winner that beats the parent, and none from one that does not.

    On average that looks like a tiny c.
    """
    better, worse = (tally.cells.get((BIAS.id, label)) for label in (FROM_BETTER, FROM_WORSE))
    if better is None or worse is None or min(better.expected, worse.expected) < 10:
        return False
    return better.hits > better.expected / 2 and worse.hits < worse.expected / 20


def wrong_selection(model: Model, pieces: list[Trace]) -> str | None:
    """If the GA's selection alone is at fault, the fate of the strings that it wrongly keeps.

    A parent that stays looks the same whether y was badly chosen or wrongly refused, and a wrong
    parent soon has a wrong λ. Only a badly chosen y ever lets a mutant or a lesser offspring in.
    """
    if model.setting.algorithm != "ga" or model.skips_offspring:
        return None
    relaxed, steps = replace(model, relaxed="any-selection"), list[Step]()
    largest = max(piece.n for piece in pieces)
    try:
        for piece in (one for one in pieces if one.n >= min(LEAST_N, largest)):
            if piece.offset == 0:
                current = follower(relaxed, piece.n, random.Random(0))
            current.feed(replace(piece, returned=None), steps)
            if len(steps) > _ENOUGH_STEPS:
                break
    except Mismatch:
        return None
    fates = Counter(
        fate
        for before, step in pairwise(steps)
        if step.archive is not before.archive and (fate := step.archive.admissions[0]) in FATES
    )
    # Among many wrong parents of the other kinds, a few are misread.
    for fate in ("mutant", "not-best"):
        if fates[fate] > 1 + fates["replaced"] / 50 + fates["worse"] / 10:
            return fate
    return fates.most_common(1)[0][0] if fates.total() > 2 else None
