"""From traces to a verdict."""

from collections.abc import Collection
from dataclasses import replace

from gsemo_oracle.conformance import coverage
from gsemo_oracle.conformance.departures import DEFAULT_READINGS, VARIANTS, Departure
from gsemo_oracle.conformance.diagnosis.causes import diagnose
from gsemo_oracle.conformance.diagnosis.lookalikes import CLEARLY
from gsemo_oracle.conformance.search import Search, readings
from gsemo_oracle.conformance.trial import LEAST_MUTANTS, Trial
from gsemo_oracle.core.seeds import require_seed
from gsemo_oracle.core.setting import Setting
from gsemo_oracle.core.traces import Source
from gsemo_oracle.core.verdicts import CheckResult, Finding, Verdict, require_alpha
from gsemo_oracle.rules.lines import line, pseudocode
from gsemo_reference.errors import require

_TO_TELL_READINGS = 60_000


def require_options(setting: Setting, allow: Collection[str], alpha: float, seed: int) -> None:
    """Refuse options that cannot be judged by."""
    require_alpha(alpha)
    require_seed(seed)
    require(not isinstance(allow, str), f"allow takes a list of names, such as [{allow!r}]")
    known = [name for name, variant in VARIANTS.items() if variant.applies(setting)]
    for name in allow:
        choices = ", ".join(known)
        require(
            name in known, f"{setting.algorithm} has no variant {name!r}; choose from {choices}"
        )


def judge(
    setting: Setting, source: Source, allow: Collection[str], alpha: float, seed: int
) -> CheckResult:
    """Find the model that fits, and say how it differs from the paper."""
    search = Search(setting, source, allow, alpha, seed)
    trial = search.run()
    model, unasked = trial.model, search.unasked(trial.model)
    findings = []
    for departure in unasked:
        findings.append(_finding(setting, departure))
        for twin in search.twins(model, departure):
            text = f"or else {twin.text}; here f cannot tell that from {departure.name}"
            findings.append(replace(_finding(setting, twin), message=text))
    if trial.symptoms:
        id, role, message = diagnose(trial, source)
        cause = Finding(id, line(setting, role), message)
        findings = [cause, *(finding for finding in findings if finding.line != cause.line)]
    findings.sort(key=lambda finding: finding.kind)
    verdict: Verdict = "conforms" if trial.exposure.mutants >= LEAST_MUTANTS else "inconclusive"
    result = CheckResult(
        findings[0].kind if findings else verdict,
        tuple(findings),
        pseudocode(setting),
        alpha,
        trial.evaluations,
        trial.exposure.iterations,
        allowed=tuple(name for name in allow if name in model),
    )
    if result.verdict == "deviates":
        doubt = "copies-not-evaluated is not ruled out, but too little could be judged under it"
        return replace(result, notes=(doubt,) * search.is_in_doubt)
    notes = [f"--allow {name} was not needed" for name in allow if name not in model]
    if search.lead_of_another_rate(trial) > -CLEARLY:
        notes.append("a slightly low mutation rate fits about as well as with-replacement")
    if result.verdict == "inconclusive":
        notes.append(
            f"{trial.exposure.mutants:,} mutants were judged; {LEAST_MUTANTS:,} are needed"
        )
    checked, not_checked = coverage.lines_checked(trial)
    return replace(
        result,
        readings=(*_readings(search, trial), *coverage.tie_reading(trial)),
        checked=checked,
        not_checked=not_checked,
        sensitivity=coverage.sensitivity(trial),
        notes=tuple(notes),
    )


def _finding(setting: Setting, departure: Departure) -> Finding:
    number = line(setting, departure.role)
    if departure.kind == "fault":
        return Finding(departure.name, number, departure.text)
    text = f"{departure.text}; --allow {departure.name} accepts this"
    return Finding(departure.name, number, text, "variant")


def _readings(search: Search, trial: Trial) -> list[str]:
    """The subject's reading, if the traces reject the others."""
    model = trial.model
    plain = model.without(*model.departures("reading"))
    others = [other for other in readings(plain) if other != model]
    if not others or not all(search.trial(other, _TO_TELL_READINGS).symptoms for other in others):
        return []
    taken = [reading.text for reading in model.departures("reading")]
    return taken or [DEFAULT_READINGS[others[0].departures("reading")[0].group]]
