"""Numbers as students write them: with either decimal sign, powers of ten, fractions and units.

The web page's script gets several of these patterns (output/export/number_grammar.py), so those
must be valid in JavaScript too.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from ...generator.files.cells import INVISIBLE
from ...generator.formats.expressions import MAX_LENGTH
from ...generator.formats.units import Unit, parse_unit
from ...solver.model.quantities import NUMBER

LARGEST = 1e100
SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒―﹣", "-")
    | dict.fromkeys("·⋅∙•×∗", "*")
    | dict.fromkeys("’‘´`ʼ", "'")
    | dict.fromkeys("⁄∕÷", "/")
)
RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
VULGAR = re.compile("(?:([0-9]+) ?)?([¼-¾⅐-⅞])")
NOTHING = re.compile(r"[-\s/]*|k\. ?a\.?|n/?a", re.IGNORECASE)

# What a spreadsheet makes of a number that it takes for a date or a time.
MONTH = r"(jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
DATE = re.compile(
    rf"\d{{1,2}}[-./ ]*{MONTH}([-./, ]*\d{{2,4}})?"  # 12. Mai
    rf"|{MONTH}[-./ ]*\d{{1,4}}(,? \d{{4}})?"  # May-12
    r"|(\d{1,2}\.\d{1,2}\.(\d\d|\d{4})?"  # 12.05.2025
    r"|\d{1,2}/\d{1,2}/(\d\d|\d{4})"  # 5/12/25
    r"|\d{4}-\d\d-\d\d"  # 2025-05-12
    r")([ T][\d:]+)?"  # each of these three also with a time
    r"|\d{1,2}:\d\d(:\d\d)?",  # 12:05
    re.IGNORECASE,
)
LEAD = re.compile(
    r"'?"  # keeps a cell as text
    r"(?:(?:[^\W\d]|\d+\.[^\W\d])[\w',() ]*?(?=[=≈]))?"  # a name, such as M(a) or 1.X1
    r"(?:[=≈~] ?|ca\. ?)?"
)

# Each way to write digits, with the marks that only group them.
DIGITS = (
    # 1.234,5 and 1.234.567
    (r"[1-9]\d{0,2}(?:\.\d{3})+,\d*|[1-9]\d{0,2}(?:\.\d{3}){2,}", "."),
    # 1,234.5 and 1,234,567
    (r"[1-9]\d{0,2}(?:,\d{3})+\.\d*|[1-9]\d{0,2}(?:,\d{3}){2,}", ","),
    # 1 234,5 and 1'234.5 and 0,123 45
    (r"[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d*)?|\d+[.,](?:\d{3} )+\d{1,3}(?!/)", " '"),
    # 1234,5 and .5
    (r"\d+(?:[.,]\d*)?|[.,]\d+", ""),
)
PLAIN = "(?:" + "|".join(pattern for pattern, _ in DIGITS) + r")(?!\d)"
ROOT = rf"(?:√|sqrt|wurzel) ?(?:{PLAIN}|\( ?{PLAIN} ?\))"
POWER_OF_TEN = r"10 ?(?:\^|\*\*) ?(?:[-+]? ?\d+|[({] ?[-+]? ?\d+ ?[)}])"
FACTOR = rf"(?:{ROOT}|{POWER_OF_TEN}|{PLAIN}(?: ?e[-+]?\d+)?)"
# Up to four factors. Only a root needs no sign before it, as in 5√2.
PRODUCT = rf"{FACTOR}(?: ?[*x/] ?{FACTOR}| ?(?=√){FACTOR}){{0,3}}"
WHOLE = re.compile(
    rf"(?P<bracket>\()? ?(?P<sign>[-+]?) ?(?P<product>{PRODUCT}) ?(?(bracket)\))"
    r"(?![\d.,^])(?P<rest>.*)",
    re.IGNORECASE | re.ASCII,
)
SLASH_AND_FACTOR = re.compile(rf"(/)? ?({FACTOR})", re.IGNORECASE | re.ASCII)
AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # 1.234 or 1,234
USUAL = re.compile(r"-?[0-9]{1,20}([.,][0-9]{1,20})?")


class UnreadableError(Exception):
    """`cause` names a hint."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


@dataclass(frozen=True, slots=True)
class Reading:
    """`grouped` is what 1.234 means if its point only groups the digits."""

    value: float
    unit: Unit | None = None
    grouped: float | None = None

    def within(self, unit: str) -> float | None:
        """The value in the unit that is asked for, or None if it has a unit of another kind."""
        if self.unit is None:
            return self.value
        asked = unit_named(unit)
        if asked is None:
            asked = Unit("", NUMBER)
        wanted, given = asked.dimension, self.unit.dimension
        if (wanted.force, wanted.length) != (given.force, given.length):
            return None
        return self.value * (self.unit.size / asked.size)


def tidy(text: str) -> str:
    """One spelling for each sign. Raised digits become a power before they can lose their height."""
    text = text.strip()
    if len(text) > MAX_LENGTH:
        raise UnreadableError("too_long")
    if not text.isascii():
        text = text.translate(SIGNS)
        text = RAISED.sub(r"^\g<0>", text)
        text = VULGAR.sub(_improper_fraction, text)
        text = text.replace("º", "°")
        text = unicodedata.normalize("NFKC", text).translate(SIGNS)
    return " ".join(INVISIBLE.sub("", text).split())


