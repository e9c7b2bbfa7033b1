"""Fitting formulas, tables and figures to the text width, in the same way for every typesetter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf
from typing import NamedTuple

from ..model.document import TEXT_SIZE, TEXT_WIDTH, Cell, Field, Strong, Table
from ..model.drawing import Drawing
from ..model.formula import Atom, Fenced, Math, Token
from ..model.text_metrics import atom_width, text_width, width

# In pt.
INDENT = 14.0
TABLE_SIZE = 9.0
COLUMN_GAP = 9.0
FIGURE_GAP = 10.0
CELL_MARGIN = 1.0
ROUNDING = 0.05
# So many stay together on a page.
UNBROKEN_ROWS = 8
# A longer table leaves at least so many rows on each page.
TIED_ROWS = 3
UNBROKEN_FIELDS = 8
# Factors on the estimated width of a cell. Tall brackets are wider than their estimate.
BOLD = 1.16
SAFETY = 1.03

# What it costs to break a formula before an atom, outside any brackets.
AT_GAP, AT_RELATION, AT_SUM, AT_PRODUCT = 0.0, 1.0, 2.5, 4.0
# Added for a line that is left empty, and in proportion for one that is partly so.
EMPTY_LINE = 4.0
# A conclusion keeps its arrow, and an equation its name.
GLUED = (Token("relation", "⇒"), Token("symbol", ":"))
# Brackets that take more than this share of a line may be broken inside.
WIDEST_BRACKETS = 0.7
# In ems: of a relation under a long left side, and what a continued sum or product adds to that.
SHORT_INDENT, TERM_INDENT = 1.0, 1.3


class FormulaLine(NamedTuple):
    """The indent is in ems."""

    indent: float
    math: Math


def broken(math: Math, room: float) -> list[FormulaLine]:
    """The formula in lines of at most `room` ems, as far as it has places to break.

    Lines are filled one after another. Each ends at the cheapest break that fits, where a break
    costs something for its kind (a gap 0, = 1, + 2.5, · 4, and more inside brackets) and up to 4
    for the share of the line that it leaves empty.

    Take `M = 10 + 20 = 30 + 40 · 50` in 10 ems. The first line can end

        before the first +     after 3.46 ems    2.5 + 4 · 0.654 = 5.12
        before the second =    after 5.72 ems    1   + 4 · 0.428 = 2.71
        before the second +    after 8.09 ems    2.5 + 4 · 0.191 = 3.26

    So it ends before the second =, although more would fit. That = is set under the first:

        M = 10 + 20
          = 30 + 40 · 50
    """
    if width(math) <= room:
        return [FormulaLine(0.0, math)]
    return _LineBreaker(math, room).lines()


class _LineBreaker:
    """`costs[i]` is that of a break before `atoms[i]`, or None where there can be none."""

    def __init__(self, math: Math, room: float) -> None:
        nested = list(_opened(math, WIDEST_BRACKETS * room))
        self.room = room
        self.atoms = [atom for atom, _ in nested]
        self.widths = [atom_width(atom) for atom in self.atoms]
        self.costs = _break_costs(nested)

        first_relation = self.costs.index(AT_RELATION) if AT_RELATION in self.costs else 0
        left_side = sum(self.widths[:first_relation])
        self.relation_indent = left_side if left_side < room / 5 else SHORT_INDENT
        # The left side stays with its relation, unless it fills a line by itself.
        self.first_break = first_relation + 1 if left_side < room else 1

    def lines(self) -> list[FormulaLine]:
        lines = []
        start = 0
        while start < len(self.atoms):
            indent = self._indent(start)
            end = self._end_of_line(start, indent)
            if self.costs[start] == AT_GAP:
                start += 1  # The break stands for the gap.
            lines.append(FormulaLine(indent, Math(tuple(self.atoms[start:end]))))
            start = end
        return lines

    def _indent(self, start: int) -> float:
        if start == 0 or self.costs[start] == AT_GAP:
            return 0.0
        if self.costs[start] == AT_RELATION:
            return self.relation_indent
        return self.relation_indent + TERM_INDENT

    def _end_of_line(self, start: int, indent: float) -> int:
        """A line that is full before its first break runs on to that break."""
        used = indent
        best_end = None
        best_rating = inf
        for position in range(start, len(self.atoms)):
            cost = self.costs[position]
            if cost is not None and position > start and position >= self.first_break:
                rating = cost + EMPTY_LINE * (1 - used / self.room)
                if rating <= best_rating:
                    best_end, best_rating = position, rating
            used += self.widths[position]
            if used > self.room and best_end is not None:
                return best_end
        return len(self.atoms)


def _opened(math: Math, widest: float, depth: int = 0) -> Iterator[tuple[Atom, int]]:
    """The atoms with their depth. Brackets too wide for a line become plain ones, to break inside."""
    for atom in math.atoms:
        if isinstance(atom, Fenced) and len(atom.body.atoms) > 1 and atom_width(atom) > widest:
            if atom.opening:
                yield Token("symbol", atom.opening), depth
            yield from _opened(atom.body, widest, depth + 1)
            if atom.closing:
                yield Token("symbol", atom.closing), depth
        else:
            yield atom, depth


def _break_costs(nested: Sequence[tuple[Atom, int]]) -> list[float | None]:
    costs = [_break_cost(atom, depth) for atom, depth in nested]
    for position, (atom, _) in enumerate(nested[:-1]):
        if atom in GLUED:
            costs[position] = None
            costs[position + 1] = None
    return costs


def _break_cost(atom: Atom, depth: int) -> float | None:
    if not isinstance(atom, Token):
        return None
    if atom.kind == "relation":
        return AT_RELATION + 2 * depth
    if atom.kind == "operator":
        if atom.text == "·":
            return AT_PRODUCT + depth
        return AT_SUM + depth
    if atom.kind == "space" and atom.text != "thin":
        return AT_GAP
    return None


def formula_lines(math: Math) -> list[FormulaLine]:
    return broken(math, (TEXT_WIDTH - INDENT) / TEXT_SIZE)


@dataclass(frozen=True)
class Column:
    """In a column that is `narrowed`, text wraps and formulas must be broken."""

    width: float
    align: str
    narrowed: bool

    def lines(self, math: Math) -> list[Math]:
        if not self.narrowed:
            return [math]
        return [line.math for line in broken(math, self.width / (SAFETY * TABLE_SIZE))]


@lru_cache(maxsize=128)  # Each table is printed for both engines, and measured once.
def columns(table: Table) -> list[Column]:
    wanted = [
        max(map(_cell_width, cells)) + CELL_MARGIN for cells in zip(*all_rows(table), strict=True)
    ]
    # Each width is rounded when it is printed, and perhaps upwards.
    limit = _width_limit(wanted, room=TEXT_WIDTH - (COLUMN_GAP + ROUNDING) * len(wanted))
    return [
        Column(min(size, limit), align, narrowed=size > limit)
        for size, align in zip(wanted, table.align, strict=True)
    ]


def all_rows(table: Table) -> list[tuple[Cell, ...]]:
    """With the header and the total, where the table has them."""
    return [row for row in (table.header, *table.rows, table.total) if row]


def _width_limit(wanted: Sequence[float], room: float) -> float:
    """Narrow columns get what they want, and the others share the rest evenly.

    Let 40, 300 and 500 be wanted of 440. The first is under a third and leaves 400. The second is
    over half of that, so the limit is 200.
    """
    limit = room
    for served, size in enumerate(sorted(wanted)):
        limit = room / (len(wanted) - served)
        if size > limit:
            break
        room -= size
    return limit


def _cell_width(cell: Cell) -> float:
    if isinstance(cell, Drawing):
        return cell.width
    if isinstance(cell, Math):
        return SAFETY * width(cell) * TABLE_SIZE
    return SAFETY * sum(map(_ems, cell)) * TABLE_SIZE


def _ems(part: str | Math | Strong) -> float:
    if isinstance(part, Math):
        return width(part)
    if isinstance(part, Strong):
        return BOLD * text_width(part.text)
    return text_width(part)


def figure_rows(drawings: Sequence[Drawing]) -> list[list[Drawing]]:
    rows: list[list[Drawing]] = []
    used = 0.0
    for drawing in drawings:
        if not rows or used + FIGURE_GAP + drawing.width > TEXT_WIDTH:
            rows.append([])
            used = -FIGURE_GAP  # The first of a row has no gap before it.
        rows[-1].append(drawing)
        used += FIGURE_GAP + drawing.width
    return rows


def stays_with_next(field: Field, fields: Sequence[Field]) -> bool:
    return len(fields) <= UNBROKEN_FIELDS and field is not fields[-1]
