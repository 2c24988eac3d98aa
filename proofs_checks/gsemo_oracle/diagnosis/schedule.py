"""A self-adjusting λ while nothing succeeds: where it starts, and how it grows."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, median

from gsemo_oracle.diagnosis.blocks import usual_size
from gsemo_oracle.diagnosis.director import Act, Opening, Stage
from gsemo_oracle.diagnosis.frozen import Frozen, Iteration
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    not_judged,
    unplaced,
)
from gsemo_oracle.diagnosis.parameters import mean_length, printed_lambda
from gsemo_oracle.diagnosis.sizes import ROUNDINGS, are, rounding_of
from gsemo_oracle.rules.schedule import LAMBDA_MAX, SLOW_GROWTH
from gsemo_oracle.rules.variant import Variant, has_population


def stall(lab: Lab, stage: Stage) -> str:
    """The evidence, if λ does not leave 1 in a run at a small n, where it should soon be 5."""
    n = lab.size(24)
    calm = round(math.log(5) / math.log(lab.model.growth(n)))
    if stage.opening is not Opening.FIRST or calm > 1000:
        return ""
    (run,) = lab.play("λ", replace(lab.resized(stage, n), size=1), [[Act(calm=calm)]])
    early, late = run.blocks[: calm // 3], run.blocks[-calm // 3 :]
    far = [block for block in late if block.ell > 1]
    if len(run.blocks) < calm or len(far) < 15 or usual_size(far) > 1:
        return ""
    if sum(block.ell for block in late) > 1.3 * sum(block.ell for block in early):
        return ""
    return (
        f"at n = {n} there is still one mutant after {calm} iterations without a better string; "
        "as printed, λ would be 5"
    )


def observe_growth(
    lab: Lab, frozen: Frozen, is_regular: bool, may_succeed: bool
) -> tuple[list[Observation], bool]:
    """Says too whether the number of mutants grows by the paper's factor.

    `may_succeed` says that P may have grown unseen, by copies or by strings that never serve.
    """

    def too_slow(text: str) -> list[Observation]:
        if may_succeed:
            return unplaced(text, "success", "shrink", "grow")
        return [differs("grow", "lambda", text)]

    if text := frozen.stage.stall:
        text += "\nthe same is seen if every iteration is taken for a success"
        return [_observe_first(lab, frozen, _first_size(lab, frozen)), *too_slow(text)], False
    n, iterations = frozen.stage.n, frozen.iterations
    if len(iterations) < 100 or frozen.stage.opening is not Opening.FIRST:
        return not_judged("no run could be kept from succeeding", "first-lambda", "grow"), False
    printed = lab.model.growth(n)
    reached = _reached(iterations)
    last = max(reached.values(), default=0) * 1.05 + 2
    early = [one for one in iterations if one.index <= last]
    sizes = [(printed_lambda(lab, one), one.size) for one in early]
    if frozen.tails and len(reached) > 1 and (rounding := rounding_of(lab, sizes, 0.85)):
        return [
            rounding,
            as_printed("first-lambda"),
            as_printed("grow", "", SLOW_GROWTH, LAMBDA_MAX),
        ], True
    first = _first_size(lab, frozen)
    if (frozen.tails or not reached) and _only_counts_differ(lab, frozen):
        late = iterations[len(iterations) // len(frozen.runs) - 1]
        text = f"there {are(late.size)} where ℓ and the number of failures give λ = "
        found = differs("mutants", "lambda", f"{text}{printed_lambda(lab, late):.3g}")
        return [found, as_printed("first-lambda"), as_printed("grow")], False
    shifted = {size - first + 1: index for size, index in reached.items() if size > first}
    if first > 1 and not _grows_by(reached, printed) and _grows_by(shifted, printed, 1):
        text = f"the number of mutants exceeds λ by {first - 1}, from the first iteration on"
        others = map(as_printed, ("first-lambda", "grow"))
        return [differs("mutants", "lambda", text), *others], False
    found_first, factors = _observe_first(lab, frozen, first), _factors(reached)
    # Where iterations can be counted, the GA's sizes are known exactly, and all is on one line.
    is_off = is_regular and first == 1 and frozen.again and not has_population(lab.brief.setting)
    if _grows_by(reached, printed) and not (is_off and not _grows_by(reached, printed, 1)):
        rivals: list[Variant] = [*ROUNDINGS, SLOW_GROWTH, LAMBDA_MAX]
        return [found_first, as_printed("grow", "", *rivals)], True
    if factors and frozen.stage.grammar.has_gaps and has_population(lab.brief.setting):
        reason = "λ grows, but the failures cannot be counted, as calls are left out"
        return [found_first, *not_judged(reason, "grow")], False
    text, is_slow = _wrong_growth(lab, frozen, max(reached, default=first), factors)
    return [found_first, *(too_slow(text) if is_slow else [differs("grow", "lambda", text)])], False


def _wrong_growth(lab: Lab, frozen: Frozen, top: int, factors: list[float]) -> tuple[str, bool]:
    """What was seen, and whether λ grows too slowly. `top` is the size that most runs reach."""
    printed = lab.model.growth(frozen.stage.n)
    if factors:
        text = f"a failure multiplies λ by about {factors[0]:.5g}; as printed, by {printed:.5g}"
        return text, factors[0] < printed
    last = max(frozen.iterations, key=lambda one: one.index)
    lam, largest = printed_lambda(lab, last), frozen.stage.largest
    text = f"after {last.index:,.0f} failures in a row there {are(top)}"
    if all(len(b.mutants) > largest for run in frozen.runs for b in run.parser.blocks[-1:]):
        top = largest
        text = f"within {last.index + 1:,.0f} failures there are over {top} mutants"
    return f"{text}; as printed, λ = {lam:.3g}", top + 0.5 < lam


def _observe_first(lab: Lab, frozen: Frozen, first: int) -> Observation:
    if first == 1:
        return as_printed("first-lambda")
    lengths = {run.blocks[0].ell for run in frozen.runs if run.blocks}
    if frozen.stage.grammar.has_gaps and len(lengths) == 1:
        return not_judged("the first iterations have one ℓ, and run together", "first-lambda")[0]
    is_lambda = frozen.stage.stall or _starts_higher(lab, frozen, first)
    role = "first-lambda" if is_lambda else "mutants"
    return differs(role, "lambda", f"in the first iteration there {are(first)}")


def _first_size(lab: Lab, frozen: Frozen) -> int:
    """With gaps, iterations of one mutant run together, so the smallest common size counts."""
    runs = frozen.runs + lab.play("λ", frozen.stage, [[Act(calm=1)]] * (30 - len(frozen.runs)))
    sizes = sorted(len(run.blocks[0].mutants) for run in runs if run.blocks)
    return sizes[len(sizes) // 4] if sizes else 1


def _starts_higher(lab: Lab, frozen: Frozen, first: int) -> bool:
    """Two of ℓ, the number of offspring and their bias say so, as the number of mutants does."""
    span = 1 + 0.05 / math.log(lab.model.growth(frozen.stage.n))
    early = [one for one in frozen.iterations if one.index < span and one.size <= first]
    if not early:
        return True
    means = [mean_length(1), mean_length(first - 0.5)]
    made = [len(own) for one in early if (own := frozen.offspring(one)) is not None]
    votes = (
        fmean(one.block.ell for one in early) > fmean(means),
        not made or median(made) >= first * (lab.brief.phases - 1),
        fmean([not y for one in early for y in frozen.offspring(one) or ()] or [1]) > 0.12,
    )
    return sum(votes) >= 2


def _reached(iterations: Sequence[Iteration]) -> dict[int, float]:
    """For each size that most runs grow to, the iteration from which they keep it."""
    runs: dict[int, list[Iteration]] = defaultdict(list)
    for one in iterations:
        runs[id(one.run)].append(one)
    times: dict[int, list[float]] = defaultdict(list)
    for run in runs.values():
        sizes = sorted(one.size for one in run)
        for size in range(2, sizes[-1] + 1):
            # Counting the smaller ones gives the same, and one misread iteration hardly changes it.
            if below := bisect_left(sizes, size):
                times[size].append(run[below - 1].index + 1)
    least = median(run[0].size for run in runs.values())
    return {s: median(at) for s, at in times.items() if len(at) > len(runs) / 2 and s > least}


def _factors(reached: dict[int, float]) -> list[float]:
    """The growth of λ in an iteration, if it is rounded to the nearest integer, down, or up."""
    sizes = sorted(reached)
    sizes = [size for size in sizes if size > 2] if len(sizes) > 3 else sizes
    if len(sizes) < 2 or (span := reached[sizes[-1]] - reached[sizes[0]]) <= 0:
        return []
    return [((sizes[-1] - gap) / (sizes[0] - gap)) ** (1 / span) for gap in (0.5, 0, 0.999)]


def _grows_by(reached: dict[int, float], growth: float, roundings: int = 3) -> bool:
    factors = _factors(reached)[:roundings]
    return any(abs(math.log(factor) / math.log(growth) - 1) < 0.13 for factor in factors)


def _only_counts_differ(lab: Lab, frozen: Frozen) -> bool:
    """ℓ follows the paper's λ from the first iteration to the last, and the mutants do not."""
    iterations = sorted(frozen.iterations, key=lambda one: one.index)
    third, off = len(iterations) // 3, 0.0
    for part in (iterations[:third], iterations[-third:]):
        lams = [printed_lambda(lab, one) for one in part]
        ell = fmean(one.block.ell for one in part)
        if abs(ell / fmean(map(mean_length, lams)) - 1) > 0.14:
            return False
        off = max(off, abs(fmean(one.size for one in part) - fmean(lams)))
    return off > 0.8
