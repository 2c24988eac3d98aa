"""Whether mutants take part in the selection of a GSEMO."""

from gsemo_oracle.diagnosis.blocks import Call
from gsemo_oracle.diagnosis.director import Act, Director, Offset, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import serving
from gsemo_oracle.diagnosis.observations import Observation, as_printed, named, not_judged
from gsemo_oracle.rules.selection import MUTANTS_COMPETE, WINNER_COMPETES
from gsemo_oracle.rules.variant import is_algorithm_3


def observe_entrants(lab: Lab, stage: Stage, knows_bias: bool, lag: int = 0) -> list[Observation]:
    """Plant a mutant that beats the parent, and that no offspring copies."""
    setting = lab.brief.setting
    if stage.grammar.has_gaps and not knows_bias:
        return not_judged("an offspring may copy its winner unseen, by unknown odds", "offer")
    wait = (2, stage.n) if is_algorithm_3(setting) else (0, 0)

    def trials(plants: tuple[Offset, ...], calm: int) -> list[Director]:
        gap = 1 if stage.gap == 1 and stage.bed is Call.MUTANT else 4
        act = Act(plants, calm + lag, Call.MUTANT, 2 if stage.fewer_ones else gap, from_size=wait)
        runs = lab.play("selection", stage, [[act]] * 2)
        if any(run.scenes for run in runs):  # If not, λ may never grow.
            runs += lab.play("selection", stage, [[act]] * (10 if stage.has_offspring else 38))
        return [run for run in runs if run.scenes and run.scenes[0].is_whole and _is_uncopied(run)]

    runs = trials(((2, 2),), 30)
    entered = sum(1 in serving(run.scenes[0], stage, lag) for run in runs)
    chance = max([0.02, *(_unseen_copy(lab, run) for run in runs if stage.grammar.has_gaps)])
    if len(runs) < 3:
        return not_judged("no winner was found that none of its offspring had copied", "offer")
    is_usual = entered >= 0.7 * len(runs) and lab.is_too_many(entered, len(runs), min(chance, 0.35))
    if not (is_usual or lab.is_too_many(entered, len(runs), chance)):
        return [as_printed("offer", "", *[WINNER_COMPETES] * (chance > 0.35))]
    text = (
        f"a mutant that no offspring had copied became a parent ({entered} of {len(runs)} trials)"
    )
    if stage.size > 2 and not stage.fewer_ones:
        runs = trials(((5, 1), (3, 3), (1, 5)), 45)
        if sum(2 in serving(run.scenes[0], stage, lag) for run in runs) > max(2, len(runs) / 2):
            return [named(MUTANTS_COMPETE, f"{text}, and so did one that was best in no objective")]
    return [named(WINNER_COMPETES, text, MUTANTS_COMPETE)]


def _is_uncopied(run: Director) -> bool:
    scene, members = run.scenes[0], run.parser.members
    assert scene.block is not None
    tail = scene.block.tail[: -1 if run.stage.shows_parent else None]
    if sum(tail.count(x ^ scene.block.x) for x in members[1:]) > run.stage.repeats:
        return False
    # Mutation soon makes a neighbour of its parent again.
    until = next((one.start for one in scene.calm if one.member), len(run.calls))
    return scene.block.ell > 1 or members[1] not in run.calls[scene.calm[0].start : until]


def _unseen_copy(lab: Lab, run: Director) -> float:
    block = run.scenes[0].block
    assert block is not None
    size, setting = len(block.mutants), lab.brief.setting
    c = float(setting.parameters(run.stage.n).c) if setting.rule == "static" else 1 / size
    return float(1 - (1 - c**block.ell) ** (size * (lab.brief.phases - 1)))
