"""The selection of a GSEMO: plant one offspring, freeze, and see who serves as a parent."""

from collections.abc import Sequence
from dataclasses import replace

from gsemo_oracle.diagnosis.blocks import Call
from gsemo_oracle.diagnosis.director import Act, Director, Offset, Stage
from gsemo_oracle.diagnosis.entrants import observe_entrants
from gsemo_oracle.diagnosis.equals import name_equals, try_equals
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import Event, Ledger, script_of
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
from gsemo_oracle.diagnosis.population import fronts, observe_cap, observe_parents, try_lag
from gsemo_oracle.rules.calls import REEVALUATES
from gsemo_oracle.rules.selection import LATE_UPDATE

_SCRIPTS: tuple[Sequence[Offset], ...] = (
    ((2, 0), (1, -1), (2, -2), (1, 0), (4, 2)),
    ((3, -2), (2, -3), (-1, -1), (1, 1), (5, 2)),
    ((1, -3), (-2, 1), (4, -5), (2, 2)),
    ((-3, 2), (2, -3), (-3, 1), (0, 1), (3, -2)),
)
"""Each holds offspring that are better, worse or incomparable, with ties and without."""
_FIRST_ACTS: tuple[Sequence[Offset], ...] = (((2, 2),), ((2, 0),), ((-1, -1),), ((0, -2),))
_TOGETHER = (((3, -2), (-2, 3)), ((4, 4), (2, 2)), ((2, 2), (4, 4)))

_TEXTS = {
    Event.ADMITS_DOMINATED: "an offspring enters P though a member beats it in every objective",
    Event.ADMITS_TIED: "a dominated offspring enters P if it ties with the member in an objective",
    Event.REJECTS_BETTER: "an offspring that dominates a member does not enter P",
    Event.REJECTS_INCOMPARABLE: "an offspring that no member dominates does not enter P",
    Event.KEEPS_DOMINATED: "a member stays in P after an offspring beats it in every objective",
    Event.KEEPS_TIED: "a dominated member stays in P if it ties with the offspring in an objective",
    Event.DROPS: "a member leaves P though nothing dominates it",
}
_ADMITS = (Event.ADMITS_DOMINATED, Event.ADMITS_TIED)
_REJECTS = (Event.REJECTS_BETTER, Event.REJECTS_INCOMPARABLE)
_KEEPS = (Event.KEEPS_DOMINATED, Event.KEEPS_TIED)


def observe_selection(
    lab: Lab, stage: Stage, is_regular: bool, knows_bias: bool
) -> list[Observation]:
    """The parent's law, the truth table of acceptance and removal, and what else shows in them."""
    delay = try_lag(lab, stage) if is_regular else 0
    lag = delay + delay // 2 + 2 * bool(delay)
    equals = try_equals(lab, stage, lag)
    runs = [] if equals.is_swamped else fronts(lab, stage, lag)
    parent, pace = observe_parents(lab, runs, lag, is_regular)
    # A parent that stays for several iterations makes P look late, and each calm short.
    lag = max(lag, int(3 * pace) * (pace > 1))
    ledger = _table(lab, stage, runs if pace == 1 else [], pace, lag, equals.is_swamped)
    if sum(ledger.rows[event].trials for event in _REJECTS) < 6:
        return not_judged("no offspring could be planted", "parent", "offer", "accept", "remove")
    found = [
        *_again(stage, runs if knows_bias else []),
        *[_late(delay)] * (delay > 0 and pace == 1),
    ]
    if stage.grammar.is_classic and (row := ledger.fails(Event.PASSES_ON, share=0.75)):
        text = f"mutation goes on from an evaluated string that does not enter P {row}"
        found.append(differs("mutants", "mutant-source", text))
        parent = not_judged("the evaluations are not one for each iteration", "parent")[0]
    returns = ledger.fails(Event.RETURNS, share=0.1)
    hides = (returns if returns and returns.failures >= 6 else None) or ledger.fails(
        Event.BLOCKS, share=0.9
    )
    is_single = (
        parent.status == "not-judged" and not equals.is_swamped and ledger.fails(Event.DROPS)
    )
    if (hides or is_single) and not returns and ledger.fails(Event.REJECTS_INCOMPARABLE):
        text = (
            "of two incomparable strings only one serves as a parent, now the older and now the "
            f"newer: the other is never chosen, or is not in P {ledger.rows[Event.DROPS]}"
        )
        return [*found, *unplaced(text, "parent", "accept", "remove")]
    if hides and parent.status != "differs" and pace == 1 and not equals.is_swamped:
        text = f"a member is passed over as a parent for many iterations, while it is in P {hides}"
        parent = differs("parent", "parent-choice", text)
    doubt = (
        "some members hardly ever serve as parents" if hides or returns or equals.is_swamped else ""
    )
    is_unsure = stage.bed is Call.MUTANT and stage.grammar.has_gaps and not stage.grammar.is_classic
    share = 0.04 if parent.status != "differs" and pace == 1 else 0.15
    share = 0.6 if is_unsure or ledger.rows[Event.RETURNS].failures > 1 else share
    found += [parent, *_rules(ledger, doubt, share, stage.grammar.is_classic)]
    # With no removal, an equal offspring that should replace the member stays beside it.
    if not (equals.kept == (0, 1) and stage.grammar.is_classic and ledger.fails(*_KEEPS)):
        found.append(name_equals(lab, equals))
    is_clean = not doubt and share < 0.6 and not has_difference(found, NOWHERE, "offer", "accept")
    if not stage.grammar.is_classic:
        found += observe_entrants(lab, stage, knows_bias, lag)
        found += _together(lab, stage, lag, found) if is_clean else []
    if is_clean and pace == 1 and not has_difference(found, "parent", "remove", "offer"):
        found += observe_cap(lab, stage)
    return found


