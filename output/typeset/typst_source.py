"""The document model as Typst source. The functions are in layouts/style.typ.

Users' text appears only inside string literals, so it can never be code.
"""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from .. import document as doc
from ..document import TEXT_SIZE, Block, Cell, Document, Rich
from ..drawing import BLACK, Colour, Drawing, Label, Path, Pen, coordinates
from ..formula import PRIME, Accent, Atom, Fenced, Fraction, Math, Radical, Scripts, Token
from ..metrics import display_height, is_tall
from .fitting import INDENT, TABLE_SIZE, UNBROKEN_ROWS, Column, columns, figure_rows, formula_lines
from .layout import Layout

ALIGN = {"l": "left", "c": "center", "r": "right"}
SPACES = {"thin": "\u2006", "quad": "\u2003", "gap": "\u2003\u2003"}
AROUND = {"operator": "\u205f", "relation": "\u2005"}
MATH_SPACES = dict.fromkeys(map(ord, "".join([*SPACES.values(), *AROUND.values()])))
TIMES = AROUND["operator"] + "·" + AROUND["operator"]
ACCENTS = {"bar": "macron", "hat": "hat", "dot": "dot", "tilde": "tilde", "vec": "arrow"}
SPECIAL = {
    "|": r'class("normal",\|)',
    "∑": "inline(scripts(∑))",
}


def typst_source(document: Document, layout: Layout) -> str:
    printer = _Printer(document.language == "de")
    body = "\n".join(map(printer.block, document.blocks))
    return layout.fill("page.typ", document, string, body)


@lru_cache(maxsize=8192)
def string(text: str) -> str:
    if not text.translate(MATH_SPACES).isprintable():
        spaced = (" " if c in "\t\n\r" else c for c in text)
        text = "".join(c for c in spaced if unicodedata.category(c)[0] != "C")
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class _Printer:
    def __init__(self, comma: bool) -> None:
        self.comma, self.in_label = comma, False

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
            f"#formula($ #h({INDENT + TEXT_SIZE * indent:.1f}pt) {self.math(part)} $,"
            f"{str(keep or i < len(lines) - 1).lower()})"
            for i, (indent, part) in enumerate(lines)
        )

    def rich(self, content: Rich) -> str:
        parts = (
            f"#{string(part)};"
            if isinstance(part, str)
            else f"${self.math(part)}$"
            if isinstance(part, Math)
            else f"#strong({string(part.text)});"
            for part in content
            if part
        )
        return f"[{''.join(parts)}]"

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
            return f"pad(y:3.6pt,{self.rich(cell)})" if column.narrowed else self.rich(cell)
        if not column.narrowed and (plain := self.plain(cell)) is not None:
            return plain
        lines = [f"$ {self.math(part)} $" for _, part in column.lines(cell)]
        return f"box({lines[0]})" if len(lines) == 1 else f"stack(spacing:4pt,{','.join(lines)})"

    def plain(self, math: Math) -> str | None:
        """A formula of upright signs only, as a string, which Typst sets much faster."""
        texts = [_upright(atom, self.comma, False) for atom in math.atoms]
        # In the text font, the dot brings its own space.
        return string("".join(texts).replace(TIMES, "·")) if all(texts) else None

    def drawing(self, drawing: Drawing) -> str:
        left, top, right, bottom = drawing.box
        size = f"{left:.1f} {top:.1f} {drawing.width:.1f} {drawing.height:.1f}"
        paths = "".join(
            f"<g {_pen(pen)}>{_paths(list(same), pen)}</g>"
            for pen, same in groupby(drawing.paths, key=attrgetter("pen"))
        )
        labels = "".join(
            self.label(label, complex((left + right) / 2, bottom)) for label in drawing.labels
        )
        return (
            f'drawing({drawing.width:.1f}pt,{drawing.height:.1f}pt,"{size}","{paths}",{{{labels}}})'
        )

    def label(self, label: Label, origin: complex) -> str:
        self.in_label = True
        body = self.plain(label.math) or f"${self.math(label.math)}$"
        self.in_label = False
        if label.colour != BLACK:
            body = f'text(rgb("{_hex(label.colour)}"),{body})'
        at = label.at - origin
        return f"tag({at.real:.1f}pt,{at.imag:.1f}pt,{body});"

    def math(self, math: Math, tight: bool = False) -> str:
        """Typst lays out each string by itself, so a run of upright signs becomes one string."""
        source = run = ""
        for atom in math.atoms:
            if text := _upright(atom, self.comma, tight):
                run += text
                continue
            # A space beside a string would be printed, so it goes only where it is needed.
            source += string(run) if run else " " if source else ""
            source, run = source + self.atom(atom, tight), ""
        if run:
            source += run if run.isdigit() and not source else string(run)
        return source or "zws"

    def script(self, math: Math) -> str:
        """Typst scales a script to 70 %, and in a figure that must leave 7 pt."""
        return f"#text(10pt,${self.math(math, True)}$)" if self.in_label else self.math(math, True)

    def atom(self, atom: Atom, tight: bool) -> str:
        if isinstance(atom, Token):
            return self.token(atom)
        if isinstance(atom, Scripts):
            below = f",b:{self.script(atom.below)}" if atom.below else ""
            above = f",t:{self.script(atom.above)}" if atom.above else ""
            if atom.above and set(atom.above.atoms) == set(PRIME.atoms):
                above = f",tr:primes(#{len(atom.above.atoms)})"
            return f"attach({self.math(Math((atom.base,)), tight)}{below}{above})"
        if isinstance(atom, Fraction):
            fraction = (
                f"frac({self.math(atom.top, atom.small)},{self.math(atom.bottom, atom.small)})"
            )
            return f"inline({fraction})" if atom.small else fraction
        if isinstance(atom, Fenced):
            left, right = (bracket and "\\" + bracket for bracket in (atom.opening, atom.closing))
            body = f"{left}{self.math(atom.body)}{right}"
            return f"lr({body})" if is_tall(atom.body) else body
        if isinstance(atom, Radical | Accent):
            name = "sqrt" if isinstance(atom, Radical) else ACCENTS[atom.kind]
            return f"{name}({self.math(atom.body)})"
        cell = "display({})" if atom.align == "l" else "{}"
        rows = ";".join(",".join(cell.format(self.math(c)) for c in row) for row in atom.rows)
        return f"mat(delim:#none,align:#{ALIGN[atom.align]},{rows};)"

    def token(self, token: Token) -> str:
        text = token.text
        if not text:
            return "zws"
        return SPECIAL.get(text) or ("\\" + text if text.isascii() and not text.isalpha() else text)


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


