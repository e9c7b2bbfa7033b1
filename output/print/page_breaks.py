"""Where a page may end, in the same way for every typesetter.

Whatever is kept together can leave a hole of its own height at the foot of a page. So each reason
to keep two pieces together holds only up to some height, and the better reasons are served first.
Take a heading, a system, twelve lines and a diagram, which fill 70 % of a page:

    the heading stays with the system                         25 %
    the diagram, which ends the step, with the last line      22 %
    the first two lines, and the last two                     5 % and 25 %
    the system with the first line                            30 %
    all of the step                                           70 %, which is too much

The page may end among the middle lines, and nowhere else.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ..model.document import (
    TEXT_SIZE,
    TEXT_WIDTH,
    Block,
    Fields,
    Figures,
    Formulas,
    Heading,
    PageBreak,
    Paragraph,
    Rich,
    Table,
)
from ..model.formula import Math
from ..model.text_metrics import display_height
from .fitting import UNBROKEN_FIELDS, UNBROKEN_ROWS, all_rows, figure_rows
from .formula_columns import formula_rows

PAGE_HEIGHT = 717.0  # pt
# The share of a page up to which each reason keeps pieces together.
LEADING_IN = 0.9
SYSTEM_AND_DIAGRAMS = 0.55
ANSWER_BOXES = 0.48
FIGURE_AND_TABLE = 0.42
CLOSING_FIGURE = 0.4
LONE_LINE = 0.38
SERIES_OF_FIGURES = 0.36
FIGURE_AND_TEXT = 0.35
LAST_PAGE = 0.33
WHOLE_STATE = 0.3
WHOLE_SHORT_STEP = 0.12
FEWEST_ON_LAST_PAGE = 5  # pieces
# Rough sizes, in pt.
LINE, GAP, HEADING, TABLE_ROW, FIELD = 12.0, 6.0, 24.0, 18.0, 23.0
CHARACTER = 0.48 * TEXT_SIZE
ATOMS_IN_A_LINE = 45


def kept_together(blocks: Iterable[Block]) -> list[Block]:
    """A block for each row of figures or formulas. It `introduces` the next if they share a page."""
    pieces = list(_pieces(blocks))
    runs = _Runs([_height(piece) / PAGE_HEIGHT for piece in pieces])
    reasons = [(_reason(pieces, place), place) for place in range(len(pieces) - 1)]
    # Of equal reasons the later goes first, so that it is not the last figure that is left over.
    for share, place in sorted(reasons, reverse=True):
        if share:
            runs.join(place, place + 1, share)
    for first, last in _steps(pieces):
        has_figure = any(isinstance(piece, Figures) for piece in pieces[first : last + 1])
        runs.join(first, last, WHOLE_STATE if has_figure else WHOLE_SHORT_STEP)
    # The results take some of what precedes them along, rather than stand alone on the last page.
    last = len(pieces) - 1
    for first in reversed(range(max(0, len(pieces) - FEWEST_ON_LAST_PAGE), last)):
        if not _can_stay(pieces[first]) or not runs.join(first, last, LAST_PAGE):
            break
    return list(map(_marked, pieces, runs.with_next))


class _Runs:
    """Pieces of these heights, and for each whether it stays `with_next`."""

    def __init__(self, heights: Sequence[float]) -> None:
        self.heights = heights
        self.with_next = [False] * len(heights)

    def join(self, first: int, last: int, most: float) -> bool:
        """These pieces and those between, unless the run that results is higher than `most`."""
        while first > 0 and self.with_next[first - 1]:
            first -= 1
        while self.with_next[last]:
            last += 1
        fits = sum(self.heights[first : last + 1]) <= most
        if fits:
            self.with_next[first:last] = [True] * (last - first)
        return fits


def _pieces(blocks: Iterable[Block]) -> Iterator[Block]:
    for are_formulas, group in groupby(blocks, lambda block: isinstance(block, Formulas)):
        if are_formulas:
            yield from formula_rows([block for block in group if isinstance(block, Formulas)])
            continue
        for block in group:
            if not isinstance(block, Figures):
                yield block
            elif block.drawings:
                *upper, last = figure_rows(block.drawings)
                yield from (Figures(tuple(row)) for row in upper)
                yield Figures(tuple(last), block.introduces)


def _reason(pieces: Sequence[Block], place: int) -> float:
    """The share of a page up to which this piece stays with the next."""
    piece, following = pieces[place], pieces[place + 1]
    if isinstance(following, PageBreak) or not _can_stay(piece):
        return 0.0
    if isinstance(piece, Heading):
        return LEADING_IN
    if isinstance(following, Fields):
        return ANSWER_BOXES
    if isinstance(piece, Figures) and isinstance(following, Table):
        return FIGURE_AND_TABLE  # Even if it introduces the table, its system comes first.
    if _leads_in(piece):
        return LEADING_IN
    if isinstance(following, Heading):
        return 0.0
    if isinstance(piece, Figures) or isinstance(following, Figures):
        return _reason_of_figure(pieces, place)
    if isinstance(piece, Paragraph) and isinstance(following, Table):
        return FIGURE_AND_TABLE
    if isinstance(piece, Formulas) and isinstance(following, Formulas):
        is_inner = _is_a(Formulas, pieces, place - 1) and _is_a(Formulas, pieces, place + 2)
        return 0.0 if is_inner else LONE_LINE
    return 0.0


def _reason_of_figure(pieces: Sequence[Block], place: int) -> float:
    """A figure belongs to the text after it. If there is none, it belongs to what stands before."""
    if not _is_a(Figures, pieces, place + 1):
        # One sentence may stand between a pole plan and its table.
        return FIGURE_AND_TABLE if _is_a(Table, pieces, place + 2) else FIGURE_AND_TEXT
    is_last = not _is_a(Figures, pieces, place + 2)
    if _is_a(Figures, pieces, place):
        is_pair = is_last and not _is_a(Figures, pieces, place - 1)
        if is_pair or _opens_step(pieces, place):
            return SYSTEM_AND_DIAGRAMS
    if _is_a(Table, pieces, place) and is_last:
        return FIGURE_AND_TABLE
    if _ends_step(pieces, place + 1):
        return CLOSING_FIGURE
    return SERIES_OF_FIGURES if _is_a(Figures, pieces, place) else 0.0


def _opens_step(pieces: Sequence[Block], place: int) -> bool:
    """Whether only figures and sentences stand between the heading and this place."""
    while place >= 0 and isinstance(pieces[place], Figures | Paragraph):
        place -= 1
    return _is_a(Heading, pieces, place)


def _ends_step(pieces: Sequence[Block], place: int) -> bool:
    return place + 1 == len(pieces) or isinstance(pieces[place + 1], Heading | PageBreak)


def _can_stay(piece: Block) -> bool:
    if isinstance(piece, Table):
        return len(piece.rows) <= UNBROKEN_ROWS
    return not isinstance(piece, Fields | PageBreak)


def _leads_in(piece: Block) -> bool:
    if isinstance(piece, Paragraph) and piece.text and str(piece.text[-1]).endswith(":"):
        return True
    return isinstance(piece, Paragraph | Formulas | Figures | Table) and piece.introduces


def _is_a(kind: type, pieces: Sequence[Block], place: int) -> bool:
    return 0 <= place < len(pieces) and isinstance(pieces[place], kind)


def _steps(pieces: Sequence[Block]) -> Iterator[tuple[int, int]]:
    """The first and the last place of each stretch that begins with a heading and can be kept."""
    first = None
    for place, piece in enumerate(pieces):
        if isinstance(piece, Heading):
            first = place
        if first is not None and _ends_step(pieces, place):
            yield first, place
        if not _can_stay(piece):
            first = None


def _marked(piece: Block, with_next: bool) -> Block:
    if isinstance(piece, Paragraph | Formulas | Figures | Table) and piece.introduces != with_next:
        return replace(piece, introduces=with_next)
    return piece


def _height(piece: Block) -> float:
    """Roughly, in pt. Of what may break by itself, only the start counts."""
    match piece:
        case Heading():
            return HEADING
        case Paragraph(text):
            return GAP + LINE * math.ceil(CHARACTER * _characters(text) / TEXT_WIDTH)
        case Formulas(lines):
            return max(map(_formula_height, lines))
        case Figures(drawings):
            return GAP + max(drawing.height for drawing in drawings)
        case Table(rows=rows):
            count = len(all_rows(piece)) if len(rows) <= UNBROKEN_ROWS else 3
            return 2 * GAP + TABLE_ROW * count
        case Fields(fields):
            return FIELD * (len(fields) if len(fields) <= UNBROKEN_FIELDS else 2)
    return 0.0


def _characters(text: Rich) -> int:
    count = 0
    for part in text:
        if isinstance(part, Math):
            count += 2 * len(part.atoms)
        else:
            count += len(part if isinstance(part, str) else part.text)
    return count


def _formula_height(line: Math) -> float:
    lines = 1 + len(line.atoms) // ATOMS_IN_A_LINE
    return lines * (GAP + max(LINE, TEXT_SIZE * display_height(line)))
