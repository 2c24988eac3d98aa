"""Whether a string that never serves as a parent is in P all the same. A λ that goes by P tells."""

from dataclasses import replace

from gsemo_oracle.core.traces import spell_values
from gsemo_oracle.diagnosis.blocks import Call, usual_size
from gsemo_oracle.diagnosis.director import Act, Director, Opening, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import serving, was_offered
from gsemo_oracle.diagnosis.observations import Observation, differs

_CALM = 40
_TRIALS = 4


def observe_idle(lab: Lab, stage: Stage) -> Observation | None:
    """Plant an incomparable string that makes λ fall if it enters P."""
    rule = lab.brief.setting.rule
    if rule == "static" or stage.fewer_ones or stage.stall or stage.opening is not Opening.FIRST:
        return None
    stage, wait = stage.with_any_lambda(), (0, 0)
    if rule == "self-adjusting":
        bed, wait = Call.OFFSPRING if stage.has_offspring else stage.bed, (4, 20)
        stage = replace(lab.resized(stage, lab.size(50)), bed=bed, gap=2, largest=40)
    scripts = [
        [Act(calm=_CALM), Act((plant,), _CALM, from_size=wait)]
        for plant in stage.far_plants * (_TRIALS + 1)
    ]
    runs = [run for run in lab.play("population", stage, scripts) if _stays_idle(run)]
    sizes = [_sizes(run) for run in runs]
    if len(runs) < _TRIALS or any(after >= before for before, after in sizes):
        return None
    text = (
        f"a member never serves as a parent, though λ shows that it is in P ({len(runs)} trials)\n"
        f"for example, after f = {spell_values(runs[0].f(runs[0].parser.members[1]))} the number "
        f"of mutants fell from {sizes[0][0]} to {sizes[0][1]}"
    )
    return differs("parent", "parent-choice", text)


def _stays_idle(run: Director) -> bool:
    if not run.scenes[1:] or not (scene := run.scenes[1]).is_whole:
        return False
    return was_offered(run, scene) and serving(scene, run.stage) == {0}


def _sizes(run: Director) -> tuple[int, int]:
    scene = run.scenes[1]
    return usual_size(run.blocks[: scene.first][-_CALM // 2 :]), usual_size(scene.calm)
