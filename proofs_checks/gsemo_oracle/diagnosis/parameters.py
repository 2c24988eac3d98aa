"""The values of λ, k and c that an iteration can have had.

A wrong λ changes the number of mutants, ℓ and the crossover at once, and is one fault. So ℓ and the
crossover are blamed only if they fit neither the paper's λ nor the λ that the mutants show.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from gsemo_oracle.core.setting import Setting
from gsemo_oracle.diagnosis.frozen import Frozen, Iteration
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.rules.model import Model
from gsemo_reference import Parameters, Values


class Guess(NamedTuple):
    """The parameters of each of some iterations."""

    parameters: list[Parameters]
    slack: float
    """The share of iterations that may be misread, or the relative error of the parameters."""
    is_printed: bool


def printed_lambda(lab: Lab, one: Iteration) -> float:
    """The paper's, in a frozen run."""
    rule, n = lab.brief.setting.rule, one.run.stage.n
    if rule == "self-adjusting":
        return min(_cap(lab.model, n), float(lab.model.growth(n) ** min(one.index, 5000)))
    return _lambda_at(lab.model, one.run.f(one.block.x), n)


def printed_k(lab: Lab, one: Iteration) -> float:
    """The same for k."""
    return float(_parameters(lab.brief.setting, one.run.stage.n, printed_lambda(lab, one)).k)


def mean_length(k: float) -> float:
    """Of an ℓ that is at least 1, at a large n."""
    return k / -math.expm1(-k)


@lru_cache(maxsize=16)
def _cap(model: Model, n: int) -> float:
    return model.largest_lambda(n)


@lru_cache(maxsize=1024)
def _lambda_at(model: Model, values: Values, n: int) -> float:
    if model.setting.rule == "static":
        return float(model.setting.parameters(n).lam)
    return model.lambda_of([values], n) or 1


def is_lambda_in_doubt(lab: Lab, frozen: Frozen) -> bool:
    """The numbers of mutants are not the paper's λ in any rounding, or cannot show that."""
    if frozen.has_wrong_lambda or frozen.stage.stall:
        return True
    if lab.brief.setting.rule == "self-adjusting" and not frozen.tails:
        return True
    fitting = sum(abs(one.size - printed_lambda(lab, one)) < 1 for one in frozen.iterations)
    return fitting <= 0.95 * len(frozen.iterations)


def guesses(
    lab: Lab,
    frozen: Frozen,
    iterations: Sequence[Iteration],
    misfit: Callable[[list[Iteration], Parameters], float],
) -> Iterator[Guess]:
    """The paper's parameters, and if λ is in doubt, the best ones near each number of mutants."""
    n, setting = frozen.stage.n, lab.brief.setting
    printed = [_parameters(setting, n, printed_lambda(lab, one)) for one in iterations]
    slack = 0.02 + max((one.size for one in iterations), default=1) * frozen.stage.size / n / 4
    slack = min(max(slack + 0.03 * (setting.rule == "self-adjusting"), frozen.misread / 2), 0.2)
    yield Guess(printed, slack, True)
    if not is_lambda_in_doubt(lab, frozen):
        return
    groups: dict[int, list[Iteration]] = defaultdict(list)
    for one in iterations:
        groups[one.size].append(one)
    best = {}
    for size, group in groups.items():
        steps = range(-10, 11) if setting.rule == "static" else range(-20, 20, 1 + (size > 2))
        near = {max(1, min(n, size + step / 20)) for step in steps}
        options = [_parameters(setting, n, lam) for lam in sorted(near)]
        best[size] = min(options, key=partial(misfit, group))
    slack += 0.08 * (setting.rule != "static")
    yield Guess([best[one.size] for one in iterations], slack, False)


def _parameters(setting: Setting, n: int, lam: float) -> Parameters:
    if setting.rule != "static":
        lam = round(lam, 2)
        return Parameters(lam, lam, 1 / lam)
    return _static(setting, n, lam)


@lru_cache(maxsize=64)
def _static(setting: Setting, n: int, lam: float) -> Parameters:
    """k and c follow λ, unless the user has given them."""
    _, k, c = map(float, setting.parameters(n))
    k = k if setting.k is not None or setting.lam is None else lam
    return Parameters(lam, k, c if setting.c is not None or setting.lam is None else min(1, 1 / k))
