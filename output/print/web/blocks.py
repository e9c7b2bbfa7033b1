"""The document model as HTML. Each target says how it takes formulas, pictures and fields."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import assert_never

from ....generator.formats.locales import decimal_sign
from ...language.wording import Words
from ...model import document as doc
from ...model.document import Block, Cell, Field, Rich, Strong
from ...model.drawing import Drawing
from ...model.formula import QUAD, Math, Token, token
from ..fitting import broken
from .markup import escaped

# In ems: the room in a line on a desk, in a line on a phone, and in a table's cell.
LINE_ROOM, PHONE_ROOM, CELL_ROOM = 42.0, 18.0, 13.0
SPACED = ("operator", "relation")
ALIGN = {"l": "left", "c": "center", "r": "right"}
EMPTY_WORD = token("word", "")


def pieces(math: Math, room: float) -> list[Math]:
    """The formula cut where it may wrap. In one line, the pieces read as the whole."""
    found: list[Math] = []
    for indent, piece in broken(math, room):
        if not piece:
            continue
        if found and not indent:
            found[-1] += QUAD  # The gap that the break stood for.
        first = piece.atoms[0]
        if isinstance(first, Token) and first.kind in SPACED:
            piece = EMPTY_WORD + piece  # This keeps the space around the operator or relation.
        found.append(piece)
    return found or [EMPTY_WORD]


class HtmlPrinter(ABC):
    """`top` is the HTML level of a problem's heading."""

    top = 2

    def __init__(self, language: str) -> None:
        self.words = Words(language)
        self.decimal_sign = decimal_sign(language)

    @abstractmethod
    def math(self, math: Math, display: bool = False) -> str: ...

    @abstractmethod
    def picture(self, drawing: Drawing, percent: float = 100) -> str:
        """`percent` is the most that it may take of the line's width."""

    @abstractmethod
    def field(self, field: Field) -> str: ...

    @abstractmethod
    def element(self, name: str, role: str, content: str) -> str:
        """An element that is styled for its role."""

    def text(self, text: str) -> str:
        return escaped(text)

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "".join(map(self.block, blocks))

    def block(self, block: Block) -> str:
        match block:
            case doc.Heading():
                return self.heading(block)
            case doc.Paragraph(content):
                return f"<p>{self.rich(content)}</p>"
            case doc.Formulas(lines):
                return "".join(map(self.equation, lines))
            case doc.Table():
                return self.table(block)
            case doc.Figures(drawings):
                return self.figures(drawings)
            case doc.Fields(fields):
                return "".join(map(self.field, fields))
            case doc.PageBreak():
                return ""
            case _:
                assert_never(block)

    def heading(self, heading: doc.Heading) -> str:
        content = self.heading_text(heading.text)
        if heading.aside:
            content += " " + self.element("span", "aside", self.text(heading.aside))
        name = f"h{self.top + heading.level - 1}"
        return f"<{name}>{content}</{name}>"

    def heading_text(self, content: Rich) -> str:
        return self.rich(content)

    def equation(self, math: Math) -> str:
        first, *others = (self.wrapping(line.math, PHONE_ROOM) for line in broken(math, LINE_ROOM))
        html = self.element("p", "formula", first)
        for line in others:
            html += self.element("p", "continued", line)
        return html

    def figures(self, drawings: Sequence[Drawing]) -> str:
        # Where one figure must shrink, its neighbours keep its scale.
        widest = max((drawing.width for drawing in drawings), default=0) or 1
        pictures = (self.picture(drawing, 100 * drawing.width / widest) for drawing in drawings)
        return self.element("p", "figures", " ".join(pictures))

    def wrapping(self, math: Math, room: float, display: bool = True) -> str:
        printed = (self.math(piece, display) for piece in pieces(math, room))
        return "\N{ZERO WIDTH SPACE}".join(printed)

    def rich(self, content: Rich) -> str:
        return "".join(self.inline(part) for part in content if part)

    def inline(self, part: str | Math | Strong) -> str:
        match part:
            case str():
                return self.text(part)
            case Math():
                return self.wrapping(part, PHONE_ROOM, display=False)
            case Strong(text):
                return f"<strong>{self.text(text)}</strong>"
            case _:
                assert_never(part)

    def table(self, table: doc.Table) -> str:
        sections = {
            "thead": self.row(table.header, "th", table.align),
            "tbody": "".join(self.row(cells, "td", table.align) for cells in table.rows),
            "tfoot": self.row(table.total, "td", table.align),
        }
        content = "".join(
            self.element(name, "rows", rows) for name, rows in sections.items() if rows
        )
        return self.element("div", "scrolling", self.element("table", "table", content))

    def row(self, cells: Sequence[Cell] | None, tag: str, aligns: str) -> str:
        if not cells:
            return ""
        content = "".join(
            self.element(tag, ALIGN[align], self.cell(cell))
            for cell, align in zip(cells, aligns, strict=False)
        )
        return f"<tr>{content}</tr>"

    def cell(self, cell: Cell) -> str:
        if isinstance(cell, Drawing):
            return self.picture(cell)
        if not cell:
            return ""
        if isinstance(cell, Math):
            return self.wrapping(cell, CELL_ROOM)
        return self.rich(cell)
