"""Text and formulas for Typst, as string literals and calls of the functions in layouts/style.typ.

Typst reuses a layout only for content from the very same place in a source file. So formulas are
built by the style file, which all students share, and not written in Typst's math syntax.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import assert_never

from ...model.formula import (
    PRIME,
    Accent,
    Atom,
    Fenced,
    Fraction,
    Math,
    Matrix,
    Radical,
    Scripts,
    Token,
    grouped,
)
from ...model.text_metrics import is_tall
from ..scripts import FOREIGN, isolated, visible

ALIGN = {"l": "left", "c": "center", "r": "right"}
SPACES = {"thin": "\u2006", "quad": "\u2003", "gap": "\u2003\u2003"}
AROUND = {"operator": "\u205f", "relation": "\u2005"}
TIMES = AROUND["operator"] + "·" + AROUND["operator"]
WITHOUT_MATH_SPACES = str.maketrans("", "", "".join([*SPACES.values(), *AROUND.values()]))
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "dot": "\u0307", "tilde": "\u0303", "vec": "\u20d7"}
SPECIAL = {"∑": "sum-sign", "|": "bar", "": '""'}


@lru_cache(maxsize=8192)  # Nine of ten texts recur. This halves the time here.
def string(text: str) -> str:
    """Whatever its direction, it leaves its neighbours in their places."""
    return quoted(isolated(cleaned(text)))


def cleaned(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text
    if FOREIGN.search(text):
        # Korean from a Mac comes in parts, which not every font can put together.
        return unicodedata.normalize("NFC", visible(text))
    if text.translate(WITHOUT_MATH_SPACES).isprintable():
        return text
    return visible(text)


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def joined(parts: Sequence[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    return f"joined({','.join(parts)})"


def array(items: Iterable[str]) -> str:
    """The last comma makes an array of a single item too."""
    return "(" + "".join(f"{item}," for item in items) + ")"


class Variables:
    """Names for what a document uses again and again, so that Typst reads and builds it once."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}

    def name(self, source: str) -> str:
        if source not in self._names:
            self._names[source] = f"_{len(self._names)}"
        return self._names[source]

    def definitions(self) -> str:
        return "".join([f"#let {name}={source}\n" for source, name in self._names.items()])


class MathPrinter:
    """Typst scales a script to 70 %. In a `figure`, it is enlarged so that 7 pt are left.

    `decimal` is the decimal sign. `tight` is for scripts, where operators have no space around them.
    """

    def __init__(self, decimal: str, variables: Variables, figure: bool = False) -> None:
        self.decimal = decimal
        self.variables = variables
        self.figure = figure
        self._symbols: dict[tuple[Atom, bool], str] = {}

    def plain(self, math: Math) -> str | None:
        """A formula of upright signs only, as a string, which Typst sets much faster."""
        texts = [_upright(atom, self.decimal, False) for atom in math.atoms]
        if not all(texts):
            return None
        # In the text font, the dot brings its own space.
        return string("".join(texts).replace(TIMES, "·"))

    def content(self, math: Math, tight: bool = False) -> str:
        return joined(self._parts(math, tight))

    def _parts(self, math: Math, tight: bool) -> list[str]:
        """Typst lays out each string by itself, so a run of upright signs becomes one."""
        parts = []
        run = ""
        for atom in math.atoms:
            if text := _upright(atom, self.decimal, tight):
                run += text
                continue
            if run:
                parts.append(string(run))
                run = ""
            if isinstance(atom, (Token, Scripts)):
                parts.append(self._variable(atom, tight))
            else:
                parts.append(self._atom(atom, tight))
        if run:
            parts.append(string(run))
        return parts

    def _variable(self, symbol: Atom, tight: bool) -> str:
        name = self._symbols.get((symbol, tight))
        if name is None:
            name = self.variables.name(self._atom(symbol, tight))
            self._symbols[symbol, tight] = name
        return name

    def _atom(self, atom: Atom, tight: bool) -> str:
        match atom:
            case Token():
                return SPECIAL.get(atom.text) or _symbol(atom.text)
            case Scripts():
                return self._scripted(atom, tight)
            case Fenced():
                return self._fenced(atom, tight)
            case Fraction(top, bottom, small):
                function = "small-over" if small else "over"
                return f"{function}({self.content(top, small)},{self.content(bottom, small)})"
            case Radical(body):
                return f"radical({self.content(body)})"
            case Accent(kind, body):
                return f'accented({self.content(body)},"{ACCENTS[kind]}")'
            case Matrix(rows, align):
                cells = array(array(map(self.content, row)) for row in rows)
                return f"matrix({ALIGN[align]},{cells})"
            case _:
                assert_never(atom)

    def _scripted(self, atom: Scripts, tight: bool) -> str:
        scripts = ""
        if atom.below:
            scripts += f",b:{self._script(atom.below)}"
        if atom.above:
            above = f",t:{self._script(atom.above)}"
            if set(atom.above.atoms) == set(PRIME.atoms):
                above = f",tr:primes({len(atom.above.atoms)})"
            scripts += above
        base = self.content(Math((atom.base,)), tight)
        return f"scripted({base}{scripts})"

    def _script(self, math: Math) -> str:
        script = self.content(math, tight=True)
        if self.figure:
            return f"larger({script})"
        return script

    def _fenced(self, fenced: Fenced, tight: bool) -> str:
        parts = self._parts(fenced.body, tight)
        if fenced.opening:
            parts.insert(0, _symbol(fenced.opening))
        if fenced.closing:
            parts.append(_symbol(fenced.closing))
        if is_tall(fenced.body):
            return f"fenced({joined(parts)})"
        return joined(parts)


def _symbol(text: str) -> str:
    return f"symbol({string(text)})"


def _upright(atom: Atom, decimal: str, tight: bool) -> str:
    """The atom as plain text, if it needs no more than that."""
    if isinstance(atom, Token):
        return _upright_token(atom, decimal, tight)
    if isinstance(atom, Fenced) and atom.opening == "(" and atom.closing == ")":
        texts = [_upright(part, decimal, tight) for part in atom.body.atoms]
        if all(texts):
            return f"({''.join(texts)})"
    return ""


def _upright_token(token: Token, decimal: str, tight: bool) -> str:
    kind, text = token
    if kind == "letter" or (kind == "symbol" and text not in "()/"):
        return ""
    if kind == "number":
        return grouped(text, SPACES["thin"]).replace(".", decimal)
    if kind == "space":
        return SPACES[text]
    if kind in AROUND and not tight:
        return AROUND[kind] + text + AROUND[kind]
    return text
