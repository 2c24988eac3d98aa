"""Runtimes from IOHprofiler data: the evaluation that first covered the front, or a cut-off run."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import median

from gsemo_oracle.core.problems import resolve_problem
from gsemo_oracle.core.traces import MAX_N
from gsemo_oracle.formats.ioh_data import Logged, logged_runs
from gsemo_oracle.formats.ioh_index import Run, Scenario, direction, scenarios
from gsemo_oracle.formats.runtimes.parts import BLOCK, Part, Source
from gsemo_oracle.formats.runtimes.request import Request, canonical
from gsemo_oracle.formats.storage import Stored
from gsemo_reference import InputError, Values
from gsemo_reference.errors import require

_TOTAL = "if each run stopped at its goal, give --column total"


@dataclass(frozen=True)
class _Ending:
    hit: float | None
    total: float


def parts_of_indices(indices: Sequence[Stored], name: str, request: Request) -> list[Part]:
    """One for each algorithm, function and n."""
    listed = [one for index in indices for one in scenarios(index) if one.runs]
    require(bool(listed), f"{name} lists no runs")
    return _parts(listed, name, request)


def parts_of_data(files: Sequence[Stored], name: str, request: Request) -> list[Part]:
    """Of `.dat` files with no index. Their names give n and the function."""
    listed = []
    for file in files:
        size = re.search(r"DIM(\d{1,9})", file.name)
        n = int(size[1]) if size else request.n
        require(n is not None, f"{file} does not say n, so give -n")
        function = re.fullmatch(r"data_f\d+_(.+)", (file.path / (file.member or "")).parent.name)
        labels = {"function": function[1]} if function else {}
        labels |= {"file": str(file)} if files[1:] else {}
        listed.append(Scenario(file, file.name, labels, n or 0, None, []))
    return _parts(listed, name, request)


def _parts(listed: list[Scenario], name: str, request: Request) -> list[Part]:
    listed = [one for one in listed if _is_wanted(one, request)] or listed
    minimises, claim = direction(listed, request.minimises)
    source = Source(name, "run", notes=[claim])
    is_total = (request.column or "").casefold() == "total"
    require(is_total or not request.column, f"{name} has no column {request.column!r}; {_TOTAL}")
    # What the runs reached means nothing until one function is chosen.
    is_one = len({one.labels.get("function") for one in listed}) == 1
    parts = []
    for index, one in enumerate(listed, 1):
        if is_total or not is_one:
            totals = [run.evaluations for run in one.runs] or [run.total for run in _logged(one)]
            endings = [_Ending(total, total) for total in totals]
        else:
            endings = _endings(one, minimises, request)
        cells = [f">{e.total:.0f}" if e.hit is None else f"{e.hit:.0f}" for e in endings]
        labels = {key: value for key, value in one.labels.items() if value != "algorithm_info"}
        labels |= {"n": str(one.n), BLOCK: str(index)}
        rows = [(number, [cell]) for number, cell in enumerate(cells, 1)]
        column = "all evaluations of a run" if is_total else "evaluations until the optimum"
        parts.append(Part(source, [column], rows, labels, is_chosen=True))
    require(
        any(cells[0][0] != ">" for part in parts for _, cells in part.rows),
        f"no run in {name} reaches the optimum of {request.problem}, and {claim}. Or name another "
        f"problem with --problem; or, {_TOTAL}",
    )
    return parts


def _is_wanted(one: Scenario, request: Request) -> bool:
    asked = {name: request.wanted(name) for name in one.labels}
    return request.n in (None, one.n) and all(
        value is None or canonical(value) == canonical(one.labels[name])
        for name, value in asked.items()
    )


def _endings(one: Scenario, minimises: bool, request: Request) -> list[_Ending]:
    require(1 <= one.n <= MAX_N, f"n = {one.n:,} in {one.file} is beyond the limit of {MAX_N:,}")
    is_single = len(next(iter(_front(request.problem, one.n)))) == 1
    is_indexed = is_single and bool(one.runs) and bool(one.minimises) == minimises
    if is_indexed and (one.runs[0].best_at is not None or not _has_data(one)):
        endings = [_indexed(run, one, minimises) for run in one.runs]
    else:
        endings = [_covering(run, one, request.problem, minimises) for run in _logged(one)]
        require(
            len(one.runs) in (0, len(endings)),
            f"{one.file} lists {len(one.runs)} runs, and {one.data} holds {len(endings)}",
        )
        for index, run in enumerate(one.runs):
            endings[index] = _Ending(endings[index].hit, max(run.evaluations, endings[index].total))
    shares = [ending.hit / max(1, ending.total) for ending in endings if ending.hit]
    require(
        not minimises or request.minimises is not None or not shares or median(shares) > 0.5,
        f"{one.file} says minimise, as ioh's wrap_problem writes by default, but the runs go on "
        "long after their least value; give --maximise or --minimise",
    )
    return endings


def _indexed(run: Run, one: Scenario, minimises: bool) -> _Ending:
    require(
        abs(run.best) <= one.n and run.best % 1 == 0,
        f"{one.file} has the best value {run.best:g}, which the problem does not take at "
        f"n = {one.n}; {_TOTAL}",
    )
    is_negated = any(other.best < 0 for other in one.runs)
    is_hit = _maximised(run.best, one.n, minimises, is_negated) == one.n
    return _Ending((run.best_at or run.evaluations) if is_hit else None, run.evaluations)


def _maximised(value: float, n: int, minimises: bool, is_negated: bool) -> float:
    """A minimiser sees −f, or the distance n − f."""
    if minimises:
        return -value if is_negated else n - value
    return n + value if is_negated else value


def _covering(run: Logged, one: Scenario, problem: str, minimises: bool) -> _Ending:
    """Where all of the front has been seen."""
    front = _front(problem, one.n)
    is_negated = any(values[0] < 0 for values in run.firsts)
    # On OneMinMax the first objective tells the second.
    size = 1 if problem == "oneminmax" else len(next(iter(front)))
    seen: dict[Values, float] = {}
    for values, evaluation in run.firsts.items():
        point = tuple(_maximised(value, one.n, minimises, is_negated) for value in values[:size])
        seen.setdefault(point, evaluation)
    wanted = {point[:size] for point in front}
    hit = max(seen[point] for point in wanted) if wanted <= seen.keys() else None
    is_followed = len(wanted) == 1 and one.minimises in (None, minimises)
    if not run.is_complete and not is_followed:
        what = "minimum" if one.minimises else "maximum"
        raise InputError(
            f"{one.data} holds only the steps towards the {what} of one objective, which do not "
            f"show when the goal was reached; {_TOTAL}"
        )
    require(
        all(len(values) >= size for values in run.firsts),
        f"{one.data} holds one objective, and the front needs two; {_TOTAL}",
    )
    return _Ending(hit, run.total)


def _logged(one: Scenario) -> Iterator[Logged]:
    return logged_runs(one.file.beside(one.data) if one.runs else one.file)


def _has_data(one: Scenario) -> bool:
    try:
        return one.file.beside(one.data).path.exists()
    except InputError:
        return False


@lru_cache(16)
def _front(problem: str, n: int) -> frozenset[Values]:
    front = None if ".py:" in problem else resolve_problem(problem, n)[1]
    if front is None:
        raise InputError("runtimes need a problem whose front is known")
    return front
