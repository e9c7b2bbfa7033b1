"""`baustatik sheets`"""

import argparse
from pathlib import Path

from ..course.issue import issue_sheet, students_for
from ..generator.formats.sheet_file import load_sheet
from .terminal import add_engine, add_jobs, progress_bar, warn

ENGINE_NAMES = {"latex": "pdflatex", "typst": "Typst"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sheet", type=Path, metavar="SHEET", help="a sheet file")
    students = parser.add_mutually_exclusive_group(required=True)
    students.add_argument("--roster", type=Path, metavar="FILE", help="a table of IDs and names")
    students.add_argument("--copies", type=int, metavar="N", help="numbered copies without names")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the issued folder")
    add_engine(parser)
    add_jobs(parser)


def run(arguments: argparse.Namespace) -> None:
    sheet = load_sheet(arguments.sheet)
    students = students_for(arguments.roster, arguments.copies, warn)
    with progress_bar() as progress:
        outcome = issue_sheet(
            sheet, students, arguments.out, arguments.engine, arguments.jobs, progress
        )
    warn(outcome.warnings)
    made = "all pages were there"
    if outcome.typeset:
        made = f"{outcome.typeset} typeset with {ENGINE_NAMES[outcome.engine]}"
    print(f"{arguments.out}: {outcome.students} students ({outcome.added} new), {made}")
