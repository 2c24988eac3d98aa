"""What an experiment says of one line."""

from dataclasses import dataclass

from gsemo_oracle.core.verdicts import Status
from gsemo_oracle.rules.variant import Variant

OPERATORS = ("length", "mutants", "winners", "cross", "cross-2")
SELECTION = ("parent", "offer", "accept", "remove")
SCHEDULE = ("first-lambda", "success", "shrink", "grow")
SEE_ABOVE = "what was seen above may come from this line"
NOWHERE = ""
"""The role of a difference that no single line answers for."""


@dataclass(frozen=True)
class Observation:
    """The text states what was seen, and guesses at no cause."""

    role: str
    status: Status
    text: str = ""
    id: str = ""
    """Of the finding, if the line differs."""
    variant: Variant | None = None
    rivals: tuple[Variant, ...] = ()
    """Variants that this experiment cannot rule out, and leaves to the trial."""
    is_doubtful: bool = False
    """Another of the variants may account for the same, so the trial goes without this one too."""
    is_firm: bool = False
    """No variant gives this difference, so it holds even if a short trial does not see it."""


def as_printed(role: str, text: str = "", *rivals: Variant) -> Observation:
    """Nothing was found."""
    return Observation(role, "as-printed", text, rivals=rivals)


def differs(role: str, id: str, text: str) -> Observation:
    """A departure without a name."""
    return Observation(role, "differs", text, id)


def unplaced(text: str, *roles: str) -> list[Observation]:
    """A departure that a fault in any one of these roles would cause, so that none is blamed."""
    return [differs(NOWHERE, "unplaced", text), *not_judged(SEE_ABOVE, *roles)]


def named(variant: Variant, text: str, *rivals: Variant) -> Observation:
    """A known departure, or a reading."""
    statuses: dict[str, Status] = {
        "reading": "as-printed",
        "variant": "variant",
        "fault": "differs",
    }
    return Observation(variant.role, statuses[variant.kind], text, variant.name, variant, rivals)


def not_judged(reason: str, *roles: str) -> list[Observation]:
    """The experiments for these roles could not be made, or could not be read."""
    return [Observation(role, "not-judged", reason) for role in roles]


def has_difference(observations: list[Observation], *roles: str) -> bool:
    """Whether one of these roles differs in a way that has no name."""
    return any(o.status == "differs" and not o.variant and o.role in roles for o in observations)
