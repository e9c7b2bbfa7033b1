"""Formulas as students write them, such as `5ql²/12`, put into the form that the safe parser reads."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...errors import InputError
from ...generator.formats.expressions import Values, evaluate, parse
from .numbers import UnreadableError, require_finite, tidy, without_lead

FUNCTIONS = ("sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "atan")
# Multiplication signs and brackets are added to what the student wrote.
LIMIT = 2000
NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?"
BRACKETS = str.maketrans("[]{}", "()()")
# Stands for a product that is written without a sign.
BESIDE = " * "


@dataclass(frozen=True)
class Formula:
    """`readings` differ where a product follows a slash: ql/8EI and 1/8 ql are both meant well."""

    readings: tuple[str, ...]
    has_decimals: bool

    def values(self, samples: Sequence[Values]) -> list[list[float]]:
        """For each reading, its value at each sample."""
        found = []
        for reading in self.readings:
            try:
                found.append([require_finite(evaluate(reading, s, LIMIT)) for s in samples])
            except (InputError, UnreadableError):
                continue
        if not found:
            raise UnreadableError("not_finite")
        return found


def read_formula(text: str, symbols: Collection[str]) -> Formula:
    return _read(text, tuple(symbols))


@lru_cache(maxsize=4096)
def _read(text: str, symbols: tuple[str, ...]) -> Formula:
    tokens = _with_products(_tokens(without_lead(tidy(text)), symbols))
    slashes = [i for i, token in enumerate(tokens) if token == "/"]
    readings = [_grouped(tokens, chosen) for chosen in ([], slashes[-1:], slashes)]
    try:
        parse(readings[0], LIMIT)
    except InputError:
        raise UnreadableError("not_a_formula") from None
    return Formula(tuple(dict.fromkeys(readings)), bool(re.search(r"[.,]\d|\d[eE]-\d", text)))


def _spelled_out(text: str) -> str:
    """Greek letters by their names, and ΔT as dT. Subscripts lose their underscore."""

    def name(letter: re.Match[str]) -> str:
        word = unicodedata.name(letter[0]).split()[-1].lower().replace("lamda", "lambda")
        return "d" if letter[0] == "Δ" else word

    return re.sub(r"_\{(\w+)\}", r"\1", re.sub("[Δα-ω]", name, text.replace("∆", "Δ"))).replace(
        "_", ""
    )


def _tokens(text: str, symbols: Sequence[str]) -> list[str]:
    names = {name: name for name in (*FUNCTIONS, "pi")} | {"√": "sqrt", "wurzel": "sqrt"}
    names |= {_spelled_out(tidy(symbol)): symbol for symbol in symbols}
    # The other case serves where it names no other symbol: L for l, or ei for EI.
    for spelling, symbol in list(names.items()):
        for other in (spelling.lower(), spelling.upper(), spelling.capitalize()):
            names.setdefault(other, symbol)
    # The page prints alpha as α with the subscript T, and EI may be typed as a product.
    if "alpha" in names and "T" not in names:
        names.setdefault("alphaT", names["alpha"])
    text = _spelled_out(text).translate(BRACKETS).replace("**", "^")
    for stiffness in ("EI", "EA"):
        if stiffness in names and "E" not in names:
            text = re.sub(rf"E ?\*? ?{stiffness[1]}", stiffness, text)
    words = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    found = re.findall(rf"({words})(\d*)|({NUMBER})|([-+*/^()])|(\S)", text, re.ASCII)
    tokens = []
    for word, index, number, sign, stray in found:
        if stray or (index and names[word] != "sqrt"):
            raise UnreadableError("unknown_symbol" if index or stray.isalpha() else "not_a_formula")
        digits = [repr(require_finite(float(n.replace(",", ".")))) for n in (number, index) if n]
        tokens += [names[word], *digits] if word else digits or [sign]
    return tokens


def _with_products(tokens: Sequence[str]) -> list[str]:
    """Also puts the brackets around a function's one argument, as in √2."""
    found: list[str] = []
    for before, token in zip(["(", *tokens], tokens, strict=False):
        starts = token not in "+-*/^)"
        if before in FUNCTIONS and starts and token != "(":
            found += "(", token, ")"
            continue
        if starts and before not in "+-*/^(" and before not in FUNCTIONS:
            if token[0].isdigit() and before[0].isdigit() and found[-2:-1] != ["^"]:
                raise UnreadableError("several")
            found.append(BESIDE)
        found.append(token)
    return found


def _grouped(tokens: Sequence[str], slashes: Collection[int]) -> str:
    """With brackets around the whole unsigned product that follows each of these slashes."""
    parts, depth = [], 0
    open_at: list[int] = []
    for i, token in enumerate(tokens):
        ends = token in ("*", "/", ")") or (token in "+-" and tokens[i - 1] not in "^/")
        if ends and open_at[-1:] == [depth]:
            parts.append(")")
            open_at.pop()
        depth += (token == "(") - (token == ")")
        parts.append(token)
        if i in slashes:
            parts.append("(")
            open_at.append(depth)
    return " ".join(parts) + ")" * len(open_at)
