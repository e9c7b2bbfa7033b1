"""`baustatik check`"""

import argparse
import json
import shlex
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from ..course.workers import Workers
from ..generator.fairness.survey import Survey
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import load_sheet
from ..generator.formats.template import Template, bundled_templates, load_template
from ..output.pages.contact_sheet import check_template, contact_sheet
from ..output.print.page_layout import Layout
from ..output.print.pdf.engines import choose_engine, typeset
from .terminal import add_engine, add_jobs, add_language, positive, progress_bar, warn

FAILURES_SHOWN = 3


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "templates",
        nargs="*",
        metavar="TEMPLATE",
        help="a problem file, a bundled name, or a sheet file (default: the whole library)",
    )
    parser.add_argument(
        "--variants", type=positive, default=200, metavar="N", help="draws (default: 200)"
    )
    parser.add_argument(
        "--pdf",
        type=Path,
        default=Path("contact-sheet.pdf"),
        metavar="FILE",
        help="where to draw the extreme variants (default: contact-sheet.pdf)",
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    add_language(parser)
    add_engine(parser)
    add_jobs(parser)


def run(arguments: argparse.Namespace) -> int:
    named = [template for name in arguments.templates for template in _templates(name)]
    templates, engine = (
        named if arguments.templates else bundled_templates(),
        choose_engine(arguments.engine),
    )
    check = partial(check_template, arguments.variants, arguments.language)
    surveys, blocks = [], []
    with Workers(min(arguments.jobs, len(templates) // 2)) as workers, progress_bar() as progress:
        for survey, section in workers.map(check, templates):
            surveys.append(survey)
            blocks += section
            progress("templates", len(surveys), len(templates))
    failed = [survey for survey in surveys if survey.failures]
    if arguments.json:
        print(json.dumps({"templates": [_as_data(survey) for survey in surveys]}, indent=2))
    else:
        print(*(line for survey in surveys for line in _report(survey)), sep="\n")
        print(f"{len(surveys) - len(failed)} of {len(surveys)} passed.")
    warn(warning for survey in surveys for warning in survey.warnings)
    for survey in failed:
        print(*_failures(survey), sep="\n", file=sys.stderr)
    if blocks:
        (pdf,) = typeset([contact_sheet(blocks, arguments.language)], engine, Layout())
        write_atomically(arguments.pdf, pdf)
        if not arguments.json:
            print(f"The extreme variants are drawn in {arguments.pdf}.")
    if any(not failure.bug for survey in failed for failure in survey.failures):
        return 2
    return 1 if failed else 0


def _templates(name: str) -> list[Template]:
    template = load_template(name)
    if "problems" in template.data:
        return list(load_sheet(Path(template.file)).templates.values())
    return [template]


def _report(survey: Survey) -> Iterator[str]:
    yield f"{survey.template.name}: {'FAILED' if survey.failures else 'ok'}"
    if survey.draws:
        yield f"  rejected   {survey.rejected} of {survey.draws} ({survey.rejected / survey.draws:.0%})"
        yield from (f"  {count:>13}  {reason}" for reason, count in survey.reasons.most_common())
        yield f"  distinct   {survey.distinct} drawn, about {survey.possible:,} in all"
        yield f"  copyable   {survey.copyable:.1%} of pairs, which are kept apart when issued"
    if survey.failures and survey.draws:
        seeds = ", ".join(str(failure.seed) for failure in survey.failures[:FAILURES_SHOWN])
        yield f"  failures   {len(survey.failures)}, first with seed {seeds}"
    for name, (least, greatest, unit) in survey.answers.items():
        yield f"  {name:<10} {least:>10.5g} to {greatest:<10.5g} {unit}".rstrip()
    yield ""


def _failures(survey: Survey) -> Iterator[str]:
    """A fault that every variant has is told once."""
    kinds = {f.message.partition(" (This variant")[0]: f for f in reversed(survey.failures)}
    for failure in list(kinds.values())[: -FAILURES_SHOWN - 1 : -1]:
        yield f"baustatik: {survey.template.file + ': ' if failure.bug else ''}{failure.message}"
        if failure.seed is not None:
            command = ["baustatik", "solve", survey.template.file, "--seed", failure.seed]
            yield f"  repeat it with: {shlex.join(command)} --pdf failed.pdf"


def _as_data(survey: Survey) -> dict[str, object]:
    counts = ("draws", "rejected", "reasons", "distinct", "possible", "copyable", "warnings")
    return {
        "name": survey.template.name,
        **{key: getattr(survey, key) for key in counts},
        "answers": {name: span._asdict() for name, span in survey.answers.items()},
        "failures": [{"seed": f.seed, "message": f.message} for f in survey.failures],
    }
