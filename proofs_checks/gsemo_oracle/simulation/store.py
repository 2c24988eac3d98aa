"""The CSV file that keeps an experiment's runs as they finish."""

import csv
import io
import os
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout

from gsemo_oracle.core.setting import Setting
from gsemo_reference import InputError
from gsemo_reference.errors import require

FORMAT = 1
FILE_NAME = "runs.csv"

_PARAMETERS = ("format", "algorithm", "lambda", "k", "c", "update_strength", "variant", "seed")
_PACKAGES = ("gsemo-oracle", "numpy", "numba")


class Row(NamedTuple):
    """One finished run."""

    n: int
    run: int
    evaluations: int
    iterations: int


_HEADER = [*_PARAMETERS, *Row._fields, *(f"{name.replace('-', '_')}_version" for name in _PACKAGES)]


class Store:
    """Only ever appends, and only to a file with the same parameters. Use it in a `with` block."""

    def __init__(self, folder: Path, setting: Setting, variant: str | None, seed: int) -> None:
        given = (setting.lam, setting.k, setting.c, setting.update_strength, variant)
        self._parameters = [str(FORMAT), setting.algorithm, *map(_cell, given), str(seed)]
        self._versions = [version(name) for name in _PACKAGES]
        self._path, self._lock = folder / FILE_NAME, FileLock(folder / f".{FILE_NAME}.lock")
        self.rows: list[Row] = []
        """Those that were there before."""

    def __enter__(self) -> "Store":
        self._path.parent.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            raise InputError(f"another process is writing to {self._path}") from None
        try:
            self._resume(self._path.read_bytes() if self._path.exists() else b"")
        except BaseException:
            self._lock.release()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._lock.release()

    def append(self, rows: Iterable[Row]) -> None:
        """Write the rows through to the disk."""
        self._write([*self._parameters, *row, *self._versions] for row in rows)

    def _write(self, lines: Iterable[Iterable[object]]) -> None:
        with self._path.open("a", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(lines)
            file.flush()
            os.fsync(file.fileno())

    def _resume(self, content: bytes) -> None:
        if ",".join(_HEADER).encode().startswith(content):
            self._path.write_bytes(b"")
            self._write([_HEADER])
            return
        # A killed process may leave half a line. That run is made again.
        whole = content[: content.rfind(b"\n") + 1]
        elsewhere = "it is left as it is, so choose another --out"
        text = io.StringIO(whole.decode("utf-8-sig", errors="replace"), newline="")
        try:
            header, *lines = [line for line in csv.reader(text) if line] or [[]]
        except csv.Error:
            header, lines = [], []
        require(header == _HEADER, f"{self._path} is not as `simulate` writes it; {elsewhere}")
        for number, line in enumerate(lines, 2):
            cells = line[len(_PARAMETERS) : -len(_PACKAGES)]
            is_whole = len(line) == len(_HEADER) and all(map(str.isdecimal, cells))
            require(is_whole, f"row {number} of {self._path} is damaged; {elsewhere}")
            for name, theirs, ours in zip(_PARAMETERS, line, self._parameters, strict=False):
                require(
                    theirs == ours,
                    f"{self._path} holds runs with {name} = {theirs or 'the default'}, "
                    f"not {ours or 'the default'}; {elsewhere}",
                )
            self.rows.append(Row(*map(int, cells)))
        os.truncate(self._path, len(whole))


def _cell(value: float | str | None) -> str:
    """One spelling for each value, which a spreadsheet does not take for a formula."""
    try:
        return repr(float(value or "")).removesuffix(".0")
    except ValueError:
        text = "".join(str(value or "").split())
        return f"({text})" if text.startswith(("-", "+")) else text
