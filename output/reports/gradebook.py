"""The marks for Moodle: a table for its gradebook, and an assignment's grading worksheet."""

import math
from collections.abc import Iterator, Mapping
from datetime import datetime

from ...checkers.grading import Grading
from ...checkers.marks import StudentResult
from ...generator.files.identifiers import EMAIL, INTERNAL, IdentifierKind, Identifiers, loose_id
from ...generator.files.moodle_worksheet import GRADE, GRADED_AT, MAXIMUM, column_named
from ...generator.formats.exam_table import percentage_of, rounded_points
from ...generator.issued.answer_forms import as_text_cell, csv_text
from .results import WORKSHEET_NAME, named_students
from .spreadsheets import Rows, Value

ID_NUMBER = "ID number"
# Moodle's fields that can stand in for the ID, as it names them.
FIELDS: dict[IdentifierKind, str] = {"email": "Email address", "login": "Username"}


def gradebook_ids(people: Mapping[str, Identifiers]) -> tuple[str, dict[str, str]]:
    """A field of Moodle's, and what each student has in it. One ID that it lacks stops an import."""
    own = {_field_of(identity, known) for identity, known in people.items()}
    if len(own) != 1 or None in own:
        for kind, field in FIELDS.items():
            if people and all(kind in known for known in people.values()):
                return field, {identity: known[kind] for identity, known in people.items()}
    header = own.pop() if len(own) == 1 else None
    return header or ID_NUMBER, {identity: identity for identity in people}


def _field_of(identity: str, known: Identifiers) -> str | None:
    for kind, text in known.items():
        if kind not in INTERNAL and loose_id(text) == loose_id(identity):
            return FIELDS.get("email" if EMAIL.fullmatch(text) else kind, ID_NUMBER)
    return None


def moodle_rows(grading: Grading) -> Rows:
    """Without a row for an absent student, since Moodle would erase the grade that they have."""
    title = grading.sheet_text("title")
    people = {}
    for result in grading.handed_in or grading.results.values():
        account = grading.moodle.accounts.get(result.student.id)
        has_fields = account and account.identifiers.keys() - set(INTERNAL)
        known = account.identifiers if account and has_fields else result.student.known_as
        people[result.student.id] = known
    field, ids = gradebook_ids(people)
    header: list[Value] = [field, title]
    # Problems drawn from a pool can differ in their points; then only shares compare.
    with_percent = len({result.maximum for result in grading.results.values()}) > 1
    if with_percent:
        header.append(f"{title} (%)")

    rows = [header]
    for result in grading.handed_in:
        _, maximum = result.earned()
        row: list[Value] = [ids[result.student.id], _at_most(result.points, maximum)]
        if with_percent:
            row.append(min(percentage_of(result.points, maximum) or 0.0, 100.0))
        rows.append(row)
    return rows


def _at_most(points: float, maximum: float) -> float:
    """Moodle refuses a grade above the maximum, so neither rounding nor extra points pass it."""
    return min(points, math.floor(maximum * 1e5 + 1e-3) / 1e5)


def filled_worksheet(grading: Grading, now: datetime) -> str | None:
    """None without a kept worksheet that takes points. Rows of absent students stay as they are.

    Moodle passes over a row whose date is older than its record of that grade, and handing out the
    worksheets has made such a record. It cannot read its own German dates either.
    """
    header = grading.moodle.course_list.header
    grade = column_named(header, GRADE)
    graded_at = column_named(header, GRADED_AT)
    if grade is None or not (maxima := _maxima(grading)):
        return None
    rows = [list(header)]
    for student, row in grading.moodle.course_list.rows.items():
        cells = [cell if cell == "-" else as_text_cell(cell) for cell in row.cells]
        if student in maxima and grading.results[student].handed_in:
            # Every language of Moodle reads a decimal point.
            cells[grade] = f"{_scaled(grading.results[student], maxima[student]):.2f}"
            if graded_at is not None:
                cells[graded_at] = now.isoformat(timespec="seconds")
        rows.append(cells)
    return "\ufeff" + csv_text(rows)


def _maxima(grading: Grading) -> dict[str, float]:
    """The assignment's maximum grade, for each student on its list."""
    column = column_named(grading.moodle.course_list.header, MAXIMUM)
    maxima = {}
    for student, row in grading.moodle.course_list.rows.items():
        text = "" if column is None else row.cells[column].replace(",", ".")
        if student in grading.results and text.replace(".", "", 1).isdecimal():
            maxima[student] = float(text)
    return maxima


def _scaled(result: StudentResult, maximum: float) -> float:
    """The same share of the assignment's maximum, which is 100 unless the lecturer has set it."""
    if not result.maximum:
        return 0.0
    return min(rounded_points(result.points * maximum / result.maximum), maximum)


def worksheet_warnings(grading: Grading) -> Iterator[str]:
    if not grading.moodle.course_list.rows:
        return
    maxima = _maxima(grading)
    remedy = "download its grading worksheet, and run `baustatik grade DIR WORKSHEET`"
    if not maxima:
        yield (
            f"the assignment in Moodle takes no points, so there is no {WORKSHEET_NAME}. Set its "
            f"grade to points, {remedy}."
        )
    elif grading.moodle.has_unlisted_download:
        yield (
            f"uploads come from another assignment than {WORKSHEET_NAME}, and there Moodle would "
            f"take no grade from it. For that assignment, {remedy}."
        )
    elif missing := [r.student.id for r in grading.handed_in if r.student.id not in maxima]:
        yield (
            f"{WORKSHEET_NAME} has no row for {named_students(grading, missing)}. If they are in "
            f"the assignment by now, {remedy}."
        )


def worksheet_notes(grading: Grading) -> Iterator[str]:
    """What a lecturer should know before uploading it."""
    maxima = _maxima(grading)
    if not maxima:
        return
    for student, maximum in maxima.items():
        if maximum != (own := grading.results[student].maximum):
            yield f"The grades are scaled from {own:g} points to the assignment's {maximum:g}."
            break
    yield (
        "Uploading the grades sets Moodle's feedback comments to those that the download held. If "
        "you have written any since, download the worksheet again and run `baustatik grade DIR "
        "WORKSHEET`."
    )
