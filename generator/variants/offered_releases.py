"""`redundants = "student"`: the releases on offer, and the variant for a student's choice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...errors import InputError
from ...solver.algebra.polynomial import Side
from ...solver.mechanics.self_stresses import take_part
from ...solver.methods.force import ForceWorking
from ...solver.methods.force.primary import PrimarySystem
from ...solver.methods.symmetry.working import MirroredWorking
from ...solver.model.quantities import Delta, Force, Reaction, Redundant, SectionForce
from ...solver.model.structure import Structure
from ...solver.solving import solve_problem
from ...solver.tasks.working import Working
from ..formats.units import standard_unit
from .variant import Part, Question, Variant

REACTION_KINDS = ("Rh", "Rv", "Rm", "Ru", "Rw")
SECTION_KINDS = ("N", "Q", "M")
SIDES: tuple[Side | None, ...] = ("before", "after", None)


@dataclass(frozen=True)
class ReleaseOffer:
    """Releases are numbered from 1. `solution` holds the numbers that the worked solution uses.

    They lie on this `structure`, which is the half system where the task prescribes that.
    """

    structure: Structure
    releases: list[Force]
    solution: list[int]

    @property
    def fields(self) -> list[str]:
        return [f"release{i}" for i in range(1, len(self.solution) + 1)]


class ReleasedReaction(NamedTuple):
    kind: str
    node: str

    def force(self, structure: Structure) -> Force:
        return Reaction(self.kind, self.node)


class ReleasedSection(NamedTuple):
    """The place is a `share` of the member's length, so that it serves for lengths in symbols too."""

    kind: str
    member: str
    share: float
    side: Side | None

    def force(self, structure: Structure) -> Force:
        x = self.share * structure.members[self.member].length if self.share else 0.0
        return SectionForce(self.kind, self.member, x, self.side)


# In issued.json, a release is the list of its fields.
StoredRelease = ReleasedReaction | ReleasedSection


def stored_release(force: Force, structure: Structure) -> StoredRelease:
    if isinstance(force, Reaction):
        return ReleasedReaction(force.kind, force.node)
    share = float(force.x) / float(structure.members[force.member].length)
    return ReleasedSection(force.kind, force.member, round(share, 12), force.side)


def read_release(entry: object) -> StoredRelease:
    """Raises ValueError for a list that `stored_release` cannot have given."""
    match entry:
        case [kind, str(node)] if kind in REACTION_KINDS:
            return ReleasedReaction(kind, node)
        case [kind, str(member), float(share) | int(share), side]:
            if kind in SECTION_KINDS and 0 <= share <= 1 and side in SIDES:
                return ReleasedSection(kind, member, share, side)
    raise ValueError("this is neither a reaction nor a section force")


def depends_on_choice(part: Part, question: Question) -> bool:
    return part.entry.student_chooses and isinstance(question.quantity, Delta | Redundant)


def primary_of(part: Part) -> PrimarySystem | None:
    working = part.working
    if isinstance(working, MirroredWorking):
        working = working.halves[0].working
    if isinstance(working, ForceWorking):
        return working.solution.primary
    return None


def _structure_of_choice(variant: Variant) -> Structure:
    """The one on which the student chooses for all tasks."""
    structures = []
    for i, part in enumerate(variant.parts):
        if part.entry.student_chooses and (primary := primary_of(part)):
            structures.append(primary.statics.structure)
            if structures[-1] is not structures[0]:
                raise InputError(
                    "the student chooses one primary system for all tasks, but this task works on "
                    "another structure than an earlier one. Give them the same `symmetry`, and "
                    "loads that are all symmetric or all antisymmetric.",
                    f"tasks[{i + 1}].redundants",
                    variant.template.file,
                )
    return structures[0] if structures else variant.problem.structure


def offer_of(variant: Variant) -> ReleaseOffer | None:
    """One choice serves all tasks of a problem. Without a δ or an X to mark there is none."""
    for part in variant.parts:
        primary = primary_of(part)
        asks = any(depends_on_choice(part, question) for question in part.questions)
        if asks and primary and primary.active:
            offer = _offer(primary, _structure_of_choice(variant))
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


def _offer(primary: PrimarySystem, structure: Structure) -> ReleaseOffer:
    """Releases that leave a mechanism are offered too, since avoiding them is part of the task."""
    statics = primary.statics
    used = [primary.redundants[i] for i in primary.active]
    bars = [member.outer("N", 0.0) for member in structure.members.values() if member.bar]
    usual: list[Force] = [*_hinges(structure, used), *bars, *_reactions(structure)]
    # What only stresses inextensible members is set aside, whichever releases the student picks.
    rigid = take_part(statics, statics.rigid_stresses, usual)
    offered = [force for force, is_rigid in zip(usual, rigid, strict=True) if not is_rigid]
    releases = sorted(dict.fromkeys([*offered, *used]), key=_rank_in_offer)
    return ReleaseOffer(structure, releases, [releases.index(force) + 1 for force in used])


def _rank_in_offer(force: Force) -> int:
    """Hinges, then other section forces, then reactions."""
    if isinstance(force, Reaction):
        return 2
    return 0 if force.kind == "M" else 1


def _reactions(structure: Structure) -> list[Reaction]:
    """A clamp that holds a single member is offered as a hinge in that member."""
    return [
        reaction
        for reaction in structure.reactions
        if reaction.kind != "Rm" or len(structure.rigidly_joined[reaction.node]) != 1
    ]


def _hinges(structure: Structure, used: Sequence[Force]) -> list[Force]:
    found: list[Force] = []
    for node, joined in structure.rigidly_joined.items():
        ends: list[Force] = [member.outer("M", member.x_of(node)) for member in joined]
        support = structure.supports.get(node)
        if len(ends) > 2 or (support and support.phi):
            found += ends
        elif len(ends) == 2:
            # Both ends give the same hinge, so only one is offered.
            first, second = ends
            found.append(second if second in used and first not in used else first)
    return found


def with_releases(
    variant: Variant, releases: Sequence[StoredRelease], confirmed: bool = True
) -> Variant:
    """The variant solved on another primary system. Raises MovableError for a mechanism."""
    structure = _structure_of_choice(variant)
    forces = tuple(release.force(structure) for release in releases)
    solved = [part for part in variant.parts if part.working]
    tasks = []
    for part, task in zip(solved, variant.problem.tasks, strict=True):
        if part.working and part.entry.student_chooses:
            task = replace(task, method=part.working.task.method, redundants=forces)
        tasks.append(task)
    problem = replace(variant.problem, tasks=tuple(tasks))
    parts = [
        _with_working(part, working, variant.symbolic)
        for part, working in zip(solved, solve_problem(problem, confirmed), strict=True)
    ]
    return replace(variant, problem=problem, parts=tuple(parts))


def _with_working(part: Part, working: Working, symbolic: bool) -> Part:
    """A redundant may be a force in one primary system and a moment in another."""
    questions = []
    for question in part.questions:
        step = working.answers[question.name]
        unit = question.unit
        if depends_on_choice(part, question) and not symbolic:
            unit = standard_unit(step.dimension)
        questions.append(replace(question, step=step, unit=unit))
    return replace(part, working=working, questions=tuple(questions))
