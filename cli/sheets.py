"""`baustatik sheets`"""

import argparse
from pathlib import Path

from ..course.issue import issue_sheet
from ..generator.formats.sheet_file import load_sheet
from ..generator.issued.roster import numbered_copies, read_roster
from .terminal import add_engine, add_jobs, progress_bar, warn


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
    students = (
        read_roster(arguments.roster, warn)
        if arguments.roster
        else numbered_copies(arguments.copies)
    )
    with progress_bar() as progress:
        outcome = issue_sheet(
            sheet, students, arguments.out, arguments.engine, arguments.jobs, progress
        )
    warn(outcome.warnings)
    engine = "pdflatex" if outcome.engine == "latex" else "Typst"
    made = f"{outcome.typeset} typeset with {engine}" if outcome.typeset else "all pages were there"
    print(f"{arguments.out}: {outcome.students} students ({outcome.added} new), {made}")
