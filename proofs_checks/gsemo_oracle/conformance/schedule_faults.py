"""Which line of the λ schedule is wrong, once the numbers of mutants are known."""

from itertools import pairwise
from statistics import fmean

from gsemo_oracle.conformance.model import Model
from gsemo_oracle.conformance.shadow.schedule import Schedule
from gsemo_oracle.conformance.shadow.steps import Mismatch, Position, Step


def blame_schedule(model: Model, mismatch: Mismatch, steps: list[Step]) -> tuple[str, str]:
    """The role and a message, from steps that were read without any rule for λ."""
    schedule, lam = Schedule(model, mismatch.trace.n), mismatch.resume.lam
    successes, message = 0, "the number of mutants and offspring is not λ"
    is_short = False
    for step, following in pairwise(steps):
        plans = schedule.plans(Position(step.start, step.archive, lam))
        if plans and step.plan.size not in [plan.size for plan in plans]:
            message = (
                f"expected λ = {plans[0].lam:.4g}, so {plans[0].size} mutants; saw {step.plan.size}"
            )
            is_short = step.plan.size < plans[0].size
            break
        successes += schedule.succeeded(step.archive, following.archive)
        lam = schedule.next_lam(lam, step.archive, following.archive)
    if model.setting.rule != "self-adjusting" or len(steps) < 2:
        return "mutants", message
    sizes = [one.plan.size for one in steps]
    if len(set(sizes)) == 1 and not successes:
        late = fmean(one.mutants[0].bit_count() for one in steps[len(steps) * 3 // 4 :])
        if sizes[0] == 1 and late < 1.4:
            return "grow", f"{message}\nλ never moves; is it kept as an integer?"
        return "mutants", f"{message}\nthe number of mutants is fixed, and does not follow λ"
    if step.start == 1:
        return "first-lambda", f"{message} in the first iteration"
    if not successes:
        return "grow", f"{message}, before any success"
    if not is_short and sizes == sorted(sizes):
        return "success", f"{message}\nλ never falls; is a success ever noticed?"
    return "shrink", f"{message}, after {successes} successes"
