"""The explicit runtime bounds lie above the exact means."""

import math

import pytest

from gsemo_oracle import Setting
from gsemo_oracle.claims import explicit_bounds
from gsemo_oracle.exact import floating
from gsemo_reference import nearest_integer


def test_the_bounds_are_verified(effort):
    assert explicit_bounds.check(effort).status == "verified"


def test_a_bound_that_is_too_small_is_rejected():
    def dropped(setting, n):
        return explicit_bounds.explicit_bound(setting, n) / n**2

    cases = [(Setting("ll-gsemo", 6, 2), 8)]
    assert explicit_bounds.compare(cases, dropped)[0].shows == "failed"


@pytest.mark.parametrize("n", [4, 5, 17, 100])
def test_below_the_hypothesis_of_lemma_3_a_step_has_constant_probability(n):
    for d in range(n // 4 + 1, n + 1):
        k = math.sqrt(n / d)
        used = d / n * (1 - k / n) ** (n - 1)
        assert floating.reach(n, d, nearest_integer(k), k, 1 / k) >= used - 1e-12 >= 1 / 64
