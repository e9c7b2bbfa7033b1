"""`baustatik grade`"""

import argparse
import json
from pathlib import Path

from ..checkers.grading import grade
from ..errors import InputError
from ..output.print.pdf.engines import choose_engine
from ..output.reports import results
from ..output.reports.feedback import update_feedback
from .terminal import add_engine, add_jobs, progress_bar, warn


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="a folder that `sheets` made")
    parser.add_argument(
        "answers",
        type=Path,
        nargs="+",
        metavar="ANSWERS",
        help="tables, students' text files, or folders of them",
    )
    parser.add_argument("--json", action="store_true", help="print the marks, not the summary")
    parser.add_argument("--no-feedback", action="store_true", help="make no PDF for each student")
    add_engine(parser)
    add_jobs(parser)


def run(arguments: argparse.Namespace) -> None:
    folder, target = arguments.folder, arguments.folder / results.FOLDER
    for path in arguments.answers:
        if path.resolve().is_relative_to(target.resolve()):
            raise InputError(
                f"grading writes its results into {target}. Keep the answers in another place.",
                file=str(path),
            )
    engine = None if arguments.no_feedback else choose_engine(arguments.engine)
    with progress_bar() as progress:
        grading = grade(folder, arguments.answers, progress)
        results.write_results(grading, folder)
        pages = update_feedback(grading, target / "feedback", engine, arguments.jobs, progress)
    warn(results.warnings(grading))
    if arguments.json:
        print(json.dumps(results.as_json(grading), indent=1))
    else:
        print(*results.summary(grading, folder, pages), sep="\n")
