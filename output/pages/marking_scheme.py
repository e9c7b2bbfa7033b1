"""An exam's marking scheme: one student's steps with their keys and points, and the grade scale."""

from collections.abc import Iterator, Sequence

from ...generator.answer_key.key import FormulaKey, Key
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.problem_record import AnswerKey, ProblemRecord
from ...generator.formats.exam_table import Exam, GradeScale, grade_scale
from ...generator.formats.void import task_name
from ...generator.issued.grade_limits import grade_limits
from ...generator.variants.variant import Part, Question
from ..explain.meanings import subject
from ..language.wording import Words
from ..model.document import Block, Cell, Heading, Paragraph, Rich, Table
from ..model.drawing import Drawing, Path, Pen
from ..model.formula import EMPTY, token
from ..notation.numbers import key_number, number, with_unit
from .problem import ProblemPages

BOX = Drawing((-1, -1, 31, 13), (Path((0j, 30 + 0j, 30 + 12j, 12j), Pen(0.4), closed=True),))
GRADES_IN_A_ROW = 12


def marking_scheme(
    exam: Exam, pages: Sequence[ProblemPages], records: Sequence[ProblemRecord], words: Words
) -> Iterator[Block]:
    yield Paragraph(words("exam.carried"))
    titles = ("step", "expected", "margin", "builds_on", "points", "reached")
    header: tuple[Cell, ...] = (words("marks.quantity"), words("marks.field"))
    header += tuple(words(f"exam.{title}") for title in titles)
    for page, record in zip(pages, records, strict=True):
        yield page.heading()
        if record.choice:
            yield Paragraph(words("exam.own_system"), introduces=True)
        total = _points_only_row((), words("exam.total"), page.variant.points, words)
        yield Table(header, tuple(_rows(page, record)), "lllrrlrc", total)
    scale = grade_scale(exam.grades, words.language)
    maximum = sum(page.variant.points for page in pages)
    if scale and maximum:
        yield Heading(1, words("exam.scale"), words.points(maximum))
        limits = grade_limits(scale, records, maximum)
        for start in range(0, len(scale), GRADES_IN_A_ROW):
            row = slice(start, start + GRADES_IN_A_ROW)
            yield _scale_table(scale[row], limits[row], words)


def _rows(page: ProblemPages, record: ProblemRecord) -> Iterator[tuple[Cell, ...]]:
    sources = _sources(record.key)
    symbols = {question.name: page.label(question) for question in page.variant.questions}
    for index, part in enumerate(page.variant.parts):
        for question in part.questions:
            key = record.answers[question.name]
            earlier = [symbols[source] for source in sources.get(question.name, [])]
            yield _answer_row(page, question, key, earlier)
        name = task_name(index, len(page.variant.parts))
        if name in record.discussions:
            yield _discussion_row(page, part, name)


def _answer_row(
    page: ProblemPages, question: Question, key: Key | FormulaKey, sources: Sequence[Rich]
) -> tuple[Cell, ...]:
    field = page.field(question)
    margin: Cell = EMPTY
    if isinstance(key, Key) and not key.count:
        margin = token("sign", "±") + number(key.tolerance, digits=2)
    return (
        field.symbol,
        (field.name,),
        (*subject(page.writer, question.quantity), *page.void_note(question.name)),
        with_unit(key_number(question.key), field.unit),
        margin,
        _with_commas(sources),
        _points(question.points, page.words),
        BOX,
    )


def _with_commas(symbols: Sequence[Rich]) -> Rich:
    joined: Rich = ()
    for symbol in symbols:
        joined += (", ", *symbol)
    return joined[1:]


def _discussion_row(page: ProblemPages, part: Part, name: str) -> tuple[Cell, ...]:
    words = page.words
    method = part.working.task.method if part.working else "discussion"
    step = words("exam.see_solution", task=words(f"method.{method}"))
    step += page.void_note(name)
    return _points_only_row((f"{page.position}.{name}",), step, part.points, words)


def _points_only_row(name: Cell, step: Cell, points: float, words: Words) -> tuple[Cell, ...]:
    return (), name, step, (), (), (), _points(points, words), BOX


def _sources(key: AnswerKey) -> dict[str, list[str]]:
    """For each answer, the answers that enter it without passing through another."""
    if not isinstance(key, NumericKey):
        return {}
    names = {answer.step: name for name, answer in key.answers.items()}
    # For each step, the answers that enter it.
    entering: list[set[str]] = []
    for step in key.steps:
        found = set()
        for operand in step.operands:
            if operand in names:
                found.add(names[operand])
            else:
                found |= entering[operand]
        entering.append(found)
    return {
        name: [other for other in key.answers if other in entering[answer.step]]
        for name, answer in key.answers.items()
    }


def _points(value: float, words: Words) -> Cell:
    return (words.decimal(round(value, 2)),)


def _scale_table(scale: GradeScale, limits: Sequence[float], words: Words) -> Table:
    grades: list[Cell] = [words("exam.grade")]
    points: list[Cell] = [words("exam.least_points")]
    percentages: list[Cell] = [words("exam.least_percent")]
    for (grade, least), limit in zip(scale, limits, strict=True):
        grades.append((grade,))
        points.append(_points(limit, words))
        percentages.append(_points(least, words))
    return Table(tuple(grades), (tuple(points), tuple(percentages)), "l" + "c" * len(scale))
