"""Which runs the oracle asks for."""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count, cycle

from gsemo_oracle.conformance.probes import Landscape, Storms
from gsemo_oracle.core.problems import resolve_problem
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import MAX_N
from gsemo_oracle.subjects.jobs import Job, Probe, RunIsOver
from gsemo_reference import InputError, Objective, Values, nearest_integer
from gsemo_reference.bookkeeping import as_values
from gsemo_reference.errors import require

_SIZES = (10, 34, 100)
_RUN = 3000


def choose_sizes(setting: Setting, sizes: Sequence[int]) -> list[int]:
    """The given sizes, or a small, a middle and a large one at which k is at most n/2."""
    for n in sizes:
        setting.validate(n)
        require(2 <= n <= MAX_N, f"a check needs n in [2..{MAX_N:,}], not {n}")
    if sizes or setting.rule != "static":
        return list(sizes or _SIZES)
    valid, refusal = [], InputError()
    for smallest in (_SIZES[0] << doubling for doubling in range(11)):
        chosen = [size * smallest // _SIZES[0] for size in _SIZES]
        try:
            if all(2 * setting.parameters(n).k <= n for n in chosen):
                return chosen if smallest <= 40 else [smallest, 2 * smallest + 2]
            valid.append(chosen)
        except InputError as error:
            refusal = error
    if not valid:
        raise refusal
    return valid[0]


def default_budget(setting: Setting, sizes: Sequence[int]) -> int:
    """Enough evaluations for about 80,000 flipped bits, which shows a 3% error in k or c."""
    if setting.rule != "static":
        return 80_000 * _phases(setting)
    cost = max(_cost(setting, n) / max(setting.parameters(n).k, 1e-9) for n in sizes)
    return int(min(max(80_000 * cost, 120_000), 800_000))


def jobs(
    setting: Setting,
    sizes: Sequence[int],
    objectives: int,
    budget: int,
    seed: int,
    problem: str | Objective | None,
    openings: int,
) -> list[Job]:
    """Many very short runs, and then longer ones in rounds, until the budget is used.

    Each round starts with probes on which the population cannot change. A fault of the operators
    shows there first, undisturbed by selection.
    """
    rng, planned, left = random.Random(f"plan {seed}"), [], budget
    for_openings = budget // 10
    length = min(_RUN, max(budget // 24, 50))
    for name, n, wanted, probe in _runs(setting, sizes, objectives, problem, openings, length):
        if left <= 0:
            break
        if name == "opening" and for_openings <= 0:
            continue
        grace = 2 * _cost(setting, n) + n + 50
        allowed = min(left, max(wanted, 1 + 3 * _cost(setting, n, first=True)))
        planned.append(Job(name, n, objectives, allowed, rng.getrandbits(31), probe, grace))
        left -= allowed
        for_openings -= allowed * (name == "opening")
    return planned


_Run = tuple[str, int, int, Callable[[int], Probe]]


def _runs(
    setting: Setting,
    sizes: Sequence[int],
    objectives: int,
    problem: str | Objective | None,
    openings: int,
    longest: int,
) -> Iterator[_Run]:
    is_bounded = setting.rule == "state-dependent"
    natural = {n: _natural(problem, n, objectives, is_bounded) for n in sizes if problem}
    frozen = {n: Landscape(objectives, ceiling=n - 1 if is_bounded else None) for n in sizes}
    for number in count():
        # The first round is short, so that a gross fault of any line shows soon.
        length = longest if number else max(longest // 4, min(longest, 200))
        for _, n in zip(range(openings // 3 if number < 3 else 0), cycle(sizes)):
            yield "opening", n, 4, frozen[n].probe
        for n in sizes:
            yield "frozen", n, _frozen_length(setting, n, length), frozen[n].probe
        for n in sizes:
            for name, landscape in _changing(setting, n, frozen[n], length).items():
                yield name, n, length // 2 if is_bounded else length, landscape.probe
            yield from _crowded(setting, n, frozen[n], length)
            if n in natural:
                yield "--problem", n, length, natural[n]


def _frozen_length(setting: Setting, n: int, length: int) -> int:
    """Nothing more is learnt once λ stands at n, and each state-dependent run has one λ."""
    if setting.rule == "self-adjusting" and setting.algorithm == "ga":
        return min(length, 30 * n)
    if setting.rule == "self-adjusting":
        return 2 * length
    return length // 2 if setting.rule == "state-dependent" else length


def _changing(setting: Setting, n: int, frozen: Landscape, length: int) -> dict[str, Landscape]:
    size = _cost(setting, n) / _phases(setting) if setting.rule == "static" else 2
    rise = 0.12 if frozen.objectives > 1 else 0.4
    if frozen.ceiling is not None:
        rise = min(rise, 4 * n / length)
    churn = replace(frozen, live=0.4 / size, rise=rise)
    landscapes = {"churn": churn}
    if setting.algorithm != "gsemo":
        landscapes["plateau"] = replace(churn, live=churn.live / 4, plateau=True)
    if setting.algorithm != "ga":
        landscapes["growth"] = replace(frozen, live=0.5 / size, width=min(n, 100) - 1)
    if setting.rule == "self-adjusting":
        quiet = 12 if setting.algorithm == "ga" else min(25 * n, length // 4)
        landscapes["bursts"] = replace(churn, quiet=quiet)
    return landscapes


def _crowded(setting: Setting, n: int, frozen: Landscape, length: int) -> Iterator[_Run]:
    """Runs in which one iteration has several good offspring."""
    if setting.algorithm == "ga":
        # Where no offspring is bad, a wrong choice of y differs from a wrong acceptance.
        yield "ascent", n, length // 8, replace(frozen, live=1, rise=0.4).probe
    elif setting.algorithm == "ll-gsemo" and setting.rule != "self-adjusting":
        row = _cost(setting, n) if setting.rule == "static" else 8
        yield (
            "storms",
            n,
            length // 2,
            Storms(frozen.objectives, row, 8 * row, frozen.ceiling).probe,
        )
    elif setting.algorithm == "ll-gsemo" and 40 * n < length:
        # λ needs 5n iterations to leave 1. Ordered storms bring no success, and so let it grow.
        yield "storms", n, length, Storms(frozen.objectives, 10, 20, kind="ordered").probe
        yield "showers", n, 2 * length, Storms(frozen.objectives, 6, 30 * n, kind="spread").probe


def _natural(
    problem: str | Objective, n: int, objectives: int, is_bounded: bool
) -> Callable[[int], Probe]:
    f, front = resolve_problem(problem, n)
    found = len(as_values(f((0,) * n)))
    require(
        found == objectives, f"the subject takes {objectives} objectives; the problem has {found}"
    )

    def probe(seed: int) -> Probe:
        missing, is_first = set(front or ()), True

        def evaluate(x: int) -> Values:
            nonlocal is_first
            values = as_values(f(tuple(map(int, format(x, f"0{n}b")))))
            if is_bounded and missing == {values} and not is_first:
                raise RunIsOver  # Once the front is covered, the rule has no λ.
            missing.discard(values)
            is_first = False
            return values

        return evaluate

    return probe


def _phases(setting: Setting) -> int:
    return {"gsemo": 1, "ga": 2, "ll-gsemo": 3}[setting.algorithm]


def _cost(setting: Setting, n: int, first: bool = False) -> int:
    """The most evaluations that an iteration, or the first one, can take."""
    if setting.rule == "static":
        return _phases(setting) * nearest_integer(setting.parameters(n).lam)
    if setting.rule == "state-dependent":
        return _phases(setting) * (2 if first else math.isqrt(n) + 1)
    return _phases(setting) * (1 if first else n)
