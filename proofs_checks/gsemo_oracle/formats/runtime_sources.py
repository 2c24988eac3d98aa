"""JSON and single lines of runtimes, brought into the form of a table."""

import csv
import io
import math
import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any

from gsemo_oracle.formats.documents import parse_json
from gsemo_oracle.formats.numbers import is_number
from gsemo_oracle.formats.runtime_columns import Layout
from gsemo_oracle.formats.tables import Line, Table, content
from gsemo_oracle.formats.text import TextFile
from gsemo_reference.errors import require

MAX_JSON = 200_000_000


def open_table(file: TextFile, layout: Layout) -> Table:
    """The file with one run a row."""
    lines: Iterator[Line] = (line for line in content(file) if line[1])
    head = list(islice(lines, 20))
    if head and re.match(r"\s*(\{|\[(?!\s*\d+\s+\d))", head[0][1]):
        return Table(file, _json_lines(file, chain(head, lines)), "comma", header_rows=1)
    data = [line for line in head if re.match(r'[\s"\[]*[\d>]', line[1])]
    if len(head) < 20 and len(data) == 1 and data[0] == head[-1] and not layout.column:
        cells = _one_line(data[0][1].strip(" \t[],;"), layout, file)
        if len(cells) > 1 and all(is_number(cell.strip(">+")) for cell in cells):
            before = re.split(r"[,;\t]", head[-2][1]) if head[1:] else []
            if sum(map(bool, before)) < max(2, len(cells) - 1):
                return Table(file, ((data[0][0], cell) for cell in cells), "none", header_rows=0)
    return Table(file, chain(head, lines), layout.delimiter)


def _one_line(text: str, layout: Layout, file: TextFile) -> list[str]:
    if layout.delimiter is None and is_number(text):
        Table(file, iter([(1, text)]))  # Refuses what may be one number or several.
    if layout.delimiter == "none":
        return [text]
    if '"' in text:
        cells = re.findall(r'"[^"]*"|[^\s,;"]+', text)
    else:
        cells = text.split(next((mark for mark in ("\t", ";", ", ", " ") if mark in text), ","))
    return [cell.strip(' "') for cell in cells if cell.strip()]


def _json_lines(file: TextFile, lines: Iterator[Line]) -> Iterator[Line]:
    """JSON as the lines of a CSV file, each numbered by its entry."""
    texts, size = [], 0
    for _, line in lines:
        texts.append(line)
        size += len(line)
        require(size <= MAX_JSON, f"{file.path} has more than {MAX_JSON:,} characters of JSON")
    is_json_lines = texts[0].rstrip().endswith("}") and texts[-1].lstrip().startswith("{")
    text = f"[{','.join(texts)}]" if is_json_lines else "\n".join(texts)
    records = list(_records(parse_json(text, str(file.path)), {}))
    names = list(dict.fromkeys(name for record in records for name in record))
    for index, cells in enumerate(
        [names, *([_cell(r.get(name)) for name in names] for r in records)]
    ):
        row = io.StringIO()
        csv.writer(row, lineterminator="").writerow(cells)
        yield index, row.getvalue() or '""'


def _records(
    value: Any, outer: Mapping[str, Any], name: str = "evaluations"
) -> Iterator[dict[str, Any]]:
    """One for each run, with what the objects around it say."""
    if isinstance(value, list):
        for item in value:
            yield from _records(item, outer, name)
    elif not isinstance(value, dict):
        yield {**outer, name: value}
    elif value and all(label.isdecimal() and isinstance(v, list) for label, v in value.items()):
        for size, item in value.items():
            yield from _records(item, {**outer, "n": size})
    else:
        lists = {label: item for label, item in value.items() if isinstance(item, list)}
        plain = {**outer, **{k: v for k, v in value.items() if not isinstance(v, list | dict)}}
        if len(lists) == 1:
            ((label, item),) = lists.items()
            yield from _records(item, plain, label)
            return
        require(
            len(set(map(len, lists.values()))) <= 1, f"the lists {list(lists)} differ in length"
        )
        for row in zip(*lists.values(), strict=True) if lists else [()]:
            yield plain | dict(zip(lists, row, strict=True))


def _cell(value: Any) -> str:
    if isinstance(value, float) and math.isfinite(value):
        return f"{value:.6f}"  # Never three decimals, which could be thousands.
    return "null" if value is None else str(value).replace("\n", " ")
