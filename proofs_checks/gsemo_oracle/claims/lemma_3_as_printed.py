"""Lemma 3 as the paper prints it, with d/n in place of 1 − d/n."""

from fractions import Fraction

from gsemo_oracle.claims.proofs import proof
from gsemo_oracle.claims.records import Claim, Effort, Evidence, Table, evidence, judge
from gsemo_oracle.exact import floating, rational
from gsemo_oracle.exact.bounds import C, lemma_3_bound, lemma_3_printed_bound
from gsemo_oracle.formal import refutation

ID = "lemma-3-as-printed"
STATEMENT = (
    "There is a C > 0 such that the step of Lemma 3 has probability at least "
    "(C/n)(1 − (d/n)^(λk/2))(1 − e^(−λ/(8k)))."
)
_NEAREST = 20
"""Parents with more zeros add less than (2/n)²⁰, which a float does not hold."""


def counterexample(n: int = 32) -> Evidence:
    """Compare the two sides in fractions, at d = 1 and λ = k = 2, with P at its largest."""
    true = rational.cover(n, range(n), n, 2, Fraction(2), Fraction(1, 2))
    # 1 − e^(−1/8) exceeds 1/9.
    below_printed = Fraction(str(C)) / n * (1 - Fraction(1, n * n)) / 9
    text = (
        f"in exact fractions the probability is {float(true):.6f}, "
        f"and the printed bound with C = {C} exceeds {float(below_printed):.6f}"
    )
    return evidence(true < below_printed, "refuted", text, f"n = {n}, d = 1, λ = k = 2")


def check(effort: Effort) -> Claim:
    """Refute it for every C, and show by how much it misses."""
    rows = []
    for n in (100, 1000, 10_000):
        true = floating.cover(n, range(n - _NEAREST, n), n, 2, 2, 0.5) * _NEAREST / n
        printed = lemma_3_printed_bound(n, 1, 2, 2, constant=1)
        rows.append((n, true, printed, true / printed, lemma_3_bound(n, 1, 2, 2)))
    columns = ("n", "exact", "printed, C = 1", "exact ÷ printed", f"corrected, C = {C}")
    table = Table(ID, f"{ID}: d = 1 and λ = k = 2", columns, tuple(rows))
    general = proof(
        refutation.printed_form_fails,
        "every C > 0, at d = 1, λ = k = 2 and all n ≥ max(4, 100/C)",
        "the probability, over all parents, is at most 4/(n(n − 2)), and so below the bound",
        "refuted",
    )
    finding = "As printed it is false for every constant C: it has d/n where 1 − d/n belongs."
    return judge(ID, STATEMENT, general, counterexample(), tables=(table,), finding=finding)
