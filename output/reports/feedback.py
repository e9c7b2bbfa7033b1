"""A page for each student, with every answer, its key, its verdict and a hint."""

import re
from collections.abc import Iterator

from ...checkers.marks import AnswerMark, DiscussionMark, StudentResult
from ...generator.formats.units import POWERS
from ...generator.formats.value_types import in_language
from ..language.wording import Words
from ..model.document import Block, Cell, Document, Heading, Paragraph, Rich, Strong, Table
from ..model.formula import Math
from ..notation.numbers import number, with_unit
from .hints import hint_text

COLUMNS = ("answer", "given", "key", "verdict", "points", "hint")
ALIGNMENT = "lrrlrl"
# A student's text gets a space after so many characters, so that its cell can break.
UNBROKEN = 24


def feedback(result: StudentResult, language: str, title: str, course: str = "") -> Document:
    words = Words(language)
    student = result.student
    total = _out_of(words, result.points, result.maximum, "marks.of_points")
    if result.grade:
        total = words.plain("marks.with_grade", points=total, grade=result.grade)
    else:
        total = words.plain("marks.total", points=total)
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


def _out_of(words: Words, points: float | None, most: float, key: str = "marks.of") -> str:
    shown = "–" if points is None else words.decimal(round(points, 2))
    return words.plain(key, points=shown, maximum=words.decimal(round(most, 2)))


def _problem(words: Words, result: StudentResult, problem: int) -> Iterator[Block]:
    prefix = f"{problem}."
    rows = []
    for name, mark in result.marks.items():
        if name.startswith(prefix):
            rows.append(_answer_row(words, name, mark))
    for name, discussion in result.discussions.items():
        if name.startswith(prefix):
            rows.append(_discussion_row(words, name, discussion))
    if not rows:
        return
    yield Heading(1, _heading(words, result, problem), _out_of(words, *result.total(problem)))
    # The last column is left out where no row has a hint.
    width = len(COLUMNS)
    if not any(row[-1] for row in rows):
        width -= 1
    header = tuple(words(f"marks.{name}") for name in COLUMNS[:width])
    yield Table(header, tuple(row[:width] for row in rows), ALIGNMENT[:width])


def _heading(words: Words, result: StudentResult, problem: int) -> Rich:
    title = result.student.problems[problem - 1].title
    if not title:
        return words("marks.problem", number=problem)
    return words("sheet.problem", number=problem, title=in_language(title, words.language))


def _answer_row(words: Words, name: str, mark: AnswerMark) -> tuple[Cell, ...]:
    given = re.sub(rf"(\S{{{UNBROKEN}}})(?=\S)", r"\1 ", mark.given).replace("-", "−")
    verdict = words.plain(f"marks.{mark.verdict}")
    stressed = Strong(verdict) if mark.verdict in ("wrong", "unreadable") else verdict
    points = _out_of(words, mark.points, mark.maximum) if mark.maximum else ""
    return (name,), (given,), _key(mark), (stressed,), (points,), _hint(words, mark)


def _discussion_row(words: Words, name: str, discussion: DiscussionMark) -> tuple[Cell, ...]:
    verdict = words.plain("marks.open" if discussion.points is None else "marks.by_hand")
    points = _out_of(words, discussion.points, discussion.maximum)
    comment = (discussion.comment,) if discussion.comment else ()
    return (name,), (), (), (verdict,), (points,), comment


def _key(mark: AnswerMark) -> Rich | Math:
    if isinstance(mark.key, str):
        raised = re.sub(r"\^(\d+)", lambda power: power[1].translate(POWERS), mark.key)
        return (raised.replace("*", "·").replace("-", "−"),)
    return with_unit(number(mark.key), mark.unit)


def _hint(words: Words, mark: AnswerMark) -> Rich:
    if mark.comment:
        return (mark.comment,)
    if mark.is_set_by_hand:
        return words("marks.set_by_hand")
    text: Rich = ()
    if mark.followed is not None:
        text += words("marks.follows", value=with_unit(number(mark.followed), mark.unit))
    if mark.hint:
        if text:
            text += (" ",)
        text += (hint_text(mark.hint, words.language, mark.unit),)
    return text
