"""The simulator's whole runtime law. Each comparison errs with rate at most 2·10⁻⁶."""

import numpy as np
import pytest

from gsemo_oracle import Setting, exact_runtime, run, simulate
from tests.benchmarks import loop
from tests.distances import band, empirical, follows

SELF_ADJUSTING = Setting("ll-gsemo", "self-adjusting")
STATE_DEPENDENT = Setting("ll-gsemo", "state-dependent")


def simulated(setting, n, runs, variant=None):
    return simulate(setting, n, runs, variant=variant, jobs=1).results[0].evaluations


def agree(one, other):
    points = np.unique([*one, *other])
    gap = abs(empirical(one, points) - empirical(other, points)).max()
    return gap <= band(len(one)) + band(len(other))


def looped(n, rule, lam, runs, ignores_holes=False):
    rule = loop.RULES.index(rule)
    return [loop.run(n, rule, lam, seed, 10**18, ignores_holes)[0] for seed in range(runs)]


@pytest.mark.parametrize(
    ("setting", "n", "variant"),
    [
        (Setting("gsemo"), 1, None),
        (Setting("gsemo"), 9, None),
        (Setting("gsemo"), 9, "resample-zero"),
        (Setting("gsemo"), 9, "shift-zero"),
        (Setting("gsemo"), 6, "one-bit"),
        (Setting("gsemo", k=3), 7, None),
        (Setting("ll-gsemo", 3), 9, None),
        (Setting("ll-gsemo", 2.5, 1.5, 0.9), 9, "resample-zero"),
        (Setting("ll-gsemo", 2, 9, 0.1), 9, None),
        (STATE_DEPENDENT, 9, None),
        (STATE_DEPENDENT, 9, "resample-zero"),
    ],
)
def test_against_the_exact_chain(setting, n, variant):
    assert follows(
        simulated(setting, n, 20_000, variant), exact_runtime(setting, n, variant=variant)
    )


@pytest.mark.parametrize("setting", [Setting("gsemo"), STATE_DEPENDENT, SELF_ADJUSTING])
def test_against_the_reference(setting):
    reference = [run(setting, 12, seed=seed).evaluations for seed in range(200)]
    assert agree(simulated(setting, 12, 5000), reference)
    assert not agree(simulated(setting, 20, 5000), reference)


@pytest.mark.slow
@pytest.mark.parametrize("setting", [Setting("ll-gsemo", 4), STATE_DEPENDENT, SELF_ADJUSTING])
def test_against_many_runs_of_the_reference(setting):
    reference = [run(setting, 24, seed=seed).evaluations for seed in range(1500)]
    assert agree(simulated(setting, 24, 50_000), reference)


@pytest.mark.parametrize(
    ("setting", "rule", "lam"),
    [(Setting("ll-gsemo", 6), "static", 6.0), (SELF_ADJUSTING, "self-adjusting", 1.0)],
)
def test_against_a_loop_at_a_size_where_most_iterations_are_skipped(setting, rule, lam):
    assert agree(simulated(setting, 30, 20_000), looped(30, rule, lam, 3000))


@pytest.mark.parametrize("ignores_holes", [False, True])
def test_both_tests_reject_a_simulator_that_ignores_holes(ignores_holes):
    setting = Setting("gsemo", k=3)
    runtimes = looped(4, "gsemo", 3.0, 20_000, ignores_holes)
    reference = [run(setting, 4, seed=seed).evaluations for seed in range(4000)]
    assert follows(runtimes, exact_runtime(setting, 4)) != ignores_holes
    assert agree(runtimes, reference) != ignores_holes
