"""Text and formulas for Typst, as string literals and calls of the functions in layouts/style.typ.

Typst reuses a layout only for content from the very same place in a source file. So formulas are
built by the style file, which all students share, and not written in Typst's math syntax.
"""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ...model.formula import PRIME, Accent, Atom, Fenced, Fraction, Math, Radical, Scripts, Token
from ...model.text_metrics import is_tall

ALIGN = {"l": "left", "c": "center", "r": "right"}
SPACES = {"thin": "\u2006", "quad": "\u2003", "gap": "\u2003\u2003"}
AROUND = {"operator": "\u205f", "relation": "\u2005"}
TIMES = AROUND["operator"] + "·" + AROUND["operator"]
MATH_SPACES = dict.fromkeys(map(ord, "".join([*SPACES.values(), *AROUND.values()])))
ACCENTS = {"bar": "\u0304", "hat": "\u0302", "dot": "\u0307", "tilde": "\u0303", "vec": "\u20d7"}
SPECIAL = {"∑": "sum-sign", "|": "bar", "": '""'}


@lru_cache(maxsize=8192)
def string(text: str) -> str:
    if not text.translate(MATH_SPACES).isprintable():
        spaced = (" " if c in "\t\n\r" else c for c in text)
        text = "".join(c for c in spaced if unicodedata.category(c)[0] != "C")
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def joined(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"joined({','.join(parts)})"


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
    """Typst scales a script to 70 %. In a `figure`, it is enlarged so that 7 pt are left."""

    def __init__(self, comma: bool, variables: Variables, figure: bool = False) -> None:
        self.comma, self.variables, self.figure = comma, variables, figure
        self._symbols: dict[tuple[Atom, bool], str] = {}

    def plain(self, math: Math) -> str | None:
        """A formula of upright signs only, as a string, which Typst sets much faster."""
        texts = [_upright(atom, self.comma, False) for atom in math.atoms]
        # In the text font, the dot brings its own space.
        return string("".join(texts).replace(TIMES, "·")) if all(texts) else None

    def content(self, math: Math, tight: bool = False) -> str:
        return joined(self._parts(math, tight))

    def _parts(self, math: Math, tight: bool) -> list[str]:
        """Typst lays out each string by itself, so a run of upright signs becomes one."""
        parts, run = [], ""
        for atom in math.atoms:
            if text := _upright(atom, self.comma, tight):
                run += text
                continue
            if run:
                parts.append(string(run))
                run = ""
            is_symbol = isinstance(atom, (Token, Scripts))
            parts.append((self._symbol if is_symbol else self._atom)(atom, tight))
        return [*parts, string(run)] if run else parts

    def _symbol(self, atom: Atom, tight: bool) -> str:
        if not (name := self._symbols.get((atom, tight))):
            name = self._symbols[atom, tight] = self.variables.name(self._atom(atom, tight))
        return name

    def _script(self, math: Math) -> str:
        return f"larger({self.content(math, True)})" if self.figure else self.content(math, True)

    def _atom(self, atom: Atom, tight: bool) -> str:
        if isinstance(atom, Token):
            return SPECIAL.get(atom.text) or f"symbol({string(atom.text)})"
        if isinstance(atom, Scripts):
            below = f",b:{self._script(atom.below)}" if atom.below else ""
            above = f",t:{self._script(atom.above)}" if atom.above else ""
            if atom.above and set(atom.above.atoms) == set(PRIME.atoms):
                above = f",tr:primes({len(atom.above.atoms)})"
            return f"scripted({self.content(Math((atom.base,)), tight)}{below}{above})"
        if isinstance(atom, Fraction):
            top, bottom = self.content(atom.top, atom.small), self.content(atom.bottom, atom.small)
            return f"{'small-over' if atom.small else 'over'}({top},{bottom})"
        if isinstance(atom, Fenced):
            left, right = ([f"symbol({string(b)})"] * bool(b) for b in (atom.opening, atom.closing))
            whole = joined([*left, *self._parts(atom.body, tight), *right])
            return f"fenced({whole})" if is_tall(atom.body) else whole
        if isinstance(atom, Radical):
            return f"radical({self.content(atom.body)})"
        if isinstance(atom, Accent):
            return f'accented({self.content(atom.body)},"{ACCENTS[atom.kind]}")'
        rows = "".join(
            f"({''.join(f'{self.content(cell)},' for cell in row)})," for row in atom.rows
        )
        return f"matrix({ALIGN[atom.align]},({rows}))"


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
