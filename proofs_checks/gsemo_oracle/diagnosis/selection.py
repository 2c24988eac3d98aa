"""The selection of a GSEMO: plant one offspring, freeze, and see who serves as a parent."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from statistics import fmean

from gsemo_oracle.diagnosis.blocks import Call
from gsemo_oracle.diagnosis.director import Act, Director, Stage
from gsemo_oracle.diagnosis.entrants import observe_entrants
from gsemo_oracle.diagnosis.equals import name_equals, piles_up_in_company, try_equals
from gsemo_oracle.diagnosis.idle import observe_idle
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import FOLLOWERS, NOISE, Event, Ledger, script_of
from gsemo_oracle.diagnosis.observations import (
    NOWHERE,
    SELECTION,
    Observation,
    differs,
    has_difference,
    named,
    not_judged,
    unplaced,
)
from gsemo_oracle.diagnosis.population import (
    Lag,
    fronts,
    observe_cap,
    observe_mixing,
    observe_parents,
    try_lag,
)
from gsemo_oracle.diagnosis.scripts import fill
from gsemo_oracle.diagnosis.truth_table import (
    ADMITS,
    KEEPS,
    RECREATED,
    REJECTS,
    TEXTS,
    admitted,
    blame,
    judge_acceptance,
    judge_removal,
    one_serves,
)
from gsemo_oracle.rules.calls import REEVALUATES
from gsemo_oracle.rules.selection import LATE_UPDATE

_TOGETHER = (((3, -2), (-2, 3)), ((4, 4), (2, 2)), ((2, 2), (4, 4)))

_RESTLESS = "P does not stand still, so a small bias cannot be told"
_COPIES = "P may hold several copies of a member"
_IDLE = "some members hardly ever serve as parents"
_SWAMPED_RUN = 1500


def observe_selection(
    lab: Lab, stage: Stage, is_regular: bool, knows_bias: bool
) -> list[Observation]:
    """The parent's law, the truth table of acceptance and removal, and what else shows in them."""
    is_classic = stage.grammar.is_classic
    late = try_lag(lab, stage) if is_regular else Lag(0, False)
    if late.is_of_removal:
        return [_late(late), *not_judged("P holds strings that it drops later", *SELECTION)]
    lag = late.iterations * 3 // 2 + 2 * bool(late.iterations)
    equals = try_equals(lab, stage, lag)
    # Copies that enter P would also explain a λ that stays at 1.
    is_swamped = equals.is_swamped or (bool(stage.stall) and equals.kept == (0, 1))
    lab.longest = _SWAMPED_RUN if is_swamped else lab.longest
    near, wide = ([], []) if is_swamped else fronts(lab, stage, lag)
    observe = partial(observe_parents, lab, near + wide, lag, is_regular)
    parent, pace = observe(0.03)
    # A parent that stays for several iterations makes P look late, and each calm short.
    lag = max(lag, int(3 * pace) * (pace > 1))
    ledger = Ledger(lab, stage, lag, pace)
    ledger.add(near if pace == 1 else [])
    stretch = 3 if parent.status == "differs" and pace == 1 else 1
    hides = fill(ledger, lab, stage, (pace, lag), stretch, is_swamped)
    if sum(len(ledger.rows[event]) for event in REJECTS) < 6:
        return not_judged("no offspring could be planted", *SELECTION)
    parent = _confirmed(ledger, parent, observe)
    found = _again(stage, near if knows_bias else [])
    found += [_late(late)] * (late.iterations > 0 and pace == 1)
    if is_classic and (row := ledger.mostly(Event.PASSES_ON, 0.75)):
        text = f"mutation goes on from an evaluated string that does not enter P {row}"
        found.append(differs("mutants", "mutant-source", text))
        parent = not_judged("the evaluations are not one for each iteration", "parent")[0]
    elif stage.is_uniform and not stage.fewer_ones and (mixing := observe_mixing(lab, near)):
        if not is_classic:
            return unplaced(mixing, "mutants", "cross", "cross-2", *SELECTION)
        found.append(differs("mutants", "mutant-source", mixing))
        return [*found, *not_judged("the parent of a string cannot be told", *SELECTION)]
    elif parent.status == "as-printed" and not lag:
        parent = _after_a_change(lab, ledger) or parent
    found += [] if is_classic else observe_entrants(lab, stage, knows_bias, lag)
    is_single = parent.status == "not-judged" and ledger.shared < 4 and not is_swamped
    if alone := one_serves(ledger, bool(hides), is_single):
        return [*found, *(_by_lambda(lab, stage, ledger) or alone)]
    if hides and parent.status != "differs" and pace == 1 and not is_swamped:
        text = f"a member is passed over as a parent for many iterations, while it is in P {hides}"
        parent = differs("parent", "parent-choice", text)
    doubt = _IDLE if hides or is_swamped or _may_hold_copies(ledger) else ""
    is_unsure = stage.bed is Call.MUTANT and stage.grammar.has_gaps and not is_classic
    is_uniform = parent.status != "differs" and pace == 1 and not hides
    noise = 0.5 if is_unsure else NOISE if is_uniform else 0.15
    if not is_swamped and _is_crowded(lab, stage, ledger, parent):
        found = [one for one in found if one.status != "as-printed"]
        found += [*admitted(ledger), *not_judged(_COPIES, "parent", "offer", "accept")]
        return [*found, judge_removal(ledger, stage, _COPIES, noise)]
    found += [parent, *judge_acceptance(lab, ledger, stage, doubt, noise)]
    found.append(judge_removal(ledger, stage, doubt, noise))
    is_hidden = not is_swamped and ledger.fails(Event.RETURNS, noise=RECREATED)
    equals = try_equals(lab, stage, lag, FOLLOWERS[:1]) if is_hidden else equals
    # With no removal, an equal offspring that should replace the member stays beside it.
    is_explained = equals.kept == (0, 1) and is_classic and ledger.fails(*KEEPS)
    found += [] if is_explained else _unless_hidden(name_equals(lab, equals), found)
    if is_swamped:
        return found
    found += [] if is_classic or is_unsure else _together(lab, stage, lag, pace, found)
    if pace == 1 and not has_difference(found, "remove"):
        accepts = not (is_unsure or has_difference(found, NOWHERE, "offer", "accept"))
        found += observe_cap(lab, stage, is_uniform, accepts, least=8 * bool(hides))
    return found


