"""The document model as Typst source. The functions are in layouts/style.typ.

Users' text appears only inside string literals, so it can never be code.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import assert_never

from ....generator.formats.locales import decimal_sign
from ...model import document as doc
from ...model.document import TEXT_SIZE, Block, Cell, Document, Field, Rich, Strong
from ...model.drawing import Drawing
from ...model.formula import Math
from ...model.text_metrics import display_height
from ..fitting import (
    INDENT,
    TABLE_SIZE,
    UNBROKEN_ROWS,
    Column,
    all_rows,
    columns,
    figure_rows,
    formula_lines,
    stays_with_next,
)
from ..formula_columns import COLUMN_WIDTH
from ..page_breaks import kept_together
from ..page_layout import Layout
from ..scripts import (
    END_OF_ISOLATE,
    FOREIGN,
    ISOLATES,
    RIGHT_TO_LEFT,
    is_right_to_left,
    isolated,
    without_formulas,
)
from .drawings import typst_drawing
from .text_and_math import ALIGN, MathPrinter, Variables, array, cleaned, joined, quoted, string

HEADINGS = {1: "#problem", 2: "#task", 3: "#step"}
BOOLEAN = {True: "true", False: "false"}
# In pt, in a table's row. A drawing has a margin of its own, which counts towards the padding.
TEXT_HEIGHT = 0.75 * TABLE_SIZE
ROW_PADDING, LINE_GAP, DRAWING_MARGIN = 7, 4, 3


def typst_source(document: Document, layout: Layout) -> str:
    printer = TypstPrinter(document.language)
    body = "\n".join(map(printer.block, kept_together(document.blocks)))
    return layout.fill("page.typ", document, string, printer.variables.definitions() + body)


class TypstPrinter:
    def __init__(self, language: str) -> None:
        self.variables = Variables()
        self.math = MathPrinter(decimal_sign(language), self.variables)
        self.lettering = MathPrinter(decimal_sign(language), self.variables, figure=True)

    def block(self, block: Block) -> str:
        match block:
            case doc.Heading(level, title, aside):
                return f"{HEADINGS[level]}({self.rich(title)},{string(aside)})"
            case doc.Paragraph(content, introduces):
                return f"#prose({self.rich(content)},{BOOLEAN[introduces]})"
            case doc.Formulas(lines, introduces, abreast=True):
                row = f"abreast({COLUMN_WIDTH:.0f}pt,{','.join(map(self.math.content, lines))})"
                return f"#formula({INDENT:.1f}pt,{row},{BOOLEAN[introduces]})"
            case doc.Formulas(lines, introduces):
                return "\n".join(self.equation(line, introduces) for line in lines)
            case doc.Table():
                return self.table(block)
            case doc.Figures(drawings, introduces):
                return "\n".join(self.figures(row, introduces) for row in figure_rows(drawings))
            case doc.Fields(fields):
                return "\n".join(
                    self.field(field, stays_with_next(field, fields)) for field in fields
                )
            case doc.PageBreak():
                return "#pagebreak(weak:true)"
            case _:
                assert_never(block)

    def rich(self, content: Rich) -> str:
        """Texts that follow each other become one string."""
        if is_right_to_left(without_formulas(content)):
            return self.right_to_left(content)
        printed: list[str] = []
        parts = filter(None, content)
        for is_text, run in groupby(parts, key=lambda part: isinstance(part, str)):
            if is_text:
                printed.append(_one_string([str(part) for part in run]))
            else:
                printed += map(self.inline, run)
        return joined(printed)

    def right_to_left(self, content: Rich) -> str:
        printed = [quoted(ISOLATES[True])]
        for part in filter(None, content):
            printed.append(quoted(cleaned(part)) if isinstance(part, str) else self.inline(part))
        return joined([*printed, quoted(END_OF_ISOLATE)])

    def inline(self, part: str | Math | Strong) -> str:
        if isinstance(part, Math):
            return f"inline({self.math.content(part)})"
        if isinstance(part, Strong):
            return f"stressed({string(part.text)})"
        return string(part)

    def equation(self, math: Math, introduces: bool) -> str:
        lines = formula_lines(math)
        calls = []
        for number, line in enumerate(lines, 1):
            indent = INDENT + TEXT_SIZE * line.indent
            keep = introduces or number < len(lines)
            calls.append(f"#formula({indent:.1f}pt,{self.math.content(line.math)},{BOOLEAN[keep]})")
        return "\n".join(calls)

    def field(self, field: Field, keep: bool) -> str:
        arguments = (
            _breakable(field.name),
            self.rich(field.symbol),
            string(field.unit),
            self.rich(field.meaning),
            string(field.points),
            BOOLEAN[keep],
        )
        return f"#field({','.join(arguments)})"

    def figures(self, row: Sequence[Drawing], keep: bool) -> str:
        arguments = [typst_drawing(drawing, self.lettering) for drawing in row]
        if keep:
            arguments.append("keep:true")
        return f"#figures({','.join(arguments)})"

    def table(self, table: doc.Table) -> str:
        fitted = columns(table)
        body = "\n".join(self.row(cells, fitted) for cells in table.rows)
        header = self.row(table.header, fitted)
        total = self.row(table.total or (), fitted)

        widths = array(f"{column.width:.1f}pt" for column in fitted)
        # Given each row's height, Typst lays out a cell once rather than twice.
        heights = array(_row_height(cells, fitted) for cells in all_rows(table))
        aligns = array(ALIGN[column.align] for column in fitted)
        is_long = BOOLEAN[len(table.rows) > UNBROKEN_ROWS]
        rows = f"({header}),({body}),({total})"
        return f"#ruled({widths},{heights},{aligns},{rows},{is_long},{BOOLEAN[table.introduces]})"

    def row(self, cells: Sequence[Cell], fitted: Sequence[Column]) -> str:
        printed = list(map(self.cell, cells, fitted))
        # Only a row whose height Typst finds by itself needs padding, and then in any cell that
        # could be its highest.
        if _wraps(cells, fitted):
            printed = [f"padded({cell})" for cell in printed]
        return "".join([f"{cell}," for cell in printed])

    def cell(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, Drawing):
            return typst_drawing(cell, self.lettering)
        if isinstance(cell, Math):
            return self.formula_cell(cell, column)
        return self.rich(cell)

    def formula_cell(self, math: Math, column: Column) -> str:
        if not column.narrowed:
            plain = self.math.plain(math)
            if plain is not None:
                return plain
        lines = [self.math.content(line) for line in column.lines(math)]
        if len(lines) == 1:
            return f"displayed({lines[0]})"
        return f"stacked({','.join(lines)})"


def _one_string(texts: Sequence[str]) -> str:
    """Each keeps its own direction."""
    whole = "".join(texts)
    if RIGHT_TO_LEFT.search(whole):
        return quoted("".join(isolated(cleaned(text)) for text in texts))
    return string(whole)


def _row_height(cells: Sequence[Cell], fitted: Sequence[Column]) -> str:
    """Only Typst knows the height of text that wraps."""
    if _wraps(cells, fitted):
        return "auto"
    tallest = TEXT_HEIGHT
    for cell, column in zip(cells, fitted, strict=True):
        if isinstance(cell, Drawing):
            tallest = max(tallest, cell.height - DRAWING_MARGIN)
        elif isinstance(cell, Math):
            heights = [TABLE_SIZE * display_height(line) + LINE_GAP for line in column.lines(cell)]
            tallest = max(tallest, sum(heights) - LINE_GAP)
    return f"{tallest + ROW_PADDING:.1f}pt"


def _wraps(cells: Sequence[Cell], fitted: Sequence[Column]) -> bool:
    """The width of other scripts depends on the fonts of the machine, so they may wrap too."""
    for cell, column in zip(cells, fitted, strict=False):
        if not isinstance(cell, tuple) or not any(cell):
            continue
        if column.narrowed or FOREIGN.search(without_formulas(cell)):
            return True
    return False


def _breakable(name: str) -> str:
    return '+"_"+sym.zws+'.join(map(string, name.split("_")))
