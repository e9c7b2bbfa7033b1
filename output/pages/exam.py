"""An exam paper: the cover, each problem on a page of its own with room to work, and formulas."""

import datetime
from collections.abc import Iterator, Sequence

from ...generator.formats.exam_table import Exam, grade_scale
from ...generator.formats.sheet_file import Sheet
from ..language.wording import Words
from ..model.cover import Cover
from ..model.document import TEXT_WIDTH, Block, Figures, PageBreak
from ..model.drawing import GREY, LABEL_SIZE, Drawing, Label, Path, Pen
from ..model.formula import word
from ..model.text_metrics import text_width
from .formula_page import formula_page
from .problem import ProblemPages

SQUARE = 5 * 72 / 25.4
ROWS_ON_PAGE, COLUMNS_ON_PAGE = 48, int(TEXT_WIDTH / SQUARE)
RULING = Pen(0.3, (0.72, 0.72, 0.72))


def cover(sheet: Sheet, exam: Exam, pages: Sequence[ProblemPages]) -> Cover:
    words, language = Words(sheet.language), sheet.language
    facts = {
        "date": exam.date and _date(exam.date, words),
        "duration": exam.minutes and words.plain("exam.minutes", count=exam.minutes),
        "aids": exam.aids and exam.aids[language],
    }
    own = exam.instructions[language].splitlines() if exam.instructions else []
    usual = [words.plain("sheet.advice"), words.plain("exam.enter")]
    points = [page.variant.points for page in pages]
    columns = [*enumerate(points, 1), (words.plain("exam.total"), sum(points))]
    return Cover(
        tuple((words.plain(f"exam.{key}"), value) for key, value in facts.items() if value),
        tuple(line.strip() for line in (*usual, *own) if line.strip()),
        (
            *((str(label), words.decimal(round(value, 2))) for label, value in columns),
            *([(words.plain("exam.grade"), "")] if grade_scale(sheet.data) else []),
        ),
    )


def exam_blocks(sheet: Sheet, exam: Exam, pages: Sequence[ProblemPages]) -> Iterator[Block]:
    words = Words(sheet.language)
    for number, (page, entry) in enumerate(zip(pages, sheet.spec.problems, strict=True), 1):
        yield from (PageBreak(), page.heading(), *page.statement())
        space = exam.space if entry.space is None else entry.space
        yield from [Figures((_squared_paper(words.plain("exam.space", number=number)),))] * space
    if exam.formulas:
        tasks = (task for page in pages for task in page.variant.problem.tasks)
        yield PageBreak()
        yield from formula_page(exam.formulas, words, any(task.clockwise for task in tasks))


def _date(date: datetime.date | str, words: Words) -> str:
    if isinstance(date, str):
        return date
    month = words.plain("exam.months").split()[date.month - 1]
    day = words.plain("exam.date_format", day=date.day, month=month, year=date.year)
    if isinstance(date, datetime.datetime):
        return words.plain("exam.clock", date=day, time=f"{date.hour}:{date.minute:02}")
    return day


def _squared_paper(caption: str) -> Drawing:
    width, height = COLUMNS_ON_PAGE * SQUARE, ROWS_ON_PAGE * SQUARE
    lines = [(complex(0, i * SQUARE), complex(width, i * SQUARE)) for i in range(ROWS_ON_PAGE + 1)]
    lines += [(i * SQUARE + 0j, complex(i * SQUARE, height)) for i in range(COLUMNS_ON_PAGE + 1)]
    size = LABEL_SIZE * text_width(caption)
    label = Label(word(caption), complex(size / 2, -5), (0, -14, size, -2), GREY)
    paths = tuple(Path(line, RULING) for line in lines)
    return Drawing((-1, -18, width + 1, height + 1), paths, (label,))
