"""A page for each student, with every answer, its key, its verdict and a hint."""

import re
from collections.abc import Iterator

from ...checkers.marks import AnswerMark, StudentResult
from ...generator.formats.units import POWERS
from ...generator.formats.value_types import in_language
from ..language.wording import Words
from ..model.document import Block, Cell, Document, Heading, Paragraph, Rich, Strong, Table
from ..model.formula import Math
from ..notation.numbers import number, with_unit
from .hints import hint_text

COLUMNS = ("answer", "given", "key", "verdict", "points")
UNBROKEN = 24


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
