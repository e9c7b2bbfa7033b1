"""Packing the students' own files into zips that Moodle or ILIAS hands to each of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..checkers.grading import Grading
from ..checkers.reading.course_list import CourseList, read_course_list
from ..errors import InputError
from ..generator.files.moodle_worksheet import GradingWorksheet
from ..generator.issued.issued_file import IssuedFolder, read_issued
from ..output.reports.results import FOLDER, some_of
from .addressees import Addressees, Platform, PlatformList, addressees, read_platform_list
from .delivered_files import OwnFiles, current_grading, feedback_files, solutions, worksheets
from .delivery_zips import Parcel, write_zips
from .folder_lock import locked, require_issued
from .reporting import Progress, no_progress
from .run_record import read_record
from .worksheet_file import write_worksheet

Delivered = Literal["worksheets", "solutions", "feedback"]
IN_THE_REVIEW = "A quiz shows its own solutions in Moodle's review."
HOW_TO_UPLOAD: dict[Platform, str] = {
    "moodle": 'For the zip, choose "Upload feedback files in a zip" in the assignment.',
    "ilias": (
        'In the exercise, upload it under "Multi Feedback". The zip follows ILIAS\'s code, but was '
        "not tried on a running ILIAS."
    ),
}


@dataclass(frozen=True)
class Delivery:
    """`list_file` is Moodle's grading worksheet, or ILIAS's zip of folders."""

    what: Delivered
    platform: Platform
    list_file: Path
    out: Path
    max_bytes: int | None = None


@dataclass(frozen=True)
class DeliveryOutcome:
    """`zips` gives the number of students in each."""

    zips: Mapping[Path, int]
    notes: list[str]
    warnings: list[str]


def deliver(
    folder: Path, delivery: Delivery, jobs: int = 1, progress: Progress = no_progress
) -> DeliveryOutcome:
    require_issued(folder)
    listed = read_platform_list(delivery.platform, delivery.list_file)
    if delivery.out.resolve() == delivery.list_file.resolve():
        raise InputError("this is the list of students. Name another file.", "--out")
    with locked(folder, ()):
        issued = read_issued(folder)
        kept = read_course_list(folder)
        course_list = kept.with_news_of(listed.worksheet, issued) if listed.worksheet else kept
        if delivery.what == "feedback":
            grading = current_grading(folder, issued, course_list, jobs, progress)
            outcome = _deliver_feedback(folder, grading, listed, delivery, not issued.is_numbered)
        else:
            outcome = _deliver_issued(folder, issued, listed, delivery, jobs, progress)
        # Solutions may go through an assignment of their own, which takes no grades.
        if delivery.what != "solutions" or kept.numbers <= course_list.numbers:
            kept = course_list
            kept.write(folder)
    if listed.worksheet and _is_of_other_assignment(listed.worksheet, kept):
        outcome.warnings.append(
            f"{listed.file} is of another assignment than the grading worksheet that {folder} "
            "keeps. Moodle takes this zip only in that other one."
        )
    return outcome


def _is_of_other_assignment(worksheet: GradingWorksheet, course_list: CourseList) -> bool:
    numbers = {row.number for row in worksheet.rows}
    return bool(course_list.rows) and numbers.isdisjoint(course_list.numbers)


def _deliver_issued(
    folder: Path,
    issued: IssuedFolder,
    listed: PlatformList,
    delivery: Delivery,
    jobs: int,
    progress: Progress,
) -> DeliveryOutcome:
    if issued.is_numbered:
        raise InputError(
            "these are numbered copies, which belong to nobody. To deliver them, issue the sheet "
            f"with this list as its --roster into a new folder. {IN_THE_REVIEW}",
            file=str(folder),
        )
    served = addressees(listed, issued, list(issued.students))
    if delivery.what == "solutions":
        files = solutions(folder, issued, served.students)
        record = read_record(folder / FOLDER)
        if record and record.quiz_takers:
            served.warnings.append(
                f"these are the solutions of the worksheets. {some_of(list(record.quiz_takers))} "
                f"had other variants in the quiz. {IN_THE_REVIEW}"
            )
    else:
        files = worksheets(folder, issued, served.students, jobs, progress, served.warnings.extend)
    return _pack(delivery, served, files, notes=[])


def _deliver_feedback(
    folder: Path, grading: Grading, listed: PlatformList, delivery: Delivery, has_roster: bool
) -> DeliveryOutcome:
    """This list may be the folder's first, so its grading worksheet is filled in here too."""
    marked = [result.student.id for result in grading.handed_in]
    served = addressees(listed, grading.issued, marked, has_roster)
    worksheet = listed.file if listed.worksheet else None
    files = feedback_files(folder, grading, served.students, worksheet)
    notes = []
    if worksheet:
        filled = write_worksheet(grading, folder)
        served.warnings.extend(filled.warnings)
        if filled.path:
            notes = [f'First choose "Upload grading worksheet" for {filled.path}.', *filled.notes]
    return _pack(delivery, served, files, notes)


def _pack(
    delivery: Delivery, served: Addressees, files: Mapping[str, OwnFiles], notes: list[str]
) -> DeliveryOutcome:
    parcels = [
        Parcel(student, folder, files[student]) for student, folder in served.folders.items()
    ]
    zips = write_zips(delivery.out, parcels, delivery.max_bytes)
    return DeliveryOutcome(zips, [*notes, HOW_TO_UPLOAD[delivery.platform]], served.warnings)
