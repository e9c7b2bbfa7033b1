"""The document model as LaTeX. The macros are in layouts/baustatik.sty."""

from collections.abc import Callable, Iterable, Sequence
from typing import assert_never

from ....generator.formats.locales import decimal_sign
from ...model import document as doc
from ...model.document import Block, Cell, Document, Field, Rich, Strong
from ...model.drawing import Drawing
from ...model.formula import Math
from ..fitting import (
    TIED_ROWS,
    UNBROKEN_ROWS,
    Column,
    columns,
    figure_rows,
    formula_lines,
    stays_with_next,
)
from ..formula_columns import COLUMN_WIDTH
from ..page_breaks import kept_together
from ..page_layout import Layout
from ..scripts import is_right_to_left, without_formulas
from .drawings import latex_drawing
from .drawn_words import word_shapes
from .frame import framed
from .text_and_math import formula, right_to_left_text, text

HEADINGS = {1: r"\bsproblem", 2: r"\bstask", 3: r"\bsstep"}
ALIGN = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


def latex_pages(document: Document, layout: Layout) -> str:
    """One document's pages, for `latex_file`."""
    body = LatexPrinter(document.language).blocks(kept_together(document.blocks))
    pages = layout.fill("page.tex", document, text, body)
    if shapes := word_shapes(pages):
        # The group frees TeX's memory, and keeps the next student's pages as they would be alone.
        return f"\\begingroup\n{shapes}{pages}\n\\endgroup"
    return pages


def latex_file(pages: Iterable[str], language: str, layout: Layout) -> str:
    """A source that compiles by itself, in one pass."""
    return framed("\n".join(pages), language, layout)


class LatexPrinter:
    def __init__(self, language: str) -> None:
        self.decimal_sign = decimal_sign(language)

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(map(self.block, blocks))

    def block(self, block: Block) -> str:
        match block:
            case doc.Heading(level, title, aside):
                return f"{HEADINGS[level]}{{{self.rich(title)}}}{{{text(aside)}}}"
            case doc.Paragraph(content, introduces):
                return _kept(f"\\bstext{{{self.rich(content)}}}", introduces)
            case doc.Formulas(lines, introduces, abreast=True):
                return _kept(self.abreast(lines), introduces)
            case doc.Formulas(lines, introduces):
                return _kept("\n".join(map(self.equation, lines)), introduces)
            case doc.Table():
                return _kept(self.table(block), block.introduces)
            case doc.Figures(drawings, introduces):
                return _kept(self.figures(drawings), introduces)
            case doc.Fields(fields):
                return "\n".join(
                    _kept(self.field(field), stays_with_next(field, fields)) for field in fields
                )
            case doc.PageBreak():
                return r"\newpage"
            case _:
                assert_never(block)

    def rich(self, content: Rich) -> str:
        if is_right_to_left(without_formulas(content)):
            parts = "".join([self.inline(part, right_to_left_text) for part in content if part])
            return f"\\bsrtl{{{parts}}}"
        return "".join([self.inline(part, text) for part in content if part])

    def inline(self, part: str | Math | Strong, escape: Callable[[str], str]) -> str:
        if isinstance(part, str):
            return escape(part)
        if isinstance(part, Math):
            return f"${formula(part, self.decimal_sign)}$"
        return f"\\textbf{{{escape(part.text)}}}"

    def equation(self, math: Math) -> str:
        first, *others = formula_lines(math)
        lines = [f"\\bsformula{{{first.indent:.2f}}}{{{formula(first.math, self.decimal_sign)}}}"]
        for line in others:
            lines.append(f"\\bsmore{{{line.indent:.2f}}}{{{self.continued(line.math)}}}")
        return "\n".join(lines)

    def abreast(self, lines: Sequence[Math]) -> str:
        """Without a macro of its own, which a lecturer's older baustatik.sty would lack."""
        boxes = ""
        for line in lines:
            content = f"$\\displaystyle {formula(line, self.decimal_sign)}$"
            boxes += f"\\hbox to{COLUMN_WIDTH:.0f}pt{{{content}\\hss}}"
        return f"\\bsformula{{0}}{{{boxes}}}"

    def continued(self, math: Math) -> str:
        """A continued line starts with an empty group, so that its first operator is spaced."""
        return "{}" + formula(math, self.decimal_sign)

    def field(self, field: Field) -> str:
        arguments = (
            _breakable(field.name),
            self.rich(field.symbol),
            text(field.unit),
            self.rich(field.meaning),
            text(field.points),
        )
        return r"\bsfield" + "".join(f"{{{argument}}}" for argument in arguments)

    def figures(self, drawings: Sequence[Drawing]) -> str:
        rows = (r"\hfil".join(map(self.drawing, row)) for row in figure_rows(drawings))
        return "\n".join(f"\\bsfigures{{{row}}}" for row in rows)

    def drawing(self, drawing: Drawing) -> str:
        return latex_drawing(drawing, self.decimal_sign)

    def table(self, table: doc.Table) -> str:
        fitted = columns(table)
        head = "\\toprule\n"
        if table.header:
            head += self.row(table.header, fitted) + "\\midrule\n"
        is_long = len(table.rows) > UNBROKEN_ROWS
        rows = [self.row(cells, fitted) for cells in table.rows]
        if is_long:
            rows = _with_tied_ends(rows)
        body = "".join(rows)
        if table.total:
            body += "\\midrule\n" + self.row(table.total, fitted)
        body += "\\bottomrule"

        spec = "".join(_column_type(column, is_long) for column in fitted)
        if is_long and not table.header:
            # longtable drops a head that holds a rule and no row.
            head, body = "", head + body
        if is_long:
            return f"\\bslongtable{{{spec}}}{{{head}}}{{{body}}}"
        return f"\\bstable{{{spec}}}{{{head}{body}}}"

    def row(self, cells: Sequence[Cell], fitted: Sequence[Column]) -> str:
        return "&".join(map(self.cell, cells, fitted)) + "\\tabularnewline\n"

    def cell(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, Drawing):
            return self.drawing(cell)
        if not isinstance(cell, Math):
            return self.rich(cell)
        if not cell:
            return ""
        first, *others = column.lines(cell)
        source = f"\\bscell{{{formula(first, self.decimal_sign)}}}"
        for line in others:
            source += f"\\par\\bscell{{{self.continued(line)}}}"
        return source


def _kept(source: str, with_next: bool) -> str:
    if with_next:
        return source + r"\bskeep"
    return source


def _with_tied_ends(rows: list[str]) -> list[str]:
    """No page ends within the first or the last few rows."""
    loose = range(TIED_ROWS - 1, len(rows) - TIED_ROWS)
    return [row if i in loose else row.rstrip("\n") + "*\n" for i, row in enumerate(rows)]


def _column_type(column: Column, in_long_table: bool) -> str:
    """A long table is set in parts, which must agree on their widths in one pass."""
    if column.narrowed or in_long_table:
        return f">{{{ALIGN[column.align]}}}p{{{column.width:.1f}bp}}"
    return column.align


def _breakable(name: str) -> str:
    return r"\_\allowbreak ".join(map(text, name.split("_")))
