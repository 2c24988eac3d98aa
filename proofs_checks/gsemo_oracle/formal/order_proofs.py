"""Dominance and the archive, for any number of objectives and of members."""

from collections.abc import Callable, Iterator

import z3
from z3 import And, Exists, ForAll, If, Implies, Not, Or

from gsemo_oracle.formal.smt import Formula, Obligation

_Set = Callable[[Formula], Formula]

_Point, _Objective = z3.DeclareSort("Point"), z3.DeclareSort("Objective")
u, v, w, y = z3.Consts("u v w y", _Point)


def dominance() -> Iterator[Obligation]:
    """The order laws. Objectives are an unspecified set, so their number does not matter."""
    value, b = z3.Function("value", _Point, _Objective, z3.RealSort()), z3.Const("b", _Objective)

    def weak(p: Formula, q: Formula) -> Formula:
        return ForAll(b, value(p, b) >= value(q, b))

    def strict(p: Formula, q: Formula) -> Formula:
        return And(weak(p, q), Exists(b, value(p, b) > value(q, b)))

    equal = ForAll(b, value(u, b) == value(v, b))
    yield Obligation("⪰ is reflexive", [], weak(u, u), strict(u, u))
    yield Obligation("⪰ is transitive", [weak(u, v), weak(v, w)], weak(u, w), weak(w, u))
    yield Obligation("⪰ both ways means equal values", [weak(u, v), weak(v, u)], equal, u == v)
    yield Obligation(
        "≻ is the strict part of ⪰",
        [],
        strict(u, v) == And(weak(u, v), Not(weak(v, u))),
        strict(u, v) == Not(weak(v, u)),
    )
    yield Obligation("≻ is irreflexive", [], Not(strict(u, u)), Not(weak(u, u)))
    yield Obligation("≻ is asymmetric", [strict(u, v)], Not(strict(v, u)), Not(weak(u, v)))
    yield Obligation("≻ is transitive", [strict(u, v), strict(v, w)], strict(u, w), weak(w, u))


_weak = z3.Function("weak", _Point, _Point, z3.BoolSort())
_PREORDER = [
    ForAll(u, _weak(u, u)),
    ForAll([u, v, w], Implies(And(_weak(u, v), _weak(v, w)), _weak(u, w))),
]


def _antichain(P: _Set) -> Formula:
    return ForAll([u, v], Implies(And(P(u), P(v), u != v), Not(_weak(u, v))))


def _covers(P: _Set, offered: _Set) -> Formula:
    return ForAll(u, Implies(offered(u), Exists(v, And(P(v), _weak(v, u)))))


def _within(P: _Set, offered: _Set) -> Formula:
    return ForAll(u, Implies(P(u), offered(u)))


def _invariant(P: _Set, offered: _Set) -> Formula:
    return And(_antichain(P), _covers(P, offered), _within(P, offered))


def archive() -> Iterator[Obligation]:
    """By induction over the offers, for both updates and any preorder.

    `contracts` shows that the reference's functions are the updates written here.
    """
    P, offered = (z3.Function(name, _Point, z3.BoolSort()) for name in ("P", "offered"))

    def survives(z: Formula) -> Formula:
        return And(P(z), Not(_weak(y, z)))

    def rejecting(z: Formula) -> Formula:
        return If(Exists(w, And(P(w), _weak(w, y))), P(z), Or(survives(z), z == y))

    def replacing(z: Formula) -> Formula:
        return Or(survives(z), And(z == y, Not(Exists(w, And(survives(w), _weak(w, y))))))

    def with_y(before: _Set) -> _Set:
        return lambda z: Or(before(z), z == y)

    first = with_y(lambda z: z3.BoolVal(False))
    yield Obligation("base: P = {x}", _PREORDER, _invariant(first, first), _covers(first, P))
    given = [*_PREORDER, _invariant(P, offered)]
    for name, after in (("rejecting", rejecting), ("replacing", replacing)):
        more = with_y(offered)
        for what, goal, false_goal in (
            ("keeps an antichain", _antichain(after), _antichain(with_y(P))),
            ("loses no covered vector", _covers(after, more), _covers(survives, more)),
            ("holds only what was offered", _within(after, more), _within(after, offered)),
        ):
            yield Obligation(f"step: the {name} update {what}", given, goal, false_goal)
    is_maximal = And(offered(y), ForAll(u, Implies(And(offered(u), _weak(u, y)), _weak(y, u))))
    has_equal = Exists(u, And(P(u), _weak(u, y), _weak(y, u)))
    yield Obligation("every member is non-dominated", [*given, P(y)], is_maximal, _covers(first, P))
    yield Obligation("every non-dominated vector is held", [*given, is_maximal], has_equal, P(y))


def population_size() -> Iterator[Obligation]:
    """On OneMinMax, |P| ≤ n while a value is missing. This is the factor 1/n of the lemmas."""
    n, a, b, j, missing = z3.Ints("n a b j missing")
    yield Obligation(
        "on OneMinMax ⪰ means as many ones, so members differ in ones and no value is lost",
        [],
        And(a >= b, n - a >= n - b) == (a == b),
        And(a >= b, n - a >= n - b) == (a >= b),
    )
    covered = z3.Function("covered", z3.IntSort(), z3.BoolSort())
    below = z3.Function("members_below", z3.IntSort(), z3.IntSort())

    def bounded(i: Formula, lacking: int = 1) -> Formula:
        return below(i) <= i - If(missing < i, lacking, 0)

    given = [missing >= 0, missing <= n, Not(covered(missing))]
    counted = below(j + 1) == below(j) + If(covered(j), 1, 0)
    yield Obligation("base: no member below 0", [*given, below(0) == 0], bounded(0), below(0) < 0)
    step = [*given, j >= 0, counted, bounded(j)]
    yield Obligation("step: one member a value", step, bounded(j + 1), bounded(j + 1, 2))
    yield Obligation("|P| ≤ n", [*given, bounded(n + 1)], below(n + 1) <= n, below(n + 1) < n)


def lambda_range() -> Iterator[Obligation]:
    """Algorithm 3 keeps λ in [1, n]. All that matters of F^(1/(5n−1)) is that it is at least 1."""
    n, lam, F, growth = z3.Reals("n lambda F growth")

    def in_range(value: Formula) -> Formula:
        return And(value >= 1, value <= n)

    given, smaller, larger = [n >= 1, F > 1, growth >= 1, in_range(lam)], lam / F, lam * growth
    yield Obligation("base: line 1", [n >= 1], in_range(z3.RealVal(1)), in_range(z3.RealVal(2)))
    yield Obligation(
        "step: line 14", given, in_range(If(smaller < 1, 1, smaller)), in_range(smaller)
    )
    yield Obligation("step: line 16", given, in_range(If(larger > n, n, larger)), in_range(larger))
