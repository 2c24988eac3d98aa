"""The law of the real reference functions equals the closed form, in exact fractions.

Each function gives the cases at which the two differ, so an empty list is a pass.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import comb
from typing import NamedTuple

import gsemo_reference as reference
from gsemo_oracle.exact import rational
from gsemo_oracle.exact.rational import law_of
from gsemo_oracle.formal.enumeration import enumerate_law, with_merged_calls
from gsemo_reference import Bits, Individual, Randomness, State, nearest_integer

_BIASES = (Fraction(0), Fraction(1, 3), Fraction(1))
_STRENGTH = Fraction(3, 2)
_OPERATORS = ("choose", "flip", "best", "cross")


def operator_differences(n: int) -> list[str]:
    """Initialisation, mutation and crossover from every string, and the winners' laws."""
    strings = list(product((0, 1), repeat=n))
    checks = {
        "initialisation": [
            enumerate_law(partial(reference.uniform_bits, n))
            == dict.fromkeys(strings, Fraction(1, 2**n))
        ],
        "mutation": [_mutates_right(x, ell, strings) for x in strings for ell in range(n + 1)],
        "crossover": [_crosses_right(x, w, c) for x in strings for w in strings for c in _BIASES],
        "selection": [_selects_right(values) for values in product(range(3), repeat=n)],
        "winners": [_wins_right(n, d, ell) for d in range(n + 1) for ell in range(n + 1)],
    }
    return [f"{name} at n = {n}" for name, results in checks.items() if not all(results)]


def _distance(x: Bits, y: Bits) -> int:
    return sum(a != b for a, b in zip(x, y, strict=True))


def _mutates_right(x: Bits, ell: int, strings: list[Bits]) -> bool:
    sphere = {y: Fraction(1, comb(len(x), ell)) for y in strings if _distance(x, y) == ell}
    return enumerate_law(partial(reference.flip, x, ell)) == sphere


def _crosses_right(x: Bits, winner: Bits, c: Fraction) -> bool:
    between = product(*({a, b} for a, b in zip(x, winner, strict=True)))
    law = law_of((y, c ** _distance(x, y) * (1 - c) ** _distance(winner, y)) for y in between)
    ell, gain = _distance(x, winner), sum(b > a for a, b in zip(x, winner, strict=True))
    changes = law_of((sum(y) - sum(x), p) for y, p in law.items())
    enumerated = enumerate_law(partial(reference.cross, x, winner, c))
    return enumerated == law and changes == rational.change_law(ell, gain, c)


def _selects_right(values: tuple[int, ...]) -> bool:
    members = [Individual((index,), (value,)) for index, value in enumerate(values)]
    tied = [member for member in members if member.f[0] == max(values)]
    return all(
        enumerate_law(function) == dict.fromkeys(among, Fraction(1, len(among)))
        for function, among in (
            (partial(reference.best, members, 0), tied),
            (partial(reference.choose, members), members),
        )
    )


def _wins_right(n: int, d: int, ell: int) -> bool:
    x, f = (0,) * d + (1,) * (n - d), reference.one_min_max(n).f

    def gains(rng: Randomness) -> tuple[int, ...]:
        mutants = [Individual(y, f(y)) for y in (reference.flip(x, ell, rng) for _ in range(2))]
        return tuple(sum(reference.best(mutants, b, rng).x[:d]) for b in range(2))

    return enumerate_law(gains) == rational.winners_law(n, d, ell, 2)


class Start(NamedTuple):
    """An algorithm about to make one iteration on OneMinMax, with k = λ and c = 1/λ."""

    algorithm: str
    n: int
    lam: Fraction
    covered: frozenset[int]


def starts(largest_n: int, lams: tuple[Fraction, ...]) -> Iterator[Start]:
    """Every algorithm from every covered set."""
    for n in range(1, largest_n + 1):
        sets = [frozenset(s) for size in range(n + 1) for s in combinations(range(n + 1), size + 1)]
        for covered in sets:
            yield Start("the GSEMO", n, Fraction(1), covered)
            for lam in lams:
                if lam <= n:
                    yield Start("Algorithm 2", n, lam, covered)
                    yield Start("Algorithm 3", n, lam, covered)


def iteration_differences(start: Start, *, merge: bool = True) -> list[str]:
    """The law of the covered set, and of λ, after one whole iteration.

    With `merge`, decisions that give an operator the same result are followed up once.
    """
    algorithm, n, lam, covered = start
    # Each member has its ones in other places, as the closed form claims that they do not matter.
    strings = [tuple(int((i + ones) % n < ones) for i in range(n)) for ones in covered]
    table = {x: reference.one_min_max(n).f(x) for x in product((0, 1), repeat=n)}
    f, once = table.__getitem__, reference.after_iterations(1)
    parameters = reference.standard(lam)
    calls: dict[str, partial[State]] = {
        "the GSEMO": partial(reference.gsemo, f, n, k=lam),
        "Algorithm 2": partial(reference.ll_gsemo, f, n, lambda state: parameters),
        "Algorithm 3": partial(reference.self_adjusting_ll_gsemo, f, n, _STRENGTH, start_lam=lam),
    }
    iterate = calls[algorithm]
    if merge:
        merged = with_merged_calls(iterate.func, *_OPERATORS)
        iterate = partial(merged, *iterate.args, **iterate.keywords)
    population = reference.population_of(f, strings)

    def outcome(rng: Randomness) -> tuple[frozenset[int], float | None]:
        last = iterate(rng=rng, stop=once, start=population).last
        assert last is not None
        following = None if last.next_lam is None else float(last.next_lam)
        return frozenset([sum(z.x) for z in last.population]), following

    def next_lam(after: frozenset[int]) -> float | None:
        grown = min(n, float(lam) * float(_STRENGTH) ** (1 / (5 * n - 1)))
        following = max(1, float(lam / _STRENGTH)) if after != covered else grown
        return following if algorithm == "Algorithm 3" else None

    law = rational.iteration_law(n, covered, nearest_integer(lam), lam, 1 / lam)
    if enumerate_law(outcome) == {(after, next_lam(after)): p for after, p in law.items()}:
        return []
    return [f"{algorithm} at n = {n}, λ = {lam}, from {sorted(covered)}"]
