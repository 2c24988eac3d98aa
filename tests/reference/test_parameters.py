import math

import pytest

import gsemo_reference as ref
from gsemo_reference import Individual, InputError, Iteration, State


def state(n, *values, last=None):
    return State(n, tuple(Individual((), v) for v in values), 0, 0, last)


@pytest.mark.parametrize(("lam", "count"), [(1, 1), (1.49, 1), (1.5, 2), (2.5, 3), (3.5, 4)])
def test_halves_go_up(lam, count):
    assert ref.nearest_integer(lam) == count


def test_o_is_the_least_value_without_a_successor():
    population = state(6, (1, 5), (2, 4), (4, 2), (6, 0)).population
    assert (ref.o(0, population, 6), ref.o(1, population, 6)) == (2, 0)
    assert ref.o(0, state(6, (5, 1), (6, 0)).population, 6) is None


def test_state_dependent_takes_the_smaller_o():
    lam = math.sqrt(9 / (9 - 4))
    assert ref.state_dependent(state(9, (5, 4), (6, 3))) == (lam, lam, 1 / lam)


def test_an_empty_o_drops_out():
    assert ref.state_dependent(state(4, (2, 2), (1, 3), (3, 1), (4, 0))).lam == 2


def test_state_dependent_is_undefined_off_oneminmax():
    with pytest.raises(InputError, match=r"^the state-dependent λ is undefined.*1\] with.*exists$"):
        ref.state_dependent(state(4, (4, 4)))


@pytest.mark.parametrize(("fitness", "lam"), [(0, 1), (12, 2), (15, 4)])
def test_fitness_dependent(fitness, lam):
    assert ref.fitness_dependent(state(16, (fitness,))) == (lam, lam, 1 / lam)


@pytest.mark.parametrize("fitness", [-1, 15.5, 17])
def test_fitness_dependent_refuses_what_would_leave_its_range(fitness):
    with pytest.raises(InputError, match="fitness-dependent λ needs"):
        ref.fitness_dependent(state(16, (fitness,)))


@pytest.mark.parametrize(
    ("lam", "gain", "after"), [(6, 1, 4), (1.2, 1, 1), (2, 0, 2 * 1.5**0.25), (9.9, 0, 10)]
)
def test_one_fifth(lam, gain, after):
    before, now = Individual((), (3,)), Individual((), (3 + gain,))
    last = Iteration(before, 0, (), (), (), (now,), lam, 0)
    assert ref.one_fifth()(state(10, now.f, last=last)) == (after, after, 1 / after)
    assert ref.one_fifth()(state(10, now.f)).lam == 1


def test_one_fifth_refuses_a_weak_update():
    with pytest.raises(InputError, match="above 1"):
        ref.one_fifth(1)
