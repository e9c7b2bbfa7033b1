"""Individual worksheets, worked solutions and marks for structural analysis.

The names in `__all__` are the public API. Everything else in this package is internal. Each
function imports what it needs when it is called, so that the command line starts quickly.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Literal

from .errors import DisagreementError, InputError, MovableError, RunError

__all__ = [
    "DisagreementError",
    "InputError",
    "IssuedSheet",
    "Mark",
    "MovableError",
    "RunError",
    "Solution",
    "StudentMarks",
    "grade",
    "issue",
    "solve",
]


@dataclass(frozen=True)
class Solution:
    """The answers in kN, m and rad, and the parameters of the variant that was solved."""

    answers: dict[str, float]
    parameters: dict[str, float]


@dataclass(frozen=True)
class IssuedSheet:
    """How many students the folder holds, and how many of them this call added."""

    students: int
    added: int
    warnings: list[str]


@dataclass(frozen=True)
class Mark:
    """`verdict` is correct, carried, wrong, blank or unreadable. `hint` is in the sheet's language."""

    points: float
    verdict: str
    hint: str


@dataclass(frozen=True)
class StudentMarks:
    """`answers` go by their names in the answer form, such as 1.X1. Only an exam gives a `grade`."""

    points: float
    maximum: float
    grade: str | None
    answers: dict[str, Mark]


def solve(
    problem: str | PathLike[str],
    *,
    seed: str = "",
    values: Mapping[str, float] | None = None,
    pdf: str | PathLike[str] | None = None,
    language: Literal["de", "en"] = "de",
    engine: Literal["auto", "latex", "typst"] = "auto",
) -> Solution:
    """Solve a problem file or a bundled template, with `values` for some of its parameters."""
    from .course.solve import chosen_variant, write_solution

    # Text may be the name of a bundled template, too.
    name = problem if isinstance(problem, str) else Path(problem)
    variant = chosen_variant(name, seed, values or {})
    if pdf is not None:
        write_solution(variant, Path(pdf), language, engine)
    return Solution(variant.answers(), dict(variant.values))


def issue(
    sheet: str | PathLike[str],
    out: str | PathLike[str],
    *,
    roster: str | PathLike[str] | None = None,
    copies: int | None = None,
    engine: Literal["auto", "latex", "typst"] = "auto",
    jobs: int = 1,
    amend: bool = False,
) -> IssuedSheet:
    """Issue a sheet into a folder, for a `roster` or as numbered `copies`.

    `amend` applies changed rules, wording and names to the variants that were issued.
    With more than one job, call this under `if __name__ == "__main__":`.
    """
    from .course.issue import issue_sheet, students_for
    from .generator.issued.glance import load_sheet_for

    warnings: list[str] = []
    loaded = load_sheet_for(Path(sheet), Path(out))
    students = students_for(_path(roster), copies, warnings.extend, amend)
    outcome = issue_sheet(
        loaded, students, Path(out), engine, jobs, amend=amend, roster=_path(roster)
    )
    return IssuedSheet(outcome.students, outcome.added, [*warnings, *outcome.warnings])


def grade(folder: str | PathLike[str], *answers: str | PathLike[str]) -> dict[str, StudentMarks]:
    """The marks of every issued student, by ID. It writes nothing.

    A row or a file that could not be marked raises a Python warning.
    """
    from warnings import warn

    from .course.grade import mark_folder
    from .output.reports import results
    from .output.reports.hints import mark_hint

    grading = mark_folder(Path(folder), [Path(path) for path in answers])
    for warning in results.warnings(grading):
        warn(warning, stacklevel=2)
    students = {}
    for identity, result in grading.results.items():
        marks = {
            name: Mark(mark.points, mark.verdict, mark_hint(mark, grading.language) or "")
            for name, mark in result.marks.items()
        }
        students[identity] = StudentMarks(*result.unrounded(), result.grade, marks)
    return students


def _path(name: str | PathLike[str] | None) -> Path | None:
    return None if name is None else Path(name)
