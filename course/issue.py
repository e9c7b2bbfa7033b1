"""Issuing a sheet into a folder. However a run ends, the next one completes it.

issued.json is written before any page, and every file is written atomically. So a page that exists
always has its key, and a page that is missing can be made again. An amendment deletes the pages
that it outdates before it writes issued.json, so a page that exists always fits that file.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..checkers.reading.course_list import CourseList, read_course_list
from ..checkers.reading.known_students import note_identifiers, with_issued_ids
from ..errors import InputError, argument, located
from ..generator.amending.comparison import with_issued_texts
from ..generator.dealing.points import review_void
from ..generator.files.cells import MAX_STUDENTS
from ..generator.files.moodle_worksheet import FOR_GROUPS, is_for_groups, worksheet_in
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.amendments import Amendment
from ..generator.issued.answer_forms import write_forms
from ..generator.issued.glance import same_seed_warnings
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, IssuedStudent, read_issued
from ..generator.issued.roster import Student, are_numbered_copies, numbered_copies, read_roster
from ..output.pages.sheet import student_documents
from ..output.print.page_layout import sheet_layout
from ..output.print.pdf.engines import choose_engine
from .amend import AmendmentPlan, has_older_results, plan_amendment, prepare_folder, write_log
from .changes import find_changes, layout_checksums, unknown_layout
from .deal import deal
from .folder_lock import locked
from .page_files import (
    FOLDERS,
    JOINED,
    PageFiles,
    join_for_printing,
    make_all_pages,
    withdraw_pages,
)
from .page_letters import letter_warnings, mendable_pages
from .reporting import Progress, Warn, no_progress
from .workers import Workers

# Starting a process costs about as much as the pages of this many students.
STUDENTS_PER_PROCESS = 4


@dataclass(frozen=True)
class IssueOutcome:
    """`needs_grading` says that the folder holds results from before its last amendment."""

    engine: str
    students: int
    added: int
    typeset: int
    warnings: list[str]
    amendment: Amendment | None
    needs_grading: bool


def students_for(
    roster: Path | None, copies: int | None, warn: Warn, amend: bool = False
) -> list[Student]:
    if amend and roster is None and copies is None:
        return []
    if roster is not None and copies is None:
        return read_roster(roster, warn)
    if copies is not None and roster is None:
        return numbered_copies(copies)
    raise InputError(f"give either {argument('roster')} or {argument('copies')}.")


def issue_sheet(
    sheet: Sheet,
    students: Sequence[Student],
    folder: Path,
    engine: str = "auto",
    jobs: int = 1,
    progress: Progress = no_progress,
    amend: bool = False,
    roster: Path | None = None,
) -> IssueOutcome:
    """If the `roster` that the students are from is Moodle's grading worksheet, it is kept."""
    engine = choose_engine(engine)
    layout = sheet_layout(sheet)
    if amend:
        _require_issued(folder)
    folder.mkdir(parents=True, exist_ok=True)
    with locked(folder, ("tex", "amendments", *FOLDERS.values())):
        issued = _open(sheet, folder)
        run = PageFiles(with_issued_texts(sheet, issued), folder, engine, layout)
        warnings = [*sheet.warnings, *layout.warnings(engine)]
        if not issued.students:
            names = {student.id: student.name for student in students}
            warnings += same_seed_warnings(sheet, folder, are_numbered_copies(names))
        course_list = read_course_list(folder)
        with located(file=str(roster or folder)):
            students = with_issued_ids(students, issued, course_list)
        has_new_identifiers = note_identifiers(students, issued)
        changes = find_changes(run, issued, students)
        if amend:
            warnings += unknown_layout(run, issued)
        else:
            warnings += changes.without_amending(run)
        new = _new_students(students, issued, folder)
        concerned = changes.students(issued) if amend else []
        mendable = mendable_pages(run, issued)
        unfinished = _unfinished(run, issued)
        to_do = len(new) + len(concerned) + len(unfinished) + len(mendable)
        useful_jobs = to_do // STUDENTS_PER_PROCESS
        with Workers(min(jobs, useful_jobs)) as workers:
            plan = None
            if amend and changes.exist:
                plan = plan_amendment(run, issued, changes, workers, progress)
                issued = plan.amended
                warnings += plan.warnings
            warnings += deal(run.sheet, issued, new, workers, progress)
            if new:
                _try_pages(run.sheet, issued, workers)
            if new or plan or changes.layout or has_new_identifiers:
                warnings += _record(run, issued, plan)
            if roster and any("participant" in student.known_as for student in students):
                warnings += _keep_worksheet(roster, course_list, issued, folder)
            warnings += write_forms(issued, folder)
            write_log(issued, folder)
            withdraw_pages(run, issued, mendable)
            missing = _unfinished(run, issued)
            make_all_pages(run, missing, workers, progress)
        join_for_printing(run, issued)
        warnings += letter_warnings(run, issued.students.values())
    return IssueOutcome(
        engine=engine,
        students=len(issued.students),
        added=len(new),
        typeset=len(missing),
        warnings=list(dict.fromkeys(warnings)),
        amendment=issued.amendments[-1] if plan else None,
        needs_grading=has_older_results(folder),
    )


