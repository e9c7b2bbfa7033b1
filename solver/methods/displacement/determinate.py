"""The end moments that equilibrium alone decides, each found in the simplest way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...algebra.scalars import snap
from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Step, Sum, Tagged
from ...hand.measures import with_sign
from ...hand.resultants import Resultant
from ...model.loads import Loads, PointLoad
from ...model.quantities import FORCE, MOMENT, EndMoment, Point, SectionForce
from ...model.structure import Member
from ..equilibrium.bodies import on_node
from ..equilibrium.free_bodies import FreeBody, Loading
from .locked import LockedSystem
from .simple_beam import SimpleBeam
from .sways import Kink, LoadPath
from .unknowns import overhangs


@dataclass(frozen=True)
class DeterminateMoment:
    """An overhang may carry the `shears` of suspended spans.

    One that is found `by` work has the `kink` that the loads work on, and their `paths`.
    """

    step: Step
    by: Literal["overhang", "joint", "work"]
    shears: Mapping[SectionForce, Step] = field(default_factory=dict)
    kink: Kink | None = None
    paths: tuple[LoadPath, ...] = ()


def node_moments(loads: Loads, node: str, turn: int) -> list[Expr]:
    """The moments that are applied to the node."""
    moments: list[Expr] = []
    for load in loads:
        if isinstance(load, PointLoad) and load.point.node == node and load.M:
            moments.append(Tagged("load_term", Number(turn * load.M), "moment"))
    return moments


class DeterminateMoments:
    """`found` holds them in the order of finding, without those that are zero."""

    def __init__(self, locked: LockedSystem, loads: Loads) -> None:
        self.locked = locked
        self.structure = locked.structure
        self.loads = loads
        self._all: dict[EndMoment, DeterminateMoment] = {}
        self._hanging = overhangs(self.structure)
        for name, root in self._hanging.items():
            self._as_overhang(self.structure.members[name], root)
        for node in self.structure.nodes:
            self._last_at(node)
        while waiting := self._open_ends():
            if not any(self._as_overhang(member, node) for member, node in waiting):
                member, node = waiting[0]
                end = locked.end_at(member, node)
                self._all[end] = self._by_work(end)
            for _, node in waiting:
                self._last_at(node)
        self.found = {
            end: moment
            for end, moment in self._all.items()
            if moment.step.value and end not in locked.fixed
        }

    def _open_ends(self) -> list[tuple[Member, str]]:
        waiting = []
        for node, members in self.structure.rigidly_joined.items():
            for member in members:
                end = self.locked.end_at(member, node)
                if end not in self._all and end not in self.locked.fixed:
                    waiting.append((member, node))
        return waiting

    def _as_overhang(self, member: Member, root: str) -> bool:
        """The end moment that holds all that lies beyond it, if that hangs on nothing else."""
        beyond = self._beyond(member, root)
        if beyond is None:
            return False
        body, spans = beyond
        forces = Loading(self.structure, self.loads).resultants_on(FreeBody(frozenset(body)))
        shears = {}
        for span, node in spans:
            shear = span.outer("Q", span.x_of(node))
            shears[shear] = self._shear(span, shear)
            forces = [*forces, Resultant(shears[shear], on_node(span, "Q", node))]
        pole = self.structure.position(Point(root))
        terms = [with_sign(force.term(pole, True), -self.locked.turn) for force in forces]
        found = DeterminateMoment(Step(Sum(terms), MOMENT), "overhang", shears)
        self._all[self.locked.end_at(member, root)] = found
        return True

    def _beyond(self, first: Member, root: str) -> tuple[set[str], list[tuple[Member, str]]] | None:
        """Its members and nodes, and the spans that are suspended from these."""
        body = {first.name}
        spans = []
        tips = [(first, _other_end(first, root))]
        for arriving, node in tips:
            if node == root or node in body or node in self.structure.supports:
                return None
            body.add(node)
            for member in self.structure.attached[node]:
                if member is arriving:
                    continue
                if self._is_suspended(member, node, root):
                    spans.append((member, node))
                else:
                    body.add(member.name)
                    tips.append((member, _other_end(member, node)))
        return body, spans

    def _is_suspended(self, member: Member, node: str, root: str) -> bool:
        """It passes on a known shear force, no moment, and a normal force that points at the root."""
        if member.bar or member.name in self._hanging:
            return False
        near = self._moment(member, node)
        if near is None or near.value or self._moment(member, _other_end(member, node)) is None:
            return False
        pole = self.structure.nodes[root]
        _, aside = member.local(pole.x - member.start.x, pole.z - member.start.z)
        return not snap(aside, 100 * member.length)

    def _moment(self, member: Member, node: str) -> Expr | None:
        """The end moment, if it is known by now."""
        if member not in self.structure.rigidly_joined[node]:
            return Number(0.0)
        found = self._all.get(self.locked.end_at(member, node))
        return found.step if found else None

    def _shear(self, span: Member, cut: SectionForce) -> Step:
        moments = [self._moment(span, node.name) for node in (span.start, span.end)]
        of_moments = Sum(filter(None, moments)) / Number(span.length)
        of_loads = SimpleBeam(self.structure, span, self.loads).end_shear(cut)
        return Step(Sum([with_sign(of_moments, self.locked.turn), *of_loads]), FORCE)

    def _last_at(self, node: str) -> None:
        """The node's equilibrium gives an end moment, if that is the only moment still open."""
        ends = self.locked.ends_at(node)
        open_ends = [end for end in ends if end not in self._all]
        support = self.structure.supports.get(node)
        if len(open_ends) == 1 and not (support and support.phi):
            others = [opposite(self._all[end].step) for end in ends if end in self._all]
            applied = node_moments(self.loads, node, self.locked.turn)
            step = Step(Sum([*applied, *others]), MOMENT)
            self._all[open_ends[0]] = DeterminateMoment(step, "joint")

    def _by_work(self, end: EndMoment) -> DeterminateMoment:
        """A hinge at this end lets the determinate part move, while all else rests: M = −Σ F · δ."""
        kink = Kink(self.locked.system, end)
        paths = tuple(path for load in self.loads for path in kink.paths(load))
        step = Step(Sum(opposite(path.work) for path in paths), MOMENT)
        return DeterminateMoment(step, "work", kink=kink, paths=paths)


def _other_end(member: Member, node: str) -> str:
    return member.end.name if node == member.start.name else member.start.name
