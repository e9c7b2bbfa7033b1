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

Analogy = BarAnalogy | MohrAnalogy


class Analogies:
    """Each is named by its stiffness, and made on first use. `cuts` are those that answers need."""

    def __init__(self, analysis: Analysis, loads: Loads) -> None:
        self.analysis, self.loads, self.line = (
            analysis,
            loads,
            StraightStructure(analysis.structure),
        )
        self.made: dict[str, Analogy] = {}
        self.cuts: dict[str, list[SectionForce]] = {}

    def of(self, kind: str) -> Analogy:
        if kind not in self.made:
            system = self.line.system(kind)
            reference = ReferenceStiffness(system, kind, self.analysis.problem.reference.get(kind))
            method = MohrAnalogy if kind == "EI" else BarAnalogy
            self.made[kind], self.cuts[kind] = (
                method(system, self.line.loads(kind, self.loads), reference),
                [],
            )
        return self.made[kind]

    def answer(self, quantity: Quantity) -> Step:
        line = self.line
        match quantity:
            case q.SectionForce(kind="N" | "Mt" as kind):
                laid = line.section(quantity)
                found = self._cut(
                    "EA" if kind == "N" else "GIt",
                    "Q",
                    Point(member=laid.member, x=laid.x),
                    laid.side,
                )
                return Step(found, quantity.dimension)
            case q.SectionForce(kind="Q" | "M" as kind, member=member):
                found = self._beam().forces.ordinate(line.section(quantity))
                return Step(-found, MOMENT) if kind == "M" and line.sense(member) < 0 else found
            case q.Reaction():
                return Step(Sum(self._reaction(quantity)), quantity.dimension)
            case q.Displacement() | q.Relative():
                return Step(Sum(self._movement(quantity)), quantity.dimension)
            case q.Extreme(kind="w", member=member, sign=sign) if not line.way[1]:
                name = line.laid[member].name
                x, _ = extreme_place(self._beam().bodies.state.diagram("M", name), sign)
                x = x if line.sense(member) > 0 else line.laid[member].length - x
                point = Displacement("w", Point(member=member, x=x))
                return Step(Number(x), LENGTH) if quantity.position else self.answer(point)
            case q.Extreme(kind="M", member=member) | q.EndMoment(member=member) if (
                line.sense(member) > 0
            ):
                return force_answer(self._beam().forces, quantity)
            case q.ReducedLength(member):
                loaded = next((k for k in ("GIt", "EA") if line.loads(k, self.loads)), "EI")
                return self.of(loaded).reference.reduced_length(line.laid[member])
        raise not_given(quantity)

    def _beam(self) -> MohrAnalogy:
        beam = self.of("EI")
        assert isinstance(beam, MohrAnalogy)
        return beam

    def _cut(self, kind: str, force: str, point: Point, side: Side | None = None) -> Step:
        analogy = self.of(kind)
        section = replace(analogy.section(force, point), side=side)
        self.cuts[kind].append(section)
        return analogy.bodies.ordinate(section)

    def _reaction(self, reaction: q.Reaction) -> Iterator[Expr]:
        line, part = self.line, {"Rh": 0, "Rv": 1}.get(reaction.kind)
        sign = -1 if reaction.kind == "Rv" else 1
        if part is not None and line.way[part] and line.loads("EA", self.loads):
            bar = self.of("EA")
            assert isinstance(bar, BarAnalogy)
            yield scaled(bar.reaction(reaction.node), Number(sign * line.way[part], "factor"))
        share = 1.0 if part is None else -sign * line.normal[part]
        if share and line.loads("EI", self.loads) and reaction.node in self._beam().real.supports:
            own = q.Reaction("Rm" if part is None else "Rv", reaction.node)
            yield scaled(self._beam().forces.ordinate(own), Number(share, "factor"))

    def _movement(self, movement: q.Movement) -> Iterator[Expr]:
        """The work of the movement's unit loads, part by part."""
        line = self.line
        for kind in ("GIt", "EA", "EI"):
            stretches = (
                kind != "EA"
                or any(m.EA for m in line.laid.values())
                or line.loads(kind, self.loads)
            )
            for load in line.loads(kind, unit_loads(line.real, movement)) if stretches else ():
                assert isinstance(load, PointLoad)
                share, force = (-load.M, "Q") if load.M else (load.Fx + load.Fz, "M")
                value = self._cut(kind, force, load.point) / self.of(kind).reference.size()
                yield scaled(value, Number(share, "factor"))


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
        for kind in ("GIt", "EA", "EI"):
            if analogies.line.loads(kind, loads):
                analogies.of(kind)
    return AnalogyWorking(task=task, answers=answers, state=None, analogies=analogies)
