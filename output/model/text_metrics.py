"""How much room text and formulas take in Latin Modern, in ems. Estimates err on the wide side."""

from functools import lru_cache

from .formula import Accent, Atom, Fenced, Fraction, Math, Matrix, Radical, Scripts, Token


def _widths(*groups: tuple[float, str]) -> dict[str, float]:
    table: dict[str, float] = {}
    for ems, characters in groups:
        table |= dict.fromkeys(characters, ems)
    return table


UPRIGHT = _widths(
    (0.17, "\u2009"),
    (0.29, ".,:;!il'|[]′"),
    (0.34, " fj-I"),
    (0.40, "()rst²³⁴¹°"),
    (0.46, "cez"),
    (0.51, "0123456789agoä–/{}ö"),
    (0.57, "bdhknpquvxyüßSJ"),
    (0.74, "wBCEFLPRTZ"),
    (0.85, "mΔ∫"),
    (0.93, "M"),
    (1.05, "W∞"),
    (1.35, "∑…"),
)
ITALIC = _widths(
    (0.35, "il"),
    (0.48, "bcejrstℓξϵ"),
    (0.55, "adgkoqpvyzδIηε"),
    (0.62, "fhnuxϑκ"),
    (0.70, "αφψωLSJ"),
    (0.80, "wABCEFGPQRTZOUV"),
    (0.92, "mDHKNXY"),
    (1.09, "MW"),
)
SIGNS = _widths((0.28, "·"), (1.0, "⇒→⇔"))
# For the characters that these tables lack. East Asian ones, which begin at FIRST_WIDE, are square.
OTHER_UPRIGHT = 0.8
OTHER_ITALIC = 0.7
OTHER_SIGN = 0.79
WIDE = 1.05
FIRST_WIDE = "\u2e80"

SPACES = {"thin": 0.17, "quad": 1.0, "gap": 2.0}
SPACE_AFTER = {",": 0.17, ";": 0.17, ":": 0.56}
SPACE_AROUND = {"sign": 0.0, "operator": 0.45, "relation": 0.56}

SCRIPT = 0.87  # Scripts stay at 7 pt in labels, and small type is drawn wider.
AFTER_SCRIPTS = 0.06
SMALL_FRACTION = 0.8
AROUND_FRACTION = 0.26
BRACKET = 0.42
TALL_BRACKET = 0.78
ROOT_SIGN = 0.9

LINE_HEIGHT = 0.75
SCRIPT_HEIGHT = 0.2
SMALL_FRACTION_HEIGHT = 1.25
FRACTION_GAP = 0.6
ROW_GAP = 0.5
OVERHANG = 0.15  # Of a bracket, a root sign or an accent, beyond its body.


def text_width(text: str) -> float:
    total = 0.0
    for character in text:
        if character in UPRIGHT:
            total += UPRIGHT[character]
        elif character < FIRST_WIDE:
            total += OTHER_UPRIGHT
        else:
            total += WIDE
    return total


def width(math: Math, tight: bool = False) -> float:
    """`tight` is for scripts, where operators have no space around them."""
    total = 0.0
    for atom in math.atoms:
        if type(atom) is Token:  # Most are, and this saves them a call.
            total += _token_width(atom, tight)
        else:
            total += atom_width(atom, tight)
    return total


def atom_width(atom: Atom, tight: bool = False) -> float:
    if isinstance(atom, Token):
        return _token_width(atom, tight)
    if isinstance(atom, Scripts):
        scripts = max(width(atom.below, tight=True), width(atom.above, tight=True))
        return atom_width(atom.base, tight) + SCRIPT * scripts + AFTER_SCRIPTS
    if isinstance(atom, Fraction):
        longer = max(width(atom.top, atom.small), width(atom.bottom, atom.small))
        if atom.small:
            longer *= SMALL_FRACTION
        return longer + AROUND_FRACTION
    if isinstance(atom, Fenced):
        bracket = TALL_BRACKET if is_tall(atom.body) else BRACKET
        return width(atom.body, tight) + bracket * len(atom.opening + atom.closing)
    if isinstance(atom, Radical):
        return width(atom.body, tight) + ROOT_SIGN
    if isinstance(atom, Accent):
        return width(atom.body, tight)
    return _matrix_width(atom)


@lru_cache(maxsize=16384)  # Every formula is measured token by token, and few tokens are new.
def _token_width(token: Token, tight: bool) -> float:
    kind, text = token
    if kind in ("number", "word"):
        return text_width(text)
    if kind == "letter":
        return ITALIC.get(text, OTHER_ITALIC)
    if kind == "space":
        return SPACES[text]
    if kind == "symbol":
        own = text_width(text)
        space = SPACE_AFTER.get(text, 0.0)
    else:
        own = SIGNS.get(text, OTHER_SIGN)
        space = SPACE_AROUND[kind]
    return own if tight else own + space


def _matrix_width(matrix: Matrix) -> float:
    """An em lies between the columns, and 0.3 around them."""
    total = 0.0
    for column in zip(*matrix.rows, strict=True):
        total += max(map(width, column)) + 1.0
    return total - 0.7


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
    above, below = 0.72, 0.14  # Digits reach this far.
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
