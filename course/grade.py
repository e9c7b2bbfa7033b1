"""Grading an issued folder, and writing the results into it.

However a run ends, nothing is lost: the answers are copied and the earlier results are kept aside
before anything is replaced. The run's record comes last, so that a run which was cut short is not
taken for the one before.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from ..checkers.grading import Grading, grade, grade_files
from ..checkers.reading.course_list import CourseList, list_and_answers
from ..checkers.reading.handed_files import HandedFile, LoadedFile
from ..checkers.reading.override_rows import STEM, override_files
from ..checkers.review.changes import (
    ChangedMark,
    changed_marks,
    recorded_students,
    with_lost_answers,
)
from ..generator.files.writing import write_atomically
from ..generator.issued.issued_file import IssuedFolder, read_issued
from ..output.reports import gradebook, mark_tables
from ..output.reports.results import FOLDER
from ..output.reports.spreadsheets import as_csv
from . import kept_answers, run_record
from .counting_files import files_to_mark
from .folder_lock import locked, require_issued
from .grade_warnings import dropped_earlier, left_over, lost_marks, unmarked_originals
from .reporting import Progress, no_progress
from .run_record import LastRun, RunRecord
from .workers import Workers
from .worksheet_file import WorksheetOutcome, write_worksheet

# Up to this many, starting processes takes longer than marking.
STUDENTS_FOR_ONE_PROCESS = 60


@dataclass(frozen=True)
class GradeOutcome:
    """`changes` is None for a folder's first run. `kept_aside` is where earlier results went."""

    grading: Grading
    feedback_pages: int
    changes: list[ChangedMark] | None
    kept_aside: Path | None
    warnings: list[str]
    worksheet: WorksheetOutcome


def mark_folder(folder: Path, answers: Sequence[Path], progress: Progress = no_progress) -> Grading:
    """Reads, and writes nothing."""
    return grade(folder, answers, progress)


def mark_files(
    folder: Path,
    issued: IssuedFolder,
    files: Sequence[LoadedFile],
    course_list: CourseList,
    jobs: int,
    progress: Progress,
) -> Grading:
    with Workers(jobs) as workers:
        return grade_files(folder, issued, files, course_list, progress, partial(_spread, workers))


def _spread(
    workers: Workers, mark: Callable[[Any], Any], batches: Sequence[Sequence[Any]]
) -> Iterable[Any]:
    """Only now is the number of papers known, since a quiz brings its own students."""
    if sum(map(len, batches)) <= STUDENTS_FOR_ONE_PROCESS:
        return map(mark, batches)
    return workers.map(mark, batches)


def record_of(grading: Grading, files: Sequence[HandedFile], basis: str) -> RunRecord:
    findings = [*grading.faults, *grading.doubts]
    to_review = [finding for finding in findings if finding.cause != "open_discussion"]
    students = recorded_students(grading.results, to_review)
    takers = {key: dict(person.identifiers) for key, person in grading.moodle.quiz_takers.items()}
    return RunRecord(basis, tuple(files), students, len(to_review), quiz_takers=takers)


def grade_folder(
    folder: Path,
    answers: Sequence[Path],
    engine: str | None,
    jobs: int = 1,
    progress: Progress = no_progress,
    add: bool = False,
) -> GradeOutcome:
    """Marks, and writes all results. Without an `engine`, no feedback PDF is made.

    What was handed in before counts too with `add`, and where there are no `answers`.
    """
    from ..output.print.pdf.engines import choose_engine
    from .feedback_folder import update_feedback

    chosen = None if engine is None else choose_engine(engine)
    require_issued(folder)
    with locked(folder, (FOLDER, f"{FOLDER}/feedback", kept_answers.KEPT)):
        issued = read_issued(folder)
        last = run_record.last_run(folder)
        course_list, answers = list_and_answers(folder, issued, answers)
        files = files_to_mark(folder, issued, answers, last, add)
        listed = [loaded.file for loaded in files]
        course_list.write(folder)
        # Taken before marking, so that an edit during the run shows as one after it.
        basis = run_record.basis_of(folder, listed)
        grading = mark_files(folder, issued, files, course_list, jobs, progress)
        record = record_of(grading, listed, basis)
        changes = changed_marks(last.record.students, record.students) if last else None

        kept_answers.write_copies(folder, files)
        grading.moodle.quiz_variants.write(folder)
        aside = _keep_earlier(folder, last, record, bool(changes)) if last else None
        if last:
            dropped = dict(last.record.dropped)
            if aside and answers and not add:
                dropped[aside.name] = tuple(
                    with_lost_answers(last.record.students, record.students)
                )
            record = replace(record, dropped=run_record.still_dropped(folder, dropped, record))
        kept_answers.write_index(folder, listed)
        if not override_files(folder):
            overrides = as_csv(mark_tables.blank_overrides(grading))
            write_atomically(folder / f"{STEM}.csv", overrides)
            record = replace(record, basis=run_record.basis_of(folder, listed))
        _write_results(grading, changes or [], folder)
        worksheet = write_worksheet(grading, folder)
        feedback = update_feedback(grading, folder / FOLDER / "feedback", chosen, jobs, progress)
        run_record.write_record(folder, record)

    warnings = [*worksheet.warnings, *left_over(folder, grading, listed, last)]
    if last and aside:
        warnings += lost_marks(folder, grading, last.record, record, aside, add)
    if last:
        warnings += dropped_earlier(
            folder, run_record.still_dropped(folder, last.record.dropped, record)
        )
    if add or not answers:
        warnings += unmarked_originals(folder, listed)
        if last and last.recalled:
            warnings.append(
                "the earlier run kept no copies, so its answers are read back from marks.csv. "
                f"Rows that it could not mark are not among them: see review.csv in {aside}."
            )
    warnings += feedback.warnings
    return GradeOutcome(grading, feedback.pages, changes, aside, warnings, worksheet)


def _keep_earlier(folder: Path, last: LastRun, record: RunRecord, differs: bool) -> Path | None:
    """Unless the new results hold all that they did."""
    if not last.record.basis:
        kept_answers.write_copies(folder, last.recalled)
        run_record.write_record(folder, last.record)
    elif not differs and not record.drops_files_of(last.record):
        return None
    return run_record.keep_aside(folder)


def _write_results(grading: Grading, changes: Sequence[ChangedMark], folder: Path) -> None:
    """All but the feedback."""
    from ..output.reports.report import report

    results = mark_tables.result_rows(grading)
    review = mark_tables.review_rows(grading)
    files: dict[str, str | bytes] = {
        "marks.csv": as_csv(mark_tables.answer_rows(grading)),
        "results.csv": as_csv(results),
        "review.csv": as_csv(review),
        "changes.csv": as_csv(mark_tables.change_rows(changes)),
        "moodle.csv": as_csv(gradebook.moodle_rows(grading)),
        "report.html": report(grading),
        "results.xlsx": mark_tables.as_workbook(grading, results, review),
    }
    for name, content in files.items():
        write_atomically(folder / FOLDER / name, content)
