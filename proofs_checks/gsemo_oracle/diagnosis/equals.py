"""What becomes of an offspring that is equal in f to a member, and of a copy."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from gsemo_oracle.diagnosis.director import Act, Offset, Stage
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.lineage import script_of, serving, turns, was_offered
from gsemo_oracle.diagnosis.observations import Observation, as_printed, named
from gsemo_oracle.rules.registry import KNOWN


class Equals(NamedTuple):
    """The member is 0, and the offspring 1."""

    kept: tuple[int, ...] | None
    """Who serves afterwards, if trials could show it."""
    trials: str
    is_swamped: bool
    """A newcomer's share falls with the time that the member has had to copy itself."""


def try_equals(lab: Lab, stage: Stage, lag: int, then: Sequence[Offset] = ()) -> Equals:
    """Plant an equal offspring, and `then` others. If both stay, see whether copies pile up too."""
    first, outcomes = int(stage.fewer_ones), Counter[tuple[int, ...]]()
    # An offspring that replaces the parent is often replaced again, by a copy of the parent.
    count = 10 if stage.grammar.is_classic else 24
    for run in lab.play("selection", stage, [script_of(stage, [(0, 0), *then], lag=lag)] * count):
        is_whole = len(run.scenes) == len(run.script) and run.scenes[-1].is_whole
        if is_whole and was_offered(run, run.scenes[first]):
            seen = serving(run.scenes[-1], stage, lag)
            kept = tuple(i for i in (0, 1) if first + i in seen)
            # Two strings that replace each other also both serve, but in long turns.
            outcomes[kept] += len(kept) < 2 or turns(run.scenes[-1], (first, first + 1)) > 3
    del outcomes[()]
    usual = next((one for one in ((0, 1), (1,), (0,)) if outcomes[one] >= 2 + len(one) // 2), None)
    is_swamped = False
    if not then and (usual in ((0, 1), None) or stage.fewer_ones):
        late = _share(lab, stage, 150)
        # Where copies are rare, they need longer to pile up.
        late = _share(lab, stage, 450) if 0.15 <= late < 0.35 and usual else late
        is_swamped = late < 0.15 and (
            stage.fewer_ones
            or (usual is not None and late > 0.01)
            or _share(lab, stage, 0) > 2 * late + 0.05
        )
    return Equals(usual, f"{outcomes[usual or ()]} of {outcomes.total()} trials", is_swamped)


def _share(lab: Lab, stage: Stage, wait: int) -> float:
    """Of an incomparable offspring among the parents, if planted after that many iterations."""
    scripts = [[Act(calm=wait), Act((plant,), 60)] for plant in ((2, -2), (-2, 2)) * 4]
    calms = [run.scenes[1].calm for run in lab.play("selection", stage, scripts) if run.scenes[1:]]
    return sum(block.member == 1 for calm in calms for block in calm) / (1 + sum(map(len, calms)))


def piles_up_in_company(lab: Lab, stage: Stage) -> bool:
    """The largest share that a third member gets falls with the time that two have had together."""

    def share(wait: int) -> float:
        scripts = [[Act(((3, -3),), wait), Act(((-2, 2),), 40)]] * 8
        runs = [run for run in lab.play("selection", stage, scripts) if run.scenes[1:]]
        parents = [[block.member == 2 for block in run.scenes[1].calm] for run in runs]
        return max(map(fmean, filter(None, parents)), default=0)

    return share(1) > 2 * share(150) + 0.1


def name_equals(lab: Lab, equals: Equals) -> Observation:
    """The rule whose law gives what was seen."""
    known = [one for one in KNOWN if one.slot == "equal" and one.applies(lab.brief.setting)]
    if equals.kept is None or (equals.is_swamped and equals.kept != (0, 1)):
        return as_printed("accept", "", *(one for one in known if one.kind != "reading"))
    faults = [one for one in known if one.kind == "fault"]
    if equals.kept == lab.model.equal((0,), 1):
        return as_printed("accept", "an equal offspring is rejected", *faults)
    fitting = [one for one in known if one.forms[0]((0,), 1) == equals.kept]
    fitting.sort(key=lambda one: (len(one.forms[0]((0,), 0)) > 1) != equals.is_swamped)
    text = "an equal offspring replaces the member"
    if equals.kept == (0, 1):
        text = f"both a member and an equal offspring serve as parents ({equals.trials})"
        text += "; the later a string enters, the more rarely it serves" * equals.is_swamped
    return named(fitting[0], text, *fitting[1:] * (not equals.is_swamped))