def _record(run: PageFiles, issued: IssuedFolder, plan: AmendmentPlan | None) -> list[str]:
    """Writes issued.json, and so settles all that this run changes. Returns warnings."""
    hands = [student.problems for student in issued.students.values()]
    warnings = list(review_void(run.sheet, hands))
    if plan:
        prepare_folder(run, plan)
    issued.layout = layout_checksums(run.layout)
    issued.write(run.folder)
    return warnings


def _keep_worksheet(
    roster: Path, kept: CourseList, issued: IssuedFolder, folder: Path
) -> list[str]:
    """Returns warnings."""
    worksheet = worksheet_in(roster)
    if worksheet is None:
        return []
    kept.with_news_of(worksheet, issued).write(folder)
    return [f"{roster}: {FOR_GROUPS}"] if is_for_groups(worksheet.header) else []


def _require_issued(folder: Path) -> None:
    """A slip in the folder's name must not draw other variants than those handed out."""
    if not (folder / FILE_NAME).exists():
        raise InputError(
            f"there is no {FILE_NAME} here, so there is nothing to amend. Name the issued folder "
            f"with {argument('out')}, or leave out {argument('amend')} for a first issue.",
            file=str(folder),
        )


def _new_students(students: Sequence[Student], issued: IssuedFolder, folder: Path) -> list[Student]:
    new = [student for student in students if student.id not in issued.students]
    if len(issued.students) + len(new) > MAX_STUDENTS:
        raise InputError(
            f"the limit is {MAX_STUDENTS} students. Use a second folder for those who have no "
            "sheet yet.",
            file=str(folder),
        )
    return new


def _unfinished(run: PageFiles, issued: IssuedFolder) -> list[IssuedStudent]:
    return [student for student in issued.students.values() if not run.is_done(student)]


def _open(sheet: Sheet, folder: Path) -> IssuedFolder:
    if (folder / FILE_NAME).exists():
        return read_issued(folder)
    for name in (*FOLDERS.values(), *JOINED.values(), "key.csv"):
        path = folder / name
        if path.is_file() or any(path.glob("*")):
            raise InputError(
                f"this folder holds {name} but no {FILE_NAME}. Restore that file from a "
                "backup, since only it holds the keys of what was handed out. If these files belong "
                f"to other work, check the path given with {argument('out')}.",
                file=str(folder),
            )
    return IssuedFolder.start(sheet)


def _try_pages(sheet: Sheet, issued: IssuedFolder, workers: Workers) -> None:
    """A fault in an author's text must show before the folder is tied to that text."""
    # One student for each template of each problem. Invented structures count as one.
    users = {}
    for student in issued.students.values():
        for slot, record in enumerate(student.problems):
            template = "" if record.is_invented else record.template
            users[slot, template] = student
    samples = {student.id: student for student in users.values()}
    list(workers.map(partial(_try_student, sheet), list(samples.values())))


def _try_student(sheet: Sheet, student: IssuedStudent) -> None:
    """Returns nothing, so that no document travels back from a worker."""
    student_documents(sheet, student)
