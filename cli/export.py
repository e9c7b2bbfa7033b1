"""`baustatik export`"""

import argparse
from pathlib import Path

from ..course import export
from ..generator.formats.sheet_file import load_sheet
from ..generator.issued.glance import load_sheet_for
from .terminal import positive, progress_bar, warn

# Each format with what --out names.
FORMATS = {
    "moodle": ("cloze questions for a question bank", "a .xml file, or a folder to put it in"),
    "ilias": ("a question pool", "a folder to put the pool in, or a .zip file"),
    "html": ("a practice page, or each student's own sheet", "a .html file, or a folder"),
    "tex": ("fragments and figures for your own LaTeX", "a folder"),
}
EXPORTS = {
    "moodle": export.export_moodle,
    "ilias": export.export_ilias,
    "html": export.export_practice,
    "tex": export.export_tex,
}


def configure(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_subparsers(required=True, dest="format", metavar="FORMAT")
    for name, (summary, out) in FORMATS.items():
        sub = formats.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.add_argument("sheet", type=Path, metavar="SHEET", help="a sheet file")
        source = sub.add_mutually_exclusive_group(required=True)
        source.add_argument("--copies", type=positive, metavar="N", help="variants of each problem")
        if name == "html":
            source.add_argument(
                "--issued",
                type=Path,
                metavar="DIR",
                help="for each student of this issued folder, a page without key or solution",
            )
        sub.add_argument("--out", type=Path, required=True, metavar="PATH", help=out)


def run(arguments: argparse.Namespace) -> None:
    if arguments.copies is None:
        sheet = load_sheet_for(arguments.sheet, arguments.issued)
    else:
        sheet = load_sheet(arguments.sheet)
    with progress_bar() as progress:
        if arguments.copies is None:
            outcome = export.export_issued(sheet, arguments.issued, arguments.out, progress)
        else:
            outcome = EXPORTS[arguments.format](sheet, arguments.copies, arguments.out, progress)
    warn(outcome.warnings)
    print(outcome.summary)
    for note in outcome.notes:
        print(f"- {note}")
