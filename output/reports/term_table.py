"""A term's points as a table, for the gradebook, for the terminal and as JSON."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...checkers.review.changes import RecordedStudent
from ...checkers.review.term import GradedSheet, TermResult
from ...generator.files.identifiers import Identifiers
from ...generator.formats.exam_table import percentage_of
from ..language.wording import Words
from .gradebook import gradebook_ids
from .results import LISTED_STUDENTS, person
from .spreadsheets import Rows, Value, WorkbookSheet, as_xlsx

PERSON_COLUMNS = ("id", "name")
SUM_COLUMNS = ("points", "max", "percent", "needed", "passed", "counted", "note")
NOT_COUNTED = "DDDDDD"


def term_rows(sheets: Sequence[GradedSheet], results: Sequence[TermResult], words: Words) -> Rows:
    """As in results.csv, the cell of a student who has handed in nothing is empty."""
    rows: Rows = [[*PERSON_COLUMNS, *(sheet.title for sheet in sheets), *SUM_COLUMNS]]
    for result in results:
        row: list[Value] = [result.id, result.name]
        for entry in result.sheets:
            row.append(entry.total.points if entry else words.plain("total.not_issued"))
        row += [result.points, result.maximum, percentage_of(result.points, result.maximum)]
        row += [result.needed, _passed(result, words)]
        row.append(", ".join(sheets[position].title for position in result.counted))
        row.append(" ".join(_notes(sheets, result.sheets, words)))
        rows.append(row)
    return rows


def _passed(result: TermResult, words: Words) -> str | None:
    if result.passed is None:
        return None
    return words.plain("total.passed" if result.passed else "total.failed")


def _notes(
    sheets: Sequence[GradedSheet], entries: Sequence[RecordedStudent | None], words: Words
) -> Iterator[str]:
    issued = [(sheet, entry) for sheet, entry in zip(sheets, entries, strict=True) if entry]
    if titles := [sheet.title for sheet, entry in issued if entry.open_tasks]:
        yield words.plain("total.open_tasks", sheets=", ".join(titles))
    if titles := [sheet.title for sheet, entry in issued if entry.to_review]:
        yield words.plain("total.to_review", sheets=", ".join(titles))


def term_workbook(rows: Rows, results: Sequence[TermResult], words: Words) -> bytes:
    """Sheets that do not count are grey."""
    header = rows[0]
    titles = header[len(PERSON_COLUMNS) : -len(SUM_COLUMNS)]

    def colour(column: int, row: int) -> str | None:
        position = column - len(PERSON_COLUMNS)
        if 0 <= position < len(titles) and position not in results[row].counted:
            return NOT_COUNTED
        return None

    widths = [14, 28, *[18] * len(titles), 9, 9, 9, 9, 9, 40, 60]
    return as_xlsx(WorkbookSheet(words.plain("total.title"), rows, widths, colour))


def gradebook_rows(
    results: Sequence[TermResult], people: Mapping[str, Identifiers], words: Words
) -> Rows:
    """No cell is empty, since Moodle would erase a grade for it, and none passes its maximum."""
    title = words.plain("total.title")
    has_pass_mark = any(result.passed is not None for result in results)
    present = [result for result in results if result.handed_in]
    field, ids = gradebook_ids({result.id: people[result.id] for result in present or results})
    header: list[Value] = [field, title, f"{title} (%)"]
    if has_pass_mark:
        header.append(words.plain("total.passed_item"))
    rows = [header]
    for result in present:
        points = min(result.points, result.maximum)
        row: list[Value] = [ids[result.id], points, percentage_of(points, result.maximum) or 0]
        if has_pass_mark:
            row.append(1 if result.passed else 0)
        rows.append(row)
    return rows


def term_summary(sheets: Sequence[GradedSheet], results: Sequence[TermResult]) -> Iterator[str]:
    line = f"{len(sheets)} sheet(s), {len(results)} student(s)"
    if any(result.passed is not None for result in results):
        line += f", {len([result for result in results if result.passed])} passed"
    yield line
    if len(results) > LISTED_STUDENTS:
        return
    people = [person(result.id, result.name) for result in results]
    width = max(map(len, people), default=0)
    for who, result in zip(people, results, strict=True):
        line = f"  {who:{width}}  {result.points:7.10g} of {result.maximum:.10g}"
        if result.passed is not None:
            line += "  passed" if result.passed else f"  not passed ({result.needed:.10g} needed)"
        yield line


def term_json(results: Sequence[TermResult]) -> dict[str, Any]:
    students = {
        result.id: {"points": result.points, "max": result.maximum, "passed": result.passed}
        for result in results
    }
    return {"students": students}
