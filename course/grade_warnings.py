"""What a lecturer must hear about answers that do not count as they might expect."""

import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ..checkers.grading import Grading
from ..checkers.reading.handed_files import HandedFile
from ..checkers.review.changes import with_lost_answers
from ..output.reports.results import named_students, some_of
from . import kept_answers
from .run_record import EARLIER, LastRun, RunRecord


def grade_command(*paths: Path, add: bool = False) -> str:
    words = shlex.join(map(str, paths))
    if add:
        return f"`baustatik grade {words} --add`"
    return f"`baustatik grade {words}`"


def unmarked_originals(folder: Path, files: Sequence[HandedFile]) -> Iterator[str]:
    if changed := kept_answers.changed_originals(folder, files):
        command = grade_command(folder, *dict.fromkeys(changed.values()), add=True)
        yield (
            f"changed or new since {folder} was graded: {some_of(list(map(str, changed)))}. The "
            f"marks rest on the earlier copies. To mark these too, run {command}."
        )


def lost_marks(
    folder: Path, grading: Grading, before: RunRecord, after: RunRecord, aside: Path, add: bool
) -> Iterator[str]:
    lost = with_lost_answers(before.students, after.students)
    if not lost:
        return
    warning = (
        f"answers that were marked before no longer count for {named_students(grading, lost)}."
    )
    warning += f" The earlier results are kept in {aside}."
    if after.drops_files_of(before) and not add:
        command = grade_command(folder, aside, add=True)
        warning += f" To count the earlier files together with the present ones, run {command}."
    yield warning


def dropped_earlier(folder: Path, dropped: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """Said again and again, since one warning is easily missed."""
    for name, students in dropped.items():
        aside = folder / EARLIER / name
        yield (
            f"{some_of(students)} had marks in {aside}, and have none now. To count those answers "
            f"too, run {grade_command(folder, aside, add=True)}. If they are not to count, delete "
            f"{aside}."
        )


def left_over(
    folder: Path, grading: Grading, files: Sequence[HandedFile], last: LastRun | None
) -> Iterator[str]:
    """Said once, in the run that brings a file's new version."""
    known = {file.identity for file in last.record.files} if last else set()
    for file in files:
        if file.identity in known or not (students := grading.left_over.get(file.origin)):
            continue
        remedy = "name all files that are to count, without --add"
        if originals := kept_answers.named_originals(folder, files):
            remedy = f"run {grade_command(folder, *originals)}"
        yield (
            f"{file.shown} was handed in before with other content. Values that only that "
            f"version holds still count for {named_students(grading, sorted(students))}. To "
            f"drop them, {remedy}."
        )
