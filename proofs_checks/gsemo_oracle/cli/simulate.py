"""`gsemo-oracle simulate`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from gsemo_oracle.cli import options
from gsemo_oracle.cli.output import print_json, progress_bar
from gsemo_oracle.core.setting import DEFAULT_UPDATE_STRENGTH


def simulate(
    n: Annotated[str, Option("-n", metavar="N[,N…]", help="The numbers of bits.")],
    runs: Annotated[int, Option(metavar="R", help="Runs for each n.")] = 10,
    algorithm: options.Algorithm = None,
    lam: options.Lambda = None,
    k: options.K = None,
    c: options.C = None,
    update_strength: options.UpdateStrength = DEFAULT_UPDATE_STRENGTH,
    variant: options.Variant = None,
    problem: Annotated[str, Option(metavar="oneminmax", help="The only problem.")] = "oneminmax",
    jobs: options.Jobs = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    out: Annotated[
        Path | None,
        Option(metavar="DIR", help="Keep the runs in DIR/runs.csv, and resume from it."),
    ] = None,
    seed: options.Seed = 0,
    json: options.Json = False,
) -> None:
    """Sample runtimes on OneMinMax, exactly in distribution and up to n = 10⁷.

    \b
    Example: gsemo-oracle simulate --lambda state-dependent -n 100,1000,10000 --runs 20
    """
    from gsemo_oracle.simulation.experiment import simulate
    from gsemo_reference.errors import require

    require(problem.lower() == "oneminmax", f"the simulator is for oneminmax only, not {problem}")
    with progress_bar() as progress:
        results = simulate(
            options.setting_of(algorithm, lam, k, c, update_strength),
            options.sizes_in(n),
            runs,
            seed=seed,
            variant=variant,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=progress,
        ).results
    if json:
        print_json({"results": [vars(result) | {"mean": result.mean} for result in results]})
        return
    print(f"{'n':>10} {'runs':>8} {'mean evaluations':>22} {'standard error':>18} {'mean/n²':>9}")
    for result in results:
        error = f"{result.standard_error:,.1f}" if runs > 1 else "-"
        print(
            f"{result.n:>10,} {runs:>8,} {result.mean:>22,.1f} {error:>18} "
            f"{result.mean / result.n**2:>9.3f}"
        )
