"""The selection of Algorithm 1: which offspring is y, when it passes, and what becomes x.

The three lines are told apart by iterations in which the choice of y cannot matter, as all
offspring are better than x, or all equal, or all worse.
"""

from collections import defaultdict
from collections.abc import Sequence
from enum import Enum
from itertools import pairwise
from statistics import fmean

from gsemo_oracle.diagnosis.director import Director
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.observations import (
    Observation,
    as_printed,
    differs,
    has_difference,
    named,
    not_judged,
    unplaced,
)
from gsemo_oracle.diagnosis.walk import NOISE, Move
from gsemo_oracle.rules.selection import MUTANTS_COMPETE, STRICT_ACCEPTANCE, WINNER_COMPETES

_ENOUGH = 15


class _Event(Enum):
    """What the paper rules out."""

    UNKNOWN = "the next parent is neither x nor a string of the iteration"
    STORES_MUTANT = "a mutant becomes x, though an offspring is better than it and than x"
    SLIPS = "a worse string becomes x, though the best offspring is at least as good as x"
    WORSENS = "an offspring that is worse than x replaces it"
    REFUSES = "x stays though every offspring is better"
    STAYS = "x stays though an offspring is better"
    LESSER = "the next parent is an offspring that was not a best one of its iteration"
    COMPETES = "a mutant that no offspring had copied became the parent"
    RESISTS = "x stays though every offspring is another string with its value"
    TIE_STAYS = "x stays though an offspring is another string with its value"


def _questions(move: Move) -> dict[_Event, bool]:
    """The events that this iteration could have shown, and whether it did."""
    to, mutants, offspring = move.to, move.block.mutants, move.offspring
    if not offspring:
        return {}
    gains = [move.gain(y) for y in offspring]
    best, worst = max(gains), min(gains)
    shows_next = best > 0 and len(move.after.mutants) > 2
    if to and to not in offspring and to not in mutants:
        return {_Event.UNKNOWN: True} if shows_next else {}
    gain, uncopied = move.gain(to), [move.gain(m) for m in mutants if m not in offspring]
    is_mutant, top = bool(to) and to not in offspring, max(map(move.gain, mutants))
    has_tie = any(y and not own for y, own in zip(offspring, gains, strict=True))
    # At ℓ = 1, a mutant that repeats another passes for the only offspring of a short iteration.
    is_full = move.is_full and (move.block.ell > 1 or len(offspring) > 1)
    is_usurped = is_mutant and gain >= 0
    questions = (
        (_Event.UNKNOWN, shows_next, False),
        (_Event.SLIPS, best >= 0 > min([worst, *uncopied]), gain < 0),
        (_Event.STAYS, best > 0, not to),
        (_Event.STORES_MUTANT, best > max(top, 0) and bool(uncopied), is_mutant),
        (
            _Event.LESSER,
            bool(to) and not is_mutant and any(0 <= g < best for g in gains),
            gain < best,
        ),
        (_Event.TIE_STAYS, best == 0 and has_tie and not is_usurped, not to),
        (
            _Event.COMPETES,
            is_full and len(mutants) > 1 and max([0, *uncopied]) > max(best, 0),
            is_mutant and gain > best,
        ),
        (_Event.WORSENS, is_full and best < 0 and not is_usurped, bool(to)),
        (_Event.REFUSES, is_full and worst > 0, not to),
        (
            _Event.RESISTS,
            is_full and worst == best == 0 and all(offspring) and not is_usurped,
            not to,
        ),
    )
    return {event: fails for event, is_asked, fails in questions if is_asked}


