"""`baustatik sheets`"""

import argparse
from pathlib import Path

from ..course.issue import IssueOutcome, issue_sheet, students_for
from ..generator.issued.amendments import LOG_NAME
from ..generator.issued.glance import load_sheet_for
from .terminal import add_engine, add_jobs, progress_bar, warn

ENGINE_NAMES = {"latex": "pdflatex", "typst": "Typst"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sheet", type=Path, metavar="SHEET", help="a sheet file")
    students = parser.add_mutually_exclusive_group()
    students.add_argument(
        "--roster",
        type=Path,
        metavar="FILE",
        help="a table of IDs and names, or a list from Moodle or ILIAS",
    )
    students.add_argument("--copies", type=int, metavar="N", help="numbered copies without names")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the issued folder")
    parser.add_argument(
        "--amend",
        action="store_true",
        help="apply changed rules, wording and names to the variants that were issued",
    )
    add_engine(parser)
    add_jobs(parser)


def run(arguments: argparse.Namespace) -> None:
    sheet = load_sheet_for(arguments.sheet, arguments.out)
    students = students_for(arguments.roster, arguments.copies, warn, arguments.amend)
    with progress_bar() as progress:
        outcome = issue_sheet(
            sheet,
            students,
            arguments.out,
            arguments.engine,
            arguments.jobs,
            progress,
            arguments.amend,
            arguments.roster,
        )
    warn(outcome.warnings)
    if arguments.amend:
        _print_amendment(outcome, arguments.out)
    made = "all pages were there"
    if outcome.typeset:
        made = f"{outcome.typeset} typeset with {ENGINE_NAMES[outcome.engine]}"
    print(f"{arguments.out}: {outcome.students} students ({outcome.added} new), {made}")
    if outcome.needs_grading:
        print(
            f"The results are older than the amendment. Run `baustatik grade {arguments.out}` again."
        )


def _print_amendment(outcome: IssueOutcome, folder: Path) -> None:
    amendment = outcome.amendment
    if amendment is None:
        print("Nothing has changed, so there is nothing to amend.")
        return
    print(f"Amended for {len(amendment.students)} of {amendment.issued} students:")
    for line in amendment.lines():
        print(f"- {line}")
    print(f"The variants are the same. {folder / LOG_NAME} keeps this record.")
