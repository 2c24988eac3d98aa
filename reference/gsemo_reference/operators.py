"""Sampling, variation and selection: the verbs of the pseudocode."""

from collections.abc import Sequence

from gsemo_reference.randomness import Randomness
from gsemo_reference.records import Bits, Individual, Real


def uniform_bits(n: int, rng: Randomness) -> Bits:
    """A uniform element of {0,1}ⁿ."""
    return tuple(rng.index(2) for _ in range(n))


def choose(individuals: Sequence[Individual], rng: Randomness) -> Individual:
    """One of the individuals, uniformly at random."""
    return individuals[rng.index(len(individuals))]


def flip(x: Bits, ell: int, rng: Randomness) -> Bits:
    """x with a uniform set of exactly ℓ bits flipped."""
    positions = rng.subset(len(x), ell)
    return tuple(1 - bit if i in positions else bit for i, bit in enumerate(x))


def cross(x: Bits, winner: Bits, c: Real, rng: Randomness) -> Bits:
    """cross_c(x, winner): each bit is the winner's with probability c, and otherwise that of x.

    Where the two agree, the outcome is the same either way, and no coin is tossed.
    """
    return tuple(b if a != b and rng.coin(c) else a for a, b in zip(x, winner, strict=True))


def best(individuals: Sequence[Individual], objective: int, rng: Randomness) -> Individual:
    """An individual that maximises the objective (counted from 0). Ties are broken uniformly."""
    maximum = max(y.f[objective] for y in individuals)
    return choose([y for y in individuals if y.f[objective] == maximum], rng)
