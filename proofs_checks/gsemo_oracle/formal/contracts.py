"""The reference's dominance and updates are the functions that `order_proofs` speaks of.

CrossHair runs each contract on symbolic integers, along every path. A contract whose name begins
with `false_` is wrong on purpose, and has to be refuted. `&` and `|` keep the specification from
adding paths of its own.
"""

from gsemo_reference import (
    Individual,
    Population,
    Values,
    strictly_dominates,
    update,
    update_replacing,
    weakly_dominates,
)

Pair = tuple[int, int]
Triple = tuple[int, int, int]


def _weak(u: Values, v: Values) -> bool:
    result = True
    for a, b in zip(u, v, strict=True):
        result &= a >= b
    return result


def _dominance_is_right(u: Values, v: Values) -> bool:
    is_strict = _weak(u, v) & (_weak(v, u) ^ True)
    return (weakly_dominates(u, v) == _weak(u, v)) & (strictly_dominates(u, v) == is_strict)


def _update_is_right(after: Population, P: Population, y: Individual, replaces: bool) -> bool:
    blocked = False
    for z in P:
        blocked |= _weak(z.f, y.f) & ((_weak(y.f, z.f) ^ True) | (not replaces))
    names = [z.x for z in after]
    result = (len(set(names)) == len(names)) & ((y.x in names) == (blocked ^ True))
    for z in P:
        result &= (z.x in names) == ((_weak(y.f, z.f) ^ True) | (blocked & (not replaces)))
    return result


def _individuals(*vectors: Values) -> Population:
    return tuple(Individual((index,), values) for index, values in enumerate(vectors))


def dominance(u: Pair, v: Pair, p: Triple, q: Triple, in_three: bool) -> bool:
    """
    post: _
    """
    return _dominance_is_right(p, q) if in_three else _dominance_is_right(u, v)


def false_dominance_is_total(u: Pair, v: Pair) -> bool:
    """
    post: _
    """
    return weakly_dominates(u, v) or weakly_dominates(v, u)


def rejecting_update(a: Pair, b: Pair, c: Pair, offered: Pair, size: int) -> bool:
    """
    pre: 0 <= size <= 3
    post: _
    """
    y, *members = _individuals(offered, a, b, c)
    P = tuple(z for index, z in enumerate(members) if index < size)
    return _update_is_right(update(P, y), P, y, replaces=False)


def replacing_update(a: Pair, b: Pair, c: Pair, offered: Pair, size: int) -> bool:
    """
    pre: 0 <= size <= 3
    post: _
    """
    y, *members = _individuals(offered, a, b, c)
    P = tuple(z for index, z in enumerate(members) if index < size)
    return _update_is_right(update_replacing(P, y), P, y, replaces=True)


def false_updates_agree(a: Pair, offered: Pair) -> bool:
    """
    post: _
    """
    y, z = _individuals(offered, a)
    return _update_is_right(update((z,), y), (z,), y, replaces=True)
