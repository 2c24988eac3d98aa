"""Which of the paper's algorithms is meant, and with which parameters."""

import shlex
from dataclasses import dataclass
from typing import Literal

from gsemo_oracle.core.expressions import evaluate
from gsemo_reference import InputError, Parameters
from gsemo_reference.errors import require
from gsemo_reference.parameters import checked_parameters, require_size, require_update_strength

RuleName = Literal["static", "state-dependent", "self-adjusting"]

ALGORITHMS = ("gsemo", "ll-gsemo", "ga")
DEFAULT_UPDATE_STRENGTH = 1.5

_RULES: dict[object, RuleName] = {
    "state-dependent": "state-dependent",
    "fitness-dependent": "state-dependent",
    "self-adjusting": "self-adjusting",
    "one-fifth": "self-adjusting",
}


@dataclass(frozen=True)
class Setting:
    """An algorithm of the paper with its parameters.

    `lam`, `k` and `c` are numbers or expressions in n. `lam` may also be `state-dependent` or
    `self-adjusting`; for the GA these are the fitness-dependent and the one-fifth rule, and those
    names work too. k defaults to λ and c to 1/k. The classic GSEMO takes only k, by default 1.

    >>> Setting("ll-gsemo", "sqrt(n)").parameters(16)
    Parameters(lam=4.0, k=4.0, c=0.25)
    """

    algorithm: str = "gsemo"
    lam: float | str | None = None
    k: float | str | None = None
    c: float | str | None = None
    update_strength: float = DEFAULT_UPDATE_STRENGTH

    def __post_init__(self) -> None:
        require(
            self.algorithm in ALGORITHMS,
            f"unknown algorithm {self.algorithm!r}; choose from {', '.join(ALGORITHMS)}",
        )
        require_update_strength(self.update_strength)
        if self.algorithm == "gsemo":
            require(
                self.lam is None and self.c is None,
                "the classic GSEMO has no λ and no c; did you mean --algorithm ll-gsemo?",
            )
        elif self.lam is None:
            raise InputError(
                f"{self.algorithm} needs --lambda: a number, an expression in n, "
                "state-dependent or self-adjusting"
            )
        elif self.rule != "static":
            require(
                self.k is None and self.c is None,
                f"the {self.lam} rule sets k = λ and c = 1/λ itself; leave out --k and --c",
            )

    @property
    def rule(self) -> RuleName:
        """How λ is chosen. The classic GSEMO counts as static."""
        return _RULES.get(self.lam, "static")

    def parameters(self, n: int) -> Parameters:
        """The static λ, k and c at size n. The classic GSEMO has λ = 1 and c = 1."""
        require_size(n)
        require(self.rule == "static", f"the {self.lam} rule has no fixed λ; give a number")
        k = None if self.k is None else evaluate(self.k, n)
        if self.lam is None:
            return checked_parameters(n, 1, k, 1)
        c = None if self.c is None else evaluate(self.c, n)
        return checked_parameters(n, evaluate(self.lam, n), k, c)

    def validate(self, n: int) -> None:
        """Raise `InputError` unless the algorithm can run at size n."""
        require_size(n)
        if self.rule == "static":
            self.parameters(n)

    def flags(self) -> str:
        """The command-line options that give this setting."""
        options = {"algorithm": self.algorithm, "lambda": self.lam, "k": self.k, "c": self.c}
        if self.update_strength != DEFAULT_UPDATE_STRENGTH:
            options["update-strength"] = self.update_strength
        given = {name: value for name, value in options.items() if value is not None}
        return " ".join(f"--{name} {shlex.quote(str(value))}" for name, value in given.items())
