"""The Markov chain on covered sets. Bit i of a state says that a member has i ones."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.stats import binom

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.exact import floating
from gsemo_oracle.exact.lengths import Floats, length_law
from gsemo_reference import Individual, Parameters, State, nearest_integer, state_dependent


@dataclass(frozen=True)
class Chain:
    """States only grow, so `moves` is upper triangular. The last state is the whole front."""

    initial: Floats
    moves: csr_array
    """Transition probabilities; the row of the last state is empty."""
    costs: NDArray[np.int64]
    """Evaluations that an iteration takes in each state."""


def build_chain(setting: Setting, n: int, variant: str | None = None) -> Chain:
    """The chain of the GSEMO or of the static or state-dependent rule, in O(n·3ⁿ) steps."""
    states = np.arange(2 ** (n + 1), dtype=np.int32)
    within = cache(lambda parameters: _offspring_within(n, parameters, variant))
    costs = np.zeros(len(states), dtype=np.int64)
    targets, probabilities = [states[:0]] * len(states), [np.zeros(0)] * len(states)
    for state in range(1, len(states) - 1):
        covered = [ones for ones in range(n + 1) if state >> ones & 1]
        parameters = _parameters(setting, n, covered)
        costs[state] = 1 if setting.algorithm == "gsemo" else 3 * nearest_integer(parameters.lam)
        targets[state] = states[states & state == state]
        stays_within = within(parameters)[np.ix_(np.array(covered), targets[state])].mean(axis=0)
        probabilities[state] = _invert_subset_sums(stays_within)
    row_starts = np.cumsum([0, *map(len, targets)], dtype=np.int32)
    moves = csr_array(
        (np.concatenate(probabilities), np.concatenate(targets), row_starts),
        shape=(len(states), len(states)),
    )
    initial = np.zeros(len(states))
    initial[1 << np.arange(n + 1)] = binom.pmf(np.arange(n + 1), n, 0.5)
    return Chain(initial, moves, costs)


def _parameters(setting: Setting, n: int, covered: list[int]) -> Parameters:
    if setting.rule == "static":
        return setting.parameters(n)
    population = tuple(Individual((), (ones, n - ones)) for ones in covered)
    parameters = state_dependent(State(n, population, 0, 0, None))
    assert parameters is not None
    return parameters


def _offspring_within(n: int, parameters: Parameters, variant: str | None) -> Floats:
    """Entry [i, T]: all offspring of a parent with i ones have their numbers of ones in T."""
    count, c = nearest_integer(parameters.lam), float(parameters.c)
    membership = np.arange(2 ** (n + 1)) >> np.arange(n + 1)[:, None] & 1
    within = np.zeros(membership.shape)
    for ell, p in enumerate(length_law(n, float(parameters.k), variant)):
        every_gain = np.arange(ell + 1)
        changes = np.array(
            [floating.change_probability(ell, every_gain, c, change) for change in range(-n, n + 1)]
        )
        for ones in range(n + 1):
            gains, law = floating.gain_law(n, n - ones, ell)
            phase = (changes[n - ones : 2 * n + 1 - ones, gains].T @ membership) ** count
            within[ones] += p * (phase * (floating.winners_law(law, count) @ phase)).sum(axis=0)
    return within


def _invert_subset_sums(sums: Floats) -> Floats:
    """Möbius inversion: from P[set ⊆ T] to P[set = T], for T in binary order."""
    law = sums.copy()
    for bit in range(len(law).bit_length() - 1):
        halves = law.reshape(-1, 2, 1 << bit)
        halves[:, 1] -= halves[:, 0]
    return law
