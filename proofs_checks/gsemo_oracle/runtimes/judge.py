"""From runtimes to a verdict."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gsemo_oracle.core.verdicts import CheckResult, Finding, Verdict
from gsemo_oracle.rules.lines import line, pseudocode
from gsemo_oracle.rules.registry import VARIANTS
from gsemo_oracle.runtimes.comparison import (
    Observed,
    Ratio,
    p_value,
    ratio,
    visible_shift,
)
from gsemo_oracle.runtimes.hypotheses import COUNTINGS, Hypothesis, Laws, hypotheses
from gsemo_oracle.runtimes.laws import Law
from gsemo_oracle.runtimes.sampling import TooSlow

Pairs = list[tuple[Observed, Law]]

LARGEST_BLIND_SPOT = 0.5
"""If runtimes could be off by more than this share unseen, the verdict is `inconclusive`."""
_FITS = 1e-3
"""An explanation needs a p-value above this; α would let too much through."""
_UNSEEN = (
    "runtimes cannot show which line differs, or a fault that leaves them alone, such as most "
    "faults of dominance and tie-breaking; `check` and `check-log` can"
)


@dataclass(frozen=True)
class Curves:
    """The observed and the expected distribution function at one n."""

    n: int
    evaluations: tuple[float, ...]
    observed: tuple[float, ...]
    expected: tuple[float, ...]


@dataclass(frozen=True)
class RuntimeResult(CheckResult):
    """A verdict on runtimes."""

    p_value: float | None = None
    ratios: tuple[Ratio, ...] = ()
    curves: tuple[Curves, ...] = ()
    read: tuple[str, ...] = ()
    """What was read: the source, and the runs and cut-off runs of each group."""

    def __str__(self) -> str:
        opening = [f"{'' if i else 'read':<13}{text}" for i, text in enumerate(self.read)]
        return "\n".join([*opening, super().__str__()])


def judge_runtimes(
    samples: Sequence[Observed], laws: Laws, allow: Collection[str], alpha: float
) -> RuntimeResult:
    """Test the paper's law, and those that are allowed. If all fail, look for one that fits."""
    setting = laws.setting
    blank = RuntimeResult("inconclusive", (), pseudocode(setting), alpha, not_checked=(_UNSEEN,))
    every = hypotheses(setting)
    permitted = [one for one in reversed(every) if set(one.names) <= set(allow)]
    try:
        tried = _try(permitted, samples, laws, alpha)
    except TooSlow:
        return replace(blank, notes=("the comparison runs need more time than --time-limit gives",))
    hypothesis, (p, pairs) = max(tried.items(), key=lambda item: item[1][0])
    ratios = tuple(ratio(*pair) for pair in pairs)
    shift = visible_shift(pairs, alpha)
    verdict: Verdict = "conforms" if shift <= LARGEST_BLIND_SPOT else "inconclusive"
    findings: tuple[Finding, ...] = ()
    if p <= alpha:
        findings = _explain([one for one in every if one not in permitted], samples, laws, allow)
        seen = f"the runtimes do not follow the paper's law (p ≤ {max(p, 1e-300):.1g})"
        none_fits = Finding("runtime", None, f"{seen}, and no known explanation fits")
        findings = findings or (none_fits,)
        verdict = findings[0].kind
    return replace(
        blank,
        verdict=verdict,
        findings=findings,
        allowed=tuple(hypothesis.names),
        sensitivity=(f"a change of about {shift:.0%} in all runtimes",) if shift < 10 else (),
        notes=tuple(map(str, ratios)),
        p_value=p,
        ratios=ratios,
        curves=tuple(_curves(*pair) for pair in pairs if pair[0].values is not None),
    )


def _try(
    candidates: Sequence[Hypothesis], samples: Sequence[Observed], laws: Laws, enough: float
) -> dict[Hypothesis, tuple[float, Pairs]]:
    """The p-values, up to the first that is enough."""
    tried = {}
    for hypothesis in candidates:
        pairs = [(observed, laws.of(hypothesis, observed)) for observed in samples]
        tried[hypothesis] = p_value(pairs), pairs
        if tried[hypothesis][0] > enough:
            break
    return tried


def _explain(
    candidates: Sequence[Hypothesis],
    samples: Sequence[Observed],
    laws: Laws,
    allow: Collection[str],
) -> tuple[Finding, ...]:
    fitting = {}
    for hypothesis in candidates:
        try:
            p, pairs = _try([hypothesis], samples, laws, 1)[hypothesis]
        except TooSlow:
            continue
        if p > _FITS:
            ratios = [ratio(*pair).ratio for pair in pairs]
            fitting[hypothesis] = math.exp(np.log(ratios).mean())
    if not fitting:
        return ()
    best, *others = sorted(fitting, key=lambda one: (len(one.names), abs(math.log(fitting[one]))))
    rivals = "; ".join(
        " with ".join(one.names) for one in others if not {*best.names} < {*one.names}
    )
    findings = []
    for name in (name for name in best.names if name not in allow):
        text = COUNTINGS[name].text if name in COUNTINGS else VARIANTS[name].text
        message = (
            f"the runtimes do not follow the paper's law, and fit this: {text} (their ratio to its "
            f"mean is {fitting[best]:.3f}); --allow {name} accepts this"
        )
        number = line(laws.setting, VARIANTS[name].role) if name in VARIANTS else None
        findings.append(
            Finding(name, number, message + f"\nalso fits: {rivals}" * bool(rivals), "variant")
        )
    return tuple(findings)


def _curves(observed: Observed, law: Law) -> Curves:
    assert observed.values is not None
    values = np.sort(observed.values)
    points = np.unique(np.floor(np.linspace(0, min(values[-1], observed.horizon - 1), 200)))
    own = np.searchsorted(values, points, side="right") / len(values)
    return Curves(observed.n, *(tuple(row.tolist()) for row in (points, own, law.cdf(points))))
