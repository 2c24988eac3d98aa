"""λ: the number of mutants against the values, against time, and after successes and failures."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, median

from gsemo_oracle.diagnosis.blocks import mode
from gsemo_oracle.diagnosis.calls import Frozen, Iteration
from gsemo_oracle.diagnosis.director import Act, Opening, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import serving, was_offered
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    named,
    not_judged,
)
from gsemo_oracle.diagnosis.parameters import printed_lambda
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.schedule import LAMBDA_MAX, SLOW_GROWTH
from gsemo_oracle.rules.variant import Variant, has_population

_ROUNDINGS = [variant for variant in KNOWN if variant.slot == "rounding"]
_Sizes = Sequence[tuple[float, int]]
"""The paper's λ, and the number of mutants that was seen with it."""


def _rounding(lab: Lab, sizes: _Sizes, share: float) -> Observation | None:
    """The rounding under which that share of the sizes are the paper's, if there is one."""

    def hits(model: Model) -> int:
        return sum(size in (model.size(lam - 1e-6), model.size(lam + 1e-6)) for lam, size in sizes)

    def exact(model: Model) -> int:
        return sum(size == model.size(lam) for lam, size in sizes)

    count = exact if lab.brief.setting.rule == "static" else hits
    scores = {variant: count(lab.model.plus(variant)) for variant in _ROUNDINGS}
    plain = count(lab.model)
    best = max(plain, *scores.values())
    if best < share * len(sizes):
        return None
    fitting = [variant for variant, score in scores.items() if score >= best - 0.03 * len(sizes)]
    if plain >= best - 0.03 * len(sizes):
        return as_printed("mutants", "", *fitting)
    lam, size = next(
        pair
        for pair in sizes
        if lab.model.size(pair[0]) != pair[1] == lab.model.plus(fitting[0]).size(pair[0])
    )
    return named(fitting[0], f"at λ = {lam:.3g} there {_are(size)}", *fitting[1:])


def _are(size: int) -> str:
    return "is one mutant" if size == 1 else f"are {size} mutants"


def observe_sizes(lab: Lab, frozen: Frozen, knows_members: bool) -> list[Observation]:
    """Under a static or a state-dependent rule."""
    iterations = [one for one in frozen.iterations if one.block.ell > 1] or frozen.iterations
    if len(iterations) < 30:
        return not_judged("too few iterations could be told apart", "mutants")
    sizes = [(printed_lambda(lab, frozen.stage.n, iterations[0]), iterations[0].size)]
    if lab.brief.setting.rule == "state-dependent" and frozen.stage.opening is Opening.FIRST:
        sizes += _by_values(lab, frozen.stage, knows_members)
    if (found := _rounding(lab, sizes, 1)) is not None:
        return [found]
    lam, size = max(sizes, key=lambda pair: abs(pair[0] - pair[1]))
    where = "the objective values give" if sizes[1:] else "the options give"
    return [differs("mutants", "lambda", f"there {_are(size)} where {where} λ = {lam:.3g}")]


def _by_values(lab: Lab, stage: Stage, knows_members: bool) -> _Sizes:
    """Populations whose λ lies on either side of a half, with a gap between members and without."""
    n, level = stage.n, stage.level
    values = [round(n - n / lam**2) - level for lam in (2.3, 2.7, 3.7, 4.3, 1.3)]
    top = min(n - 2, lab.brief.ceiling(n) or n) - level
    homes = [(value, value) for value in values]
    scripts = [[Act(calm=25)] for _ in homes]
    if has_population(lab.brief.setting):
        homes += [(values[0], values[3]), (values[3], values[0])]
        scripts += [[Act(calm=25)]] * 2
    if knows_members and stage.starts == 1:
        homes.append((values[1], values[1]))
        scripts.append([Act(((top - 8, top - 8),), 25)])
    if knows_members and stage.starts == 1 and has_population(lab.brief.setting):
        homes += [(values[3], top), (top - 6, top - 2)]
        row = [Act(((top - 6 + i, top - 2 - i),), 12 + 12 * i) for i in range(1, 5)]
        scripts += [[Act(((top, values[0]),), 40)], row]
    sizes = []
    for home, script in zip(homes, scripts, strict=True):
        grammar = replace(stage.grammar, size=0)
        own = replace(stage, home=home, grammar=grammar, size=1, largest=4 * math.isqrt(n))
        (run,) = lab.play("λ", own, [script])
        for scene in (one for one in run.scenes if one.is_whole):
            members = serving(scene, replace(own, size=2))
            if scene.plants and (scene.plants[0] not in members or not was_offered(run, scene)):
                break
            lam = lab.model.lambda_of([run.f(run.parser.members[m]) for m in members or [0]], n)
            calm = [block for block in scene.calm if block.ell > 1] or scene.calm
            if lam is not None and lam**2 <= n / 2.5:
                sizes.append((lam, mode(len(block.mutants) for block in calm)))
    return sizes


