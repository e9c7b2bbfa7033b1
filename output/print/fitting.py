"""Fitting formulas, tables and figures to the text width, in the same way for every typesetter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..model.document import TEXT_SIZE, TEXT_WIDTH, Cell, Strong, Table
from ..model.drawing import Drawing
from ..model.formula import Atom, Fenced, Math, Token
from ..model.text_metrics import atom_width, text_width, width

INDENT = 14.0
TABLE_SIZE = 9.0
COLUMN_GAP = 9.0
FIGURE_GAP = 10.0
UNBROKEN_ROWS = 12


def broken(math: Math, room: float) -> list[tuple[float, Math]]:
    """Lines of at most `room` ems, each with its indent. They break before = + − ·, in that order."""
    if width(math) <= room:
        return [(0.0, math)]
    atoms = list(_opened(math, 0.7 * room))
    widths = [atom_width(atom) for atom, _ in atoms]
    costs = [_break_cost(atom, depth) for atom, depth in atoms]
    for i, (atom, _) in enumerate(atoms[:-1]):
        # A conclusion keeps its arrow, and an equation its name.
        if atom in (Token("relation", "⇒"), Token("symbol", ":")):
            costs[i] = costs[i + 1] = None
    head = next((i for i, cost in enumerate(costs) if cost == 1), 0)
    hang = sum(widths[:head]) if sum(widths[:head]) < room / 5 else 1.0
    head = head if sum(widths[:head]) < room else 0
    lines, start, indent = [], 0, 0.0
    while start < len(atoms):
        used, end, best = indent, start, None
        while end < len(atoms) and (used + widths[end] <= room or best is None):
            used, end = used + widths[end], end + 1
            if end < len(atoms) and (cost := costs[end]) is not None and (start or end > head):
                rating = cost + 4 * (1 - used / room)
                best = (rating, end) if best is None or rating <= best[0] else best
        end = best[1] if best and end < len(atoms) else end
        line = [atom for atom, _ in atoms[start:end]]
        if costs[start] == 0:
            line = line[1:]
        lines.append((indent, Math(tuple(line))))
        start = end
        cost = costs[start] if start < len(atoms) else None
        indent = 0.0 if cost == 0 else hang if cost == 1 else hang + 1.3
    return lines


def _break_cost(atom: Atom, depth: int) -> float | None:
    if not isinstance(atom, Token):
        return None
    if atom.kind == "relation":
        return 1 + 2 * depth
    if atom.kind == "operator":
        return (4 if atom.text == "·" else 2.5) + depth
    return 0 if atom.kind == "space" and atom.text != "thin" else None


def _opened(math: Math, widest: float, depth: int = 0) -> Iterator[tuple[Atom, int]]:
    """The atoms with their depth. Brackets too wide for a line become plain ones, to break inside."""
    for atom in math.atoms:
        if isinstance(atom, Fenced) and len(atom.body.atoms) > 1 and atom_width(atom) > widest:
            yield from ((Token("symbol", bracket), depth) for bracket in atom.opening)
            yield from _opened(atom.body, widest, depth + 1)
            yield from ((Token("symbol", bracket), depth) for bracket in atom.closing)
        else:
            yield atom, depth


def formula_lines(math: Math) -> list[tuple[float, Math]]:
    return broken(math, (TEXT_WIDTH - INDENT) / TEXT_SIZE)


@dataclass(frozen=True)
class Column:
    """In a column that is `narrowed`, text wraps and formulas must be broken."""

    width: float
    align: str
    narrowed: bool

    def lines(self, math: Math) -> list[tuple[float, Math]]:
        return broken(math, self.width / TABLE_SIZE) if self.narrowed else [(0.0, math)]


@lru_cache(maxsize=128)
def columns(table: Table) -> list[Column]:
    """Kept for a while, since a document is printed for both engines."""
    rows = [table.header, *table.rows, *([table.total] if table.total else [])]
    wanted = [max(map(_cell_width, column)) + 1 for column in zip(*filter(None, rows), strict=True)]
    room = TEXT_WIDTH - COLUMN_GAP * len(wanted)
    limit = room
    for i, size in enumerate(sorted(wanted)):
        limit = room / (len(wanted) - i)
        if size > limit:
            break
        room -= size
    return [Column(min(w, limit), a, w > limit) for w, a in zip(wanted, table.align, strict=True)]


def _cell_width(cell: Cell) -> float:
    if isinstance(cell, Drawing):
        return cell.width
    ems = 0.0
    for part in (cell,) if isinstance(cell, Math) else cell:
        if isinstance(part, Math):
            ems += width(part)
        else:
            ems += 1.16 * text_width(part.text) if isinstance(part, Strong) else text_width(part)
    return 1.03 * ems * TABLE_SIZE


def figure_rows(drawings: Sequence[Drawing]) -> list[list[Drawing]]:
    rows: list[list[Drawing]] = []
    used = TEXT_WIDTH
    for drawing in drawings:
        if used + FIGURE_GAP + drawing.width > TEXT_WIDTH:
            rows.append([])
            used = -FIGURE_GAP
        rows[-1].append(drawing)
        used += FIGURE_GAP + drawing.width
    return rows
