"""Which statements of the Coq development settle which claim."""

from dataclasses import replace
from typing import NamedTuple

from gsemo_oracle.claims.proofs import machine_check
from gsemo_oracle.claims.records import Claim, Evidence, Status, judge
from gsemo_oracle.formal.coq.development import Development
from gsemo_oracle.formal.coq.tie import ENUMERATED_UP_TO, SEEDED_SIZES

SPECIFICATION = "specification"


class Proof(NamedTuple):
    """Names in Statements.v, the range that they cover, and the finding if it is a new one."""

    names: tuple[str, ...]
    range: str
    finding: str = ""
    shows: Status = "proved"


PROOFS = {
    "archive": Proof(
        ("archive_invariant", "archive_on_one_min_max", "archive_size"),
        "any objectives and either update; on OneMinMax, every run",
    ),
    "lambda-range": Proof(("lambda_range",), "all n ≥ 1 and F > 1, on OneMinMax"),
    "lemma-1": Proof(("lemma_1",), "all n ≥ d ≥ 1, whole λ and ℓ in [0..n]"),
    "lemma-2": Proof(("lemma_2",), "all n, whole λ, ℓ, and c in [0, 1]"),
    "lemma-3-as-printed": Proof(
        ("lemma_3_as_printed_is_false", "lemma_3_counterexample"), "every C > 0", shows="refuted"
    ),
    "lemma-3": Proof(
        ("lemma_3_corrected", "lemma_3_waiting_time"),
        "all n ≥ d ≥ 1, real λ ≥ 2 and real k in [2, n], with c = 1/k and C = 1/2",
        "The bound for one step holds with 1 − d/n in place of d/n; for λ ≥ 2, even with C = 1/2.",
    ),
    "explicit-bounds": Proof(
        (
            "theorem_gsemo",
            "theorem_static_explicit",
            "theorem_state_dependent",
            "theorem_self_adjusting_explicit",
        ),
        "all n ≥ 1, real λ ≥ 1 and real k in [1, n]; self-adjusting: F = 1.5 and all n ≥ 100",
    ),
    "theorem-static": Proof(
        ("theorem_static", "corollary_static"),
        "all n, real λ ≥ 2 and real k in [2, n], with c = 1/k",
        "The theorem holds with the constant 21, and so does its corollary O(n² √log n).",
    ),
    "theorem-state-dependent": Proof(
        ("theorem_state_dependent",),
        "all n ≥ 1, also where λ* < 2",
        "The expected runtime is at most 1 + 116n².",
    ),
    "theorem-self-adjusting": Proof(
        ("theorem_self_adjusting", "theorem_self_adjusting_explicit"),
        "all n ≥ 1 and every F in (1, 2.35]; F up to 10 is supported by simulation, and not proved",
        "The expected runtime is O(n²) for every F in (1, 2.35]; the paper omits this proof.",
    ),
}

GUARDS = Proof(
    ("guard_total_probability", "guard_termination", "guard_exact_value", "mutation_is_bitwise"),
    "the parameters of the theorems",
    shows="verified",
)
"""These are proved, but the tie beside them is not, so they must not raise its status."""


def with_coq(claim: Claim, development: Development) -> Claim:
    """The claim, judged again with what Coq adds to it."""
    if (proof := PROOFS.get(claim.id)) is None:
        return claim
    found = (_evidence(proof, development), *claim.evidence)
    finding = proof.finding or claim.finding
    judged = judge(claim.id, claim.statement, *found, tables=claim.tables, finding=finding)
    # Where z3 has settled the claim already, its range is the one that the statement was made for.
    return replace(judged, range=claim.range) if judged.status == claim.status else judged


def check_specification(development: Development, full: bool) -> Claim:
    """That the theorems are about the reference's algorithms, and are no empty truths."""
    sampled = "" if full else " (two mutants at n = 3: from two of the populations)"
    tie = Evidence(
        "verified",
        "given the same random decisions, the extracted specification and the reference ask the "
        "same questions, and reach the same population, λ and number of evaluations",
        f"all {development.paths:,} paths of an iteration with one or two mutants, and their "
        f"probabilities, for n ≤ {ENUMERATED_UP_TO}{sampled}; {development.iterations:,} seeded "
        f"iterations on six problems, for n ≤ {max(SEEDED_SIZES)}",
        ("Coq's extraction", "OCaml", "doubles in place of reals"),
    )
    guards = _evidence(GUARDS, development)
    return judge(
        SPECIFICATION,
        "The algorithms in Coq are those of the Python reference. No probability leaks from them, "
        "they end with probability 1, and their runtime has a value known from elsewhere.",
        *([guards] if development.complaints else [tie, guards]),
        finding=f"The algorithms in Coq match the Python reference on {development.paths:,} "
        f"enumerated and {development.iterations:,} seeded iterations.",
    )


def _evidence(proof: Proof, development: Development) -> Evidence:
    """The statements are quoted from the file that Coq has checked."""
    missing = [
        f"Statements.v has no {name}" for name in proof.names if name not in development.statements
    ]
    if complaints := development.complaints or missing:
        return machine_check(complaints, proof.shows, "the Coq proofs", proof.range)
    quoted = "; and ".join(f"{name} {development.statements[name]}" for name in proof.names)
    return Evidence(
        proof.shows,
        f"for a specification that passes the comparison with the reference, Coq accepts {quoted}",
        proof.range,
        (
            f"Coq {development.version}",
            "that Spec.v says what the paper means",
            *development.axioms,
        ),
    )
