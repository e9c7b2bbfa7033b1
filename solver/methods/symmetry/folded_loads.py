"""A load case folded along the axis: the left half's own loads, and the images of the right half's."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...algebra.scalars import close
from ...calculation.tree import Expr, Number, Sum
from ...model.loads import LineLoad, Load, Loads, PointLoad, Settlement, Temperature
from ...model.quantities import Point
from ...model.structure import Member
from .folding import FoldedStretch, Folding, mirror_sign
from .mirror import NoHalfSystemError, mirrored_freedom

LINE_KINDS = ("qx", "qz", "q", "n", "m")
HEAT_KINDS = ("T", "dT")
# For each kind of point load: its field, and the freedom on which it works.
POINT_KINDS = {"Fx": ("Fx", "u"), "Fz": ("Fz", "w"), "moment": ("M", "phi")}


@dataclass(frozen=True)
class FoldedLoad:
    """One component of a load, on a node or on a `member` of the half from `start` to `end`.

    The `values` of a line load are spaced evenly over its `span`, which may reach past the axis.
    """

    kind: str
    values: tuple[float, ...]
    node: str | None = None
    member: Member | None = None
    start: float = 0.0
    end: float = 0.0
    span: tuple[float, float] = (0.0, 0.0)
    projected: bool = False

    def times(self, factor: float) -> "FoldedLoad":
        return replace(self, values=tuple(factor * value for value in self.values))

    def value_at(self, x: float) -> Expr:
        """A given value, or else the calculation from the given ones."""
        if len(self.values) == 1:
            return Number(self.values[0])
        first, last = self.span
        steps = len(self.values) - 1
        for i, value in enumerate(self.values):
            if close(steps * (x - first), i * (last - first), last - first):
                return Number(value)
        covered, reach = self._share(x)
        if steps == 1:
            left, right = map(Number, self.values)
            return Sum([left, Sum([right, -left]) * covered / reach])
        left, middle, right = map(Number, self.values)
        bulge = Sum([Number(4) * middle, -(Number(2) * left), -(Number(2) * right)])
        xi = covered / reach
        return Sum([left, Sum([right, -left]) * xi, bulge * xi * Sum([Number(1), -xi])])

    def _share(self, x: float) -> tuple[Expr, Expr]:
        """How far x lies into the span. A half or a quarter of it is written as such."""
        first, last = self.span
        for quarters, top, bottom in ((1, 1, 4), (2, 1, 2), (3, 3, 4)):
            if close(4 * (x - first), quarters * (last - first)):
                return Number(top, "factor"), Number(bottom)
        return Number(x - first), Number(last - first)

    def with_sizes(self, sizes: tuple[float, ...]) -> Load:
        """As the model's load, with these values between its start and its end."""
        size = sizes[0]
        name = self.member.name if self.member else None
        if self.kind in LINE_KINDS:
            return LineLoad(str(name), self.kind, sizes, self.start, self.end, self.projected)
        if self.kind in HEAT_KINDS:
            return Temperature(str(name), **{self.kind: size})
        if self.kind in POINT_KINDS:
            field, _ = POINT_KINDS[self.kind]
            return PointLoad(Point(self.node, name, self.start), **{field: size})
        return Settlement(str(self.node), self.kind, size)


