"""What a subject is asked to do."""

from collections.abc import Callable
from dataclasses import dataclass

from gsemo_reference import Values

Probe = Callable[[int], Values]
"""A function that makes up its values. It takes a string that it has not seen in this run."""


class RunIsOver(BaseException):
    """Ends a run. It is no `Exception`, so that a subject's `except Exception` lets it pass.

    A probe that raises it may give the values of the last string, which then counts as evaluated.
    """


@dataclass(frozen=True)
class Job:
    """One call of the subject."""

    name: str
    n: int
    objectives: int
    budget: int
    seed: int
    probe: Callable[[int], Probe]
    """Makes the function from the seed."""
    grace: int
    """Evaluations beyond the budget in which the subject may finish, before it is stopped."""
    sees_repeats: bool = False
    """The probe is told of every call. For a known string its answer is not used."""

    def __str__(self) -> str:
        return (
            f"the run with n = {self.n}, budget = {self.budget}, seed = {self.seed} ({self.name})"
        )
