"""The reference has the laws that the proofs, the chain and the simulator work with."""

from fractions import Fraction
from functools import partial

from gsemo_oracle.claims.proofs import machine_check
from gsemo_oracle.claims.records import Claim, Effort, judge
from gsemo_oracle.core.parallel import in_parallel
from gsemo_oracle.formal import equivalence
from gsemo_oracle.formal.equivalence import Start

ID = "reference-laws"
STATEMENT = (
    "The reference's operators, and its iterations on OneMinMax, have exactly the closed-form "
    "laws. In particular, only numbers of ones matter."
)


def _differences(task: int | Start, merge: bool) -> list[str]:
    if isinstance(task, int):
        return equivalence.operator_differences(task)
    return equivalence.iteration_differences(task, merge=merge)


def check(effort: Effort) -> Claim:
    """Enumerate every random decision. The full audit merges no sequences of them."""
    lams = (Fraction(1), Fraction(3, 2), Fraction(2)) if effort.full else (Fraction(1), Fraction(2))
    operators_up_to = 5 if effort.quick else 6
    starts = [s for s in equivalence.starts(3, lams) if not effort.quick or s.n < 3 or s.lam == 1]
    tasks = [*range(operators_up_to, 0, -1), *reversed(starts)]
    complaints, differences = [], partial(_differences, merge=not effort.full)
    for done, found in enumerate(in_parallel(differences, tasks, effort.jobs), 1):
        complaints += found
        effort.progress(ID, done, len(tasks))
    found_equal = machine_check(
        sorted(complaints),
        "verified",
        "every random decision of the real functions is enumerated, in exact fractions",
        f"each operator for n ≤ {operators_up_to}; an iteration of the GSEMO and of Algorithms 2 "
        f"and 3 from every covered set, for n ≤ 3 and λ in {{{', '.join(map(str, lams))}}}"
        + " (at n = 3, λ = 1 only)"
        * effort.quick,
    )
    finding = "For small n, the Python reference has exactly the probabilities used in the proofs."
    return judge(ID, STATEMENT, found_equal, finding=finding)