def _upright(atom: Atom, comma: bool, tight: bool) -> str:
    """The atom as plain text, if it needs no more than that."""
    if isinstance(atom, Token):
        return _upright_token(atom, comma, tight)
    if isinstance(atom, Fenced) and atom.opening == "(" and atom.closing == ")":
        texts = [_upright(part, comma, tight) for part in atom.body.atoms]
        return f"({''.join(texts)})" if all(texts) else ""
    return ""


@lru_cache(maxsize=16384)
def _upright_token(token: Token, comma: bool, tight: bool) -> str:
    kind, text = token
    if kind == "letter" or (kind == "symbol" and text not in "()/"):
        return ""
    if kind == "number":
        return text.replace(".", ",") if comma else text
    space = "" if tight else AROUND.get(kind, "")
    return SPACES[text] if kind == "space" else space + text + space


def _breakable(name: str) -> str:
    return '+"_"+sym.zws+'.join(map(string, name.split("_")))


@lru_cache(maxsize=256)
def _hex(colour: Colour) -> str:
    return "#" + "".join(f"{round(255 * part):02x}" for part in colour)


@lru_cache(maxsize=256)
def _pen(pen: Pen) -> str:
    stroke = f"stroke='{_hex(pen.colour)}' stroke-width='{pen.width}'" if pen.width else ""
    dash = f" stroke-dasharray='{pen.dash[0]} {pen.dash[1]}'" if pen.dash else ""
    return f"fill='{_hex(pen.fill) if pen.fill else 'none'}' {stroke}{dash}"


def _paths(paths: list[Path], pen: Pen) -> str:
    """Strokes of one pen make one element. Fills stay apart, or their overlaps would cancel."""
    return "<path d='" + ("'/><path d='" if pen.fill else "").join(map(_path, paths)) + "'/>"


@lru_cache(maxsize=16384)
def _path(path: Path) -> str:
    first, *rest = path.segments
    parts = [("C" if isinstance(s, tuple) else "L") + coordinates(s) for s in rest]
    return f"M{coordinates(first)}{''.join(parts)}{'Z' * path.closed}"
