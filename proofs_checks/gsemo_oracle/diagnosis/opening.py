"""The first stage: how a run starts, and whether a function can hold the population still."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

import numpy as np
from scipy.special import bdtrc

from gsemo_oracle.conformance.checks.batch import bit_matrix
from gsemo_oracle.conformance.checks.start import check_starts
from gsemo_oracle.conformance.checks.tally import Tally
from gsemo_oracle.diagnosis.blocks import majority, mode
from gsemo_oracle.diagnosis.director import Act, Director, Opening, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import Observation, as_printed, differs, named
from gsemo_oracle.rules import calls, selection, start
from gsemo_oracle.rules.variant import has_population, is_algorithm_3, is_ga

_FOREVER = (Act(calm=10**9),)


@dataclass
class Survey:
    """What the later stages can build on."""

    stage: Stage
    observations: list[Observation]
    is_frozen: bool
    """Otherwise only the first iteration of a run has a known parent."""
    reach: float
    """The mean distance of a run's first mutant from its parent."""
    most_ones: int | None = None
    has_drifted: bool = False
    """The first string of a run does not hold the population still, though a later one may."""


def survey(lab: Lab) -> Survey:
    """Many short runs, in which the first string beats all others."""
    setting = lab.brief.setting
    is_slow = is_algorithm_3(setting)
    stage = lab.stage(lab.size(100 if is_slow or lab.convention.fewer_ones else 200))
    stage = replace(stage, largest=10**9)
    runs = _short_runs(lab, stage)
    found, stage = _starts(lab, stage, [run.calls for run in runs if run.calls])
    result = Survey(stage, found, True, 0)
    if stage.opening is not Opening.FIRST or stage.starts > 1:
        runs = _short_runs(lab, stage)
    result.reach = fmean([run.parser.blocks[0].ell for run in runs if run.parser.blocks] or [0])
    if any(one.variant is start.ZERO_START for one in found) and has_population(setting):
        result.most_ones = size_bound(lab)
    if result.most_ones is not None:
        result.stage, bound = replace(stage, is_bounded=True), calls.max_ones(result.most_ones)
        found.append(named(bound, f"no string has more than {result.most_ones} ones"))
    if drifted := _drifted(lab, result, runs):
        _explain_drift(lab, result, runs, drifted)
    return result


def _short_runs(lab: Lab, stage: Stage, count: int = 36, iterations: int = 30) -> list[Director]:
    lead = {Opening.LADDER: 60, Opening.DESCENT: 20 * stage.n}.get(stage.opening, 0)
    is_fifth = is_ga(lab.brief.setting) and lab.brief.setting.rule == "self-adjusting"
    cost = lab.brief.phases * (3 if is_fifth else stage.size)
    script = (Act(calm=iterations),) if stage.opening is Opening.DESCENT else _FOREVER
    return lab.play("calls", stage, [script] * count, (lead + iterations) * cost + 20)


def _starts(lab: Lab, stage: Stage, runs: list[list[int]]) -> tuple[list[Observation], Stage]:
    n, firsts = stage.n, [run[0] for run in runs]
    sunk = replace(stage, opening=Opening.DESCENT) if stage.fewer_ones else stage
    if (count := mode(_far_apart(run, n) for run in runs)) > 1:
        text = f"each run begins with {count} strings that lie far apart"
        return [named(start.extra_starts(count), text)], replace(sunk, starts=count)
    if not any(firsts):
        return [named(start.ZERO_START, f"all {len(runs)} runs begin with it")], sunk
    if fmean(map(int.bit_count, firsts)) <= 2 * lab.k(n) + 1 < n / 4:
        text = f"all {len(runs)} runs begin with a mutant of the all-zeros string"
        opening = Opening.EMPTY if stage.fewer_ones else Opening.LADDER
        found = [named(start.ZERO_START, ""), named(start.START_NOT_EVALUATED, text)]
        return found, replace(stage, opening=opening)
    tally = Tally(lab.alpha)
    check_starts(n, firsts, tally)
    found = [differs("start", cell.check.id, str(cell)) for cell in tally.alarms()[:1]]
    if stage.size >= 3 and sum(_are_siblings(run[:3], n) for run in runs) > 0.7 * len(runs):
        text = "the first strings of a run are mutants of one that is never evaluated"
        found.append(named(start.START_NOT_EVALUATED, text))
        sunk = sunk if stage.fewer_ones else replace(stage, opening=Opening.LADDER)
    return found or [as_printed("start")], sunk


def _far_apart(run: list[int], n: int) -> int:
    """The number of strings at the beginning that are unrelated to each other."""
    for count, x in enumerate(run):
        if any(4 * (x ^ earlier).bit_count() < n for earlier in run[:count]):
            return count
    return 1  # Mutants that far from their parent are no initial points.


def _are_siblings(strings: list[int], n: int) -> bool:
    distances = {(x ^ majority(strings, n)).bit_count() for x in strings}
    return len(distances) == 1 and distances != {0}


