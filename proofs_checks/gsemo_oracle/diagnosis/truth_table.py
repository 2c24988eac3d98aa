"""What a ledger of plants says of the lines that offer, accept and remove."""

from collections.abc import Sequence

from gsemo_oracle.diagnosis.director import Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import (
    FOLLOWERS,
    NOISE,
    Event,
    Ledger,
    Row,
    Trial,
    serving,
)
from gsemo_oracle.diagnosis.observations import (
    SELECTION,
    Observation,
    as_printed,
    differs,
    not_judged,
    unplaced,
)
from gsemo_oracle.diagnosis.offers import circumstance, goes_by_values

TEXTS = {
    Event.ADMITS_DOMINATED: "an offspring enters P though a member beats it in every objective",
    Event.ADMITS_TIED: "a dominated offspring enters P if it ties with the member in an objective",
    Event.REJECTS_BETTER: "an offspring that dominates a member does not enter P",
    Event.REJECTS_INCOMPARABLE: "an offspring that no member dominates does not enter P",
    Event.KEEPS_DOMINATED: "a member stays in P after an offspring beats it in every objective",
    Event.KEEPS_TIED: "a dominated member stays in P if it ties with the offspring in an objective",
    Event.DROPS: "a member leaves P though nothing dominates it",
}
ADMITS = (Event.ADMITS_DOMINATED, Event.ADMITS_TIED)
REJECTS = (Event.REJECTS_BETTER, Event.REJECTS_INCOMPARABLE)
KEEPS = (Event.KEEPS_DOMINATED, Event.KEEPS_TIED)
RECREATED = 0.25
"""A bound on the share of trials in which mutation makes a lost plant again."""


def one_serves(ledger: Ledger, hides: bool, is_single: bool) -> list[Observation]:
    """A parent that is always the first in some order looks like a P that keeps only that.

    `hides` says that idle members have kept others out, and `is_single` that no two served at once.
    """
    if all(ledger.mostly(event, 0.95) for event in REJECTS) and not ledger.fails(*ADMITS):
        text = "no offspring ever serves as a parent: none is chosen, or none enters P"
        return unplaced(f"{text} {ledger.rows[Event.REJECTS_BETTER]}", *SELECTION)
    if ledger.fails(Event.RETURNS, noise=RECREATED):
        return []
    if not (ledger.fails(Event.REJECTS_INCOMPARABLE) if hides else is_single):
        return []
    if not (hides or ledger.fails(Event.DROPS)):
        return []
    text = (
        "of two incomparable strings only one serves as a parent: the other is never chosen, or "
        f"is not in P {ledger.rows[Event.DROPS]}"
    )
    return unplaced(text, *SELECTION)


def admitted(ledger: Ledger) -> list[Observation]:
    """The difference, if a dominated offspring serves as a parent."""
    return [blame("accept", one, ledger.rows[one]) for one in ADMITS if ledger.fails(one)][:1]


def judge_acceptance(
    lab: Lab, ledger: Ledger, stage: Stage, doubt: str, noise: float
) -> list[Observation]:
    """A string that serves is surely in P. One that does not may be in P all the same."""
    if not (stage.grammar.is_classic or doubt):
        _repeat_undecided(lab, ledger)
    found = admitted(ledger)
    rows = {event: ledger.rows[event] for event in REJECTS}
    trials = [trial for row in rows.values() for trial in row]
    if not stage.grammar.is_classic and (cause := circumstance(lab, trials, not doubt)):
        row = max(rows.values(), key=lambda row: len(row.failures))
        text = f"whether an offspring can enter P depends on {cause[0]} {row}"
        found = found or ([] if doubt else _refused_though_offered(lab, ledger, cause[1]))
        hidden = not_judged("not every offspring is offered", "accept")
        return [differs("offer", "population", text), *(found or hidden)]
    if doubt:
        rows = {event: Row(filter(_was_followed, row)) for event, row in rows.items()}
        trials = [trial for row in rows.values() for trial in row]
    if not ledger.recurs(trials, noise):
        return found or _passed(ledger, "accept", ADMITS, doubt)
    event = max(rows, key=lambda one: (ledger.recurs(rows[one]), len(rows[one].failures)))
    if stage.grammar.is_classic or goes_by_values(trials):
        return found or [blame("accept", event, rows[event])]
    text = "now and then an offspring that should enter P is not offered, or not accepted"
    return [*found, *unplaced(f"{text} {rows[event]}", "offer", "accept")]


