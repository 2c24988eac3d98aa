"""Strings that selection keeps out do not come back as parents.

With several mutants a wrong parent is an outright mismatch. With one it is not, but a parent is
copied whenever ℓ = 0, and a string outside the population turns up again only by chance.
"""

import math
from collections import defaultdict

from gsemo_oracle.conformance.checks.batch import Batch
from gsemo_oracle.conformance.checks.tally import Check, Tally
from gsemo_oracle.conformance.shadow.archive import FATES

EXILES = {
    fate: Check("population", role, "selection", "the update of the population")
    for fate, (role, _) in FATES.items()
}


def check_exiles(batch: Batch, tally: Tally) -> None:
    """Watch the latest string of each fate."""
    watched: dict[str, int] = {}
    sums: dict[str, list[float]] = defaultdict(lambda: [0, 0, 0])
    start, law = 0, None
    chances: dict[int, float] = {}
    for step in batch.steps:
        if step.start <= start:
            watched = {}
        start = step.start
        if step.plan.law is not law:
            law, chances = step.plan.law, {}
        if len(step.mutants) == 1:
            x, (mask,) = step.parent, step.mutants
            for fate, exile in watched.items():
                if distance := (x ^ exile).bit_count():
                    if distance not in chances:
                        chances[distance] = math.exp(law.log_chance(distance))
                    cell = sums[fate]
                    cell[0] += x ^ exile == mask
                    cell[1] += chances[distance]
                    cell[2] += 1
        for exile, fate in step.exiles.items():
            watched[fate] = exile
    for fate, (hits, expected, trials) in sums.items():
        label = f"share of iterations that copy {FATES[fate][1]}"
        tally.add(EXILES[fate], label, hits, expected, trials)
