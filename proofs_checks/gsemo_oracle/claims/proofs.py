"""The outcomes of `formal` as evidence."""

from collections.abc import Iterable, Sequence

from gsemo_oracle.claims.records import Evidence, Status, evidence
from gsemo_oracle.formal import smt
from gsemo_oracle.formal.kernel import Fact


def machine_check(
    complaints: Sequence[str], shows: Status, text: str, range: str, trusted: tuple[str, ...] = ()
) -> Evidence:
    """Evidence from a check that lists what went wrong."""
    if complaints:
        text = f"not shown: {text}. {len(complaints)} failed, first: {'; '.join(complaints[:3])}"
    return evidence(not complaints, shows, text, range, trusted)


def discharged(
    obligations: Iterable[smt.Obligation],
    what: str,
    range: str,
    trusted: tuple[str, ...] = (),
    shows: Status = "proved",
) -> Evidence:
    """Give the obligations to z3."""
    listed = list(obligations)
    text = (
        f"{what}: z3 discharges each obligation ({len(listed)} in all), finds a model of its "
        "hypotheses, and refutes a falsified version"
    )
    return machine_check(smt.failures(listed), shows, text, range, ("z3", *trusted))


def proof(fact: Fact, range: str, what: str = "the proof", shows: Status = "proved") -> Evidence:
    """Check the fact with all that it rests on. What is assumed on the way is listed as trusted."""
    facts = fact.closure()
    assumptions = tuple(dict.fromkeys(item.name for item in facts if not item.obligations))
    obligations = (obligation for item in facts for obligation in item.obligations)
    return discharged(obligations, what, range, assumptions, shows)
