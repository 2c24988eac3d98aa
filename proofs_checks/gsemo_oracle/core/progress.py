"""How long jobs report their progress without knowing who is watching."""

from collections.abc import Callable

Progress = Callable[[str, float, float], object]
"""Called with what is being done, how much of it is done, and how much there is."""


def silent(task: str, done: float, total: float) -> None:
    """Report nothing."""