def observe_growth(
    lab: Lab, frozen: Frozen, is_regular: bool
) -> tuple[list[Observation], float | None]:
    """Under a self-adjusting rule, with no success. Gives the factor too, if it is right."""
    n, iterations = frozen.stage.n, frozen.iterations
    if len(iterations) < 100 or frozen.stage.opening is not Opening.FIRST:
        return not_judged("no run could be kept from succeeding", "first-lambda", "grow"), None
    printed = lab.model.growth(n)
    reached = _reached(iterations)
    last = max(reached.values(), default=0) * 1.05 + 2
    early = [one for one in iterations if one.index <= last]
    sizes = [(printed_lambda(lab, n, one), one.size) for one in early]
    if frozen.tails and len(reached) > 1 and (rounding := _rounding(lab, sizes, 0.85)):
        return [
            rounding,
            as_printed("first-lambda"),
            as_printed("grow", "", SLOW_GROWTH, LAMBDA_MAX),
        ], printed
    first = _first_size(frozen)
    if (frozen.tails or not reached) and _only_counts_differ(lab, frozen):
        late = iterations[len(iterations) // len(frozen.runs) - 1]
        text = f"there {_are(late.size)} where ℓ and the number of failures give λ = "
        found = differs("mutants", "lambda", f"{text}{printed_lambda(lab, n, late):.3g}")
        return [found, as_printed("first-lambda"), as_printed("grow")], None
    found_first = as_printed("first-lambda")
    shifted = {size - first + 1: index for size, index in reached.items() if size > first}
    if first > 1 and not _grows_by(reached, printed) and _grows_by(shifted, printed, 1):
        text = f"there are {first - 1} more mutants than λ, from the first iteration on"
        return [differs("mutants", "lambda", text), found_first, as_printed("grow")], None
    if first > 1:
        found_first = differs(
            "first-lambda", "lambda", f"in the first iteration there {_are(first)}"
        )
    factors = _factors(reached)
    # Where iterations can be counted, the GA's sizes are known exactly, and all is on one line.
    is_off = (
        is_regular and first == 1 and frozen.offspring and not has_population(lab.brief.setting)
    )
    if _grows_by(reached, printed) and not (is_off and not _grows_by(reached, printed, 1)):
        rivals: list[Variant] = [*_ROUNDINGS, SLOW_GROWTH, LAMBDA_MAX]
        return [found_first, as_printed("grow", "", *rivals)], printed
    longest = max(one.index for one in iterations)
    text = f"after {longest:,.0f} failures in a row there {_are(max(reached, default=first))}"
    text += f"; as printed, λ = {min(n, printed ** min(longest, 5000)):.3g}"
    if factors:
        text = f"a failure multiplies λ by about {factors[0]:.5g}; as printed, by {printed:.5g}"
    return [found_first, differs("grow", "lambda", text)], None


def _first_size(frozen: Frozen) -> int:
    """With gaps, iterations of one mutant run together, so the smallest common size counts."""
    sizes = sorted(len(run.blocks[0].mutants) for run in frozen.runs if run.blocks)
    firsts = sorted(len(block.mutants) for run in frozen.runs for block in run.blocks[:12])
    chosen = sizes if len(sizes) > 10 else firsts
    return chosen[len(chosen) // 4]


def _reached(iterations: Sequence[Iteration]) -> dict[int, float]:
    """For each size that most runs grow to, the iteration from which they keep it."""
    runs: dict[int, list[Iteration]] = defaultdict(list)
    for one in iterations:
        runs[id(one.run)].append(one)
    times: dict[int, list[float]] = defaultdict(list)
    for run in runs.values():
        for size in range(2, run[-1].size + 1):
            if below := [one.index for one in run if one.size < size]:
                times[size].append(below[-1] + 1)
    return {size: median(at) for size, at in times.items() if len(at) > len(runs) / 2}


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
    n, iterations = frozen.stage.n, sorted(frozen.iterations, key=lambda one: one.index)
    third, off = len(iterations) // 3, 0.0
    for part in (iterations[:third], iterations[-third:]):
        lams = [printed_lambda(lab, n, one) for one in part]
        ell = fmean(one.block.ell for one in part)
        if abs(ell / fmean(lam / -math.expm1(-lam) for lam in lams) - 1) > 0.14:
            return False
        off = max(off, abs(fmean(one.size for one in part) - fmean(lams)))
    return off > 0.8
