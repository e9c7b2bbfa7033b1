"""Copies of what was handed in, inside the issued folder.

A copy is named after its content, and is never changed or removed. The index says which of them
count now, and in which order.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..checkers.reading.handed_files import (
    HandedFile,
    LoadedFile,
    as_text,
    digest_of,
    files_in,
    origin_of,
)
from ..errors import InputError
from ..generator.files.archives import open_archive
from ..generator.files.cells import MAX_TABLE_BYTES
from ..generator.files.reading import read_bytes
from ..generator.files.writing import write_atomically
from ..generator.issued.stored_json import read_stored, write_stored

KEPT = "kept-answers"
INDEX = "index.json"
LONGEST_NAME = 48


@dataclass(frozen=True)
class _KeptIndex:
    files: tuple[HandedFile, ...]


def kept_files(folder: Path) -> tuple[HandedFile, ...] | None:
    """None where no run has kept any."""
    remedy = "delete it, and the files of the last complete run count"
    index = read_stored(_KeptIndex, folder / KEPT / INDEX, remedy)
    return index.files if index else None


def write_index(folder: Path, files: Sequence[HandedFile]) -> None:
    write_stored(folder / KEPT / INDEX, _KeptIndex(tuple(files)))


def write_copies(folder: Path, files: Sequence[LoadedFile]) -> None:
    for loaded in files:
        copy = _copy_of(folder, loaded.file)
        if loaded.file.digest and not _holds(copy, loaded.file):
            write_atomically(copy, loaded.data, durable=True)


def with_content(
    folder: Path, files: Sequence[HandedFile], at_hand: Sequence[LoadedFile]
) -> list[LoadedFile]:
    contents = {loaded.file.digest: loaded.data for loaded in at_hand}
    for file in files:
        if file.digest and file.digest not in contents:
            contents[file.digest] = _content(folder, file)
    return [LoadedFile(file, contents.get(file.digest, b"")) for file in files]


def _content(folder: Path, file: HandedFile) -> bytes:
    """An unchanged original makes up for a lost copy."""
    copy = _copy_of(folder, file)
    for path in (copy, _original(folder, file)):
        if path and _holds(path, file):
            return path.read_bytes()
    raise InputError(
        f"this copy of {file.shown} is missing or has been edited. Restore it from a backup, or "
        "name all files that were handed in: `baustatik grade DIR ANSWERS`.",
        file=str(copy),
    )


def _copy_of(folder: Path, file: HandedFile) -> Path:
    name = re.sub(r"[^\w.-]|\.$", "_", file.name[-LONGEST_NAME:])
    return folder / KEPT / f"{file.digest}-{name}"


def _holds(path: Path, file: HandedFile) -> bool:
    try:
        return digest_of(read_bytes(path, MAX_TABLE_BYTES)) == file.digest
    except InputError:
        return False


def _original(folder: Path, file: HandedFile) -> Path | None:
    """The file, or its zip. None if it is gone.

    The course may have moved as a whole, or the issued folder alone.
    """
    if file.kind == "marks":
        return None
    for path in (origin_of(folder / file.nearby), Path(file.origin)):
        if file.archive:
            path = _above(path, file.depth)
        if path.is_file():
            return path
    return None


def originals(folder: Path, files: Sequence[HandedFile]) -> list[Path]:
    return [path for file in files if (path := _original(folder, file))]


def named_originals(folder: Path, files: Sequence[HandedFile]) -> list[Path] | None:
    """The files and folders that were named, in their order. None if one of them is gone."""
    named = []
    for file in files:
        original = _original(folder, file)
        if original is None:
            return None
        named.append(_as_named(original, file))
    return list(dict.fromkeys(named))


def _as_named(original: Path, file: HandedFile) -> Path:
    return original if file.archive else _above(original, file.depth)


def _above(path: Path, steps: int) -> Path:
    return path.parents[steps - 1] if 0 < steps <= len(path.parents) else path


def without_renamed(
    folder: Path, kept: Sequence[HandedFile], new: Sequence[HandedFile]
) -> list[HandedFile]:
    """A file that is gone, while a new one in its folder has its content, was named wrongly."""
    known = {file.identity for file in kept}
    arrived = {
        (Path(file.origin).parent, file.digest) for file in new if file.identity not in known
    }

    def is_renamed(file: HandedFile) -> bool:
        has_twin = bool(file.digest) and (Path(file.origin).parent, file.digest) in arrived
        return has_twin and _original(folder, file) is None

    return [file for file in kept if not is_renamed(file)]


def added(kept: Sequence[HandedFile], new: Sequence[HandedFile]) -> list[HandedFile]:
    """The new files come last, so that their values count."""
    pile = _Pile()
    for file in kept:
        pile.put(file)
    first_batch = max((file.batch + 1 for file in kept), default=0)
    for file in new:
        pile.add(replace(file, batch=first_batch + file.batch))
    return list(pile.files.values())


class _Pile:
    """Files in their order, by their identity. The versions of one file share their origin."""

    def __init__(self) -> None:
        self.files: dict[tuple[str, ...], HandedFile] = {}
        self._versions: dict[str, list[tuple[str, ...]]] = {}
        self._origin_by_path: dict[str, str] = {}
        self._origin_by_nearby: dict[str, str] = {}

    def put(self, file: HandedFile) -> None:
        self.files.pop(file.identity, None)
        self.files[file.identity] = file
        self._versions.setdefault(file.origin, []).append(file.identity)
        self._note_paths(file)

    def _note_paths(self, file: HandedFile) -> None:
        self._origin_by_path[file.shown] = file.origin
        if file.nearby:
            self._origin_by_nearby[file.nearby] = file.origin

    def _known_origin(self, file: HandedFile) -> str:
        """That of the file's earlier versions, which differs from its own after a move."""
        if file.identity in self.files:
            return self.files[file.identity].origin
        if file.nearby in self._origin_by_nearby:
            return self._origin_by_nearby[file.nearby]
        return self._origin_by_path.get(file.shown, file.origin)

    def add(self, file: HandedFile) -> None:
        """A file that is there already stays in its place, and so undoes no later correction.

        One that comes back after another version of it does move to the end.
        """
        twin = self.files.get(file.identity)
        earlier = self._known_origin(file)
        if earlier != file.origin:
            self._follow(earlier, file)
        if twin and self._versions[file.origin][-1] == file.identity:
            self.files[file.identity] = replace(file, batch=twin.batch)
            self._note_paths(file)
        else:
            self.put(file)

    def _follow(self, earlier: str, file: HandedFile) -> None:
        """The original has moved, and all its versions go with it."""
        moved = self._versions.pop(earlier, [])
        self._versions[file.origin] = moved + self._versions.get(file.origin, [])
        for identity in moved:
            old = self.files[identity]
            self.files[identity] = replace(old, origin=file.origin, nearby=file.nearby)


def changed_originals(folder: Path, files: Sequence[HandedFile]) -> dict[Path, Path]:
    """Those that differ from their last copy, and new files in a folder that was handed in.

    Each comes with the path by which to add it: that of the folder, where it was found in one,
    since the subfolders on the way may say whose file it is.
    """
    newest = {file.origin: file for file in files}
    known = set(newest)
    changed = {}
    uploads = set()
    archives: dict[Path, set[str]] = defaultdict(set)
    for file in newest.values():
        original = _original(folder, file)
        if original is None:
            continue
        known.add(as_text(original))
        if file.archive:
            archives[original].add(file.archive)
            continue
        named = _as_named(original, file)
        if named != original:
            uploads.add(named)
        if file.digest and not _holds(original, file):
            changed[original] = named
    for upload in sorted(uploads):
        changed |= {path: upload for path in files_in(upload) if as_text(path) not in known}
    changed |= {path: path for path in archives if _archive_digest(path) not in archives[path]}
    return changed


def _archive_digest(path: Path) -> str:
    try:
        with open_archive(path) as archive:
            return digest_of(archive.contents)
    except InputError:
        return ""
