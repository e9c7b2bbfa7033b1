"""Zips with a folder for each student, in parts where a platform limits the size of an upload."""

import glob
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from ..errors import InputError
from ..generator.files.archives import DAMAGE
from ..generator.files.writing import replacing
from ..output.export.zip_files import add_file

# Tells these zips from those of others, which are never replaced or removed.
MARK = b"baustatik deliver "
# At most, for the end of a zip with its mark, and for what a very large zip adds to each file.
FRAME_BYTES = 400
ZIP64_BYTES_EACH = 32


@dataclass(frozen=True)
class Parcel:
    """One student's `files`, by their names. They are never split between two zips."""

    student: str
    folder: str
    files: Mapping[str, Path | bytes]

    def add_to(self, archive: zipfile.ZipFile) -> None:
        for name, content in self.files.items():
            data = content.read_bytes() if isinstance(content, Path) else content
            add_file(archive, f"{self.folder}/{name}", data)

    def packed_size(self) -> int:
        buffer = BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            self.add_to(archive)
        return buffer.tell() + ZIP64_BYTES_EACH * len(self.files)


def write_zips(out: Path, parcels: Sequence[Parcel], max_bytes: int | None) -> dict[Path, int]:
    """Returns the number of students in each. The parts of out.zip are out-1.zip, out-2.zip, …

    Parts of an earlier run are removed, since uploading one would hand out outdated files.
    """
    if out.suffix.lower() != ".zip" or out.is_dir():
        raise InputError("name a file that ends in .zip.", "--out")
    parts = [parcels] if max_bytes is None else list(_parts(parcels, max_bytes))
    paths = [out]
    if len(parts) > 1:
        paths = [out.with_stem(f"{out.stem}-{number}") for number in range(1, len(parts) + 1)]
    for path in paths:
        if _mark_of(path) not in (None, _mark(out)):
            raise InputError(
                "this zip exists, and is not from such a delivery. Name another file with --out.",
                file=str(path),
            )
    for path, part in zip(paths, parts, strict=True):
        with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            archive.comment = _mark(out)
            for parcel in part:
                parcel.add_to(archive)
    for path in _earlier_zips(out):
        if path not in paths:
            path.unlink()
    return {path: len(part) for path, part in zip(paths, parts, strict=True)}


def _parts(parcels: Sequence[Parcel], max_bytes: int) -> Iterator[list[Parcel]]:
    room = max_bytes - FRAME_BYTES
    sizes = [parcel.packed_size() for parcel in parcels]
    if max(sizes) > room:
        student = parcels[sizes.index(max(sizes))].student
        least = (max(sizes) + FRAME_BYTES) // 1000 + 1
        raise InputError(
            f"the files of {student} alone are larger. Allow at least {least} kB.", "--max-size"
        )
    part: list[Parcel] = []
    filled = 0
    for parcel, size in zip(parcels, sizes, strict=True):
        if filled + size > room:
            yield part
            part, filled = [], 0
        part.append(parcel)
        filled += size
    yield part


def _mark(out: Path) -> bytes:
    """With the name, since week-1.zip may be another delivery and no part of week.zip."""
    return MARK + out.name.encode(errors="replace")


def _mark_of(path: Path) -> bytes | None:
    """None where there is no zip."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment
    except DAMAGE:
        return None


def _earlier_zips(out: Path) -> list[Path]:
    named_alike = out.parent.glob(f"{glob.escape(out.stem)}*{out.suffix}")
    own_name = re.compile(rf"{re.escape(out.stem)}(-\d+)?")
    return [
        path
        for path in named_alike
        if own_name.fullmatch(path.stem) and _mark_of(path) == _mark(out)
    ]
