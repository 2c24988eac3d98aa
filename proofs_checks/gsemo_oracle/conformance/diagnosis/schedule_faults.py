"""Which line of the λ schedule is wrong, once it is known that another λ explains a mismatch."""

from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from gsemo_oracle.conformance.diagnosis.replay import is_explained, replay
from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.schedule import Schedule
from gsemo_oracle.conformance.shadow.steps import Mismatch, Position, Step

_BEFORE = 6
"""A wrong λ can pass for some iterations, if their ℓ is 0."""
_AFTER = 1500


def blame_schedule(model: Model, mismatch: Mismatch) -> tuple[str, str]:
    """The role and a message, from the numbers of mutants around the mismatch."""
    schedule, known = Schedule(model, mismatch.trace.n), replay(model, mismatch, 0)[0]
    anchor = mismatch.resume
    if len(known) > _BEFORE:
        anchor = Position(known[-_BEFORE].start, known[-_BEFORE].archive, known[-_BEFORE].plan.lam)
    relaxed = replace(model, relaxed="any-lambda")
    steps, _ = replay(relaxed, replace(mismatch, resume=anchor), _AFTER)
    step, message = _first_wrong(model, schedule, steps, anchor.lam)
    if step is None or model.setting.rule != "self-adjusting":
        return "mutants", message
    archives = [one.archive for one in known if one.start < step.start] + [step.archive]
    successes = sum(schedule.succeeded(*pair) for pair in pairwise(archives))
    if successes and is_explained(replace(model, relaxed="no-success"), mismatch):
        return "success", f"{message}\nλ never falls; is a success ever noticed?"
    if not successes and len({one.plan.size for one in steps}) == 1 and len(steps) > 50:
        late = fmean(one.mutants[0].bit_count() for one in steps[len(steps) // 2 :])
        if step.plan.size == 1 and late < 1.4:
            return "grow", f"{message}\nλ never moves; is it kept as an integer?"
        return "mutants", f"{message}\nthe number of mutants is fixed, and does not follow λ"
    if step.start == 1:
        return "first-lambda", f"{message} in the first iteration"
    rule = "a strict improvement, and otherwise times F^(1/4)"
    if model.setting.algorithm != "ga":
        rule = "P grew, and otherwise times F^(1/(5n−1))"
    strength = (
        f"this takes λ/F after {rule}, with --update-strength {model.setting.update_strength}"
    )
    if not successes:
        return "grow", f"{message}, before any success\n{strength}"
    if successes == 1:
        return "shrink", f"{message}, after one success\n{strength}"
    doubt = "; or P differs, and so do its successes" * (model.setting.algorithm != "ga")
    return "shrink", f"{message}, after {successes} successes\n{strength}{doubt}"


def _formula(model: Model, step: Step) -> str:
    values = sorted(step.archive.values)
    if model.setting.algorithm == "ga":
        return f"\nthis takes λ = √(n/(n − f(x))), with f(x) = {values[0][0]}"
    shown = f", and P has the values {values}" * (len(values) <= 8)
    return (
        "\nthis takes λ = √(n/(n − min(o₁, o₂))), where o_b is the least j that objective b "
        f"takes in P without j + 1{shown}"
    )


def _first_wrong(
    model: Model, schedule: Schedule, steps: list[Step], lam: float
) -> tuple[Step | None, str]:
    for step, following in pairwise([*steps, *steps[-1:]]):
        plans = schedule.plans(Position(step.start, step.archive, lam))
        if plans and step.plan.size not in [plan.size for plan in plans]:
            text = f"expected λ = {plans[0].lam:.4g}, rounded to {plans[0].size}; "
            text += f"saw {step.plan.size} mutant{'s' * (step.plan.size > 1)}"
            if model.setting.rule == "state-dependent":
                text += _formula(model, step)
            return step, text
        lam = schedule.next_lam(lam, step.archive, following.archive)
    return None, "the number of mutants and offspring is not λ"
