"""Asking z3, in a way that a vacuous or a lucky proof cannot pass."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import z3

Formula = Any
"""A z3 expression."""

_MILLISECONDS = 60_000


@dataclass(frozen=True)
class Obligation:
    """The hypotheses imply the goal. They do not imply `false_goal`, a wrong version of it."""

    name: str
    hypotheses: Sequence[Formula]
    goal: Formula
    false_goal: Formula
    logic: str | None = None


def failure(obligation: Obligation) -> str | None:
    """Why the obligation does not count as discharged, or None. `unknown` is a failure."""
    for extra, wanted, complaint in (
        (z3.BoolVal(True), z3.sat, "its hypotheses have no model"),
        (z3.Not(obligation.goal), z3.unsat, "its goal does not follow"),
        (z3.Not(obligation.false_goal), z3.sat, "its falsified version is not refuted"),
    ):
        # A context of its own keeps the answer independent of what was solved before.
        context = z3.Context()
        logic = obligation.logic
        solver = z3.SolverFor(logic, ctx=context) if logic else z3.Solver(ctx=context)
        solver.set(timeout=_MILLISECONDS)
        solver.add(z3.And(*obligation.hypotheses, extra).translate(context))
        if (answer := _answer(solver)) != wanted:
            return f"{obligation.name}: {complaint} (z3 says {answer})"
    return None


def _answer(solver: Any) -> Any:
    """On a thread, so that signals stay Python's. z3 itself answers Ctrl-C with `unknown`."""
    solver.set(ctrl_c=False)
    with ThreadPoolExecutor(1) as pool:
        try:
            return pool.submit(solver.check).result()
        except KeyboardInterrupt:
            solver.ctx.interrupt()
            raise


def failures(obligations: Iterable[Obligation]) -> list[str]:
    """Those that are not discharged."""
    return [reason for obligation in obligations if (reason := failure(obligation))]