class _Table:
    def __init__(self, lab: Lab, moves: Sequence[Move]) -> None:
        self._lab = lab
        self.trials: dict[_Event, list[Move]] = defaultdict(list)
        self.failed: dict[_Event, list[Move]] = defaultdict(list)
        # A worse x that is stored with a good value never moves again, and so shows no more slips.
        slipped: set[Director] = set()
        for move in moves:
            for event, fails in _questions(move).items():
                if event is not _Event.SLIPS or move.run not in slipped:
                    self.trials[event].append(move)
                    self.failed[event] += [move] * fails
                if event is _Event.SLIPS and fails:
                    slipped.add(move.run)
        # Without a common ℓ nothing weeds out the misread moves, and they can fill a short row.
        self._misread = NOISE / 2 * sum(not move.block.is_even for move in moves)

    def fails(self, event: _Event, share: float = NOISE) -> bool:
        failed, trials = len(self.failed[event]), len(self.trials[event])
        return failed > self._misread and self._lab.is_too_many(failed, trials, share)

    def passes(self, event: _Event) -> bool:
        """In more of the trials than misreading explains."""
        trials = len(self.trials[event])
        return self._lab.is_too_many(trials - len(self.failed[event]), trials, NOISE)

    def is_tried(self, event: _Event) -> bool:
        return len(self.trials[event]) >= _ENOUGH

    def holds(self, event: _Event) -> bool:
        """It was put to the test, and hardly ever failed."""
        count = len(self.trials[event])
        return self.is_tried(event) and len(self.failed[event]) <= NOISE * count

    def text(self, event: _Event) -> str:
        move = max(self.failed[event][:20], key=lambda one: min(len(one.block.mutants), 3))
        run, x = move.run, move.block.x

        def spell(strings: Sequence[int]) -> str:
            return ", ".join(f"{run.f(x ^ y)[0]:g}" for y in strings[:8])

        then = f"had f = {spell([move.to])}" if x ^ move.to in run.values else "was never evaluated"
        return (
            f"{event.value} ({len(self.failed[event])} of {len(self.trials[event])} trials)\n"
            f"for example, x had f = {spell([0])}, the mutants {spell(move.block.mutants)}, the "
            f"offspring {spell(move.offspring)}, and the next parent {then if move.to else 'was x'}"
        )

    def blame(self, role: str, event: _Event) -> Observation:
        return differs(role, "population", self.text(event))


def observe_ga_selection(lab: Lab, moves: Sequence[Move], drift: str) -> list[Observation]:
    """`drift` is what the opening saw of worse parents, if anything."""
    table = _Table(lab, moves)
    if not table.is_tried(_Event.STAYS):
        reason = "too few iterations had an offspring that could be given values"
        return not_judged(reason, "offer", "accept", "remove") + unplaced(drift) * bool(drift)
    hidden = not_judged("what becomes x is not y", "offer", "accept")
    if table.fails(_Event.UNKNOWN, 2 * NOISE):
        return [table.blame("remove", _Event.UNKNOWN), *hidden]
    if table.fails(_Event.STORES_MUTANT, 0.5):
        return [table.blame("remove", _Event.STORES_MUTANT), *hidden]
    slips, worsens = table.fails(_Event.SLIPS), table.fails(_Event.WORSENS)
    if slips and not worsens:
        if table.is_tried(_Event.WORSENS):
            return [table.blame("remove", _Event.SLIPS), *hidden]
        return unplaced(table.text(_Event.SLIPS), "offer", "accept", "remove")
    if _goes_by_first_value(table):
        text = "x moves to every worse offspring that has at least the first value of its run"
        unknown = not_judged("x seems to keep its first value", "accept")
        stale = differs("remove", "population", f"{text}, and to no other")
        return [stale, *unknown, *_offer(table, slips)]
    if not table.passes(_Event.STAYS) and table.fails(_Event.STAYS):
        text = f"x never changes: no y is accepted, or none is stored\n{table.text(_Event.STAYS)}"
        return unplaced(text, "offer", "accept", "remove")
    found = [as_printed("remove"), *_offer(table, slips)]
    return found + _accept(lab, table, moves, drift, has_difference(found, "offer"))


def _accept(
    lab: Lab, table: _Table, moves: Sequence[Move], drift: str, is_y_wrong: bool
) -> list[Observation]:
    if table.fails(_Event.WORSENS):
        return [table.blame("accept", _Event.WORSENS)]
    if table.fails(_Event.REFUSES):
        if is_y_wrong and _Table(lab, _with_sure_value(moves)).holds(_Event.REFUSES):
            text = "this is hardly ever seen just after x has moved to a best offspring"
            return unplaced(f"{table.text(_Event.REFUSES)}\n{text}", "accept", "remove")
        return [table.blame("accept", _Event.REFUSES)]
    if table.fails(_Event.STAYS) and _takes_only_the_best(table):
        return [table.blame("accept", _Event.STAYS)]
    return [differs("accept", "population", drift) if drift else _equal(table, is_y_wrong)]


