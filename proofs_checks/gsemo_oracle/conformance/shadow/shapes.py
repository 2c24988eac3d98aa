"""Where in an iteration the mutants and the offspring of each winner are evaluated."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from gsemo_oracle.conformance.model import Model

WRONG_SHAPES: dict[str, tuple[str, str, Callable[[int], tuple[int, int, int]]]] = {
    "one-phase": ("cross-2", "no offspring of x⁻", lambda lam: (lam, lam, 0)),
    "other-phase": ("cross", "no offspring of x⁺", lambda lam: (lam, 0, lam)),
    "half-down": ("cross", "⌊λ/2⌋ offspring a winner", lambda lam: (lam, lam // 2, lam // 2)),
    "half-up": ("cross", "⌈λ/2⌉ offspring a winner", lambda lam: (lam, -(-lam // 2), -(-lam // 2))),
    "one-offspring": ("cross", "one offspring a winner", lambda lam: (lam, 1, 1)),
    "fewer-offspring": ("cross", "λ − 1 offspring a winner", lambda lam: (lam, lam - 1, lam - 1)),
    "more-offspring": ("cross", "λ + 1 offspring a winner", lambda lam: (lam, lam + 1, lam + 1)),
    "twice-offspring": ("cross", "2λ offspring a winner", lambda lam: (lam, 2 * lam, 2 * lam)),
    "fewer-mutants": ("mutants", "λ − 1 mutants", lambda lam: (max(1, lam - 1), lam, lam)),
    "more-mutants": ("mutants", "λ + 1 mutants", lambda lam: (lam + 1, lam, lam)),
    "twice-mutants": ("mutants", "2λ mutants", lambda lam: (2 * lam, lam, lam)),
}
"""For `diagnosis`: the role, a description, and the numbers of mutants and offspring."""


class Shape(NamedTuple):
    """Places are counted from the first evaluation of the iteration."""

    mutants: range
    owners: tuple[int, ...]
    """For each offspring in order, the objective whose winner it comes from."""
    phases: tuple[tuple[int, ...], ...]
    """For each objective, the places of its offspring."""
    parent: int | None
    """Where the parent is evaluated again."""
    length: int


@lru_cache(maxsize=4096)
def shape_of(model: Model, size: int, objectives: int) -> Shape:
    """The shape of an iteration with λ rounded to `size`."""
    mutants, sizes = size, [size] * objectives
    if model.relaxed in WRONG_SHAPES:
        mutants, first, others = WRONG_SHAPES[model.relaxed][2](size)
        sizes = [first] + [others] * (objectives - 1)
    slots = [(b, i) for b, count in enumerate(sizes) for i in range(count)]
    if "interleaved" in model:
        slots.sort(key=lambda slot: slot[1])
    elif "last-phase-first" in model:
        slots.reverse()
    shown = model.forms.get("reevaluate-parent", "")
    first, length = int(shown == "before"), mutants + len(slots) + bool(shown)
    parent = {"before": 0, "after": length - 1}.get(shown)
    owners = tuple(b for b, _ in slots)
    phases = tuple(
        tuple(place for place, owner in enumerate(owners, first + mutants) if owner == b)
        for b in range(objectives)
    )
    return Shape(range(first, first + mutants), owners, phases, parent, length)
