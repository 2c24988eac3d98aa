"""Several members: the parent's law, how soon P is updated, and whether it has a cap."""

from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from gsemo_oracle.conformance.checks.parent import SEQUENCE, check_parent
from gsemo_oracle.conformance.shadow.archive import Archive
from gsemo_oracle.conformance.shadow.laws import distance_law
from gsemo_oracle.conformance.shadow.steps import Plan, Step
from gsemo_oracle.diagnosis.director import Act, Director, Stage
from gsemo_oracle.diagnosis.evidence import failures
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import script_of, serving, was_offered
from gsemo_oracle.diagnosis.observations import Observation, as_printed, differs, not_judged

_FRONT = [(-4, 4), (-2, 2), (2, -2), (4, -4)]


def try_lag(lab: Lab, stage: Stage) -> int:
    """The most iterations for which a member still serves once a better offspring is evaluated."""
    script = [*script_of(stage, []), Act(((2, 2),), 300, until_served=25)]
    old, lags = int(stage.fewer_ones), []
    for run in lab.play("population", stage, [script] * 10):
        calm = run.scenes[-1].calm if len(run.scenes) == len(script) else []
        served = [i + 1 for i, block in enumerate(calm) if block.is_sure and block.member == old]
        later = calm[max(served, default=0) :]
        if sum(block.member == old + 1 for block in later) >= 14:
            lags.append(max(served, default=0))
    return max(lags) if sum(map(bool, lags)) >= 3 and len(lags) >= 7 else 0


def fronts(lab: Lab, stage: Stage, lag: int) -> list[Director]:
    """Runs that gather five incomparable members in a random order, and end with a long calm."""
    scripts = []
    for _ in range(6 * lab.effort):
        plants = lab.rng.sample(_FRONT, len(_FRONT))
        if stage.fewer_ones:
            plants.sort(key=lambda plant: abs(plant[1]))
        *acts, last = script_of(stage, plants, lag=lag)
        is_slow = lab.brief.setting.rule == "self-adjusting"
        scripts.append(
            [*acts, last._replace(calm=lag + (250 if is_slow or stage.size > 1 else 700))]
        )
    return lab.play("population", stage, scripts)


def observe_parents(
    lab: Lab, runs: list[Director], lag: int, is_regular: bool
) -> tuple[Observation, float]:
    """Is the parent uniform among those that serve? And for how many iterations does it stay?"""
    steps: list[Step] = []
    for run in runs:
        if len(run.scenes) < len(run.script) or not (scene := run.scenes[-1]).is_whole:
            continue
        members = sorted(serving(scene, run.stage, lag))
        strings = tuple(run.parser.members[member] for member in members)
        archive = Archive(strings, tuple(map(run.f, strings)), ("first",) * len(members))
        plan = Plan(2, 2, 2, 1, distance_law(lab.model, run.stage.n, 1))
        # An old member has fewer neighbours left that would be new.
        least = 1 + run.stage.grammar.drops_repeats
        steps += [
            Step(archive, members.index(one.member), one.x, plan, one.mutants, one.start, {})
            for one in scene.calm[1 + lag :]
            if one.is_sure and one.member in members and one.ell >= least and members[1:]
        ]
    if len(steps) < 200:
        return not_judged("too few iterations had several members that serve", "parent")[0], 1
    cells = failures(
        lab, runs[0].stage.n, steps, check_parent, 0.3 if runs[0].stage.is_bounded else 0.02
    )
    # Where iterations are split or run together, a parent seems to depend on the one before.
    is_adaptive = lab.brief.setting.rule == "self-adjusting"
    room = 0 if is_regular and not (is_adaptive and runs[0].stage.grammar.has_gaps) else 1.5
    cells = [
        c for c in cells if c.check is not SEQUENCE or c.hits > (1 + room) * c.expected or not room
    ]
    if not cells:
        return as_printed("parent"), 1
    changes = sum(a.parent != b.parent for a, b in pairwise(steps))
    pace = 0.7 * len(steps) / (1 + changes) if any(c.check is SEQUENCE for c in cells) else 1
    return differs("parent", "parent-choice", str(cells[0])), min(8, pace) if pace > 1.3 else 1


def observe_cap(lab: Lab, stage: Stage) -> list[Observation]:
    """Plant more than 2n incomparable members, if the values have room, and count who serves."""
    if stage.fewer_ones or stage.is_bounded:
        return []
    if (ceiling := lab.brief.ceiling(stage.n)) is None:
        n = stage.n if lab.brief.setting.rule == "self-adjusting" else lab.size(64)
        stage, half = replace(stage, n=n), min(int(1.25 * n), 400)
    else:
        half = ceiling - stage.level
    shifts = [shift for shift in range(-half, half + 1) if shift]
    lab.rng.shuffle(shifts)
    script = [*(Act(((shift, -shift),)) for shift in shifts), Act(calm=7 * len(shifts))]
    (run,) = lab.play("population", stage, [script])
    if len(run.scenes) < len(script) or not run.scenes[-1].is_whole:
        return []
    served = {block.member for block in run.scenes[-1].calm if block.is_sure}
    offered = {0, *(one.plants[0] for one in run.scenes[:-1] if was_offered(run, one))}
    count, missing = len(offered), len(offered - served)
    calm = run.scenes[-1].calm
    is_blurred = 2 * fmean(block.ell for block in calm) ** 2 > stage.n
    if is_blurred or sum(block.is_sure for block in calm) < 4 * count:
        return []
    if missing < 0.1 * count or not lab.is_too_many(missing, count, 0.04):
        return []
    text = (
        f"P is capped: of {count} incomparable strings at n = {stage.n}, "
        f"{len(served)} serve as parents in the end"
    )
    if len(served & set(sorted(offered)[len(served) + 3 :])) < 0.1 * len(served):
        return [differs("accept", "population", f"{text}, and those came first")]
    return [differs("remove", "population", text)]
