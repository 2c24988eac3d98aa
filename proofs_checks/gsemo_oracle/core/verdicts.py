"""What the oracle answers."""

import math
import shlex
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from gsemo_oracle.core.setting import Setting
from gsemo_reference.errors import require

Verdict = Literal["conforms", "variant", "deviates", "inconclusive"]

EXIT_CODES: dict[Verdict, int] = {"conforms": 0, "variant": 1, "deviates": 1, "inconclusive": 3}
DEFAULT_ALPHA = 1e-6
DEFAULT_TIMEOUT = 10.0
"""Seconds that `check` waits for a call of f."""
DEFAULT_TIME_LIMIT = 60.0
"""Seconds that `check-runtimes` may spend on comparison runs."""


@dataclass(frozen=True)
class Finding:
    """One difference from the paper."""

    id: str
    """For a variant, the name that `--allow` takes."""
    line: int | None
    """Of the pseudocode. None where the data cannot point to a line."""
    message: str
    kind: Literal["variant", "deviates"] = "deviates"


@dataclass(frozen=True)
class CheckResult:
    """A verdict with its grounds. `str` gives the text that the command prints."""

    verdict: Verdict
    findings: tuple[Finding, ...]
    pseudocode: str
    """Which listing of the paper the line numbers refer to."""
    alpha: float
    """The chance, at most, that a correct subject gets `variant` or `deviates`."""
    evaluations: int = 0
    iterations: int = 0
    readings: tuple[str, ...] = ()
    """Choices that the paper leaves open, as the subject makes them."""
    allowed: tuple[str, ...] = ()
    """The allowed variants under whose law the subject was judged."""
    checked: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
    sensitivity: tuple[str, ...] = ()
    """The smallest effects that the check would have seen."""
    notes: tuple[str, ...] = ()
    repeat: str | None = None
    """The command that gives this result again."""

    @property
    def exit_code(self) -> int:
        """0 for `conforms`, 1 for `variant` and `deviates`, 3 for `inconclusive`."""
        return EXIT_CODES[self.verdict]

    def __str__(self) -> str:
        rows: list[tuple[str, str]] = [
            (finding.kind, _describe(finding)) for finding in self.findings
        ]
        if not rows:
            found = "no deviation" if self.verdict == "conforms" else "too little data to judge"
            rows = [(self.verdict, found)]
        seen = f"; {self.evaluations:,} evaluations" if self.evaluations > 1 else ""
        sections = {
            "against": (f"{self.pseudocode}{seen}; false-alarm rate {self.alpha:g}",),
            "allowed": self.allowed,
            "reading": self.readings,
            "checked": ("; ".join(self.checked),) if self.checked else (),
            "not checked": self.not_checked,
            "would see": self.sensitivity,
            "note": self.notes,
        }
        text = "\n".join(
            _row(label, entry)
            for label, entry in (*rows, *((k, v) for k, vs in sections.items() for v in vs))
        )
        return f"{text}\n{'repeat':<13}{self.repeat}" if self.repeat and self.findings else text


def _describe(finding: Finding) -> str:
    place = "" if finding.line is None else f"line {finding.line}, "
    return f"{place}{finding.id}\n{finding.message}"


def _row(label: str, text: str) -> str:
    lines = [
        line
        for paragraph in text.splitlines()
        for line in textwrap.wrap(paragraph, 87, break_long_words=False, break_on_hyphens=False)
    ]
    return f"{label:<13}" + f"\n{'':<13}".join(lines)


def require_alpha(alpha: float) -> None:
    """Refuse a false-alarm rate that is no probability, or too small to compute with."""
    require(0 < alpha < 1 and math.isfinite(1 / alpha), f"α must lie in (0, 1), not {alpha}")


def repeat_command(command: str, setting: Setting, options: Mapping[str, object]) -> str:
    """The command line with those of the options that are set."""
    words = ["gsemo-oracle", command, setting.flags()]
    for name, value in options.items():
        flag = f"--{name}" if len(name) > 1 else f"-{name}"
        if value:
            words.append(flag if value is True else f"{flag} {shlex.quote(str(value))}")
    return " ".join(words)