def _by_lambda(lab: Lab, stage: Stage, ledger: Ledger) -> list[Observation]:
    """If not even a better offspring serves, λ may go by a new P that is then thrown away."""
    if ledger.mostly(Event.REJECTS_BETTER, 0.9) or not (idle := observe_idle(lab, stage)):
        return []
    return [idle, *not_judged(_IDLE, "offer", "accept", "remove")]


def _confirmed(
    ledger: Ledger, parent: Observation, observe: Callable[[float], tuple[Observation, float]]
) -> Observation:
    """A wrong law of the parent, now that P is known. `observe` repeats its test with a slack."""
    if parent.status == "differs" and _may_hold_copies(ledger):
        return not_judged(_COPIES, "parent")[0]
    if parent.status != "differs" or not ledger.fails(*ADMITS, Event.DROPS):
        return parent
    # Members that leave and come back serve a little more rarely.
    parent, pace = observe(0.15)
    # Those that displace each other serve in long turns.
    is_sure = parent.status == "differs" and not (pace > 1 and ledger.fails(Event.DROPS))
    return parent if is_sure else not_judged(_RESTLESS, "parent")[0]


def _is_crowded(lab: Lab, stage: Stage, ledger: Ledger, parent: Observation) -> bool:
    """Among copies that nothing removes, a newcomer seems to be refused, and the old preferred."""
    is_odd = parent.status == "differs" or ledger.fails(*REJECTS)
    return bool(is_odd and ledger.fails(*KEEPS)) and piles_up_in_company(lab, stage)


def _may_hold_copies(ledger: Ledger) -> bool:
    """Some members fail to keep strings out, and not only ties; and equals may not be removed."""
    is_by_ties = ledger.mostly(Event.ADMITS_TIED, 0.8) and not ledger.fails(Event.ADMITS_DOMINATED)
    return bool(ledger.fails(*ADMITS) and ledger.fails(*KEEPS) and not is_by_ties)


def _unless_hidden(equal: Observation, found: list[Observation]) -> list[Observation]:
    """A right rule for equal offspring does not clear a line that could not be judged."""
    is_hidden = any(one.role == "accept" and one.status == "not-judged" for one in found)
    return [equal] * (equal.status != "as-printed" or not is_hidden)


def _after_a_change(lab: Lab, ledger: Ledger) -> Observation | None:
    hits, count = sum(is_next for is_next, _ in ledger.firsts), len(ledger.firsts)
    chance = fmean([chance for _, chance in ledger.firsts] or [1])
    if not lab.is_too_many(hits, count, 1.1 * chance):
        return None
    text = (
        f"a string that has just entered P is the very next parent in {hits} of {count} trials; "
        f"as printed, in about {chance * count:.0f}"
    )
    return differs("parent", "parent-choice", text)


def _together(
    lab: Lab, stage: Stage, lag: int, pace: float, found: list[Observation]
) -> list[Observation]:
    """Are two good offspring of one iteration treated as they are in two iterations?"""
    is_slow, calm = lab.brief.setting.rule == "self-adjusting", lag + int(45 * pace)
    is_unseen = stage.grammar.has_gaps and not stage.has_offspring
    if stage.fewer_ones or is_unseen or has_difference(found, NOWHERE, "offer"):
        return []
    last = [Act(FOLLOWERS[:1], calm + 15)] * has_difference(found, "parent")
    bed = Call.OFFSPRING if stage.has_offspring else Call.MUTANT
    wait, gap = (3, 1) if is_slow else (0, 0), 1 if is_slow or stage.size > 2 else 2
    crowded = replace(stage, size=3 if is_slow else stage.size, bed=bed)
    if is_slow:
        crowded = replace(crowded.with_any_lambda(), n=lab.size(50))
    for plants in _TOGETHER if stage.has_offspring else _TOGETHER[:1]:
        ledger, script = Ledger(lab, crowded, lag, pace), [Act(plants, calm, bed, gap, wait)]
        runs = lab.play("selection", crowded, [script + last] * 2)
        if not any(run.parser.members[1:] for run in runs):  # λ may never grow that far.
            return []
        ledger.add(runs)
        ledger.play([script + last] * (4 if is_slow else 8))
        if not any(ledger.rows[event].failures for event in (*REJECTS, *ADMITS, *KEEPS)):
            continue
        ledger.play([script + last] * 14)
        apart = Ledger(lab, stage, lag, pace)
        for order in (plants, plants[::-1]):
            apart.play([[*script_of(stage, order, pace, lag), *last]] * 4)
        if any(len(apart.rows[event].failures) > 1 for event in TEXTS):
            continue
        for role, events in (("offer", REJECTS), ("accept", ADMITS), ("remove", KEEPS)):
            for event in events:
                if (row := ledger.fails(event, noise=0.1)) and not has_difference(found, role):
                    return [blame(role, event, row, "if one iteration has two good offspring, ")]
    return []


def _late(lag: Lag) -> Observation:
    count = lag.iterations
    text = f"a dominated member serves for up to {count} more iteration{'s' * (count > 1)}"
    if lag.is_of_removal:
        return differs("remove", "population", f"{text}, beside the offspring that beats it")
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
