"""The stages in their order, and the models that their observations amount to."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from gsemo_oracle.conformance.checks.positions import MEMORY
from gsemo_oracle.diagnosis.calls import Frozen, observe_calls
from gsemo_oracle.diagnosis.closely import look_closely
from gsemo_oracle.diagnosis.crossover import observe_crossover
from gsemo_oracle.diagnosis.director import Opening
from gsemo_oracle.diagnosis.entrants import observe_entrants
from gsemo_oracle.diagnosis.ga_selection import observe_ga_selection
from gsemo_oracle.diagnosis.lab import Lab
from gsemo_oracle.diagnosis.mutation import observe_distances, observe_length, observe_positions
from gsemo_oracle.diagnosis.observations import (
    NOWHERE,
    Observation,
    differs,
    has_difference,
    named,
    not_judged,
)
from gsemo_oracle.diagnosis.opening import Survey, survey
from gsemo_oracle.diagnosis.schedule import observe_growth, observe_sizes
from gsemo_oracle.diagnosis.selection import observe_selection
from gsemo_oracle.diagnosis.success import observe_lambda_cap, observe_success
from gsemo_oracle.rules.lines import roles
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.variant import Variant, is_classic, is_ga
from gsemo_oracle.subjects.supervisor import SubjectError

_OPERATORS = ("length", "mutants", "winners", "cross", "cross-2")
_SELECTION = ("parent", "offer", "accept", "remove")
_SCHEDULE = ("first-lambda", "success", "shrink", "grow")
_ADRIFT = "no function holds P still, as dominated strings serve as parents"
_SHAPE_FAULTS = (
    "mutant-source",
    "mutant-distance",
    "phase-length",
    "winner",
    "offspring-source",
    "lambda",
)
"""The ids of differences with which the shadow cannot follow a frozen run."""


@dataclass
class Diagnosis:
    """All that the experiments have shown."""

    base: Model
    observations: list[Observation]
    is_frozen: bool = False
    """The first string of a run can hold the population still."""

    @property
    def differences(self) -> list[Observation]:
        """Those without a name."""
        return [one for one in self.observations if one.status == "differs" and not one.variant]

    @property
    def may_be_named(self) -> bool:
        """Only selection can look wrong under a variant that the experiments have overlooked."""
        return all(one.role in (NOWHERE, *_SELECTION) for one in self.differences)

    def models(self) -> list[Model]:
        """The named departures together, in each of their forms. The last of a slot counts."""
        models = [self.base]
        named = {one.variant.slot: one.variant for one in self.observations if one.variant}
        for variant in named.values():
            if variant.kind != "reading" or variant.slot == "calls":
                models = [new for old in models for new in old.extensions(variant)] or models
        doubtful = [one.variant for one in self.observations if one.variant and one.is_doubtful]
        return models + [
            model.without(*doubtful) for model in models if doubtful and model.calls.skips_mutants
        ]

    def prefer(self, is_allowed: Callable[[Variant], bool]) -> None:
        """Where an experiment leaves a choice between variants, take one that the user expects."""
        for place, one in enumerate(self.observations):
            if one.variant and not is_allowed(one.variant):
                for rival in (
                    r for r in one.rivals if r.slot == one.variant.slot and is_allowed(r)
                ):
                    self.observations[place] = named(rival, "", one.variant, *one.rivals)

    def rivals(self, are_seen: bool = False) -> list[Variant]:
        """The variants that no experiment has ruled out, or only those that fit what one saw."""
        setting = self.base.setting
        judged = {one.role for one in self.observations if one.status != "not-judged"}
        unjudged = [one for one in KNOWN if one.role not in judged and one.kind != "reading"]
        unjudged = [] if are_seen else unjudged
        rivals = [rival for one in self.observations for rival in one.rivals]
        return [one for one in dict.fromkeys([*rivals, *unjudged]) if one.applies(setting)]


def diagnose(lab: Lab) -> Diagnosis:
    """Run every stage that the earlier ones leave readable."""
    try:
        return _diagnose(lab)
    except SubjectError as error:
        if lab.is_free:
            lab.is_free = False  # It may have a limit on n.
            return diagnose(lab)
        reason = f"the subject failed in an experiment: {str(error).splitlines()[0]}"
        return Diagnosis(lab.model, not_judged(reason, *_all_roles(lab)))


def refine(lab: Lab, diagnosis: Diagnosis) -> None:
    """Add what a close look at the operators shows, if the shadow can follow them."""
    found = diagnosis.observations
    if not diagnosis.is_frozen or any(one.id in _SHAPE_FAULTS for one in diagnosis.differences):
        return
    if lab.convention.fewer_ones and has_difference(found, *_SELECTION):
        return
    models = [
        model.without(*(one for one in model.variants if one.slot in ("lag", "sign")))
        for model in diagnosis.models()
    ]
    if has_difference(found, "mutants"):
        # At a small n, a fault in the positions changes the distances too.
        lab = replace(lab, brief=replace(lab.brief, sizes=(max(lab.brief.sizes),)))
    with suppress(SubjectError):
        more = look_closely(
            lab, models, [] if has_difference(found, *_OPERATORS) else diagnosis.rivals()
        )
        blamed = {one.role for one in diagnosis.differences}
        blamed |= {one.role for one in found if one.variant and one.variant.slot == "length"}
        found += [one for one in more if one.role not in blamed or one.variant]


def _all_roles(lab: Lab) -> list[str]:
    return [role for own in roles(lab.brief.setting).values() for role in own]


def _diagnose(lab: Lab) -> Diagnosis:
    n = lab.size(200)
    if n < 16 or 8 * lab.k(n) > n or lab.level(n) < 8:
        reason = f"at n = {n} the parent of a string cannot be told; a larger -n would help"
        return Diagnosis(lab.model, not_judged(reason, *_all_roles(lab)), is_frozen=True)
    opening = survey(lab)
    found = opening.observations
    if opening.reach > opening.stage.n / 6:
        text = f"a first mutant flips {opening.reach:.0f} of {opening.stage.n} bits on average"
        found.append(differs("length", "flipped-bits", text))
        reason = "mutants lie too far from their parent for it to be told"
    elif has_difference(found, "mutants"):
        reason = "the parent of a mutant cannot be told"
    else:
        frozen = observe_calls(lab, opening)
        opened = len(found)
        found += frozen.observations
        if has_difference(frozen.observations, "cross"):
            return _completed(lab, opening, "the calls could not be cut into iterations")
        found += _operators(lab, opening, frozen)
        reason = _ADRIFT
        if opening.is_frozen:
            reason = "no experiment could be read"
            found += _selection(lab, frozen, found)
        if any(one.id == MEMORY.id for one in found) and has_difference(found, NOWHERE, "accept"):
            # Mutants that share bits from iteration to iteration are descendants of those let in.
            found[opened:] = [o for o in found[opened:] if has_difference([o], NOWHERE, "accept")][
                :1
            ]
            opening.has_drifted = True
            return _completed(lab, opening, _ADRIFT)
        found += _schedule(lab, opening, frozen, found)
    return _completed(lab, opening, reason)


def _completed(lab: Lab, opening: Survey, reason: str) -> Diagnosis:
    found = opening.observations
    seen = {one.role for one in found}
    found += not_judged(reason, *(role for role in _all_roles(lab) if role not in seen))
    return Diagnosis(lab.model, found, not opening.has_drifted)


def _operators(lab: Lab, opening: Survey, frozen: Frozen) -> list[Observation]:
    if not frozen.iterations:
        return not_judged("no iteration could be read", *_OPERATORS)
    found = [] if is_classic(lab.brief.setting) else observe_distances(lab, frozen)
    is_shared = not has_difference(found, "mutants")
    found += observe_length(lab, opening, frozen, is_shared)
    found.append(observe_positions(lab, frozen))
    if not is_classic(lab.brief.setting):
        found += observe_crossover(lab, frozen, is_shared)
    return found


def _selection(lab: Lab, frozen: Frozen, found: list[Observation]) -> list[Observation]:
    stage, knows_bias = frozen.stage, not has_difference(found, "cross", "cross-2")
    stage = replace(stage, is_uniform=not has_difference(found, "mutants"))
    if stage.starts > 1 and stage.opening is Opening.FIRST:
        stage = replace(stage, opening=Opening.LADDER)
    if not frozen.can_plant:
        return not_judged("no new offspring was seen that could be given values", *_SELECTION)
    if is_ga(lab.brief.setting):
        return [*observe_ga_selection(lab, stage), *observe_entrants(lab, stage, knows_bias)]
    is_regular = not any(one.id in ("mutant-distance", "offspring-source") for one in found)
    return observe_selection(lab, stage, is_regular, knows_bias)


def _schedule(
    lab: Lab, opening: Survey, frozen: Frozen, found: list[Observation]
) -> list[Observation]:
    setting = lab.brief.setting
    if is_classic(setting) or not frozen.iterations:
        return []
    if setting.rule != "self-adjusting":
        knows_members = not has_difference(found, NOWHERE, *_SELECTION) and frozen.can_plant
        stage = frozen.stage if opening.is_frozen else replace(frozen.stage, opening=Opening.LADDER)
        return observe_sizes(lab, replace(frozen, stage=stage), knows_members)
    if not opening.is_frozen:
        return []
    seen, growth = observe_growth(lab, frozen, not has_difference(found, "mutants"))
    if growth is not None and frozen.can_plant and frozen.stage.starts == 1:
        seen += observe_success(lab, frozen.stage, growth)
    repeats = frozen.stage.grammar.drops_repeats or any(
        frozen.tails and frozen.tails[size] > made for size, made in frozen.offspring.items()
    )
    is_readable = not (repeats or frozen.stage.fewer_ones or opening.has_drifted)
    if is_readable and not has_difference([*found, *seen], "mutants", "grow", "length", "cross"):
        model = Diagnosis(lab.model, seen).models()[0]
        seen += observe_lambda_cap(lab, model)
    return seen
