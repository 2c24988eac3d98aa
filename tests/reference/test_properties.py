"""What holds in every iteration of every run."""

from hypothesis import given
from hypothesis import strategies as st

import gsemo_reference as ref
from gsemo_oracle.core.running import drive
from gsemo_oracle.core.setting import Setting


@st.composite
def runs(draw):
    n = draw(st.integers(1, 12))
    algorithm = draw(st.sampled_from(["gsemo", "ll-gsemo", "ga"]))
    lam = draw(st.floats(1, n) | st.sampled_from(["state-dependent", "self-adjusting"]))
    F = draw(st.floats(1.01, 50))
    setting = Setting(algorithm, None if algorithm == "gsemo" else lam, update_strength=F)
    problem = ref.one_max(n) if algorithm == "ga" else ref.one_min_max(n)
    calls, steps = [], []

    def f(x):
        calls.append(x)
        return problem.f(x)

    rng = ref.Seeded(draw(st.integers(0, 2**32)))
    state = drive(setting, f, n, rng=rng, stop=ref.after_iterations(40), observe=steps.append)
    return state, steps, calls


@given(runs())
def test_mutants_are_at_distance_exactly_ell(run):
    for step in run[1]:
        for y in step.mutants or step.offspring:
            assert sum(a != b for a, b in zip(y.x, step.parent.x, strict=True)) == step.ell


@given(runs())
def test_winners_are_best_and_offspring_lie_between_parent_and_winner(run):
    for step in run[1]:
        count = len(step.mutants)
        for b, winner in enumerate(step.winners):
            assert winner in step.mutants
            assert winner.f[b] == max(y.f[b] for y in step.mutants)
            for y in step.offspring[b * count : (b + 1) * count]:
                assert all(
                    bit in ends for bit, *ends in zip(y.x, step.parent.x, winner.x, strict=True)
                )


@given(runs())
def test_lambda_stays_between_1_and_n(run):
    state, steps, _ = run
    assert all(1 <= step.lam <= state.n for step in steps)


@given(runs())
def test_evaluations_are_the_real_calls_of_f(run):
    state, steps, calls = run
    assert state.evaluations == len(calls)
    assert calls[1:] == [y.x for step in steps for y in step.mutants + step.offspring]