def _table(
    lab: Lab, stage: Stage, runs: list[Director], pace: float, lag: int, is_swamped: bool
) -> Ledger:
    def play(scripts: Sequence[Sequence[Offset]]) -> None:
        ledger.add(lab.play("selection", stage, [script_of(stage, s, pace, lag) for s in scripts]))

    ledger = Ledger(lag, pace).add(runs)
    # Where copies pile up, only a plant that comes at once gets a fair share.
    scripts = _FIRST_ACTS * 2 if is_swamped else _SCRIPTS
    both_ways = [*scripts, *([(b, a) for a, b in script] for script in scripts)]
    play(both_ways * 2 * lab.effort)
    if any(0 < row.failures < 6 for row in ledger.rows.values()):
        play(both_ways * 3)
    if ledger.fails(Event.DROPS):
        play(lab.rng.choices(ledger.dropped, k=12))
    return ledger


def _rules(ledger: Ledger, doubt: str, share: float, is_classic: bool) -> list[Observation]:
    """A string that serves is surely in P. One that does not may be in P all the same."""
    found = []
    for role, serves, idles in (("accept", _ADMITS, _REJECTS), ("remove", _KEEPS, (Event.DROPS,))):
        failed = [event for event in serves if ledger.fails(event, share=0.04)]
        failed += [event for event in idles if not doubt and ledger.fails(event, share=share)]
        if failed and failed[0] in _REJECTS and _goes_by_place(ledger):
            text = "whether an offspring can enter P depends on its place in its iteration"
            found.append(differs("offer", "population", f"{text} {ledger.rows[failed[0]]}"))
            found += not_judged("not every offspring is offered", role)
        elif failed and failed[0] in _REJECTS and not is_classic and _goes_by_chance(ledger):
            text = "now and then an offspring that should enter P is not offered, or not accepted"
            found += unplaced(f"{text} {ledger.rows[failed[0]]}", "offer", role)
        elif failed:
            text = f"{_TEXTS[failed[0]]} {ledger.rows[failed[0]]}"
            found.append(differs(role, "population", text))
        elif doubt or sum(ledger.rows[event].trials for event in serves) < 4:
            reason = f"nothing is wrongly kept, but {doubt}" if doubt else "P never had the members"
            found += not_judged(reason, role)
        else:
            found.append(as_printed(role))
    return found


def _goes_by_chance(ledger: Ledger) -> bool:
    """Better and incomparable offspring fail about equally often, and not always."""
    better, other = (
        row.failures / max(1, row.trials) for row in map(ledger.rows.__getitem__, _REJECTS)
    )
    return abs(better - other) < 0.2 and 0.1 < min(better, other) <= max(better, other) < 0.9


def _goes_by_place(ledger: Ledger) -> bool:
    lost, kept = (
        [place for event in _REJECTS for place in ledger.rows[event].places[fails]]
        for fails in (True, False)
    )
    return min(len(lost), len(kept)) >= 8 and len(set(lost) & set(kept)) == 0


def _together(lab: Lab, stage: Stage, lag: int, found: list[Observation]) -> list[Observation]:
    """Single offspring are treated rightly. Are two of one iteration?"""
    is_slow = lab.brief.setting.rule == "self-adjusting"
    if stage.fewer_ones or not stage.has_offspring:
        return []
    wait, gap = (3, 1) if is_slow else (0, 0), 1 if is_slow or stage.size > 2 else 2
    scripts = [[Act(plants, 45 + lag, Call.OFFSPRING, gap, from_size=wait)] for plants in _TOGETHER]
    stage = replace(stage, size=3 if is_slow else stage.size, bed=Call.OFFSPRING)
    if is_slow:
        stage = replace(stage, n=lab.size(50), grammar=replace(stage.grammar, size=0))
    ledger = Ledger(lag).add(lab.play("selection", stage, scripts * (6 if is_slow else 10)))
    for role, events in (("offer", _REJECTS), ("accept", _ADMITS), ("remove", _KEEPS)):
        event = next((event for event in events if ledger.fails(event, share=0.15)), None)
        if event and not has_difference(found, role):
            text = f"if one iteration has two good offspring, {_TEXTS[event]} {ledger.rows[event]}"
            return [differs(role, "population", text)]
    return []


def _late(delay: int) -> Observation:
    text = f"a dominated member serves for up to {delay} more iteration{'s' * (delay > 1)}"
    return named(LATE_UPDATE, text)


def _again(stage: Stage, runs: list[Director]) -> list[Observation]:
    """An offspring may be evaluated again only when it is accepted."""
    plants = [(run, one) for run in runs for one in run.scenes if one.block is not None]
    if not plants or stage.grammar.drops_repeats or stage.gap < 2:
        return []
    if not stage.grammar.is_classic and stage.bed is not Call.OFFSPRING:
        return []
    twice = 0
    for run, scene in plants:
        x, end = run.parser.members[scene.plants[0]], scene.calm[0].start if scene.calm else 0
        at = run.calls.index(x) + 1
        twice += x in run.calls[at : min(end, at + (1 if stage.grammar.is_classic else end))]
    text = f"an accepted offspring is evaluated again at once ({twice} of {len(plants)})"
    return [named(REEVALUATES, text)] * (twice > 0.9 * len(plants))
