"""How much room text and formulas take, in ems.

The widths are those of Latin Modern, which pdflatex sets, with TeX's spaces. Typst sets New Computer
Modern, which has the same widths at 10 pt and keeps them in smaller type, where TeX's grow wider.
"""

from collections.abc import Mapping

from . import font_widths
from .drawing import LABEL_SIZE
from .formula import Accent, Atom, Fenced, Fraction, Math, Matrix, Radical, Scripts, Token, grouped

# What the text fonts lack, and is borrowed from elsewhere.
BORROWED = {"\u2009": 0.167, "\u202f": 0.167, "\u00a0": 0.333, "⁴": 0.41, "∫": 1.33, "∑": 1.39}
# For any other character. East Asian ones, which begin at FIRST_WIDE, are square.
OTHER = 0.8
WIDE = 1.05
FIRST_WIDE = "\u2e80"

SPACES = {"thin": 0.17, "quad": 1.0, "gap": 2.0}
SPACE_AFTER = {",": 0.17, ";": 0.17, ":": 0.56, "…": 0.68}
SPACE_AROUND = {"operator": 0.445, "relation": 0.556}

SCRIPT_SIZE = 7  # pt
AFTER_SCRIPTS = 0.06
AROUND_FRACTION = 0.26
TALL_BRACKETS = (0.24, 1.2, 1.56)  # For none, one and two, with the spaces beside them.
ROOT_SIGN = 0.84
ROMAN_KERN = 0.029  # Between I and I. Other kerning mostly narrows, and is left out.
KNOWN_TOKENS = 16384

LINE_HEIGHT = 0.75
SCRIPT_HEIGHT = 0.2
SMALL_FRACTION_HEIGHT = 1.25
FRACTION_GAP = 0.6
ROW_GAP = 0.5
OVERHANG = 0.15  # Of a bracket, a root sign or an accent, beyond its body.


def _ems(groups: Mapping[int, str]) -> dict[str, float]:
    return {sign: thousandths / 1000 for thousandths, signs in groups.items() for sign in signs}


class _Face:
    """The fonts that are designed for one size. Scripts are set in another face, `shrunk` by a factor.

    Without one, this is the face of scripts itself, where operators have no space around them.
    """

    def __init__(self, size: int, scripts: "_Face | None" = None, shrunk: float = 1.0) -> None:
        self.upright = BORROWED | _ems(font_widths.UPRIGHT[size])
        self.italic = _ems(font_widths.ITALIC[size])
        self.overhang = _ems(font_widths.OVERHANG[size])
        self.scripts = scripts or self
        self.shrunk = shrunk
        # Spaces grow with the digits, which are half an em wide at 10 pt.
        self.quad = 2 * self.upright["0"]
        # Every formula is measured token by token, and few tokens but numbers are new.
        self._known: dict[Token, float] = {}

    def text(self, text: str) -> float:
        total = 0.0
        for character in text:
            if character in self.upright:
                total += self.upright[character]
            elif character in self.italic:
                total += self.italic[character] + self.overhang[character]
            else:
                total += OTHER if character < FIRST_WIDE else WIDE
        return total

    def row(self, math: Math) -> float:
        total = 0.0
        known = self._known
        for atom in math.atoms:
            if type(atom) is Token:  # Most are, and this saves them a call.
                total += known.get(atom) or self._token(atom)
            else:
                total += self.atom(atom)
        return total

    def atom(self, atom: Atom) -> float:
        if isinstance(atom, Token):
            return self._known.get(atom) or self._token(atom)
        if isinstance(atom, Scripts):
            return self._scripted(atom)
        if isinstance(atom, Fraction):
            part = self._small if atom.small else self.row
            return max(part(atom.top), part(atom.bottom)) + AROUND_FRACTION
        if isinstance(atom, Fenced):
            brackets = atom.opening + atom.closing
            if is_tall(atom.body):
                return self.row(atom.body) + TALL_BRACKETS[len(brackets)]
            return self.row(atom.body) + self.text(brackets)
        if isinstance(atom, Radical):
            return self.row(atom.body) + ROOT_SIGN * self.quad
        if isinstance(atom, Accent):
            return self.row(atom.body)
        return self._matrix(atom)

    def _token(self, token: Token) -> float:
        if len(self._known) > KNOWN_TOKENS:
            self._known.clear()
        self._known[token] = found = self._glyphs(token) + self._space(token) * self.quad
        return found

    def _glyphs(self, token: Token) -> float:
        kind, text = token
        if kind == "space":
            return SPACES[text] * self.quad
        if kind == "number":
            return self.text(grouped(text))
        if kind == "letter" and text in self.italic:
            return self.italic[text] + self.overhang[text]
        if kind == "word" and "II" in text:
            return self.text(text) + ROMAN_KERN * (text.count("I") - 1)
        return self.text(text)

    def _space(self, token: Token) -> float:
        if self.scripts is self:
            return 0.0
        if token.kind == "symbol":
            return SPACE_AFTER.get(token.text, 0.0)
        return SPACE_AROUND.get(token.kind, 0.0)

    def _small(self, math: Math) -> float:
        return self.shrunk * self.scripts.row(math)

    def _scripted(self, atom: Scripts) -> float:
        """A subscript tucks under an italic letter."""
        below = self._small(atom.below)
        if isinstance(atom.base, Token) and atom.base.kind == "letter":
            below -= self.overhang.get(atom.base.text, 0.0)
        return self.atom(atom.base) + max(below, self._small(atom.above)) + AFTER_SCRIPTS

    def _matrix(self, matrix: Matrix) -> float:
        """An em lies between the columns, and a third of one around them."""
        total = 0.0
        for column in zip(*matrix.rows, strict=True):
            total += max(map(self.row, column)) + 1.0
        return total - 0.66


