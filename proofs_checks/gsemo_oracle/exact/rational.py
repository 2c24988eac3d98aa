"""The laws of one iteration on OneMinMax as exact fractions, for small n.

A law maps each outcome of positive probability to that probability. `count` is λ after rounding.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement
from math import comb
from typing import TypeVar

Outcome = TypeVar("Outcome", bound=Hashable)
Law = dict[Outcome, Fraction]


def law_of(weighted: Iterable[tuple[Outcome, Fraction]]) -> Law[Outcome]:
    """Add up the probabilities of equal outcomes, and drop the impossible ones."""
    law: Law[Outcome] = defaultdict(Fraction)
    for outcome, probability in weighted:
        law[outcome] += probability
    return {outcome: probability for outcome, probability in law.items() if probability}


def binomial_law(n: int, p: Fraction) -> Law[int]:
    """Bin(n, p). With p = k/n it is the law of ℓ."""
    return law_of((i, comb(n, i) * p**i * (1 - p) ** (n - i)) for i in range(n + 1))


def gain_law(n: int, d: int, ell: int) -> Law[int]:
    """The gain of one mutant, which is hypergeometric."""
    return law_of(
        (gain, Fraction(comb(d, gain) * comb(n - d, ell - gain), comb(n, ell)))
        for gain in range(ell + 1)
    )


def winners_law(n: int, d: int, ell: int, count: int) -> Law[tuple[int, int]]:
    """The gains of x⁺ and x⁻ jointly: the largest and the smallest of `count` mutants."""
    gains = gain_law(n, d, ell)

    def all_within(low: int, high: int) -> Fraction:
        return sum((p for gain, p in gains.items() if low <= gain <= high), Fraction()) ** count

    return law_of(
        (
            (high, low),
            all_within(low, high)
            - all_within(low + 1, high)
            - all_within(low, high - 1)
            + all_within(low + 1, high - 1),
        )
        for low, high in combinations_with_replacement(sorted(gains), 2)
    )


@cache
def change_law(ell: int, gain: int, c: Fraction) -> Law[int]:
    """By how many ones one offspring of a winner with this gain differs from the parent."""
    return law_of(
        (up - down, p * q)
        for up, p in binomial_law(gain, c).items()
        for down, q in binomial_law(ell - gain, c).items()
    )


def mutation_success(n: int, d: int, ell: int, count: int) -> Fraction:
    """Lemma 1's event, given the parent and ℓ: some mutant flips a zero."""
    return 1 - gain_law(n, d, ell).get(0, Fraction()) ** count


def reach_given_ell(n: int, d: int, ell: int, count: int, c: Fraction, change: int = 1) -> Fraction:
    """Given the parent and ℓ: some offspring has `change` more ones than the parent."""

    def all_miss(gain: int) -> Fraction:
        return (1 - change_law(ell, gain, c).get(change, Fraction())) ** count

    winners = winners_law(n, d, ell, count).items()
    return sum((p * (1 - all_miss(a) * all_miss(b)) for (a, b), p in winners), Fraction())


def crossover_success(n: int, d: int, ell: int, count: int, c: Fraction) -> Fraction:
    """Lemma 2's event: some offspring has n − d + 1 ones, given a successful mutation phase."""
    return reach_given_ell(n, d, ell, count, c) / mutation_success(n, d, ell, count)


def reach(n: int, d: int, count: int, k: Fraction, c: Fraction, change: int = 1) -> Fraction:
    """Given the parent: some offspring has `change` more ones than the parent.

    >>> reach(2, 1, 1, Fraction(1), Fraction(1))
    Fraction(1, 4)
    """
    lengths = binomial_law(n, k / n).items()
    return sum((p * reach_given_ell(n, d, ell, count, c, change) for ell, p in lengths), Fraction())


def cover(
    n: int, covered: Collection[int], target: int, count: int, k: Fraction, c: Fraction
) -> Fraction:
    """Lemma 3's event: one iteration from these numbers of ones creates `target` ones."""
    chances = (reach(n, n - ones, count, k, c, target - ones) for ones in covered)
    return sum(chances, Fraction()) / len(covered)


def iteration_law(
    n: int, covered: frozenset[int], count: int, k: Fraction, c: Fraction
) -> Law[frozenset[int]]:
    """The covered numbers of ones after one iteration of Algorithm 2.

    With `count` = 1 and c = 1 both offspring equal the mutant, which gives the classic GSEMO.
    """

    def outcomes() -> Iterator[tuple[frozenset[int], Fraction]]:
        for ones in covered:
            for ell, p in binomial_law(n, k / n).items():
                for gains, q in winners_law(n, n - ones, ell, count).items():
                    law = {covered: p * q / len(covered)}
                    for gain in gains * count:
                        law = law_of(
                            (before | {ones + change}, r * s)
                            for before, r in law.items()
                            for change, s in change_law(ell, gain, c).items()
                        )
                    yield from law.items()

    return law_of(outcomes())
