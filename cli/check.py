"""`baustatik check`"""

import argparse
import json
import shlex
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from ..course.check import check_templates, templates_named, write_contact_sheet
from ..generator.fairness.survey import Failure, Survey
from ..output.print.pdf.engines import choose_engine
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
    templates = templates_named(arguments.templates)
    engine = choose_engine(arguments.engine)
    with progress_bar() as progress:
        outcome = check_templates(
            templates, arguments.variants, arguments.language, arguments.jobs, progress
        )
    if arguments.json:
        print(json.dumps({"templates": [_as_data(found) for found in outcome.surveys]}, indent=2))
    else:
        _print_reports(outcome.surveys)
    for survey in outcome.surveys:
        warn(survey.warnings)
    for survey in outcome.surveys:
        for line in _failures(survey):
            print(line, file=sys.stderr)
    if outcome.blocks:
        write_contact_sheet(outcome, arguments.pdf, arguments.language, engine)
        if not arguments.json:
            print(f"The extreme variants are drawn in {arguments.pdf}.")
    return _exit_status(outcome.surveys)


def _exit_status(surveys: Sequence[Survey]) -> int:
    failures = [failure for survey in surveys for failure in survey.failures]
    if not failures:
        return 0
    if all(failure.bug for failure in failures):
        return 1
    return 2


def _print_reports(surveys: Sequence[Survey]) -> None:
    for survey in surveys:
        print(*_report(survey), sep="\n")
    passed = [survey for survey in surveys if not survey.failures]
    print(f"{len(passed)} of {len(surveys)} passed.")


def _report(survey: Survey) -> Iterator[str]:
    verdict = "FAILED" if survey.failures else "ok"
    yield f"{survey.template.name}: {verdict}"
    if survey.draws:
        yield from _counts(survey)
    for name, (least, greatest, unit) in survey.answers.items():
        yield f"  {name:<10} {least:>10.5g} to {greatest:<10.5g} {unit}".rstrip()
    yield ""


def _counts(survey: Survey) -> Iterator[str]:
    yield f"  rejected   {survey.rejected} of {survey.draws} ({survey.rejected / survey.draws:.0%})"
    for reason, count in survey.reasons.most_common():
        yield f"  {count:>13}  {reason}"
    yield f"  distinct   {survey.distinct} drawn, about {survey.possible:,} in all"
    yield f"  copyable   {survey.copyable:.1%} of pairs, which are kept apart when issued"
    if survey.failures:
        seeds = ", ".join(str(failure.seed) for failure in survey.failures[:FAILURES_SHOWN])
        yield f"  failures   {len(survey.failures)}, first with seed {seeds}"


def _failures(survey: Survey) -> Iterator[str]:
    """A fault that every variant has is told once."""
    first_of_kind: dict[str, Failure] = {}
    for failure in survey.failures:
        kind = failure.message.partition(" (This variant")[0]
        first_of_kind.setdefault(kind, failure)
    for failure in islice(first_of_kind.values(), FAILURES_SHOWN):
        if failure.bug:
            yield f"baustatik: {survey.template.file}: {failure.message}"
        else:
            yield f"baustatik: {failure.message}"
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
