"""The oracle inside a user's own test suite."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from gsemo_oracle.conformance.check import check
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.verdicts import CheckResult
from gsemo_oracle.subjects.child import Subject
from gsemo_reference import Bits, Individual, Population, Values, update_replacing
from gsemo_reference import update as update_rejecting
from gsemo_reference.errors import require

Member = tuple[Bits, Values]
Update = Callable[[list[Member], Member], Iterable[Any] | None]
"""Takes a list of (x, f) pairs and a new pair. Returns the new list, or changes it in place."""

_RULES = {"reject": update_rejecting, "replace": update_replacing}


def assert_conforms(subject: Subject, setting: Setting, **options: Any) -> CheckResult:
    """Raise `AssertionError` with the findings unless the verdict of `check` is `conforms`."""
    __tracebackhide__ = True
    result = check(subject, setting, **options)
    if result.verdict != "conforms":
        raise AssertionError(f"\n{result}")
    return result


class ArchiveCounterexample(AssertionError):
    """A smallest input found on which an archive update is wrong."""

    def __init__(self, population: list[Member], offspring: Member, problem: str) -> None:
        super().__init__(f"update({population}, {offspring}) {problem}")
        self.population, self.offspring = population, offspring


def assert_archive_conforms(
    update: Update,
    *,
    equal: str | None = None,
    objectives: Sequence[int] = (2, 3),
    minimise: bool = False,
    examples: int = 500,
) -> None:
    """Test lines 10 and 11 alone, and raise a shrunk `ArchiveCounterexample` if they are wrong.

    An offspring equal in f to a member may be rejected or replace it, unless `equal` is `reject`
    (Algorithms 2 and 3) or `replace`. The search is seeded.
    """
    __tracebackhide__ = True
    from hypothesis import HealthCheck, find, settings
    from hypothesis import strategies as st
    from hypothesis.errors import NoSuchExample

    require(equal in (None, *_RULES), f"equal must be 'reject' or 'replace', not {equal!r}")
    require(min(objectives, default=0) >= 1, "objectives must list numbers of at least 1")
    rules = [_RULES[equal]] if equal else list(_RULES.values())
    sign = -1 if minimise else 1

    def pair(member: Individual) -> Member:
        return member.x, tuple(sign * value for value in member.f)

    def counterexample(vectors: list[Values]) -> ArchiveCounterexample | None:
        population: Population = ()
        for index, values in enumerate(vectors):
            y = Individual(tuple(map(int, f"{index:04b}")), values)
            expected = [sorted(map(pair, rule(population, y))) for rule in rules]
            before = list(map(pair, population))
            if problem := _problem(update, list(before), pair(y), expected):
                return ArchiveCounterexample(before, pair(y), problem)
            population = update_rejecting(population, y)
        return None

    # Few values, so that ties and offspring that dominate several members are common.
    offers = st.sampled_from(objectives).flatmap(
        lambda d: st.lists(st.tuples(*[st.integers(0, 4)] * d), min_size=1, max_size=12)
    )
    quiet = settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )
    try:
        smallest = find(offers, lambda offered: counterexample(offered) is not None, settings=quiet)
    except NoSuchExample:
        return
    raise counterexample(smallest) or AssertionError("the update is wrong, but not repeatably")


def _problem(
    update: Update, population: list[Member], offspring: Member, expected: list[list[Member]]
) -> str | None:
    try:
        result = update(population, offspring)
        members = population if result is None or isinstance(result, bool) else result
        found = sorted((tuple(x), tuple(values)) for x, values in members)
    except Exception as error:
        return f"raised {type(error).__name__}: {error}"
    return None if found in expected else f"gave {found}, expected {expected[0]}"
