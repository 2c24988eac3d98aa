"""Files on disk and files in a zip, alike. Nothing is unpacked to disk."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from gsemo_reference import InputError
from gsemo_reference.errors import require


@dataclass(frozen=True)
class Stored:
    """The file at `path`, or a member of the zip there."""

    path: Path
    member: str | None = None

    def __str__(self) -> str:
        return str(self.path / (self.member or ""))

    @property
    def name(self) -> str:
        """Without its folders."""
        return PurePosixPath(self.member).name if self.member else self.path.name

    @property
    def size(self) -> int:
        """In bytes, as `open` gives them."""
        if self.member is None:
            return self.path.stat().st_size
        with _archive(self.path) as archive:
            return archive.getinfo(self.member).file_size

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """For reading bytes."""
        with ExitStack() as stack:
            if self.member is None:
                yield stack.enter_context(self.path.open("rb"))
                return
            archive = stack.enter_context(_archive(self.path))
            try:
                stream = archive.open(self.member)
            except (RuntimeError, NotImplementedError) as error:  # A password, or a rare method.
                raise InputError(f"cannot unpack {self}: {error}") from None
            yield stack.enter_context(stream)

    def beside(self, relative: str) -> "Stored":
        """The file that this one names by a relative path. It may have been gzipped since."""
        relative = posixpath.normpath(relative.replace("\\", "/"))
        outside = f"{self} lists {relative}, which lies outside its folder"
        require(relative.split("/")[0] not in ("", ".."), outside)
        if self.member is None:
            path = self.path.parent / relative
            require(path.resolve().is_relative_to(self.path.parent.resolve()), outside)
            zipped = path.with_name(f"{path.name}.gz")
            return Stored(zipped if zipped.exists() and not path.exists() else path)
        wanted = posixpath.join(posixpath.dirname(self.member), relative)
        found = [one for one in files_in(self.path) if one.member in (wanted, f"{wanted}.gz")]
        require(bool(found), f"there is no file {Stored(self.path, wanted)}")
        return found[0]


def is_collection(path: Path) -> bool:
    """Whether it is a folder or a zip. Spreadsheets and numpy's archives are zips too."""
    if not path.is_file():
        return path.is_dir()
    with path.open("rb") as stream:
        return stream.read(4) in (b"PK\x03\x04", b"PK\x05\x06")


def files_in(path: Path) -> list[Stored]:
    """Of a folder or a zip, at any depth, without the hidden ones that systems add."""
    if path.is_dir():
        found = {one.relative_to(path).parts: Stored(one) for one in path.rglob("*")}
        found = {parts: one for parts, one in found.items() if one.path.is_file()}
    else:
        with _archive(path) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
        found = {PurePosixPath(name).parts: Stored(path, name) for name in names}
    return [found[parts] for parts in sorted(found) if not any(map(_is_hidden, parts))]


def _is_hidden(name: str) -> bool:
    return name.startswith(".") or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


@contextmanager
def _archive(path: Path) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError):
        raise InputError(f"{path} is cut off or damaged") from None
