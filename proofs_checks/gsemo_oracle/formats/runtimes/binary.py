"""Workbooks and numpy's files."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import numpy as np

from gsemo_oracle.formats.runtimes.cells import written
from gsemo_oracle.formats.runtimes.parts import MAX_CELLS, MAX_RUNS, Line, Source, require_few
from gsemo_oracle.formats.storage import Stored
from gsemo_oracle.formats.text import MAX_TEXT
from gsemo_reference import InputError
from gsemo_reference.errors import require


def sheets_of(file: Stored) -> list[tuple[str, list[Line]]]:
    """The rows of each sheet of an `.xlsx` file, with the values that its formulas last had."""
    from openpyxl import load_workbook

    content = io.BytesIO(_bytes_of(file))
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(content).infolist())
        require(size <= MAX_TEXT, f"{file} unpacks to more than {MAX_TEXT:,} bytes; save it as CSV")
        with (
            warnings.catch_warnings(action="ignore"),  # Of styles and extensions that it drops.
            closing(load_workbook(content, read_only=True, data_only=True)) as book,
        ):
            return [(sheet.title, list(_rows(sheet, file))) for sheet in book.worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"{file} is damaged ({error}); save it as CSV") from None


def _rows(sheet: Any, file: Stored) -> Iterator[Line]:
    sheet.reset_dimensions()
    rows: list[list[str]] = []
    size = 0
    for row in sheet.iter_rows(values_only=True):
        size += len(row) + 1
        require(size <= MAX_CELLS and len(rows) <= MAX_RUNS, f"{file} has too many cells")
        rows.append(["" if value is None else written(value) for value in row])
    width = max((c + 1 for row in rows for c, cell in enumerate(row) if cell), default=0)
    require(width * len(rows) <= MAX_CELLS, f"{file} has too many cells")
    for number, row in enumerate(rows, 1):
        is_comment = "".join(row).startswith(("# ", "// ", "% "))
        cells = (row + [""] * width)[:width] if any(row) and not is_comment else []
        yield Line(number, cells, " ".join(row).strip() if is_comment else "")


def array_of(file: Stored, source: Source) -> Any:
    """An `.npy` file as the lists and objects that JSON would have. Pickles are never loaded."""
    content = io.BytesIO(_bytes_of(file))
    try:
        major, _ = np.lib.format.read_magic(content)
        formats = np.lib.format
        header = formats.read_array_header_1_0 if major == 1 else formats.read_array_header_2_0
        shape, _, kind = header(content)
        require_few(math.prod(max(1, size) for size in shape), source)
        require(not kind.hasobject, f"{file} holds pickled objects; save each list as an array")
        require(math.prod(shape) * kind.itemsize <= len(content.getvalue()), f"{file} is cut off")
        content.seek(0)
        array = np.load(content, allow_pickle=False)
    except InputError:
        raise
    except Exception as error:  # The header is parsed as Python.
        raise InputError(f"{file} is damaged: {error}") from None
    if array.dtype.names:
        return {name: _listed(array[name]) for name in array.dtype.names}
    return _listed(array)


def _listed(array: Any) -> Any:
    return (array.astype(str) if array.dtype.kind == "S" else array).tolist()


def _bytes_of(file: Stored) -> bytes:
    require(file.size <= MAX_TEXT, f"{file} has more than {MAX_TEXT:,} bytes")
    with file.open() as stream:
        return stream.read()
