"""The operators, second part: which mutants win, and what their offspring take from them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, reduce
from operator import or_

from gsemo_oracle.conformance.checks.tally import Cell, Check, Tally
from gsemo_oracle.core.expressions import evaluate
from gsemo_oracle.core.traces import spell_values
from gsemo_oracle.diagnosis.blocks import Block
from gsemo_oracle.diagnosis.calls import Frozen, Iteration
from gsemo_oracle.diagnosis.director import Act, Opening
from gsemo_oracle.diagnosis.evidence import gross
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.mutation import readable
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    named,
    not_judged,
)
from gsemo_oracle.diagnosis.parameters import guesses, printed_lambda
from gsemo_oracle.rules.schedule import CROSSOVER_LAMBDA, crossover_lambda
from gsemo_reference import Parameters

_MULTIPLES = ("2*lambda", "2*floor(lambda+0.5)", "3*lambda", "4*lambda")
_POOLED = Check("crossover-bias", "cross", "operators")
_OF_PHASE = (_POOLED, Check("crossover-bias-2", "cross-2", "operators"))


def observe_crossover(lab: Lab, frozen: Frozen, is_shared: bool) -> list[Observation]:
    """The winners, the number of offspring, and the bias."""
    roles = ("cross", "cross-2")[: lab.brief.phases - 1]
    usable = [
        one
        for one in readable(lab, frozen)
        if len(one.block.mutants) == one.size and one.block.ell > 1
    ]
    if stays := _copies_only(lab, frozen):
        return [stays, *not_judged("crossover is seen only with a better mutant", *roles)]
    counted, multiple = _count(lab, frozen, roles)
    if len(usable) < 60:
        return [*counted, *not_judged("too few iterations flip two bits", "winners", *roles)]
    if mixed := _mixed(lab, usable):
        found = [
            differs(role, "offspring-source", mixed) for role in _mixing(frozen, usable, roles)
        ]
        return [*found, *not_judged("the offspring come from no single mutant", "winners")]
    winners, lone = _winners(lab, frozen, usable)
    if lone:
        return [winners, as_printed("cross"), lone]
    if any(one.status == "differs" for one in counted):
        return [winners, *counted]
    if not is_shared:
        usable = [replace(one, block=_led_by_winner(one)) for one in usable]
    is_pooled = len(roles) == 1 or frozen.stage.fewer_ones or winners.status != "as-printed"
    if not is_shared and winners.status != "as-printed":
        return [winners, *not_judged("the distance of the winners is not known", *roles)]
    cells = _bias(lab, frozen, usable, is_pooled, multiple)
    if cells and not frozen.offspring and not _bias(lab, frozen, usable, is_pooled, _MULTIPLES[0]):
        text = "there are as many distinct offspring as 2λ would give"
        return [winners, named(crossover_lambda(*_MULTIPLES[:2]), text), *map(as_printed, roles)]
    blames_phase = not is_pooled and any(cell.check in _OF_PHASE for cell in cells)
    for role, check in zip(roles, _OF_PHASE, strict=False):
        own = [cell for cell in cells if cell.check is check] if blames_phase else cells
        counted.append(differs(role, _POOLED.id, str(own[0])) if own else as_printed(role))
    return [winners, *counted]


def _led_by_winner(one: Iteration) -> Block:
    """Its ℓ is then the first winner's."""
    first = _best(one)[0][0]
    return replace(one.block, mutants=sorted(one.block.mutants, key=lambda m: m != first))


def _copies_only(lab: Lab, frozen: Frozen) -> Observation | None:
    """No offspring takes a bit from a mutant that is worse than x. Does one from a better one?"""
    blocks = [one.block for one in frozen.iterations]
    if frozen.stage.opening is not Opening.FIRST or frozen.stage.starts > 1 or len(blocks) < 100:
        return None
    if sum(any(block.tail) for block in blocks) > 0.02 * len(blocks):
        return None
    runs = lab.play("operators", replace(frozen.stage, is_uphill=True), [[Act(calm=1)]] * 30)
    if (taking := sum(any(run.blocks[0].tail) for run in runs if run.blocks)) < 6:
        return None
    text = (
        f"where every mutant is worse than the parent, all offspring are copies of the parent "
        f"({len(blocks):,} iterations); where they are better, they are not ({taking} of 30)"
    )
    return differs("winners", "winner", text)


