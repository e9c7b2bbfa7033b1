"""Exporting a sheet. Each target's printer is imported only when it is wanted."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

from ..errors import InputError, argument
from ..generator.amending.comparison import compare, with_issued_texts
from ..generator.dealing.register import LACKS, fair_variants
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.amendments import not_amended
from ..generator.issued.issued_file import IssuedStudent, read_issued
from ..generator.variants.variant import Variant
from ..output.export.exercises import Exercise, Problems, Tick, limits
from .reporting import Progress

AS_ESSAY = "it becomes an essay question, which you mark yourself"
BACK_FROM_MOODLE = (
    'To carry errors forward, download the quiz\'s Results > Responses with "question text" ticked, '
    "and run `baustatik grade DIR FILE`. DIR is any folder issued from this sheet, such as that of "
    "`baustatik sheets SHEET --copies 1 --out DIR`."
)


@dataclass(frozen=True)
class ExportOutcome:
    """`notes` say how to use the export, and what its target cannot do."""

    summary: str
    notes: list[str]
    warnings: list[str]


def export_moodle(sheet: Sheet, copies: int, out: Path, progress: Progress) -> ExportOutcome:
    from ..output.export.moodle import moodle_xml

    problems, warnings = draw_exercises(sheet, copies)
    notes = [
        *limits(problems, "Moodle", AS_ESSAY),
        *_maximum_marks(problems),
        'Keep the question behaviour "Deferred feedback". With a "Check" button, a German Moodle '
        "refuses the decimal point that the questions ask for.",
        BACK_FROM_MOODLE,
        "The format was tried on Moodle 5.0. Formulas need its MathJax filter.",
    ]
    path = _file(out, f"{sheet.file.stem}.xml")
    summary = _save(path, partial(moodle_xml, sheet, problems), problems, progress)
    return ExportOutcome(summary, notes, warnings)


def _maximum_marks(problems: Problems) -> Iterator[str]:
    """A random question is worth 1 and a quiz 10, whatever the points of the questions."""
    marks = []
    for position, exercises in enumerate(problems, 1):
        points = {round(exercise.points, 5) for exercise in exercises}
        marks.append(max(points))
        if len(points) > 1:
            yield (
                f"Problem {position} has variants of {min(points):g} to {max(points):g} points, "
                "which a random question scales to one maximum mark."
            )
    each = ", ".join(f"{mark:g} for problem {number}" for number, mark in enumerate(marks, 1))
    yield (
        "In the quiz, add a random question from each problem's category. Set the maximum marks "
        f"to {each}, and the quiz's maximum grade to {sum(marks):g}."
    )


def export_ilias(sheet: Sheet, copies: int, out: Path, progress: Progress) -> ExportOutcome:
    from ..output.export.ilias import POOL_NAME, ilias_zip, pool_name

    problems, warnings = draw_exercises(sheet, copies)
    path = _file(out, f"{pool_name(sheet)}.zip")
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
    notes.append(
        "The file follows ILIAS's import code, but was not tried on a running ILIAS: preview a "
        "question."
    )
    summary = _save(path, partial(ilias_zip, sheet, problems, path.stem), problems, progress)
    return ExportOutcome(summary, notes, warnings)


def export_practice(sheet: Sheet, copies: int, out: Path, progress: Progress) -> ExportOutcome:
    from ..output.export.letterhead import sheet_letterhead
    from ..output.export.web_page import practice_page

    problems, warnings = draw_exercises(for_practice(sheet), copies)
    notes = [
        *limits(problems, "The page", "students compare with the solution"),
        "The page holds its keys and solutions. For sheets to hand in, use --issued.",
    ]
    path = _file(out, "index.html")
    letterhead = sheet_letterhead(sheet)
    page = partial(practice_page, sheet, problems, letterhead=letterhead)
    summary = _save(path, page, problems, progress)
    return ExportOutcome(summary, notes, [*warnings, *letterhead.warnings])


def export_issued(sheet: Sheet, folder: Path, out: Path, progress: Progress) -> ExportOutcome:
    """A web page for each student of the issued folder."""
    from ..output.export.letterhead import issued_letterhead
    from ..output.export.web_page import student_page

    if out.suffix.lower() == ".html":
        raise InputError("each student gets a page. Name a folder.", "--out")
    issued = read_issued(folder)
    sheet = with_issued_texts(sheet, issued)
    if comparison := compare(sheet, issued):
        changes = [edit.change for edit in comparison.edits]
        raise not_amended(changes, folder, f"Run `baustatik sheets` with {argument('amend')} first")
    students = list(issued.students.values())
    letterhead = issued_letterhead(sheet, issued, folder)
    for done, student in enumerate(students, 1):
        write_atomically(out / f"{student.file}.html", student_page(sheet, student, letterhead))
        progress("pages", done, len(students))
    notes = [f"Mark the text files that the pages save with: baustatik grade {folder} FILES"]
    if any(map(_has_discussion, students)):
        notes.append("A task without numbers has no field: collect its answers in another way.")
    summary = f"{out}: {len(students)} pages without keys or solutions"
    return ExportOutcome(summary, notes, list(letterhead.warnings))


def _has_discussion(student: IssuedStudent) -> bool:
    return any(record.discussions for record in student.problems)


def export_tex(sheet: Sheet, copies: int, out: Path, progress: Progress) -> ExportOutcome:
    from .tex_folder import write_fragments

    variants, warnings = fair_variants(sheet, copies)
    figures = write_fragments(sheet, variants, out, progress)
    summary = f"{out}: {len(variants) * copies} problems with solutions, {figures} figures"
    notes = [
        "001.tex shows how to use the fragments. They need pdflatex or lualatex, and leave "
        "headings and numbering to your class.",
        "`baustatik grade` needs an issued folder: `baustatik sheets` with the same --copies "
        "gives the same variants.",
    ]
    return ExportOutcome(summary, notes, warnings)


def draw_exercises(sheet: Sheet, copies: int) -> tuple[list[list[Exercise]], list[str]]:
    """For each problem the different ones among its numbered copies, and the warnings."""
    variants, found = fair_variants(sheet, copies)
    # A warning about students who share a variant does not apply, since repeats are left out.
    warnings = [warning for warning in found if LACKS["repeats"] not in warning]
    problems = []
    for position, drawn in enumerate(variants, 1):
        exercises = _distinct_exercises(sheet, position, drawn)
        problems.append(exercises)
        if len(exercises) < copies:
            warnings.append(
                f"problem {position} has only {len(exercises)} different variant(s), not {copies}. "
                "For more, widen the ranges under [parameters]."
            )
    return problems, warnings


def _distinct_exercises(sheet: Sheet, position: int, drawn: Sequence[Variant]) -> list[Exercise]:
    distinct: dict[object, Exercise] = {}
    for copy, variant in enumerate(drawn, 1):
        signature = (variant.template, *variant.values.values())
        if signature not in distinct:
            distinct[signature] = Exercise(sheet, position, copy, variant)
    return list(distinct.values())


def for_practice(sheet: Sheet) -> Sheet:
    """With another seed, or the page would hand out the solutions of numbered copies and quizzes."""
    spec = sheet.spec.model_copy(update={"seed": f"{sheet.spec.seed}\0practice"})
    return replace(sheet, spec=spec)


def _file(out: Path, name: str) -> Path:
    """A path without the format's ending is a folder, so that no other kind of file is replaced."""
    if out.suffix.lower() == Path(name).suffix:
        return out
    return out / name


def _save(
    path: Path, make: Callable[[Tick], bytes | str], problems: Problems, progress: Progress
) -> str:
    """Returns the summary."""
    variants = sum(map(len, problems))
    done = count(1)
    write_atomically(path, make(lambda: progress("variants", next(done), variants)))
    size = path.stat().st_size / 1e6
    return f"{path}: {len(problems)} problem(s), {variants} variant(s), {size:.1f} MB"
