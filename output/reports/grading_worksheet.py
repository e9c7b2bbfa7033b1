"""An assignment's grading worksheet, filled in so that Moodle takes it and loses nothing by it.

Moodle passes over a row whose date is older than its record of that grade. Handing out the
worksheets has made such a record, and it cannot read its own German dates. So a row bears the time
at which it was first given its grade. A change by hand after that time is safe, and one that shows
in the download is left alone.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from ...checkers.grading import Grading
from ...checkers.marks import StudentResult
from ...generator.files.moodle_worksheet import (
    FOR_GROUPS,
    GRADE,
    GRADED_AT,
    MAXIMUM,
    WorksheetRow,
    column_named,
    is_for_groups,
)
from ...generator.formats.exam_table import rounded_points
from ...generator.issued.answer_forms import as_text_cell, csv_text
from .results import WORKSHEET_NAME, named_students

TAKE_A_NEW_ONE = "download its grading worksheet, and run `baustatik grade DIR WORKSHEET`"


@dataclass(frozen=True)
class WrittenGrades:
    """All `grades` that one row was given. The last is of this `time`, when it `showed` that."""

    grades: tuple[float, ...]
    time: str
    showed: str


@dataclass(frozen=True)
class GradeHistory:
    by_number: dict[str, WrittenGrades] = field(default_factory=dict)


class FilledWorksheet:
    """`text` is None where there is no worksheet that takes these marks."""

    def __init__(self, grading: Grading, history: GradeHistory, now: datetime) -> None:
        self.history = GradeHistory(dict(history.by_number))
        self.text: str | None = None
        self._grading = grading
        self._now = now.isoformat(timespec="seconds")
        self._header = grading.moodle.course_list.header
        self._rows = grading.moodle.course_list.rows
        # A quiz has its own item in the gradebook, and would count twice.
        marked = [result.student.id for result in grading.handed_in]
        self._marked = dict.fromkeys(key for key in marked if key not in grading.moodle.quiz_takers)
        self._is_wanted = bool(self._rows) and (bool(self._marked) or not marked)
        self._maxima = self._numbers_in(MAXIMUM)
        self._in_moodle = self._numbers_in(GRADE)
        self._by_hand: list[str] = []
        self._replaced: list[str] = []
        if self._is_wanted and self._maxima:
            rows = [self._filled(student, row) for student, row in self._rows.items()]
            self.text = "\ufeff" + csv_text([self._header, *rows])

    def _numbers_in(self, names: Sequence[str]) -> dict[str, float]:
        column = column_named(self._header, names)
        numbers = {}
        for student, row in self._rows.items():
            text = "" if column is None else row.cells[column].replace(",", ".")
            if student in self._grading.results and text.replace(".", "", 1).isdecimal():
                numbers[student] = float(text)
        return numbers

    def _filled(self, student: str, row: WorksheetRow) -> list[str]:
        cells = [cell if cell == "-" else as_text_cell(cell) for cell in row.cells]
        if student not in self._maxima or student not in self._marked:
            return cells
        grade = _scaled(self._grading.results[student], self._maxima[student])
        written = self.history.by_number.get(row.number)
        shown = self._in_moodle.get(student, grade)
        if shown != grade and written is None:
            self._replaced.append(student)
        elif shown != grade and written and shown not in written.grades:
            self._by_hand.append(student)
            return cells
        showed = repr(row.cells)
        # A new download that lacks the grade may come from a record that is younger than its time.
        has_not_arrived = self._in_moodle.get(student) != grade
        if (
            not written
            or written.grades[-1] != grade
            or (has_not_arrived and written.showed != showed)
        ):
            earlier = written.grades if written else ()
            written = WrittenGrades((*earlier, grade), self._now, showed)
            self.history.by_number[row.number] = written
        # Every language of Moodle reads a decimal point.
        for names, text in ((GRADE, f"{grade:.2f}"), (GRADED_AT, written.time)):
            if (column := column_named(self._header, names)) is not None:
                cells[column] = text
        return cells

    def warnings(self) -> Iterator[str]:
        if not self._is_wanted:
            return
        if is_for_groups(self._header):
            yield FOR_GROUPS
        elif not self._maxima:
            yield (
                f"the assignment in Moodle takes no points, so there is no {WORKSHEET_NAME}. Set "
                f"its grade to points, {TAKE_A_NEW_ONE}."
            )
        elif self._grading.moodle.has_unlisted_download:
            yield (
                f"uploads come from another assignment than {WORKSHEET_NAME}, and there Moodle "
                f"would take no grade from it. For that assignment, {TAKE_A_NEW_ONE}."
            )
        elif missing := [student for student in self._marked if student not in self._rows]:
            yield (
                f"{WORKSHEET_NAME} has no row for {self._named(missing)}. If they are in the "
                f"assignment by now, {TAKE_A_NEW_ONE}."
            )
        yield from self._grades_that_differ()

    def _grades_that_differ(self) -> Iterator[str]:
        if self._replaced:
            yield (
                f"{WORKSHEET_NAME} replaces the grade that {self._named(self._replaced)} had in "
                "Moodle. To keep that, give its points in overrides.csv."
            )
        if self._by_hand:
            yield (
                f"the grade of {self._named(self._by_hand)} was changed in Moodle, and "
                f"{WORKSHEET_NAME} leaves it so. For the feedback and `total` to agree, give those "
                f"points in overrides.csv. To undo it, empty it in the assignment, {TAKE_A_NEW_ONE}."
            )
        if withdrawn := list(self._withdrawn()):
            yield (
                f"{self._named(withdrawn)} had marks and now have none, but Moodle keeps a grade "
                "that was uploaded. To replace it, give points in overrides.csv, 0 if need be."
            )

    def _withdrawn(self) -> Iterator[str]:
        for student, row in self._rows.items():
            result = self._grading.results.get(student)
            if row.number in self.history.by_number and result and not result.handed_in:
                yield student

    def _named(self, students: Sequence[str]) -> str:
        return named_students(self._grading, students)

    def notes(self) -> Iterator[str]:
        """What a lecturer should know before uploading it."""
        for student, maximum in self._maxima.items():
            if maximum != (own := self._grading.results[student].maximum):
                yield f"The grades are scaled from {own:g} points to the assignment's {maximum:g}."
                break
        yield (
            "Uploading the grades sets Moodle's feedback comments to those that the download held. "
            f"If you have written any in the assignment since, {TAKE_A_NEW_ONE}."
        )


def _scaled(result: StudentResult, maximum: float) -> float:
    """The same share of the assignment's maximum, which is 100 unless the lecturer has set it."""
    points, own_maximum = result.unrounded()
    if maximum == result.maximum or not own_maximum:
        return min(result.points, maximum)
    return min(rounded_points(points * maximum / own_maximum), maximum)
