"""The document model as Typst source. The functions are in layouts/style.typ.

Users' text appears only inside string literals, so it can never be code.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from ...model import document as doc
from ...model.document import TEXT_SIZE, Block, Cell, Document, Rich
from ...model.drawing import BLACK, Drawing, Label, Path, Pen, hex_colour, svg_outline
from ...model.formula import Math
from ...model.text_metrics import display_height
from ..fitting import INDENT, TABLE_SIZE, UNBROKEN_ROWS, Column, columns, figure_rows, formula_lines
from ..page_layout import Layout
from .text_and_math import ALIGN, MathPrinter, Variables, joined, string


def typst_source(document: Document, layout: Layout) -> str:
    printer = TypstPrinter(document.language == "de")
    body = "\n".join(map(printer.block, document.blocks))
    return layout.fill("page.typ", document, string, printer.variables.definitions() + body)


class TypstPrinter:
    def __init__(self, comma: bool) -> None:
        self.variables = Variables()
        self.math = MathPrinter(comma, self.variables)
        self.lettering = MathPrinter(comma, self.variables, figure=True)

    def block(self, block: Block) -> str:
        match block:
            case doc.Heading(level, title, aside):
                name = ("problem", "task", "step")[level - 1]
                return f"#{name}({self.rich(title)},{string(aside)})"
            case doc.Paragraph(content, introduces):
                return f"#prose({self.rich(content)},{str(introduces).lower()})"
            case doc.Formulas(lines, introduces):
                return "\n".join(self.formula(line, introduces) for line in lines)
            case doc.Table():
                return self.table(block)
            case doc.Figures(drawings, introduces):
                rows = (",".join(map(self.drawing, row)) for row in figure_rows(drawings))
                return "\n".join(f"#figures({row}{',keep:true' * introduces})" for row in rows)
            case doc.Fields(fields):
                return "\n".join(
                    f"#field({_breakable(f.name)},{self.rich(f.symbol)},{string(f.unit)},"
                    f"{self.rich(f.meaning)},{string(f.points)},"
                    f"{str(f is not fields[-1] and len(fields) < 9).lower()})"
                    for f in fields
                )
        return "#pagebreak(weak:true)"

    def formula(self, math: Math, keep: bool) -> str:
        lines = formula_lines(math)
        return "\n".join(
            f"#formula({INDENT + TEXT_SIZE * indent:.1f}pt,{self.math.content(part)},"
            f"{str(keep or i < len(lines) - 1).lower()})"
            for i, (indent, part) in enumerate(lines)
        )

    def rich(self, content: Rich) -> str:
        parts: list[str] = []
        for is_text, run in groupby(filter(None, content), lambda part: isinstance(part, str)):
            if is_text:
                parts.append(string("".join(map(str, run))))
            else:
                parts += map(self.marked, run)
        return joined(parts)

    def marked(self, part: str | Math | doc.Strong) -> str:
        if isinstance(part, doc.Strong):
            return f"stressed({string(part.text)})"
        return string(part) if isinstance(part, str) else f"inline({self.math.content(part)})"

    def table(self, table: doc.Table) -> str:
        fitted = columns(table)

        def row(cells: tuple[Cell, ...] | None) -> str:
            return "".join(f"{cell}," for cell in map(self.cell, cells or (), fitted))

        widths = "".join(f"{column.width:.1f}pt," for column in fitted)
        aligns = "".join(f"{ALIGN[column.align]}," for column in fitted)
        body = "\n".join(map(row, table.rows))
        long = str(len(table.rows) > UNBROKEN_ROWS).lower()
        # Given each row's height, Typst lays out a cell once rather than twice.
        heights = "".join(
            _row_height(cells, fitted)
            for cells in (table.header, *table.rows, table.total)
            if cells
        )
        lists = (widths, heights, aligns, row(table.header), body, row(table.total))
        return f"#ruled({''.join(f'({items}),' for items in lists)}{long})"

    def cell(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, Drawing):
            return self.drawing(cell)
        if not isinstance(cell, Math):
            # Only a row whose height Typst finds by itself needs padding.
            return f"padded({self.rich(cell)})" if column.narrowed else self.rich(cell)
        if not column.narrowed and (plain := self.math.plain(cell)) is not None:
            return plain
        lines = [self.math.content(part) for _, part in column.lines(cell)]
        return f"{'displayed' if len(lines) == 1 else 'stacked'}({','.join(lines)})"

    def drawing(self, drawing: Drawing) -> str:
        left, top, right, bottom = drawing.box
        size = f"{left:.1f} {top:.1f} {drawing.width:.1f} {drawing.height:.1f}"
        paths = _svg_paths(drawing.paths)
        labels = "".join(
            self.label(label, complex((left + right) / 2, bottom)) for label in drawing.labels
        )
        return (
            f'drawing({drawing.width:.1f}pt,{drawing.height:.1f}pt,"{size}","{paths}",{{{labels}}})'
        )

    def label(self, label: Label, origin: complex) -> str:
        body = self.lettering.plain(label.math) or f"inline({self.lettering.content(label.math)})"
        at = label.at - origin
        return f'tag({at.real:.1f}pt,{at.imag:.1f}pt,"{hex_colour(label.colour)}",{body});'


def _row_height(cells: Sequence[Cell], fitted: Sequence[Column]) -> str:
    tallest = 0.0
    for cell, column in zip(cells, fitted, strict=True):
        if isinstance(cell, Drawing):
            tallest = max(tallest, cell.height - 3)
        elif isinstance(cell, Math):
            lines = [TABLE_SIZE * display_height(part) + 4 for _, part in column.lines(cell)]
            tallest = max(tallest, sum(lines) - 4)
        elif column.narrowed:
            return "auto,"
    return f"{max(tallest, 0.75 * TABLE_SIZE) + 7:.1f}pt,"


def _breakable(name: str) -> str:
    return '+"_"+sym.zws+'.join(map(string, name.split("_")))


def _svg_paths(paths: Sequence[Path]) -> str:
    """Typst's work grows with the number of elements, so paths of one pen are joined where they may be.

    Strokes may change places until the next fill. Fills stay apart, or their overlaps would cancel.
    """
    elements: list[tuple[Pen, list[str]]] = []
    strokes: dict[Pen, list[str]] = {}
    for path in paths:
        pen = path.pen
        if pen.fill is None and pen in strokes:
            strokes[pen].append(svg_outline(path))
            continue
        elements.append((pen, [svg_outline(path)]))
        if pen.fill is None:
            strokes[pen] = elements[-1][1]
        else:
            strokes = {}
    return "".join([f"<path {_pen(pen)} d='{''.join(outlines)}'/>" for pen, outlines in elements])


@lru_cache(maxsize=256)
def _pen(pen: Pen) -> str:
    """What differs from the black strokes without fill that style.typ starts from."""
    attributes = {
        "fill": pen.fill and hex_colour(pen.fill),
        "stroke": "none" if not pen.width else pen.colour != BLACK and hex_colour(pen.colour),
        "stroke-width": pen.width,
        "stroke-dasharray": pen.dash and f"{pen.dash[0]} {pen.dash[1]}",
    }
    return " ".join(f"{name}='{value}'" for name, value in attributes.items() if value)
