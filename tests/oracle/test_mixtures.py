"""Departures that imitate or hide another line. Each report has the right lines and no other."""

import pytest

from gsemo_oracle import Setting, check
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
        pytest.param("state-dependent", "best-parent", {3}, marks=slow),
        pytest.param("self-adjusting", "best-parent", {4}, marks=slow),
        pytest.param("self-adjusting", "capped-population keep-equal", {11, 12}, marks=slow),
        pytest.param("self-adjusting", "one-bit fast-growth", {5, 16}, marks=slow),
        pytest.param("state-dependent", "never-newest capped-population", {3, 11}, marks=slow),
        pytest.param("state-dependent", "admits-all round-down", {5, 10}, marks=slow),
        pytest.param("static", "three-starts one-point offers-half", {1, 7, 8, 9}, marks=slow),
        pytest.param("gsemo", "checks-newest-only strict-removal", {10, 11}, marks=slow),
        pytest.param("ga", "one-bit last-offspring", {3, 7}, marks=slow),
        pytest.param("one-fifth", "one-coin strict-acceptance", {6, 8}, marks=slow),
        pytest.param("static", "lexicographic capped-population", {10, 11}, marks=slow),
        pytest.param("static", "admits-all no-removal reevaluate-parent", {3, 10}, marks=slow),
        pytest.param("gsemo", "late-removal", {11}, marks=slow),
        pytest.param("gsemo", "least-used needs-a-higher-sum", {3, 10}, marks=slow),
        pytest.param("static", "takes-a-bit keep-copies", {7, 8, 10}, marks=slow),
        pytest.param("static", "checks-newest-only no-removal", {10, 11}, marks=slow),
        pytest.param("gsemo", "constant-rate keep-equal", {4, 10}, marks=slow),
        pytest.param("ga", "stale-value", {9}, marks=slow),
        pytest.param("ga", "k+5% with-replacement random-winner", {3, 4, 5}, marks=slow),
        pytest.param("gsemo", "one-bit all-must-cover", {4, 10}, marks=slow),
        pytest.param("static", "drops-last", {9}, marks=slow),
        pytest.param("gsemo", "sets-bits", {5}, marks=slow),
        pytest.param("ga", "sets-bits", {4}, marks=slow),
        pytest.param("static", "flips-the-index", {5}, marks=slow),
        pytest.param("ga", "old-champion", {5}, marks=slow),
        pytest.param("ga", "stores-winner half-offspring", {6, 9}, marks=slow),
        pytest.param("one-fifth", "resets-lambda last-offspring shift-zero", {3, 4, 7}, marks=slow),
        pytest.param("gsemo", "block lexicographic three-starts", {1, 5, 10}, marks=slow),
        pytest.param("self-adjusting", "fixed-length caches", {5, 6}, marks=slow),
        pytest.param(
            "ga",
            "random-offspring low-rate accepts-all copies-not-evaluated",
            {3, 4, 7, 8},
            marks=slow,
        ),
        pytest.param(
            "state-dependent",
            "round-robin fixed-length copies-not-evaluated",
            {3, 4, 5},
            marks=slow,
        ),
        pytest.param(
            "self-adjusting",
            "reevaluate-parent copies-not-evaluated lexicographic",
            {4, 6, 11},
            marks=slow,
        ),
        pytest.param("self-adjusting", "tournament winner-again", {4, 6}, marks=slow),
        pytest.param(
            "self-adjusting",
            "starts-at-two one-more-bit checks-newest-only",
            {1, 5, 11},
            marks=slow,
        ),
        pytest.param("one-fifth", "low-rate more-mutants", {3, 4}, marks=slow),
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


@slow
@pytest.mark.parametrize(
    ("rule", "quirks", "wrong", "imitated"),
    [
        ("state-dependent", "newest-parent checks-newest-only", {3, 10}, 11),
        ("state-dependent", "round-robin admits-all caches", {3, 5, 10}, 7),
        ("self-adjusting", "swapped-bias keep-copies", {8, 9, 11}, 16),
        ("self-adjusting", "best-parent admits-all resample-zero", {4, 5, 11}, 16),
        ("self-adjusting", "best-parent caches", {4, 5, 6}, 14),
        ("self-adjusting", "needs-to-dominate copies-not-evaluated", {5, 6, 11}, 13),
        ("self-adjusting", "lexicographic removes-by-first", {11, 12}, 4),
        ("ga", "accepts-smaller", {8}, 5),
        ("ga", "leaks-last", {7, 9}, 8),
        ("one-fifth", "one-mask last-offspring", {4, 7}, 9),
        ("static", "strict-removal checks-newest-only caches", {5, 10, 11}, 3),
        ("self-adjusting", "admits-all caches", {6, 11}, 8),
        ("self-adjusting", "admits-by-coin takes-a-bit", {8, 9, 11}, 10),
        ("gsemo", "evicts-parent", {11}, 3),
        ("state-dependent", "whole-ratio", {5}, 4),
        ("gsemo", "needs-to-dominate block", {5, 10}, 3),
    ],
)
def test_a_line_that_other_faults_imitate_is_not_judged(rule, quirks, wrong, imitated):
    result = check(Subject(SETTINGS[rule], *quirks.split()), SETTINGS[rule], budget=12_000)
    assert result.verdict == "deviates"
    assert not score(result, [wrong])[1], result
    assert {one.line: one.status for one in result.lines}[imitated] == "not-judged"


@slow
def test_a_fixed_lambda_that_is_not_whole_is_one_fault():
    result = check(Subject(Setting("ga", 5.3), "random-winner"), SETTINGS["ga"], budget=12_000)
    assert score(result, [[4], [5]]) == ([True, True], set()), result


@slow
@pytest.mark.parametrize("quirk", ["shift-zero", "resample-zero"])
def test_the_likelier_of_two_close_laws_is_named(quirk):
    result = check(Subject(SETTINGS["ga"], quirk, "swapped-bias"), SETTINGS["ga"], budget=12_000)
    assert result.allow == (quirk,), result


def test_the_benchmark_draws_what_it_says():
    drawn = [mixture(seed) for seed in range(210)]
    assert {rule for rule, _ in drawn} == set(ALL)
    for rule, departures in drawn:
        assert 2 <= len({lines_of(rule, one)[0] for one in departures}) == len(departures) <= 4
        assert 2 * sum(one in UNNAMED for one in departures) >= len(departures)
