"""Grading an issued folder, and writing the results into it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..checkers.grading import Grading, grade
from ..checkers.marking.overrides import STEM, override_files
from ..errors import InputError
from ..generator.files.writing import write_atomically
from ..output.reports import mark_tables
from ..output.reports.results import FOLDER
from .reporting import Progress, no_progress


@dataclass(frozen=True)
class GradeOutcome:
    grading: Grading
    feedback_pages: int


def mark_folder(folder: Path, answers: Sequence[Path], progress: Progress = no_progress) -> Grading:
    """Reads, and writes nothing."""
    return grade(folder, answers, progress)


def grade_folder(
    folder: Path,
    answers: Sequence[Path],
    engine: str | None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> GradeOutcome:
    """Marks, and writes all results. Without an `engine`, no feedback PDF is made."""
    from ..output.print.pdf.engines import choose_engine
    from .feedback_folder import update_feedback

    _require_outside(answers, folder / FOLDER)
    chosen = None if engine is None else choose_engine(engine)
    grading = mark_folder(folder, answers, progress)
    _write_results(grading, folder)
    pages = update_feedback(grading, folder / FOLDER / "feedback", chosen, jobs, progress)
    return GradeOutcome(grading, pages)


def _require_outside(answers: Sequence[Path], results: Path) -> None:
    for path in answers:
        if path.resolve().is_relative_to(results.resolve()):
            raise InputError(
                f"grading writes its results into {results}. Keep the answers in another place.",
                file=str(path),
            )


def _write_results(grading: Grading, folder: Path) -> None:
    """All but the feedback. The lecturer's overrides are started once, and never written again."""
    from ..output.reports.report import report

    if not override_files(folder):
        overrides = mark_tables.as_csv(mark_tables.blank_overrides(grading))
        write_atomically(folder / f"{STEM}.csv", overrides)
    results = mark_tables.result_rows(grading)
    review = mark_tables.review_rows(grading)
    files: dict[str, str | bytes] = {
        "results.csv": mark_tables.as_csv(results),
        "marks.csv": mark_tables.as_csv(mark_tables.answer_rows(grading)),
        "review.csv": mark_tables.as_csv(review),
        "moodle.csv": mark_tables.as_csv(mark_tables.moodle_rows(grading)),
        "report.html": report(grading),
        "results.xlsx": mark_tables.as_workbook(grading, results, review),
    }
    for name, content in files.items():
        write_atomically(folder / FOLDER / name, content)
