"""Comparisons, operators and arguments at their edges."""

import random
from functools import partial

import pytest

from gsemo_reference import (
    InputError,
    Seeded,
    State,
    after_iterations,
    cross,
    ga,
    gsemo,
    ll_gsemo,
    population_of,
    self_adjusting_ll_gsemo,
    state_dependent,
    static,
    strictly_dominates,
    weakly_dominates,
)


@pytest.mark.parametrize(
    ("u", "v", "expected"),
    [((2, 1), (2, 0), True), ((2, 1), (2, 1), False), ((2, 1), (1, 2), False)],
)
def test_strict_dominance(u, v, expected):
    assert strictly_dominates(u, v) is expected


@pytest.mark.parametrize(
    "function", [weakly_dominates, strictly_dominates, partial(cross, c=1, rng=Seeded(0))]
)
def test_different_lengths_are_refused(function):
    with pytest.raises(ValueError, match="argument 2 is shorter"):
        function((1, 1), (0,))


@pytest.mark.parametrize(
    "algorithm",
    [partial(ga, rule=static(1)), partial(ll_gsemo, rule=static(1)), self_adjusting_ll_gsemo],
)
def test_a_start_of_another_length_is_refused(algorithm):
    start = population_of(sum, [(0, 1)])
    with pytest.raises(InputError, match="not of length 3"):
        algorithm(sum, 3, rng=Seeded(0), stop=after_iterations(1), start=start)


def test_k_is_set_apart_from_lambda():
    assert static(2, 4)(State(8, (), 0, 0, None)) == (2, 4, 0.25)


def test_the_gsemo_takes_a_rate_below_1_over_n():
    assert gsemo(sum, 4, k=0, rng=Seeded(0), stop=after_iterations(1)).last.ell == 0


def test_a_coin_is_false_when_the_draw_equals_its_probability():
    assert not Seeded(1).coin(random.Random(1).random())


def test_an_undefined_lambda_names_its_cause():
    with pytest.raises(InputError, match=r"so no o_b\(P\) exists$"):
        state_dependent(State(2, population_of(lambda x: (9, 9), [(0, 0)]), 0, 0, None))