def size_bound(lab: Lab) -> int | None:
    """Reward ones. If many strings have some number of them and none has more, that is a bound."""
    n, objectives = lab.size(100), lab.brief.objectives
    level = lab.level(n)

    def ones(string: int) -> tuple[int, ...]:
        return (min(level, string.bit_count()),) * objectives

    budget = 6000 * lab.brief.phases
    job = lab.brief.job("size bound", n, budget, lab.rng.getrandbits(31), lambda seed: ones)
    (trace,) = lab.traces("size bound", [job])
    counts = [string.bit_count() for string in set(trace.strings)]
    most = max(counts, default=0)
    return most if 1 < most < min(level, n // 2) and counts.count(most) > 100 else None


def _drifted(lab: Lab, result: Survey, runs: list[Director]) -> tuple[int, int] | None:
    """In how many runs, of how many, a string that the first one beats has had descendants."""
    stage, setting = result.stage, lab.brief.setting
    is_fifth = is_ga(setting) and setting.rule == "self-adjusting"
    rate = max(result.reach, lab.k(stage.n), 8 * is_fifth) / stage.n
    if rate > 1 / 8:
        return None
    spacing = 12 if is_fifth else lab.brief.phases * stage.size
    hits = _with_lineages(runs, rate, spacing)
    if hits < 3 and not is_fifth:
        runs = _short_runs(lab, stage, 8, 250)
        hits = _with_lineages(runs, rate, spacing)
    return (hits, len(runs)) if hits >= 2 else None


def _with_lineages(runs: Sequence[Director], rate: float, spacing: int) -> int:
    """A bit that is flipped in many iterations of a run, and not in other runs, is inherited."""
    samples = []
    for run in runs:
        members, n = run.parser.members, run.stage.n
        new = [x for x in dict.fromkeys(run.calls[run.opened :]) if x not in members]
        if members and len(new) >= 6 * spacing:
            flips = [min((x ^ m for m in members), key=int.bit_count) for x in new[::spacing]]
            # If λ grows fast, unrelated strings soon share many bits.
            steps = [(a ^ b).bit_count() for a, b in pairwise(flips)]
            count = next((i for i, step in enumerate(steps) if step > 6 + 4 * rate * n), len(flips))
            samples += [bit_matrix(flips[:count], n)] * (count >= 6)
    if not samples:
        return 0
    n = samples[0].shape[1]
    # Where mutation itself favours a bit, it does so in every run.
    usual = np.median([sample.mean(axis=0) for sample in samples], axis=0)
    chance = np.minimum(np.maximum(3 * rate, 2 * usual), 1)
    lasting = [sample[-6:].all(axis=0) for sample in samples]
    is_rare = np.mean(lasting, axis=0) < 0.9
    return sum(
        bool((last & is_rare & (np.array([s[0] for s in samples]).mean(axis=0) < 0.3)).any())
        or bool((bdtrc(sample.sum(axis=0) - 2, len(sample), chance) < 1e-4 / n).any())
        for sample, last in zip(samples, lasting, strict=True)
    )


def _explain_drift(
    lab: Lab, result: Survey, runs: list[Director], drifted: tuple[int, int]
) -> None:
    stage, found, result.has_drifted = result.stage, result.observations, True
    text = (
        "a string serves as a parent though the first of its run beats it in every objective "
        f"({drifted[0]} of {drifted[1]} runs)"
    )
    if chained := _chained(lab, stage, runs):
        found.append(differs("mutants", "mutant-source", chained))
        result.is_frozen = False
        return
    if selection.MINIMISES.applies(lab.brief.setting) and not stage.fewer_ones:
        usual = lab.convention
        lab.convention = replace(usual, minimise=not usual.minimise)
        if not _drifted(lab, result, _short_runs(lab, stage)):
            found.append(named(selection.MINIMISES, ""))
            result.has_drifted = False
            return
        lab.convention = usual
    if stage.opening is Opening.FIRST:
        result.stage = replace(stage, opening=Opening.LADDER)
        if not _drifted(lab, result, _short_runs(lab, result.stage)):
            text += "; that stops once a better string has been accepted"
            found.append(differs("accept", "population", text))
            return
    if is_ga(lab.brief.setting) and (stored := _stores_another(runs)):
        found.append(differs("remove", "population", stored))
    else:
        found.append(differs("accept", "population", text))
    result.stage, result.is_frozen = stage, False


def _stores_another(runs: list[Director]) -> str | None:
    """x moves on though a copy of x is the best offspring, which no test of y can bring about."""
    moves = []
    for first, second in (run.blocks[:2] for run in runs if run.blocks[1:]):
        if 0 in first.tail[: len(first.mutants)] and second.mutants[1:]:
            strings = (0, *first.mutants, *first.tail)
            parent = min(
                strings, key=lambda y: sum((y ^ m).bit_count() for m in second.mutants[:3])
            )
            moves.append(parent != 0)
    if sum(moves) < max(4, len(moves) / 3):
        return None
    return (
        "a worse string becomes x, though the best offspring is a copy of x "
        f"({sum(moves)} of {len(moves)} trials)"
    )


def _chained(lab: Lab, stage: Stage, runs: list[Director]) -> str | None:
    """Each new string is made from the one before, where selection cannot have come between."""
    if is_ga(lab.brief.setting) and stage.size == 1:
        return None
    links, count = [], 2 if stage.size > 1 else 6
    for run in runs:
        new = list(dict.fromkeys(run.calls[max(0, run.opened - 1) :]))[: count + 1]
        for i in range(2, len(new)):
            distances = [(new[i] ^ x).bit_count() for x in new[:i]]
            links.append(distances[-1] < min(distances[:-1]))
    if len(links) < 20 or sum(links) < 0.8 * len(links):
        return None
    return (
        "a mutant is made from the string evaluated before it, whatever the values are "
        f"({sum(links)} of {len(links)} mutants)"
    )
