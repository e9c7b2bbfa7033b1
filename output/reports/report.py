"""The lecturer's report: one web page that needs no other file."""

import base64
import statistics
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from ...checkers.grading import Grading
from ...checkers.marking.lookalikes import Lookalike
from ...checkers.marks import VERDICTS, StudentResult
from ...checkers.review.item_statistics import (
    AnswerStatistics,
    CommonMistake,
    common_mistakes,
    items,
)
from ...generator.formats.exam_table import GradeScale, rounded_points
from ...generator.formats.locales import decimal_sign
from ..language.wording import Words, catalogue
from ..model.document import Rich, Strong
from ..model.formula import Math
from ..print.scripts import isolated, visible
from ..print.web.markup import escaped
from ..print.web.mathml import mathml
from . import charts
from .answer_symbols import Symbols, course_symbols

PAGE = Path(__file__).parent / "report.html"
NAMED_STUDENTS = 3
NAMED_ANSWERS = 4


@dataclass(frozen=True)
class _Html:
    """Jinja leaves it as it is."""

    source: str

    def __html__(self) -> str:
        return self.source


def report(grading: Grading) -> str:
    sheet = grading.issued.sheet
    results = grading.handed_in
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    environment.filters["picture"] = _data_address
    return environment.from_string(PAGE.read_text(encoding="utf-8")).render(
        language=sheet.language,
        title=sheet.title,
        course=sheet.course,
        say=catalogue(sheet.language, "marks") | catalogue(sheet.language, "report"),
        verdicts=VERDICTS,
        content=_content(grading, results) if results else None,
    )


def _data_address(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg).decode()


def _content(grading: Grading, results: list[StudentResult]) -> dict[str, Any]:
    """A chart with nothing to show is None."""
    words = Words(grading.language)
    points = [result.points for result in results]
    maximum = max(result.maximum for result in results)
    answers = items(results)
    mistakes = common_mistakes(results)
    symbols = course_symbols(grading.issued, (result.student for result in results))
    names = [_named(item.answer, symbols.get(item.template, {})) for item in answers]
    return {
        "figures": {
            "students": _out_of(words, len(results), len(grading.results)),
            "mean": _out_of(words, statistics.fmean(points), maximum),
            "median": _out_of(words, statistics.median(points), maximum),
            "best": _out_of(words, max(points), maximum),
            **_with_extra(results),
            "to_review": len(grading.faults) + len(grading.doubts),
        },
        "distribution": charts.distribution(words, points, maximum),
        "grades": _grades_chart(words, grading.issued.sheet.scale, results),
        "answers": charts.answers(words, answers, names) if answers else None,
        "answer_rows": [_answer_row(words, *named) for named in zip(answers, names, strict=True)],
        "mistakes": _mistakes_chart(words, mistakes),
        "mistake_rows": [_mistake_row(words, mistake, symbols.get("", {})) for mistake in mistakes],
        "lookalike_rows": [_lookalike_row(words, grading, found) for found in grading.lookalikes],
    }


def _with_extra(results: list[StudentResult]) -> dict[str, int]:
    count = len([result for result in results if result.extras])
    return {"with_extra": count} if count else {}


def _out_of(words: Words, value: float, most: float) -> str:
    points = words.decimal(rounded_points(value))
    return words.plain("marks.of", points=points, maximum=words.decimal(rounded_points(most)))


def _grades_chart(words: Words, scale: GradeScale, results: list[StudentResult]) -> bytes | None:
    if not scale:
        return None
    students = Counter(result.grade for result in results)
    return charts.counts(words, [(grade, students[grade]) for grade, _ in scale])


def _mistakes_chart(words: Words, mistakes: list[CommonMistake]) -> bytes | None:
    if not mistakes:
        return None
    bars = [(words.plain(f"report.{mistake.hint}"), mistake.students) for mistake in mistakes]
    return charts.counts(words, bars)


def _mistake_row(words: Words, mistake: CommonMistake, symbols: Symbols) -> list[object]:
    where: Rich = ()
    for answer, count in mistake.answers.most_common(NAMED_ANSWERS):
        where += (", ", f"{count}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}", *_named(answer, symbols))
    return [words.plain(f"report.{mistake.hint}"), mistake.students, _html(words, where[1:])]


def _named(answer: str, symbols: Symbols) -> Rich:
    """δ′₁₀ (1.d10), or only the name in the form where the students' symbols differ."""
    if symbol := symbols.get(answer):
        return (*symbol, f"\N{NO-BREAK SPACE}({answer})")
    return (answer,)


def _html(words: Words, content: Rich) -> _Html:
    source = ""
    for part in content:
        if isinstance(part, Math):
            source += mathml(part, decimal_sign(words.language))
        else:
            source += escaped(part.text if isinstance(part, Strong) else part)
    return _Html(source)


def _answer_row(words: Words, item: AnswerStatistics, name: Rich) -> list[object]:
    return [
        _html(words, name),
        item.template,
        *(item.verdicts[verdict] for verdict in VERDICTS),
        f"{100 * item.solved:.0f} %",
        _two_decimals(item.discrimination, words.language),
    ]


def _two_decimals(value: float | None, language: str) -> str:
    if value is None:
        return "–"
    # Adding zero turns −0.00 into 0.00.
    text = f"{round(value, 2) + 0.0:.2f}"
    return text.replace("-", "−").replace(".", decimal_sign(language))


def _lookalike_row(words: Words, grading: Grading, found: Lookalike) -> list[object]:
    def person(identity: str) -> str:
        return f"{identity} {isolated(visible(grading.results[identity].student.name))}".strip()

    others = ", ".join(map(person, found.others[:NAMED_STUDENTS]))
    more = len(found.others) - NAMED_STUDENTS
    if more > 0:
        others += " " + words.plain("report.more", count=more)
    return [person(found.student), others, found.problem, found.given, found.foreign]