class FoldedCase:
    """The loads `left` of the axis, the `images` of those right of it, and those `on_axis`."""

    def __init__(self, folding: Folding, loads: Loads) -> None:
        self.folding = folding
        self.mirror = folding.mirror
        self.left: list[FoldedLoad] = []
        self.images: list[FoldedLoad] = []
        self.on_axis: list[FoldedLoad] = []
        for load in loads:
            for folded, is_image in self._fold(load):
                if any(folded.values):
                    self._list_for(folded, is_image).append(folded)

    def _list_for(self, folded: FoldedLoad, is_image: bool) -> list[FoldedLoad]:
        if folded.member:
            is_on_axis = self.folding.runs_along_axis(folded.member)
        else:
            is_on_axis = self.folding.is_on_axis(str(folded.node))
        if is_on_axis:
            return self.on_axis
        return self.images if is_image else self.left

    def _fold(self, load: Load) -> Iterator[tuple[FoldedLoad, bool]]:
        if isinstance(load, PointLoad):
            for kind, (field, _) in POINT_KINDS.items():
                if size := getattr(load, field):
                    yield self._point_load(kind, size, load.point)
        elif isinstance(load, LineLoad):
            yield from self._line_load(load)
        elif isinstance(load, Temperature):
            for stretch in self.folding.stretches[load.member]:
                for kind, size in (("T", load.T), ("dT", load.dT)):
                    sizes = (stretch.sign(kind) * size,)
                    yield FoldedLoad(kind, sizes, member=stretch.onto), stretch.mirrored
        elif isinstance(load, Settlement):
            yield self._settlement(load)

    def _point_load(self, kind: str, size: float, point: Point) -> tuple[FoldedLoad, bool]:
        if point.member is None:
            return self._node_load(kind, size, str(point.node))
        member = self._loadable(point.member)
        if self.folding.is_middle(member, point.x):
            return FoldedLoad(kind, (size,), self.folding.cuts[member.name].name), False
        stretch = self.folding.stretch_at(member.name, point.x)
        x = stretch.place(point.x)
        sizes = (stretch.sign(kind) * size,)
        return FoldedLoad(kind, sizes, member=stretch.onto, start=x, end=x), stretch.mirrored

    def _node_load(self, kind: str, size: float, node: str) -> tuple[FoldedLoad, bool]:
        _, freedom = POINT_KINDS[kind]
        if (node, freedom) in self.mirror.uneven:
            raise NoHalfSystemError(
                f"the load on node {node} acts on one side of a hinge. Put it on that member's end"
            )
        if self.mirror.is_right(node):
            return FoldedLoad(kind, (mirror_sign(kind) * size,), self.mirror.nodes[node]), True
        return FoldedLoad(kind, (size,), node), False

    def _line_load(self, load: LineLoad) -> Iterator[tuple[FoldedLoad, bool]]:
        member = self._loadable(load.member)
        for stretch in self.folding.stretches[member.name]:
            start, end = max(load.start, stretch.start), min(load.end, stretch.end)
            if start < end and not close(start, end, member.length):
                yield _on_stretch(load, stretch, start, end), stretch.mirrored

    def _loadable(self, name: str) -> Member:
        member = self.folding.whole.members[name]
        if member.bar and name in self.folding.cuts:
            raise NoHalfSystemError(
                f"bar {name} crosses the axis and is loaded along it. Put its load on its nodes"
            )
        return member

    def _settlement(self, load: Settlement) -> tuple[FoldedLoad, bool]:
        if (load.node, load.freedom) == (self.mirror.lone_hold, "u"):
            raise NoHalfSystemError(
                f"moving support {load.node} sideways only shifts the whole structure. Remove that"
            )
        if not self.mirror.is_right(load.node):
            return FoldedLoad(load.freedom, (load.value,), load.node), False
        supports = self.folding.whole.supports
        image = supports[self.mirror.nodes[load.node]]
        found = mirrored_freedom(supports[load.node], load.freedom, image)
        assert found is not None
        freedom, sign = found
        return FoldedLoad(freedom, (sign * load.value,), image.node), True


def _on_stretch(load: LineLoad, stretch: FoldedStretch, start: float, end: float) -> FoldedLoad:
    order = -1 if stretch.backwards else 1
    start, end = (stretch.place(start), stretch.place(end))[::order]
    first, last = (stretch.place(load.start), stretch.place(load.end))[::order]
    folded = FoldedLoad(
        load.kind,
        load.values[::order],
        member=stretch.onto,
        start=start,
        end=end,
        span=(first, last),
        projected=load.projected,
    )
    return folded.times(stretch.sign(load.kind))
