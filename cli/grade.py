"""`baustatik grade`"""

import argparse
import json
from pathlib import Path

from ..course.grade import grade_folder
from ..output.reports import results
from .terminal import add_engine, add_jobs, progress_bar, warn


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a folder that `sheets` made")
    parser.add_argument(
        "answers",
        type=Path,
        nargs="*",
        metavar="ANSWERS",
        help="tables, students' text files, folders or zips of them, or a quiz's responses "
        "(default: all that came before)",
    )
    parser.add_argument("--add", action="store_true", help="keep what was handed in before")
    parser.add_argument("--json", action="store_true", help="print the marks, not the summary")
    parser.add_argument("--no-feedback", action="store_true", help="make no PDF for each student")
    add_engine(parser)
    add_jobs(parser)


def run(arguments: argparse.Namespace) -> None:
    engine = None if arguments.no_feedback else arguments.engine
    with progress_bar() as progress:
        outcome = grade_folder(
            arguments.folder, arguments.answers, engine, arguments.jobs, progress, arguments.add
        )
    grading = outcome.grading
    warn([*results.warnings(grading), *results.above_maximum(grading), *outcome.warnings])
    if arguments.json:
        print(json.dumps(results.as_json(grading, outcome.changes or []), indent=1))
    else:
        lines = results.summary(grading, arguments.folder, outcome.feedback_pages, outcome.changes)
        print(*lines, sep="\n")
        if outcome.worksheet.path:
            print(f"{outcome.worksheet.path}: Moodle's grading worksheet, filled in")
            print(*(f"- {note}" for note in outcome.worksheet.notes), sep="\n")
        if outcome.kept_aside:
            print(f"{outcome.kept_aside}: the results of the run before")
