"""`check-runtimes`. Each check errs with rate at most 10⁻⁶, unless it says otherwise."""

import math
from itertools import combinations

import numpy as np
import pytest
from scipy.stats import binomtest

from gsemo_oracle import InputError, Setting, Summary, check_runtimes, run, simulate
from gsemo_oracle.runtimes.laws import Sampled

GSEMO, STATIC = Setting("gsemo"), Setting("ll-gsemo", 3)


def sample(setting, n, runs=200, **options):
    return simulate(setting, n, runs, jobs=1, **options).results[0]


def test_the_published_figure_is_the_variant_that_draws_again():
    published = Summary(65_755.93, math.sqrt(4.2815e8), 100)
    result = check_runtimes(published, GSEMO, 100, jobs=1)
    assert (result.verdict, [finding.id for finding in result.findings]) == (
        "variant",
        ["resample-zero"],
    )
    assert any("approximate" in note for note in result.notes)
    assert (
        check_runtimes(published, GSEMO, 100, allow=["resample-zero"], jobs=1).verdict == "conforms"
    )


@pytest.mark.parametrize(
    ("n", "source"), [(6, "exact law"), pytest.param(20, "simulator", marks=pytest.mark.slow)]
)
def test_correct_runtimes_conform_and_longer_ones_do_not(n, source):
    evaluations = np.array(sample(STATIC, n).evaluations)
    result = check_runtimes(evaluations, STATIC, n)
    assert result.verdict == "conforms"
    assert source in result.ratios[0].compared_with
    slower = check_runtimes(5 * evaluations, STATIC, n)
    assert (slower.verdict, slower.findings[0].id) == ("deviates", "runtime")
    assert slower.ratios[0].ratio == pytest.approx(5 * result.ratios[0].ratio)


def test_small_tables_with_many_ties_keep_the_error_rate():
    """At α = 0.2, where false alarms can be counted."""
    tables = np.reshape(sample(GSEMO, 2, 6000).evaluations, (200, 30))
    alarms = sum(
        check_runtimes(table, GSEMO, 2, alpha=0.2, allow=()).p_value <= 0.2 for table in tables
    )
    assert binomtest(alarms, 200, 0.2, alternative="greater").pvalue > 1e-6


def test_the_generating_function_is_that_of_the_rank_statistic():
    ranks = [(sum(chosen) - 3) / 5 - 1.5 for chosen in combinations(range(8), 3)]
    tilts = np.array([0.001, 0.5, 4])
    expected = np.log(np.exp(np.outer(ranks, tilts)).mean(axis=0))
    assert Sampled(np.arange(5.0), "").log_mgf(3, tilts) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "per_iteration"),
    [("counts-iterations", 1), ("counts-lambda", 3), ("counts-two-lambda", 6)],
)
def test_other_ways_of_counting_are_named(name, per_iteration):
    counted = np.array(sample(STATIC, 20, 400).iterations) * per_iteration
    assert [finding.id for finding in check_runtimes(counted, STATIC, 20).findings] == [name]


@pytest.mark.parametrize("n", [8, pytest.param(20, marks=pytest.mark.slow)])
def test_cut_off_runs_are_censored_and_not_dropped(n):
    evaluations = np.array(sample(GSEMO, n, 600).evaluations)
    budget = int(np.median(evaluations))
    result = check_runtimes(np.minimum(evaluations, budget), GSEMO, n, budget=budget)
    assert (result.verdict, result.ratios[0].censored) == (
        "conforms",
        (evaluations >= budget).sum(),
    )
    assert check_runtimes(evaluations[evaluations < budget], GSEMO, n).verdict != "conforms"


@pytest.mark.parametrize(("setting", "problem"), [(GSEMO, "lotz"), (Setting("ga", 2), "onemax")])
def test_other_problems_are_compared_with_the_engine(setting, problem):
    runs = [run(setting, 3, problem=problem, seed=seed).evaluations for seed in range(300)]
    result = check_runtimes(runs, setting, 3, problem=problem, jobs=1)
    assert result.verdict == "conforms"
    assert "engine" in result.ratios[0].compared_with


def test_too_few_runs_or_too_little_time_are_inconclusive():
    result = check_runtimes([250, 300], GSEMO, 8)
    assert (result.verdict, result.time_needed) == ("inconclusive", None)
    assert "too little data" in str(result)
    result = check_runtimes([10**9] * 2, GSEMO, 60, problem="ojzj:6", time_limit=1)
    assert (result.verdict, "--time-limit" in result.notes[0]) == ("inconclusive", True)
    assert "too little time" in str(result)


@pytest.mark.parametrize(
    ("runtimes", "options", "cause"),
    [
        ([], {}, "no runtimes"),
        ([1.5], {}, "whole numbers"),
        ([math.nan], {}, "whole numbers"),
        (Summary(100, 10, 1), {}, "at least 2 runs"),
        ([5], {"problem": "onemax"}, "does not suit"),
        ([5], {"allow": ["late-update"]}, "cannot allow"),
    ],
)
def test_refusals(runtimes, options, cause):
    with pytest.raises(InputError, match=cause):
        check_runtimes(runtimes, GSEMO, 8, **options)
