"""What the experiments have shown, and the models that it amounts to."""

from collections.abc import Callable
from dataclasses import dataclass

from gsemo_oracle.diagnosis.observations import (
    NOWHERE,
    SELECTION,
    Observation,
    named,
)
from gsemo_oracle.rules.model import Model
from gsemo_oracle.rules.registry import KNOWN
from gsemo_oracle.rules.variant import Variant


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
        return all(
            one.role in (NOWHERE, *SELECTION) and not one.is_firm for one in self.differences
        )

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
