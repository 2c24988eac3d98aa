"""The returned population against the shadow."""

from operator import ge

from gsemo_oracle.conformance.shadow.archive import FATES, Exiles, note_fates
from gsemo_oracle.conformance.shadow.steps import Position, Step
from gsemo_oracle.core.traces import Trace, spell


def compare(trace: Trace, end: Position, steps: list[Step]) -> tuple[str, str] | None:
    """The role to blame and a message, or None. An unfinished iteration may count in any part."""
    assert trace.returned is not None
    returned, archive = trace.returned, end.archive
    unfinished = slice(end.at - trace.offset, None)
    candidates = archive.candidates()
    possible = {x for _, x in candidates}.union(trace.strings[unfinished])
    if strangers := [x for x in returned if x not in possible]:
        fates: Exiles = {}
        for step in steps:
            note_fates(fates, step.exiles)
        # Which of two equal strings stays is a reading, so any other stranger says more.
        x = min(strangers, key=lambda x: fates.get(x, "").endswith("-equal"))
        held = f"the returned population holds {spell(x, trace.n)}"
        if x not in trace.strings:
            return "mutants", f"{held}, which was never evaluated; was it changed in place?"
        role, description = FATES[fates.get(x, "mutant")]
        return role, f"{held}, {description}"
    if len(set(returned)) < len(returned):
        # If copies were let in, a population of one would have shown it before.
        role = "accept" if len(archive.strings) == 1 else "remove"
        return role, "the returned population holds the same string twice"
    present = {index for index, x in candidates if x in returned}
    for index, values in enumerate(archive.values):
        beaten = any(all(map(ge, other, values)) for other in trace.values[unfinished])
        if index not in present and not beaten:
            role = "accept" if index == len(archive.values) - 1 else "remove"
            lacking = spell(archive.strings[index], trace.n)
            return role, f"the returned population lacks {lacking}, which nothing dominates"
    return None
