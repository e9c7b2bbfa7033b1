"""The sheet file as issued.json keeps it.

Only what grading uses is read, and not through `SheetFile`: a limit that sheet files get later
must not close a folder that has been issued.
"""

from dataclasses import dataclass
from typing import Any

from ..answer_key.stored_values import Finite, JsonTable
from ..formats.exam_table import GradeScale, grade_scale
from ..formats.marking_rules import MarkingRules
from ..formats.value_types import Language, Place, Text
from ..formats.void import Void
from .damage import read_as

PLACE = ("sheet",)


@dataclass(frozen=True)
class StoredProblem:
    """One of the sheet's `problems`. An invented one has no `templates`."""

    templates: tuple[str, ...]
    rules: MarkingRules
    void: bool | tuple[str, ...] = False

    def is_void(self, name: str) -> bool:
        if isinstance(self.void, bool):
            return self.void
        return name in self.void


@dataclass(frozen=True)
class StoredSheet:
    """`data` is the file's whole content. The title and the course are in the sheet's language."""

    data: JsonTable
    language: str
    title: str
    course: str
    scale: GradeScale
    rules: MarkingRules
    problems: tuple[StoredProblem, ...]


@dataclass(frozen=True)
class _SheetEntries:
    title: Text
    problems: tuple[dict[str, Any], ...]
    course: Text | None = None
    language: Language = "de"
    exam: dict[str, Any] | None = None


@dataclass(frozen=True)
class _VoidEntry:
    void: Void = False


def read_sheet(data: JsonTable) -> StoredSheet:
    entries = read_as(_SheetEntries, data, PLACE)
    language = entries.language
    problems = [
        _problem(entry, (*PLACE, "problems", slot)) for slot, entry in enumerate(entries.problems)
    ]
    return StoredSheet(
        data=data,
        language=language,
        title=entries.title[language],
        course=entries.course[language] if entries.course else "",
        scale=_scale(entries.exam, language),
        rules=_rules(data, PLACE),
        problems=tuple(problems),
    )


def _problem(entry: JsonTable, place: Place) -> StoredProblem:
    names = entry.get("template", [])
    if isinstance(names, str):
        names = [names]
    templates = read_as(tuple[str, ...], names, (*place, "template"))
    void = read_as(_VoidEntry, entry, place).void
    return StoredProblem(templates, _rules(entry, place), void)


def _rules(table: JsonTable, place: Place) -> MarkingRules:
    stated = {key: table[key] for key in MarkingRules.model_fields if key in table}
    return read_as(MarkingRules, stated, place)


def _scale(exam: JsonTable | None, language: str) -> GradeScale:
    if exam is None:
        return ()
    grades = exam.get("grades", True)
    if not isinstance(grades, bool):
        grades = read_as(dict[str, Finite], grades, (*PLACE, "exam", "grades"))
    return grade_scale(grades, language)