_SCRIPTS = _Face(SCRIPT_SIZE)
# Scripts stay at 7 pt, so they are relatively largest in the 9 pt of a table.
_TEXT = _Face(10, _SCRIPTS, SCRIPT_SIZE / 9)
_LABELS = _Face(9, _SCRIPTS, SCRIPT_SIZE / LABEL_SIZE)

text_width = _TEXT.text
width = _TEXT.row
atom_width = _TEXT.atom


def label_width(math: Math) -> float:
    """In pt, as a figure's label is set."""
    return LABEL_SIZE * _LABELS.row(math)


def is_tall(math: Math) -> bool:
    """Whether brackets around it must grow."""
    for atom in math.atoms:
        if isinstance(atom, (Fraction, Matrix)):
            return True
        if isinstance(atom, Fenced) and is_tall(atom.body):
            return True
    return False


def extent(math: Math) -> tuple[float, float]:
    """How far a one-line formula reaches above and below its baseline."""
    above, below = 0.7, 0.19  # Digits and their comma reach this far.
    for atom in math.atoms:
        top, bottom = _atom_extent(atom)
        if top > above:
            above = top
        if bottom > below:
            below = bottom
    return above, below


def _atom_extent(atom: Atom) -> tuple[float, float]:
    """Zero where it reaches no further than digits do."""
    if isinstance(atom, Token):
        if atom.kind == "number":
            return 0.0, 0.0
        if atom.kind == "sign":
            return 0.78, 0.0
        return 0.78, 0.25
    if isinstance(atom, Scripts):
        above = 0.98 if atom.above else 0.0
        below = 0.36 if atom.below else 0.0
        return above, below
    if isinstance(atom, Fraction):
        return 1.15, 0.55
    return 0.95, 0.28


def display_height(math: Math) -> float:
    """Of a formula in display style, in which fractions keep their full size."""
    height = LINE_HEIGHT
    for atom in math.atoms:
        if not isinstance(atom, Token):
            height = max(height, _atom_height(atom))
    return height


def _atom_height(atom: Atom) -> float:
    if isinstance(atom, Token):
        return LINE_HEIGHT
    if isinstance(atom, Scripts):
        height = max(LINE_HEIGHT, _atom_height(atom.base))
        if atom.below:
            height += SCRIPT_HEIGHT
        if atom.above:
            height += SCRIPT_HEIGHT
        return height
    if isinstance(atom, Fraction):
        if atom.small:
            return SMALL_FRACTION_HEIGHT
        return display_height(atom.top) + display_height(atom.bottom) + FRACTION_GAP
    if isinstance(atom, Matrix):
        return sum(max(map(display_height, row)) + ROW_GAP for row in atom.rows)
    return display_height(atom.body) + OVERHANG
