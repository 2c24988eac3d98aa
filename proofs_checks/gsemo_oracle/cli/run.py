"""`gsemo-oracle run`."""

import math
from typing import Annotated

from typer import Option

from gsemo_oracle.cli import options
from gsemo_oracle.cli.output import print_json, progress_bar
from gsemo_oracle.core import running
from gsemo_oracle.core.setting import DEFAULT_UPDATE_STRENGTH
from gsemo_reference import Iteration


def run(
    n: options.Size,
    algorithm: options.Algorithm = None,
    lam: options.Lambda = None,
    k: options.K = None,
    c: options.C = None,
    update_strength: options.UpdateStrength = DEFAULT_UPDATE_STRENGTH,
    problem: options.Problem = None,
    budget: Annotated[
        int | None, Option(metavar="EVALUATIONS", help="Stop after this many at the latest.")
    ] = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Run the reference until it covers the Pareto front.

    \b
    Example: gsemo-oracle run --algorithm ll-gsemo --lambda self-adjusting -n 20
    """
    setting = options.setting_of(algorithm, lam, k, c, update_strength)
    with progress_bar() as progress:

        def observe(iteration: Iteration) -> None:
            if budget is None:
                progress("members", len(iteration.population), n + 1)
            else:
                progress("evaluations", iteration.evaluations, budget)

        result = running.run(setting, n, problem=problem, seed=seed, budget=budget, observe=observe)
    members = [("".join(map(str, z.x)), list(map(_plain, z.f))) for z in result.population]
    if json:
        print_json(vars(result) | {"population": [{"x": x, "f": f} for x, f in members]})
        return
    for x, f in members:
        print(x, *f)
    ending = {True: "; the front is covered", False: "; the front is not covered", None: ""}
    print(
        f"{result.evaluations:,} evaluations, {result.iterations:,} iterations"
        + ending[result.front_covered]
    )


def _plain(value: float) -> float | str:
    """A user's f may give numpy numbers or infinities, which JSON does not have."""
    if not isinstance(value, int) and not math.isfinite(value):
        return str(float(value))
    return int(value) if value == int(value) else float(value)
