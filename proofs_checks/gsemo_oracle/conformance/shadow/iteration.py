"""The ways in which the next evaluations can be one iteration of Algorithm 1, 2 or 3."""

import math
import random
from collections.abc import Iterator
from functools import reduce
from itertools import product
from operator import or_
from typing import NamedTuple

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.archive import Archive, Offer
from gsemo_oracle.conformance.shadow.follower import draw
from gsemo_oracle.conformance.shadow.shapes import Shape
from gsemo_oracle.conformance.shadow.skipped import alignments, log_chance_of_taking
from gsemo_oracle.conformance.shadow.steps import Phase, Plan, Position, Step
from gsemo_oracle.core.traces import Trace

NEGLIGIBLE = 40.0
"""An explanation is dropped if another is e⁴⁰ times as likely."""


class Explanation(NamedTuple):
    """One way to read the iteration."""

    step: Step
    log_weight: float
    length: int
    offers: list[Offer]
    archive: Archive
    """The population before selection, with rivals that the iteration rules out removed."""


class _Parent(NamedTuple):
    """A member that fits the mutants."""

    member: int
    string: int
    masks: list[int]
    log_weight: float


class Reader:
    """Reads one iteration. After it finds nothing, `fault` is the role that failed."""

    def __init__(self, model: Model, trace: Trace, position: Position, plan: Plan, shape: Shape):
        self.model, self.position, self.plan, self.shape = model, position, plan, shape
        at = position.at - trace.offset
        self.strings = trace.strings[at : at + shape.length]
        self.values = trace.values[at : at + shape.length]
        self.fault = "mutants"

    def explanations(self, rng: random.Random) -> list[Explanation]:
        """All that differ in where they leave the run, each drawn from its posterior."""
        parents = list(self._parents())
        if not parents:
            return []
        self.fault = "cross"
        winners = [self._best(b) for b in range(len(self.values[0]))]
        if self.model.skips_offspring:
            return [item for x in parents for item in self._with_gaps(x, winners, rng)]
        return self._complete(parents, winners, rng)

    def _parents(self) -> Iterator[_Parent]:
        shape, law = self.shape, self.plan.law
        mutants = self.strings[shape.mutants.start : shape.mutants.stop]
        for index, x in self.position.archive.candidates():
            if shape.parent is not None and self.strings[shape.parent] != x:
                continue
            masks = [x ^ y for y in mutants]
            distances = list(map(int.bit_count, masks))
            weight = law.log_likelihood(distances)
            if self.model.relaxed == "any-distance":
                weight = sum(map(law.log_chance, distances))
            if weight is not None and (distances[0] or not self.model.skips_iterations):
                yield _Parent(index, x, masks, weight)

    def _best(self, objective: int) -> list[int]:
        """The places of the mutants that can be the winner, the first and the last among them."""
        places = self.shape.mutants
        if self.model.relaxed == "any-winner":
            return list(places)
        column = [self.values[place][objective] for place in places]
        top = max(column)
        if column.count(top) == 1:
            return [places[column.index(top)]]
        tied = [place for place, value in zip(places, column, strict=True) if value == top]
        return tied if len({self.strings[place] for place in tied}) > 1 else tied[:1]

    def _complete(
        self, parents: list[_Parent], winners: list[list[int]], rng: random.Random
    ) -> list[Explanation]:
        """Every offspring is evaluated.

        Any way to break ties conforms, so a phase with tied winners has no known law. It can rule
        an iteration out, but it has no part in the draw of the parent or in any statistic.
        """
        first, strings = self.shape.mutants.stop, self.strings
        offspring: list[list[int]] = [[] for _ in winners]
        for place, owner in enumerate(self.shape.owners, first):
            offspring[owner].append(strings[place])
        drawable, feasible = [], []
        for parent in parents:
            weight, phases, fitting = self._cross(parent, winners, offspring)
            if weight is not None:
                drawable.append((parent, weight, phases))
                if all(fitting):
                    feasible.append((parent, weight, fitting))
        if not feasible:
            return []
        chosen, total = draw([weight for _, weight, _ in drawable], rng)
        step = self._step(drawable[chosen][0], drawable[chosen][2])
        if len(feasible) == 1:
            pairs = zip(winners, feasible[0][2], strict=True)
            step.ties = [(tied[0] in fit, tied[-1] in fit) for tied, fit in pairs if len(tied) > 1]
        archive = self._narrowed([(parent, weight) for parent, weight, _ in feasible])
        places = range(first, first + len(self.shape.owners))
        offers = [(strings[place], self.values[place]) for place in places]
        if "winner-competes" not in self.model:
            return [Explanation(step, total, self.shape.length, offers, archive)]
        choices = sorted({choice for _, _, fitting in feasible for choice in product(*fitting)})
        return [
            Explanation(step, total, self.shape.length, offers + self._offers(choice), archive)
            for choice in choices
        ]

    def _cross(
        self, parent: _Parent, winners: list[list[int]], offspring: list[list[int]]
    ) -> tuple[float | None, list[Phase], list[list[int]]]:
        """The weight with the untied phases, those phases, and the winners that fit each phase."""
        x, weight = parent.string, parent.log_weight
        phases, fitting = [], []
        for objective, tied in enumerate(winners):
            masks = [x ^ y for y in offspring[objective]]
            taken = 0 if self.model.relaxed == "any-offspring" else reduce(or_, masks, 0)
            fitting.append([place for place in tied if not taken & ~(x ^ self.strings[place])])
            if not fitting[-1] and objective and all(fitting[:-1]):
                self.fault = "cross-2"
            if len(tied) > 1:
                continue
            if not fitting[-1]:
                return None, [], []
            winner = x ^ self.strings[tied[0]]
            if winner:
                bits = sum(map(int.bit_count, masks))
                weight += log_chance_of_taking(bits, winner.bit_count() * len(masks), self.plan.c)
                phases.append(Phase(objective, winner, masks))
        return weight, phases, fitting

    def _with_gaps(
        self, parent: _Parent, winners: list[list[int]], rng: random.Random
    ) -> Iterator[Explanation]:
        """Copies are not evaluated. Ties are taken to be broken uniformly."""
        x, first, owners = parent.string, self.shape.mutants.stop, self.shape.owners
        seen = [x ^ y for y in self.strings[first:]]
        skips_winner = self.model.forms["copies-not-evaluated"] == "of-parent-or-winner"
        prior = parent.log_weight - math.log(math.prod(map(len, winners)))
        archive = self._narrowed([(parent, 0)])
        for choice in product(*winners):
            masks = [x ^ self.strings[place] for place in choice]
            for weight, used, full in alignments(
                seen, masks, owners, self.plan.c, skips_winner, rng
            ):
                phases = [
                    Phase(b, mask, [y for y, owner in zip(full, owners, strict=True) if owner == b])
                    for b, mask in enumerate(masks)
                ]
                offers = self._offers(tuple(range(first, first + used)))
                offers += [(x, archive.values[parent.member])] * (0 in full)
                offers += self._offers(
                    tuple(
                        choice[b]
                        for b, mask, made in phases
                        if mask in made or "winner-competes" in self.model
                    )
                )
                untied = [item for item in phases if item.winner and len(winners[item[0]]) == 1]
                step = self._step(parent, untied)
                yield Explanation(step, prior + weight, first + used, offers, archive)

    def _offers(self, places: tuple[int, ...]) -> list[Offer]:
        return [(self.strings[place], self.values[place]) for place in places]

    def _step(self, parent: _Parent, phases: list[Phase]) -> Step:
        at, archive, _ = self.position
        x = parent.string
        exiles = {x ^ mask: "mutant" for mask in parent.masks if mask}
        is_sure = not archive.rivals
        return Step(archive, parent.member, x, self.plan, parent.masks, at, exiles, is_sure, phases)

    def _narrowed(self, feasible: list[tuple[_Parent, float]]) -> Archive:
        archive = self.position.archive
        if not archive.rivals:
            return archive
        least = max(weight for _, weight in feasible) - NEGLIGIBLE
        likely = [parent for parent, weight in feasible if weight >= least]
        if len({parent.member for parent in likely}) > 1:
            return archive
        return archive.narrowed(likely[0].member, [parent.string for parent in likely])
