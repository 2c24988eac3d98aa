"""The evaluations in one file: strings a line, a table, named fields, or IOHprofiler's `.dat`."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from gsemo_oracle.formats.documents import parse_json
from gsemo_oracle.formats.numbers import exact_number, number, require_decimal
from gsemo_oracle.formats.printed import fields_in, unwrapped, value_of, without_brackets
from gsemo_oracle.formats.tables import Line, Table, key
from gsemo_oracle.formats.text import TextFile
from gsemo_reference import InputError, Values
from gsemo_reference.errors import require

IOH_SETTINGS = (
    "ioh's default logger keeps only improvements, and no positions; use "
    "ioh.logger.Analyzer(triggers=[ioh.logger.trigger.ALWAYS], store_positions=True)"
)

_STRINGS = {"x", "bits", "string", "bitstring", "solution", "individual", "genome", "genotype"}
_RUNS = {"run", "runid", "seed", "trial", "rep", "repetition"}
_COUNTERS = {"evaluations", "evaluation", "evals", "eval"}
_SETTINGS = ("algorithm", "algo", "alg", "method", "variant", "problem")
_IGNORED = {"", "unnamed0", "index", "id", "n", "t", "time", "iteration", "generation", "step"}
_OBJECTIVE = re.compile(r"(f|y|rawy|obj|objective|fitness|value)s?\d*")
_BIT = re.compile(r"(x|b|bit)\d+")
_BITS = {"0": "0", "1": "1", "0.000000": "0", "1.000000": "1", "false": "0", "true": "1"}


class Entry(NamedTuple):
    """One evaluation."""

    bits: str
    values: Values
    run: object = None
    counter: float | None = None
    setting: str = ""
    """What the line says of the algorithm and the problem. A log is of one."""


Record = tuple[int, Callable[[], Entry] | None]
"""A line's number, and how to read it; None where a new run is marked."""


@dataclass(frozen=True)
class LogLayout:
    """What a user says of a log, where the file itself leaves a doubt."""

    column: str | None = None
    objectives: Sequence[str] = ()
    delimiter: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        require_decimal(self.decimal)


def entries(file: TextFile, layout: LogLayout, n: int | None) -> Iterator[Record]:
    """Each line's evaluation. Reading is put off, so that the caller can excuse a cut-off line."""
    lines = map(without_brackets, unwrapped(file))
    head = list(islice(lines, 10))
    first = next((text.lstrip() for _, text in head if text), "")
    is_array = re.match(r"\[\s*(\{|$)", first) is not None
    require(not is_array, f"{file.path} is one JSON array; write one object a line (JSON Lines)")
    if re.match(r'\{(?!\')|\[\s*["\[]', first):
        return _record_entries(chain(head, lines), layout, _json_record)
    named = [i for i, (_, text) in enumerate(head) if _names_a_string(layout, text)]
    if named and 2 * len(named) >= sum(bool(text) for _, text in head):
        return _record_entries(
            chain(head[named[0] :], lines), layout, partial(_printed_record, layout)
        )
    if head and all(re.fullmatch(r'\s*"?[\[(][01., ]*[\])]"?\s*|', text) for _, text in head[1:-1]):
        is_bare = len(head) > 2 or first.startswith(("[", "("))
        layout = LogLayout(delimiter="none") if is_bare else layout
    return _table_entries(Table(file, chain(head, lines), layout.delimiter), layout, n)


def bits_of(cell: Any) -> str:
    """A string of 0 and 1 from such a string, or from a list of bits or its text."""
    if isinstance(cell, str):
        if not cell.strip("01"):
            return cell
        cell = (
            re.split(r"[\s,;]+", cell.strip("[]()' \""))
            if re.search(r"[\s,;]", cell)
            else [*cell.strip("'")]
        )
    if not isinstance(cell, list):
        raise InputError(f"{str(cell)[:40]!r} is not a string of bits")
    return "".join([_BITS.get(bit) or _bit(bit) for bit in map(str, cell)])


def _bit(text: str) -> str:
    plain = re.sub(r"[.,]0*(e[-+]0+)?$", "", text.casefold())
    require(plain in _BITS, f"{text[:40]!r} is not a bit; a spreadsheet turns strings into numbers")
    return _BITS[plain]


def _json_record(text: str) -> dict[str, Any]:
    record = parse_json(text, "it")
    if isinstance(record, list):
        require(bool(record), "it is an empty list, with no string in it")
        record = {"x": record[0], "f": record[1] if len(record) == 2 else record[1:]}
    require(isinstance(record, dict), "it is not a JSON object")
    return {key(name): value for name, value in record.items()}


def _printed_record(layout: LogLayout, text: str) -> dict[str, Any]:
    fields = {key(name): value for name, value in fields_in(text).items()}
    strings = _string_keys(layout)
    return {name: text if name in strings else value_of(text) for name, text in fields.items()}


def _names_a_string(layout: LogLayout, text: str) -> bool:
    fields = _printed_record(layout, text)
    return any(_bits_in([fields[name]]) > 1 for name in _string_keys(layout) & fields.keys())


def _string_keys(layout: LogLayout) -> set[str]:
    return {key(layout.column)} if layout.column else _STRINGS


