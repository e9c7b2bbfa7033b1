"""The end moments that equilibrium alone decides, each found in the simplest way."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ...calculation.solve_in_order import opposite
from ...calculation.tree import Expr, Number, Step, Sum, Tagged
from ...hand.measures import with_sign
from ...hand.resultants import Resultant
from ...model.loads import Loads, PointLoad
from ...model.quantities import MOMENT, EndMoment, Point
from ..equilibrium.bodies import components
from ..equilibrium.free_bodies import FreeBody, Loading
from .locked import LockedSystem
from .sways import Kink, LoadPath
from .unknowns import overhangs


@dataclass(frozen=True)
class DeterminateMoment:
    """One that is found `by` work has the `kink` that its loads work on, and their `paths`."""

    step: Step
    by: Literal["overhang", "joint", "work"]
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
        for name, root in overhangs(self.structure).items():
            end = locked.end_at(self.structure.members[name], root)
            self._all[end] = DeterminateMoment(Step(self._overhang(name, root), MOMENT), "overhang")
        for node in self.structure.nodes:
            self._last_at(node)
        for node in self.structure.nodes:
            for end in locked.ends_at(node):
                if end not in self._all and end not in locked.fixed:
                    self._all[end] = self._by_work(end)
                    self._last_at(node)
        self.found = {
            end: moment
            for end, moment in self._all.items()
            if moment.step.value and end not in locked.fixed
        }

    def _overhang(self, name: str, root: str) -> Expr:
        """The end moment that holds the loads on a member and beyond it."""
        pole = self.structure.position(Point(root))
        terms = [force.term(pole, True) for force in self._loads_beyond(name, root)]
        return Sum(with_sign(term, -self.locked.turn) for term in terms)

    def _loads_beyond(self, name: str, root: str) -> Iterator[Resultant]:
        structure = self.structure

        def neighbours(part: str) -> list[str]:
            if part in structure.members:
                return part.split("-")
            return [member.name for member in structure.attached[part]]

        parts = (part for part in (*structure.nodes, *structure.members) if part != root)
        body = next(group for group in components(parts, neighbours) if name in group)
        yield from Loading(structure, self.loads).resultants_on(FreeBody(body))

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
        return DeterminateMoment(step, "work", kink, paths)
