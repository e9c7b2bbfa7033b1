"""`baustatik total`"""

import argparse
import json
import re
from pathlib import Path

from ..checkers.review.term import PassMark
from ..course.total import total_folders
from ..output.reports.term_table import term_json, term_summary
from .terminal import add_jobs, positive, warn


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folders", type=Path, nargs="+", metavar="DIR", help="graded folders")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FILE", help="the table, as .csv or .xlsx"
    )
    parser.add_argument(
        "--pass",
        type=_pass_mark,
        dest="pass_mark",
        metavar="LIMIT",
        help="what is needed to pass: a share such as 50%%, or points such as 60",
    )
    parser.add_argument(
        "--best", type=positive, metavar="N", help="count only each student's N best sheets"
    )
    parser.add_argument("--json", action="store_true", help="print the totals, not the summary")
    add_jobs(parser)


def _pass_mark(text: str) -> PassMark:
    found = re.fullmatch(r"(\d{1,9}(?:[.,]\d+)?)\s*(%?)", text.strip())
    if not found:
        raise argparse.ArgumentTypeError("give a share such as 50%, or points such as 60")
    mark = PassMark(float(found[1].replace(",", ".")), bool(found[2]))
    if mark.is_percentage and mark.value > 100:
        raise argparse.ArgumentTypeError("give a share from 0% to 100%")
    if 0 < mark.value < 1:
        raise argparse.ArgumentTypeError("for one half of the points, write 50%")
    return mark


def run(arguments: argparse.Namespace) -> None:
    outcome = total_folders(
        arguments.folders, arguments.out, arguments.pass_mark, arguments.best, arguments.jobs
    )
    warn(outcome.warnings)
    if arguments.json:
        print(json.dumps(term_json(outcome.results), indent=1))
    else:
        print(*term_summary(outcome.sheets, outcome.results), sep="\n")
        print(f"{arguments.out}, and {outcome.gradebook} for the gradebook")
