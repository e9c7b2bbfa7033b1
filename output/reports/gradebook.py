"""The marks as a table for Moodle's gradebook."""

import math
from collections.abc import Mapping

from ...checkers.grading import Grading
from ...generator.files.identifiers import (
    EMAIL,
    INTERNAL,
    IdentifierKind,
    Identifiers,
    is_public,
    loose_id,
)
from ...generator.formats.exam_table import percentage_of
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
    accounts = grading.moodle.accounts
    people = {}
    for result in grading.handed_in or grading.results.values():
        account = accounts.get(result.student.id)
        people[result.student.id] = result.student.known_as
        if account and is_public(account.identifiers):
            people[result.student.id] = account.identifiers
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
