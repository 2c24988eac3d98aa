"""A function that follows a script: it plants strings with chosen values, and lets all others fail.

It runs beside the subject. Given the same calls it does the same again, which is how the oracle
learns afterwards what it planted.
"""

import random
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from gsemo_oracle.diagnosis.blocks import Block, Call, Grammar, Parser, majority
from gsemo_oracle.diagnosis.terrain import Terrain, Walker
from gsemo_oracle.subjects.jobs import RunIsOver
from gsemo_reference import Values

Offset = tuple[int, int]
"""Values relative to those of the first member. Further objectives follow one of the two."""

REACH = 7
"""The room that the values leave above the first member, and below every plant."""
_PATIENCE = 2500


class Opening(Enum):
    """How the run gets a population of one that no later string can change."""

    FIRST = auto()
    """The first string is the best."""
    LADDER = auto()
    """The first strings get better and better, until one has displaced whatever was there."""
    DESCENT = auto()
    """Few ones are the second objective, so only the all-zeros string can beat all others."""
    EMPTY = auto()
    """The same, from an all-zeros start that has the value 0 and is not evaluated."""


@dataclass(frozen=True)
class Stage:
    """The setting of an experiment."""

    n: int
    objectives: int
    level: int
    """The value of the first member."""
    grammar: Grammar
    fewer_ones: bool = False
    opening: Opening = Opening.FIRST
    starts: int = 1
    """Initial points that serve as parents."""
    idle_starts: int = 0
    """Further ones, which the first keeps out of P."""
    size: int = 1
    """The usual number of mutants."""
    largest: int = 1
    """A run ends at an iteration with more mutants."""
    bed: Call = Call.MUTANT
    """What is planted. A planted mutant wins its phase, and so may be copied by crossover."""
    has_offspring: bool = True
    """Some lie strictly between the parent and the winner, if only once λ has grown."""
    is_uniform: bool = True
    """Mutation favours no bits, so a child of one member hardly ever looks like another's."""
    is_bounded: bool = False
    """Children with many ones are dropped before f, so some members seem to serve less."""
    stall: str = ""
    """What was seen, if a self-adjusting λ stays at 1 while no string improves on the first."""
    tails: dict[int, int] = field(default_factory=dict)
    """Where that is known, the number of calls that follow each number of mutants."""
    repeats: int = 0
    """Calls of an iteration that evaluate its winners again."""
    shows_parent: bool = False
    """The call before the mutants, or after the offspring, is the parent's."""
    gap: int = 2
    """The least distance between members."""
    home: Offset = (0, 0)
    """Added to the first member's values."""
    is_uphill: bool = False
    """The first string is the worst instead."""
    is_narrow: bool = False
    """The values of failing strings lie close together."""
    terrain: Terrain | None = None
    """Where the values come from if the grammar follows the parent."""

    def with_any_lambda(self) -> "Stage":
        """This stage, for runs in which the number of mutants changes."""
        return replace(self, grammar=replace(self.grammar, size=0))

    @property
    def far_plants(self) -> tuple[Offset, Offset]:
        """Incomparable with the first member, and so low that a state-dependent λ falls to 1."""
        low = -2 * self.level // 3
        return (low, REACH), (REACH, low)

    def on(self, terrain: Terrain) -> "Stage":
        """This stage, with a parent that may move."""
        grammar = replace(self.grammar, follows=True)
        return replace(self, grammar=grammar, terrain=terrain, opening=Opening.FIRST)


class Act(NamedTuple):
    """Plant some strings in one iteration, and then let `calm` iterations pass."""

    plants: tuple[Offset, ...] = ()
    calm: int = 0
    bed: Call | None = None
    gap: int | None = None
    from_size: tuple[int, int] = (0, 0)
    """Wait until that many mutants have been seen in so many iterations."""
    until_served: int = 0
    """The calm ends once the plant has been the parent this often."""
    is_last: bool = False
    """Only the last offspring of an iteration is planted."""


@dataclass
class Scene:
    """An act as it was played."""

    plants: list[int]
    """Indices of members."""
    block: Block | None
    """In which they were planted."""
    first: int
    """The index of the first block after that."""
    calm: list[Block] = field(default_factory=list)
    is_whole: bool = False


class _Seen(NamedTuple):
    string: int
    is_new: bool
    call: Call


