"""The runtime bounds that the proofs yield once C is known, against the exact chain."""

from collections.abc import Callable, Iterable

from gsemo_oracle.claims.proofs import proof
from gsemo_oracle.claims.records import Claim, Effort, Evidence, Table, evidence, judge
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.exact.bounds import C, state_dependent_runtime_bound, static_runtime_bound
from gsemo_oracle.exact.runtime import exact_runtime
from gsemo_oracle.formal import powers

ID = "explicit-bounds"
STATEMENT = (
    f"With C = {C}, the sums in the proofs of the static and the state-dependent theorem are upper "
    "bounds on the expected runtime."
)

Case = tuple[Setting, int]


def explicit_bound(setting: Setting, n: int) -> float:
    """The bound on the expected evaluations."""
    if setting.rule != "static":
        return state_dependent_runtime_bound(n)
    lam, k, _ = setting.parameters(n)
    return static_runtime_bound(n, round(lam), float(k))


def compare(
    cases: Iterable[Case], bound: Callable[[Setting, int], float] = explicit_bound
) -> tuple[Evidence, Table]:
    """The bound over the exact mean, at each case."""
    pairs = [(s, n, exact_runtime(s, n).mean, bound(s, n)) for s, n in cases]
    slacks = [limit / mean for _, _, mean, limit in pairs]
    rows = tuple((str(s.lam), s.k, n, mean, limit, limit / mean) for s, n, mean, limit in pairs)
    columns = ("λ", "k", "n", "exact mean", "bound", "slack")
    text = f"the bounds are {min(slacks):.3g} to {max(slacks):.3g} times the exact mean"
    where = f"{len(rows)} settings with n ≤ {max(n for _, n, _, _ in pairs)}"
    return evidence(min(slacks) >= 1, "verified", text, where), Table(
        ID, f"{ID}: against the exact chain", columns, rows
    )


def check(effort: Effort) -> Claim:
    """Compare with the exact chain, and prove the inequality that closes the gap at λ* < 2."""
    sizes = (2, 5, 8, 12) if effort.full else (2, 5, 8)
    settings = [Setting("ll-gsemo", lam, k) for lam, k in ((2, 2), (6, 2), (2, 5), (4, 4))]
    cases = [(s, n) for s in settings for n in sizes if float(s.k or 0) <= n]
    found, table = compare(cases + [(Setting("ll-gsemo", "state-dependent"), n) for n in sizes])
    # This proves one step of the argument, so it does not make the claim `proved`.
    gap = proof(
        powers.a_sixteenth,
        "all n ≥ 4 and λ* in [1, 2]",
        "(1 − λ*/n)^(n−1) ≥ 1/16, which gives a step of probability 1/(64n) where λ* < 2",
        "verified",
    )
    return judge(ID, STATEMENT, found, gap, tables=(table,))
