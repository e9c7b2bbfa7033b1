"""One scale for all figures of a problem, and the frame that each figure starts from."""

from collections.abc import Iterable
from itertools import pairwise
from statistics import median

from ...solver.calculation.tree import Style
from ...solver.model.loads import LineLoad, Load, PointLoad
from ...solver.model.quantities import Dimension, Point
from ...solver.model.structure import Member, Node, Structure
from ..model.document import TEXT_WIDTH
from ..model.drawing import LABEL_SIZE, Drawing
from ..model.formula import EMPTY, Math
from ..model.text_metrics import width
from ..notation.numbers import label_number, with_unit
from .canvas import Canvas

# The structure's own size in pt: two frames fit side by side, and beams stand one below the other.
HALF_WIDTH, BEAM_WIDTH, FULL_WIDTH = 150.0, 280.0, 330.0
USUAL_HEIGHT, FULL_HEIGHT = 112.0, 300.0
ROOM_FOR_MEMBER, ROOM_FOR_BAR, ROOM_FOR_STEP = 48.0, 76.0, 20.0


class View:
    """In a `symbolic` problem, values carry no units. An adjoint beam's forces have a `factor` in theirs."""

    def __init__(
        self,
        structure: Structure,
        loads: Iterable[Load] = (),
        symbolic: bool = False,
        factor: Dimension | None = None,
    ) -> None:
        self.structure, self.symbolic, self.factor = structure, symbolic, factor
        self.fibre = True
        xs = [float(node.x) for node in structure.nodes.values()]
        zs = [float(node.z) for node in structure.nodes.values()]
        self.origin = complex(min(xs), min(zs))
        wide, high = max(xs) - min(xs), max(zs) - min(zs)
        self.flat = high <= 1e-9 * wide

        def fitting(across: float, down: float) -> float:
            return min(across / (wide or 1e-30), down / (high or 1e-30))

        usual = fitting(BEAM_WIDTH if self.flat else HALF_WIDTH, USUAL_HEIGHT)
        usual_member = median(float(member.length) for member in structure.members.values())
        bars = [float(member.length) for member in structure.members.values() if member.bar]
        # A truss's forces are written between its bars.
        trussed = structure.is_truss or len(bars) > 2
        room = ROOM_FOR_BAR if trussed else ROOM_FOR_MEMBER
        needed = max(room / usual_member, ROOM_FOR_STEP / _least_step(structure, loads))
        # A short bar needs room for its letters and its stiffness.
        needed = max(needed, ROOM_FOR_MEMBER / min(bars)) if bars else needed
        self.scale = max(usual, min(needed, fitting(1.15 * HALF_WIDTH, 1.2 * USUAL_HEIGHT)))
        if self.flat or needed > (1.2 if trussed else 1.5) * usual:
            # Once two figures no longer fit side by side, one may as well be large.
            self.scale = max(needed, fitting(0.9 * BEAM_WIDTH, USUAL_HEIGHT), usual)
            self.scale = min(self.scale, fitting(FULL_WIDTH, FULL_HEIGHT))
        self.size = complex(wide, high) * self.scale
        # In pt per unit, where line loads are a diagram and so must be drawn to scale.
        self.load_scale: float | None = None
        self.figures: dict[object, Drawing] = {}
        self.skeletons: dict[object, Canvas] = {}

    def at(self, x: float, z: float) -> complex:
        return (complex(x, z) - self.origin) * self.scale

    def node(self, node: Node | str) -> complex:
        node = self.structure.nodes[node] if isinstance(node, str) else node
        return self.at(node.x, node.z)

    def along(self, member: Member, x: float) -> complex:
        return self.node(member.start) + direction(member) * float(x) * self.scale

    def point(self, point: Point) -> complex:
        if point.member is None:
            return self.node(str(point.node))
        return self.along(self.structure.members[point.member], point.x)

    def outwards(self, point: complex, normal: complex) -> complex:
        """The normal or its opposite, whichever leads away from the middle of the figure."""
        away = ((point - self.size / 2) / normal).real
        return normal if (away if abs(away) > 1 else -normal.imag or normal.real) > 0 else -normal

    def value(
        self, value: float, unit: Dimension | str = "", style: Style = "decimal", digits: int = 5
    ) -> Math:
        if self.factor and isinstance(unit, Dimension):
            unit = "kNm/m" if unit.length < 0 < self.factor.length < 2 else unit.times(self.factor)
        return with_unit(label_number(value, style, digits), "" if self.symbolic else unit)

    def finish(self, canvas: Canvas, caption: Math = EMPTY) -> Drawing:
        """A beam's caption stands at its left, and any other below its figure."""
        canvas.settle()
        left, top, _, bottom = canvas.bounds()
        if self.flat:
            room, edge = (TEXT_WIDTH - self.size.real) / 2 - 7, min(left - 2, -34)
            needed = 1.03 * LABEL_SIZE * width(caption)
            edge = edge if needed - edge < room else left - 2
            above = complex(max(needed - room, left), top), -1 - 1j
            canvas.label(caption, [(complex(edge, 0), -1) if needed - edge < room else above])
            return canvas.finish(self.size.real / 2, TEXT_WIDTH)
        canvas.label(caption, [(complex(self.size.real / 2, bottom + 1), 1j)])
        return canvas.finish()


def direction(member: Member) -> complex:
    cos, sin = member.direction
    return complex(cos, sin)


def leaving(member: Member, node: str) -> complex:
    return direction(member) if member.start.name == node else -direction(member)


def load_places(loads: Iterable[Load]) -> list[tuple[str, float]]:
    """Where on their members the loads act, begin and end."""
    places = []
    for load in loads:
        if isinstance(load, LineLoad):
            places += [(load.member, load.start), (load.member, load.end)]
        elif isinstance(load, PointLoad) and load.point.member is not None:
            places.append((load.point.member, load.point.x))
    return places


def _least_step(structure: Structure, loads: Iterable[Load]) -> float:
    places = {name: {0.0, float(member.length)} for name, member in structure.members.items()}
    for name, x in load_places(loads):
        places[name].add(float(x))
    return min(b - a for xs in places.values() for a, b in pairwise(sorted(xs)) if b - a > 1e-9 * b)
