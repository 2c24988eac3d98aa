"""One model against the traces, until they end or reject it."""

import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gsemo_oracle.conformance.checks.batch import Batch
from gsemo_oracle.conformance.checks.crossover import check_crossover
from gsemo_oracle.conformance.checks.exiles import check_exiles
from gsemo_oracle.conformance.checks.length import check_length
from gsemo_oracle.conformance.checks.parent import check_parent
from gsemo_oracle.conformance.checks.positions import check_positions
from gsemo_oracle.conformance.checks.start import check_starts
from gsemo_oracle.conformance.checks.tally import Cell, Tally
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.beam import BeamFollower
from gsemo_oracle.conformance.shadow.classic import ClassicFollower
from gsemo_oracle.conformance.shadow.follower import Follower
from gsemo_oracle.conformance.shadow.laws import DistanceLaw
from gsemo_oracle.conformance.shadow.steps import Mismatch, Step
from gsemo_oracle.core.traces import Source, Trace

CHECKS = (check_parent, check_exiles, check_length, check_positions, check_crossover)

LEAST_MUTANTS = 1000
"""With fewer, a mutation rate that is off by a third could pass."""

_FIRST_LOOK = 3000
_LONGEST_WAIT = 25_000
_BITS_IN_A_BATCH = 4_000_000


def follower(model: Model, n: int, rng: random.Random) -> Follower:
    """The follower for a new run."""
    kind = ClassicFollower if model.setting.algorithm == "gsemo" else BeamFollower
    return kind(model, n, rng)


@dataclass
class Exposure:
    """What the traces gave the model a chance to get wrong."""

    runs: int = 0
    iterations: int = 0
    mutants: int = 0
    """Of the iterations that entered the statistics."""
    largest_population: int = 0
    has_shrunk: bool = False
    """The rounded λ has fallen within a run."""

    def __post_init__(self) -> None:
        self.fates: set[str] = set()
        self.sizes: set[int] = set()
        """The rounded values of λ."""
        self.ties: Counter[tuple[bool, bool]] = Counter()
        self.distances: Counter[tuple[int, DistanceLaw, int]] = Counter()
        """Of first mutants, with n and the law that they should follow; for `with-replacement`."""

    def add(self, steps: list[Step]) -> None:
        """Take note of some iterations."""
        self.iterations += len(steps)
        self.mutants += sum(len(step.mutants) for step in steps if step.is_sure)
        self.fates.update(fate for step in steps for fate in step.exiles.values())
        self.sizes.update(step.plan.size for step in steps)
        self.has_shrunk = self.has_shrunk or any(
            a.start < b.start and a.plan.size > b.plan.size for a, b in pairwise(steps)
        )
        self.ties.update(tie for step in steps for tie in step.ties)
        sizes = (len(step.archive.strings) for step in steps)
        self.largest_population = max(self.largest_population, max(sizes, default=0))


class Trial:
    """The outcome is a `mismatch`, some `alarms`, both or neither."""

    def __init__(self, model: Model, alpha: float, seed: int) -> None:
        self.model, self.tally, self.exposure = model, Tally(alpha), Exposure()
        self.evaluations = 0
        """How many the model withstood."""
        self.detours = 0
        self.mismatch: Mismatch | None = None
        self.alarms: list[Cell] = []
        self._rng = random.Random(f"posterior {seed}")
        self._steps: dict[int, list[Step]] = defaultdict(list)
        self._starts: dict[int, list[int]] = defaultdict(list)

    @property
    def symptoms(self) -> frozenset[str]:
        """Empty if the model stands."""
        symptoms = {cell.check.symptom for cell in self.alarms}
        if self.mismatch is not None:
            symptoms.add("start" if self.mismatch.role == "start" else "structure")
        return frozenset(symptoms)

    @property
    def is_lost(self) -> bool:
        """The model stayed in such doubt that it judged next to nothing of what it withstood."""
        is_long = self.model.skips_offspring and self.evaluations > _FIRST_LOOK
        return is_long and self.exposure.mutants < self.evaluations / 10

    def run(self, source: Source, limit: float = math.inf, is_patient: bool = False) -> "Trial":
        """Judge the traces, or their first `limit` evaluations.

        A patient trial does not stop at an alarm, and after a mismatch goes on with the next run.
        So it gathers evidence on the cause.
        """
        look, current = _FIRST_LOOK, None
        for piece in source():
            if piece.offset == 0:
                current = follower(self.model, piece.n, self._rng)
                self._starts[piece.n].append(piece.strings[0])
                self.exposure.runs += 1
            if current is not None and (mismatch := self._feed(current, piece)):
                self.mismatch, current = mismatch, None
                if not is_patient:
                    if mismatch.id == "returned-population":
                        self._look()
                    self._steps.clear()
                    return self
            if self.evaluations >= min(look, limit):
                self._look()
                if (self.alarms and not is_patient) or self.evaluations >= limit:
                    return self
                wait = min(self.evaluations, _LONGEST_WAIT, 10 * _BITS_IN_A_BATCH // piece.n)
                look = self.evaluations + wait
        self._look()
        return self

    def _feed(self, current: Follower, piece: Trace) -> Mismatch | None:
        steps: list[Step] = []
        try:
            current.feed(piece, steps)
        except Mismatch as mismatch:
            # A model that fails at the very end must rank below one that got through.
            self.evaluations += min(mismatch.position.at - piece.offset, len(piece.strings) - 1)
            return mismatch.with_traceback(None)
        finally:
            self.detours, current.detours = self.detours + current.detours, 0
            self._steps[piece.n] += steps
        self.evaluations += len(piece.strings)
        return None

    def _look(self) -> None:
        rng = np.random.default_rng(self._rng.getrandbits(64))
        for n, strings in self._starts.items():
            if "zero-start" not in self.model:
                check_starts(n, strings, self.tally)
        for n, steps in self._steps.items():
            self.exposure.add(steps)
            sure = [step for step in steps if step.is_sure]
            if "with-replacement" in self.model:
                distances = ((n, step.plan.law, step.mutants[0].bit_count()) for step in sure)
                self.exposure.distances.update(distances)
            size = max(1, _BITS_IN_A_BATCH // (n * max((s.plan.size for s in sure), default=1)))
            for first in range(0, len(sure), size):
                batch = Batch(n, sure[first : first + size], rng)
                for check in CHECKS:
                    check(batch, self.tally)
        self._steps.clear()
        self._starts.clear()
        self.alarms = self.tally.alarms()