def _offer(table: _Table, slips: bool) -> list[Observation]:
    if table.fails(_Event.LESSER):
        return [table.blame("offer", _Event.LESSER)]
    if slips:
        return [table.blame("offer", _Event.SLIPS)]
    found = []
    if table.fails(_Event.COMPETES):
        text = table.text(_Event.COMPETES).partition("\n")[0]
        found.append(named(WINNER_COMPETES, text, MUTANTS_COMPETE))
    is_refused = table.fails(_Event.REFUSES) or _takes_only_the_best(table)
    if table.fails(_Event.STAYS) and not is_refused:
        is_willing = table.is_tried(_Event.REFUSES) and not table.failed[_Event.REFUSES][1:]
        if is_willing or _is_blind(table):
            return [*found, table.blame("offer", _Event.STAYS)]
        return [*found, *unplaced(table.text(_Event.STAYS), "offer", "accept")]
    if not found and not table.is_tried(_Event.LESSER) and table.fails(_Event.STAYS):
        return not_judged("no iteration showed which of several offspring is y", "offer")
    return found or [
        as_printed("offer", "", *[WINNER_COMPETES] * (not table.is_tried(_Event.COMPETES)))
    ]


def _with_sure_value(moves: Sequence[Move]) -> list[Move]:
    """Those whose x has just come as a best offspring. Another may have got the best value."""
    return [
        move
        for last, move in pairwise(moves)
        if last.after is move.block and last.takes_a_best and last.gain(last.to) > 0
    ]


def _goes_by_first_value(table: _Table) -> bool:
    """As if the value of x were not stored with it."""
    moved: dict[bool, list[bool]] = {True: [], False: []}
    for move in table.trials[_Event.WORSENS]:
        first = move.run.parser.members[0] ^ move.block.x
        moved[max(map(move.gain, move.offspring)) >= move.gain(first)].append(bool(move.to))
    if len(moved[False]) < 3 or len(moved[True]) < 8:
        return False
    return fmean(moved[False]) < NOISE and fmean(moved[True]) > 0.95


def _takes_only_the_best(table: _Table) -> bool:
    """A wrong choice of y would now and then move x to a good offspring that is not the best."""
    choices = sum(
        len({move.gain(y) for y in move.offspring if y and move.gain(y) > 0}) > 1
        for move in table.trials[_Event.LESSER]
    )
    return choices >= 2 * _ENOUGH and len(table.failed[_Event.LESSER]) <= NOISE * choices


def _is_blind(table: _Table) -> bool:
    """x moves as often as if y were any offspring, whether few of them are good or many."""
    trials, stays = table.trials[_Event.STAYS], set(map(id, table.failed[_Event.STAYS]))
    chances = [
        sum(bool(y) and m.gain(y) >= 0 for y in m.offspring) / len(m.offspring) for m in trials
    ]
    moved = sum(id(move) not in stays for move in trials)
    return table.passes(_Event.STAYS) and moved < sum(chances) + 1.5 * len(trials) ** 0.5


def _equal(table: _Table, is_y_wrong: bool) -> Observation:
    """Where copies of x are among the offspring, an equal one may often not be y."""
    if is_y_wrong and table.fails(_Event.COMPETES):
        return not_judged("y may be a mutant, whatever the offspring are", "accept")[0]
    event = _Event.RESISTS if table.is_tried(_Event.RESISTS) else _Event.TIE_STAYS
    count = len(table.trials[event])
    if table.passes(event):
        is_wrong = event is _Event.RESISTS and table.fails(event)
        return table.blame("accept", event) if is_wrong else as_printed("accept")
    if event is _Event.TIE_STAYS and (count < 3 * _ENOUGH or table.fails(_Event.STAYS)):
        return as_printed("accept", "too few equal offspring could be tried", STRICT_ACCEPTANCE)
    return named(STRICT_ACCEPTANCE, f"x stayed in {len(table.failed[event])} of {count} ties")
