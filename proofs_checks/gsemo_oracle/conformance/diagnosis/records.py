"""What a diagnosis gives."""

from typing import NamedTuple

from gsemo_oracle.conformance.shadow.steps import Mismatch


class Cause(NamedTuple):
    """A finding before it has a line number."""

    id: str
    role: str
    message: str


def where_seen(mismatch: Mismatch) -> str:
    """The run and the place, for a message."""
    return f"seen in {mismatch.trace.origin}, from evaluation {mismatch.position.at + 1:,}"
