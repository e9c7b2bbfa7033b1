"""The files that were handed in, each with all that is needed to read a copy of it later."""

import hashlib
import os
import re
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from ...errors import InputError
from ...generator.files.archives import is_archive, open_archive
from ...generator.files.cells import MAX_TABLE_BYTES
from ...generator.files.ilias_folders import ILIAS_FOLDER
from ...generator.files.reading import read_bytes
from ...generator.issued.issued_file import FILE_NAME, IssuedFolder
from .online_text import ONLINE_TEXT

SUFFIXES = (".txt", ".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
# What operating systems and office programs leave in a folder.
HIDDEN_PREFIXES = (".", "~$", "__MACOSX")
SYSTEM_FILES = ("thumbs.db", "desktop.ini")
DIGEST_LENGTH = 20
# The number is Moodle's own. A download without folders starts each file's name in this way.
MOODLE_UPLOAD = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_(?:[a-z]+_)?")
# A folder that the lecturer names is rather called after a week or a year than after a shorter ID.
SHORTEST_ID_OF_A_NAMED_FOLDER = 5
NAME_THE_ANSWERS = "Name the file or the folder with the students' answers."
INNER_ZIP = "a zip is opened only where it is named itself. Add it, or unpack it into a folder."
Count = Annotated[int, Field(ge=0)]


@dataclass(frozen=True)
class HandedFile:
    """`shown` is the path as the lecturer gave it. `origin` and `nearby` find the original again.

    `nearby` leads there from the issued folder, for when the whole course has moved. `depth` counts
    the steps down from the folder that was named, and is 0 for a file that was named itself. Any of
    the `folders` may name the uploader. A file that was not read has no `digest`: it is of an
    "other" kind, or has a `fault`. The kind "marks" is the marks.csv of the first release. Files
    that came in together are of one `batch`. A file from a zip has the digest of that `archive`,
    and its paths run on through the zip as if that were the folder that was named.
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
    archive: str = ""

    @property
    def own_name(self) -> str:
        return own_name(self.name)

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


def own_name(name: str) -> str:
    """As the student called the file."""
    found = MOODLE_UPLOAD.match(name)
    return name[found.end() :] if found else name


def load_files(paths: Iterable[Path], issued: IssuedFolder, folder: Path) -> list[LoadedFile]:
    """A fault in a file that was named stops the run. One in a folder's or a zip's file is noted."""
    loader = _FileLoader(issued.students, folder)
    loaded = []
    for path in dict.fromkeys(paths):
        if path.is_dir():
            _require_uploads(path, folder)
            files = [
                loader.from_disk(file, file.relative_to(path).parts) for file in files_in(path)
            ]
        elif is_archive(path):
            files = loader.from_archive(path)
        else:
            files = [loader.from_disk(path, ())]
        if not files:
            kind = "folder" if path.is_dir() else "zip"
            raise InputError(f"this {kind} holds no file. Put the answers into it.", file=str(path))
        loaded += files
    return loaded


def _require_uploads(path: Path, folder: Path) -> None:
    if (path / FILE_NAME).exists():
        finding = "this is an issued folder, which holds the key"
    elif folder.resolve().is_relative_to(path.resolve()):
        finding = "the issued folder lies in this one, and holds the key"
    else:
        return
    raise InputError(f"{finding}. {NAME_THE_ANSWERS}", file=str(path))


@dataclass(frozen=True)
class _FileLoader:
    """`below` is a file's path within what was named, and is empty for a file named itself."""

    ids: Container[str]
    folder: Path

    def from_disk(self, path: Path, below: tuple[str, ...]) -> LoadedFile:
        return self._load(path, below, partial(read_bytes, path, MAX_TABLE_BYTES))

    def from_archive(self, path: Path) -> list[LoadedFile]:
        with open_archive(path) as archive:
            entries = [entry for entry in archive.entries if entry.is_file and _counts(entry.parts)]
            entries.sort(key=lambda entry: _order(Path(*entry.parts)))
            outside_uploads = [entry.parts for entry in entries if not _is_upload(entry.parts)]
            if any(parts[-1] == FILE_NAME for parts in outside_uploads):
                raise InputError(
                    f"this zip holds an issued folder, with the key. {NAME_THE_ANSWERS}"
                )
            archive.require_room_for([entry for entry in entries if _is_readable(entry.parts[-1])])
            digest = digest_of(archive.contents)
            loaded = [
                self._load(path.joinpath(*entry.parts), entry.parts, partial(archive.read, entry))
                for entry in entries
            ]
        return [replace(each, file=replace(each.file, archive=digest)) for each in loaded]

    def _load(self, path: Path, below: tuple[str, ...], read: Callable[[], bytes]) -> LoadedFile:
        data = None
        fault = ""
        if not below or _is_readable(path.name):
            try:
                data = read()
            except InputError as error:
                if not below:
                    raise
                fault = error.message
        elif path.suffix.lower() == ".zip":
            fault = INNER_ZIP
        origin = origin_of(path)
        folders = below[:-1]
        top = origin.parents[len(folders)].name
        if self._is_upload_folder(top):
            folders = (top, *folders)
        file = HandedFile(
            shown=as_text(path),
            name=as_text(path.name),
            origin=as_text(origin),
            nearby=as_text(_path_from(self.folder, origin)),
            depth=len(below),
            folders=tuple(map(as_text, folders)),
            kind="other" if data is None and not fault else "answers",
            digest="" if data is None else digest_of(data),
            fault=fault,
        )
        return LoadedFile(file, data or b"")

    def _is_upload_folder(self, name: str) -> bool:
        """Whether a folder that the lecturer has named may be one student's."""
        is_id = name in self.ids and len(name) >= SHORTEST_ID_OF_A_NAMED_FOLDER
        return is_id or _is_upload([name])


def _is_upload(parts: Sequence[str]) -> bool:
    return any(MOODLE_UPLOAD.match(part) or ILIAS_FOLDER.fullmatch(part) for part in parts)


def _is_readable(name: str) -> bool:
    return name.lower().endswith(SUFFIXES) or own_name(name) == ONLINE_TEXT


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
    files = [path for path in folder.rglob("*") if path.is_file()]
    return sorted((path for path in files if _counts(path.relative_to(folder).parts)), key=_order)


def _order(path: Path) -> tuple[Path, str, str]:
    """By their names, so that `ID (2).txt` comes after `ID.txt`."""
    return path.parent, path.stem, path.suffix


def _counts(parts: Sequence[str]) -> bool:
    """Some students have a dot for a first name, and Moodle names their folder after it."""
    hidden = [part for part in parts if part.startswith(HIDDEN_PREFIXES)]
    is_hidden = any(part.startswith("._") or not MOODLE_UPLOAD.match(part) for part in hidden)
    return not is_hidden and parts[-1].lower() not in SYSTEM_FILES
