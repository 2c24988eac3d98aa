"""Which explanations to prefer: those that public code has. The figures are our own judgement."""

from collections.abc import Sequence
from itertools import combinations

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.rules import calls, length, schedule, selection
from gsemo_oracle.rules.variant import Variant, is_classic
from gsemo_oracle.runtimes.hypotheses import COUNTINGS, Departure, go_together

Explanation = tuple[Departure, ...]

COMMON, CUSTOM, RARE, MOST = 1.0, 1.25, 2.0, 3.5
"""The oddity of a common departure, of a whole custom, of any other, and the most that is tried."""

_COMMON = {
    length.RESAMPLE_ZERO,
    length.SHIFT_ZERO,
    calls.COPIES_NOT_EVALUATED,
    calls.REEVALUATE_PARENT,
    selection.WINNER_COMPETES,
    selection.STRICT_ACCEPTANCE,
    selection.EQUAL_REPLACES_WRONGLY,
    schedule.ROUND_DOWN,
    schedule.ROUND_UP,
    schedule.ROUND_HALF_EVEN,
    *COUNTINGS,
}
_CUSTOMS = ({length.RESAMPLE_ZERO, calls.COPIES_NOT_EVALUATED, selection.WINNER_COMPETES},)
"""Departures that come as a set. These three make the usual practical (1+(λ,λ)) GA."""
_MOST_FORMS = 16
"""A variant with more forms fits nearly any runtimes, so it is tried only if it is allowed."""


def is_common(one: Departure, setting: Setting) -> bool:
    """One-bit mutation makes the GSEMO the SEMO, but would leave crossover nothing to repair."""
    return one in _COMMON or (one == length.ONE_BIT and is_classic(setting))


def has_custom(explanation: Explanation) -> bool:
    """Whether it is exactly a set of departures that come together."""
    return set(explanation) in _CUSTOMS


def explanations(
    known: Sequence[Departure], allowed: Sequence[Departure], setting: Setting
) -> dict[float, list[Explanation]]:
    """By rising oddity. What is allowed is not odd, and may be part of any."""

    def oddity(chosen: set[Departure]) -> float:
        plain = sum(COMMON if is_common(one, setting) else RARE for one in chosen)
        within = [CUSTOM + oddity(chosen - custom) for custom in _CUSTOMS if custom <= chosen]
        return min([plain, *within])

    new = [
        one
        for one in known
        if one not in allowed and not (isinstance(one, Variant) and len(one.forms) > _MOST_FORMS)
    ]
    found: dict[float, list[Explanation]] = {}
    for size in range(1, 6):
        for chosen in filter(go_together, combinations(new, size)):
            if (level := oddity(set(chosen))) <= MOST:
                found.setdefault(level, []).extend(_with_allowed(chosen, allowed, known))
    return dict(sorted(found.items()))


def _with_allowed(
    chosen: Explanation, allowed: Sequence[Departure], known: Sequence[Departure]
) -> list[Explanation]:
    """With each largest set of allowed departures that goes with them, and with none."""
    free = [one for one in allowed if go_together([one, *chosen])]
    fullest = filter(go_together, combinations(free, len({one.slot for one in free})))
    sets = dict.fromkeys([*fullest, ()])
    return [tuple(one for one in known if one in (*chosen, *more)) for more in sets]
