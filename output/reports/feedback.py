"""A page for each student, with every answer, its key, its verdict and a hint."""

import re
from collections.abc import Iterator

from ...checkers.marks import AnswerMark, DiscussionMark, StudentResult
from ...generator.formats.exam_table import rounded_points
from ...generator.formats.units import POWERS
from ...generator.formats.value_types import in_language
from ..language.wording import Words
from ..model.cover import SheetDocument
from ..model.document import Block, Cell, Document, Heading, Paragraph, Rich, Strong, Table
from ..model.formula import Math
from ..model.parse_tex import tex
from ..notation.numbers import number, with_unit
from .answer_symbols import Symbols
from .hints import hint_text

COLUMNS = ("quantity", "field", "given", "key", "verdict", "points", "hint")
ALIGNMENT = "llrrlrl"
# A student's text gets a space after so many characters, so that its cell can break.
UNBROKEN = 24
RATIOS = {"Ic/I": "I_c/I", "Ac/A": "A_c/A"}


def feedback(
    result: StudentResult,
    language: str,
    title: str,
    course: str = "",
    symbols: Symbols | None = None,
) -> Document:
    """An answer without one of the `symbols` has only its name in the form."""
    words = Words(language)
    student = result.student
    total = _out_of(words, result.points, result.maximum, "marks.of_points")
    if result.grade:
        total = words.plain("marks.with_grade", points=total, grade=result.grade)
    else:
        total = words.plain("marks.total", points=total)
    blocks: list[Block] = [Paragraph((Strong(total),)), *_extras(words, result)]
    if any(discussion.is_open for discussion in result.discussions.values()):
        blocks.append(Paragraph(words("marks.provisional")))
    if any(mark.verdict == "carried" and not mark.void for mark in result.marks.values()):
        blocks.append(Paragraph(words("marks.carried_means")))
    for problem in range(1, len(student.problems) + 1):
        blocks += _problem(words, result, problem, symbols or {})
    kind = words.plain("marks.feedback")
    person = student.name, student.id, student.code, student.id_kind
    return SheetDocument(
        language, title, tuple(blocks), course, kind, *person, grouped=student.has_group
    )


def _out_of(words: Words, points: float | None, most: float, key: str = "marks.of") -> str:
    shown = "–" if points is None else words.decimal(rounded_points(points))
    return words.plain(key, points=shown, maximum=words.decimal(rounded_points(most)))


def _extras(words: Words, result: StudentResult) -> Iterator[Block]:
    for extra in result.extras:
        key = "marks.penalty" if extra.points < 0 else "marks.bonus"
        text = words.plain(key, points=words.points(abs(extra.points)))
        yield _commented(words, text, extra.comment)
    earned, _ = result.earned()
    if earned + result.extra < 0:
        yield Paragraph(words("marks.not_below_zero"))


def _commented(words: Words, text: str, comment: str) -> Paragraph:
    if comment:
        return Paragraph(words("marks.with_comment", text=text, comment=comment))
    return Paragraph((text,))


def _problem(
    words: Words, result: StudentResult, problem: int, symbols: Symbols
) -> Iterator[Block]:
    is_whole = problem in result.whole_problems
    rows = []
    for name, entry in result.entries(problem).items():
        if entry.void:
            cells = _void_row(words, entry)
        elif isinstance(entry, AnswerMark):
            cells = _answer_row(words, entry, is_whole)
        else:
            cells = _discussion_row(words, entry)
        rows.append((symbols.get(name, ()), (name,), *cells))
    if not rows:
        return
    yield Heading(1, _heading(words, result, problem), _out_of(words, *result.total(problem)))
    if is_whole:
        by_hand = words.plain("marks.whole_problem")
        text = _commented(words, by_hand, result.whole_problems[problem]).text
        yield Paragraph((*text, "."), introduces=True)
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


def _given(mark: AnswerMark) -> Rich:
    return (re.sub(rf"(\S{{{UNBROKEN}}})(?=\S)", r"\1 ", mark.given).replace("-", "−"),)


def _void_row(words: Words, entry: AnswerMark | DiscussionMark) -> tuple[Cell, ...]:
    """Without the key and a verdict, since the question was faulty."""
    given = _given(entry) if isinstance(entry, AnswerMark) else ()
    return given, (), words("marks.void"), (), words("marks.void_means")


def _answer_row(words: Words, mark: AnswerMark, is_whole: bool) -> tuple[Cell, ...]:
    verdict = words.plain(f"marks.{mark.verdict}")
    stressed = Strong(verdict) if mark.verdict in ("wrong", "unreadable") else verdict
    points = _out_of(words, mark.points, mark.maximum) if mark.maximum else ""
    return _given(mark), _key(mark), (stressed,), (points,), _hint(words, mark, is_whole)


def _discussion_row(words: Words, discussion: DiscussionMark) -> tuple[Cell, ...]:
    verdict = words.plain("marks.open" if discussion.points is None else "marks.by_hand")
    points = _out_of(words, discussion.points, discussion.maximum)
    comment = (discussion.comment,) if discussion.comment else ()
    return (), (), (verdict,), (points,), comment


def _key(mark: AnswerMark) -> Rich | Math:
    if isinstance(mark.key, str):
        raised = re.sub(r"\^(\d+)", lambda power: power[1].translate(POWERS), mark.key)
        return (raised.replace("*", "·").replace("-", "−"),)
    return with_unit(number(mark.key), mark.unit)


def _hint(words: Words, mark: AnswerMark, is_whole: bool) -> Rich:
    """`is_whole` where the page says already that the whole problem is marked by hand."""
    if mark.comment:
        return (mark.comment,)
    if mark.is_set_by_hand and not is_whole:
        return words("marks.set_by_hand")
    text: Rich = ()
    if mark.followed is not None:
        text += words("marks.follows", value=with_unit(number(mark.followed), mark.unit))
    if mark.hint:
        if text:
            text += (" ",)
        text += _with_ratios(hint_text(mark.hint, words.language, mark.unit))
    return text


def _with_ratios(hint: str) -> Rich:
    """Hints are plain text, for the tables. On a page, Ic/I gets its subscript."""
    pieces = re.split(f"({'|'.join(RATIOS)})", hint)
    return tuple(tex(RATIOS[piece]) if piece in RATIOS else piece for piece in pieces)
