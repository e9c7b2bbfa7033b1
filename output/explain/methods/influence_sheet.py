"""One influence line on the page: its symbols, its unit, its figure and its further ordinates."""

from collections.abc import Iterable, Mapping, Sequence

from ....solver.calculation.tree import Expr, Step
from ....solver.methods.influence_line import InfluenceWorking
from ....solver.methods.influence_line.table import LineReading, LineTable
from ....solver.model.quantities import Movement
from ....solver.model.structure import Member, Structure
from ...figures.diagrams import line_diagram
from ...figures.view import View
from ...model.drawing import Drawing
from ...model.formula import EMPTY, GAP, Math, fenced, scripted
from ...model.parse_tex import tex
from ...notation.numbers import calculation
from ...notation.quantity_symbols import caption, ends_of, indexed, letter
from ..omega_formulas import XI, multiplied_out
from ..ordinate_scale import OrdinateScale, handy_scale, largest_first, positive_side
from ..writer import Writer

ETA = tex(r"\eta")
Places = Mapping[tuple[str, str], Sequence[float]]


class ShownLine:
    """The working's `kind` is w under a travelling force, and phi under a travelling moment.

    To be evaluated under other loads, a line may need further kinds.
    """

    def __init__(self, w: Writer, working: InfluenceWorking, sheet: LineTable) -> None:
        self.w = w
        self.sheet = sheet
        self.line = sheet.line
        self.kind = working.kind
        self.kinds = list(dict.fromkeys(kind for _, kind in sheet.places))
        self._scale = OrdinateScale(w.unit(self.line.dimension(self.kind)))
        if isinstance(self.line.of, Movement):
            peak = max(self.line.function(member, self.kind).peak() for member in working.path)
            self._scale = handy_scale(w, self.line.dimension(self.kind), peak)

    @property
    def result_unit(self) -> str:
        """Of an evaluation."""
        if isinstance(self.line.of, Movement):
            return self._scale.unit
        return self.w.unit(self.line.of.dimension)

    def scale(self, kind: str) -> OrdinateScale:
        """All ordinates of a movement have its own unit."""
        if kind == self.kind or isinstance(self.line.of, Movement):
            return self._scale
        return OrdinateScale(self.w.unit(self.line.dimension(kind)))

    def eta(self, kind: str) -> Math:
        if kind == self.kind:
            return ETA
        return indexed(ETA, letter(kind))

    def members(self, kind: str) -> dict[str, Member]:
        members = self.w.structure.members
        return {name: members[name] for name, shown in self.sheet.places if shown == kind}

    def figure(self, view: View, kind: str, needed: Places, places: Places) -> Drawing:
        """Only ordinates that have been worked out get a value, and the `needed` ones always do."""
        w, scale = self.w, self.scale(kind)
        members = self.members(kind)
        title = caption(self.eta(kind) + fenced(w.symbol(self.line.of)), scale.unit)
        lines = {
            name: self.line.function(member, kind).times(scale.factor)
            for name, member in members.items()
        }
        path = None
        if any(member.bar for member in w.structure.members.values()):
            # Among bars, the line is clearer on its path alone.
            path = _part_of(w.structure, members)
        return line_diagram(
            view,
            lines,
            title,
            path,
            places={
                name: largest_first(lines[name], places.get((name, kind), ())) for name in members
            },
            towards={name: positive_side(member) for name, member in members.items()},
            needed={name: needed.get((name, kind), ()) for name in members},
            peaks=False,
        )

    def figure_with(self, readings: Iterable[LineReading]) -> Drawing:
        """Under vertical loads, with the ordinates that they take."""
        needed: dict[tuple[str, str], list[float]] = {}
        for reading in readings:
            needed.setdefault((reading.member.name, "w"), []).append(reading.x)
        return self.figure(self.w.view, "w", needed, {})

    def converted(self, expr: Expr, readings: Iterable[LineReading]) -> Expr:
        """A calculation with its ordinates in the unit of the tables."""
        if self._scale.factor == 1:
            return expr
        ordinates: set[Expr] = set(self.line.ordinates.values())
        for reading in readings:
            ordinates.add(reading.ordinate)
            if reading.xi:
                span = self.sheet.region(reading.member, reading.kind, reading.x)
                ordinates.update(span.powers(reading.xi.value))
        return self._scale.converted(expr, ordinates)

    def polynomial(self, member: Member, x: float) -> list[Math]:
        """The piece of the line at this place, in powers of ξ, unless that has been shown."""
        span = self.sheet.region(member, "w", x)
        symbol = ETA
        if len(self.w.structure.members) > 1:
            symbol = indexed(ETA, ends_of(member.name))
        return multiplied_out(self.w, symbol, span, span.xi(x), self._scale)

    def polynomials(self, readings: Iterable[LineReading]) -> list[Math]:
        curved = [reading for reading in readings if reading.xi]
        return [line for reading in curved for line in self.polynomial(reading.member, reading.x)]

    def reading_line(self, reading: LineReading, index: Math) -> Math:
        """The ordinate at a place that no table has, after its x and ξ. Empty for any other."""
        if not reading.is_derived or reading.ordinate in self.line.ordinates.values():
            return EMPTY
        parts = []
        if reading.place and self.w.first_time(reading.place):
            parts.append(self.w.line(_numbered(tex("x"), index), reading.place))
        if reading.xi:
            parts.append(self.w.line(_numbered(XI, index), reading.xi))
        ordinate = Step(self.converted(reading.ordinate.expr, [reading]))
        symbol = _numbered(self.eta(reading.kind), index)
        parts.append(calculation(symbol, EMPTY, ordinate, self.scale(reading.kind).unit))
        return GAP.join(parts)


def _numbered(symbol: Math, index: Math) -> Math:
    return scripted(symbol, index) if index else symbol


def _part_of(structure: Structure, members: dict[str, Member]) -> Structure:
    """These members alone, with their nodes, supports and hinges."""
    nodes = {}
    for member in members.values():
        nodes[member.start.name] = member.start
        nodes[member.end.name] = member.end
    supports = {name: support for name, support in structure.supports.items() if name in nodes}
    hinges = tuple(release for release in structure.hinges if release.member in members)
    return Structure(nodes, members, supports, hinges)
