"""Which analogies a task needs, and its answers read back from their adjoint beams."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....errors import NotApplicableError
from ...algebra.polynomial import Side
from ...algebra.scalars import close
from ...calculation.solve_in_order import scaled
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.extremes import extreme_place
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...model import quantities as q
from ...model.loads import LineLoad, PointLoad, leaves_plane, unit_loads
from ...model.quantities import LENGTH, MOMENT, Displacement, Point, Quantity, SectionForce
from ...model.structure import Member
from ...tasks.analysis import Analysis
from ...tasks.answer_checks import reduced_length_check
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.second_solve import Check
from ...tasks.working import Working, answers_by
from ..equilibrium.free_bodies import FreeBodies, Loading
from ..integration.method import known_forces
from ..integration.plane import Plane
from .bars import BarAnalogy
from .confirmation import diagram_checks, torsion_check
from .mohr import MohrAnalogy
from .straight import StraightStructure

SYSTEMS = ("GIt", "EA", "EI")
# The system in whose adjoint beam each of these forces appears as Q.
BAR_FORCES = {"N": "EA", "Mt": "GIt"}


Analogy = BarAnalogy | MohrAnalogy


class Analogies:
    """Each is named by its stiffness, and made on first use. `cuts` are those that answers need."""

    def __init__(self, analysis: Analysis, case: str | None) -> None:
        self.analysis = analysis
        self.case = case
        self.loads = analysis.problem.loads(case)
        self.line = StraightStructure(analysis.structure)
        self.made: dict[str, Analogy] = {}
        self.cuts: dict[str, list[SectionForce]] = {}
        # The regions in which an asked deflection has its extreme, each with Q at its start.
        self.summits: dict[tuple[LineLoad, float], Step] = {}

    def of(self, kind: str) -> Analogy:
        if kind not in self.made:
            system = self.line.system(kind)
            reference = ReferenceStiffness(system, kind, self.analysis.problem.reference.get(kind))
            loads = self.line.loads(kind, self.loads)
            if kind == "EI":
                self.made[kind] = MohrAnalogy(system, loads, reference, self._known_forces())
            else:
                self.made[kind] = BarAnalogy(system, loads, reference)
            self.cuts[kind] = []
        return self.made[kind]

    def is_loaded(self, kind: str) -> bool:
        return bool(self.line.loads(kind, self.loads))

    def leading_kind(self) -> str:
        """The system that a reduced length refers to: the first that has loads."""
        return next(filter(self.is_loaded, SYSTEMS), "EI")

    def answer(self, quantity: Quantity) -> Step:
        match quantity:
            case q.SectionForce():
                return self._section_force(quantity)
            case q.Reaction():
                return Step(Sum(self._reaction(quantity)), quantity.dimension)
            case q.Displacement() | q.Relative():
                return Step(Sum(self._movement(quantity)), quantity.dimension)
            case q.Extreme(kind="w"):
                return self._extreme_deflection(quantity)
            case q.Extreme(kind="M", member=member) | q.EndMoment(member=member):
                if self.line.sense(member) > 0:
                    return force_answer(self._beam().forces, quantity)
            case q.ReducedLength(member):
                return self._reduced_length(member)
        raise not_given(quantity)

    def _known_forces(self) -> FreeBodies | Plane | None:
        """Those of the structure itself serve where laying it out has changed nothing."""
        analysis = self.analysis
        if not self.line.lies_as_given or analysis.statics.degree or self.is_loaded("GIt"):
            return None
        if integrated := known_forces(analysis, self.case):
            return integrated[0]
        return analysis.shared(
            ("free bodies", self.case),
            lambda: FreeBodies(analysis.statics, Loading(analysis.structure, self.loads)),
        )

    def _beam(self) -> MohrAnalogy:
        beam = self.of("EI")
        assert isinstance(beam, MohrAnalogy)
        return beam

    def _cut(self, kind: str, force: str, point: Point, side: Side | None = None) -> Step:
        """The adjoint beam's Q or M at a point of the laid structure."""
        analogy = self.of(kind)
        section = replace(analogy.section(force, point), side=side)
        self.cuts[kind].append(section)
        return analogy.bodies.ordinate(section)

    def _section_force(self, force: SectionForce) -> Step:
        laid = self.line.section(force)
        if force.kind in BAR_FORCES:
            point = Point(member=laid.member, x=laid.x)
            return Step(self._cut(BAR_FORCES[force.kind], "Q", point, laid.side), force.dimension)
        if force.kind not in ("Q", "M"):
            raise not_given(force)
        found = self._beam().forces.ordinate(laid)
        if force.kind == "M" and self.line.sense(force.member) < 0:
            # A member that runs back has its dashed fibre on the other side.
            return Step(-found, MOMENT)
        return found

    def _extreme_deflection(self, extreme: q.Extreme) -> Step:
        _, sin = self.line.way
        if sin:
            raise not_given(extreme)
        laid = self.line.laid[extreme.member]
        x, _ = extreme_place(self._beam().bodies.state.diagram("M", laid.name), extreme.sign)
        self._note_summit(laid, x)
        if self.line.sense(extreme.member) < 0:
            x = laid.length - x
        if extreme.position:
            return Step(Number(x), LENGTH)
        return self.answer(Displacement("w", Point(member=extreme.member, x=x)))

    def _note_summit(self, member: Member, x: float) -> None:
        for load in self._beam().loading.lines:
            is_inside = load.start < x < load.end and not any(
                close(x, limit, member.length) for limit in (load.start, load.end)
            )
            if load.member == member.name and is_inside:
                self.summits[load, x] = self._cut(
                    "EI", "Q", Point(member=member.name, x=load.start), "after"
                )

    def _reduced_length(self, member: str) -> Step:
        return self.of(self.leading_kind()).reference.reduced_length(self.line.laid[member])

    def _reaction(self, reaction: q.Reaction) -> Iterator[Expr]:
        """From the laid structure's reactions: along it, up across it, and the moment."""
        node = reaction.node
        way_x, way_z = self.line.way
        normal_x, normal_z = self.line.normal
        if reaction.kind == "Rh":
            yield from self._bar_reaction(node, way_x)
            yield from self._beam_reaction(q.Reaction("Rv", node), -normal_x)
        elif reaction.kind == "Rv":
            yield from self._bar_reaction(node, -way_z)
            yield from self._beam_reaction(q.Reaction("Rv", node), normal_z)
        else:
            yield from self._beam_reaction(q.Reaction("Rm", node), 1.0)

    def _bar_reaction(self, node: str, share: float) -> Iterator[Expr]:
        if share and self.is_loaded("EA"):
            bar = self.of("EA")
            assert isinstance(bar, BarAnalogy)
            yield scaled(bar.reaction(node), Number(share, "factor"))

    def _beam_reaction(self, reaction: q.Reaction, share: float) -> Iterator[Expr]:
        if share and self.is_loaded("EI") and reaction.node in self._beam().real.supports:
            yield scaled(self._beam().forces.ordinate(reaction), Number(share, "factor"))

    def _movement(self, movement: q.Movement) -> Iterator[Expr]:
        """The work of the movement's unit loads, part by part."""
        units = unit_loads(self.line.real, movement)
        for kind in SYSTEMS:
            if kind == "EA" and not self._moves_along():
                continue
            for load in self.line.loads(kind, units):
                assert isinstance(load, PointLoad)
                if load.M:
                    cut = self._cut(kind, "Q", load.point)
                    share = -load.M
                else:
                    cut = self._cut(kind, "M", load.point)
                    share = load.Fx + load.Fz
                yield scaled(cut / self.of(kind).reference.size(), Number(share, "factor"))

    def _moves_along(self) -> bool:
        return any(member.EA for member in self.line.laid.values()) or self.is_loaded("EA")


