"""Who served as a parent after each plant, against who should have."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Sequence
from enum import Enum, auto
from itertools import groupby
from operator import gt
from typing import NamedTuple

from gsemo_oracle.core.traces import spell_values
from gsemo_oracle.diagnosis.blocks import Block
from gsemo_oracle.diagnosis.director import REACH, Act, Director, Offset, Scene, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_reference import Values, strictly_dominates, weakly_dominates

_OFTEN = 3
"""Iterations as a parent that show a string to be a member. Misreading gives one in 2,000."""
CALM = 15
"""Iterations for each member. A member then serves fewer than 3 times once in 30,000 trials."""
NOISE = 0.04
"""A bound on the share of trials that a right rule fails."""
FOLLOWERS: tuple[Offset, ...] = ((-6, REACH), (REACH - 1, -5), (REACH, -6))
"""Incomparable with all other plants. After them, no other is the newest member or an extreme."""
_REPLAYS = 6


class Event(Enum):
    """A question that a trial answers with yes, where the paper says no."""

    ADMITS_DOMINATED = auto()
    ADMITS_TIED = auto()
    REJECTS_BETTER = auto()
    REJECTS_INCOMPARABLE = auto()
    KEEPS_DOMINATED = auto()
    KEEPS_TIED = auto()
    DROPS = auto()
    RETURNS = auto()
    """A string that had not served for a whole calm serves again."""
    BLOCKS = auto()
    """A member that has ceased to serve still keeps out what it dominates."""
    PASSES_ON = auto()
    """A rejected string is the very next parent, and never again."""


class Trial(NamedTuple):
    """One question about one member, after one plant."""

    run: Director
    scene: int
    member: int
    fails: bool
    example: str

    @property
    def block(self) -> Block:
        """In which the plant was made."""
        block = self.run.scenes[self.scene].block
        assert block is not None
        return block

    @property
    def situation(self) -> tuple[Hashable, int, int]:
        """The same in all trials with the same values."""
        return tuple(act.plants for act in self.run.script), self.scene, self.member


class Row(list[Trial]):
    """The trials of one event."""

    @property
    def failures(self) -> list[Trial]:
        """Those in which it happened."""
        return [trial for trial in self if trial.fails]

    def __str__(self) -> str:
        example = self.failures[0].example if self.failures else ""
        return f"({len(self.failures)} of {len(self)} trials)\nfor example, {example}"


def script_of(stage: Stage, plants: Sequence[Offset], pace: float = 1, lag: int = 0) -> list[Act]:
    """One plant after the other, each with a calm that is long enough for all that may be in P."""
    plants = [(0, 0), *plants] if stage.fewer_ones else plants
    sizes = (min(5, count) for count in range(2, len(plants) + 2))
    return [
        Act((plant,), lag + int(CALM * pace * size))
        for plant, size in zip(plants, sizes, strict=True)
    ]


def serving(scene: Scene, stage: Stage, lag: int = 0, pace: float = 1) -> set[int]:
    """The members that serve as parents in the calm, once the plant has had time to enter."""
    blocks = [block for block in scene.calm[1 + lag :] if block.is_sure]
    counts = Counter(block.member for block in blocks)
    least = _OFTEN * pace + 4 * _mistakes(blocks, stage)
    return {member for member, count in counts.items() if count >= least}


def turns(scene: Scene, members: Collection[int]) -> int:
    """The rows of iterations in which one of these members stays the parent."""
    parents = (one.member for one in scene.calm if one.is_sure and one.member in members)
    return len(list(groupby(parents)))


def _mistakes(blocks: Sequence[Block], stage: Stage) -> float:
    """About how often a member is taken for a parent, as all mutants flip what sets it apart."""
    if all(block.ell == 1 for block in blocks):
        return 0
    if stage.grammar.has_gaps:  # Any one such mutant is then read as an iteration of its own.
        return sum([len(one.mutants) * (one.ell / stage.n) ** stage.gap for one in blocks])
    gap = stage.gap if stage.is_uniform else 1  # Some bits may always be flipped together.
    return sum([(one.ell / stage.n) ** (gap * min(2, len(one.mutants))) for one in blocks])


def was_offered(run: Director, scene: Scene) -> bool:
    """A planted mutant is offered only if crossover copies it. With gaps, that cannot be seen."""
    stage, block = run.stage, scene.block
    if stage.grammar.is_classic or stage.grammar.has_gaps:
        return True
    if block is None:
        return False
    plants = [run.parser.members[plant] ^ block.x for plant in scene.plants]
    return all(block.tail.count(y) > stage.repeats * (y in block.mutants) for y in plants)


class _View(NamedTuple):
    """What one scene has shown."""

    run: Director
    number: int
    seen: set[int]
    """Who served in its calm."""
    later: set[int]
    """Who served then or at any time after it, and so was in P then."""

    def f(self, member: int) -> Values:
        return self.run.f(self.run.parser.members[member])

    def beats(self, member: int, other: int) -> bool:
        """In every objective."""
        return all(map(gt, self.f(member), self.f(other)))

    def spell(self, member: int) -> str:
        return f"f = {spell_values(self.f(member))}"


class Ledger:
    """The truth table of selection, gathered from any scripts.

    Each plant is judged against the population that was seen before it, so that one fault does not
    spoil the trials that follow. A failure counts only if it comes again with the same values.
    """

    def __init__(self, lab: Lab, stage: Stage, lag: int = 0, pace: float = 1) -> None:
        self.rows: dict[Event, Row] = defaultdict(Row)
        self.firsts: list[tuple[bool, float]] = []
        """Whether a new member was the very next parent, and the chance of that."""
        self.shared = 0
        """Calms in which several members took turns."""
        self._lab, self._stage, self._lag, self._pace = lab, stage, lag, pace

    def play(self, scripts: Sequence[Sequence[Act]]) -> None:
        """Run the scripts, and take in what they show."""
        self.add(self._lab.play("selection", self._stage, scripts))

    def add(self, runs: Iterable[Director]) -> None:
        """Take in what these runs have shown."""
        for run in runs:
            seens = []
            for scene in run.scenes:
                seen = serving(scene, run.stage, self._lag, self._pace)
                is_sure = sum(one.is_sure for one in scene.calm) >= 0.7 * len(scene.calm)
                if not (scene.is_whole and was_offered(run, scene) and seen and is_sure):
                    break
                seens.append(seen)
                self.shared += turns(scene, seen) > 5
            laters = [set[int]().union(*seens[number:]) for number in range(len(seens))]
            members, idle, unseen = {0}, set[int](), set[int]()
            for number, (seen, later) in enumerate(zip(seens, laters, strict=True)):
                self._compare(_View(run, number, seen, later), members, idle, unseen)
                members = seen

    def confirm(self, stretch: int = 1) -> None:
        """Play failing scripts again, with calms this much longer, until each row is clear."""
        longest = self._lag + int(5 * CALM * self._pace)
        for turn in range(3):
            scripts: dict[Hashable, Sequence[Act]] = {}
            for event, row in self.rows.items():
                if event is Event.BLOCKS or self._is_clear(row, turn):
                    continue
                known = {one.situation[0]: one.run.script for one in row.failures}
                keys = Counter(one.situation[0] for one in row.failures)
                scripts |= {key: known[key] for key, _ in keys.most_common(2)}
            self.play(
                [
                    [act._replace(calm=min(act.calm, longest) * stretch) for act in script]
                    for script in scripts.values()
                    for _ in range(_REPLAYS)
                ]
            )

    def _is_clear(self, row: Row, turn: int) -> bool:
        """Its failures are plenty, or have not come again."""
        repeats = len(row.failures) - len({one.situation for one in row.failures})
        return repeats < 2 * turn or self.recurs(row, 0.15 if turn else 0.3)

    def fails(self, *events: Event, noise: float = NOISE) -> Row | None:
        """The first of these rows whose failures come again more often than that share."""
        return next((self.rows[one] for one in events if self.recurs(self.rows[one], noise)), None)

    def recurs(self, trials: Sequence[Trial], noise: float = NOISE) -> bool:
        """The first failure in a situation only points it out, and is not counted."""
        failed = Counter(one.situation for one in trials if one.fails)
        total = sum(one.situation in failed for one in trials)
        return self._lab.is_too_many(failed.total() - len(failed), total - len(failed), noise)

    def mostly(self, event: Event, share: float) -> Row | None:
        """The row, if that share of all its trials fail."""
        row = self.rows[event]
        return row if len(row.failures) >= max(_OFTEN, share * len(row)) else None

    def _compare(self, view: _View, members: set[int], idle: set[int], unseen: set[int]) -> None:
        """`idle` and `unseen` should be in P, but have ceased to serve, or never did."""
        scene, f, seen = view.run.scenes[view.number], view.f, view.seen
        for m in idle | unseen:
            self._note(Event.RETURNS, view, m, m in seen, view.spell(m))
        should = set(members)
        for y in scene.plants:
            if any(f(m) == f(y) for m in should | idle | unseen):
                should = {m for m in should if f(m) != f(y)}
                continue
            blockers = [m for m in should if weakly_dominates(f(m), f(y))]
            beaten = [m for m in should | idle | unseen if weakly_dominates(f(y), f(m))]
            if blockers:
                self._admitted(view, y, blockers, is_alone=len(members) == 1)
            elif any(view.beats(m, y) for m in idle - seen):
                self._note(Event.BLOCKS, view, y, y not in seen, view.spell(y))
            elif not any(weakly_dominates(f(m), f(y)) for m in idle | unseen):
                should = (should - set(beaten)) | {y}
                self._entered(view, y, beaten, members | view.later)
                unseen |= {y} - seen
            for hidden in (idle, unseen):
                hidden -= {m for m in hidden if strictly_dominates(f(y), f(m))}
        idle -= seen
        unseen -= seen
        for m in should & members:
            # One that got in wrongly is rightly removed by a copy of what dominates it.
            if any(weakly_dominates(f(z), f(m)) for z in range(scene.plants[-1] + 1) if z != m):
                continue
            text = f"{view.spell(m)} never served again after {view.spell(scene.plants[-1])}"
            self._note(Event.DROPS, view, m, m not in view.later, text)
            idle |= {m} - seen

    def _admitted(self, view: _View, y: int, blockers: list[int], is_alone: bool) -> None:
        run, scene = view.run, view.run.scenes[view.number]
        assert scene.block is not None
        # A member that never serves again may have left P before the plant.
        present = [m for m in blockers if is_alone or m in {*view.later, scene.block.member}]
        if not (present := present or [m for m in blockers if m in scene.plants]):
            return
        beating = [m for m in present if view.beats(m, y)]
        text = (
            f"{view.spell(y)} served as a parent, "
            f"though {view.spell((beating or present)[0])} was in P"
        )
        # A wrong member may soon be removed again. Far from the others, it is never mistaken.
        served = [i for i, block in enumerate(scene.calm) if block.is_sure and block.member == y]
        is_plain = self._pace == 1 and run.stage.is_uniform and run.stage.gap > 1
        is_plain &= len(scene.plants) == 1 and _mistakes(scene.calm, run.stage) < 0.06
        grammar = run.stage.grammar
        is_plain &= grammar.is_classic or not grammar.has_gaps or run.stage.gap > 3
        serves = y in view.later or (is_plain and bool(served))
        self._note(Event.ADMITS_DOMINATED if beating else Event.ADMITS_TIED, view, y, serves, text)
        if served and y not in view.later:
            self._note(Event.PASSES_ON, view, y, served[0] == 0, text)

    def _entered(self, view: _View, y: int, beaten: list[int], shown: set[int]) -> None:
        scene = view.run.scenes[view.number]
        assert scene.block is not None
        siblings = scene.plants[scene.plants.index(y) + 1 :]
        is_follower = view.run.script[view.number].plants[0] in FOLLOWERS
        if is_follower or any(weakly_dominates(view.f(z), view.f(y)) for z in siblings):
            return
        beaten = [m for m in beaten if m in shown or m in scene.plants]
        event = Event.REJECTS_BETTER if beaten else Event.REJECTS_INCOMPARABLE
        others = ", ".join(spell_values(view.f(m)) for m in sorted(view.seen))
        text = f"{view.spell(y)} never served as a parent, beside {others}"
        self._note(event, view, y, y not in view.later, text)
        if y in view.seen and len(view.seen) > 1 and len(scene.plants) == 1:
            self.firsts.append((scene.calm[0].member == y, 1 / len(view.seen)))
        for m in beaten if y in view.later else ():
            is_tied = any(a == b for a, b in zip(view.f(y), view.f(m), strict=True))
            last = max((one.start for one in view.run.blocks if one.member == m), default=0)
            text = (
                f"{view.spell(m)} was still a parent {last - scene.block.start:,} "
                f"evaluations after {view.spell(y)}"
            )
            event = Event.KEEPS_TIED if is_tied else Event.KEEPS_DOMINATED
            self._note(event, view, m, m in view.later, text)

    def _note(self, event: Event, view: _View, member: int, fails: bool, example: str) -> None:
        self.rows[event].append(Trial(view.run, view.number, member, fails, example))
