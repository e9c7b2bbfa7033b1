"""Numbers as students write them: with either decimal sign, powers of ten, fractions and units."""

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
MONTH = r"(jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
DATE = re.compile(
    rf"\d{{1,2}}[-./ ]*{MONTH}([-./, ]*\d{{2,4}})?|{MONTH}[-./ ]*\d{{1,4}}(,? \d{{4}})?"
    r"|(\d{1,2}\.\d{1,2}\.(\d\d|\d{4})?|\d{1,2}/\d{1,2}/(\d\d|\d{4})|\d{4}-\d\d-\d\d)([ T][\d:]+)?"
    r"|\d{1,2}:\d\d(:\d\d)?",
    re.IGNORECASE,
)
LEAD = re.compile(r"'?(?:(?:[^\W\d]|\d+\.[^\W\d])[\w',() ]*?(?=[=≈]))?(?:[=≈~] ?|ca\. ?)?")
# Each way to write digits, with the marks that only group them.
DIGITS = (
    (r"[1-9]\d{0,2}(?:\.\d{3})+,\d*|[1-9]\d{0,2}(?:\.\d{3}){2,}", "."),
    (r"[1-9]\d{0,2}(?:,\d{3})+\.\d*|[1-9]\d{0,2}(?:,\d{3}){2,}", ","),
    (r"[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d*)?|\d+[.,](?:\d{3} )+\d{1,3}(?!/)", " '"),
    (r"\d+(?:[.,]\d*)?|[.,]\d+", ""),
)
PLAIN = "(?:" + "|".join(pattern for pattern, _ in DIGITS) + r")(?!\d)"
TEN = r"10 ?(?:\^|\*\*) ?(?:[-+]? ?\d+|[({] ?[-+]? ?\d+ ?[)}])"
FACTOR = rf"(?:(?:√|sqrt|wurzel) ?(?:{PLAIN}|\( ?{PLAIN} ?\))|{TEN}|{PLAIN}(?: ?e[-+]?\d+)?)"
PRODUCT = rf"{FACTOR}(?: ?[*x/] ?{FACTOR}| ?(?=√){FACTOR}){{0,3}}"
WHOLE = re.compile(rf"(\()? ?([-+]?) ?({PRODUCT}) ?(?(1)\))(?![\d.,^])(.*)", re.I | re.ASCII)
PARTS = re.compile(rf"(/)? ?({FACTOR})", re.IGNORECASE | re.ASCII)
AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
USUAL = re.compile(r"-?[0-9]{1,20}([.,][0-9]{1,20})?")
NOTHING = re.compile(r"[-\s/]*|k\. ?a\.?|n/?a", re.IGNORECASE)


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
        asked = unit_named(unit) or Unit("", NUMBER)
        if asked.dimension[:2] != self.unit.dimension[:2]:
            return None
        return self.value * (self.unit.size / asked.size)


def tidy(text: str) -> str:
    """One spelling for each sign. Raised digits become a power before they can lose their height."""
    if len(text) > MAX_LENGTH and len(text := text.strip()) > MAX_LENGTH:
        raise UnreadableError("too_long")
    if not text.isascii():
        text = RAISED.sub(lambda found: f"^{found[0]}", text.translate(SIGNS))
        text = VULGAR.sub(_improper, text).replace("º", "°")
        text = unicodedata.normalize("NFKC", text).translate(SIGNS)
    return " ".join(INVISIBLE.sub("", text).split())


def _improper(found: re.Match[str]) -> str:
    top, bottom = map(int, unicodedata.normalize("NFKC", found[2]).split("⁄"))
    return f" {int(found[1] or 0) * bottom + top}/{bottom} "


def is_blank(text: str) -> bool:
    """Nothing, or a dash that stands for nothing."""
    return bool(NOTHING.fullmatch(INVISIBLE.sub("", text).translate(SIGNS).strip()))


def without_lead(text: str) -> str:
    """Without a leading `=` or `X1 =`."""
    return text[lead.end() :] if (lead := LEAD.match(text)) else text


def read_number(text: str) -> Reading:
    if USUAL.fullmatch(text) and not AMBIGUOUS.fullmatch(text.lstrip("-")):
        return Reading(float(text.replace(",", ".")) + 0.0)
    text = without_lead(tidy(text))
    if DATE.fullmatch(text):
        raise UnreadableError("date")
    found = WHOLE.fullmatch(text)
    rest = found[4].strip() if found else ""
    unit = unit_named(rest) if rest else None
    if not found or (rest and not unit) or (found[1] and not found[2]):
        raise UnreadableError(_cause(text, rest))
    sign = -1 if found[2] == "-" else 1
    grouped = sign * float(re.sub("[.,]", "", found[3])) if AMBIGUOUS.fullmatch(found[3]) else None
    return Reading(sign * _product(found[3]) + 0.0, unit, grouped)


def _product(text: str) -> float:
    parts, value = PARTS.findall(text), 1.0
    if sum(bool(slash) for slash, _ in parts) > 1:
        raise UnreadableError("not_a_number")
    for slash, factor in parts:
        size = _factor(factor.lower())
        if slash and not size:
            raise UnreadableError("not_finite")
        value = value / size if slash else value * size
    return require_finite(value)


def _factor(text: str) -> float:
    if root := re.fullmatch(r"(?:√|sqrt|wurzel)[ (]*(.*?)[ )]*", text):
        return math.sqrt(_factor(root[1]))
    if power := re.fullmatch(r"10 ?(?:\^|\*\*)(.*)", text):
        text = "1e" + re.sub(r"[ (){}]", "", power[1])
    digits, _, exponent = (part.strip() for part in text.partition("e"))
    marks = next(marks for pattern, marks in DIGITS if re.fullmatch(pattern, digits))
    digits = "".join(c for c in digits if c not in marks).replace(",", ".")
    return require_finite(float(f"{digits}e{exponent or 0}"))


def require_finite(value: float) -> float:
    if not abs(value) < LARGEST:
        raise UnreadableError("not_finite")
    return value


@lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit | None:
    """Also in brackets or in the wrong case. MN and mN are the only letters where case matters."""
    text = re.sub(r"^\[(.*)\]$", r"\1", tidy(text).lstrip("* ").rstrip("."))
    if re.fullmatch("(?i)grad|degrees?", text):
        text = "deg"
    lowered = text.replace("MN", "\0").lower().replace("n", "N").replace("\0", "MN")
    return parse_unit(text) or (None if "mN" in lowered else parse_unit(lowered))


def _cause(text: str, rest: str) -> str:
    if re.fullmatch(r"(?i)[-+]? ?(nan|inf|infinity|unendlich|∞)", text):
        return "not_finite"
    if re.fullmatch(r"#[\w/!?]+|(Err|Fehler):\d+|#+", text):
        return "spreadsheet_error"
    if re.search(r"(?i)\d\D*?( |;|oder|or|bis|±|\.\.|-) ?[-+]?\d", text) and "^" not in text:
        return "several"
    return "unknown_unit" if re.match(r"[^\W\d_]|[%\[]", rest) else "not_a_number"
