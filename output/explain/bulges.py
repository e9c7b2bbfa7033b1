"""The heights of the parabolas and triangles that loads hang into a diagram."""

from collections.abc import Iterable, Iterator

from ...solver.algebra.scalars import close
from ...solver.calculation.solve_in_order import scaled
from ...solver.calculation.tree import Expr, Number, Sum
from ...solver.hand.integral_table import Bulge
from ...solver.hand.load_values import difference, local_load
from ...solver.hand.measures import Spot, signed_sum
from ...solver.model.loads import Loads, PointLoad, uniform_part
from ...solver.model.structure import Member
from ..figures.sketches import sketch
from ..model.document import Cell
from ..model.drawing import Drawing
from ..model.formula import EMPTY, GAP, Math, fenced, word
from ..model.parse_tex import tex
from ..notation.numbers import calculation, label_number, number, numbers
from ..notation.quantity_symbols import span_of
from .slopes import explain_geometry, explain_member_loads
from .writer import Writer

Region = tuple[float, float]
# A member's name, the region of it, and the shape there.
PlacedBulge = tuple[str, Region | None, Bulge]

# With the letter of the load. That of a normal force's diagram is the slope of n.
HEIGHTS = {
    "parabola": r"\frac{%s\,l^2}{8}",
    "rising": r"\frac{%s\,l^2}{16}",
    "falling": r"\frac{%s\,l^2}{16}",
    "quartic": r"\frac{5\,%s\,l^2}{48}",
    "peak": r"\frac{%s\,a\,b}{l}",
    "central peak": r"\frac{%s\,l}{4}",
}
LINE_LETTERS = {"M": "q", "N": "n'"}
POINT_LETTERS = {"M": "F", "N": r"\Delta n"}
# A place just beside another, as a share of the member's length.
BESIDE = 1e-7


def region_name(member: Member, region: Region | None) -> Math:
    """a–b for a whole member, and a–b: 0…2,5 for a part of it."""
    if region is None or region == (0, member.length):
        return span_of(member.name)
    start, end = (label_number(x, digits=4) for x in region)
    return span_of(member.name) + word(": ") + start + word("…") + end


def list_bulges(
    w: Writer, bulges: Iterable[PlacedBulge], loads: Loads = (), kind: str = "M"
) -> None:
    """A table of those that the solution has not listed yet. `loads` cause them in this diagram."""
    new = [
        (w.structure.members[name], region, bulge)
        for name, region, bulge in bulges
        if w.first_time((name, region, bulge.kind, bulge.at, bulge.height.value))
    ]
    if not new:
        return
    members = list({member.name: member for member, _, _ in new}.values())
    if w.in_full:
        explain_geometry(w, members, loads)
        explain_member_loads(w, loads, members, "q" if kind == "M" else "n")
    # Regions with the same shape and calculation share a row.
    alike: dict[tuple[Drawing, Math], list[Math]] = {}
    for member, region, bulge in new:
        lines = []
        if w.in_full and loads:
            lines += _BulgeLoad(w, member, region or (0.0, member.length), loads, kind).lines(bulge)
        lines.append(w.line(EMPTY, bulge.height, _height_formula(bulge, kind)))
        alike.setdefault((sketch(bulge), GAP.join(lines)), []).append(region_name(member, region))
    rows: list[list[Cell]] = [[w.words.listing(names), *cells] for cells, names in alike.items()]
    if kind == "N":
        w.introduce("work.axial_bulges")
    else:
        w.introduce("work.bulges" if w.first_time("bulges") else "work.more_bulges")
    w.table((), rows, "lcl")


def _letter(bulge: Bulge, kind: str) -> str:
    return POINT_LETTERS[kind] if bulge.kind == "peak" else LINE_LETTERS[kind]


def _height_formula(bulge: Bulge, kind: str) -> Math:
    is_central = bulge.kind == "peak" and close(2 * bulge.at, bulge.span)
    return tex(HEIGHTS["central peak" if is_central else bulge.kind] % _letter(bulge, kind))


