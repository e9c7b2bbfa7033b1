"""The files that were handed in, each with all that is needed to read a copy of it later."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from ...errors import InputError
from ...generator.files.cells import MAX_TABLE_BYTES
from ...generator.files.reading import read_bytes
from ...generator.issued.issued_file import FILE_NAME, IssuedFolder
from .owners import is_upload_folder

SUFFIXES = (".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
# What operating systems and office programs leave in a folder.
HIDDEN_PREFIXES = (".", "~$", "__MACOSX")
SYSTEM_FILES = ("thumbs.db", "desktop.ini")
DIGEST_LENGTH = 20
Count = Annotated[int, Field(ge=0)]


@dataclass(frozen=True)
class HandedFile:
    """`shown` is the path as the lecturer gave it. `origin` and `nearby` find the original again.

    `nearby` leads there from the issued folder, for when the whole course has moved. `depth` counts
    the steps down from the folder that was named, and is 0 for a file that was named itself. Any of
    the `folders` may name the uploader. A file that was not read has no `digest`: it is of an
    "other" kind, or has a `fault`. The kind "marks" is the marks.csv of the first release. Files
    that came in together are of one `batch`.
    """

    shown: str
    name: str
    origin: str = ""
    nearby: str = ""
    depth: Count = 0
    folders: tuple[str, ...] = ()
    kind: Literal["answers", "marks", "other"] = "answers"
    digest: Annotated[str, Field(pattern="^[0-9a-f]*$")] = ""
    fault: str = ""
    batch: Count = 0

    @property
    def identity(self) -> tuple[str, ...]:
        """The same for a file that has only been moved."""
        return (self.digest, *self.folders, self.name)


@dataclass(frozen=True)
class LoadedFile:
    file: HandedFile
    data: bytes = b""


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:DIGEST_LENGTH]


def load_files(paths: Iterable[Path], issued: IssuedFolder, folder: Path) -> list[LoadedFile]:
    """A fault in a file that was named stops the run. One in a folder's file is noted."""
    loaded = []
    for path in dict.fromkeys(paths):
        if not path.is_dir():
            loaded.append(_load(path, (), issued, folder))
            continue
        _require_uploads(path, folder)
        files = files_in(path)
        if not files:
            raise InputError("this folder holds no file. Put the answers into it.", file=str(path))
        loaded += [_load(file, file.relative_to(path).parts, issued, folder) for file in files]
    return loaded


def _require_uploads(path: Path, folder: Path) -> None:
    if (path / FILE_NAME).exists():
        finding = "this is an issued folder, which holds the key"
    elif folder.resolve().is_relative_to(path.resolve()):
        finding = "the issued folder lies in this one, and holds the key"
    else:
        return
    remedy = "Name the file or the folder with the students' answers."
    raise InputError(f"{finding}. {remedy}", file=str(path))


def _load(path: Path, below: tuple[str, ...], issued: IssuedFolder, folder: Path) -> LoadedFile:
    is_other = bool(below) and path.suffix.lower() not in SUFFIXES
    data = None
    fault = ""
    if not is_other:
        try:
            data = read_bytes(path, MAX_TABLE_BYTES)
        except InputError as error:
            if not below:
                raise
            fault = error.message
    origin = origin_of(path)
    folders = below[:-1]
    top = origin.parents[len(folders)].name
    if is_upload_folder(top, issued.students):
        folders = (top, *folders)
    file = HandedFile(
        shown=as_text(path),
        name=as_text(path.name),
        origin=as_text(origin),
        nearby=as_text(_path_from(folder, origin)),
        depth=len(below),
        folders=tuple(map(as_text, folders)),
        kind="other" if is_other else "answers",
        digest="" if data is None else digest_of(data),
        fault=fault,
    )
    return LoadedFile(file, data or b"")


def origin_of(path: Path) -> Path:
    """Links are not followed, since a link's own name says whose file it is."""
    return Path(os.path.normpath(path.absolute()))


def _path_from(folder: Path, origin: Path) -> str:
    try:
        return os.path.relpath(origin, folder)
    except ValueError:  # On another drive.
        return ""


def as_text(path: Path | str) -> str:
    """An unpacked archive can leave names that are no valid text."""
    return str(path).encode(errors="replace").decode()


def files_in(folder: Path) -> list[Path]:
    """In the order of their names, so that `ID (2).txt` comes after `ID.txt`."""
    files = [path for path in folder.rglob("*") if _is_handed_in(path, folder)]
    return sorted(files, key=lambda path: (path.parent, path.stem, path.suffix))


def _is_handed_in(path: Path, folder: Path) -> bool:
    is_hidden = any(part.startswith(HIDDEN_PREFIXES) for part in path.relative_to(folder).parts)
    return path.is_file() and not is_hidden and path.name.lower() not in SYSTEM_FILES
