"""The population is the non-dominated set of all that it was offered."""

from itertools import permutations

import moocore
import numpy as np
import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from gsemo_oracle.claims import orders
from gsemo_reference import Individual, update, update_replacing


def at_least(u, v):
    return min(a - b for a, b in zip(u, v, strict=True)) >= 0


class Archive(RuleBasedStateMachine):
    def __init__(self, update):
        super().__init__()
        self.update, self.population, self.offered = update, (), []

    @initialize(objectives=st.integers(2, 4))
    def choose_objectives(self, objectives):
        self.objectives = objectives

    @rule(values=st.tuples(*[st.integers(0, 3)] * 4))
    def offer(self, values):
        self.offered.append(values[: self.objectives])
        self.population = self.update(self.population, Individual((), self.offered[-1]))

    @invariant()
    def is_an_antichain(self):
        assert not any(at_least(y.f, z.f) for y, z in permutations(self.population, 2))

    @invariant()
    def loses_no_covered_vector(self):
        assert all(any(at_least(z.f, v) for z in self.population) for v in self.offered)

    @invariant()
    def is_the_brute_force_front(self):
        offered = set(self.offered)
        front = {v for v in offered if not any(at_least(u, v) for u in offered - {v})}
        assert sorted(z.f for z in self.population) == sorted(front)

    @invariant()
    def agrees_with_moocore(self):
        if self.offered:
            front = moocore.filter_dominated(np.array(self.offered), maximise=True).tolist()
            assert sorted(list(z.f) for z in self.population) == sorted(front)


@pytest.mark.parametrize("subject", [update, update_replacing])
def test_the_archive_properties_hold(subject):
    run_state_machine_as_test(lambda: Archive(subject), settings=settings(stateful_step_count=20))


def test_an_archive_that_removes_nothing_is_rejected():
    def hoard(P, y):
        return P if any(at_least(z.f, y.f) for z in P) else (*P, y)

    quick = settings(phases=[Phase.generate], report_multiple_bugs=False)
    with pytest.raises(AssertionError):
        run_state_machine_as_test(lambda: Archive(hoard), settings=quick)


def test_it_is_proved_for_any_size_and_tied_to_the_code(effort):
    claim = orders.check_archive(effort)
    assert [item.shows for item in claim.evidence] == ["proved", "verified"], claim.evidence
