"""`baustatik export`"""

import argparse
import re
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from pathlib import Path

from ..errors import InputError
from ..generator.dealing.register import fair_variants
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import Sheet, load_sheet
from ..generator.issued.issued_file import read_issued
from ..output.export.exercises import Problems, Tick, draw_exercises, for_practice, limits
from .terminal import positive, progress_bar, warn

# Each format with what --out names.
FORMATS = {
    "moodle": ("cloze questions for a question bank", "a .xml file, or a folder to put it in"),
    "ilias": ("a question pool", "a folder to put the pool in, or a .zip file"),
    "html": ("a practice page, or each student's own sheet", "a .html file, or a folder"),
    "tex": ("fragments and figures for your own LaTeX", "a folder"),
}
AS_ESSAY = "it becomes an essay question, which you mark yourself"
UNTRIED = (
    "The file follows {0}'s import code, but was not tried on a running {0}: preview a question."
)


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
    sheet = load_sheet(arguments.sheet)
    if getattr(arguments, "issued", None):
        _student_pages(sheet, arguments.issued, arguments.out)
    else:
        write = {"moodle": _moodle, "ilias": _ilias, "html": _practice, "tex": _tex}
        write[arguments.format](sheet, arguments.copies, arguments.out)


def _moodle(sheet: Sheet, copies: int, out: Path) -> None:
    from ..output.export.moodle import moodle_xml, weights

    problems = _draw(sheet, copies)
    notes = limits(problems, "Moodle", AS_ESSAY)
    for exercises in problems:
        points = ([gap.key.points for gap in e.gaps.values()] for e in exercises)
        if uneven := next((p for p in points if abs(sum(weights(p)) - sum(p)) > 1e-6), None):
            notes.append(
                f"Problem {exercises[0].position} has whole weights in the ratio of its points. Set "
                f"its maximum mark in the quiz to {sum(uneven):g}."
            )
    path = _file(out, f"{sheet.file.stem}.xml")
    _save(path, partial(moodle_xml, sheet, problems), problems, [*notes, UNTRIED.format("Moodle")])


def _ilias(sheet: Sheet, copies: int, out: Path) -> None:
    from ..output.export.ilias import POOL_NAME, ilias_zip, pool_name

    problems, path = _draw(sheet, copies), _file(out, f"{pool_name(sheet)}.zip")
    notes = [
        *limits(problems, "ILIAS", AS_ESSAY),
        'Known mistakes earn no points. Their hints are the feedback for "too low" and "too high".',
        "Do not rename the file: ILIAS finds its content by the name.",
    ]
    if not re.fullmatch(POOL_NAME, path.stem):
        notes.append(
            "Under this name, import it into an existing pool. For a file that ILIAS takes as a "
            "new pool, give --out a folder."
        )
    _save(
        path,
        partial(ilias_zip, sheet, problems, path.stem),
        problems,
        [*notes, UNTRIED.format("ILIAS")],
    )


def _practice(sheet: Sheet, copies: int, out: Path) -> None:
    from ..output.export.web_page import practice_page

    problems = _draw(for_practice(sheet), copies)
    notes = [
        *limits(problems, "The page", "students compare with the solution"),
        "The page holds its keys and solutions. For sheets to hand in, use --issued.",
    ]
    _save(_file(out, "index.html"), partial(practice_page, sheet, problems), problems, notes)


def _student_pages(sheet: Sheet, folder: Path, out: Path) -> None:
    from ..output.export.web_page import student_page

    if out.suffix.lower() == ".html":
        raise InputError("each student gets a page. Name a folder.", "--out")
    issued = read_issued(folder)
    issued.require_unchanged(sheet, folder)
    students = list(issued.students.values())
    with progress_bar() as progress:
        for done, student in enumerate(students, 1):
            write_atomically(out / f"{student.file}.html", student_page(sheet, student))
            progress("pages", done, len(students))
    notes = [f"Mark the text files that the pages save with: baustatik grade {folder} FILES"]
    if any("discussions" in record for student in students for record in student.problems):
        notes.append("A task without numbers has no field: collect its answers in another way.")
    _report(f"{out}: {len(students)} pages without keys or solutions", notes)


def _tex(sheet: Sheet, copies: int, out: Path) -> None:
    from ..output.export.tex_fragments import write_fragments

    variants, warnings = fair_variants(sheet, copies)
    warn(warnings)
    with progress_bar() as progress:
        figures = write_fragments(sheet, variants, out, progress)
    _report(
        f"{out}: {len(variants) * copies} problems with solutions, {figures} figures",
        [
            "001.tex shows how to use the fragments. They need pdflatex or lualatex, and leave "
            "headings and numbering to your class.",
            "`baustatik grade` needs an issued folder: `baustatik sheets` with the same --copies "
            "gives the same variants.",
        ],
    )


def _draw(sheet: Sheet, copies: int) -> Problems:
    problems, warnings = draw_exercises(sheet, copies)
    warn(warnings)
    return problems


def _file(out: Path, name: str) -> Path:
    """A path without the format's ending is a folder, so that no other kind of file is replaced."""
    return out if out.suffix.lower() == Path(name).suffix else out / name


def _save(
    path: Path, make: Callable[[Tick], bytes | str], problems: Problems, notes: list[str]
) -> None:
    variants, done = sum(map(len, problems)), count(1)
    with progress_bar() as progress:
        write_atomically(path, make(lambda: progress("variants", next(done), variants)))
    size = path.stat().st_size / 1e6
    _report(f"{path}: {len(problems)} problem(s), {variants} variant(s), {size:.1f} MB", notes)


def _report(summary: str, notes: Iterable[str]) -> None:
    print(summary, *(f"- {note}" for note in notes), sep="\n")