def _improper_fraction(found: re.Match[str]) -> str:
    """2½ as 5/2."""
    whole, fraction = found.groups()
    top, bottom = map(int, unicodedata.normalize("NFKC", fraction).split("⁄"))
    if whole:
        top += int(whole) * bottom
    return f" {top}/{bottom} "


def is_blank(text: str) -> bool:
    """Nothing, or a dash that stands for nothing."""
    visible = INVISIBLE.sub("", text).translate(SIGNS).strip()
    return bool(NOTHING.fullmatch(visible))


def without_lead(text: str) -> str:
    """Without a leading `=` or `X1 =`."""
    return LEAD.sub("", text, count=1)


def read_number(text: str) -> Reading:
    """A sign, a product of up to four factors, and a unit. Anything else is unreadable.

        as written         X1 = −1.234,5·10⁻² kNm
        tidied             X1 = -1.234,5*10^-2 kNm
        without its lead   -1.234,5*10^-2 kNm
        in its parts       sign -, factors 1.234,5 and 10^-2, rest kNm
        read               −(1234.5 · 0.01) = −12.345, in kNm

    A lone point or comma is a decimal sign. So 1.234 is read as 1.234, and 1234 is kept beside it
    as `grouped`. Adding 0.0 to a value turns −0 into 0.
    """
    if USUAL.fullmatch(text) and not AMBIGUOUS.fullmatch(text.lstrip("-")):
        return Reading(float(text.replace(",", ".")) + 0.0)  # The quick way, for most answers.

    text = without_lead(tidy(text))
    if DATE.fullmatch(text):
        raise UnreadableError("date")
    found = WHOLE.fullmatch(text)
    if not found:
        raise UnreadableError(_cause(text, rest=""))

    rest = found["rest"].strip()
    unit = _unit_after_number(text, rest)
    if found["bracket"] and not found["sign"]:  # A bookkeeper's (12) might mean −12.
        raise UnreadableError(_cause(text, rest))

    sign = -1 if found["sign"] == "-" else 1
    product = found["product"]
    grouped = None
    if AMBIGUOUS.fullmatch(product):
        grouped = sign * float(re.sub("[.,]", "", product))
    return Reading(sign * _product(product) + 0.0, unit, grouped)


def _unit_after_number(text: str, rest: str) -> Unit | None:
    if not rest:
        return None
    unit = unit_named(rest)
    if unit is None:
        raise UnreadableError(_cause(text, rest))
    return unit


def _product(text: str) -> float:
    if text.count("/") > 1:
        raise UnreadableError("not_a_number")
    value = 1.0
    for slash, factor in SLASH_AND_FACTOR.findall(text):
        size = _factor(factor.lower())
        if not slash:
            value *= size
        elif size == 0:
            raise UnreadableError("not_finite")
        else:
            value /= size
    return require_finite(value)


def _factor(text: str) -> float:
    if root := re.fullmatch(r"(?:√|sqrt|wurzel)[ (]*(.*?)[ )]*", text):
        return math.sqrt(_factor(root[1]))
    if power := re.fullmatch(r"10 ?(?:\^|\*\*)(.*)", text):
        text = "1e" + re.sub(r"[ (){}]", "", power[1])
    digits, e, exponent = text.partition("e")
    return require_finite(float(_plain_digits(digits.strip()) + e + exponent))


def _plain_digits(digits: str) -> str:
    """1.234,5 as 1234.5."""
    grouping = next(marks for pattern, marks in DIGITS if re.fullmatch(pattern, digits))
    for mark in grouping:
        digits = digits.replace(mark, "")
    return digits.replace(",", ".")


def require_finite(value: float) -> float:
    if not abs(value) < LARGEST:
        raise UnreadableError("not_finite")
    return value


# A course writes the same few units. Parsing each anew makes marking take nearly twice as long.
@lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit | None:
    """Also in brackets or in the wrong case. MN and mN are the only letters where case matters."""
    text = tidy(text).lstrip("* ").rstrip(".")
    text = re.sub(r"^\[(.*)\]$", r"\1", text)
    if re.fullmatch("(?i)grad|degrees?", text):
        text = "deg"
    if unit := parse_unit(text):
        return unit
    recased = _in_usual_case(text)
    if "mN" in recased:
        return None
    return parse_unit(recased)


def _in_usual_case(unit: str) -> str:
    """KNM and knm as kNm. MN stays."""
    parts = [part.lower().replace("n", "N") for part in unit.split("MN")]
    return "MN".join(parts)


def _cause(text: str, rest: str) -> str:
    """Why the text is unreadable. `rest` is what follows a number at its start."""
    if re.fullmatch(r"(?i)[-+]? ?(nan|inf|infinity|unendlich|∞)", text):
        return "not_finite"
    if re.fullmatch(r"#[\w/!?]+|(Err|Fehler):\d+|#+", text):
        return "spreadsheet_error"
    has_two_numbers = re.search(r"(?i)\d\D*?( |;|oder|or|bis|±|\.\.|-) ?[-+]?\d", text)
    if has_two_numbers and "^" not in text:
        return "several"
    starts_like_a_unit = re.match(r"[^\W\d_]|[%\[]", rest)
    if starts_like_a_unit:
        return "unknown_unit"
    return "not_a_number"
