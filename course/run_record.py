"""The record of the last complete run of grading, and the earlier results that are kept aside."""

import os
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ..checkers.reading.course_list import LIST_NAME
from ..checkers.reading.handed_files import HandedFile, LoadedFile, as_text, digest_of
from ..checkers.reading.matching import StudentMatcher
from ..checkers.reading.override_rows import override_files
from ..checkers.review.changes import RecordedStudent, students_in_tables
from ..errors import InputError
from ..generator.files.cells import MAX_TABLE_BYTES
from ..generator.files.identifiers import IdentifierKind
from ..generator.files.reading import read_bytes
from ..generator.issued.issued_file import FILE_NAME, read_issued
from ..generator.issued.stored_json import read_stored, write_stored
from ..output.reports.results import FOLDER
from .kept_answers import kept_files

RECORD = "run.json"
EARLIER = "earlier-results"


@dataclass(frozen=True)
class RunRecord:
    """`basis` is a digest of all that the marks rest on, and is empty where that is not known.

    `to_review` counts the lines of the review list, apart from open discussion questions. `dropped`
    holds, by the name of earlier results, the students whose answers there no longer count at all.
    `quiz_takers` holds how Moodle knows those who took a quiz.
    """

    basis: str
    files: tuple[HandedFile, ...]
    students: dict[str, RecordedStudent]
    to_review: int = 0
    dropped: dict[str, tuple[str, ...]] = field(default_factory=dict)
    quiz_takers: dict[str, dict[IdentifierKind, str]] = field(default_factory=dict)

    def drops_files_of(self, earlier: "RunRecord") -> bool:
        counting = {file.identity for file in self.files}
        return any(file.identity not in counting for file in earlier.files)


@dataclass(frozen=True)
class LastRun:
    """The first release kept no answers. There, `recalled` holds its marks.csv in their place."""

    record: RunRecord
    recalled: tuple[LoadedFile, ...] = ()


def still_dropped(
    folder: Path, dropped: Mapping[str, Sequence[str]], record: RunRecord
) -> dict[str, tuple[str, ...]]:
    """Those who still have no marks. Deleting the earlier results says that this is meant."""
    absent = {key for key, student in record.students.items() if student.total.points is None}
    found = {}
    for name, students in dropped.items():
        still = tuple(student for student in students if student in absent)
        if still and (folder / EARLIER / name).is_dir():
            found[name] = still
    return found


def basis_of(folder: Path, files: Sequence[HandedFile]) -> str:
    parts = [digest_of((folder / FILE_NAME).read_bytes())]
    parts += [digest_of(read_bytes(path, MAX_TABLE_BYTES)) for path in override_files(folder)]
    if (folder / LIST_NAME).exists():
        parts.append(digest_of((folder / LIST_NAME).read_bytes()))
    parts += [repr(file.identity) for file in files]
    return digest_of("\n".join(parts).encode())


def read_record(results: Path) -> RunRecord | None:
    return read_stored(RunRecord, results / RECORD, "delete it, and grade again")


def write_record(folder: Path, record: RunRecord) -> None:
    write_stored(folder / FOLDER / RECORD, record)


def last_run(folder: Path) -> LastRun | None:
    """None for a folder that has not been graded."""
    results = folder / FOLDER
    if record := read_record(results):
        return LastRun(record)
    if not (results / "results.csv").exists():
        return None
    marks = b""
    if (path := results / "marks.csv").exists():
        marks = read_bytes(path, MAX_TABLE_BYTES)
    table = read_bytes(results / "results.csv", MAX_TABLE_BYTES)
    students = students_in_tables(table, marks, StudentMatcher(read_issued(folder).students))
    kept = kept_files(folder)
    if kept is not None or not marks:
        return LastRun(RunRecord("", kept or (), students))
    file = HandedFile(as_text(path), path.name, kind="marks", digest=digest_of(marks))
    return LastRun(RunRecord("", (file,), students), (LoadedFile(file, marks),))


def files_of_earlier_run(folder: Path, path: Path) -> tuple[HandedFile, ...] | None:
    """What was marked in the run that is kept aside at `path`. None if that is something else."""
    if path.resolve().parent != (folder / EARLIER).resolve():
        return None
    record = read_record(path)
    if record is None:
        raise InputError(
            f"no results are kept aside here. Name one of the folders in {folder / EARLIER}.",
            file=str(path),
        )
    return record.files


def keep_aside(folder: Path) -> Path:
    """Copies results/ into the next numbered folder, which appears only when it is complete."""
    results = folder / FOLDER
    earlier = folder / EARLIER
    numbered = {int(path.name): path for path in earlier.glob("*") if path.name.isdecimal()}
    last = max(numbered, default=0)
    # A run that was cut short has kept these results already, and may have replaced some since.
    if last and _same_record(numbered[last], results):
        return numbered[last]
    target = earlier / f"{last + 1:03}"
    partial = earlier / f".{target.name}.partial"
    shutil.rmtree(partial, ignore_errors=True)
    for path in sorted(results.rglob("*")):
        if path.is_file():
            _copy(path, partial / path.relative_to(results))
    partial.replace(target)
    return target


def _same_record(one: Path, other: Path) -> bool:
    path = one / RECORD
    return path.is_file() and path.read_bytes() == (other / RECORD).read_bytes()


def _copy(source: Path, target: Path) -> None:
    """Pages are replaced and never rewritten, so a link serves for them and takes no space."""
    target.parent.mkdir(parents=True, exist_ok=True)
    if source.suffix == ".pdf":
        try:
            os.link(source, target)
        except OSError:
            pass  # Not every file system has links.
        else:
            return
    shutil.copy2(source, target)
