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
_OPERATORS_UP_TO = 6


def _differences(task: int | Start, merge: bool) -> list[str]:
    if isinstance(task, int):
        return equivalence.operator_differences(task)
    return equivalence.iteration_differences(task, merge=merge)


def check(effort: Effort) -> Claim:
    """Enumerate every random decision. The full audit merges no sequences of them."""
    lams = (Fraction(1), Fraction(3, 2), Fraction(2)) if effort.full else (Fraction(1), Fraction(2))
    tasks = [*range(_OPERATORS_UP_TO, 0, -1), *reversed(list(equivalence.starts(3, lams)))]
    complaints, differences = [], partial(_differences, merge=not effort.full)
    for done, found in enumerate(in_parallel(differences, tasks, effort.jobs), 1):
        complaints += found
        effort.progress(ID, done, len(tasks))
    found_equal = machine_check(
        sorted(complaints),
        "verified",
        "every random decision of the real functions is enumerated, in exact fractions",
        f"each operator for n ≤ {_OPERATORS_UP_TO}; an iteration of the GSEMO and of Algorithms 2 "
        f"and 3 from every covered set, for n ≤ 3 and λ in {{{', '.join(map(str, lams))}}}",
    )
    return judge(ID, STATEMENT, found_equal)
