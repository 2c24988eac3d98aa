"""The plants that fill a ledger, with further ones where the first leave a doubt."""

from collections.abc import Sequence
from dataclasses import replace

from gsemo_oracle.diagnosis.blocks import Call
from gsemo_oracle.diagnosis.director import Act, Offset, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import (
    FOLLOWERS,
    NOISE,
    Event,
    Ledger,
    Row,
    Trial,
    script_of,
)
from gsemo_oracle.diagnosis.truth_table import ADMITS, RECREATED, REJECTS

_SCRIPTS: tuple[Sequence[Offset], ...] = (
    ((2, 0), (1, -1), (2, -2), (1, 0), (4, 2)),
    ((3, -2), (2, -3), (-1, -1), (1, 1), (5, 2)),
    ((1, -3), (-2, 1), (4, -5), (2, 2)),
    ((-3, 2), (2, -3), (-3, 1), (0, 1), (3, -2)),
)
"""Each holds offspring that are better, worse or incomparable, with ties and without."""
_FIRST_ACTS: tuple[Sequence[Offset], ...] = (((2, 2),), ((2, 0),), ((-1, -1),), ((0, -2),))
_SHORT: tuple[Sequence[Offset], ...] = (
    *_FIRST_ACTS,
    ((1, -3),),
    ((2, -2), (-1, -1)),
    ((2, -1), (-1, 2), (3, 3)),
)


def fill(
    ledger: Ledger, lab: Lab, stage: Stage, time: tuple[float, int], stretch: int, is_swamped: bool
) -> Row | None:
    """Play the scripts. Gives the evidence, if there is any, that members are passed over."""

    def play(scripts: Sequence[Sequence[Offset]], times: int, *then: Offset) -> None:
        both_ways = [*scripts, *([(b, a) for a, b in script] for script in scripts)]
        ledger.play([script_of(stage, [*script, *then], *time) for script in both_ways] * times)

    # Where copies pile up, only a plant that comes at once gets a fair share.
    play(_FIRST_ACTS if is_swamped else _SCRIPTS, (4 if is_swamped else 2) * lab.effort)
    ledger.confirm(stretch)
    if returns := ledger.fails(Event.RETURNS, noise=RECREATED):
        if not is_swamped:
            play(_SHORT, 1, *FOLLOWERS)
            ledger.confirm()
        return returns
    if row := ledger.fails(Event.DROPS):
        if stretch > 1:  # Only the longer trials that follow count.
            del ledger.rows[Event.DROPS]
        ledger.play([_beyond(one, time, stretch) for one in lab.rng.choices(row.failures, k=16)])
        if returns := ledger.fails(Event.RETURNS, noise=RECREATED):
            return returns
    if not (time[1] or is_swamped or ledger.fails(*ADMITS)):
        ledger.rows[Event.ADMITS_DOMINATED] += _passing_members(lab, stage)
    if not (is_swamped or ledger.fails(*REJECTS)):
        _last_place(ledger, stage, time)
    return ledger.mostly(Event.BLOCKS, 0.9)


def _last_place(ledger: Ledger, stage: Stage, time: tuple[float, int]) -> None:
    """Other plants are the first offspring that suits, and so hardly ever the last."""
    if stage.bed is not Call.OFFSPRING or not stage.tails or stage.shows_parent or stage.repeats:
        return
    *acts, act = script_of(stage, [(3, 3)], *time)
    row, last = ledger.rows[Event.REJECTS_BETTER], [*acts, act._replace(is_last=True)]
    failed = len(row.failures)
    ledger.play([last] * 2)
    if len(row.failures) >= failed + 2:
        ledger.play([last, [*acts, act]] * 12)


def _beyond(lost: Trial, time: tuple[float, int], stretch: int) -> list[Act]:
    """Does the lost member still keep out a string that it alone dominates? Or does it return?

    A parent's law that goes by use may pass it over for as long as the others need to catch up.
    """
    acts = lost.run.script[: lost.scene + 1]
    plants = [plant for act in acts for plant in act.plants]
    a, b = [(0, 0), *plants][lost.member]
    last = script_of(lost.run.stage, [*plants, (a - 1, b - 1)], *time)[-1]
    return [*acts, last._replace(calm=last.calm + (stretch - 1) * sum(act.calm for act in acts))]


def _passing_members(lab: Lab, stage: Stage) -> list[Trial]:
    """A string that only the older member beats may serve just once, until a copy removes it.

    So it is planted far from the members, where a single turn cannot be a misreading.
    """
    if stage.fewer_ones or stage.grammar.is_classic:
        return []
    bed = Call.MUTANT if lab.brief.setting.rule == "self-adjusting" else stage.bed
    far = replace(stage, gap=4, is_uniform=True, bed=bed)
    script = [Act(((2, -3),), 20, gap=stage.gap), Act(((-1, -1),), 15)]
    (first,), ledger = lab.play("selection", far, [script]), Ledger(lab, far)
    row = ledger.rows[Event.ADMITS_DOMINATED]
    if first.scenes[1:] and len(first.blocks) < 300:
        for turn in range(4):
            if len(row.failures) < 2 * turn or ledger.recurs(row, 1.5 * NOISE):
                break
            ledger.play([script] * 30)
    return row
