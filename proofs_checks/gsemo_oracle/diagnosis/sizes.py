"""λ under a static or a state-dependent rule: the number of mutants against the values."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gsemo_oracle.diagnosis.blocks import Block, usual_size
from gsemo_oracle.diagnosis.director import Act, Director, Offset, Opening, Stage
from gsemo_oracle.diagnosis.frozen import Frozen
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import serving
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    named,
    not_judged,
)
from gsemo_oracle.diagnosis.parameters import printed_lambda
from gsemo_oracle.diagnosis.walk import Move
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.variant import is_ga
from gsemo_reference import strictly_dominates

ROUNDINGS = [variant for variant in KNOWN if variant.slot == "rounding"]
_Sizes = Sequence[tuple[float, int]]
"""The paper's λ, and the number of mutants that was seen with it."""


def rounding_of(lab: Lab, sizes: _Sizes, share: float) -> Observation | None:
    """The rounding under which that share of the sizes are the paper's, if there is one."""

    def hits(model: Model) -> int:
        return sum(size in (model.size(lam - 1e-6), model.size(lam + 1e-6)) for lam, size in sizes)

    def exact(model: Model) -> int:
        return sum(size == model.size(lam) for lam, size in sizes)

    count = exact if lab.brief.setting.rule == "static" else hits
    scores = {variant: count(lab.model.plus(variant)) for variant in ROUNDINGS}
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
    return named(fitting[0], f"at λ = {lam:.3g} there {are(size)}", *fitting[1:])


def are(size: int) -> str:
    """The verb, and that many mutants."""
    return "is one mutant" if size == 1 else f"are {size} mutants"


def observe_sizes(
    lab: Lab, frozen: Frozen, moves: Sequence[Move], knows_members: bool, is_still: bool
) -> list[Observation]:
    """`knows_members` says that P holds nothing but the strings that serve as parents.

    Unless P `is_still`, only the first iteration of a run can be read.
    """
    iterations = [one for one in frozen.iterations if one.block.ell > 1] or frozen.iterations
    if len(iterations) < 30:
        return not_judged("too few iterations could be told apart", "mutants")
    has_one_value = is_still and frozen.stage.opening is Opening.FIRST and not frozen.stage.terrain
    if (has_one_value or lab.brief.setting.rule == "static") and (varying := _varying(frozen)):
        return [varying]
    sizes, stage = [(printed_lambda(lab, iterations[0]), iterations[0].size)], frozen.stage
    if lab.brief.setting.rule == "state-dependent":
        stage = replace(stage.with_any_lambda(), size=1, largest=4 * math.isqrt(stage.n))
        is_cut = frozen.can_plant or not frozen.is_exact or moves
        if stage.opening is Opening.FIRST and is_cut and (is_still or frozen.tails):
            sizes += _at_first(lab, stage, is_still)
            if knows_members and not is_ga(lab.brief.setting):
                sizes += _after_plants(lab, stage)
        sizes += _by_parents(lab, [(move.run, move.block) for move in moves]) * knows_members
    if (found := rounding_of(lab, sizes, 1)) is not None:
        return [found]
    lam, size = max(sizes, key=lambda pair: abs(pair[0] - pair[1]))
    where = (
        "the options give" if lab.brief.setting.rule == "static" else "the objective values give"
    )
    return [differs("mutants", "lambda", f"there {are(size)} where {where} λ = {lam:.3g}")]


def _varying(frozen: Frozen) -> Observation | None:
    """Of iterations that were surely cut rightly, as their mutants share a large distance."""
    blocks = [one.block for one in frozen.iterations]
    counts = Counter(len(b.mutants) for b in blocks if b.ell > 2 and b.is_even and b.mutants[1:])
    if frozen.stage.grammar.has_gaps or counts.total() < max(100, len(blocks) / 4):
        return None
    (first, times), *others = counts.most_common(2)
    if times > 0.7 * counts.total():
        return None
    text = f"at the same λ there are now {first} mutants and now {others[0][0]}"
    return differs("mutants", "phase-length", text)


def _offsets(stage: Stage) -> list[int]:
    """Of values whose λ lies on either side of a half."""
    return [round(stage.n - stage.n / lam**2) - stage.level for lam in (2.3, 2.7, 3.7, 4.3, 1.3)]


def _at_first(lab: Lab, stage: Stage, is_still: bool) -> list[tuple[float, int]]:
    values = _offsets(stage)
    homes = [(value, value) for value in values]
    homes += [(values[0], values[3]), (values[3], values[0])] * (not is_ga(lab.brief.setting))
    runs, scripts = [], [[Act(calm=40)]] if is_still else [[Act(calm=1)]] * 14
    for home in homes:
        level, terrain = stage.level + home[0], stage.terrain
        terrain = terrain and terrain._replace(floor=level + 1, summit=level + 2)
        runs += lab.play("λ", replace(stage, home=home, terrain=terrain), scripts)
    count = None if is_still else 1
    return _by_parents(lab, [(run, block) for run in runs for block in run.blocks[:count]])


def _by_parents(lab: Lab, played: Sequence[tuple[Director, Block]]) -> list[tuple[float, int]]:
    """Where the parent is the only member."""
    sizes: dict[float | None, Counter[int]] = defaultdict(Counter)
    for run, block in played:
        if block.ell > 1:
            sizes[_readable(lab, run, [block.x])][len(block.mutants)] += 1
    common = {lam: own.most_common(1)[0] for lam, own in sizes.items()}
    return [
        (lam, size)
        for lam, (size, times) in common.items()
        if lam is not None and times >= max(6, 0.6 * sizes[lam].total())
    ]


def _readable(lab: Lab, run: Director, members: Sequence[int]) -> float | None:
    lam = lab.model.lambda_of([run.f(x) for x in members], run.stage.n)
    return lam if lam is not None and lam**2 <= run.stage.n / 2.5 else None


def _after_plants(lab: Lab, stage: Stage) -> list[tuple[float, int]]:
    """Populations with a gap between members and without. λ has to follow them at once."""
    values, top = _offsets(stage), min(stage.n - 2, lab.brief.ceiling(stage.n) or stage.n)
    top -= stage.level
    scripts: list[tuple[Offset, list[Offset]]] = [
        *[((values[1], values[1]), [(top - 8, top - 8)])] * 2,
        ((values[3], top), [(top, values[0])]),
        ((top - 6, top - 2), [(top - 6 + i, top - 2 - i) for i in range(1, 5)]),
    ]
    sizes = []
    for home, plants in scripts if stage.starts == 1 else ():
        script = [Act((plant,), 80 + 12 * i) for i, plant in enumerate(plants)]
        (run,) = lab.play("λ", replace(stage, home=home), [script])
        f = [run.f(x) for x in run.parser.members]
        for scene in run.scenes:
            known = f[: scene.plants[0] + 1]
            members = [
                m
                for m, own in enumerate(known)
                if not any(strictly_dominates(v, own) for v in known)
            ]
            if not scene.is_whole or serving(scene, replace(stage, size=2)) != set(members):
                break
            calm = [one for one in scene.calm if one.member in members]
            lam = _readable(lab, run, [run.parser.members[m] for m in members])
            soon = [one for one in calm if one.ell > 2][:5] if calm[:9] == scene.calm[:9] else []
            # A λ that goes by the parent can be right for the most frequent one.
            parts = [[one for one in calm if one.member == m and one.ell > 2] for m in members]
            groups = (
                [calm] if stage.grammar.has_gaps else [calm, soon, *(p for p in parts if p[9:])]
            )
            if lam is not None:
                sizes += [(lam, usual_size(own)) for own in groups if own[4:]]
    return sizes
