"""`redundants = "student"`: the releases on offer, and the variant for a student's choice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError
from ...solver.mechanics.self_stresses import take_part
from ...solver.methods.force import ForceWorking
from ...solver.methods.force.primary import PrimarySystem
from ...solver.model.quantities import Delta, Force, Reaction, Redundant, SectionForce
from ...solver.model.structure import Structure
from ...solver.solving import solve_problem
from ..formats.units import standard_unit
from .variant import Part, Question, Variant


@dataclass(frozen=True)
class ReleaseOffer:
    """Releases are numbered from 1. `solution` holds the numbers that the worked solution uses."""

    releases: list[Force]
    solution: list[int]

    @property
    def fields(self) -> list[str]:
        return [f"release{i}" for i in range(1, len(self.solution) + 1)]


def depends_on_choice(part: Part, question: Question) -> bool:
    return part.entry.student_chooses and isinstance(question.quantity, Delta | Redundant)


def primary_of(part: Part) -> PrimarySystem | None:
    return part.working.solution.primary if isinstance(part.working, ForceWorking) else None


def offer_of(variant: Variant) -> ReleaseOffer | None:
    """One choice serves all tasks of a problem. Without a δ or an X to mark there is none."""
    for part in variant.parts:
        primary = primary_of(part)
        asks = any(depends_on_choice(part, question) for question in part.questions)
        if asks and primary and primary.active:
            offer = _offer(primary)
            _require_free(variant, offer)
            return offer
    return None


def _require_free(variant: Variant, offer: ReleaseOffer) -> None:
    for part in variant.parts:
        for question in part.questions:
            if question.name in offer.fields:
                fault = "this name is needed for the student's choice of releases. Rename it."
            elif question.entry.unit and depends_on_choice(part, question):
                fault = "this unit depends on the student's choice of releases. Remove `unit`."
            else:
                continue
            raise InputError(fault, f"ask.{question.name}", variant.template.file)


def _offer(primary: PrimarySystem) -> ReleaseOffer:
    """Releases that leave a mechanism are offered too, since avoiding them is part of the task."""
    statics, used = primary.statics, [primary.redundants[i] for i in primary.active]
    structure = statics.structure
    bars = [member.outer("N", 0.0) for member in structure.members.values() if member.bar]
    reactions = [
        reaction
        for reaction in structure.reactions
        if reaction.kind != "Rm" or len(structure.rigidly_joined[reaction.node]) != 1
    ]
    usual: list[Force] = [*_hinges(structure, used), *bars, *reactions]
    # What only stresses inextensible members is set aside, whichever releases the student picks.
    rigid = take_part(statics, statics.rigid_stresses, usual)
    offered = [force for force, is_rigid in zip(usual, rigid, strict=True) if not is_rigid]
    releases = list(dict.fromkeys([*offered, *used]))
    releases.sort(key=lambda force: (isinstance(force, Reaction), force.kind != "M"))
    return ReleaseOffer(releases, [releases.index(force) + 1 for force in used])


def _hinges(structure: Structure, used: Sequence[Force]) -> list[Force]:
    found: list[Force] = []
    for node, joined in structure.rigidly_joined.items():
        ends: list[Force] = [member.outer("M", member.x_of(node)) for member in joined]
        support = structure.supports.get(node)
        if len(ends) > 2 or (support and support.phi):
            found += ends
        elif len(ends) == 2:
            found.append(next((end for end in ends if end in used), ends[0]))
    return found


def stored_release(force: Force, structure: Structure) -> list[Any]:
    """[kind, node], or [kind, member, share of its length, side]."""
    if isinstance(force, Reaction):
        return [force.kind, force.node]
    share = float(force.x) / float(structure.members[force.member].length)
    return [force.kind, force.member, round(share, 12), force.side]


def with_releases(variant: Variant, stored: Sequence[Sequence[Any]]) -> Variant:
    """The variant solved on another primary system. Raises MovableError for a mechanism."""
    members = variant.problem.structure.members
    forces = tuple(
        SectionForce(kind, place, more[0] and more[0] * members[place].length, more[1])
        if more
        else Reaction(kind, place)
        for kind, place, *more in stored
    )
    solved = [part for part in variant.parts if part.working]
    tasks = tuple(
        replace(task, method=part.working.task.method, redundants=forces)
        if part.working and part.entry.student_chooses
        else task
        for part, task in zip(solved, variant.problem.tasks, strict=True)
    )
    problem = replace(variant.problem, tasks=tasks)
    parts = []
    for part, working in zip(solved, solve_problem(problem), strict=True):
        questions = []
        for question in part.questions:
            step, unit = working.answers[question.name], question.unit
            if depends_on_choice(part, question) and not variant.symbolic:
                unit = standard_unit(step.dimension)
            questions.append(replace(question, step=step, unit=unit))
        parts.append(replace(part, working=working, questions=tuple(questions)))
    return replace(variant, problem=problem, parts=tuple(parts))
