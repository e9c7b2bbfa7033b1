"""Issuing a sheet into a folder. However a run ends, the next one completes it.

issued.json is written before any page, and every file is written atomically. So a page that exists
always has its key, and a page that is missing can be made again.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from filelock import FileLock, Timeout

from ..generator.files import write_atomically
from ..generator.forms import write_forms
from ..generator.issued import FILE_NAME, Issued, IssuedStudent, read_issued
from ..generator.roster import MAX_STUDENTS, Student
from ..generator.sheet import Sheet
from ..solver.errors import InputError
from .dealing import deal
from .print_file import join_pdfs
from .sheet_pages import student_documents
from .typeset.engines import choose_engine, typeset
from .typeset.latex import latex_file, latex_pages
from .typeset.layout import Layout
from .workers import Workers, batches

# Called with the stage ("variants" or "pages"), the students done, and their total.
Progress = Callable[[str, int, int], None]
STUDENTS_PER_RUN = 16
# Starting a process costs about as much as the pages of this many students.
STUDENTS_PER_PROCESS = 4


@dataclass(frozen=True)
class Outcome:
    engine: str
    students: int
    added: int
    typeset: int
    warnings: list[str]


def issue_sheet(
    sheet: Sheet,
    students: Sequence[Student],
    folder: Path,
    engine: str = "auto",
    jobs: int = 1,
    progress: Progress = lambda stage, done, total: None,
) -> Outcome:
    engine = choose_engine(engine)
    with _locked(folder):
        issued = _open(sheet, folder)
        new = [student for student in students if student.id not in issued.students]
        if len(issued.students) + len(new) > MAX_STUDENTS:
            raise InputError(
                f"the limit is {MAX_STUDENTS} students. Use a second folder.", file=str(folder)
            )
        missing = [
            s for s in issued.students.values() if not all(map(Path.exists, _files(folder, s)))
        ]
        jobs = max(1, min(jobs, (len(new) + len(missing)) // STUDENTS_PER_PROCESS))
        with Workers(jobs) as workers:
            warnings = deal(sheet, issued, new, workers, progress)
            if new:
                _try_pages(sheet, issued)
                issued.write(folder)
            warnings += write_forms(issued, folder)
            missing += [issued.students[student.id] for student in new]
            done, make = 0, partial(_make_pages, sheet, folder, engine)
            progress("pages", done, len(missing))
            for count in workers.map(make, batches(missing, jobs, STUDENTS_PER_RUN)):
                done += count
                progress("pages", done, len(missing))
        join_pdfs(
            [_files(folder, s)[0] for s in issued.students.values()], folder / "worksheets.pdf"
        )
    return Outcome(engine, len(issued.students), len(new), len(missing), warnings)


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The system lifts this lock when its process ends, so a killed run blocks nothing."""
    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise InputError(
            "another run is writing to this folder. Wait for it to end, then run again.",
            file=str(folder),
        ) from None
    with lock:
        for leftover in (*folder.glob(".*.partial"), *folder.glob("*/.*.partial")):
            leftover.unlink(missing_ok=True)
        yield


def _open(sheet: Sheet, folder: Path) -> Issued:
    if (folder / FILE_NAME).exists():
        issued = read_issued(folder)
        issued.require_unchanged(sheet, folder)
        return issued
    for name in ("worksheets", "solutions", "worksheets.pdf", "key.csv"):
        if (path := folder / name).is_file() or any(path.glob("*")):
            raise InputError(
                f"this folder holds {name} but no {FILE_NAME}. Restore that file, or choose "
                "another folder with --out.",
                file=str(folder),
            )
    return Issued.start(sheet)


def _try_pages(sheet: Sheet, issued: Issued) -> None:
    """A fault in an author's text must show before the folder is tied to that text."""
    users = {r["template"]: s for s in issued.students.values() for r in s.problems}
    for student in {student.id: student for student in users.values()}.values():
        student_documents(sheet, student)


def _files(folder: Path, student: IssuedStudent) -> tuple[Path, Path, Path, Path]:
    return (
        folder / "worksheets" / f"{student.file}.pdf",
        folder / "solutions" / f"{student.file}.pdf",
        folder / "tex" / f"{student.file}-worksheet.tex",
        folder / "tex" / f"{student.file}-solution.tex",
    )


def _make_pages(sheet: Sheet, folder: Path, engine: str, students: Sequence[IssuedStudent]) -> int:
    layout = Layout()
    wanted = []
    for student in students:
        files = _files(folder, student)
        for document, pdf, source in zip(
            student_documents(sheet, student), files[:2], files[2:], strict=True
        ):
            pages = latex_pages(document, layout)
            if not source.exists():
                write_atomically(source, latex_file([pages], sheet.language, layout))
            if not pdf.exists():
                wanted.append((pdf, document, pages))
    made = typeset([entry[1] for entry in wanted], engine, layout, [entry[2] for entry in wanted])
    for (pdf, _, _), content in zip(wanted, made, strict=True):
        write_atomically(pdf, content)
    return len(students)