class _BulgeLoad:
    """The load in a height's formula, from the loads that are given.

    M bends with q, and with the slope of a distributed moment m. N bends with the slope of n.
    """

    def __init__(self, w: Writer, member: Member, region: Region, loads: Loads, kind: str) -> None:
        self.w = w
        self.member = member
        self.start, self.end = region
        self.middle = (self.start + self.end) / 2
        self.loads = loads
        self.kind = kind
        self.sloping = "m" if kind == "M" else "n"
        self._lines: list[Math] = []

    def lines(self, bulge: Bulge) -> list[Math]:
        """None where the load is simply given."""
        if bulge.kind == "peak":
            load = self._point_load(self.start + bulge.at)
        else:
            load = self._line_load(bulge.kind)
        self._result(tex(_letter(bulge, self.kind)), load)
        return self._lines

    def _result(self, symbol: Math, expr: Expr) -> Expr:
        if numbers(expr) != number(expr.value):
            self._lines.append(calculation(symbol, EMPTY, expr))
        return Number(expr.value)

    def _value(self, kind: str, x: float, inside: float) -> Expr:
        """q, n or m at a place. It is worked out once in a solution."""
        place = Spot(self.member, self.start, self.end) if x == self.middle else x
        total = local_load(self.member, self.loads, kind, place, inside)
        if not self.w.first_time(
            ("member load", self.member.name, kind, f"{float(total.value):.9g}")
        ):
            return Number(total.value)
        return self._result(tex(kind) + fenced(label_number(x)), total)

    def _point_load(self, x: float) -> Expr:
        step = BESIDE * float(self.member.length)
        before = self._value(self.sloping, x, float(x) - step)
        after = self._value(self.sloping, x, float(x) + step)
        jump = Number(0.0) if close(before.value, after.value) else difference(after, before)
        return signed_sum([*self._forces_across(x), jump])

    def _forces_across(self, x: float) -> Iterator[Expr]:
        if self.kind != "M":
            return
        forces = [load for load in self.loads if isinstance(load, PointLoad)]
        for load in forces:
            if load.point.member == self.member.name and close(load.point.x, x):
                for size, share in zip((load.Fx, load.Fz), self.member.normal, strict=True):
                    yield scaled(Number(size), Number(share, "factor"))

    def _line_load(self, shape: str) -> Expr:
        left, right = self._curving(self.start), self._curving(self.end)
        if shape == "quartic":
            return difference(self._curving(self.middle), Sum([left, right]) / 2)
        uniform = Number(uniform_part(left.value, right.value))
        if shape == "parabola":
            return uniform
        return difference(left if shape == "falling" else right, uniform)

    def _curving(self, x: float) -> Expr:
        """Minus the diagram's second derivative, at an end or the middle of the region."""
        across: Expr = Number(0.0)
        if self.kind == "M":
            across = self._value("q", x, self.middle)
        slope = self._slope(x)
        total = signed_sum([across, slope])
        key = ("curving", self.member.name, self.kind, f"{float(total.value):.9g}")
        if not slope.value or not self.w.first_time(key):
            return Number(total.value)
        return self._result(tex(LINE_LETTERS[self.kind]) + fenced(label_number(x)), total)

    def _slope(self, x: float) -> Expr:
        """Of the parabola through three values. A straight load needs only two."""
        places = (self.start, self.middle, self.end)
        first, middle, last = (
            local_load(self.member, self.loads, self.sloping, at, self.middle).value
            for at in places
        )
        weights = (-1, 0, 1)
        if not close(2 * middle, first + last) and x != self.middle:
            weights = (-3, 4, -1) if x == self.start else (1, -4, 3)
        if close(first, last) and close(first, middle):
            return Number(0.0)
        terms = [
            scaled(self._value(self.sloping, at, self.middle), Number(weight, "factor"))
            for at, weight in zip(places, weights, strict=True)
            if weight
        ]
        return Sum(terms) / Number(self.end - self.start)
