"""Scripted iterations, worked out by hand from the pseudocode, and whole runs."""

import math
from fractions import Fraction

import pytest

import gsemo_reference as ref
from gsemo_reference import InputError, Scripted, Seeded, after_iterations

OMM4 = ref.one_min_max(4).f
ONCE = after_iterations(1)


def strings(individuals):
    return ["".join(map(str, y.x)) for y in individuals]


def start(f, *texts):
    return ref.population_of(f, [map(int, text) for text in texts])


class Spy(Seeded):
    """Notes the probabilities that the algorithm asks for."""

    def __init__(self):
        super().__init__(0)
        self.rates, self.biases = [], set()

    def binomial(self, n, p):
        self.rates.append((n, p))
        return n

    def coin(self, p):
        self.biases.add(p)
        return False


def test_algorithm_2_line_by_line():
    first_point, parent, ell, flips, ties = [1, 1, 0, 0], [0], [2], [0, 1, 2, 3], [0, 0]
    coins = [1, 0, 0, 1, 1, 1, 0, 0]
    rng = Scripted(first_point + parent + ell + flips + ties + coins)
    state = ref.ll_gsemo(OMM4, 4, ref.static(2), rng=rng, stop=ONCE)
    step = state.last
    assert (strings([step.parent]), step.ell, step.lam, step.next_lam) == (["1100"], 2, 2, None)
    assert strings(step.mutants) == ["0000", "1111"]
    assert strings(step.winners) == ["1111", "0000"]
    assert strings(step.offspring) == ["1110", "1101", "0000", "1100"]
    assert strings(step.population) == ["1100", "1110", "0000"]
    assert (state.n, state.evaluations, step.evaluations, state.iterations) == (4, 7, 7, 1)


@pytest.mark.parametrize(("coins", "after"), [([1, 0], Fraction(4, 3)), ([0, 0], None)])
def test_algorithm_3_adjusts_lambda(coins, after):
    rng = Scripted([0, 1, 2, 0, 0, 0, *coins, 0, 0])
    state = ref.self_adjusting_ll_gsemo(
        OMM4,
        4,
        Fraction(3, 2),
        rng=rng,
        stop=ONCE,
        start=start(OMM4, "1100"),
        start_lam=Fraction(2),
    )
    step = state.last
    assert (strings([step.parent]), step.ell, step.lam) == (["1100"], 1, 2)
    assert (strings(step.mutants), strings(step.winners)) == (["1110", "0100"],) * 2
    assert strings(step.offspring) == ["1110" if coins[0] else "1100", "1100", "1100", "1100"]
    assert step.population == state.population
    assert step.next_lam == (after or 2 * 1.5 ** (1 / 19))


def test_algorithm_3_counts_a_replacement_as_failure():
    def f(x):
        return sum(x), sum(x)

    rng = Scripted([0, 1, 0, 0, 0, 1, 1])
    state = ref.self_adjusting_ll_gsemo(f, 2, rng=rng, stop=ONCE, start=start(f, "00"))
    assert strings(state.population) == ["10"]
    assert (state.last.lam, state.last.next_lam) == (1, 1.5 ** (1 / 9))


@pytest.mark.parametrize(
    ("coins", "kept"), [([0, 0, 1, 1], "0110"), ([1, 0, 1, 0], "1100"), ([0, 1, 0, 0], "1110")]
)
def test_algorithm_1_keeps_the_best_offspring_unless_it_is_worse(coins, kept):
    tie = [1] if coins == [0, 0, 1, 1] else [0]
    rng = Scripted([2, 0, 1, 0, 2, 0, *coins, *tie])
    state = ref.ga(sum, 4, ref.static(2), rng=rng, stop=ONCE, start=start(sum, "1100"))
    step = state.last
    assert (strings([step.parent]), step.ell, step.lam) == (["1100"], 2, 2)
    assert (strings(step.mutants), strings(step.winners)) == (["0000", "0110"], ["0110"])
    assert strings(state.population) == strings(step.population) == [kept]
    assert (len(step.offspring), state.evaluations) == (2, 4)


@pytest.mark.parametrize(
    ("options", "kept"), [({}, ["0000", "0110"]), ({"replace_equal": False}, ["1100", "0000"])]
)
def test_classic_gsemo_on_an_equal_offspring(options, kept):
    population = start(OMM4, "1100", "0000")
    state = ref.gsemo(OMM4, 4, rng=Scripted([0, 2, 0, 2]), stop=ONCE, start=population, **options)
    step = state.last
    assert strings(step.population) == kept
    assert (step.parent, step.ell, step.mutants, step.winners) == (population[0], 2, (), ())
    assert (strings(step.offspring), step.lam, step.evaluations) == (["0110"], 1, 1)


@pytest.mark.parametrize(
    ("algorithm", "f", "options", "rate", "biases"),
    [
        (ref.gsemo, OMM4, {}, 1 / 4, set()),
        (ref.gsemo, OMM4, {"k": 3}, 3 / 4, set()),
        (ref.ll_gsemo, OMM4, {"rule": ref.static(2.5)}, 2.5 / 4, {0.4}),
        (ref.ll_gsemo, OMM4, {"rule": ref.static(9, k=2)}, 2 / 4, {0.5}),
        (ref.ga, sum, {"rule": ref.static(2, k=3, c=0.1)}, 3 / 4, {0.1}),
        (ref.self_adjusting_ll_gsemo, OMM4, {"start_lam": 2.5}, 2.5 / 4, {0.4}),
    ],
)
def test_rate_and_bias(algorithm, f, options, rate, biases):
    rng, seen = Spy(), []
    state = algorithm(f, 4, rng=rng, stop=ONCE, observe=seen.append, **options)
    assert (rng.rates, rng.biases, seen) == ([(4, rate)], biases, [state.last])