def _record_entries(
    lines: Iterator[Line], layout: LogLayout, parse: Callable[[str], dict[str, Any]]
) -> Iterator[Record]:
    def read(text: str) -> Entry:
        fields = parse(text)
        strings = [*_string_keys(layout) & fields.keys()]
        require(len(strings) == 1, "which key holds x? Give --column")
        names = [*map(key, layout.objectives)] or sorted(filter(_OBJECTIVE.fullmatch, fields))
        found: list[Any] = [fields.get(name) for name in names]
        values = [v for item in found for v in (item if isinstance(item, list) else [item])]
        is_numeric = all(isinstance(value, int | float) and value == value for value in values)
        require(is_numeric, f"the objective values {str(values)[:60]} are not all numbers")
        counter = next((fields[name] for name in _COUNTERS if name in fields), None)
        run = [fields[name] for name in sorted(_RUNS) if name in fields]
        counter = counter if isinstance(counter, int) else None
        setting = " ".join([str(fields[name]) for name in _SETTINGS if name in fields])
        bits = bits_of(fields[strings[0]])
        return Entry(bits, tuple(values), str(run) if run else None, counter, setting)

    for line, text in lines:
        yield line, partial(read, text) if text else None


def _table_entries(table: Table, layout: LogLayout, n: int | None) -> Iterator[Record]:
    strings = _string_columns(table, layout, n)
    objectives = _objective_columns(table, layout, strings)
    runs, counters = table.find(_RUNS), table.find(_COUNTERS)[:1]
    if not table.names and strings[0] == 1 and table.counts_rows(0):
        counters = [0]
    texts = [cells[c] for _, cells in table.sample for c in objectives if c < len(cells)]
    decimal = layout.decimal or _decimal_mark(texts, table)
    width = max(*strings, *objectives, *runs, *counters, table.width - 1) + 1
    settings = [c for c in table.find(_SETTINGS) if c < width]
    most = max(width, len(table.names))

    def value(text: str) -> float:
        found = exact_number(text, decimal)
        if found is None:
            raise InputError(f"{text[:40]!r} is not a number with the decimal mark {decimal}")
        return found or 0

    def read(cells: list[str]) -> Entry:
        if not width <= len(cells) <= most:
            raise InputError(f"it has {len(cells)} cells, and the table {width} columns")
        return Entry(
            bits_of([cells[c] for c in strings] if strings[1:] else cells[strings[0]]),
            tuple([value(cells[c]) for c in objectives]),
            tuple([cells[c] for c in runs]) if runs else None,
            value(cells[counters[0]]) if counters else None,
            " ".join([cells[c] for c in settings]) if settings else "",
        )

    for line, cells in table.rows():
        yield line, partial(read, cells) if cells else None


def _string_columns(table: Table, layout: LogLayout, n: int | None) -> list[int]:
    """One column of strings, or one for each bit."""
    if layout.column:
        return [table.column(layout.column)]
    named = [c for c, name in enumerate(table.names) if _BIT.fullmatch(key(name))]
    if named:
        return sorted(named, key=lambda c: int(re.sub(r"\D", "", table.names[c])[:9]))
    require(not table.find({"rawy"}), f"{table.file.path} holds no strings: {IOH_SETTINGS}")
    if len(found := table.find(_STRINGS)) == 1 or table.width == 1:
        return found or [0]
    rows = [cells for _, cells in table.sample if len(cells) == table.width]
    lengths = [_bits_in([cells[c] for cells in rows]) for c in range(table.width)]
    if len(found := [c for c, length in enumerate(lengths) if length > 1]) == 1:
        return found
    single = [c for c, length in enumerate(lengths) if length == 1]
    if n is not None:
        single = single[:n]
    require(
        not found and len(single) > 1 and single[-1] - single[0] == len(single) - 1,
        f"which column of {table.file.path} holds the strings: {table.listing(found)}? "
        "Give --column",
    )
    return single


def _bits_in(cells: list[str]) -> int:
    try:
        return max(len(bits_of(cell)) for cell in cells)
    except InputError:
        return 0


def _objective_columns(table: Table, layout: LogLayout, strings: list[int]) -> list[int]:
    if layout.objectives:
        return [table.column(name) for name in layout.objectives]
    if not table.names:
        return list(range(max(strings) + 1, table.width))
    named = [c for c, name in enumerate(table.names) if _OBJECTIVE.fullmatch(key(name))]
    if named and not table.find({"rawy"}):
        return sorted(named, key=lambda c: key(table.names[c]))
    taken = {*strings, *table.find({*_RUNS, *_COUNTERS, *_IGNORED, *_SETTINGS})}
    return [c for c in range(len(table.names)) if c not in taken]


def _decimal_mark(texts: list[str], table: Table) -> str:
    readings = {mark: [number(text, mark) for text in texts] for mark in ".,"}
    failures = {mark: values.count(None) for mark, values in readings.items()}
    if failures["."] != failures[","]:
        return min(failures, key=failures.__getitem__)
    has_comma = any("," in text for text in texts)
    require(
        readings["."] == readings[","] or not (has_comma or table.delimiter == ";"),
        f"the values in {table.file.path} have decimals or marks between thousands; "
        "give --decimal . or --decimal ,",
    )
    return "," if table.delimiter == ";" and not any("." in text for text in texts) else "."
