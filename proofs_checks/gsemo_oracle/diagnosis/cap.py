"""The largest value of a self-adjusting λ."""

import math
from dataclasses import replace
from itertools import groupby

from gsemo_oracle.core.expressions import evaluate
from gsemo_oracle.diagnosis.blocks import mode, usual_size
from gsemo_oracle.diagnosis.director import Act, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import Observation, as_printed, differs, named
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.schedule import lambda_max
from gsemo_oracle.rules.variant import has_population

_CAPS = ("n-1", "n/2", "n//2", "n/4", "sqrt(n)", "2*ln(n)", "2*ln(n+1)", "ln(n)", "log2(n)")
"""Those in public code and in papers. A constant is tried too."""


def observe_lambda_cap(lab: Lab, stage: Stage, model: Model, is_plain: bool) -> list[Observation]:
    """`is_plain` says that nothing else departs which would spoil a reading at a small n."""
    small = _at_small_sizes(lab, model) if is_plain else {}
    tops = {n: top for n, top in small.items() if top} or _plateau(lab, stage)
    if len(small) > 1 and not tops:
        text = f"at n = {min(small)}, the number of mutants does not settle in a row of failures"
        return [differs("grow", "lambda", text)]

    def fits(cap: str) -> bool:
        return all(model.size(min(n, evaluate(cap, n))) == top for n, top in tops.items())

    if fits(model.cap):
        return []
    text = "λ stops at " + ", ".join(f"{top} for n = {n}" for n, top in tops.items())
    if caps := [cap for cap in (*_CAPS, str(max(tops.values()))) if fits(cap)]:
        return [named(lambda_max(*caps), text)]
    return [as_printed("grow")] if fits("n") else [differs("grow", "lambda", text)]


def _plateau(lab: Lab, stage: Stage) -> dict[int, int]:
    """A low cap shows in runs that go on long after λ should have passed it."""
    n, largest = (lab.size(50), 6) if has_population(lab.brief.setting) else (stage.n, 13)
    calm = int(1.5 * math.log(largest) / math.log(lab.model.growth(n))) + 12
    if calm > 3000:
        return {}
    stage = replace(lab.resized(stage, n), largest=largest, size=1)
    runs = lab.play("λ", stage, [[Act(calm=calm)]] * 2)
    tops = {usual_size(run.blocks[-calm // 6 :]) for run in runs}
    is_level = len(tops) == 1 and all(run.scenes and run.scenes[0].is_whole for run in runs)
    return {n: min(tops)} if is_level and 1 < min(tops) < largest else {}


def _at_small_sizes(lab: Lab, model: Model) -> dict[int, int]:
    """λ soon stands at its cap there, and the mutants are a row far from the parent.

    The number is 0 where the rows have no usual length.
    """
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
        rows = [row for row in rows if row > 1]
        if calls < 40_000 and len(rows) >= 8:
            top = mode(row for row in rows for _ in range(row))
            tops[n] = top if top * rows.count(top) > 0.55 * sum(rows) else 0
    return tops
