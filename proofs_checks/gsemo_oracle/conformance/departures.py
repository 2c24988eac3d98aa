"""The known ways to differ from the literal pseudocode, each of which has a law of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from gsemo_oracle.core.setting import Setting

_USUAL_SYMPTOMS = frozenset({"structure", "length", "selection"})


@dataclass(frozen=True)
class Departure:
    """A reading conforms, a variant can be allowed, and a fault only sharpens the message."""

    name: str
    kind: Literal["reading", "variant", "fault"]
    role: str
    text: str
    applies: Callable[[Setting], bool] = lambda setting: True
    group: str = ""
    """Departures of one group exclude each other."""
    cures: frozenset[str] = _USUAL_SYMPTOMS
    """The symptoms that make it worth trying."""
    forms: tuple[str, ...] = ("",)
    """Ways to write it that give different traces."""

    def __str__(self) -> str:
        return self.name


def _classic(setting: Setting) -> bool:
    return setting.algorithm == "gsemo"


def _ll_gsemo(setting: Setting) -> bool:
    return setting.algorithm == "ll-gsemo"


def _ga(setting: Setting) -> bool:
    return setting.algorithm == "ga"


def _two_phases(setting: Setting) -> bool:
    return not _classic(setting)


def _length(name: str, text: str) -> Departure:
    return Departure(name, "variant", "length", text, group="length", cures=frozenset({"length"}))


def _rounding(name: str, text: str) -> Departure:
    return Departure(
        name, "variant", "mutants", text, _two_phases, "rounding", frozenset({"structure"})
    )


DEPARTURES = (
    Departure(
        "equal-replaces",
        "reading",
        "accept",
        "an offspring equal in f to a member replaces it",
        _classic,
        "equal",
    ),
    Departure(
        "interleaved",
        "reading",
        "cross",
        "the crossover phases are interleaved",
        _ll_gsemo,
        "order",
    ),
    Departure(
        "last-phase-first",
        "reading",
        "cross",
        "the crossover phase of x⁻ comes before that of x⁺",
        _ll_gsemo,
        "order",
    ),
    _length("resample-zero", "ℓ is drawn again until it is at least 1"),
    _length("shift-zero", "ℓ = 0 is replaced by ℓ = 1"),
    _length("one-bit", "exactly one bit is flipped, as in the SEMO"),
    Departure(
        "zero-start",
        "variant",
        "start",
        "the run starts from the all-zeros string",
        cures=frozenset({"start"}),
    ),
    Departure(
        "keep-equal",
        "variant",
        "accept",
        "distinct strings with equal objective values are all kept",
        lambda setting: not _ga(setting),
        "equal",
    ),
    Departure(
        "strict-acceptance", "variant", "accept", "y replaces x only if it is strictly better", _ga
    ),
    Departure(
        "winner-competes",
        "variant",
        "offer",
        "the mutation winner competes in selection",
        _two_phases,
    ),
    _rounding("round-down", "λ is rounded down"),
    _rounding("round-up", "λ is rounded up"),
    _rounding("round-half-even", "halves of λ are rounded to the even integer, as by `round`"),
    Departure(
        "reevaluate-parent",
        "variant",
        "parent",
        "the parent is evaluated again in each iteration",
        group="evaluations",
        forms=("before", "after"),
    ),
    Departure(
        "with-replacement",
        "variant",
        "mutants",
        "the positions to flip are drawn with replacement, so fewer than ℓ bits may change",
        forms=("flips-back", "flips-once"),
    ),
    Departure(
        "copies-not-evaluated",
        "variant",
        "mutants",
        "copies are not evaluated",
        group="evaluations",
        forms=("of-parent", "of-parent-or-winner", "in-crossover"),
    ),
    Departure(
        "equal-replaces",
        "fault",
        "accept",
        "an offspring equal in f to a member replaces it; as printed, it is rejected",
        _ll_gsemo,
        "equal",
    ),
    Departure(
        "success-on-change",
        "fault",
        "success",
        "every iteration that changes the population counts as a success; "
        "by the caption, the population has to grow",
        lambda setting: _ll_gsemo(setting) and setting.rule == "self-adjusting",
    ),
    Departure(
        "minimises",
        "fault",
        "accept",
        "the subject prefers smaller objective values; if that is meant, change --minimise",
        lambda setting: setting.rule != "state-dependent",
    ),
)

DEFAULT_READINGS = {
    "equal": "an offspring equal in f to a member is rejected",
    "order": "the crossover phases come one after the other",
}
VARIANTS = {item.name: item for item in DEPARTURES if item.kind == "variant"}
