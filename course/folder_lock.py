"""One run at a time writes to an issued folder."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import InputError
from ..generator.issued.issued_file import FILE_NAME, read_issued


def require_issued(folder: Path) -> None:
    """Says what is wrong, before a lock is left in a stranger's folder."""
    if not (folder / FILE_NAME).is_file():
        read_issued(folder)


@contextmanager
def locked(folder: Path, subfolders: Iterable[str]) -> Iterator[None]:
    """The system lifts this lock when its process ends, so a killed run blocks nothing.

    The half-written files of such a run are removed, here and in the `subfolders`.
    """
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise InputError(
            "another run is writing to this folder. Wait for it to end, then run again.",
            file=str(folder),
        ) from None
    with lock:
        for name in (".", *subfolders):
            for leftover in (folder / name).glob(".*.partial"):
                leftover.unlink(missing_ok=True)
        yield
