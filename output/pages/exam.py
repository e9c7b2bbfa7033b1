"""An exam paper: the cover, each problem on a page of its own with room to work, and formulas."""

import datetime
from collections.abc import Iterator, Sequence

from ...generator.formats.exam_table import Exam
from ...generator.formats.sheet_file import Sheet
from ..language.wording import Words
from ..model.cover import Cover
from ..model.document import TEXT_WIDTH, Block, Figures, PageBreak
from ..model.drawing import GREY, LABEL_SIZE, Drawing, Label, Path, Pen
from ..model.formula import word
from ..model.text_metrics import text_width
from .formula_page import formula_page
from .problem import ProblemPages

# 5 mm, in points.
SQUARE = 5 * 72 / 25.4
ROWS_ON_PAGE = 48
COLUMNS_ON_PAGE = int(TEXT_WIDTH / SQUARE)
RULING = Pen(0.3, (0.72, 0.72, 0.72))


def cover(sheet: Sheet, exam: Exam, pages: Sequence[ProblemPages]) -> Cover:
    words = Words(sheet.language)
    instructions = (*_instructions(exam, words), *_void_notice(pages, words))
    return Cover(_facts(exam, words), instructions, _points_table(exam, pages, words))


def _facts(exam: Exam, words: Words) -> tuple[tuple[str, str], ...]:
    facts = {}
    if isinstance(exam.date, datetime.date):
        facts["date"] = words.date(exam.date)
    elif exam.date:
        facts["date"] = exam.date
    if exam.minutes:
        facts["duration"] = words.plain("exam.minutes", count=exam.minutes)
    if exam.aids and exam.aids[words.language]:
        facts["aids"] = exam.aids[words.language]
    return tuple((words.plain(f"exam.{key}"), text) for key, text in facts.items())


def _instructions(exam: Exam, words: Words) -> tuple[str, ...]:
    lines = [words.plain("sheet.advice"), words.plain("exam.enter")]
    if exam.instructions:
        lines += exam.instructions[words.language].splitlines()
    return tuple(line.strip() for line in lines if line.strip())


def _void_notice(pages: Sequence[ProblemPages], words: Words) -> list[str]:
    names = []
    for number, page in enumerate(pages, 1):
        if page.is_void:
            names.append(words.plain("exam.whole_problem", number=number))
        else:
            names += [_void_name(page, name) for name in page.void]
    if not names:
        return []
    return [words.plain("exam.void", names=words.listing(names))]


def _void_name(page: ProblemPages, name: str) -> str:
    """As students find it on the paper: an answer by its field, and a task by its letter."""
    if any(question.name == name for question in page.variant.questions):
        return f"{page.position}.{name}"
    number = f"{page.position} {name.removeprefix('task_')})"
    return page.words.plain("exam.whole_problem", number=number)


def _points_table(
    exam: Exam, pages: Sequence[ProblemPages], words: Words
) -> tuple[tuple[str, str], ...]:
    """Each column's heading, and the points that can be reached in it."""
    points = {str(number): page.variant.points for number, page in enumerate(pages, 1)}
    points[words.plain("exam.total")] = sum(points.values())
    columns = [(heading, words.decimal(round(value, 2))) for heading, value in points.items()]
    if exam.grades:
        columns.append((words.plain("exam.grade"), ""))
    return tuple(columns)


def exam_blocks(sheet: Sheet, exam: Exam, pages: Sequence[ProblemPages]) -> Iterator[Block]:
    words = Words(sheet.language)
    for number, (page, entry) in enumerate(zip(pages, sheet.spec.problems, strict=True), 1):
        yield PageBreak()
        yield page.heading()
        yield from page.statement()
        paper = Figures((_squared_paper(words.plain("exam.space", number=number)),))
        space = exam.space if entry.space is None else entry.space
        yield from [paper] * space
    if exam.formulas:
        yield PageBreak()
        yield from formula_page(exam.formulas, words, any(map(_counts_clockwise, pages)))


def _counts_clockwise(page: ProblemPages) -> bool:
    return any(task.clockwise for task in page.variant.problem.tasks)


def _squared_paper(caption: str) -> Drawing:
    width = COLUMNS_ON_PAGE * SQUARE
    height = ROWS_ON_PAGE * SQUARE
    paths = []
    for row in range(ROWS_ON_PAGE + 1):
        y = row * SQUARE
        paths.append(Path((complex(0, y), complex(width, y)), RULING))
    for column in range(COLUMNS_ON_PAGE + 1):
        x = column * SQUARE
        paths.append(Path((complex(x, 0), complex(x, height)), RULING))
    size = LABEL_SIZE * text_width(caption)
    label = Label(word(caption), complex(size / 2, -5), (0, -14, size, -2), GREY)
    return Drawing((-1, -18, width + 1, height + 1), tuple(paths), (label,))
