"""Following Algorithms 1, 2 and 3, where even the state of the run can be in doubt."""

import heapq
import math
import random
from dataclasses import dataclass

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import select, wrong_selections
from gsemo_oracle.conformance.shadow.follower import Follower, draw
from gsemo_oracle.conformance.shadow.iteration import NEGLIGIBLE, Explanation, Reader
from gsemo_oracle.conformance.shadow.shapes import shape_of
from gsemo_oracle.conformance.shadow.steps import Mismatch, Position, Step

_History = tuple[Step, "_History"] | None
_MOST_PATHS = 400
_WRONG_CHOICE = 8
"""Nats that a relaxed model pays for using its freedom, so that it does so only where it must."""
_FAULTS = {
    "mutants": ("mutant-distance", "mutants at one distance ℓ from a member"),
    "cross": ("offspring-source", "offspring between the parent and the best mutant"),
    "cross-2": ("offspring-source", "offspring between the parent and x⁻"),
}


@dataclass(slots=True)
class _Path:
    position: Position
    log_weight: float = 0.0
    history: _History = None
    """The steps that are not handed out yet, last first."""


_Group = dict[object, _Path]


class BeamFollower(Follower):
    """Keeps every state that fits, and merges equal ones by a weighted draw.

    Nearly always there is one. There are more for a while when λ lies on a half, when a tied winner
    competes, and when copies are not evaluated. Only the last has known odds; in the other cases
    the steps enter no statistic until the doubt is gone.
    """

    def __init__(self, model: Model, n: int, rng: random.Random) -> None:
        super().__init__(model, n, rng)
        self._paths: list[_Path] = []
        self._horizon = 0
        """How far any path has looked."""

    def _advance(self, steps: list[Step]) -> None:
        if [path.position for path in self._paths] != self.positions:
            self._paths = [_Path(position) for position in self.positions]
        self._beam: dict[int, _Group] = {}
        for path in self._paths:
            self._add(path)
        self._paths, self._failure = [], (self.positions[0], "mutants", 0)
        work = 2000 + len(self.trace.strings)
        while self._beam and work > 0 and (self.trace.is_last or not self._paths):
            paths = self._likely(self._beam.pop(min(self._beam)))
            is_alone = len(paths) == 1 and not self._beam and not self._paths
            if is_alone:
                _hand_out(paths[0], steps)
            work -= len(paths)
            for path in paths:
                self._extend(path, is_alone)
        self._settle(steps, gives_up=work <= 0)

    def _settle(self, steps: list[Step], gives_up: bool) -> None:
        self._paths += [path for group in self._beam.values() for path in group.values()]
        if not self._paths:
            if not self.is_closing(self._failure[0]):
                raise self._mismatch()
            self._paths = [_Path(self._failure[0])]
        if self.trace.is_last or gives_up:
            # The odds of paths that end in doubt are not settled, so their last steps do not count.
            before = len(steps)
            furthest = max(path.position.at for path in self._paths) * bool(self.model.relaxed)
            ends = [path for path in self._paths if path.position.at >= furthest]
            _hand_out(max(ends, key=lambda path: path.log_weight), steps)
            if len(self._paths) > 1:
                for step in steps[before:][-3:]:
                    step.is_sure = False
        self._paths.sort(key=lambda path: path.position.at)
        self.positions = [] if gives_up else [path.position for path in self._paths]

    def _extend(self, path: _Path, is_alone: bool) -> None:
        model, trace, position = self.model, self.trace, path.position
        plans = self.schedule.plans(position)
        shapes = [shape_of(model, plan.size, len(position.archive.values[0])) for plan in plans]
        reach = position.at + max((shape.length for shape in shapes), default=0)
        end = trace.offset + len(trace.strings)
        if not plans or reach > end:
            self._paths.append(path)
            if not self.schedule.is_open:
                return
        is_sure = model.skips_offspring or (is_alone and position.at >= self._horizon)
        is_sure &= len(plans) == 1 and position.at < (trace.budget or math.inf)
        is_sure |= model.relaxed is not None  # Such steps only help to place the blame.
        self._horizon = max(self._horizon, reach)
        for plan, shape in zip(plans, shapes, strict=True):
            if position.at + shape.length > end:
                break
            reader = Reader(model, trace, position, plan, shape)
            explanations = reader.explanations(self.rng)
            if not explanations and position.at >= self._failure[0].at:
                self._failure = position, reader.fault(), plan.size
            self.detours += 3 * len(explanations[1:])
            for explanation in explanations:
                explanation.step.is_sure &= is_sure
                self._branch(path, reader, explanation)

    def _branch(self, path: _Path, reader: Reader, found: Explanation) -> None:
        step, plan = found.step, reader.plan
        archives = [(select(self.model, found.archive, found.offers, step.exiles), 0.0)]
        if self.model.relaxed == "any-selection":
            strings = [*found.offers, *reader.first_winners()]
            others = wrong_selections(found.archive, archives[0][0], strings, step.exiles)
            archives += [(archive, -_WRONG_CHOICE) for archive in others]
        weight = path.log_weight + found.log_weight - math.log(len(step.archive.strings))
        if self.model.skips_iterations and self.model.setting.rule == "self-adjusting":
            weight += math.log1p(-plan.law.unseen)
        if self.schedule.is_open and plan.lam != path.position.lam:
            weight -= _WRONG_CHOICE
        for archive, odds in archives:
            lam = self.schedule.next_lam(plan.lam, found.archive, archive)
            position = Position(step.start + found.length, archive, lam)
            self._add(_Path(position, weight + odds, (step, path.history)))

    def _add(self, path: _Path) -> None:
        self._merge(self._beam.setdefault(path.position.at, {}), path)

    def _merge(self, group: _Group, path: _Path) -> bool:
        """Put the path into the group, and say whether its state is new there."""
        _, archive, lam = path.position
        key = archive.strings, archive.rivals, round(lam, 7)
        other = group.setdefault(key, path)
        if other is not path:
            chosen, other.log_weight = draw([other.log_weight, path.log_weight], self.rng)
            if chosen:
                other.position, other.history = path.position, path.history
        return other is path

    def _likely(self, group: _Group) -> list[_Path]:
        if len(group) == 1 and not self.model.skips_iterations:
            return list(group.values())
        least = max(path.log_weight for path in group.values()) - NEGLIGIBLE
        if self.model.skips_iterations and self.model.setting.rule == "self-adjusting":
            self._add_unseen_iterations(group, least)
        paths = [path for path in group.values() if path.log_weight >= least]
        return sorted(paths, key=lambda path: -path.log_weight)[:_MOST_PATHS]

    def _add_unseen_iterations(self, group: _Group, least: float) -> None:
        """An iteration with ℓ = 0 leaves no trace, yet λ grows in it."""
        queue = [(path.position.lam, order, path) for order, path in enumerate(group.values())]
        heapq.heapify(queue)
        while queue:
            lam, order, path = heapq.heappop(queue)
            unseen = self.schedule.plans(path.position)[0].law.unseen
            if unseen and (weight := path.log_weight + math.log(unseen)) >= least:
                archive = path.position.archive
                lam = self.schedule.next_lam(lam, archive, archive)
                later = _Path(path.position._replace(lam=lam), weight, path.history)
                if self._merge(group, later):
                    heapq.heappush(queue, (lam, order, later))

    def _mismatch(self) -> Mismatch:
        position, role, size = self._failure
        id, expected = _FAULTS[role]
        message = f"expected {expected}, with λ rounded to {size}; saw others"
        return self.mismatch(id, role, message, position)


def _hand_out(path: _Path, steps: list[Step]) -> None:
    """Move the path's history to `steps`."""
    pending = []
    while path.history is not None:
        step, path.history = path.history
        pending.append(step)
    steps.extend(reversed(pending))
