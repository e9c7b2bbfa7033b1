"""Amending an issued folder. All is worked out and tried before the first file is touched."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..generator.amending.records import amended_record
from ..generator.dealing.deck import unequal_points
from ..generator.dealing.points import points_of
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.amendments import (
    LOG_NAME,
    POINTS_OF,
    Amendment,
    Change,
    backup_name,
    log_text,
)
from ..generator.issued.answer_forms import update_file, withdraw_forms
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, IssuedStudent
from ..output.pages.sheet import student_documents
from ..output.print.pdf.engines import typeset
from ..output.splitting import batches
from .changes import PendingChanges
from .page_files import FOLDERS, PageFiles, withdraw_pages
from .reporting import Progress
from .workers import Workers

STUDENTS_PER_BATCH = 6
RESULTS = "results/results.csv"


@dataclass(frozen=True)
class AmendmentPlan:
    """`outdated` holds the kinds of page that change, by the students' IDs."""

    before: IssuedFolder
    amended: IssuedFolder
    outdated: Mapping[str, Sequence[str]]
    has_new_names: bool
    warnings: list[str]


class _AmendedStudent(NamedTuple):
    before: IssuedStudent
    now: IssuedStudent
    outdated: list[str]

    @property
    def has_other_keys(self) -> bool:
        pairs = zip(self.before.problems, self.now.problems, strict=True)
        return any(old.key != new.key for old, new in pairs)


def plan_amendment(
    run: PageFiles,
    issued: IssuedFolder,
    changes: PendingChanges,
    workers: Workers,
    progress: Progress,
) -> AmendmentPlan:
    """Writes nothing."""
    warnings = list(unequal_points(run.sheet)) if changes.comparison else []
    students = changes.students(issued)
    work = batches(students, STUDENTS_PER_BATCH, workers.jobs)
    amend = partial(_amend_students, run.sheet, changes, _has_new_frame(issued, changes))
    results: list[_AmendedStudent] = []
    for batch in workers.map(amend, work):
        results += batch
        progress("amendments", len(results), len(students))
    _try_typesetting(run, results)
    amended = replace(
        IssuedFolder.start(run.sheet),
        students=issued.students | {result.now.id: result.now for result in results},
        amendments=(*issued.amendments, _amendment(issued, changes, results)),
    )
    outdated = {result.now.id: result.outdated for result in results}
    return AmendmentPlan(issued, amended, outdated, bool(changes.names), warnings)


def _has_new_frame(issued: IssuedFolder, changes: PendingChanges) -> bool:
    """Whether the header, the logo or the layout has changed, and with it every page."""
    if changes.layout:
        return True
    if changes.comparison is None:
        return False
    before, now = changes.comparison.before.spec, changes.comparison.now.spec
    if issued.layout is None and (before.logo, before.layout) != (now.logo, now.layout):
        return True
    old_header = (before.header or {}).get(before.language, "")
    return old_header != (now.header or {}).get(now.language, "")


def _amend_students(
    sheet: Sheet, changes: PendingChanges, has_new_frame: bool, students: Sequence[IssuedStudent]
) -> list[_AmendedStudent]:
    earlier_sheet = changes.comparison.before if changes.comparison else sheet
    results = []
    for student in students:
        amended = _amended_student(changes, student)
        # Making the documents also holds each key against a new solve, and tries each text.
        now = _contents(sheet, amended)
        outdated = list(FOLDERS)
        # A fault in the earlier text may be the reason for this amendment.
        with suppress(InputError):
            if not has_new_frame:
                before = _contents(earlier_sheet, student)
                outdated = [kind for kind in FOLDERS if before.get(kind) != now.get(kind)]
        results.append(_AmendedStudent(student, amended, outdated))
    return results


def _amended_student(changes: PendingChanges, student: IssuedStudent) -> IssuedStudent:
    if student.id in changes.names:
        student = replace(student, name=changes.names[student.id].new)
    if comparison := changes.comparison:
        records = [amended_record(comparison, *entry) for entry in enumerate(student.problems)]
        student = replace(student, problems=tuple(records))
    return student


def _contents(sheet: Sheet, student: IssuedStudent) -> dict[str, str]:
    """As text, since tables and drawings are not compared by their values."""
    return {kind: repr(document) for kind, document in student_documents(sheet, student).items()}


def _try_typesetting(run: PageFiles, results: Sequence[_AmendedStudent]) -> None:
    """A broken logo, layout or engine must show while the issued pages are still there."""
    for result in results:
        if result.outdated:
            documents = student_documents(run.sheet, result.now)
            typeset(list(documents.values()), run.engine, run.layout)
            return


def _amendment(
    issued: IssuedFolder, changes: PendingChanges, results: Sequence[_AmendedStudent]
) -> Amendment:
    marked_otherwise = {result.now.id for result in results if result.has_other_keys}
    changed = marked_otherwise | {result.now.id for result in results if result.outdated}
    listed = []
    for change, is_rule in changes.edits:
        reached = marked_otherwise if is_rule else changed
        students = tuple(identity for identity in change.students if identity in reached)
        listed.append(replace(change, students=students))
    return Amendment(
        time=datetime.now().astimezone().isoformat(sep=" ", timespec="seconds"),
        issued=len(issued.students),
        students=tuple(identity for identity in issued.students if identity in changed),
        changes=(*listed, *_changes_of_points(results)),
    )


def _changes_of_points(results: Sequence[_AmendedStudent]) -> Iterator[Change]:
    students = defaultdict(list)
    for result in results:
        before, now = _points(result.before), _points(result.now)
        for place in before | now:
            old, new = before.get(place, 0), now.get(place, 0)
            if old != new:
                students[place, old, new].append(result.now.id)
    for (place, old, new), identities in students.items():
        yield Change("", place, old, new, tuple(identities))


def _points(student: IssuedStudent) -> dict[str, float]:
    points = {}
    for number, record in enumerate(student.problems, 1):
        for name, value in points_of(record).items():
            points[f"{POINTS_OF}{number}.{name}"] = value
    points["maximum"] = sum(points.values())
    return {place: _as_written(value) for place, value in points.items()}


def _as_written(points: float) -> float:
    """2 for 2.0, and 0.6667 for two thirds."""
    rounded = round(points, 4)
    return int(rounded) if rounded == int(rounded) else rounded


def prepare_folder(run: PageFiles, plan: AmendmentPlan) -> None:
    """Keeps the present issued.json, and deletes all that would not fit the amended one."""
    backup = run.folder / backup_name(len(plan.amended.amendments))
    write_atomically(backup, (run.folder / FILE_NAME).read_bytes(), durable=True)
    withdraw_pages(run, plan.before, plan.outdated)
    if plan.has_new_names:
        withdraw_forms(plan.before, run.folder)


def write_log(issued: IssuedFolder, folder: Path) -> None:
    if issued.amendments:
        update_file(folder / LOG_NAME, log_text(issued.amendments).encode())


def has_older_results(folder: Path) -> bool:
    """By the files' times, so that the run which completes a broken-off amendment says so too."""
    results, log = folder / RESULTS, folder / LOG_NAME
    return results.exists() and log.exists() and results.stat().st_mtime <= log.stat().st_mtime
