"""The lecturer's report: one web page that needs no other file."""

import base64
import statistics
from collections import Counter
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined

from ...checkers.grading import Grading
from ...checkers.marks import VERDICTS, StudentResult
from ...checkers.review.item_statistics import AnswerStatistics, common_mistakes, items
from ...checkers.review.lookalikes import Lookalike
from ...generator.formats.exam_table import grade_scale
from ..language.wording import Words, catalogue
from . import charts

PAGE = Path(__file__).parent / "report.html"
NAMED = 3


def report(grading: Grading) -> str:
    words, results = Words(grading.language), grading.handed_in
    page = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page.filters["picture"] = lambda svg: (
        "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
    )
    return page.from_string(PAGE.read_text(encoding="utf-8")).render(
        language=grading.language,
        title=grading.sheet_text("title"),
        course=grading.sheet_text("course"),
        say=catalogue(grading.language, "marks") | catalogue(grading.language, "report"),
        verdicts=VERDICTS,
        content=_content(words, grading, results) if results else None,
    )


def _content(words: Words, grading: Grading, results: list[StudentResult]) -> dict[str, Any]:
    points, maximum = [r.points for r in results], max(r.maximum for r in results)
    answers, mistakes = items(results), common_mistakes(results)
    named = [(words.plain(f"report.{hint}"), count) for hint, count, _ in mistakes]
    grades = Counter(result.grade for result in results)
    scale = [(grade, grades[grade]) for grade, _ in grade_scale(grading.issued.sheet)]

    def out_of(value: float, most: float) -> str:
        shown = [words.decimal(round(number, 1)) for number in (value, most)]
        return words.plain("marks.of", points=shown[0], maximum=shown[1])

    return {
        "figures": {
            "students": out_of(len(results), len(grading.results)),
            "mean": out_of(statistics.fmean(points), maximum),
            "median": out_of(statistics.median(points), maximum),
            "best": out_of(max(points), maximum),
            "to_review": len(grading.faults) + len(grading.doubts),
        },
        "distribution": charts.distribution(words, points, maximum),
        "grades": scale and charts.counts(words, scale),
        "answers": answers and charts.answers(words, answers),
        "answer_rows": [_answer_row(words, item) for item in answers],
        "mistakes": named and charts.counts(words, named),
        "mistake_rows": [
            [
                name,
                count,
                ", ".join(f"{answer} ({n})" for answer, n in where.most_common(NAMED + 1)),
            ]
            for (name, count), (_, _, where) in zip(named, mistakes, strict=True)
        ],
        "lookalike_rows": [_lookalike_row(words, grading, found) for found in grading.lookalikes],
    }


def _answer_row(words: Words, item: AnswerStatistics) -> list[object]:
    value = item.discrimination
    shown = "–" if value is None else f"{round(value, 2) + 0.0:.2f}".replace("-", "−")
    return [
        item.answer,
        item.template,
        *(item.verdicts[verdict] for verdict in VERDICTS),
        f"{100 * item.solved:.0f} %",
        shown.replace(".", ",") if words.language == "de" else shown,
    ]


def _lookalike_row(words: Words, grading: Grading, found: Lookalike) -> list[object]:
    def person(identity: str) -> str:
        return f"{identity} {grading.results[identity].student.name}".strip()

    others = ", ".join(map(person, found.others[:NAMED]))
    if more := len(found.others[NAMED:]):
        others += " " + words.plain("report.more", count=more)
    return [person(found.student), others, found.problem, found.given, found.foreign]
