"""A log of evaluations as a stream of traces, in constant memory."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from gsemo_oracle.core.progress import Progress
from gsemo_oracle.core.traces import MAX_N, Trace
from gsemo_oracle.formats.ioh_index import direction, is_index, scenarios
from gsemo_oracle.formats.log_entries import IOH_SETTINGS, Entry, LogLayout, entries
from gsemo_oracle.formats.storage import Stored, files_in, is_collection
from gsemo_oracle.formats.text import TextFile
from gsemo_reference import InputError, Values
from gsemo_reference.errors import require

_PIECE = 2000

Valuation = Callable[[str, Values], Values]
"""From the bits and the logged values to the values that the algorithm maximises."""


class Log:
    """A file, the files of a zip, or the `.dat` files of IOHprofiler data."""

    def __init__(
        self, path: Path, layout: LogLayout, n: int | None, minimises: bool | None = None
    ) -> None:
        """`minimises` is what the user says, if anything. It overrides an IOHprofiler index."""
        self._layout, self._n = layout, n
        self.notes: dict[str, None] = {}
        self.minimises = bool(minimises)
        require(not path.exists() or path.is_dir() or path.is_file(), f"{path} has to be a file")
        files = files_in(path) if is_collection(path) else [Stored(path)]
        indices = [file for file in files if is_index(file)]
        if not indices:
            require(len(files) == 1, f"{path} holds neither one file nor an IOHprofiler index")
            self._paths = files
            return
        listed = [one for index in indices for one in scenarios(index) if n in (None, one.n)]
        require(bool(listed), f"{path} lists no runs" + f" with n = {n}" * (n is not None))
        for one in listed:
            require(
                one.labels == listed[0].labels,
                f"{path} holds several algorithms or functions; give one index, such as "
                f"{listed[0].file} or {one.file}" + ", after unpacking it" * bool(one.file.member),
            )
        self._paths = list(dict.fromkeys(one.file.beside(one.data) for one in listed))
        self.minimises, note = direction(listed, minimises)
        self.notes[note] = None

    def traces(self, valuation: Valuation, progress: Progress) -> Iterator[Trace]:
        """Read from the beginning."""
        for path in self._paths:
            file = TextFile(path)
            size = path.size
            piece, runs = None, 0
            for starts_run, bits, values in self._evaluations(file, valuation):
                if piece is None or starts_run or len(piece.strings) == _PIECE:
                    if piece is not None:
                        yield piece if starts_run else replace(piece, is_last=False)
                        progress(path.name, file.bytes_read, size)
                    runs += starts_run
                    offset = 0 if starts_run or piece is None else piece.offset + _PIECE
                    piece = Trace(len(bits), [], [], f"run {runs} of {path.name}", offset)
                piece.strings.append(int(bits, 2))
                piece.values.append(values)
            require(piece is not None, f"{path} holds no whole evaluation")
            assert piece is not None
            yield piece

    def _evaluations(
        self, file: TextFile, valuation: Valuation
    ) -> Iterator[tuple[bool, str, Values]]:
        last: Entry | None = None
        ended: set[object] = set()
        setting = ""
        for line, read in entries(file, self._layout, self._n):
            if read is None:
                last = None
                continue
            try:
                entry = read()
                if entry.setting != (setting := setting or entry.setting):
                    raise InputError(
                        f"it is of {entry.setting}, and the lines before of {setting}; give each "
                        "a file of its own"
                    )
                starts_run = self._starts_run(entry, last, ended)
                values = valuation(entry.bits, entry.values)
            except InputError as error:
                if line != file.open_line or last is None:
                    raise InputError(f"{file.at(line)}: {error}") from None
                self.notes[f"{file.at(line)} is cut off, and was left out"] = None
                return
            yield starts_run, entry.bits, values
            last = entry

    def _starts_run(self, entry: Entry, last: Entry | None, ended: set[object]) -> bool:
        size, counter = len(entry.bits), entry.counter
        if last is not None and entry.run == last.run:
            if counter is not None and last.counter is not None and counter != last.counter + 1:
                gap = f"evaluation {counter:.0f} follows {last.counter:.0f}, and all are needed"
                require(counter <= 1, f"{gap}. {IOH_SETTINGS}")
            elif size == len(last.bits):
                return False
            else:
                raise InputError(
                    f"it has {size} bits, and the line before {len(last.bits)}. A spreadsheet "
                    "drops leading zeros; a new run needs a line '# run' or a column 'run'"
                )
        elif last is not None:
            ended.add(last.run)
            require(entry.run not in ended, "its run has ended before; sort the log by run")
        require(2 <= size <= MAX_N, f"it has {size:,} bits; n must lie in [2..{MAX_N:,}]")
        require(self._n in (None, size), f"it has {size} bits, but n = {self._n}")
        return True
