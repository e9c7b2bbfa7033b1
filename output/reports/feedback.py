"""A page for each student, with every answer, its key, its verdict and a hint."""

import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from ...checkers.grading import Grading
from ...checkers.marks import AnswerMark, StudentResult
from ...course.workers import Progress, Workers
from ...generator.files.writing import write_atomically
from ...generator.formats.units import POWERS
from ...generator.formats.value_types import in_language
from ..language.wording import Words
from ..model.document import Block, Cell, Document, Heading, Paragraph, Rich, Strong, Table
from ..model.formula import Math
from ..notation.numbers import number, with_unit
from ..print.page_layout import Layout
from ..print.pdf.engines import typeset
from ..splitting import batches
from .hints import hint_text

# Says which marks each page shows, so that no page outlives its marks.
INDEX = ".index.json"
PAGES_PER_RUN, PAGES_PER_PROCESS = 64, 40
COLUMNS = ("answer", "given", "key", "verdict", "points")
UNBROKEN = 24


def update_feedback(
    grading: Grading, folder: Path, engine: str | None, jobs: int, progress: Progress
) -> int:
    """Returns the number of pages that are up to date. Without an engine, none is made."""
    title, course = grading.sheet_text("title"), grading.sheet_text("course")
    pages = {f"{result.student.file}.pdf": result for result in grading.handed_in}
    wanted = {name: _digest(result) for name, result in pages.items()}
    before = _read_index(folder)
    kept = {
        name for name in wanted if before.get(name) == wanted[name] and (folder / name).exists()
    }
    for path in folder.glob("*.pdf"):
        if path.name in before and path.name not in kept:
            path.unlink()
    if engine is None:
        return len(kept)
    write_atomically(folder / INDEX, json.dumps(wanted))
    work = [
        (name, feedback(result, grading.language, title, course))
        for name, result in pages.items()
        if name not in kept
    ]
    done = 0
    with Workers(min(jobs, len(work) // PAGES_PER_PROCESS)) as workers:
        runs = batches(work, PAGES_PER_RUN, workers.jobs)
        for count in workers.map(partial(_make_pages, folder, engine), runs):
            done += count
            progress("feedback", done, len(work))
    return len(pages)


def _digest(result: StudentResult) -> str:
    student = result.student
    shown = (student.name, student.code, result.marks, result.discussions, result.grade)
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


def feedback(result: StudentResult, language: str, title: str, course: str = "") -> Document:
    words, student = Words(language), result.student
    key = "marks.with_grade" if result.grade else "marks.total"
    total = words.plain(key, points=_out_of(words, *result.total()), grade=result.grade or "")
    blocks: list[Block] = [Paragraph((Strong(total),))]
    if any(discussion.points is None for discussion in result.discussions.values()):
        blocks.append(Paragraph(words("marks.provisional")))
    if any(mark.verdict == "carried" for mark in result.marks.values()):
        blocks.append(Paragraph(words("marks.carried_means")))
    for problem in range(1, len(student.problems) + 1):
        blocks += _problem(words, result, problem)
    kind = words.plain("marks.feedback")
    return Document(
        language, title, tuple(blocks), course, kind, student.name, student.id, student.code
    )


def _out_of(words: Words, points: float | None, most: float, key: str = "marks.of_points") -> str:
    shown = "–" if points is None else words.decimal(round(points, 2))
    return words.plain(key, points=shown, maximum=words.decimal(round(most, 2)))


def _problem(words: Words, result: StudentResult, problem: int) -> Iterator[Block]:
    heading = words("marks.problem", number=problem)
    if title := result.student.problems[problem - 1]["problem"].get("title"):
        heading = words("sheet.problem", number=problem, title=in_language(title, words.language))
    rows: list[list[Cell]] = []
    for name, mark in result.marks.items():
        if name.startswith(f"{problem}."):
            points = _out_of(words, mark.points, mark.maximum, "marks.of") if mark.maximum else ""
            given = re.sub(rf"(\S{{{UNBROKEN}}})(?=\S)", r"\1 ", mark.given).replace("-", "−")
            verdict = words.plain(f"marks.{mark.verdict}")
            stressed = Strong(verdict) if mark.verdict in ("wrong", "unreadable") else verdict
            rows.append([(name,), (given,), _key(mark), (stressed,), (points,), _hint(words, mark)])
    for name, entry in result.discussions.items():
        if name.startswith(f"{problem}."):
            verdict = words.plain("marks.open" if entry.points is None else "marks.by_hand")
            points = _out_of(words, entry.points, entry.maximum, "marks.of")
            rows.append(
                [(name,), (), (), (verdict,), (points,), (entry.comment,) if entry.comment else ()]
            )
    if rows:
        yield Heading(1, heading, _out_of(words, *result.total(problem), "marks.of"))
        names = (*COLUMNS, "hint") if any(row[-1] for row in rows) else COLUMNS
        header = tuple(words(f"marks.{name}") for name in names)
        yield Table(header, tuple(tuple(row[: len(names)]) for row in rows), "lrrlrl"[: len(names)])


def _key(mark: AnswerMark) -> Rich | Math:
    if isinstance(mark.key, str):
        raised = re.sub(r"\^(\d+)", lambda power: power[1].translate(POWERS), mark.key)
        return (raised.replace("*", "·").replace("-", "−"),)
    return with_unit(number(mark.key), mark.unit)


def _hint(words: Words, mark: AnswerMark) -> Rich:
    if mark.comment is not None:
        return (mark.comment,) if mark.comment else words("marks.set_by_hand")
    sentences: list[Rich] = []
    if mark.followed is not None:
        sentences.append(words("marks.follows", value=with_unit(number(mark.followed), mark.unit)))
    if mark.hint:
        sentences.append((hint_text(mark.hint, words.language, mark.unit),))
    return tuple(part for sentence in sentences for part in (" ", *sentence))[1:]
