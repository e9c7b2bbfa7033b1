"""`baustatik list`"""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..course.browse import find_templates, write_catalogue
from ..generator.formats.library import (
    TemplateSearch,
    methods_of,
)
from ..generator.formats.template import Template
from ..solver.tasks.registry import METHODS
from .terminal import add_engine, add_jobs, add_language, positive, progress_bar

COLUMNS = ("name", "methods", "topic", "difficulty", "minutes", "title")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("words", nargs="*", metavar="WORD", help="in the name or the title")
    parser.add_argument("--method", choices=list(METHODS), metavar="METHOD", help="of any task")
    parser.add_argument("--topic", metavar="TOPIC", help="such as beam, frame or truss")
    parser.add_argument("--difficulty", type=int, choices=range(1, 6), help="1 is the easiest")
    parser.add_argument("--minutes", type=positive, metavar="N", help="the longest working time")
    parser.add_argument("--json", action="store_true", help="print the list as JSON")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write a catalogue with figures")
    add_language(parser)
    add_engine(parser)
    add_jobs(parser)


def run(arguments: argparse.Namespace) -> None:
    search = TemplateSearch(
        arguments.words, arguments.method, arguments.topic, arguments.difficulty, arguments.minutes
    )
    found = find_templates(search)
    rows = [_row(template, arguments.language) for template in found]
    if arguments.pdf and found:
        with progress_bar() as progress:
            write_catalogue(
                found, arguments.pdf, arguments.language, arguments.engine, arguments.jobs, progress
            )
    if arguments.json:
        print(json.dumps({"templates": rows}, indent=2))
    elif not found:
        print("No template fits. Leave out a word or a filter.")
    elif arguments.pdf:
        print(f"{arguments.pdf}: {len(found)} templates")
    else:
        _print_table(rows)


def _row(template: Template, language: str) -> dict[str, Any]:
    spec = template.spec
    title = spec.title[language] if spec.title else ""
    values = (template.name, methods_of(template), spec.topic, spec.difficulty, spec.minutes, title)
    return dict(zip(COLUMNS, values, strict=True))


def _print_table(rows: Sequence[dict[str, Any]]) -> None:
    lines = [[column.upper() for column in COLUMNS]]
    for row in rows:
        lines.append([_cell(value) for value in row.values()])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def _cell(value: object) -> str:
    if isinstance(value, list):
        return ",".join(value)
    return str(value or "")
