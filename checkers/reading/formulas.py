"""Formulas as students write them, such as `5ql²/12`, put into the form that the safe parser reads."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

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
OPERATORS = ("+", "-", "*", "/", "^")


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
                values = [require_finite(evaluate(reading, sample, LIMIT)) for sample in samples]
            except (InputError, UnreadableError):
                continue
            found.append(values)
        if not found:
            raise UnreadableError("not_finite")
        return found


def read_formula(text: str, symbols: Collection[str]) -> Formula:
    """The text is cut into tokens, and then gets the signs and brackets that handwriting omits.

    With the symbols q, l and EI, and a dot for a product that is written without a sign:

        as written       w = 5qL⁴/384EI
        tokens           5 q l ^ 4 / 384 EI
        with products    5 · q · l ^ 4 / 384 · EI
        readings         5 · q · l ^ 4 / 384 · EI    and    5 · q · l ^ 4 / (384 · EI)

    Brackets go after no slash, after the last one, or after all, so there are up to three readings.
    With q = 10, l = 4 and EI = 100, the two above are 3333.3 and 0.33333. Marking takes the one
    that is nearer to the key.
    """
    return _read(text, tuple(symbols))


# Many students write the same formula, and reading it is half of the work of marking it.
@lru_cache(maxsize=4096)
def _read(text: str, symbols: tuple[str, ...]) -> Formula:
    tokens = _with_products(_tokens(without_lead(tidy(text)), symbols))
    slashes = [i for i, token in enumerate(tokens) if token == "/"]
    literal = _grouped(tokens, [])
    try:
        parse(literal, LIMIT)
    except InputError:
        raise UnreadableError("not_a_formula") from None
    readings = [literal, _grouped(tokens, slashes[-1:]), _grouped(tokens, slashes)]
    has_decimals = bool(re.search(r"[.,]\d|\d[eE]-\d", text))
    return Formula(tuple(dict.fromkeys(readings)), has_decimals)


def _spelled_out(text: str) -> str:
    """Greek letters by their names, and ΔT as dT. Subscripts lose their underscore."""
    text = re.sub("[Δ∆]", "d", text)
    text = re.sub("[α-ω]", _name_of_letter, text)
    text = re.sub(r"_\{(\w+)\}", r"\1", text)
    return text.replace("_", "")


def _name_of_letter(letter: re.Match[str]) -> str:
    name = unicodedata.name(letter[0]).split()[-1].lower()  # GREEK SMALL LETTER PHI
    return name.replace("lamda", "lambda")


def _spellings(symbols: Collection[str]) -> dict[str, str]:
    """Each word that a student may write, and the symbol or function that it stands for."""
    names = {name: name for name in (*FUNCTIONS, "pi")}
    names |= {"√": "sqrt", "wurzel": "sqrt"}
    names |= {_spelled_out(tidy(symbol)): symbol for symbol in symbols}
    # The other case serves where it names no other symbol: L for l, or ei for EI.
    for spelling, symbol in list(names.items()):
        for other in (spelling.lower(), spelling.upper(), spelling.capitalize()):
            names.setdefault(other, symbol)
    # The page prints alpha as α with the subscript T.
    if "alpha" in names and "T" not in names:
        names.setdefault("alphaT", names["alpha"])
    return names


def _in_plain_letters(text: str, names: dict[str, str]) -> str:
    text = _spelled_out(text).translate(BRACKETS).replace("**", "^")
    if "E" not in names:  # Then E * I can only be the stiffness EI.
        if "EI" in names:
            text = re.sub(r"E ?\*? ?I", "EI", text)
        if "EA" in names:
            text = re.sub(r"E ?\*? ?A", "EA", text)
    return text


def _tokens(text: str, symbols: Collection[str]) -> list[str]:
    """Symbols, functions, numbers, operators and brackets. The longest word that fits is taken."""
    names = _spellings(symbols)
    longest_first = sorted(names, key=len, reverse=True)
    words = "|".join(re.escape(word) for word in longest_first)
    pattern = rf"({words})(\d*)|({NUMBER})|([-+*/^()])|(\S)"
    text = _in_plain_letters(text, names)

    tokens = []
    for word, digits_after_word, number, sign, stray in re.findall(pattern, text, re.ASCII):
        if stray.isalpha():
            raise UnreadableError("unknown_symbol")
        if stray:
            raise UnreadableError("not_a_formula")
        if word:
            tokens += _word_tokens(names[word], digits_after_word)
        elif number:
            tokens.append(_number_token(number))
        else:
            tokens.append(sign)
    return tokens


def _word_tokens(name: str, digits: str) -> list[str]:
    """√2 is a root, but l2 is not l · 2."""
    if not digits:
        return [name]
    if name != "sqrt":
        raise UnreadableError("unknown_symbol")
    return [name, _number_token(digits)]


def _number_token(number: str) -> str:
    return repr(require_finite(float(number.replace(",", "."))))


def _with_products(tokens: Sequence[str]) -> list[str]:
    """Also puts the brackets around a function's one argument, as in √2."""
    found: list[str] = []
    for before, token in pairwise(["(", *tokens]):
        starts_a_value = token not in OPERATORS and token != ")"
        follows_a_value = before not in (*OPERATORS, "(", *FUNCTIONS)
        if starts_a_value and before in FUNCTIONS and token != "(":
            found += ["(", token, ")"]
        elif starts_a_value and follows_a_value:
            if _is_a_second_answer(found, before, token):
                raise UnreadableError("several")
            found += [BESIDE, token]
        else:
            found.append(token)
    return found


def _is_a_second_answer(found: list[str], before: str, token: str) -> bool:
    """A number straight after a number: 2 3 are two answers, but l^2 3 is a product."""
    follows_an_exponent = len(found) > 1 and found[-2] == "^"
    return before[0].isdigit() and token[0].isdigit() and not follows_an_exponent


def _grouped(tokens: Sequence[str], slashes: Collection[int]) -> str:
    """With brackets around the whole unsigned product that follows each of these slashes.

    An added bracket stays open until a written sign ends the product, at the same depth of the
    student's own brackets: F / 2 (a + b) + q becomes F / (2 (a + b)) + q.
    """
    parts = []
    depth = 0
    open_depths: list[int] = []
    for i, token in enumerate(tokens):
        is_open_here = bool(open_depths) and open_depths[-1] == depth
        if is_open_here and _ends_a_product(token, before=tokens[i - 1]):
            parts.append(")")
            open_depths.pop()
        parts.append(token)
        if token == "(":
            depth += 1
        elif token == ")":
            depth -= 1
        elif i in slashes:
            parts.append("(")
            open_depths.append(depth)
    return " ".join(parts) + ")" * len(open_depths)


def _ends_a_product(token: str, before: str) -> bool:
    if token in ("+", "-"):
        return before not in ("^", "/")  # There it is the sign of what follows.
    return token in ("*", "/", ")")
