"""Dealing variants to new students. The drawing runs in parallel, and one register decides."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from ..errors import argument
from ..generator.answer_key.problem_record import ProblemRecord
from ..generator.dealing.deck import Deck, Drawer, DrawnProblem, unequal_points
from ..generator.dealing.points import points_of, rounded_points, with_points
from ..generator.dealing.register import Register
from ..generator.fairness.rules import norm_of
from ..generator.formats.sheet_file import Sheet
from ..generator.issued.issued_file import IssuedFolder, IssuedStudent
from ..generator.issued.roster import Student
from ..output.splitting import batches
from .reporting import Progress
from .workers import Workers

STUDENTS_PER_BATCH = 6


def deal(
    sheet: Sheet, issued: IssuedFolder, new: Sequence[Student], workers: Workers, progress: Progress
) -> list[str]:
    """Adds the new students to `issued`, and returns the warnings."""
    if not new:
        return []
    norms = workers.map(norm_of, list(sheet.templates.values()))
    deck = Deck(sheet, dict(zip(sheet.templates, norms, strict=True)))
    register = Register(deck)
    warnings = list(unequal_points(sheet))
    earlier = list(issued.students.values())
    exam = sheet.spec.exam
    if exam and exam.groups:
        _deal_groups(register, issued, new, exam.group_names)
    else:
        _deal_singly(register, issued, new, workers, progress)
    warnings += _give_earlier_points(issued, earlier, new)
    return [*warnings, *register.warnings()]


def _give_earlier_points(
    issued: IssuedFolder, earlier: Sequence[IssuedStudent], new: Sequence[Student]
) -> list[str]:
    """Late students get the points of those before them, even if this release reads a file otherwise.

    The first release gave points to the answers of a task with `points = 0`. Returns the warnings.
    """
    models = {}
    for student in earlier:
        for slot, record in enumerate(student.problems):
            models[slot, record.template] = record
    warnings = []
    for late in new:
        student = issued.students[late.id]
        records = list(student.problems)
        for slot, record in enumerate(records):
            model = models.get((slot, record.template))
            if model and rounded_points(model) != rounded_points(record):
                records[slot] = with_points(record, points_of(model))
                warnings.append(_other_points(slot, model, record))
        issued.students[late.id] = replace(student, problems=tuple(records))
    return warnings


def _other_points(slot: int, model: ProblemRecord, record: ProblemRecord) -> str:
    def listed(of: ProblemRecord) -> str:
        return ", ".join(f"{name} {points:.4g}" for name, points in points_of(of).items())

    return (
        f"problem {slot + 1} was issued with the points {listed(model)}, where this release reads "
        f"{listed(record)}. Late students get the issued points, like all others. To let an answer "
        f"count for nobody, name it under `void` and use {argument('amend')}."
    )


def _deal_singly(
    register: Register,
    issued: IssuedFolder,
    new: Sequence[Student],
    workers: Workers,
    progress: Progress,
) -> None:
    for place, earlier in enumerate(issued.students.values()):
        register.note(place, earlier.problems)
    places = {student.id: place for place, student in enumerate(new, len(issued.students))}
    # In the order of the IDs, so that sorting the roster does not decide who draws again.
    drawers = [Drawer(identity) for identity in sorted(places)]
    work = batches(drawers, STUDENTS_PER_BATCH, workers.jobs)
    firsts = chain.from_iterable(workers.map(partial(_draw, register.deck), work))
    hands = {}
    for drawer, first in zip(drawers, firsts, strict=True):
        hands[drawer.id] = register.admit(drawer, places[drawer.id], first)
        progress("variants", len(hands), len(new))
    for student in new:
        issued.add(student, hands[student.id])


def _deal_groups(
    register: Register, issued: IssuedFolder, new: Sequence[Student], groups: str
) -> None:
    """The groups take turns down the roster, so that the print file alternates."""
    hands: dict[str, Sequence[ProblemRecord]] = {
        student.code: student.problems for student in issued.students.values()
    }
    for turn, group in enumerate(groups):
        if group in hands:
            register.note(turn, hands[group])
        else:
            drawer = Drawer(f"\0group {group}", turn)
            hands[group] = register.admit(drawer, turn, register.deck.first_draws(drawer))
    for student in new:
        group = groups[len(issued.students) % len(groups)]
        issued.add(student, hands[group], group)


def _draw(deck: Deck, drawers: Sequence[Drawer]) -> list[list[DrawnProblem]]:
    return [deck.first_draws(drawer) for drawer in drawers]
