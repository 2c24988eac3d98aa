from functools import partial
from itertools import product

import pytest

import gsemo_reference as ref

PROBLEMS = [ref.one_min_max, ref.lotz, ref.cocz, ref.one_jump_zero_jump, ref.one_max]
PROBLEMS += [ref.leading_ones, *(partial(ref.one_jump_zero_jump, gap=gap) for gap in (1, 3))]


@pytest.mark.parametrize("make", PROBLEMS)
@pytest.mark.parametrize("n", [6, 8])
def test_the_front_is_the_brute_force_front(make, n):
    problem = make(n)
    assert problem.front == {z.f for z in ref.population_of(problem.f, product((0, 1), repeat=n))}


@pytest.mark.parametrize(
    ("make", "x", "values"),
    [
        (ref.lotz, "110100", (2, 2)),
        (ref.cocz, "110100", (3, 4)),
        (ref.one_jump_zero_jump, "111110", (1, 3)),
        (ref.one_jump_zero_jump, "111100", (6, 4)),
        (ref.leading_ones, "110111", (2,)),
    ],
)
def test_values(make, x, values):
    assert make(6).f(tuple(map(int, x))) == values


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ref.cocz(5), "even n"),
        (lambda: ref.one_jump_zero_jump(5, 3), "gap"),
        (lambda: ref.one_jump_zero_jump(5, 0), "gap"),
    ],
)
def test_sizes_that_have_no_such_problem(make, cause):
    with pytest.raises(ref.InputError, match=cause):
        make()
