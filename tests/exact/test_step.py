from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.exact import floating, rational
from gsemo_oracle.exact.bounds import lemma_3_bound, lemma_3_printed_bound
from gsemo_oracle.exact.step import exact_step
from gsemo_reference import InputError


@pytest.mark.parametrize(
    ("n", "d", "lam", "value"), [(20, 1, 2, 0.0628814733279), (100, 10, 4, 0.320381877631)]
)
def test_figures_from_a_separate_implementation(n, d, lam, value):
    assert exact_step(Setting("ll-gsemo", lam), n, d).probability == pytest.approx(value, abs=1e-12)


@pytest.mark.parametrize(("n", "ratio"), [(100, 0.106), (1000, 0.0106), (10_000, 0.0011)])
def test_the_printed_bound_outgrows_the_truth(n, ratio):
    exact = floating.reach(n, 1, 2, 2, 0.5) / n
    digits = 3 if n == 100 else 4
    assert round(exact / lemma_3_printed_bound(n, 1, 2, 2, constant=1), digits) == ratio


@pytest.mark.parametrize(("n", "d", "lam"), [(20, 1, 2), (100, 10, 4), (10_000, 1, 2)])
def test_the_corrected_bound_is_12_to_18_times_too_low(n, d, lam):
    exact = floating.reach(n, d, lam, lam, 1 / lam) / n
    assert 12 <= round(exact / lemma_3_bound(n, d, lam, lam)) <= 18


@given(st.data())
def test_floats_agree_with_fractions(data):
    n = data.draw(st.integers(1, 9))
    d, ell, k = (data.draw(st.integers(1, n)) for _ in range(3))
    count, change = data.draw(st.integers(1, 5)), data.draw(st.integers(-2, 2))
    c = Fraction(data.draw(st.integers(0, 5)), 5)
    pairs = [
        (floating.mutation_success(n, d, ell, count), rational.mutation_success(n, d, ell, count)),
        (
            floating.crossover_success(n, d, ell, count, float(c)),
            rational.crossover_success(n, d, ell, count, c),
        ),
        (
            floating.reach(n, d, count, k, float(c), change),
            rational.reach(n, d, count, Fraction(k), c, change),
        ),
        (
            floating.cover(n, range(d), d, count, k, float(c)),
            rational.cover(n, range(d), d, count, Fraction(k), c),
        ),
    ]
    for approximate, exact in pairs:
        assert approximate == pytest.approx(float(exact), rel=1e-11, abs=1e-18)


@pytest.mark.parametrize("d", [1, 1000, 500_000, 10**6])
def test_floats_are_stable_at_a_million(d):
    n, ell = 10**6, 7
    exact = rational.reach_given_ell(n, d, ell, 5, Fraction(1, 5))
    assert floating.reach_given_ell(n, d, ell, 5, 0.2) == pytest.approx(float(exact), rel=1e-11)


def test_the_gsemo_step_at_a_million():
    n = 10**6
    expected = (1 - 1 / n) ** (n - 1) / n
    assert exact_step(Setting("gsemo"), n, 1).probability == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("setting", "n", "d", "cause"),
    [
        (Setting("ga", 2), 5, 1, "gsemo and ll-gsemo"),
        (Setting("ll-gsemo", "self-adjusting"), 5, 1, "no fixed λ"),
        (Setting(), 5, 0, "d must lie"),
        (Setting(), 10**9, 1, "limited to"),
    ],
)
def test_refusals(setting, n, d, cause):
    with pytest.raises(InputError, match=cause):
        exact_step(setting, n, d)
