"""The runtime with static parameters."""

import math
from collections.abc import Callable

from gsemo_oracle.claims.explicit_bounds import explicit_bound
from gsemo_oracle.claims.records import Claim, Effort, Table, evidence, judge
from gsemo_oracle.claims.samples import ERROR_RATE, mean_of, name_of, runs_at, sample
from gsemo_oracle.core.setting import Setting

ID = "theorem-static"
STATEMENT = (
    "For k, λ ≥ 2 and c = 1/k, the expected runtime on OneMinMax is "
    "O((1/k + 1/λ)n² log n + (k + λ)n²), which is O(n² √log n) for k, λ = Θ(√log n)."
)
SPREAD = 10
"""The expression describes the means if their ratios to it lie within this factor of each other."""

_GRID = (
    *(Setting("ll-gsemo", lam) for lam in (2, 4, 8, 16)),
    Setting("ll-gsemo", 2, 8),
    Setting("ll-gsemo", 8, 2),
    Setting("ll-gsemo", "ceil(2*sqrt(ln(n)))"),
)


def expression(n: int, lam: float, k: float) -> float:
    """What stands inside the theorem's O(·)."""
    return (1 / k + 1 / lam) * n**2 * math.log(n) + (k + lam) * n**2


def check(
    effort: Effort,
    describes: Callable[[int, float, float], float] = expression,
    bound: Callable[[Setting, int], float] = explicit_bound,
) -> Claim:
    """Compare simulated means with the theorem's expression, and with the explicit bound."""
    requests = [(setting, n, runs_at(n)) for setting in _GRID for n in effort.sizes]
    rows = []
    for (setting, n, runs), runtimes in sample(requests, effort, ID).items():
        lam, k, _ = map(float, setting.parameters(n))
        mean = mean_of(runtimes)
        ratio = mean.times(1 / describes(n, lam, k))
        rows.append((name_of(setting), n, runs, *ratio, bound(setting, n) / mean.high))
    columns = (
        "algorithm",
        "n",
        "runs",
        "evaluations ÷ expression",
        "low",
        "high",
        "slack of bound",
    )
    table = Table(ID, f"{ID}: against the theorem's expression", columns, tuple(rows))
    low, high = min(row[3] for row in rows), max(row[3] for row in rows)
    is_spread = max(row[4] for row in rows) > SPREAD * min(row[5] for row in rows)
    slack = min(row[6] for row in rows)
    where = f"simulated, {len(_GRID)} settings, n = {effort.sizes[0]:,} to {effort.sizes[-1]:,}"
    fits = (
        f"the means are {low:.2f} to {high:.2f} times the expression; no two of them may "
        f"differ by more than a factor of {SPREAD} (error rate {ERROR_RATE:g} for each)"
    )
    under = (
        f"the explicit bound is at least {slack:.3g} times the upper confidence limit of each mean"
    )
    return judge(
        ID,
        STATEMENT,
        evidence(not is_spread, "supported", fits, where),
        evidence(slack > 1, "supported", under, where),
        tables=(table,),
        finding=f"Simulated runtimes are {low:.2f} to {high:.2f} times the theorem's expression, "
        f"up to n = {effort.sizes[-1]:,}.",
    )
