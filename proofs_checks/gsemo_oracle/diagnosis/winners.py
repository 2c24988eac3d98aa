"""The operators, second part: which mutants the offspring come from."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gsemo_oracle.core.traces import spell_values
from gsemo_oracle.diagnosis.blocks import Block
from gsemo_oracle.diagnosis.director import Director
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    not_judged,
    unplaced,
)


class Contest(NamedTuple):
    """An iteration, with who should have won it and who did."""

    run: Director
    block: Block
    best: list[list[int]]
    """For each objective, the mutants that can be its winner."""
    sources: set[int]
    """The mutants that some offspring can only have come from."""


def contests(played: Sequence[tuple[Director, Block]]) -> list[Contest]:
    """A mutant may just be evaluated again, so its copies count only where all are copies."""
    between = sum(any(map(block.sources, block.tail)) for _, block in played)
    found = []
    for run, block in played:
        values = {mutant: run.f(block.x ^ mutant) for mutant in block.mutants}
        tops = [max(column) for column in zip(*values.values(), strict=True)]
        best = [[m for m, own in values.items() if own[b] == top] for b, top in enumerate(tops)]
        made = [set(block.sources(y)) for y in set(block.tail)]
        if between < 0.05 * len(played):
            made = [{y} for y in block.tail if y and y in block.mutants]
        found.append(Contest(run, block, best, {min(own) for own in made if len(own) == 1}))
    return found


def observe_winners(lab: Lab, held: Sequence[Contest], noise: float) -> Observation:
    """Whether every offspring comes from a best mutant. `noise` is the share that is misread."""
    uses = [(one, source) for one in held if one.block.mutants[1:] for source in one.sources]
    if len(uses) < 40:
        return not_judged("no iteration showed which of several mutants won", "winners")[0]
    losers = [(one, m) for one, m in uses if not any(m in tied for tied in one.best)]
    if not lab.is_too_many(len(losers), len(uses), noise):
        return as_printed("winners")
    (run, block, *_), used = losers[0]
    shown = ", ".join(spell_values(run.f(block.x ^ m)) for m in block.mutants[:6])
    text = (
        f"offspring come from a mutant that is best in no objective ({len(losers):,} of "
        f"{len(uses):,})\nfor example, of mutants with f = {shown}, it was that with "
        f"{spell_values(run.f(block.x ^ used))}, and the parent had {spell_values(run.f(block.x))}"
    )
    return differs("winners", "winner", text)


def too_many_sources(lab: Lab, held: Sequence[Contest], noise: float) -> str | None:
    """More mutants have offspring than there are winners."""
    roomy = [one for one in held if len(one.block.mutants) > len(one.best) and one.sources]
    crowded = sum(len(one.sources) > len(one.best) for one in roomy)
    if not lab.is_too_many(crowded, len(roomy), noise):
        return None
    return f"more mutants have offspring than there are winners ({crowded:,} of {len(roomy):,})"


def idle_objectives(held: Sequence[Contest]) -> list[int]:
    """Those whose best mutant never has offspring, unless it is best in another objective too."""
    used = Counter(
        b
        for one in held
        for source in one.sources
        if sum(source in tied for tied in one.best) == 1
        for b, tied in enumerate(one.best)
        if tied == [source]
    )
    most = max(used.values(), default=0)
    return [b for b in range(len(held[0].best)) if used[b] < 0.03 * most > 1]


def blame_idle(lab: Lab, held: Sequence[Contest], idle: int, text: str) -> list[Observation]:
    """Was the other winner chosen twice, or used twice? Only ties that fall at random tell."""
    role = ("cross", "cross-2")[min(idle, 1)]
    ties = [(one.sources, tied) for one in held if (tied := one.best[int(not idle)])[1:]]
    if lab.is_too_many(sum(len(used) > 1 for used, _ in ties), len(ties), 0.06):
        return [differs("winners", "winner", text)]
    ties = [(used, tied) for used, tied in ties if used]
    others = min(sum(tied[end] not in used for used, tied in ties) for end in (0, -1))
    if not lab.is_too_many(others, len(ties), 0.15):
        return unplaced(f"{text}: it is not chosen, or not used", "winners", role)
    text += "\nboth phases cross the same mutant, even where several are best"
    return [differs(role, "offspring-source", text), *not_judged("one is never used", "winners")]


def has_one_source(held: Sequence[Contest]) -> bool:
    """Different mutants are best, and yet all the offspring of an iteration come from one."""
    telling = [
        one
        for one in held
        if one.best[1:] and not set(one.best[0]) & set(one.best[1])
        if len(set(one.block.tail) - {0}) > 2
    ]
    return len(telling) > 60 and sum(len(one.sources) > 1 for one in telling) < 0.03 * len(telling)
