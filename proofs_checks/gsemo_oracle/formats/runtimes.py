"""Runtimes from a list, a table, JSON, or the output of `simulate`."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from gsemo_oracle.formats.numbers import number
from gsemo_oracle.formats.runtime_columns import Columns, Layout, choose_columns
from gsemo_oracle.formats.runtime_sources import open_table
from gsemo_oracle.formats.storage import Stored
from gsemo_oracle.formats.tables import MISSING, Row, Table
from gsemo_oracle.formats.text import TextFile
from gsemo_reference import InputError
from gsemo_reference.errors import require

MAX_RUNS = 2_000_000
MAX_RUNTIME = 1e18

_UNFINISHED = {*MISSING, "", "-", "timeout", "dnf"}
_TRUTH = {"true": True, "yes": True, "y": True, "t": True, "1": True}
_TRUTH |= {"false": False, "no": False, "n": False, "f": False, "0": False}


@dataclass
class Runs:
    """The runs at one n."""

    n: int
    finished: list[float] = field(default_factory=list)
    censored: list[float] = field(default_factory=list)
    """Where the other runs were cut off."""


def read_runtimes(
    path: Path, n: int | None, budget: float | None, layout: Layout
) -> tuple[list[Runs], list[str]]:
    """The runs for each n, and notes on how the file was read."""
    file = TextFile(Stored(path / "runs.csv" if (path / "runs.csv").is_file() else path))
    table = open_table(file, layout)
    columns = choose_columns(table, layout)
    require(n is not None or columns.size is not None, f"{file.path} does not say n, so give -n")
    notes: list[str] = []
    rows = list(islice(_complete_rows(table, columns, notes), MAX_RUNS + 1))
    require(len(rows) <= MAX_RUNS, f"{file.path} has more than {MAX_RUNS:,} runs")
    rows = columns.select(table, rows)
    groups: dict[int, Runs] = {}
    sizes = [n] * len(rows) if columns.size is None else _wholes(table, rows, columns.size, layout)
    for (line, cells), size, value in zip(
        rows, sizes, _wholes(table, rows, columns.runtime, layout), strict=True
    ):
        require(size is not None, f"{file.at(line)} has no n")
        if size is not None and n in (None, size):
            runs = groups.setdefault(int(size), Runs(int(size)))
            _add(runs, value, _is_cut(cells, columns, file.at(line)), budget, file.at(line))
    require(bool(groups), f"{file.path} has no runs" + f" with n = {n}" * (n is not None))
    for runs in groups.values():
        if budget is None and columns.flag is None:
            _refuse_hidden_budget(runs, file)
    total = sum(len(runs.finished) + len(runs.censored) for runs in groups.values())
    source = (
        f" from column {table.label(columns.runtime)}" if table.names or table.width > 1 else ""
    )
    return sorted(groups.values(), key=lambda runs: runs.n), [
        f"read {total:,} runs{source}",
        *notes,
    ]


def _complete_rows(table: Table, columns: Columns, notes: list[str]) -> Iterator[Row]:
    shortest, width = float("inf"), max(table.width, len(table.names))
    for line, cells in table.rows():
        place = table.file.at(line)
        require(
            len(cells) <= width, f"{place} has {len(cells)} cells, and the table {width} columns"
        )
        if not cells:
            continue
        if line == table.file.open_line and len(cells) < table.width:
            notes.append(f"{place} is cut off, and was left out")
            continue
        cells += [""] * (width - len(cells))
        digits = len(cells[columns.runtime])
        if line == table.file.open_line != table.sample[0][0] and digits < shortest:
            notes.append(f"{place} has no line end and the shortest runtime; is it cut off?")
        shortest = min(shortest, digits)
        yield line, cells


def _wholes(table: Table, rows: list[Row], column: int, layout: Layout) -> list[float | None]:
    """The column under the one decimal mark that makes every cell a whole number."""
    texts = [cells[column].strip(">+≥ ") for _, cells in rows]
    is_missing = [text.casefold() in _UNFINISHED for text in texts]
    readings, complaints = {}, []
    for decimal in layout.decimal or ".,":
        values = [number(text, decimal) for text in texts]
        wrong = [
            index
            for index, value in enumerate(values)
            if not is_missing[index] and not (value and 1 <= value < MAX_RUNTIME and value % 1 == 0)
        ]
        if wrong:
            complaints.append((len(wrong), wrong[0]))
        else:
            readings[decimal] = values
    if not readings:
        index = min(complaints)[1]
        raise InputError(
            f"{texts[index][:40]!r} in column {table.label(column)}, "
            f"{table.file.at(rows[index][0])}, is not a whole number of at least 1"
        )
    chosen = next(iter(readings.values()))
    # Points between thousands are usual beside semicolons. Elsewhere they may be decimals.
    is_doubtful = list(readings) == [","] and table.delimiter != ";" and not layout.decimal
    is_doubtful = is_doubtful and all(number(t, ".") is not None for t in texts if t[:1].isdigit())
    if is_doubtful or any(values != chosen for values in readings.values()):
        example = next(text for text in texts if number(text, ".") != number(text, ","))
        raise InputError(
            f"{example!r} in {table.file.path} has decimals or a mark between thousands; "
            "give --decimal . or --decimal ,"
        )
    return chosen


def _is_cut(cells: list[str], columns: Columns, place: str) -> bool:
    text = cells[columns.runtime]
    if columns.flag is None:
        return text.startswith((">", "≥")) or text.endswith("+")
    flag = re.sub(r"[.,]0*$", "", cells[columns.flag].casefold())
    require(flag in _TRUTH, f"{cells[columns.flag][:40]!r} in {place} is neither true nor false")
    return _TRUTH[flag] == columns.flag_means_cut


def _add(runs: Runs, value: float | None, is_cut: bool, budget: float | None, place: str) -> None:
    if value is None:
        require(
            budget is not None, f"{place} has no runtime; if the run was cut off, give --budget"
        )
    if budget is not None and (value is None or value >= budget):
        runs.censored.append(budget)
    elif value is not None:
        (runs.censored if is_cut else runs.finished).append(value)


def _refuse_hidden_budget(runs: Runs, file: TextFile) -> None:
    counts = Counter(runs.finished)
    largest = max(counts, default=0)
    times = counts.pop(largest, 0)
    require(
        times < 3 or times <= 2 * max(counts.values(), default=0) or runs.n < 5,
        f"{times} runs in {file.path} end at exactly {largest:,.0f}, the largest value. If they "
        f"were cut off, give --budget {largest:.0f}; if not, give a larger --budget",
    )