_Play = Generator[Values | None, _Seen, _Seen]
"""Takes each call, and yields the values of a string that is planted."""


class Director:
    """One run of a script."""

    def __init__(self, stage: Stage, script: Sequence[Act], seed: int) -> None:
        self.stage, self.script, self._rng = stage, script, random.Random(f"director {seed}")
        self.seed = seed
        self.parser, self.scenes = Parser(stage.n, stage.grammar), list[Scene]()
        self.values: dict[int, Values] = {}
        self.calls: list[int] = []
        self.opened = 0
        """Calls until the population was the first member alone."""
        offsets = [stage.home, *(plant for act in script for plant in act.plants)]
        self._dead = max(1, stage.level + min(map(min, offsets)) - REACH)
        self._ones = {f2: 2 + rank for rank, f2 in enumerate(sorted({o[1] for o in offsets})[::-1])}
        self._axes = [0, 1, *(self._rng.randrange(2) for _ in range(stage.objectives))]
        self._axes = self._axes[: stage.objectives]
        if stage.objectives > 2:
            self._rng.shuffle(self._axes)
        self._origin: Values = (stage.level,) * stage.objectives
        self._walker = stage.terrain and Walker(stage.terrain, self._rng)
        self._play = self._act_out()
        next(self._play)

    def __call__(self, string: int) -> Values:
        is_new, call, blocks = string not in self.values, Call.OTHER, self.parser.blocks
        if self.parser.members:
            call = self.parser.read(string, is_new, len(self.calls))
        self.calls.append(string)
        is_over = call is Call.MUTANT and (self._is_too_large(blocks[-1]) or self._is_at_top())
        try:
            planted = None if is_over else self._play.send(_Seen(string, is_new, call))
        except StopIteration:
            planted, is_over = None, True
        if is_new:
            self.values[string] = planted or self._unscripted(call)
        if is_over:
            raise RunIsOver(self.values[string])
        return self.values[string]

    @property
    def blocks(self) -> list[Block]:
        """The whole ones."""
        return self.parser.blocks[:-1]

    def f(self, string: int) -> Values:
        """The values of an evaluated string, with an objective that the subject adds itself."""
        values = self.values.get(string, (0,) * self.stage.objectives)
        return (*values, self.stage.n - string.bit_count()) if self.stage.fewer_ones else values

    def _is_too_large(self, block: Block) -> bool:
        """Iterations without offspring run together, but seldom many with one large ℓ."""
        if len(block.mutants) <= self.stage.largest:
            return False
        lengths = [mutant.bit_count() for mutant in block.mutants[-self.stage.largest :]]
        return min(lengths) > 2 and (
            len(set(lengths)) == 1 or min(lengths) > self.stage.largest / 3
        )

    def _is_at_top(self) -> bool:
        terrain, blocks = self.stage.terrain, self.parser.blocks
        return bool(terrain and blocks[1:] and self.f(blocks[-2].x)[0] >= terrain.summit)

    def _unscripted(self, call: Call) -> Values:
        stage, uniform, blocks = self.stage, self._rng.random, self.parser.blocks
        if self._walker and blocks:
            return (self._walker.value(blocks, self.f(blocks[-1].x)[0], call),)
        low, high = 0, 1 if stage.opening is Opening.EMPTY else self._dead
        if stage.is_uphill:
            low, high = stage.level + 1, stage.level + 1 + REACH
        elif stage.is_narrow:
            low, high = high // 2, min(high, high // 2 + REACH)
        return tuple([low + int(uniform() * (high - low)) for _ in range(stage.objectives)])

    def _at(self, offset: Offset) -> Values:
        return tuple(v + offset[axis] for v, axis in zip(self._origin, self._axes, strict=True))

    def _act_out(self) -> Generator[Values | None, _Seen, None]:
        seen = yield from self._open((yield None))
        self.opened = len(self.calls) - 1
        for act in self.script:
            scene = Scene([], None, len(self.parser.blocks))
            if act.plants and min(self._origin) < self._dead:
                return  # The ladder has left a failing string as the parent.
            if act.plants:
                seen = yield from self._plant(act, scene, seen)
                if len(scene.plants) < len(act.plants):
                    return
            self.scenes.append(scene)
            seen = yield from self._calm(act, scene, seen)

    def _open(self, seen: _Seen) -> _Play:
        stage, members = self.stage, self.parser.members
        if stage.opening is Opening.EMPTY:
            members.append(0)
            return seen._replace(call=self.parser.read(seen.string, True, 0))
        if stage.opening is Opening.FIRST:
            starts, count = [], stage.starts + stage.idle_starts
            for place in range(count):
                starts.append(seen.string)
                if place == count - 1:
                    members.extend(dict.fromkeys(starts[: stage.starts]))
                seen = yield None if place else self._at(stage.home)
            return seen
        if stage.opening is Opening.LADDER:
            return (yield from self._climb(seen))
        return (yield from self._descend(seen))

    def _climb(self, seen: _Seen) -> _Play:
        stage = self.stage
        steps = 12 + 6 * stage.size + stage.starts + stage.idle_starts
        for step in range(steps):
            rise = step if stage.level > 4 * stage.n else step * 4 // steps
            seen = yield tuple(v + rise - 3 for v in self._origin)
        recent: list[int] = []
        while len(recent) < 20 + 6 * stage.size:
            recent += [seen.string] * seen.is_new
            seen = yield None
        self.parser.members.append(home := majority(recent, stage.n))
        self._origin = self.values.get(home, (0,) * stage.objectives)
        return (yield None)

    def _descend(self, seen: _Seen) -> _Play:
        """Fewer ones are better, until the strings are children of the all-zeros string."""
        recent: list[int] = []
        while recent or seen.string:
            recent += [seen.string] * seen.is_new
            seen = yield self._by_ones(seen.string)
            if len(recent) >= 20 + 6 * self.stage.size:
                if not majority(recent, self.stage.n):
                    break
                recent = []
        self.parser.members.append(0)
        return (yield self._by_ones(seen.string))

    def _by_ones(self, string: int) -> Values:
        ones = string.bit_count()
        return (max(0, self._dead - 1 - ones) if ones else self._dead + REACH - 1,)

    def _plant(self, act: Act, scene: Scene, seen: _Seen) -> _Play:
        parser, bed = self.parser, act.bed or self.stage.bed
        size, times = act.from_size
        while times > 0:
            count = len(parser.blocks)
            seen = yield None
            times -= len(parser.blocks) > count > 0 and len(parser.blocks[-2].mutants) >= size
        last = len(parser.blocks) + _PATIENCE
        for offset in act.plants:
            while not (seen.is_new and seen.call is bed and self._suits(seen.string, offset, act)):
                if len(parser.blocks) > last:
                    return seen
                seen = yield None
            if len(parser.blocks) > last:
                return seen
            scene.block, scene.first = parser.blocks[-1], len(parser.blocks)
            last = scene.first
            scene.plants.append(len(parser.members))
            parser.members.append(seen.string)
            seen = yield self._at(offset)
        return seen

    def _suits(self, string: int, offset: Offset, act: Act) -> bool:
        if self.stage.fewer_ones and string.bit_count() != self._ones[offset[1]]:
            return False
        # What looks like an offspring beyond the phase is a mutant of the next iteration.
        block = self.parser.blocks[-1]
        left = self.stage.tails.get(len(block.mutants), len(block.tail)) - len(block.tail)
        if left < 0 or (act.is_last and left):
            return False
        gap = self.stage.gap if act.gap is None else act.gap
        return all((string ^ x).bit_count() >= gap for x in self.parser.members)

    def _calm(self, act: Act, scene: Scene, seen: _Seen) -> _Play:
        blocks, served, mutants = self.parser.blocks, 0, 0
        while len(scene.calm) < act.calm or mutants < act.calm * self.stage.size * 0.8:
            while len(blocks) <= scene.first + len(scene.calm) + 1:
                seen = yield None
            scene.calm.append(block := blocks[scene.first + len(scene.calm)])
            mutants += len(block.mutants)
            served += block.is_sure and block.member in scene.plants
            if 0 < act.until_served <= served:
                break
        scene.is_whole = True
        return seen


def replayed(
    stage: Stage,
    script: Sequence[Act],
    seed: int,
    calls: Sequence[int],
    values: dict[int, Values] | None = None,
) -> Director:
    """The director as it stood after these calls. It needs their values if the stage is another."""
    director = Director(stage, script, seed)
    with suppress(RunIsOver):
        for string in calls:
            director(string)
    director.values = values or director.values
    return director
