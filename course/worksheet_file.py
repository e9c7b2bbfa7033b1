"""Writing Moodle's grading worksheet into the results, with a record of the grades that it held."""

from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from ..checkers.grading import Grading
from ..generator.files.writing import write_atomically
from ..generator.issued.stored_json import read_stored, write_stored
from ..output.reports.grading_worksheet import FilledWorksheet, GradeHistory
from ..output.reports.results import FOLDER, WORKSHEET_NAME

HISTORY_NAME = "moodle-grades.json"


@dataclass(frozen=True)
class WorksheetOutcome:
    """Without a `path`, the folder keeps no worksheet that takes these marks."""

    path: Path | None
    warnings: list[str]
    notes: list[str] = field(default_factory=list)


def write_worksheet(grading: Grading, folder: Path) -> WorksheetOutcome:
    remedy = "delete it, and check Moodle's list of changes when you upload the grades"
    history = read_stored(GradeHistory, folder / HISTORY_NAME, remedy) or GradeHistory()
    filled = FilledWorksheet(grading, history, datetime.now().astimezone())
    path = folder / FOLDER / WORKSHEET_NAME
    if filled.text is None:
        path.unlink(missing_ok=True)
        return WorksheetOutcome(None, list(filled.warnings()))
    # First, or a grade from this file could later pass for one that was set by hand.
    write_stored(folder / HISTORY_NAME, filled.history)
    write_atomically(path, filled.text)
    return WorksheetOutcome(path, list(filled.warnings()), list(filled.notes()))
