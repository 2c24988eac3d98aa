"""The oracle's statistical checks, on iterations that were cut out without a model."""

from collections.abc import Callable, Sequence

import numpy as np

from gsemo_oracle.conformance.checks.batch import Batch
from gsemo_oracle.conformance.checks.tally import Cell, Tally
from gsemo_oracle.conformance.shadow.steps import Step
from gsemo_oracle.diagnosis.lab import Lab


def gross(tally: Tally, iterations: int, slack: float) -> list[Cell]:
    """The alarms that remain if that share of the iterations was misread."""
    return [
        cell
        for cell in tally.alarms()
        if cell.hits < (1 - 2 * slack) * cell.expected
        or cell.hits > (1 + slack) * cell.expected + slack / 2 * min(iterations, cell.trials)
    ]


def failures(
    lab: Lab, n: int, steps: Sequence[Step], check: Callable[[Batch, Tally], None], slack: float
) -> list[Cell]:
    """The events that are clearly too common or too rare, the clearest first."""
    tally = Tally(lab.alpha)
    if steps:
        check(Batch(n, list(steps), np.random.default_rng(lab.seed)), tally)
    return gross(tally, len(steps), slack)
