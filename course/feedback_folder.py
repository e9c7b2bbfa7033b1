"""Keeping the folder of feedback PDFs in step with the marks."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..checkers.grading import Grading
from ..checkers.marks import StudentResult
from ..generator.files.writing import write_atomically
from ..output.model.document import Document
from ..output.print.page_layout import Layout
from ..output.print.pdf.engines import typeset
from ..output.print.scripts import foreign_letters
from ..output.reports.answer_symbols import student_symbols
from ..output.reports.feedback import feedback
from ..output.splitting import batches
from .font_warning import MissingLetters, font_warnings
from .page_files import is_whole
from .reporting import Progress
from .workers import Workers

# Says which marks each page shows, so that no page outlives its marks.
INDEX = ".index.json"
PAGES_PER_RUN = 64
PAGES_PER_PROCESS = 40


class FeedbackState(NamedTuple):
    """`pages` is the number of those that are up to date."""

    pages: int
    warnings: list[str]


class _WantedPages:
    """Those that the present marks call for, by their files' names."""

    def __init__(self, grading: Grading) -> None:
        self.results = {f"{result.student.file}.pdf": result for result in grading.handed_in}
        self.shown = {name: _shown(grading, result) for name, result in self.results.items()}
        self.missing_letters = _without_font("".join(self.shown.values()))
        self.digests = {
            name: _digest(shown, self.missing_letters) for name, shown in self.shown.items()
        }

    def found_in(self, folder: Path, index: Mapping[str, str]) -> list[str]:
        return [
            name
            for name, digest in self.digests.items()
            if index.get(name) == digest and is_whole(folder / name)
        ]


def update_feedback(
    grading: Grading, folder: Path, engine: str | None, jobs: int, progress: Progress
) -> FeedbackState:
    """Without an engine, no page is made."""
    wanted = _WantedPages(grading)
    pages = wanted.results
    kept = _remove_outdated(folder, wanted)
    if engine is None:
        return FeedbackState(len(kept), [])
    write_atomically(folder / INDEX, json.dumps(wanted.digests))
    work = [(name, _page(grading, result)) for name, result in pages.items() if name not in kept]
    done = 0
    with Workers(min(jobs, len(work) // PAGES_PER_PROCESS)) as workers:
        runs = batches(work, PAGES_PER_RUN, workers.jobs)
        for count in workers.map(partial(_make_pages, folder, engine), runs):
            done += count
            progress("feedback", done, len(work))
    missing = wanted.missing_letters
    lacking = []
    for name, result in pages.items():
        if missing and not missing.isdisjoint(foreign_letters(wanted.shown[name])):
            # Not all of a problem's text is on the page.
            printed = foreign_letters(result.student.name + repr(_page(grading, result)))
            lacking.append(MissingLetters(result.student, missing & printed))
    return FeedbackState(len(pages), font_warnings(lacking, "feedback pages"))


def _page(grading: Grading, result: StudentResult) -> Document:
    sheet = grading.issued.sheet
    symbols = student_symbols(grading.issued, result.student)
    return feedback(result, sheet.language, sheet.title, sheet.course, symbols)


def _without_font(text: str) -> frozenset[str]:
    letters = foreign_letters(text)
    if not letters:
        return frozenset()
    from ..output.print.fonts import choose_fonts, notice_new_fonts

    notice_new_fonts()
    return choose_fonts(letters).missing


def current_pages(grading: Grading, folder: Path) -> dict[str, Path]:
    """Those that show the present marks, by the students' IDs."""
    wanted = _WantedPages(grading)
    names = wanted.found_in(folder, _read_index(folder))
    return {wanted.results[name].student.id: folder / name for name in names}


def _remove_outdated(folder: Path, wanted: _WantedPages) -> set[str]:
    """Returns the pages that are kept. A file that the index does not know is left alone."""
    before = _read_index(folder)
    kept = set(wanted.found_in(folder, before))
    for path in folder.glob("*.pdf"):
        if path.name in before and path.name not in kept:
            path.unlink()
    return kept


def _shown(grading: Grading, result: StudentResult) -> str:
    """All that the page is made from."""
    sheet, student = grading.issued.sheet, result.student
    # A problem's text gives its title and its symbols.
    texts = [sheet.title, sheet.course, *(record.problem for record in student.problems)]
    marks = (result.marks, result.discussions, result.extras, result.whole_problems, result.grade)
    shown = repr((sheet.language, texts, student.name, student.code, marks))
    if student.id_kind != "number":
        shown += student.id_kind + student.id
    if not student.name.isprintable():
        shown += student.name  # With the rare letters that repr() does not know.
    return shown


def _digest(shown: str, missing: frozenset[str]) -> str:
    """A page in another script is made again when a font for one of its letters comes."""
    if letters := foreign_letters(shown):
        shown += repr(sorted(missing & letters))
    return hashlib.sha256(shown.encode(errors="replace")).hexdigest()[:20]


def _read_index(folder: Path) -> dict[str, str]:
    """Without an index, no page that lies there can be trusted."""
    try:
        return dict(json.loads((folder / INDEX).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {path.name: "" for path in folder.glob("*.pdf")}


def _make_pages(folder: Path, engine: str, work: Sequence[tuple[str, Document]]) -> int:
    made = typeset([document for _, document in work], engine, Layout())
    for (name, _), content in zip(work, made, strict=True):
        write_atomically(folder / name, content)
    return len(work)
