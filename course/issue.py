"""Issuing a sheet into a folder. However a run ends, the next one completes it.

issued.json is written before any page, and every file is written atomically. So a page that exists
always has its key, and a page that is missing can be made again.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from filelock import FileLock, Timeout

from ..errors import InputError, argument
from ..generator.files.cells import MAX_STUDENTS
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.answer_forms import write_forms
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, IssuedStudent, read_issued
from ..generator.issued.roster import Student, numbered_copies, read_roster
from ..output.pages.sheet import student_documents
from ..output.print.latex.blocks import latex_file, latex_pages
from ..output.print.page_layout import Layout, sheet_layout
from ..output.print.pdf.engines import choose_engine, typeset
from ..output.print.pdf.join import join_pdfs
from ..output.splitting import batches
from .deal import deal
from .reporting import Progress, Warn, no_progress
from .workers import Workers

# pdflatex is slow to start. Typst is not, and small batches keep all cores busy to the end.
STUDENTS_PER_RUN = {"latex": 17, "typst": 3}
# Starting a process costs about as much as the pages of this many students.
STUDENTS_PER_PROCESS = 4
FOLDERS = {"worksheet": "worksheets", "solution": "solutions", "marking": "marking"}


@dataclass(frozen=True)
class IssueOutcome:
    engine: str
    students: int
    added: int
    typeset: int
    warnings: list[str]


@dataclass(frozen=True)
class _Run:
    sheet: Sheet
    folder: Path
    engine: str
    layout: Layout

    @property
    def kinds(self) -> list[str]:
        if self.sheet.spec.exam:
            return ["worksheet", "solution", "marking"]
        return ["worksheet", "solution"]

    def pdf(self, student: IssuedStudent, kind: str) -> Path:
        return self.folder / FOLDERS[kind] / f"{student.file}.pdf"

    def source(self, student: IssuedStudent, kind: str) -> Path:
        return self.folder / "tex" / f"{student.file}-{kind}.tex"

    def is_done(self, student: IssuedStudent) -> bool:
        return all(self.has(student, kind) for kind in self.kinds)

    def has(self, student: IssuedStudent, kind: str) -> bool:
        return _exists(self.pdf(student, kind)) and _exists(self.source(student, kind))


def students_for(roster: Path | None, copies: int | None, warn: Warn) -> list[Student]:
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
) -> IssueOutcome:
    run = _Run(sheet, folder, choose_engine(engine), sheet_layout(sheet))
    with _locked(folder):
        issued = _open(sheet, folder)
        new = [student for student in students if student.id not in issued.students]
        if len(issued.students) + len(new) > MAX_STUDENTS:
            raise InputError(
                f"the limit is {MAX_STUDENTS} students. Use a second folder.", file=str(folder)
            )
        missing = [student for student in issued.students.values() if not run.is_done(student)]
        warnings = [*_renamed(issued, students), *run.layout.warnings(run.engine)]
        useful_jobs = (len(new) + len(missing)) // STUDENTS_PER_PROCESS
        with Workers(min(jobs, useful_jobs)) as workers:
            warnings += deal(sheet, issued, new, workers, progress)
            if new:
                _try_pages(sheet, issued, workers)
                issued.write(folder)
            warnings += write_forms(issued, folder)
            missing += [issued.students[student.id] for student in new]
            _make_all_pages(run, missing, workers, progress)
        _join_for_printing(run, issued)
    return IssueOutcome(run.engine, len(issued.students), len(new), len(missing), warnings)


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
        for name in (".", "tex", *FOLDERS.values()):
            for leftover in (folder / name).glob(".*.partial"):
                leftover.unlink(missing_ok=True)
        yield


def _open(sheet: Sheet, folder: Path) -> IssuedFolder:
    if (folder / FILE_NAME).exists():
        issued = read_issued(folder)
        issued.require_unchanged(sheet, folder)
        return issued
    for name in (*FOLDERS.values(), "worksheets.pdf", "marking.pdf", "key.csv"):
        path = folder / name
        if path.is_file() or any(path.glob("*")):
            raise InputError(
                f"this folder holds {name} but no {FILE_NAME}. Restore that file, or choose "
                f"another folder with {argument('out')}.",
                file=str(folder),
            )
    return IssuedFolder.start(sheet)


def _renamed(issued: IssuedFolder, students: Sequence[Student]) -> Iterator[str]:
    for student in students:
        earlier = issued.students.get(student.id)
        if earlier and student.name and student.name != earlier.name:
            yield (
                f'{student.id} was issued to "{earlier.name}", but the roster now says '
                f'"{student.name}". The issued name is kept.'
            )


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


def _make_all_pages(
    run: _Run, students: Sequence[IssuedStudent], workers: Workers, progress: Progress
) -> None:
    for name, content in run.layout.pictures:
        _update(run.folder / "tex" / name, content)
    # Students with the same templates share most of their pages' content, which Typst then reuses.
    students = sorted(students, key=_templates)
    work = batches(students, STUDENTS_PER_RUN[run.engine], workers.jobs)
    done = 0
    progress("pages", done, len(students))
    for count in workers.map(partial(_make_pages, run), work):
        done += count
        progress("pages", done, len(students))


def _templates(student: IssuedStudent) -> list[str]:
    return [record.template for record in student.problems]


def _make_pages(run: _Run, students: Sequence[IssuedStudent]) -> int:
    """Writes the sources and the PDFs that are missing, and returns the number of students."""
    paths = []
    documents = []
    sources = []
    for student in students:
        for kind, document in student_documents(run.sheet, student).items():
            if run.has(student, kind):
                continue
            pages = latex_pages(document, run.layout)
            source = latex_file([pages], document.language, run.layout)
            _update(run.source(student, kind), source.encode())
            pdf = run.pdf(student, kind)
            if not _exists(pdf):
                paths.append(pdf)
                documents.append(document)
                sources.append(pages)
    made = typeset(documents, run.engine, run.layout, sources)
    for path, content in zip(paths, made, strict=True):
        write_atomically(path, content)
    return len(students)


def _join_for_printing(run: _Run, issued: IssuedFolder) -> None:
    """Solutions are not printed for the whole course."""
    for kind in run.kinds:
        if kind != "solution":
            files = [run.pdf(student, kind) for student in issued.students.values()]
            joined = run.folder / f"{FOLDERS[kind]}.pdf"
            join_pdfs(files, joined, duplex=bool(run.sheet.spec.exam))


def _update(path: Path, content: bytes) -> None:
    if not path.is_file() or path.read_bytes() != content:
        write_atomically(path, content)


def _exists(path: Path) -> bool:
    """A power cut can leave a new file empty."""
    return path.is_file() and path.stat().st_size > 0
