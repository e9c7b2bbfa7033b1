"""Reading a zip in memory, under limits. Nothing of it is ever unpacked to the disk."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError, located
from .spreadsheets import ODS_CONTENT, ZIP

MAX_ENTRIES = 50_000
MAX_ENTRY_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 500_000_000
LONGEST_PATH = 2000
EMPTY_ZIP = b"PK\x05\x06"
XLSX_CONTENT = "[Content_Types].xml"
SPREADSHEET_SUFFIXES = (".xlsx", ".xlsm", ".ods")
# The other methods cannot be stopped at a limit while they unpack.
METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
ENCRYPTED_FLAG = 0x1
UTF8_FLAG = 0x800
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError)


@dataclass(frozen=True)
class ZipEntry:
    """`parts` is its path. It holds no `..`, which an entry that `leads_out` had."""

    parts: tuple[str, ...]
    leads_out: bool
    info: zipfile.ZipInfo

    @property
    def is_file(self) -> bool:
        return not self.info.filename.endswith(("/", "\\"))


class Archive:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        if len(archive.infolist()) > MAX_ENTRIES:
            raise InputError(
                f"this zip holds more than the limit of {MAX_ENTRIES} files. Download it in parts."
            )
        self.entries = [entry for entry in map(_entry, archive.infolist()) if entry.parts]

    @property
    def contents(self) -> bytes:
        """Differs whenever a name or a file does, and takes no unpacking."""
        return repr([(entry.parts, entry.info.CRC) for entry in self.entries]).encode()

    def require_room_for(self, entries: list[ZipEntry]) -> None:
        sizes = [entry.info.file_size for entry in entries]
        if sum(size for size in sizes if size <= MAX_ENTRY_BYTES) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"unpacked, the tables and texts in this zip are larger than the limit of "
                f"{MAX_UNPACKED_BYTES / 1e6:g} MB. Download it in parts."
            )

    def read(self, entry: ZipEntry) -> bytes:
        """No more than the size that the zip states, whatever it holds."""
        info = entry.info
        if entry.leads_out:
            raise InputError("its path leads out of the zip. Pack it again under a plain name.")
        if info.file_size > MAX_ENTRY_BYTES:
            raise InputError(
                f"it is larger than the limit of {MAX_ENTRY_BYTES / 1e6:g} MB for a file in a zip. "
                "If it holds answers, unpack its folder and add that."
            )
        if info.flag_bits & ENCRYPTED_FLAG or info.compress_type not in METHODS:
            raise InputError(
                "it has a password, or is packed in an unusual way. Unpack the zip, and name the "
                "folder."
            )
        try:
            with self._archive.open(info) as file:
                return file.read(info.file_size + 1)
        except DAMAGE:
            raise InputError("it is damaged. Download the zip again.") from None


def is_archive(path: Path) -> bool:
    """A zip that is no spreadsheet, whatever it is called."""
    if path.suffix.lower() in SPREADSHEET_SUFFIXES or not path.is_file():
        return False
    with suppress(*DAMAGE):
        with path.open("rb") as file:
            if not file.read(len(ZIP)).startswith((ZIP, EMPTY_ZIP)):
                return False
        with zipfile.ZipFile(path) as archive:
            return not {ODS_CONTENT, XLSX_CONTENT} & set(archive.namelist())
    return path.suffix.lower() == ".zip"


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    with located(file=str(path)):
        try:
            archive = zipfile.ZipFile(path)
        except DAMAGE:
            raise InputError("this zip is damaged or incomplete. Download it again.") from None
        with archive:
            yield Archive(archive)


def _entry(info: zipfile.ZipInfo) -> ZipEntry:
    name = info.filename
    if not info.flag_bits & UTF8_FLAG:
        # macOS writes UTF-8 without saying so.
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    # On Windows, a colon would make a drive of a part.
    parts = name.replace("\\", "/").replace(":", "_").split("/")
    plain = tuple(part for part in parts if part not in ("", ".", ".."))
    if len(name) > LONGEST_PATH:
        raise InputError(
            f"a path in this zip is longer than {LONGEST_PATH} letters. Pack it again."
        )
    return ZipEntry(plain, ".." in parts, info)
