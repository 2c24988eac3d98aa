"""The selection of Algorithm 1: which offspring is y, and when it replaces x."""

from collections import Counter
from enum import Enum, auto

from gsemo_oracle.diagnosis.blocks import Call, majority
from gsemo_oracle.diagnosis.director import Act, Director, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import was_offered
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    named,
    not_judged,
    unplaced,
)
from gsemo_oracle.rules.selection import STRICT_ACCEPTANCE


class _Next(Enum):
    """The parent after the iteration."""

    SAME = auto()
    BEST = auto()
    LESSER = auto()
    OTHER = auto()


class _Trials:
    def __init__(self, lab: Lab, stage: Stage) -> None:
        self._lab, self._stage = lab, stage
        self.examples: dict[_Next, str] = {}
        self.blind_moves = 0.0
        """How often x would have moved to a planted offspring if y were chosen blindly."""
        self.refusals = 0
        """Trials in which x stayed though all offspring were better."""

    def of(self, gains: list[int], count: int) -> Counter[_Next]:
        """Give every new offspring of one iteration one of these gains over the parent."""
        lab, stage, scripts = self._lab, self._stage, []
        is_fifth = lab.brief.setting.rule == "self-adjusting" and stage.bed is Call.OFFSPRING
        for _ in range(count * lab.effort):
            plants = tuple((gain, 0) for gain in lab.rng.sample(gains, len(gains)))
            wait = (2, 1) if is_fifth else (1, lab.rng.randrange(10))
            if stage.bed is Call.OFFSPRING:
                scripts.append([Act(plants, 6, gap=1, takes_all=True, from_size=wait)])
            else:
                scripts.append([Act(plants[:1], 8, from_size=wait)])
        runs = lab.play("selection", stage, scripts)
        whole = [run for run in runs if run.scenes and run.scenes[0].is_whole]
        return Counter(self._next(run) for run in whole if was_offered(run, run.scenes[0]))

    def _next(self, run: Director) -> _Next:
        scene, (x, *planted) = run.scenes[0], run.parser.members
        later = {block.x ^ y for block in scene.calm for y in block.mutants}
        parent, values = majority(list(later), run.stage.n), [run.f(y)[0] for y in planted]
        outcome = _Next.SAME if parent == x else _Next.OTHER
        if parent in planted:
            outcome = _Next.BEST if run.f(parent)[0] == max(values) else _Next.LESSER
        assert scene.block is not None
        made = scene.block.tail[: len(scene.block.mutants)]
        good = sum(x ^ y in planted for y in made) or len(planted) / len(scene.block.mutants)
        self.blind_moves += min(1, good / len(scene.block.mutants))
        self.refusals += outcome is _Next.SAME and good >= len(scene.block.mutants)
        found = f"f = {run.f(parent)[0]:g}" if parent in run.values else "an unknown string"
        self.examples[outcome] = (
            f"for example, x had f = {run.f(x)[0]:g}, new offspring had f = "
            f"{', '.join(f'{value:g}' for value in values)}, and the next parent was {found}"
        )
        return outcome


def observe_ga_selection(lab: Lab, stage: Stage) -> list[Observation]:
    """A truth table of better, equal and worse offspring."""
    trials = _Trials(lab, stage)
    better = trials.of([1, 2, 3, 4, 5, 6, 7], 24)
    if better[_Next.BEST] < better.total():
        better += trials.of([1, 2, 3, 4, 5, 6, 7], 60)
    if (total := better.total()) < 10:
        return not_judged("no offspring could be planted", "offer", "accept", "remove")

    def fault(role: str, outcome: _Next, text: str) -> Observation:
        counted = f"{text} ({better[outcome]} of {total} trials)\n{trials.examples[outcome]}"
        return differs(role, "population", counted)

    found = [as_printed("remove")]
    if better[_Next.OTHER] >= max(3, total / 10):
        found = [
            fault("remove", _Next.OTHER, "the next parent is neither x nor a better offspring")
        ]
    is_unsure = stage.bed is Call.MUTANT and stage.grammar.has_gaps
    stays = better[_Next.SAME] >= max(3, 0.9 * total * is_unsure)
    moves, chance = total - better[_Next.SAME], trials.blind_moves / total
    is_blind = (
        stays and trials.refusals < 2 and moves > 2 and moves < total * chance + 1.5 * total**0.5
    )
    is_lesser = better[_Next.LESSER] >= 2
    if is_blind and not is_lesser:
        text = "x stays as often as if y were any offspring, and not a best one"
        found.append(fault("offer", _Next.SAME, text))
    elif is_lesser:
        text = "the next parent is an offspring that was not a best one of its iteration"
        found.append(fault("offer", _Next.LESSER, text))
    elif stage.bed is Call.OFFSPRING and better[_Next.BEST] >= 10:
        found.append(as_printed("offer"))
    else:
        found += not_judged("no iteration showed which of several offspring is y", "offer")
    if stays and moves > 2 and stage.bed is Call.MUTANT and not is_blind:
        seen = fault("accept", _Next.SAME, "x stays though an offspring is better").text
        return [*found, *unplaced(seen, "offer", "accept")]
    if stays and (trials.refusals >= 3 or not (is_lesser or is_blind)):
        found.append(fault("accept", _Next.SAME, "x stays though an offspring is better"))
        return found
    worse = trials.of([-1], 24)
    if (moves := worse[_Next.BEST]) >= 2:
        text = f"an offspring that is worse than x replaces it ({moves} of {worse.total()} trials)"
        return [*found, differs("accept", "population", f"{text}\n{trials.examples[_Next.BEST]}")]
    return [*found, _equal(trials, 1 - better[_Next.SAME] / total)]


def _equal(trials: _Trials, moving: float) -> Observation:
    """An equal offspring has to win a tie with the copies of x, so it may often not be y."""
    equal = trials.of([0], 12)
    if not equal[_Next.BEST]:
        equal += trials.of([0], 36)
    if equal[_Next.BEST]:
        return as_printed("accept")
    if equal.total() * moving < 15:
        return as_printed("accept", "too few equal offspring could be tried", STRICT_ACCEPTANCE)
    return named(STRICT_ACCEPTANCE, f"no equal offspring replaced x in {equal.total()} trials")
