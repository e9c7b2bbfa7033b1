"""How much room text and formulas take in Latin Modern, in ems. Estimates err on the wide side."""

from functools import lru_cache

from .formula import Accent, Atom, Fenced, Fraction, Math, Matrix, Radical, Scripts, Token


def _widths(*groups: tuple[float, str]) -> dict[str, float]:
    return {character: width for width, characters in groups for character in characters}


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
SPACES = {"thin": 0.17, "quad": 1.0, "gap": 2.0}
AFTER = {",": 0.17, ";": 0.17, ":": 0.56}
SCRIPT = 0.87  # Scripts stay at 7 pt in labels, and small type is drawn wider.


@lru_cache(maxsize=8192)
def text_width(text: str) -> float:
    return sum(UPRIGHT.get(character, 0.8 if character < "\u2e80" else 1.05) for character in text)


def width(math: Math, tight: bool = False) -> float:
    """`tight` is for scripts, where operators have no space around them."""
    if math.ems >= 0 and not tight:
        return math.ems
    total = 0.0
    for atom in math.atoms:
        total += _token_width(atom, tight) if type(atom) is Token else atom_width(atom, tight)
    if not tight:
        math.ems = total
    return total


@lru_cache(maxsize=16384)
def _token_width(token: Token, tight: bool) -> float:
    kind, text = token
    if kind in ("number", "word"):
        return text_width(text)
    if kind == "letter":
        return ITALIC.get(text, 0.7)
    if kind == "symbol":
        return text_width(text) + (0 if tight else AFTER.get(text, 0))
    if kind == "space":
        return SPACES[text]
    around = 0 if tight or kind == "sign" else 0.45 if kind == "operator" else 0.56
    return around + (0.28 if text == "·" else 1.0 if text in "⇒→⇔" else 0.79)


def atom_width(atom: Atom, tight: bool = False) -> float:
    if isinstance(atom, Token):
        return _token_width(atom, tight)
    if isinstance(atom, Scripts):
        scripts = max(width(atom.below, True), width(atom.above, True))
        return atom_width(atom.base, tight) + SCRIPT * scripts + 0.06
    if isinstance(atom, Fraction):
        longer = max(width(atom.top, atom.small), width(atom.bottom, atom.small))
        return longer * (0.8 if atom.small else 1) + 0.26
    if isinstance(atom, Fenced):
        bracket = 0.78 if is_tall(atom.body) else 0.42
        return width(atom.body, tight) + bracket * len(atom.opening + atom.closing)
    if isinstance(atom, Radical | Accent):
        return width(atom.body, tight) + (0.9 if isinstance(atom, Radical) else 0)
    columns = zip(*atom.rows, strict=True)
    return sum(max(map(width, column)) + 1.0 for column in columns) - 0.7


def is_tall(math: Math) -> bool:
    return not all(
        isinstance(atom, Token | Scripts | Accent | Radical)
        or (isinstance(atom, Fenced) and not is_tall(atom.body))
        for atom in math.atoms
    )


def extent(math: Math) -> tuple[float, float]:
    """How far a one-line formula reaches above and below its baseline."""
    above, below = 0.72, 0.14
    for atom in math.atoms:
        if isinstance(atom, Scripts):
            above, below = (
                max(above, 0.98 if atom.above else 0),
                max(below, 0.36 if atom.below else 0),
            )
        elif isinstance(atom, Fraction):
            above, below = max(above, 1.15), max(below, 0.55)
        elif not isinstance(atom, Token):
            above, below = max(above, 0.95), max(below, 0.28)
        elif atom.kind != "number":
            above, below = max(above, 0.78), max(below, 0.25 if atom.kind != "sign" else 0)
    return above, below


def display_height(math: Math) -> float:
    """Of a formula in display style, in which fractions keep their full size."""
    height = 0.75
    for atom in math.atoms:
        if isinstance(atom, Fraction):
            stacked = display_height(atom.top) + display_height(atom.bottom) + 0.6
            height = max(height, 1.25 if atom.small else stacked)
        elif isinstance(atom, Scripts):
            own = display_height(Math((atom.base,)))
            height = max(height, own + 0.2 * bool(atom.below) + 0.2 * bool(atom.above))
        elif isinstance(atom, Fenced | Radical | Accent):
            height = max(height, display_height(atom.body) + 0.15)
        elif isinstance(atom, Matrix):
            height = max(height, sum(max(map(display_height, row)) + 0.5 for row in atom.rows))
    return height
