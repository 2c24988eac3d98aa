"""Who served as a parent after each plant, against who should have."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from gsemo_oracle.core.traces import spell_values
from gsemo_oracle.diagnosis.blocks import Block, Call
from gsemo_oracle.diagnosis.director import Act, Director, Offset, Scene, Stage
from gsemo_reference import strictly_dominates, weakly_dominates

_OFTEN = 3
"""Iterations as a parent that show a string to be a member. Misreading gives one in 2,000."""
CALM = 15
"""Iterations for each member. A member then serves fewer than 3 times once in 30,000 trials."""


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


@dataclass
class Row:
    """One kind of trial."""

    trials: int = 0
    failures: int = 0
    example: str = ""
    places: dict[bool, list[int]] = field(default_factory=lambda: {True: [], False: []})
    """Of the planted offspring in its iteration, by whether the trial failed."""

    def __str__(self) -> str:
        return f"({self.failures} of {self.trials} trials)\nfor example, {self.example}"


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


def _mistakes(blocks: Sequence[Block], stage: Stage) -> float:
    """About how often a member is taken for a parent, as all mutants flip what sets it apart."""
    if all(block.ell == 1 for block in blocks):
        return 0
    return sum([(one.ell / stage.n) ** (stage.gap * min(2, len(one.mutants))) for one in blocks])


def was_offered(run: Director, scene: Scene) -> bool:
    """A planted mutant is offered only if crossover copies it. With gaps, that cannot be seen."""
    stage, block = run.stage, scene.block
    if stage.grammar.is_classic or stage.bed is Call.OFFSPRING or stage.grammar.has_gaps:
        return True
    return block is not None and all(
        run.parser.members[plant] ^ block.x in block.tail for plant in scene.plants
    )


class Ledger:
    """The truth table of selection, gathered from any scripts.

    Each plant is judged against the population that was seen before it, so that one fault does not
    spoil the trials that follow.
    """

    def __init__(self, lag: int = 0, pace: float = 1) -> None:
        self.rows: dict[Event, Row] = defaultdict(Row)
        self.dropped: list[list[Offset]] = []
        """The plants of runs that lost a member, and one more that only that member dominates."""
        self._lag, self._pace = lag, pace

    def add(self, runs: Iterable[Director]) -> "Ledger":
        """Take in what these runs have shown."""
        for run in runs:
            members, idle, unseen = {0}, set[int](), set[int]()
            for number, scene in enumerate(run.scenes):
                if not scene.is_whole or not was_offered(run, scene):
                    break
                seen = serving(scene, run.stage, self._lag, self._pace)
                if not seen or sum(one.is_sure for one in scene.calm) < 0.7 * len(scene.calm):
                    break
                self._compare(run, number, members, idle, unseen, seen)
                members = seen
        return self

    def fails(self, *events: Event, share: float = 0) -> Row | None:
        """The first of these rows with three failures, and that share of its trials."""
        rows = (self.rows[event] for event in events)
        return next((r for r in rows if r.failures >= max(_OFTEN, share * r.trials)), None)

    def _compare(
        self,
        run: Director,
        number: int,
        members: set[int],
        idle: set[int],
        unseen: set[int],
        seen: set[int],
    ) -> None:
        """`idle` and `unseen` should be in P, but have ceased to serve, or never did."""
        scene, f = run.scenes[number], [run.f(x) for x in run.parser.members]
        for m in idle | unseen:
            self._note(Event.RETURNS, m in seen, f"f = {spell_values(f[m])}")
        idle -= seen
        unseen -= seen
        should = set(members)
        for y in scene.plants:
            if any(f[m] == f[y] for m in should | idle | unseen):
                should = {m for m in should if f[m] != f[y]}
                continue
            blockers = [m for m in should if weakly_dominates(f[m], f[y])]
            beaten = [m for m in should if weakly_dominates(f[y], f[m])]
            if blockers:
                self._admitted(run, scene, y, blockers, seen)
            elif any(weakly_dominates(f[m], f[y]) for m in idle):
                self._note(Event.BLOCKS, y not in seen, f"f = {spell_values(f[y])}")
            elif not any(weakly_dominates(f[m], f[y]) for m in unseen):
                should = (should - set(beaten)) | {y}
                self._entered(run, scene, y, beaten, members | seen, seen)
                unseen |= {y} - seen
            for hidden in (idle, unseen):
                hidden -= {m for m in hidden if strictly_dominates(f[y], f[m])}
        for m in should & members:
            after = f"f = {spell_values(f[scene.plants[-1]])}"
            text = f"f = {spell_values(f[m])} never served again after {after}"
            self._note(Event.DROPS, m not in seen, text)
            if m not in seen:
                idle.add(m)
                self._follow_up(run, number, m)

    def _admitted(
        self, run: Director, scene: Scene, y: int, blockers: list[int], seen: set[int]
    ) -> None:
        own, others = (
            run.f(run.parser.members[y]),
            [run.f(run.parser.members[m]) for m in blockers],
        )
        beating = [f for f in others if all(a > b for a, b in zip(f, own, strict=True))]
        text = (
            f"f = {spell_values(own)} served as a parent, "
            f"though f = {spell_values((beating or others)[0])} was in P"
        )
        # A wrong member may soon be removed again. Far from the others, it is never mistaken.
        turns = [i for i, block in enumerate(scene.calm) if block.is_sure and block.member == y]
        is_plain = (
            self._pace == 1
            and run.stage.is_uniform
            and run.stage.gap > 1
            and len(scene.plants) == 1
        )
        is_plain &= run.stage.grammar.is_classic or not run.stage.grammar.has_gaps
        serves = y in seen or (is_plain and bool(turns) and _mistakes(scene.calm, run.stage) < 0.02)
        self._note(Event.ADMITS_DOMINATED if beating else Event.ADMITS_TIED, serves, text)
        if turns and y not in seen:
            self._note(Event.PASSES_ON, turns[0] == 0, text)

    def _entered(
        self,
        run: Director,
        scene: Scene,
        y: int,
        beaten: list[int],
        shown: set[int],
        seen: set[int],
    ) -> None:
        strings, block = run.parser.members, scene.block
        assert block is not None
        own, later = run.f(strings[y]), scene.plants[scene.plants.index(y) + 1 :]
        if any(weakly_dominates(run.f(strings[z]), own) for z in later):
            return
        event = Event.REJECTS_BETTER if beaten else Event.REJECTS_INCOMPARABLE
        others = ", ".join(spell_values(run.f(strings[m])) for m in sorted(seen))
        text = f"f = {spell_values(own)} never served as a parent, beside {others}"
        self._note(event, y not in seen, text)
        if strings[y] ^ block.x in block.tail:
            self.rows[event].places[y not in seen].append(block.tail.index(strings[y] ^ block.x))
        for m in (m for m in beaten if y in seen and m in shown):
            theirs = run.f(strings[m])
            is_tied = any(a == b for a, b in zip(own, theirs, strict=True))
            last = max((one.start for one in scene.calm if one.member == m), default=0)
            text = (
                f"f = {spell_values(theirs)} was still a parent {last - block.start:,} "
                f"evaluations after f = {spell_values(own)}"
            )
            self._note(Event.KEEPS_TIED if is_tied else Event.KEEPS_DOMINATED, m in seen, text)

    def _follow_up(self, run: Director, number: int, member: int) -> None:
        plants = [plant for act in run.script[: number + 1] for plant in act.plants]
        a, b = [(0, 0), *plants][member]
        self.dropped.append([*plants[run.stage.fewer_ones :], (a - 1, b - 1)])

    def _note(self, event: Event, fails: bool, example: str) -> None:
        row = self.rows[event]
        row.trials += 1
        row.failures += fails
        row.example = row.example or example * fails