def _repeat_undecided(lab: Lab, ledger: Ledger) -> None:
    """Beside values that always fail, a few that only sometimes do may show a second fault."""
    trials = [trial for event in REJECTS for trial in ledger.rows[event]]
    if ledger.recurs(trials) and not circumstance(lab, trials):
        passed = {one.situation for one in trials if not one.fails}
        mixed = {o.situation[0]: o.run.script for o in trials if o.fails and o.situation in passed}
        ledger.play([*mixed.values()][:3] * 8)


def _refused_though_offered(lab: Lab, ledger: Ledger, offered: list[Trial]) -> list[Observation]:
    """Where the place of an offspring is in its favour, does it still fail by its values?"""
    ledger.play([one.run.script for one in offered if one.fails][:2] * 10)
    _, offered = circumstance(lab, [t for e in REJECTS for t in ledger.rows[e]]) or ("", [])
    rows = {event: Row(one for one in offered if one in ledger.rows[event]) for event in REJECTS}
    return [
        blame("accept", event, row)
        for event, row in rows.items()
        if ledger.recurs(row, 0.4) and goes_by_values(row)
    ][:1]


def _was_followed(trial: Trial) -> bool:
    """Only the followers came after the plant, and one of them served."""
    run = trial.run
    if len(run.scenes) < len(run.script) or run.script[-1].plants != FOLLOWERS[-1:]:
        return False
    is_last = trial.scene == len(run.script) - len(FOLLOWERS) - 1
    return is_last and max(serving(run.scenes[-1], run.stage), default=0) > trial.member


def judge_removal(ledger: Ledger, stage: Stage, doubt: str, noise: float) -> Observation:
    """Whether dominated members stay, or others leave. `doubt` is why absence proves nothing."""
    admits = ledger.fails(*ADMITS)
    for event in KEEPS:
        row = Row(one for one in ledger.rows[event] if not (admits and _may_have_returned(one)))
        # Any member may come back, if mutation often flips the bits that set it apart.
        if ledger.recurs(row, 0.5 if admits and not stage.is_uniform else NOISE):
            return blame("remove", event, row)
    if not doubt and (drops := ledger.fails(Event.DROPS, noise=min(noise, 0.15))):
        return blame("remove", Event.DROPS, drops)
    if not doubt and ledger.mostly(Event.REJECTS_INCOMPARABLE, 0.9):
        doubt = "no incomparable offspring enters P"
    return _passed(ledger, "remove", KEEPS, doubt)[0]


def _may_have_returned(trial: Trial) -> bool:
    """If dominated strings get in, a member that is made again before it serves proves nothing."""
    run, member, block = trial.run, trial.member, trial.block
    if member == block.member and not run.stage.grammar.is_classic:
        return True
    turns = (one.start for one in run.blocks if one.member == member and one.is_sure)
    served = next((start for start in turns if start > block.start), block.start)
    return run.parser.members[member] in run.calls[block.start : served]


def blame(role: str, event: Event, row: Row, when: str = "") -> Observation:
    """The event, with its evidence."""
    return differs(role, "population", f"{when}{TEXTS[event]} {row}")


def _passed(ledger: Ledger, role: str, events: Sequence[Event], doubt: str) -> list[Observation]:
    if doubt:
        return not_judged(f"nothing is wrongly kept, but {doubt}", role)
    if sum(len(ledger.rows[event]) for event in events) < 4:
        return not_judged("P never had the members", role)
    return [as_printed(role)]
