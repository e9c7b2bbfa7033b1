"""An exam's marking scheme: one student's steps with their keys and points, and the grade scale."""

import math
from collections.abc import Iterator, Sequence

from ...generator.answer_key.key import Key
from ...generator.answer_key.problem_record import Record
from ...generator.answer_key.step_list import operands
from ...generator.formats.exam_table import grade_scale
from ...generator.formats.sheet_file import Sheet
from ..explain.meanings import subject
from ..language.wording import Words
from ..model.document import Block, Cell, Heading, Paragraph, Table
from ..model.drawing import Drawing, Path, Pen
from ..model.formula import EMPTY, token
from ..notation.numbers import number, with_unit
from .problem import ProblemPages

BOX = Drawing((-1, -1, 31, 13), (Path((0j, 30 + 0j, 30 + 12j, 12j), Pen(0.4), closed=True),))
GRADES_IN_A_ROW = 12


def marking_scheme(
    sheet: Sheet, pages: Sequence[ProblemPages], records: Sequence[Record]
) -> Iterator[Block]:
    words = Words(sheet.language)
    yield Paragraph(words("exam.carried"))
    titles = ("step", "expected", "margin", "builds_on", "points", "reached")
    header: tuple[Cell, ...] = ((), (), *(words(f"exam.{title}") for title in titles))
    for page, record in zip(pages, records, strict=True):
        yield page.heading()
        if "choice" in record:
            yield Paragraph(words("exam.own_system"), introduces=True)
        points = _points(page.variant.points, words)
        total: tuple[Cell, ...] = ((), (), words("exam.total"), (), (), (), points, BOX)
        yield Table(header, tuple(_rows(page, record)), "lrlrrlrc", total)
    if scale := grade_scale(sheet.data):
        maximum = sum(page.variant.points for page in pages)
        yield Heading(1, words("exam.scale"), words.points(maximum))
        for start in range(0, len(scale), GRADES_IN_A_ROW):
            yield _scale_table(scale[start : start + GRADES_IN_A_ROW], maximum, words)


def _rows(page: ProblemPages, record: Record) -> Iterator[tuple[Cell, ...]]:
    variant, words = page.variant, page.words
    sources, discussions = _sources(record), iter(record.get("discussions", ()))
    for part in variant.parts:
        for question in part.questions:
            field, key = page.field(question), Key.of(record["answers"][question.name])
            exact = variant.symbolic or key.count
            yield (
                (field.name,),
                field.symbol,
                subject(page.writer, question.quantity),
                with_unit(number(question.key), field.unit),
                EMPTY if exact else token("sign", "±") + number(key.tolerance, digits=2),
                (", ".join(sources.get(question.name, ())),),
                _points(question.points, words),
                BOX,
            )
        if not part.questions and part.points:
            task = words(f"method.{part.working.task.method if part.working else 'discussion'}")
            step = words("exam.see_solution", task=task)
            name = f"{page.position}.{next(discussions)}"
            yield (name,), (), step, (), (), (), _points(part.points, words), BOX


def _sources(record: Record) -> dict[str, list[str]]:
    """For each answer, the answers that enter it directly."""
    steps = {name: a["step"] for name, a in record["answers"].items() if "step" in a}
    asked, entering = set(steps.values()), list[set[int]]()
    for line in record.get("steps", ()):
        entering.append({i for k in operands(line) for i in ({k} if k in asked else entering[k])})
    return {name: [n for n in steps if steps[n] in entering[step]] for name, step in steps.items()}


def _points(value: float, words: Words) -> Cell:
    return (words.decimal(round(value, 2)),)


def _scale_table(scale: Sequence[tuple[str, float]], maximum: float, words: Words) -> Table:
    # Rounded up, so that the printed points always reach their grade.
    limits = [math.ceil(least * maximum - 1e-6) / 100 for _, least in scale]
    return Table(
        (words("exam.grade"), *((grade,) for grade, _ in scale)),
        (
            (words("exam.least_points"), *(_points(limit, words) for limit in limits)),
            (words("exam.least_percent"), *(_points(least, words) for _, least in scale)),
        ),
        "l" + "c" * len(scale),
    )
