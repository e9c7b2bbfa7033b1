"""Keeping the folder of feedback PDFs in step with the marks."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

from ..checkers.grading import Grading
from ..checkers.marks import StudentResult
from ..generator.files.writing import write_atomically
from ..output.model.document import Document
from ..output.print.page_layout import Layout
from ..output.print.pdf.engines import typeset
from ..output.reports.answer_symbols import student_symbols
from ..output.reports.feedback import feedback
from ..output.splitting import batches
from .reporting import Progress
from .workers import Workers

# Says which marks each page shows, so that no page outlives its marks.
INDEX = ".index.json"
PAGES_PER_RUN = 64
PAGES_PER_PROCESS = 40


def update_feedback(
    grading: Grading, folder: Path, engine: str | None, jobs: int, progress: Progress
) -> int:
    """Returns the number of pages that are up to date. Without an engine, none is made."""
    pages = {f"{result.student.file}.pdf": result for result in grading.handed_in}
    wanted = {name: _digest(grading, result) for name, result in pages.items()}
    kept = _remove_outdated(folder, wanted)
    if engine is None:
        return len(kept)
    write_atomically(folder / INDEX, json.dumps(wanted))
    sheet = grading.issued.sheet
    work = []
    for name, result in pages.items():
        if name not in kept:
            symbols = student_symbols(grading.issued, result.student)
            page = feedback(result, sheet.language, sheet.title, sheet.course, symbols)
            work.append((name, page))
    done = 0
    with Workers(min(jobs, len(work) // PAGES_PER_PROCESS)) as workers:
        runs = batches(work, PAGES_PER_RUN, workers.jobs)
        for count in workers.map(partial(_make_pages, folder, engine), runs):
            done += count
            progress("feedback", done, len(work))
    return len(pages)


def _remove_outdated(folder: Path, wanted: Mapping[str, str]) -> set[str]:
    """Returns the pages that are kept. A file that the index does not know is left alone."""
    before = _read_index(folder)
    kept = set()
    for name, digest in wanted.items():
        if before.get(name) == digest and (folder / name).exists():
            kept.add(name)
    for path in folder.glob("*.pdf"):
        if path.name in before and path.name not in kept:
            path.unlink()
    return kept


def _digest(grading: Grading, result: StudentResult) -> str:
    sheet, student = grading.issued.sheet, result.student
    # A problem's text gives its title and its symbols.
    texts = [sheet.title, sheet.course, *(record.problem for record in student.problems)]
    marks = (result.marks, result.discussions, result.extras, result.whole_problems, result.grade)
    shown = (sheet.language, texts, student.name, student.code, marks)
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:20]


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
