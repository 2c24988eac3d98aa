"""What a run's tallies count. Each way to count evaluations is a weighted sum of them.

So one run gives its runtime under all ways to count, and at each of three moments.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from gsemo_oracle.rules.calls import Calls
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.variant import is_ga

Tallies = NDArray[np.int64]
"""Indexed by run, moment and kind of event."""

AS_PARENT, AS_WINNER, AS_BEST, AS_SIBLING = 1, 2, 4, 8
"""An offspring's kind is the sum of those that it equals."""
MUTANT, IDLE_MUTANT, START, ITERATION, BETWEEN, AFTER, KNOWN, MISSING, KINDS = range(16, 25)
"""An idle mutant has ℓ = 0. `ITERATION`, `BETWEEN` and `AFTER` come once an iteration: before the
mutants, after them, and after the offspring. `MISSING` is above 0 if the run was cut off first."""

END, OFFERED, SEEN, MOMENTS = range(4)
"""The end of the last iteration; the evaluation after which every point of the front has been
offered to selection; and that after which each has been evaluated, if only as a mutant."""


def weights(model: Model) -> NDArray[np.int64]:
    """The calls of f for each kind of event."""
    calls, costs = model.calls, np.zeros(KINDS, np.int64)
    skipped = (
        AS_PARENT * calls.skips_parent
        + AS_WINNER * calls.skips_winner
        + AS_BEST * calls.skips_best
        + AS_SIBLING * calls.skips_siblings
    )
    costs[:MUTANT] = np.arange(MUTANT) & skipped == 0
    costs[[MUTANT, IDLE_MUTANT, START]] = 1, not calls.skips_mutants, model.evaluates_start
    costs[[ITERATION, BETWEEN, AFTER]] = calls.again
    return costs


def moment_of(model: Model) -> int:
    """When the count ends. The GA stops at any optimum, and a GSEMO once P has the front."""
    if not model.stops_at_once:
        return END
    return SEEN if is_ga(model.setting) else OFFERED


def is_countable(calls: Calls) -> bool:
    """Whether the strategy says which calls are made, and `weights` knows all that it says."""
    skips = ("skips_mutants", "skips_parent", "skips_winner", "skips_best", "skips_siblings")
    others = ("again", "shows_parent", "ties_move_best", "parent_can_be_best")
    understood = {name: getattr(calls, name) for name in (*skips, *others)}
    caches = calls.never_repeats
    return calls == replace(Calls(only_new=caches, never_repeats=caches), **understood)


def ignores_strings(costs: NDArray[np.int64]) -> bool:
    """Whether a call costs the same whatever its string is."""
    return bool((costs[:MUTANT] == costs[0]).all() and costs[MUTANT] == costs[IDLE_MUTANT])
