"""The document model as LaTeX. The macros are in layouts/baustatik.sty."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from ...model import document as doc
from ...model.document import Block, Cell, Document, Rich
from ...model.drawing import BLACK, Colour, Drawing, Path, Pen, coordinates
from ...model.formula import Math
from ..fitting import UNBROKEN_ROWS, Column, columns, figure_rows, formula_lines
from ..page_layout import Layout
from .text_and_math import formula, text

LETTERING = r"\bslettering"
# No pen is like this one, so the first one of a drawing sets everything.
START = Pen(-1, (-1, -1, -1), None, (-1, -1))
ALIGN = {"l": r"\raggedright", "c": r"\centering", "r": r"\raggedleft"}


def latex_pages(document: Document, layout: Layout) -> str:
    """One document's pages, for `latex_file`."""
    body = LatexPrinter(document.language).blocks(document.blocks)
    return layout.fill("page.tex", document, text, body)


def latex_file(pages: Iterable[str], language: str, layout: Layout) -> str:
    """A source that compiles by itself, in one pass."""
    return layout.render("file.tex", language=language, body="\n".join(pages))


class LatexPrinter:
    def __init__(self, language: str) -> None:
        self.comma = language == "de"

    def blocks(self, blocks: Iterable[Block]) -> str:
        return "\n".join(map(self.block, blocks))

    def block(self, block: Block) -> str:
        match block:
            case doc.Heading(level, title, aside):
                name = ("problem", "task", "step")[level - 1]
                return f"\\bs{name}{{{self.rich(title)}}}{{{text(aside)}}}"
            case doc.Paragraph(content, introduces):
                return f"\\bstext{{{self.rich(content)}}}" + r"\bskeep" * introduces
            case doc.Formulas(lines, introduces):
                return (
                    "\n".join(
                        f"\\bs{'more' if i else 'formula'}{{{indent:.2f}}}{{{self.line(part, i)}}}"
                        for line in lines
                        for i, (indent, part) in enumerate(formula_lines(line))
                    )
                    + r"\bskeep" * introduces
                )
            case doc.Table():
                return self.table(block)
            case doc.Figures(drawings, introduces):
                rows = (r"\hfil".join(map(self.drawing, row)) for row in figure_rows(drawings))
                return "\n".join(f"\\bsfigures{{{row}}}" for row in rows) + r"\bskeep" * introduces
            case doc.Fields(fields):
                return "\n".join(
                    f"\\bsfield{{{_breakable(f.name)}}}{{{self.rich(f.symbol)}}}{{{text(f.unit)}}}"
                    f"{{{self.rich(f.meaning)}}}{{{text(f.points)}}}"
                    + r"\bskeep"
                    * (f is not fields[-1] and len(fields) < 9)
                    for f in fields
                )
        return r"\newpage"

    def line(self, math: Math, index: int) -> str:
        """A continued line starts with an empty group, so that its first operator is spaced."""
        return ("{}" if index else "") + formula(math, self.comma)

    def rich(self, content: Rich) -> str:
        return "".join(
            text(part)
            if isinstance(part, str)
            else f"${formula(part, self.comma)}$"
            if isinstance(part, Math)
            else f"\\textbf{{{text(part.text)}}}"
            for part in content
            if part
        )

    def table(self, table: doc.Table) -> str:
        fitted = columns(table)

        def row(cells: tuple[Cell, ...]) -> str:
            return "&".join(map(self.cell, cells, fitted)) + "\\tabularnewline\n"

        # A long table is set in parts, which must agree on their widths in one pass.
        long = len(table.rows) > UNBROKEN_ROWS
        spec = "".join(
            f">{{{ALIGN[c.align]}}}p{{{c.width:.1f}bp}}" if c.narrowed or long else c.align
            for c in fitted
        )
        head = "\\toprule\n" + (row(table.header) + "\\midrule\n" if table.header else "")
        body = "".join(map(row, table.rows))
        foot = ("\\midrule\n" + row(table.total) if table.total else "") + "\\bottomrule"
        if long:
            return f"\\bslongtable{{{spec}}}{{{head}}}{{{body}{foot}}}"
        return f"\\bstable{{{spec}}}{{{head}{body}{foot}}}"

    def cell(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, Drawing):
            return self.drawing(cell)
        if isinstance(cell, Math):
            lines = enumerate(column.lines(cell)) if cell else ()
            return r"\par".join(f"\\bscell{{{self.line(part, i)}}}" for i, (_, part) in lines)
        return self.rich(cell)

    def drawing(self, drawing: Drawing) -> str:
        left, _, _, bottom = drawing.box
        labels = "".join(
            f"\\bslabel{{{label.at.real - left:.1f}}}{{{bottom - label.at.imag:.1f}}}"
            f"{{{_coloured(formula(label.math, self.comma), label.colour)}}}%\n"
            for label in drawing.labels
        )
        paths, before = [], START
        for pen, same in groupby(drawing.paths, key=attrgetter("pen")):
            change, before = _change(before, pen)
            paths += [change, *map(_path, same)]
        operators = "\n".join([f"1 0 0 -1 {-left:.1f} {bottom:.1f} cm", *filter(None, paths)])
        size = f"{{{drawing.width:.1f}}}{{{drawing.height:.1f}}}"
        return f"\\bsdrawing{size}{{{operators}}}{{%\n{LETTERING * bool(labels)}{labels}}}"


def _breakable(name: str) -> str:
    return r"\_\allowbreak ".join(map(text, name.split("_")))


def _coloured(math: str, colour: Colour) -> str:
    return f"${math}$" if colour == BLACK else f"\\bscolour{{{_rgb(colour)}}}{{${math}$}}"


def _rgb(colour: Colour) -> str:
    return " ".join(f"{part:g}" for part in colour)


@lru_cache(maxsize=4096)
def _change(before: Pen, pen: Pen) -> tuple[str, Pen]:
    """The operators that a pen needs after another, and the state that they leave."""
    now = (
        pen._replace(fill=pen.fill or before.fill) if pen.width else before._replace(fill=pen.fill)
    )
    dash = f"[{now.dash[0]} {now.dash[1]}] 0 d" if now.dash else "[] 0 d"
    operators = (
        f"{now.width:g} w",
        f"{_rgb(now.colour)} RG",
        f"{_rgb(now.fill or BLACK)} rg",
        dash,
    )
    return " ".join(op for op, a, b in zip(operators, before, now, strict=True) if a != b), now


@lru_cache(maxsize=16384)
def _path(path: Path) -> str:
    first, *rest = path.segments
    parts = [coordinates(s) + (" c" if isinstance(s, tuple) else " l") for s in rest]
    paint = "S" if path.pen.fill is None else "B" if path.pen.width else "f"
    return f"{coordinates(first)} m {' '.join(parts)}{' h ' if path.closed else ' '}{paint}"
