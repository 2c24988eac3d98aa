"""A self-adjusting λ after a change of the population, and at its cap."""

import math
from dataclasses import replace
from itertools import groupby
from statistics import fmean, median

from gsemo_oracle.core.expressions import evaluate
from gsemo_oracle.diagnosis.blocks import Block, Call, mode, running_sizes
from gsemo_oracle.diagnosis.director import Act, Director, Offset, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import serving
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    named,
    not_judged,
)
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.schedule import SUCCESS_ON_CHANGE, lambda_max
from gsemo_oracle.rules.variant import has_population

_CAPS = ("n-1", "n/2", "n//2", "n/4", "sqrt(n)", "2*ln(n)", "2*ln(n+1)", "ln(n)", "log2(n)")
"""Those in public code and in papers. A constant is tried too."""


def observe_success(lab: Lab, stage: Stage, growth: float) -> list[Observation]:
    """Let λ grow, change the population, and see by what factor λ falls."""
    setting, is_slow = lab.brief.setting, has_population(lab.brief.setting)
    strength = math.log(setting.update_strength)
    if strength < 0.18 or growth <= 1:
        return not_judged("F is too near 1 for one success to show", "success", "shrink")
    n = lab.size(50) if is_slow else stage.n
    rate = math.log(growth) * (5 * stage.n - 1) / (5 * n - 1) if is_slow else math.log(growth)
    span = max(3, round(min(strength, 0.45) / rate))
    stage = replace(stage, n=n, level=lab.level(n), grammar=replace(stage.grammar, size=0), size=1)
    stage = replace(stage, largest=40, gap=2)

    def fall(plants: tuple[Offset, ...], members: set[int]) -> float | None:
        """The log of the factor, in the runs where the population became what it should."""
        wait = (4, span // 3) if is_slow else (6, 1)
        bed = Call.OFFSPRING if stage.has_offspring else stage.bed
        act = Act(plants, max(span, 5), bed, 1 + (len(plants) == 1), from_size=wait)
        runs = lab.play("λ", stage, [[act]] * (2 + len(plants) if is_slow else 12))
        done = [run for run in runs if run.scenes and run.scenes[0].is_whole]
        falls = [
            _fall(run, span) + span * rate
            for run in done
            if serving(run.scenes[0], replace(stage, size=2)) == members
        ]
        return median(falls) if len(falls) >= 2 else None

    success = fall(((3, -3),), {0, 1}) if is_slow else fall(((3, 0),), {1})
    other = fall(((3, 3),), {1}) if is_slow else fall(((0, 0),), {1})
    if success is None:
        return not_judged("no success could be brought about", "success", "shrink")
    kinds = ("P has grown", "a member was replaced") if is_slow else ("x improved", "an equal y")
    if success < -strength / 2:
        text = f"a success multiplies λ by about {math.exp(rate - success):.2g}"
        return [as_printed("success"), differs("shrink", "lambda", text)]
    if success < strength / 4:
        text = f"λ does not fall after an iteration in which {kinds[0]}"
        return [differs("success", "lambda", text), *not_judged("λ never fell", "shrink")]
    found = [as_printed("success")]
    if other is not None and other > success / 2 and is_slow:
        found = [named(SUCCESS_ON_CHANGE, f"λ falls too after {kinds[1]}, and P has not grown")]
    elif other is not None and other > success / 2:
        found = [differs("success", "lambda", f"λ falls too when {kinds[1]} replaces x")]
    twice = fall(((3, -3), (-3, 3)), {0, 1, 2}) if is_slow else None
    for seen, when in ((success, "a success"), (twice, "an iteration with two new members")):
        if seen is not None and abs(seen - strength - rate * (not is_slow)) > max(
            0.13, strength / 3
        ):
            factor = math.exp(seen - rate)
            text = f"{when} divides λ by about {factor:.2g}; F is {setting.update_strength:g}"
            return [*found, differs("shrink", "lambda", text)]
    return [*found, as_printed("shrink")]


def _fall(run: Director, span: int) -> float:
    """Between as many iterations before and after, whose rounding errors then cancel."""

    def level(blocks: list[Block]) -> float:
        return fmean(map(math.log, running_sizes(blocks, span // 20)))

    scene = run.scenes[0]
    return level(run.parser.blocks[: scene.first][-span:]) - level(scene.calm[:span])


def observe_lambda_cap(lab: Lab, model: Model) -> list[Observation]:
    """At a small n, λ soon stands at its cap, where the mutants are a row far from the parent."""
    is_slow = has_population(lab.brief.setting)
    sizes = (10, 16) if is_slow else (12, 30, 70)
    tops = {}
    for n in (
        sizes if lab.is_free else [n for n in lab.brief.sizes if n <= (20 if is_slow else 150)]
    ):
        lam, calls = 1.0, 0.0
        while lam < 1.3 * n and calls < 40_000:
            lam, calls = lam * model.growth(n), calls + lab.brief.phases * min(lam, n)
        budget = int(1.3 * calls) + 40 * lab.brief.phases * n
        job = lab.brief.job("λ", n, budget, lab.rng.getrandbits(31), lab.brief.frozen(n).probe)
        (trace,) = lab.traces("λ", [job])
        late = (
            (x ^ trace.strings[0]).bit_count() for x in trace.strings[-36 * lab.brief.phases * n :]
        )
        rows = [len(list(row)) for distance, row in groupby(late) if distance > 2]
        if calls < 40_000 and len(rows := [row for row in rows if row > 1]) >= 8:
            top = mode(row for row in rows for _ in range(row))
            if top * rows.count(top) > 0.55 * sum(rows):
                tops[n] = top

    def fits(cap: str) -> bool:
        return all(model.size(min(n, evaluate(cap, n))) == top for n, top in tops.items())

    if fits(model.cap):
        return []
    text = "λ stops at " + ", ".join(f"{top} for n = {n}" for n, top in tops.items())
    if caps := [cap for cap in (*_CAPS, str(max(tops.values()))) if fits(cap)]:
        return [named(lambda_max(*caps), text)]
    return [as_printed("grow")] if fits("n") else [differs("grow", "lambda", text)]
