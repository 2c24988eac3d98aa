"""Following the classic GSEMO, where only the parent is hidden."""

import math
from bisect import bisect
from functools import lru_cache
from itertools import accumulate

from gsemo_oracle.conformance.shadow.archive import Archive, Exiles, select
from gsemo_oracle.conformance.shadow.follower import Follower
from gsemo_oracle.conformance.shadow.laws import DistanceLaw
from gsemo_oracle.conformance.shadow.steps import Position, Step


class ClassicFollower(Follower):
    """Any string can come from any member, so nearly all of the judging is statistical."""

    def _advance(self, steps: list[Step]) -> None:
        model, trace, uniform = self.model, self.trace, self.rng.random
        strings, values, offset = trace.strings, trace.values, trace.offset
        (position,) = self.positions
        (plan,), archive = self.schedule.plans(position), position.archive
        weights, budget = _weights(plan.law, trace.n), trace.budget or math.inf
        shown = model.forms.get("reevaluate-parent")
        stride, at = 2 if shown else 1, position.at - offset
        while at + stride <= len(strings):
            child = at + (shown == "before")
            y, members = strings[child], archive.strings
            if shown:
                index = self._shown_parent(strings[at + (shown == "after")], archive, at)
            elif len(members) == 1:
                index = 0
            else:
                sums = list(accumulate([weights[(x ^ y).bit_count()] for x in members]))
                index = bisect(sums, uniform() * sums[-1], hi=len(sums) - 1)
            exiles: Exiles = {}
            x, start = members[index], offset + at
            steps.append(Step(archive, index, x, plan, [x ^ y], start, exiles, start < budget))
            if y != x:
                archive = select(model, archive, ((y, values[child]),), exiles)
            at += stride
        self.positions = [Position(offset + at, archive, 1)]

    def _shown_parent(self, x: int, archive: Archive, at: int) -> int:
        if x not in archive.strings:
            position = Position(self.trace.offset + at, archive, 1)
            raise self.mismatch("parent", "parent", "the parent is not a member", position)
        return archive.strings.index(x)


@lru_cache(maxsize=64)
def _weights(law: DistanceLaw, n: int) -> list[float]:
    """The likelihood of a parent at each distance, up to a factor."""
    logs = [law.log_chance(distance) for distance in range(n + 1)]
    top = max(logs)
    return [max(math.exp(value - top), 1e-300) for value in logs]