def _count(lab: Lab, frozen: Frozen, roles: Sequence[str]) -> tuple[list[Observation], str | None]:
    """Where the number of offspring is fixed. It may follow the mutants, or the paper's λ."""
    n, winners = frozen.stage.n, lab.brief.phases - 1
    chosen = [one for one in frozen.iterations if one.size in frozen.offspring]
    sample = chosen[:: 1 + len(chosen) // 200]

    def fits(expression: str) -> bool:
        hits = 0
        for one in sample:
            lams = [one.size - 0.5, one.size, one.size + 0.49, printed_lambda(lab, n, one)]
            lams = lams if lab.brief.setting.rule != "static" else lams[1::2]
            sizes = [lab.model.size(evaluate(expression, n, lam)) for lam in lams]
            hits += frozen.offspring[one.size] in [winners * size for size in sizes]
        return hits >= 0.8 * len(sample)

    if fits(lab.model.crossover_lambda or "lambda"):
        return [], lab.model.crossover_lambda
    size = Counter(one.size for one in chosen).most_common(1)[0][0]
    text = f"{size} mutant{'s' * (size > 1)} and {frozen.offspring[size]} offspring in an iteration"
    if multiples := [expression for expression in ("lambda", *_MULTIPLES) if fits(expression)]:
        if multiples[0] == "lambda":
            return [as_printed("cross")], "lambda"
        return [named(crossover_lambda(*multiples), text, CROSSOVER_LAMBDA)], multiples[0]
    text += f"; as printed, {winners * size}"
    return [differs(role, "phase-length", text) for role in roles], None


def _mixed(lab: Lab, usable: Sequence[Iteration]) -> str | None:
    made = [(one.block, y) for one in usable for y in one.block.tail if y.bit_count() > 1]
    mixed = sum(y not in block.mutants and not block.sources(y) for block, y in made)
    if not lab.is_too_many(mixed, len(made), 0.06):
        return None
    return (
        f"{mixed:,} of {len(made):,} offspring with two new bits take them from different mutants"
    )


def _mixing(frozen: Frozen, usable: Sequence[Iteration], roles: Sequence[str]) -> Sequence[str]:
    """If one half of the offspring all come from one winner, its phase has no part in it."""
    for half in (0, 1) if len(roles) == 2 and frozen.tails else ():
        halves = [(one, one.block.tail[half * one.size :][: one.size]) for one in usable[:300]]
        made = [(_best(one), y) for one, own in halves for y in own if y]
        for b in (0, 1):
            if sum(any(not y & ~m for m in best[b]) for best, y in made) > 0.95 * len(made):
                return [roles[1 - b]]
    return roles


def _best(one: Iteration) -> list[list[int]]:
    """For each objective, the mutants that can be its winner."""
    values = [one.run.f(one.block.x ^ mutant) for mutant in one.block.mutants]
    tops = [max(column) for column in zip(*values, strict=True)]
    return [
        [m for m, own in zip(one.block.mutants, values, strict=True) if own[b] == top]
        for b, top in enumerate(tops)
    ]


def _winners(
    lab: Lab, frozen: Frozen, usable: Sequence[Iteration]
) -> tuple[Observation, Observation | None]:
    """The second is there if a whole crossover phase is missing."""
    ranks: Counter[tuple[bool, ...]] = Counter()
    example, lonely = "", Counter[int]()
    for one in usable:
        block, best = one.block, _best(one)
        made = [block.sources(y) or [y] for y in set(block.tail) if y]
        sources = {found[0] for found in made if len(found) == 1 and found[0] in block.mutants}
        for source in sources if one.size > 1 else ():
            ranks[wins := tuple(source in tied for tied in best)] += 1
            if not any(wins) and not example:
                shown = ", ".join(spell_values(one.run.f(block.x ^ m)) for m in block.mutants[:6])
                used = spell_values(one.run.f(block.x ^ source))
                example = f"for example, of mutants with f = {shown}, it was that with {used}"
            lonely.update(
                b for b, tied in enumerate(best) if wins[b] and sum(wins) == len(tied) == 1
            )
    if (total := ranks.total()) < 40:
        return not_judged("no iteration showed which of several mutants won", "winners")[0], None
    losers = sum(count for wins, count in ranks.items() if not any(wins))
    if lab.is_too_many(losers, total, 0.08):
        text = (
            f"offspring come from a mutant that is best in no objective ({losers:,} of {total:,})"
        )
        return differs("winners", "winner", f"{text}\n{example}"), None
    objectives = range(lab.brief.phases - 1)
    unused = [b for b in objectives if lonely[b] < 0.03 * max(lonely.values(), default=0) > 1]
    if not unused or frozen.stage.fewer_ones:
        return as_printed("winners"), None
    text = f"no offspring comes from the best mutant in objective {unused[0] + 1}"
    sizes = [(made, size * len(objectives)) for size, made in frozen.offspring.items() if size > 1]
    if sizes and all(made < wanted for made, wanted in sizes):
        role = "cross-2" if unused[0] else "cross"
        return as_printed("winners"), differs(role, "phase-length", f"{text}: a phase is missing")
    return differs("winners", "winner", f"{text} ({total:,} winners)"), None


def _bias(
    lab: Lab, frozen: Frozen, usable: Sequence[Iteration], is_pooled: bool, multiple: str | None
) -> list[Cell]:
    """The first failures, unless some plausible parameters have none."""

    def counted(iterations: Sequence[Iteration], parameters: Sequence[Parameters]) -> Tally:
        tally = Tally(lab.alpha)
        for one, (lam, _, c) in zip(iterations, parameters, strict=True):
            each = frozen.offspring.get(one.size, 0) // (lab.brief.phases - 1) or one.size
            if multiple and one.size not in frozen.offspring:
                each = lab.model.size(evaluate(multiple, frozen.stage.n, float(lam)))
            _add(tally, frozen, one, float(c), each, is_pooled)
        return tally

    def misfit(group: list[Iteration], parameters: Parameters) -> float:
        cells = counted(group[:60], [parameters] * len(group[:60])).cells.values()
        return sum((cell.hits - cell.expected) ** 2 / (cell.expected + 1) for cell in cells)

    first: list[Cell] = []
    for guess in guesses(lab, frozen, usable, misfit):
        slack = guess.slack + 0.06 * (is_pooled and lab.brief.phases > 2)
        cells = gross(counted(usable, guess.parameters), len(usable), slack)
        if not cells:
            return []
        first = first or sorted(cells, key=lambda cell: cell.check in _OF_PHASE)
    return first


_TAKEN = Check("crossover-bias-all", "cross", "operators")


def _add(
    tally: Tally, frozen: Frozen, one: Iteration, c: float, each: int, is_pooled: bool
) -> None:
    """Distinct offspring show whatever is skipped or repeated, and in whatever order."""
    block, best = one.block, _best(one)
    if frozen.tails and frozen.tails.get(one.size) == each * len(best):
        coins = each * sum([tied[0].bit_count() for tied in best])
        taken = sum([y.bit_count() for y in block.tail[: each * len(best)]])
        tally.add(_TAKEN, "share of differing bits taken from the winner", taken, coins * c, coins)
    made = {y for y in block.tail if block.sources(y)}
    phases = [(_POOLED, made, len(best), block.ell)]
    if not is_pooled:
        winners = [tied[0] for tied in best]
        if any(tied[1:] for tied in best) or sum(winners) != reduce(or_, winners):
            return
        phases = [
            (_OF_PHASE[min(b, 1)], {y for y in made if not y & ~winner}, 1, winner.bit_count())
            for b, winner in enumerate(winners)
        ]
    for check, own, times, ell in phases:
        bits = Counter(min(3, y.bit_count()) for y in own)
        for j in range(1 + frozen.stage.grammar.drops_repeats, min(4, ell)):
            words = ("one bit", "two bits", "three bits or more")[j - 1]
            label = f"share of offspring that are distinct and take {words} from the winner"
            expected = times * _distinct(ell, j, c, each)
            tally.add(check, label, bits[j], expected, each * times)


@lru_cache(maxsize=4096)
def _distinct(ell: int, j: int, c: float, each: int) -> float:
    """The expected number of distinct offspring with j bits, or from 3 on with any but all."""
    return sum(
        -math.comb(ell, i) * math.expm1(each * math.log1p(-min(c**i * (1 - c) ** (ell - i), 0.999)))
        for i in (range(3, min(ell, 60)) if j == 3 else [j])
    )
