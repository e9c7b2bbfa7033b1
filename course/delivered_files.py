"""The files that go to each student. None is delivered that the folder has outdated."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from ..checkers.grading import Grading
from ..checkers.reading.course_list import CourseList
from ..errors import InputError
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.amendments import some_of
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, IssuedStudent
from ..output.export.letterhead import Letterhead, issued_letterhead
from ..output.export.web_page import student_page
from ..output.language.wording import Words
from ..output.reports.results import FOLDER
from ..output.splitting import batches
from . import kept_answers, run_record
from .counting_files import files_so_far
from .feedback_folder import current_pages
from .grade import mark_files
from .grade_warnings import grade_command
from .page_files import FOLDERS, is_whole
from .reporting import Progress, Warn
from .workers import Workers

PAGES_PER_BATCH = 10
PAGES_PER_PROCESS = 20

# One student's files, by the names under which they get them.
OwnFiles = Mapping[str, Path | bytes]


def _stem(issued: IssuedFolder, kind: str, student: str) -> str:
    """All kinds end up side by side, and a file that is delivered again replaces its namesake."""
    word = Words(issued.sheet.language).plain(f"deliver.{kind}")
    return f"{word}-{issued.students[student].file}"


def _issued_pdfs(
    folder: Path, issued: IssuedFolder, kind: str, students: Sequence[str]
) -> dict[str, OwnFiles]:
    paths = {key: folder / FOLDERS[kind] / f"{issued.students[key].file}.pdf" for key in students}
    if missing := [student for student, path in paths.items() if not is_whole(path)]:
        raise InputError(
            f"the {kind} of {some_of(missing)} is missing. Run `baustatik sheets` again to make it.",
            file=str(folder / FOLDERS[kind]),
        )
    return {key: {f"{_stem(issued, kind, key)}.pdf": path} for key, path in paths.items()}


def solutions(folder: Path, issued: IssuedFolder, students: Sequence[str]) -> dict[str, OwnFiles]:
    return _issued_pdfs(folder, issued, "solution", students)


def worksheets(
    folder: Path,
    issued: IssuedFolder,
    students: Sequence[str],
    jobs: int,
    progress: Progress,
    warn: Warn,
) -> dict[str, OwnFiles]:
    """Each PDF comes with the web page to type the answers into."""
    files = _issued_pdfs(folder, issued, "worksheet", students)
    sheet = issued.as_sheet(folder / FILE_NAME)
    head = issued_letterhead(sheet, issued, folder)
    warn(head.warnings)
    done = 0
    with Workers(min(jobs, len(students) // PAGES_PER_PROCESS)) as workers:
        work = batches([issued.students[key] for key in students], PAGES_PER_BATCH, workers.jobs)
        for pages in workers.map(partial(_web_pages, sheet, head), work):
            for key, page in pages.items():
                files[key] = {**files[key], f"{_stem(issued, 'worksheet', key)}.html": page}
            done += len(pages)
            progress("pages", done, len(students))
    return files


def _web_pages(
    sheet: Sheet, head: Letterhead, students: Sequence[IssuedStudent]
) -> dict[str, bytes]:
    return {student.id: student_page(sheet, student, head).encode() for student in students}


def current_grading(
    folder: Path, issued: IssuedFolder, course_list: CourseList, jobs: int, progress: Progress
) -> Grading:
    """Marked again, since an amendment or an override may have come after the last run."""
    last = run_record.last_run(folder)
    grading = None
    if last:
        files = kept_answers.with_content(folder, files_so_far(folder, last), last.recalled)
        grading = mark_files(folder, issued, files, course_list, jobs, progress)
    if grading is None or not grading.handed_in:
        command = grade_command(folder, Path("ANSWERS"))
        raise InputError(f"nobody has marks here yet. Run {command} first.", file=str(folder))
    return grading


def feedback_files(
    folder: Path, grading: Grading, students: Sequence[str], list_file: Path | None
) -> dict[str, OwnFiles]:
    """The `list_file` is a grading worksheet, which may tell whose an upload is."""
    pages = current_pages(grading, folder / FOLDER / "feedback")
    if outdated := [student for student in students if student not in pages]:
        command = grade_command(folder, list_file) if list_file else grade_command(folder)
        raise InputError(
            f"the feedback of {some_of(outdated)} is missing, or older than their marks. Run "
            f"{command} first, without --no-feedback.",
            file=str(folder),
        )
    return {key: {f"{_stem(grading.issued, 'feedback', key)}.pdf": pages[key]} for key in students}
