"""Which analogies a task needs, and its answers read back from their adjoint beams."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ....errors import NotApplicableError
from ...algebra.polynomial import Side
from ...calculation.solve_in_order import scaled
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.extremes import extreme_place
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.stiffness import solve_stiffness
from ...model import quantities as q
from ...model.loads import Loads, PointLoad, leaves_plane, unit_loads
from ...model.quantities import LENGTH, MOMENT, Displacement, Point, Quantity, SectionForce
from ...model.structure import RIGID, Structure, Support
from ...tasks.analysis import Analysis
from ...tasks.confirm import Claim, checks_against, state_claims
from ...tasks.force_answers import force_answer
from ...tasks.problem import Task
from ...tasks.registry import not_given
from ...tasks.working import Check, Working, answers_by
from .bars import BarAnalogy
from .mohr import MohrAnalogy
from .straight import StraightStructure

SYSTEMS = ("GIt", "EA", "EI")
# The system in whose adjoint beam each of these forces appears as Q.
BAR_FORCES = {"N": "EA", "Mt": "GIt"}


Analogy = BarAnalogy | MohrAnalogy


class Analogies:
    """Each is named by its stiffness, and made on first use. `cuts` are those that answers need."""

    def __init__(self, analysis: Analysis, loads: Loads) -> None:
        self.analysis = analysis
        self.loads = loads
        self.line = StraightStructure(analysis.structure)
        self.made: dict[str, Analogy] = {}
        self.cuts: dict[str, list[SectionForce]] = {}

    def of(self, kind: str) -> Analogy:
        if kind not in self.made:
            system = self.line.system(kind)
            reference = ReferenceStiffness(system, kind, self.analysis.problem.reference.get(kind))
            method = MohrAnalogy if kind == "EI" else BarAnalogy
            self.made[kind] = method(system, self.line.loads(kind, self.loads), reference)
            self.cuts[kind] = []
        return self.made[kind]

    def is_loaded(self, kind: str) -> bool:
        return bool(self.line.loads(kind, self.loads))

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
        if self.line.sense(extreme.member) < 0:
            x = laid.length - x
        if extreme.position:
            return Step(Number(x), LENGTH)
        return self.answer(Displacement("w", Point(member=extreme.member, x=x)))

    def _reduced_length(self, member: str) -> Step:
        """In the first system that has loads."""
        kind = next(filter(self.is_loaded, SYSTEMS), "EI")
        return self.of(kind).reference.reduced_length(self.line.laid[member])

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

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        for kind, analogy in self.analogies.made.items():
            real, claims = analogy.real, _claims(analogy)
            if isinstance(analogy, MohrAnalogy):
                claims += state_claims(analogy.forces.state)
            else:
                real = _as_axial(real, analogy.reference)
            claims += self._torsion_claims() if kind == "GIt" else []
            yield from checks_against(solve_stiffness(real, analogy.loads), analogy.loads, claims)

    def _torsion_claims(self) -> Iterator[Claim]:
        line = self.analogies.line
        for name, ask in self.task.asks.items():
            if isinstance(ask, SectionForce) and ask.kind == "Mt":
                yield replace(line.section(ask), kind="N"), self.answers[name].value
            elif isinstance(ask, Displacement) and ask.kind == "twist":
                sense = line.sense(ask.point.member) if ask.point.member else line.first_sense
                yield Displacement("u", line.point(ask.point)), sense * self.answers[name].value


def _claims(analogy: Analogy) -> list[Claim]:
    """Both diagrams of the adjoint beam, read back inside each member."""
    claims: list[Claim] = []
    state, size = analogy.bodies.state, analogy.reference.value or 1.0
    for name, member in analogy.real.members.items():
        point = Point(member=name, x=0.3719 * member.length)
        shear, moment = (state.value(analogy.section(kind, point)) for kind in "QM")
        if isinstance(analogy, MohrAnalogy):
            claims += [
                (Displacement("phi", point), -shear / size),
                (Displacement("w", point), moment / size),
            ]
        else:
            claims += [
                (SectionForce("N", name, point.x), shear),
                (Displacement("u", point), moment / size),
            ]
    return claims


def _as_axial(bar: Structure, reference: ReferenceStiffness) -> Structure:
    """Twisting follows the equations of stretching, so one stiffness solve serves both."""
    members = {
        n: replace(m, EA=reference.stiffness(m) or 1.0, EI=None, bar=False)
        for n, m in bar.members.items()
    }
    supports = {
        n: Support(n, bar.supports[n].u if n in bar.supports else 0.0, RIGID) for n in bar.nodes
    }
    return Structure(bar.nodes, members, supports)


def solve(task: Task, analysis: Analysis) -> AnalogyWorking:
    loads = analysis.loads(task)
    if any(map(leaves_plane, loads)):
        raise NotApplicableError(
            'the analogies treat loads in one plane. Use method = "integration".'
        )
    analogies = Analogies(analysis, loads)
    answers = answers_by(task, analogies.answer)
    if not analogies.made:
        for kind in filter(analogies.is_loaded, SYSTEMS):
            analogies.of(kind)
    return AnalogyWorking(task=task, answers=answers, state=None, analogies=analogies)