def test_d_objectives_give_d_winners():
    state = ref.ll_gsemo(lambda x: x[:3], 9, ref.static(4), rng=Seeded(0), stop=ONCE)
    assert (len(state.last.winners), len(state.last.offspring), state.evaluations) == (3, 12, 17)


def test_a_seed_gives_the_same_run_on_every_python():
    problem = ref.one_min_max(10)
    stop = ref.front_covered(problem.front)
    runs = [
        ref.gsemo(problem.f, 10, rng=Seeded(7), stop=stop),
        ref.ll_gsemo(problem.f, 10, ref.state_dependent, rng=Seeded(7), stop=stop),
        ref.self_adjusting_ll_gsemo(problem.f, 10, rng=Seeded(7), stop=stop),
        ref.ga(sum, 30, ref.one_fifth(), rng=Seeded(7), stop=ref.front_covered([(30,)])),
    ]
    assert [state.evaluations for state in runs] == [171, 205, 112, 209]


def test_stop_conditions():
    def run(stop):
        return ref.ll_gsemo(OMM4, 4, ref.static(2), rng=Seeded(0), stop=stop)

    assert run(ref.budget_spent(7)).evaluations == 7
    assert run(ref.budget_spent(8)).evaluations == 13
    assert run(ref.any_of(ref.budget_spent(99), after_iterations(3))).iterations == 3
    assert len(run(lambda state: len(state.population) > 1).population) > 1
    assert run(after_iterations(0)).last is None


def test_rules_that_know_they_are_done_end_the_run():
    def never(state):
        return False

    assert (
        len(ref.ll_gsemo(OMM4, 4, ref.state_dependent, rng=Seeded(0), stop=never).population) == 5
    )
    assert ref.ga(sum, 9, ref.fitness_dependent, rng=Seeded(0), stop=never).population[0].f == (9,)


def changing(x, calls=[]):  # noqa: B006
    calls.append(x)
    return (1, 2) if len(calls) % 2 else (1, 2, 3)


@pytest.mark.parametrize(
    ("algorithm", "f", "n", "options", "cause"),
    [
        (ref.gsemo, OMM4, 0, {}, "n must be an integer of at least 1, not 0"),
        (ref.ga, sum, 2.5, {"rule": ref.one_fifth()}, "n must be an integer"),
        (ref.gsemo, OMM4, 4, {"k": 5}, "k = 5 and n = 4"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(0.9)}, "λ must be .* at least 1"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(math.inf, 2)}, "λ must be a finite"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(5)}, r"k must lie in \[0, n\]"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(2, -1, 1)}, r"k must lie in \[0, n\]"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(2, 0.5)}, "c = 1/k needs k ≥ 1"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(2, c=1.1)}, r"c must lie in \[0, 1\]"),
        (ref.ll_gsemo, OMM4, 4, {"rule": ref.static(2, c=-0.1)}, r"c must lie in \[0, 1\]"),
        (ref.self_adjusting_ll_gsemo, OMM4, 4, {"F": 1}, "F must be .* above 1"),
        (ref.self_adjusting_ll_gsemo, OMM4, 4, {"F": math.inf}, "F must be a finite"),
        (ref.gsemo, lambda x: (1, math.nan), 4, {}, "NaN"),
        (ref.gsemo, lambda x: None, 4, {}, "one number for each objective, not None"),
        (ref.gsemo, lambda x: (), 4, {}, "one number for each objective"),
        (ref.gsemo, lambda x: "12", 4, {}, "one number for each objective"),
        (ref.gsemo, changing, 4, {}, "number of objectives changed from . to ."),
        (ref.gsemo, sum, 4, {"start": start(OMM4, "0000")}, "changed from 2 to 1"),
        (ref.gsemo, OMM4, 4, {"start": ()}, "^the starting population is empty$"),
        (ref.gsemo, OMM4, 4, {"start": start(OMM4, "000")}, "not of length 4"),
        (ref.ga, OMM4, 4, {"rule": ref.static(2)}, "one objective, but f has 2"),
        (
            ref.ga,
            OMM4,
            4,
            {"rule": ref.static(2), "start": start(OMM4, "0000", "1111")},
            "^the GA starts from exactly one individual$",
        ),
    ],
)
def test_bad_input_names_its_cause(algorithm, f, n, options, cause):
    with pytest.raises(InputError, match=cause):
        algorithm(f, n, rng=Seeded(0), stop=ONCE, **options)


@pytest.mark.parametrize(("k", "c"), [(0, 0), (4, 1), (1, None)])
def test_the_ends_of_the_parameter_ranges_are_allowed(k, c):
    assert ref.ll_gsemo(OMM4, 4, ref.static(1, k, c), rng=Seeded(0), stop=ONCE).evaluations == 4


def test_a_starting_string_must_be_bits():
    with pytest.raises(InputError, match="more than 0 and 1"):
        ref.population_of(sum, [(0, 2)])
