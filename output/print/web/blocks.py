"""The document model as HTML. Each target says how it takes formulas, pictures and fields."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import assert_never

from ...language.wording import Words
from ...model import document as doc
from ...model.document import Block, Cell, Field, Rich, Strong
from ...model.drawing import Drawing
from ...model.formula import EMPTY, QUAD, Math, Token, token
from ..fitting import broken
from .markup import escaped

# In ems: the room in a line on a desk, in a line on a phone, and in a table's cell.
LINE_ROOM, PHONE_ROOM, CELL_ROOM = 42.0, 18.0, 13.0
SPACED = ("operator", "relation")
ALIGN = {"l": "left", "c": "center", "r": "right"}


def pieces(math: Math, room: float) -> Iterator[Math]:
    """The formula cut where it may wrap. In one line, the pieces read as the whole."""
    lines = [line for line in broken(math, room) if line[1]] or [(0.0, token("word", ""))]
    for (_, piece), (next_indent, _) in zip(lines, [*lines[1:], (1.0, EMPTY)], strict=True):
        # An empty word before an operator or a relation keeps the space around it.
        continued = isinstance(first := piece.atoms[0], Token) and first.kind in SPACED
        yield (
            (token("word", "") if continued else EMPTY) + piece + (EMPTY if next_indent else QUAD)
        )


class HtmlPrinter(ABC):
    """`top` is the HTML level of a problem's heading."""

    top = 2

    def __init__(self, language: str) -> None:
        self.words, self.comma = Words(language), language == "de"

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
            case doc.Heading(level, title, aside):
                note = aside and " " + self.element("span", "aside", self.text(aside))
                name = f"h{self.top + level - 1}"
                return f"<{name}>{self.rich(title)}{note}</{name}>"
            case doc.Paragraph(content):
                return f"<p>{self.rich(content)}</p>"
            case doc.Formulas(lines):
                return "".join(
                    self.element(
                        "p", "continued" if i else "formula", self.wrapping(part, PHONE_ROOM)
                    )
                    for line in lines
                    for i, (_, part) in enumerate(broken(line, LINE_ROOM))
                )
            case doc.Table():
                return self.table(block)
            case doc.Figures(drawings):
                # Where one figure must shrink, its neighbours keep its scale.
                widest = max((drawing.width for drawing in drawings), default=0) or 1
                pictures = (self.picture(d, 100 * d.width / widest) for d in drawings)
                return self.element("p", "figures", " ".join(pictures))
            case doc.Fields(fields):
                return "".join(map(self.field, fields))
            case doc.PageBreak():
                return ""
            case _:
                assert_never(block)

    def wrapping(self, math: Math, room: float, display: bool = True) -> str:
        return "\u200b".join(self.math(piece, display) for piece in pieces(math, room))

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
        def part(name: str, cell: str, rows: Iterable[tuple[Cell, ...] | None]) -> str:
            roles = [ALIGN[align] for align in table.align]
            lines = (
                "".join(map(self.element, [cell] * len(row), roles, map(self.cell, row)))
                for row in rows
                if row
            )
            content = "".join(f"<tr>{line}</tr>" for line in lines)
            return content and self.element(name, "rows", content)

        content = (
            part("thead", "th", [table.header])
            + part("tbody", "td", table.rows)
            + part("tfoot", "td", [table.total])
        )
        return self.element("div", "scrolling", self.element("table", "table", content))

    def cell(self, cell: Cell) -> str:
        if isinstance(cell, Drawing):
            return self.picture(cell)
        if isinstance(cell, Math):
            return self.wrapping(cell, CELL_ROOM) if cell else ""
        return self.rich(cell)
