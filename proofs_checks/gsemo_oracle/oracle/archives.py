"""A property test of an archive update alone: lines 10 and 11 of Algorithm 2."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import spell_values
from gsemo_oracle.rules.registry import VARIANTS
from gsemo_oracle.rules.selection import Equal, rejects, replaces
from gsemo_reference import Bits, Values, strictly_dominates
from gsemo_reference.errors import require

Member = tuple[Bits, Values]
Update = Callable[[list[Member], Member], Iterable[Any] | None]
"""Takes a list of (x, f) pairs and a new pair. Returns the new list, or changes it in place."""
_Offer = tuple[Values, int | None]
"""The values of a new string, or the place of a member whose own string is offered again."""

_READINGS = {"reject": rejects, "replace": replaces}
_VARIANTS = {
    name: variant
    for name, variant in VARIANTS.items()
    if variant.slot == "equal" and variant.applies(Setting())
}


class ArchiveCounterexample(AssertionError):
    """A smallest input found on which an archive update is wrong."""

    def __init__(self, population: list[Member], offspring: Member, problem: str) -> None:
        super().__init__(f"update({population}, {offspring}) {problem}")
        self.population, self.offspring, self._problem = population, offspring, problem


def assert_archive_conforms(
    update: Update,
    *,
    equal: str | None = None,
    allow: Collection[str] = (),
    objectives: Sequence[int] = (2, 3, 4, 5),
    minimise: bool = False,
    examples: int = 500,
) -> None:
    """Test lines 10 and 11 alone, and raise a shrunk `ArchiveCounterexample` if they are wrong.

    An offspring equal in f to a member may be rejected or replace it, unless `equal` is `reject`
    (Algorithms 2 and 3) or `replace`. `allow` takes `keep-equal` and `keep-copies`. The search is
    seeded.
    """
    __tracebackhide__ = True
    require(equal in (None, *_READINGS), f"equal must be 'reject' or 'replace', not {equal!r}")
    require(min(objectives, default=0) >= 1, "objectives must list numbers of at least 1")
    known = ", ".join(_VARIANTS)
    is_known = not isinstance(allow, str) and set(allow) <= _VARIANTS.keys()
    require(is_known, f"allow takes a list of names from {known}, not {allow!r}")
    readings = [_READINGS[equal]] if equal else list(_READINGS.values())
    choices: dict[str, list[Equal]] = {"": list(readings)}
    choices |= {name: list(variant.forms) for name, variant in _VARIANTS.items()}

    def search(name: str, minimises: bool, shrinks: bool = False) -> ArchiveCounterexample | None:
        sign = -1 if minimises else 1
        return _smallest(update, choices[name], objectives, sign, examples, shrinks)

    if any(search(name, minimise) is None for name in (*allow, "")):
        return
    others = [(name, way) for way in (minimise, not minimise) for name in choices]
    hint = ""
    for name, way in others:
        if (way != minimise or name not in (*allow, "")) and search(name, way) is None:
            changes = [f"allow=[{name!r}]"] * bool(name) + [f"minimise={way}"] * (way != minimise)
            named = f"this is the variant {name}: {_VARIANTS[name].text}; " if name else ""
            hint = f"\n{named}it passes with {' and '.join(changes)}"
            break
    first = search(next(iter(allow), ""), minimise, shrinks=True)
    assert first is not None
    raise ArchiveCounterexample(first.population, first.offspring, first._problem + hint)


def _smallest(
    update: Update,
    laws: list[Equal],
    objectives: Sequence[int],
    sign: int,
    examples: int,
    shrinks: bool,
) -> ArchiveCounterexample | None:
    from hypothesis import HealthCheck, Phase, find, settings
    from hypothesis import strategies as st
    from hypothesis.errors import NoSuchExample

    def offers(d: int) -> st.SearchStrategy[list[_Offer]]:
        # Few values, so that ties and offspring that dominate several members are common.
        values = st.tuples(*[st.integers(0, 4 if d < 4 else 2)] * d)
        again = st.sampled_from([None, None, None, None, 0, 1, 2])
        return st.lists(st.tuples(values, again), min_size=1, max_size=12)

    quiet = settings(
        max_examples=examples,
        phases=[Phase.generate, *[Phase.shrink] * shrinks],
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    try:
        smallest = find(
            st.sampled_from(objectives).flatmap(offers),
            lambda offered: _failure(update, laws, sign, offered) is not None,
            settings=quiet,
        )
    except NoSuchExample:
        return None
    if (failure := _failure(update, laws, sign, smallest)) is None:
        raise AssertionError("the update is wrong, but not repeatably")
    return failure


def _failure(
    update: Update, laws: list[Equal], sign: int, offers: list[_Offer]
) -> ArchiveCounterexample | None:
    population: list[Member] = []
    for index, (values, again) in enumerate(offers):
        y: Member = tuple(map(int, f"{index:04b}")), tuple(sign * value for value in values)
        if again is not None and population:
            y = population[again % len(population)]
        expected = [_updated(population, y, law, sign) for law in laws]
        try:
            changed = list(population)
            result = update(changed, y)
            members = changed if result is None or isinstance(result, bool) else result
            found = [(tuple(x), tuple(f)) for x, f in members]
        except Exception as error:
            return ArchiveCounterexample(population, y, f"raised {type(error).__name__}: {error}")
        if all(sorted(found) != sorted(one) for one in expected):
            problem = f"gave {sorted(found)}, expected {sorted(expected[0])}"
            words = _worded(population, y, found, expected[0], sign)
            return ArchiveCounterexample(population, y, f"{problem}\n{words}")
        population = expected[0]
    return None


def _beats(a: Member, b: Member, sign: int) -> bool:
    return strictly_dominates(a[1], b[1]) if sign > 0 else strictly_dominates(b[1], a[1])


def _updated(population: list[Member], y: Member, law: Equal, sign: int) -> list[Member]:
    if any(_beats(z, y, sign) for z in population):
        return population
    everyone = [*population, y]
    held = tuple(everyone.index(z) for z in population if z[1] == y[1])
    kept = law(held, everyone.index(y)) if held else (len(population),)
    others = [z for z in population if z[1] != y[1] and not _beats(y, z, sign)]
    return [*others, *(everyone[index] for index in kept)]


def _worded(
    population: list[Member], y: Member, found: list[Member], expected: list[Member], sign: int
) -> str:
    offspring = f"the offspring with f = {spell_values(y[1])}"
    if y in population and found.count(y) > expected.count(y):
        return "line 10: a member's own string is offered again, and is then held twice"
    if y in found and y not in expected:
        beater = next((z for z in population if _beats(z, y, sign)), None)
        why = f"f = {spell_values(beater[1])} dominates it" if beater else "a member is equal in f"
        return f"line 10: {offspring} enters, though {why}"
    if y in expected and y not in found:
        return f"line 10: {offspring} is rejected, though no member dominates it"
    for z in population:
        if (z in found) != (z in expected):
            what = (
                "stays, though {} replaces it" if z in found else "leaves, and {} does not beat it"
            )
            return f"line 11: the member with f = {spell_values(z[1])} {what.format(offspring)}"
    return "the result holds something that is neither a member nor the offspring, or one twice"
