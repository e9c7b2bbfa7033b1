"""Packing the students' own files into zips that Moodle or ILIAS hands to each of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..checkers.grading import Grading
from ..checkers.reading.course_list import CourseList, read_course_list
from ..errors import InputError
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, read_issued
from ..output.reports.gradebook import worksheet_notes
from .addressees import Addressees, Platform, PlatformList, addressees, read_platform_list
from .delivered_files import OwnFiles, current_grading, feedback_files, solutions, worksheets
from .delivery_zips import Parcel, write_zips
from .folder_lock import locked
from .grade import write_worksheet
from .reporting import Progress, no_progress

Delivered = Literal["worksheets", "solutions", "feedback"]
HOW_TO_UPLOAD: dict[Platform, str] = {
    "moodle": 'For the zip, choose "Upload multiple feedback files in a zip" in the assignment.',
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
    if not (folder / FILE_NAME).is_file():
        read_issued(folder)  # It says what is wrong, before a lock is left in a stranger's folder.
    listed = read_platform_list(delivery.platform, delivery.list_file)
    if delivery.out.resolve() == delivery.list_file.resolve():
        raise InputError("this is the list of students. Name another file.", "--out")
    with locked(folder, ()):
        issued = read_issued(folder)
        course_list = _course_list(folder, issued, listed)
        if delivery.what == "feedback":
            grading = current_grading(folder, issued, course_list, jobs, progress)
            outcome = _deliver_feedback(folder, grading, listed, delivery)
        else:
            outcome = _deliver_issued(folder, issued, listed, delivery, jobs, progress)
        course_list.write(folder)
    return outcome


def _deliver_issued(
    folder: Path,
    issued: IssuedFolder,
    listed: PlatformList,
    delivery: Delivery,
    jobs: int,
    progress: Progress,
) -> DeliveryOutcome:
    served = addressees(listed, issued, list(issued.students))
    if delivery.what == "solutions":
        files = solutions(folder, issued, served.students)
    else:
        files = worksheets(folder, issued, served.students, jobs, progress, served.warnings.extend)
    return _pack(delivery, served, files, notes=[])


def _deliver_feedback(
    folder: Path, grading: Grading, listed: PlatformList, delivery: Delivery
) -> DeliveryOutcome:
    """This list may be the folder's first, so its grading worksheet is filled in here too."""
    marked = [result.student.id for result in grading.handed_in]
    served = addressees(listed, grading.issued, marked)
    worksheet = listed.file if listed.worksheet else None
    files = feedback_files(folder, grading, served.students, worksheet)
    notes = []
    if worksheet and (filled := write_worksheet(grading, folder)):
        notes = [
            f'First choose "Upload grading worksheet" for {filled}.',
            *worksheet_notes(grading),
        ]
    return _pack(delivery, served, files, notes)


def _pack(
    delivery: Delivery, served: Addressees, files: Mapping[str, OwnFiles], notes: list[str]
) -> DeliveryOutcome:
    parcels = [
        Parcel(student, folder, files[student]) for student, folder in served.folders.items()
    ]
    zips = write_zips(delivery.out, parcels, delivery.max_bytes)
    return DeliveryOutcome(zips, [*notes, HOW_TO_UPLOAD[delivery.platform]], served.warnings)


def _course_list(folder: Path, issued: IssuedFolder, listed: PlatformList) -> CourseList:
    kept = read_course_list(folder)
    return kept.with_worksheet(listed.worksheet, issued) if listed.worksheet else kept
