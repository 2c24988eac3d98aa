"""Dominance, and the update of the population that rests on it. All objectives are maximised."""

from gsemo_reference.records import Individual, Population, Values


def weakly_dominates(u: Values, v: Values) -> bool:
    """u ⪰ v: u is at least as good as v in every objective.

    >>> weakly_dominates((2, 1), (2, 1)), weakly_dominates((2, 1), (1, 2))
    (True, False)
    """
    return all(a >= b for a, b in zip(u, v, strict=True))


def strictly_dominates(u: Values, v: Values) -> bool:
    """u ≻ v: u ⪰ v, and u is better in at least one objective.

    >>> strictly_dominates((2, 1), (2, 0)), strictly_dominates((2, 1), (2, 1))
    (True, False)
    """
    return weakly_dominates(u, v) and any(a > b for a, b in zip(u, v, strict=True))


def update(P: Population, y: Individual) -> Population:
    """Lines 10 and 11 of Algorithm 2. An offspring equal in f to a member is rejected.

    Takes O(|P|) comparisons.
    """
    if not any(weakly_dominates(z.f, y.f) for z in P):  # line 10
        P = (*(z for z in P if not weakly_dominates(y.f, z.f)), y)  # line 11
    return P


def update_replacing(P: Population, y: Individual) -> Population:
    """The update of the classic GSEMO. An offspring equal in f to a member replaces it."""
    P = tuple(z for z in P if not weakly_dominates(y.f, z.f))
    if not any(weakly_dominates(z.f, y.f) for z in P):
        P = (*P, y)
    return P
