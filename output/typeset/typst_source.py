"""The document model as Typst source. The functions are in layouts/style.typ.

Users' text appears only inside string literals, so it can never be code.
"""

import unicodedata
from functools import lru_cache
from itertools import groupby

from .. import document as doc
from ..document import Block, Cell, Document, Rich
from ..drawing import BLACK, Colour, Drawing, Label, Path, Pen
from ..formula import PRIME, Accent, Atom, Fenced, Fraction, Math, Radical, Scripts, Token
from ..metrics import is_tall
from .fitting import UNBROKEN_ROWS, Column, columns, figure_rows, formula_lines
from .layout import Layout

ALIGN = {"l": "left", "c": "center", "r": "right"}
SPACES = {"thin": "thin", "quad": "quad", "gap": "wide"}
ACCENTS = {"bar": "macron", "hat": "hat", "dot": "dot", "tilde": "tilde", "vec": "arrow"}
SPECIAL = {
    "·": "⋅",
    "/": r'class("normal",\/)',
    "|": r'class("normal",\|)',
    "∑": "inline(scripts(∑))",
}


def typst_source(document: Document, layout: Layout) -> str:
    printer = _Printer(document.language == "de")
    body = "\n".join(map(printer.block, document.blocks))
    return layout.fill("page.typ", document, string, body)


@lru_cache(maxsize=8192)
def string(text: str) -> str:
    spaced = (" " if c in "\t\n\r" else c for c in text)
    kept = "".join(c for c in spaced if unicodedata.category(c)[0] != "C")
    return '"' + kept.replace("\\", "\\\\").replace('"', '\\"') + '"'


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
            f"#formula({indent:.2f}em,$ {self.line(part, i)} $,{str(keep or i < len(lines) - 1).lower()})"
            for i, (indent, part) in enumerate(lines)
        )

    def line(self, math: Math, index: int) -> str:
        return ("zws " if index else "") + self.math(math)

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
        return f"#ruled(({widths}),({aligns}),({row(table.header)}),({body}),({row(table.total)}),{long})"

    def cell(self, cell: Cell, column: Column) -> str:
        if isinstance(cell, Drawing):
            return self.drawing(cell)
        if not isinstance(cell, Math):
            return self.rich(cell)
        if (plain := self.plain(cell)) is not None:
            return plain
        lines = [f"$ {self.line(part, i)} $" for i, (_, part) in enumerate(column.lines(cell))]
        return f"box({lines[0]})" if len(lines) == 1 else f"stack(spacing:4pt,{','.join(lines)})"

    def plain(self, math: Math) -> str | None:
        """A formula of numbers and words only, as a string, which Typst sets much faster."""
        text = ""
        for atom in math.atoms:
            if not isinstance(atom, Token):
                return None
            if atom.kind == "number":
                text += atom.text.replace(".", ",") if self.comma else atom.text
            elif atom.kind in ("word", "sign") or atom.text == "/":
                text += atom.text
            elif atom.text == "thin":
                text += "\u202f"
            else:
                return None
        return string(text)

    def drawing(self, drawing: Drawing) -> str:
        left, top, _, _ = drawing.box
        size = f"{left:.1f} {top:.1f} {drawing.width:.1f} {drawing.height:.1f}"
        paths = "".join(
            f"<g {_pen(pen)}>{_paths(list(same), pen)}</g>"
            for pen, same in groupby(drawing.paths, key=lambda path: path.pen)
        )
        labels = "".join(self.label(label, complex(left, top)) for label in drawing.labels)
        return (
            f'drawing({drawing.width:.1f}pt,{drawing.height:.1f}pt,"{size}","{paths}",{{{labels}}})'
        )

    def label(self, label: Label, corner: complex) -> str:
        self.in_label = True
        body = self.plain(label.math) or f"${self.math(label.math)}$"
        self.in_label = False
        if label.colour != BLACK:
            body = f'text(rgb("{_hex(label.colour)}"),{body})'
        at = label.at - corner
        return f"tag({at.real:.1f}pt,{at.imag:.1f}pt,{body});"

    def math(self, math: Math) -> str:
        source = ""
        for atom in math.atoms:
            piece = self.atom(atom)
            # A space beside a string would be printed, so it goes only where it is needed.
            source += piece if not source or '"' in (source[-1], piece[0]) else " " + piece
        return source or "zws"

    def script(self, math: Math) -> str:
        """Typst scales a script to 70 %, and in a figure that must leave 7 pt."""
        return f"#text(10pt,${self.math(math)}$)" if self.in_label else self.math(math)

    def atom(self, atom: Atom) -> str:
        if isinstance(atom, Token):
            return self.token(atom)
        if isinstance(atom, Scripts):
            below = f",b:{self.script(atom.below)}" if atom.below else ""
            above = f",t:{self.script(atom.above)}" if atom.above else ""
            if atom.above and set(atom.above.atoms) == set(PRIME.atoms):
                above = f",tr:primes(#{len(atom.above.atoms)})"
            return f"attach({self.atom(atom.base)}{below}{above})"
        if isinstance(atom, Fraction):
            fraction = f"frac({self.math(atom.top)},{self.math(atom.bottom)})"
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
        if token.kind == "number":
            return (
                f'"{text.replace(".", ",") if self.comma else text}"'
                if not text.isdigit()
                else text
            )
        if token.kind == "word":
            return string(text)
        if token.kind == "space":
            return SPACES[text]
        if token.kind == "sign":
            return f'class("normal",{text})'
        return SPECIAL.get(text) or ("\\" + text if text.isascii() and not text.isalpha() else text)


def _breakable(name: str) -> str:
    return '+"_"+sym.zws+'.join(map(string, name.split("_")))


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


def _path(path: Path) -> str:
    parts = [
        "C" + " ".join([f"{p.real:.2f} {p.imag:.2f}" for p in segment])
        if isinstance(segment, tuple)
        else f"{'L' if i else 'M'}{segment.real:.2f} {segment.imag:.2f}"
        for i, segment in enumerate(path.segments)
    ]
    return "".join(parts) + ("Z" if path.closed else "")
