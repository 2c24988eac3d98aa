"""Following the evaluations around a mismatch again, under another model."""

import random
from dataclasses import replace

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.steps import Mismatch, Step
from gsemo_oracle.conformance.trial import follower

_LOOKAHEAD = 300


def replay(model: Model, mismatch: Mismatch, beyond: int) -> tuple[list[Step], bool]:
    """The steps up to some evaluations beyond the mismatch, and whether the model gets that far."""
    trace, steps = mismatch.trace, list[Step]()
    end = mismatch.position.at - trace.offset + beyond
    cut = replace(trace, strings=trace.strings[:end], values=trace.values[:end], returned=None)
    try:
        current = follower(model, trace.n, random.Random(0))
        current.follow(replace(cut, is_last=True), [mismatch.resume], steps)
    except Mismatch:
        return steps, False
    return steps, bool(steps) and (steps[-1].start >= mismatch.position.at or len(steps) > 1)


def is_explained(model: Model, mismatch: Mismatch) -> bool:
    """Whether the model gets past the mismatch."""
    return replay(model, mismatch, _LOOKAHEAD)[1]
