"""Departures that imitate or hide another line. Each report has the right lines and no other."""

import pytest

from gsemo_oracle import check
from tests.conformance.catalogue import SETTINGS
from tests.conformance.subjects import Subject
from tests.oracle.mixtures import ALL, UNNAMED, lines_of, mixture, score

slow = pytest.mark.slow


@pytest.mark.parametrize(
    ("rule", "quirks", "lines"),
    [
        ("gsemo", "biased-start fixed-length removes-by-first", {1, 4, 11}),
        ("ga", "skips-offspring worst-winner", {5, 6}),
        pytest.param("ga", "one-bit worst-winner high-bias", {3, 5, 6}, marks=slow),
        pytest.param("gsemo", "balanced-start with-replacement no-removal", {1, 5, 11}, marks=slow),
        pytest.param("state-dependent", "admits-all round-up", {5, 10}, marks=slow),
        pytest.param("state-dependent", "offers-half lexicographic", {9, 10}, marks=slow),
        pytest.param("state-dependent", "lambda-of-parent lexicographic", {5, 10}, marks=slow),
        pytest.param("static", "round-robin one-bit", {3, 4}, marks=slow),
        pytest.param("static", "winner-again mutants-compete tournament", {3, 5, 9}, marks=slow),
        pytest.param("self-adjusting", "round-robin swapped-bias", {4, 8, 9}, marks=slow),
        pytest.param("self-adjusting", "high-bias removes-by-first", {8, 9, 12}, marks=slow),
        pytest.param("self-adjusting", "keep-copies ones-start", {2, 11}, marks=slow),
        pytest.param("self-adjusting", "with-replacement worst-winner", {6, 7}, marks=slow),
        pytest.param("one-fifth", "spares-last-bit first-offspring", {4, 7}, marks=slow),
        pytest.param("gsemo", "one-bit checks-newest-only strict-removal", {4, 10, 11}, marks=slow),
        pytest.param("fitness-dependent", "accepts-all caches", {4, 8}, marks=slow),
        pytest.param("one-fifth", "one-bit twice-offspring ones-start", {1, 3, 6}, marks=slow),
    ],
)
def test_each_departure_is_on_its_line(rule, quirks, lines):
    result = check(Subject(SETTINGS[rule], *quirks.split()), SETTINGS[rule], budget=12_000)
    assert score(result, [[line] for line in lines]) == ([True] * len(lines), set()), result


@slow
def test_what_either_of_two_lines_explains_is_put_on_neither():
    result = check(Subject(SETTINGS["static"], "admits-by-coin"), SETTINGS["static"])
    unjudged = {one.line for one in result.lines if one.status == "not-judged"}
    assert (result.verdict, unjudged) == ("deviates", {9, 10})
    assert [one.line for one in result.findings] == [None]


def test_the_benchmark_draws_what_it_says():
    drawn = [mixture(seed) for seed in range(210)]
    assert {rule for rule, _ in drawn} == set(ALL)
    for rule, departures in drawn:
        assert 2 <= len({lines_of(rule, one)[0] for one in departures}) == len(departures) <= 4
        assert 2 * sum(one in UNNAMED for one in departures) >= len(departures)
