"""A self-adjusting λ after a change of the population."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean, median
from typing import NamedTuple

from gsemo_oracle.diagnosis.blocks import Block, Call, mode, running_sizes
from gsemo_oracle.diagnosis.director import Act, Director, Offset, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import serving, was_offered
from gsemo_oracle.diagnosis.observations import (
    NOWHERE,
    Observation,
    as_printed,
    differs,
    has_difference,
    named,
    not_judged,
    unplaced,
)
from gsemo_oracle.diagnosis.walk import Move
from gsemo_oracle.rules.schedule import SUCCESS_ON_CHANGE

_NO_SUCCESS = "no success could be brought about at a λ that shows its fall"
_UNCONFIRMED = "λ seemed to fall by another factor, but that could not be measured again"
_WEAK = "F is too near 1 for one success to show"
_LEAST_STRENGTH = 0.18
_Successes = tuple[tuple[tuple[Offset, ...], str], ...]
_SUCCESSES: _Successes = (
    (((3, -3),), "a success"),
    (((3, -3), (-3, 3)), "an iteration with two new members"),
)


def observe_fifth(lab: Lab, moves: Sequence[Move]) -> list[Observation]:
    """In Algorithm 1, the number of mutants before a move to a best offspring, and after it."""
    strength = math.log(lab.brief.setting.update_strength)
    if strength < _LEAST_STRENGTH:
        return not_judged(_WEAK, "success", "shrink")
    falls: dict[bool, list[float]] = {True: [], False: []}
    for move in moves:
        before, after = len(move.block.mutants), len(move.after.mutants)
        # With gaps, iterations that flip one bit run together.
        least = 1 + move.run.stage.grammar.has_gaps
        if before < 4 or move.block.ell < 2 or move.after.ell < least or not move.to:
            continue
        if move.takes_a_best and move.gain(move.to) >= 0:
            falls[move.gain(move.to) > 0].append(math.log(before / after))
    if len(falls[True]) < 20:
        return not_judged(_NO_SUCCESS, "success", "shrink")
    found, fall = [as_printed("success")], fmean(falls[True])
    if len(falls[False]) >= 10 and fmean(falls[False]) > strength / 2:
        found = [differs("success", "lambda", "λ falls too when an equal y replaces x")]
    if fall < strength / 8:
        text = "λ does not fall after an iteration in which x improved"
        return [differs("success", "lambda", text), *not_judged("λ never fell", "shrink")]
    if abs(fall - strength) > max(0.16, strength / 3):
        return [*found, _wrong_factor(lab, "a success", fall)]
    return [*found, as_printed("shrink")]


def _wrong_factor(lab: Lab, when: str, fall: float) -> Observation:
    text = f"{when} divides λ by about {math.exp(fall):.2g}; F is "
    return differs("shrink", "lambda", f"{text}{lab.brief.setting.update_strength:g}")


class _Fall(NamedTuple):
    """Logarithms of the factor by which the number of mutants fell."""

    at_once: float
    overall: float
    """Over many iterations, which is more exact if λ grows as printed."""
    again: float
    """From the iterations just after the change to the least that followed."""


class _Falls:
    """In Algorithm 3: let λ grow, change the population, and see by what factor λ falls."""

    def __init__(self, lab: Lab, stage: Stage, grows_rightly: bool, is_blurred: bool) -> None:
        n = lab.size(50) if grows_rightly and not is_blurred else stage.n
        stage, largest = lab.resized(stage, n).with_any_lambda(), 40 if grows_rightly else 20
        self._lab, self._stage = lab, replace(stage, size=1, largest=largest, gap=2)
        self._rate = math.log(lab.model.growth(n))
        strength = math.log(lab.brief.setting.update_strength)
        self._span = round(min(strength, 0.45) / self._rate) if grows_rightly else 30
        self._wait = (4, self._span // 3) if grows_rightly else (5, 2)

    def after(self, plants: tuple[Offset, ...], grows: bool) -> _Fall | None:
        """In the runs where the population is seen to become what it should, or λ to notice."""
        stage, falls = self._stage, []
        bed = Call.OFFSPRING if stage.has_offspring else stage.bed
        act = Act(plants, self._span, bed, 1 + (len(plants) == 1), from_size=self._wait)
        for _ in range(3):
            for run in self._lab.play("λ", stage, [[act]] * 3):
                if not run.scenes or not (scene := run.scenes[0]).is_whole:
                    continue
                seen, own = serving(scene, stage), _fall(run, self._span, self._rate)
                is_noticed = grows and own.at_once > 0.2 and not stage.grammar.has_gaps
                if is_noticed or seen == {*scene.plants, *[0] * grows}:
                    falls.append(own)
            if len(falls) >= 3:
                break
        return _Fall(*map(median, zip(*falls, strict=True))) if len(falls) >= 2 else None


def observe_success(
    lab: Lab, stage: Stage, grows_rightly: bool, removes_rightly: bool, found: list[Observation]
) -> list[Observation]:
    """Of Algorithm 3, beside the faults that were `found` so far."""
    # A plant that stays out may be made again, and then be a second success.
    successes = _SUCCESSES[: 1 if has_difference(found, NOWHERE, "offer", "accept") else None]
    # If ℓ is wrong, the phases may be blurred at a small n.
    is_blurred = has_difference(found, "length")
    strength = math.log(lab.brief.setting.update_strength)
    if strength < _LEAST_STRENGTH:
        return not_judged(_WEAK, "success", "shrink")
    falls = _Falls(lab, stage, grows_rightly, is_blurred)
    if (success := falls.after(_SUCCESSES[0][0], grows=True)) is None:
        return not_judged(_NO_SUCCESS, "success", "shrink")
    fall = success.overall if grows_rightly else success.at_once
    if max(fall, success.at_once) < -strength / 2 and grows_rightly:
        text = f"a success multiplies λ by about {math.exp(-fall):.2g}"
        return [as_printed("success"), differs("shrink", "lambda", text)]
    if success.at_once <= 0 and fall < strength / 4:
        return _never_falls(lab, stage, grows_rightly)
    if success.again > 0.4:
        text = "λ goes on falling in iterations that leave P as it is"
        return [differs("success", "lambda", text), *not_judged("λ fell several times", "shrink")]
    seen = _after_a_swap(falls, success) if removes_rightly else [as_printed("success")]
    if not (grows_rightly or stage.grammar.has_gaps) and fall > 2 * strength:
        return [*seen, _wrong_factor(lab, "a success", fall)]
    if not grows_rightly:
        return [*seen, *not_judged("λ falls, but a wrong growth hides by how much", "shrink")]
    return seen + _by_what_factor(lab, falls, success, successes, stage.grammar.has_gaps)


def _after_a_swap(falls: _Falls, success: _Fall) -> list[Observation]:
    """An offspring replaces the only member. If λ falls then, it has to in a second set of runs."""
    for _ in range(2):
        fall = falls.after(((3, 3),), grows=False)
        if fall is None or fall.at_once <= 0 or fall.overall <= success.overall / 2:
            return [as_printed("success")]
    text = "λ falls too after a member was replaced, and P has not grown"
    return [named(SUCCESS_ON_CHANGE, text)]


def _by_what_factor(
    lab: Lab, falls: _Falls, success: _Fall, successes: _Successes, has_gaps: bool
) -> list[Observation]:
    """A wrong one has to show in a second set of runs."""
    strength = math.log(lab.brief.setting.update_strength)
    # With gaps, iterations run together, and the more often the larger λ is.
    margin = max(0.13, strength / 3) * (1.7 if has_gaps else 1)
    for plants, when in successes:
        first = falls.after(plants, grows=True) if plants[1:] else success
        if first is None or abs(error := first.overall - strength) <= margin:
            continue
        if (second := falls.after(plants, grows=True)) is None:
            return not_judged(_UNCONFIRMED, "shrink")
        if math.copysign(1, error) * (second.overall - strength) > margin:
            return [_wrong_factor(lab, when, (first.overall + second.overall) / 2)]
    return [as_printed("shrink")]


def _never_falls(lab: Lab, stage: Stage, grows_rightly: bool) -> list[Observation]:
    """Does a success go unnoticed? If not, many of them at least delay the growth of λ."""
    text, count = "λ does not fall after an iteration in which P has grown", 150
    if stage.grammar.has_gaps or not grows_rightly or lab.brief.ceiling(stage.n) is not None:
        return unplaced(text, "success", "shrink")
    calm = int(math.log(2) / math.log(lab.model.growth(stage.n)))
    plants = [Act(((shift, -shift),), bed=Call.MUTANT, gap=1) for shift in range(1, count + 1)]
    plain, busy = lab.play("λ", stage, [[Act(calm=calm)], [*plants, Act(calm=calm)]])
    made = sum(was_offered(busy, scene) for scene in busy.scenes if scene.plants)
    before, after = _first_growth(plain), _first_growth(busy)
    if before is not None and made > count / 3 and busy.scenes[-1].is_whole:
        if after is None or after - before > 0.6 * made:
            text += ", though it does not grow then either"
            return [as_printed("success"), differs("shrink", "lambda", text)]
        if after - before < 0.3 * made and busy.scenes[-1].first < before:
            text += ", but grows as after any other"
            return [differs("success", "lambda", text), *not_judged("λ never fell", "shrink")]
    return unplaced(text, "success", "shrink")


def _first_growth(run: Director) -> float | None:
    """Iterations until the number of mutants first grows, after the first few."""
    blocks, sizes = run.blocks, running_sizes(run.blocks, 10)
    calls = mode(b.start - a.start for a, b in pairwise(blocks[20:80]))
    later = range(20, len(sizes) - 10)
    return next((blocks[i].start / calls for i in later if sizes[i] > sizes[20]), None)


def _fall(run: Director, span: int, rate: float) -> _Fall:
    """As many iterations are taken before and after, so that their rounding errors cancel."""

    def level(blocks: list[Block]) -> float:
        return fmean(map(math.log, running_sizes(blocks, span // 20)))

    def most(blocks: list[Block]) -> float:
        """Misreading takes mutants away from a block."""
        return math.log(max(len(block.mutants) for block in blocks))

    scene = run.scenes[0]
    before, after = run.parser.blocks[: scene.first][-span:], scene.calm[:span]
    least = min(most(after[i : i + 8]) for i in range(0, min(40, len(after) - 7), 8))
    overall = level(before) - level(after) + span * rate
    return _Fall(most(before[-3:]) - most(after[:3]), overall, most(after[:3]) - least)
