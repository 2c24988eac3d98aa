"""What following a run takes, whatever the algorithm."""

import math
import random
from abc import ABC, abstractmethod
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import Archive
from gsemo_oracle.conformance.shadow.returned import compare
from gsemo_oracle.conformance.shadow.schedule import AnyLambda, Schedule
from gsemo_oracle.conformance.shadow.steps import Mismatch, Position, Step
from gsemo_oracle.core.traces import Trace


class Follower(ABC):
    """Takes the pieces of one run in order, and keeps no more of them than it needs."""

    def __init__(self, model: Model, n: int, rng: random.Random) -> None:
        self.model, self.rng = model, rng
        self.schedule = (AnyLambda if model.relaxed == "any-lambda" else Schedule)(model, n)
        self.trace = Trace(n, [], [], "")
        self.detours = 0
        """Work spent on explanations beyond one an iteration, about in evaluations."""
        self.positions: list[Position] = []
        """Where the run may stand."""

    def feed(self, piece: Trace, steps: list[Step]) -> None:
        """Append the iterations that the piece completes to `steps`, or raise `Mismatch`."""
        if "minimises" in self.model:
            piece = replace(piece, values=[tuple(-v for v in values) for values in piece.values])
        if piece.offset == 0:
            self.positions = [Position(1, Archive.of(piece.strings[0], piece.values[0]), 1)]
        elif not self.positions:
            return
        else:
            done = min(position.at for position in self.positions) - self.trace.offset
            piece = replace(
                piece,
                strings=self.trace.strings[done:] + piece.strings,
                values=self.trace.values[done:] + piece.values,
                offset=self.trace.offset + done,
            )
        self.follow(piece, self.positions, steps)

    def follow(self, trace: Trace, positions: list[Position], steps: list[Step]) -> None:
        """The same, from given positions within a trace whose values need no change."""
        self.trace, self.positions, self._resume = trace, positions, positions[0]
        if "zero-start" in self.model and trace.offset == 0 and trace.strings[0]:
            raise self.mismatch("initial-point", "start", "it is not all zeros", self._resume)
        self._advance(steps)
        if trace.returned is not None and self.positions:
            faults = [compare(trace, position, steps) for position in self.positions]
            if None not in faults and (fault := faults[0]):
                raise self.mismatch("returned-population", *fault, self.positions[0])

    @abstractmethod
    def _advance(self, steps: list[Step]) -> None:
        """Move `positions` as far through `trace` as whole iterations reach."""

    def mismatch(self, id: str, role: str, message: str, position: Position) -> Mismatch:
        """The error for a failure at this position."""
        return Mismatch(id, role, message, position, self.trace, self._resume)

    def is_closing(self, position: Position) -> bool:
        """Whether all that follows is the subject evaluating its final population."""
        rest = self.trace.strings[position.at - self.trace.offset :]
        members = {x for _, x in position.archive.candidates()}
        return self.trace.is_last and len(rest) <= len(members) and members.issuperset(rest)


def draw(log_weights: Sequence[float], rng: random.Random) -> tuple[int, float]:
    """An index with probability in proportion to its weight, and the log of the total weight."""
    if len(log_weights) == 1:
        return 0, log_weights[0]
    top = max(log_weights)
    sums = list(accumulate([math.exp(weight - top) for weight in log_weights]))
    return bisect(sums, rng.random() * sums[-1], hi=len(sums) - 1), top + math.log(sums[-1])
