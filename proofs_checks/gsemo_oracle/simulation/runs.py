"""Single runs of the simulator, for a `Setting`."""

from functools import lru_cache

import numpy as np

from gsemo_oracle.core.running import can_reach_everything
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.exact.lengths import Floats, length_law
from gsemo_oracle.simulation import kernel
from gsemo_oracle.simulation.iteration import VARIANTS, Operator
from gsemo_oracle.simulation.limits import require_simulable
from gsemo_reference import nearest_integer, standard
from gsemo_reference.errors import require

_NO_HISTORY = np.zeros((0, 3))


@lru_cache(maxsize=64)
def task_for(setting: Setting, n: int, variant: str | None = None) -> kernel.Task:
    """What the kernel needs, or an `InputError` if it cannot simulate this."""
    require(setting.algorithm != "ga", "the simulator is for gsemo and ll-gsemo on OneMinMax")
    setting.validate(n)
    known = ", ".join(filter(None, VARIANTS))
    require(variant in VARIANTS, f"unknown variant {variant!r}; choose from {known}")
    require(can_reach_everything(setting, n), "with this k and c the front is never covered")
    lam, k, c = map(float, setting.parameters(n) if setting.rule == "static" else standard(1))
    require_simulable(n, lam)
    phases = 1 if setting.algorithm == "gsemo" else 2
    operator = Operator(nearest_integer(lam), phases, k / n, c, VARIANTS.index(variant))
    tails = np.cumsum(length_law(n, k * c)[::-1])[::-1]
    tails = np.append(tails[tails >= kernel.SMALLEST_TAIL], [0, 0])
    rule, strength = kernel.RULES.index(setting.rule), float(setting.update_strength)
    return kernel.Task(n, rule, operator, strength, tails, 20_000 * n + 30_000_000, True)


def simulate_run(
    task: kernel.Task, seed: int, run: int, history: Floats = _NO_HISTORY
) -> tuple[int, int]:
    """The evaluations and iterations of a run, which depend on nothing but these arguments."""
    rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(task.n, run)))
    evaluations, iterations, is_done = kernel.run(rng, task, history)
    require(
        is_done,
        f"a run at n = {task.n} has not ended after {evaluations:,} evaluations; "
        "with these parameters nearly no iteration can succeed",
    )
    return evaluations, iterations


def lambda_history(setting: Setting, n: int, seed: int, run: int = 0) -> Floats:
    """One row for each success: the evaluations so far, the k = λ in use, and λ*."""
    history = np.zeros((n, 3))
    simulate_run(task_for(setting, n), seed, run, history)
    return history[history[:, 0] > 0]