@dataclass(frozen=True, kw_only=True)
class AnalogyWorking(Working):
    analogies: Analogies

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        analogies = self.analogies
        match quantity:
            case q.SectionForce(kind="Mt") | q.Displacement(kind="twist"):
                return torsion_check(quantity, found, analogies.line, analogies.of("GIt"))
            case q.ReducedLength():
                kind = analogies.leading_kind()
                return reduced_length_check(quantity, found, analysis.problem, kind)
        return super().answer_check(quantity, found, analysis)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        for analogy in self.analogies.made.values():
            yield from diagram_checks(analogy)
            if (
                isinstance(analogy, MohrAnalogy)
                and analogy.forces.state.structure is analysis.structure
            ):
                yield from analysis.second_solve(self.task).state_checks(analogy.forces.state)


def solve(task: Task, analysis: Analysis) -> AnalogyWorking:
    loads = analysis.loads(task)
    if any(map(leaves_plane, loads)):
        raise NotApplicableError(
            'the analogies treat loads in one plane. Use method = "integration".'
        )
    analogies = Analogies(analysis, task.case)
    answers = answers_by(task, analogies.answer)
    if not analogies.made:
        for kind in filter(analogies.is_loaded, SYSTEMS):
            analogies.of(kind)
    return AnalogyWorking(task=task, answers=answers, state=None, analogies=analogies)
