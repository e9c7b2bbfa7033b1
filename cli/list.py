"""`baustatik list`"""

import argparse
import json
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..generator.files.writing import write_atomically
from ..generator.formats.library import (
    TemplateSearch,
    in_teaching_order,
    methods_of,
)
from ..generator.formats.template import Template, bundled_templates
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
    library = in_teaching_order(bundled_templates())
    topics = sorted({template.spec.topic or "" for template in library})
    if arguments.topic not in (None, *topics):
        raise InputError(f'"{arguments.topic}" is not known. Use {", ".join(topics)}.', "--topic")
    search = TemplateSearch(
        arguments.words, arguments.method, arguments.topic, arguments.difficulty, arguments.minutes
    )
    found = list(filter(search.fits, library))
    rows = [_row(template, arguments.language) for template in found]
    if arguments.pdf and found:
        _write_catalogue(found, arguments)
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
    lines = [
        [column.upper() for column in COLUMNS],
        *([",".join(v) if isinstance(v, list) else str(v or "") for v in r.values()] for r in rows),
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        print("  ".join(map(str.ljust, line, widths)).rstrip())


def _write_catalogue(templates: Sequence[Template], arguments: argparse.Namespace) -> None:
    from ..course.workers import Workers
    from ..output.pages.template_catalogue import catalogue_document, catalogue_entry
    from ..output.print.page_layout import Layout
    from ..output.print.pdf.engines import choose_engine, typeset

    engine, entries = choose_engine(arguments.engine), []
    entry_of = partial(catalogue_entry, arguments.language)
    with Workers(min(arguments.jobs, len(templates) // 8)) as workers, progress_bar() as progress:
        for entry in workers.map(entry_of, list(enumerate(templates, 1))):
            entries.append(entry)
            progress("templates", len(entries), len(templates))
    document = catalogue_document(templates, entries, arguments.language)
    write_atomically(arguments.pdf, typeset([document], engine, Layout())[0])
