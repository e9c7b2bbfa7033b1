"""What several commands share: flags, warnings and the progress bar."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from .flags import with_flags


def add_engine(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--engine",
        choices=("auto", "latex", "typst"),
        default="auto",
        help="auto uses pdflatex where it is installed, and the embedded Typst otherwise",
    )


def add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", choices=("de", "en"), default="de", help="(default: de)")


def add_jobs(parser: argparse.ArgumentParser) -> None:
    from ..course.workers import all_cores

    parser.add_argument(
        "--jobs",
        type=positive,
        default=all_cores(),
        metavar="N",
        help="processes (default: all cores)",
    )


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a whole number from 1")
    return int(text)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"baustatik: warning: {with_flags(warning)}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A function to call with a stage, the work done and its total. It draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    stages: dict[str, Any] = {}
    with ExitStack() as shown:

        def update(stage: str, done: int, total: int) -> None:
            # The bar has a thread, and workers start faster while there is none.
            if not stages:
                shown.enter_context(bar)
            if stage not in stages:
                stages[stage] = bar.add_task(stage, total=total)
            bar.update(stages[stage], completed=done)

        yield update
