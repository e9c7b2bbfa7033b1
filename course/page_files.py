"""The pages of an issued folder. One that exists is up to date, and one that is missing is made."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.answer_forms import update_file
from ..generator.issued.issued_file import IssuedFolder, IssuedStudent
from ..output.pages.sheet import student_documents
from ..output.print.latex.blocks import latex_file, latex_pages
from ..output.print.latex.drawn_words import named_words
from ..output.print.page_layout import Layout
from ..output.print.pdf.engines import typeset
from ..output.print.pdf.join import join_pdfs
from ..output.splitting import batches
from .reporting import Progress
from .workers import Workers

# pdflatex is slow to start. Typst is not, and small batches keep all cores busy to the end.
STUDENTS_PER_RUN = {"latex": 17, "typst": 3}
FOLDERS = {"worksheet": "worksheets", "solution": "solutions", "marking": "marking"}
# Solutions are not printed for the whole course.
JOINED = {"worksheet": "worksheets.pdf", "marking": "marking.pdf"}


@dataclass(frozen=True)
class PageFiles:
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
        return is_whole(self.pdf(student, kind)) and is_whole(self.source(student, kind))

    def has_any_pdf(self) -> bool:
        return any(any((self.folder / name).glob("*.pdf")) for name in FOLDERS.values())


def withdraw_pages(
    run: PageFiles, issued: IssuedFolder, kinds: Mapping[str, Collection[str]]
) -> None:
    """Deletes these kinds of page, by the students' IDs, and the print files that hold them."""
    for kind, name in JOINED.items():
        if any(kind in outdated for outdated in kinds.values()):
            (run.folder / name).unlink(missing_ok=True)
    for identity, outdated in kinds.items():
        for kind in outdated:
            run.pdf(issued.students[identity], kind).unlink(missing_ok=True)
            run.source(issued.students[identity], kind).unlink(missing_ok=True)


def make_all_pages(
    run: PageFiles, students: Sequence[IssuedStudent], workers: Workers, progress: Progress
) -> None:
    for name, content in run.layout.pictures:
        update_file(run.folder / "tex" / name, content)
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


def _make_pages(run: PageFiles, students: Sequence[IssuedStudent]) -> int:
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
            update_file(run.source(student, kind), source.encode())
            pdf = run.pdf(student, kind)
            # Without its source, nothing says whether the page was made before a font came.
            if not is_whole(pdf) or named_words(pages):
                paths.append(pdf)
                documents.append(document)
                sources.append(pages)
    made = typeset(documents, run.engine, run.layout, sources)
    for path, content in zip(paths, made, strict=True):
        write_atomically(path, content)
    return len(students)


def join_for_printing(run: PageFiles, issued: IssuedFolder) -> None:
    for kind, name in JOINED.items():
        if kind in run.kinds:
            files = [run.pdf(student, kind) for student in issued.students.values()]
            join_pdfs(files, run.folder / name, duplex=bool(run.sheet.spec.exam))


def is_whole(path: Path) -> bool:
    """A power cut can leave a new file empty."""
    return path.is_file() and path.stat().st_size > 0
