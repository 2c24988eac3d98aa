"""The values of λ, k and c that an iteration can have had.

A wrong λ changes the number of mutants, ℓ and the crossover at once, and is one fault. So ℓ and the
crossover are blamed only if they fit neither the paper's λ nor the λ that the mutants show.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from gsemo_oracle.diagnosis.calls import Frozen, Iteration
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_reference import Parameters


class Guess(NamedTuple):
    """The parameters of each of some iterations."""

    parameters: list[Parameters]
    slack: float


def printed_lambda(lab: Lab, n: int, one: Iteration) -> float:
    """The paper's, in a frozen run."""
    if lab.brief.setting.rule == "self-adjusting":
        steps = min(one.index, 10 * n * n)
        return min(lab.model.largest_lambda(n), float(lab.model.growth(n) ** min(steps, 5000)))
    if lab.brief.setting.rule == "state-dependent":
        return lab.model.lambda_of([one.run.f(one.block.x)], n) or 1
    return lab.lam(n)


def guesses(
    lab: Lab,
    frozen: Frozen,
    iterations: Sequence[Iteration],
    misfit: Callable[[list[Iteration], Parameters], float],
) -> Iterator[Guess]:
    """The paper's parameters, and if λ is in doubt, the best ones near each number of mutants."""
    n, setting = frozen.stage.n, lab.brief.setting
    lams = {id(one.run): printed_lambda(lab, n, one) for one in iterations[::50]}
    is_adaptive = setting.rule == "self-adjusting"
    printed = [
        _parameters(lab, n, lams.get(id(one.run)) or printed_lambda(lab, n, one))
        if not is_adaptive
        else _parameters(lab, n, printed_lambda(lab, n, one))
        for one in iterations
    ]
    slack = 0.02 + max((one.size for one in iterations), default=1) * frozen.stage.size / n / 4
    slack = min(slack + 0.03 * is_adaptive, 0.2)
    yield Guess(printed, slack)
    fitting = sum(abs(one.size - p.lam) < 1 for one, p in zip(iterations, printed, strict=True))
    if fitting > 0.95 * len(iterations) and (frozen.tails or not is_adaptive):
        return
    groups: dict[int, list[Iteration]] = defaultdict(list)
    for one in iterations:
        groups[one.size].append(one)
    best = {}
    for size, group in groups.items():
        near = [size] if setting.rule == "static" else [size + step / 10 for step in range(-9, 10)]
        options = [_parameters(lab, n, max(1, min(n, lam))) for lam in near]
        best[size] = min(options, key=lambda p, group=group: misfit(group, p))  # type: ignore[misc]
    yield Guess([best[one.size] for one in iterations], slack + 0.08 * (setting.rule != "static"))


def _parameters(lab: Lab, n: int, lam: float) -> Parameters:
    setting, lam = lab.brief.setting, round(lam, 2) if lab.brief.setting.rule != "static" else lam
    k = lam
    if setting.rule == "static" and (setting.k is not None or setting.lam is None):
        k = float(setting.parameters(n).k)
    if setting.rule == "static" and (setting.c is not None or setting.lam is None):
        return Parameters(lam, k, float(setting.parameters(n).c))
    return Parameters(lam, k, min(1, 1 / k))
