"""A good offspring stays out of P: was it refused, or never offered?

Acceptance sees only values. So what always fails at the same values is its fault, and what fails
by where the offspring stood in its iteration is the fault of the loop that offers them.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import starmap
from math import comb
from operator import itemgetter

import numpy as np
from scipy.stats import fisher_exact

from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import Trial

_Trait = Callable[[Trial], bool | None]


def _flips(trial: Trial) -> int:
    return trial.run.parser.members[trial.member] ^ trial.block.x


def _place(trial: Trial) -> int:
    tail = trial.block.tail
    return tail.index(_flips(trial)) if _flips(trial) in tail else 0


def _objectives(trial: Trial) -> list[int]:
    """In which the mutant that it comes from is the best."""
    block = trial.block
    own = trial.run.f(block.x ^ (block.sources(_flips(trial)) or [_flips(trial)])[0])
    values = [trial.run.f(block.x ^ mutant) for mutant in block.mutants]
    return [b for b, column in enumerate(zip(*values, strict=True)) if own[b] == max(column)]


def _is_of_first_winner(trial: Trial) -> bool | None:
    objectives = _objectives(trial)
    return objectives == [0] if len(objectives) == 1 else None


def _gains_in_its_objective(trial: Trial) -> bool:
    own, parent = trial.run.f(trial.block.x ^ _flips(trial)), trial.run.f(trial.block.x)
    return any(own[b] > parent[b] for b in _objectives(trial))


_TRAITS: list[tuple[str, _Trait]] = [
    ("its place in its iteration", lambda one: _place(one) < len(one.block.mutants)),
    ("its place in its phase", lambda one: _place(one) % len(one.block.mutants) == 0),
    ("its place in its phase", lambda one: (_place(one) + 1) % len(one.block.mutants) == 0),
    ("the winner that it comes from", _is_of_first_winner),
]
_BY_GAIN = ("how it does in its winner's objective", _gains_in_its_objective)


def circumstance(
    lab: Lab, trials: Sequence[Trial], is_sure: bool = True
) -> tuple[str, list[Trial]] | None:
    """Something other than the values on which the failures depend, and the trials it favours.

    Unless it `is_sure` that every member serves, only what is unrelated to the values can tell.
    """
    if sum(one.fails for one in trials) < 5:
        return None
    traits = _TRAITS[:]
    if not trials[0].run.stage.fewer_ones:
        traits.append(("its distance from its parent", lambda one: _flips(one).bit_count() > 2))
    by_gain = [_BY_GAIN] if is_sure and not goes_by_values(trials) else []
    failed = {one.situation for one in trials if one.fails}
    level = lab.alpha / len(traits + by_gain)

    def tested(name: str, trait: _Trait) -> tuple[float, str, list[Trial]]:
        table = np.zeros((2, 2), dtype=int)
        for one in trials:
            if one.situation in failed and (has := trait(one)) is not None:
                table[int(has), int(one.fails)] += 1
        helps = table[1, 0] * table[0, 1] > table[0, 0] * table[1, 1]
        favoured = [one for one in trials if trait(one) == helps]
        return float(fisher_exact(table).pvalue), name, favoured

    # The gain may go by the values too, so any other trait comes before it.
    clearest = min(starmap(tested, traits), key=itemgetter(0))
    return next((one[1:] for one in (clearest, *starmap(tested, by_gain)) if one[0] < level), None)


def goes_by_values(trials: Sequence[Trial]) -> bool:
    """Two trials with the same values and the same parent hardly ever end differently."""
    groups: dict[Hashable, list[bool]] = defaultdict(list)
    for one in trials:
        groups[one.situation, one.block.member].append(one.fails)
    both = sum(comb(sum(own), 2) for own in groups.values())
    split = sum(sum(own) * (len(own) - sum(own)) for own in groups.values())
    return both >= max(6, 3 * split)
