"""Every claim, checked anew on each run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from gsemo_oracle.claims import (
    experiment,
    explicit_bounds,
    lemma_1,
    lemma_2,
    lemma_3,
    lemma_3_as_printed,
    orders,
    reference_laws,
    theorem_self_adjusting,
    theorem_state_dependent,
    theorem_static,
)
from gsemo_oracle.claims.records import Claim, Effort
from gsemo_oracle.core.parallel import job_count
from gsemo_oracle.core.progress import Progress, silent
from gsemo_oracle.core.seeds import require_seed
from gsemo_reference.errors import require

CLAIMS: dict[str, Callable[[Effort], Claim]] = {
    "dominance": orders.check_dominance,
    "archive": orders.check_archive,
    "lambda-range": orders.check_lambda_range,
    "reference-laws": reference_laws.check,
    "lemma-1": lemma_1.check,
    "lemma-2": lemma_2.check,
    "lemma-3-as-printed": lemma_3_as_printed.check,
    "lemma-3": lemma_3.check,
    "explicit-bounds": explicit_bounds.check,
    "theorem-static": theorem_static.check,
    "theorem-state-dependent": theorem_state_dependent.check,
    "theorem-self-adjusting": theorem_self_adjusting.check,
    "experiment-factor-5": experiment.check,
}


@dataclass(frozen=True)
class Audit:
    """What `audit` returns."""

    claims: tuple[Claim, ...]
    full: bool
    seed: int

    @property
    def failed(self) -> bool:
        """Whether a check that should hold did not."""
        return any(claim.status == "failed" for claim in self.claims)


def audit(
    *,
    full: bool = False,
    claims: Sequence[str] = (),
    seed: int = 0,
    jobs: int | None = None,
    progress: Progress = silent,
) -> Audit:
    """Check the claims with these ids, by default all. `full` simulates up to n = 10⁶."""
    for id in claims:
        require(id in CLAIMS, f"unknown claim {id!r}; choose from {', '.join(CLAIMS)}")
    require_seed(seed)
    effort, chosen = Effort(full, seed, job_count(jobs), progress), list(claims or CLAIMS)
    checked = []
    for done, id in enumerate(chosen):
        progress(id, done, len(chosen))
        checked.append(CLAIMS[id](effort))
    return Audit(tuple(checked), full, seed)
