"""What Moodle and ILIAS share: HTML without a style sheet, and formulas for MathJax."""

import re
from abc import abstractmethod
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement

from ..model.document import Field
from ..model.formula import EQUALS, Math
from ..print.web.blocks import HtmlPrinter
from ..print.web.markup import escaped, printable
from ..print.web.mathjax import mathjax
from .exercises import Exercise, NumberGap

CELL = "padding:2px 8px;vertical-align:middle;text-align:"
STYLES = {
    "aside": "font-size:80%;font-weight:normal",
    "note": "font-size:90%;color:#555555",
    "formula": "margin-left:1.5em;line-height:2.6",
    "continued": "margin-left:3em;margin-top:-0.8em;line-height:2.6",
    "figures": "text-align:center",
    "scrolling": "overflow-x:auto;margin-bottom:1em",
    "table": "margin:auto;border-collapse:collapse;border-bottom:2px solid;border-top:2px solid",
    "rows": "border-top:1px solid",
    "left": CELL + "left",
    "center": CELL + "center",
    "right": CELL + "right",
}
# What would open a formula, a gap or a link to a file. An invisible joiner follows it.
OPENER = re.compile(r"\\|\$(?=\$)|@(?=@)|#(?=#)|\[(?=[/_]?(?:gap|tex))", re.IGNORECASE)


class LmsPrinter(HtmlPrinter):
    """Prints one exercise."""

    top = 3
    advice_on_numbers: tuple[str, ...] = ("sheet.advice", "export.numbers_only")

    def __init__(self, exercise: Exercise, language: str) -> None:
        super().__init__(language)
        self.exercise = exercise

    @abstractmethod
    def gap(self, gap: NumberGap) -> str: ...

    @abstractmethod
    def delimited(self, tex: str) -> str: ...

    def text(self, text: str) -> str:
        inert = escaped(OPENER.sub("\\g<0>\u2060", printable(text)))
        return inert.replace("{", "&#123;").replace("}", "&#125;")

    def math(self, math: Math, display: bool = False) -> str:
        tex = mathjax(math, self.decimal_sign)
        if display:
            tex = r"\displaystyle " + tex
        # A colon after a brace could open a gap.
        return self.delimited(tex.replace("&", "&amp;").replace(":", "&#58;").replace("{#", "{ #"))

    def element(self, name: str, role: str, content: str) -> str:
        return f'<{name} style="{STYLES[role]}">{content}</{name}>'

    def field(self, field: Field) -> str:
        gap = self.exercise.gaps.get(field.name)
        answer = f"{self.gap(gap)} {self.text(field.unit)}" if gap else "…"
        aside = field.points if gap else f"{field.name}, {field.points}"
        explanation = self.rich(field.meaning) + self.text(f" ({aside})")
        note = self.element("span", "note", explanation)
        return f"<p>{self.rich(field.symbol)} {self.math(EQUALS)} {answer}<br />{note}</p>"

    def statement(self) -> str:
        """The code comes first, since an export of the responses may cut the text short."""
        code = f"{self.words.plain('layout.variant')} {self.exercise.code}"
        return self.element("p", "note", self.text(code)) + self.blocks(self.exercise.statement())

    def advice(self) -> str:
        if self.exercise.gaps:
            sentences = [self.words(key) for key in self.advice_on_numbers]
            if self.exercise.discussion:
                sentences.append(self.words("export.discussion"))
        elif names := self.exercise.field_names:
            sentences = [self.words("export.named_lines", name=names[0])]
        else:
            sentences = [self.words("export.essay")]
        return self.element("p", "note", " ".join(map(self.rich, sentences)))


def decimal(value: float) -> str:
    """With a point and without an exponent, which is the one spelling that both systems read."""
    rounded = Decimal(f"{value:z.12g}")
    return f"{rounded:f}"


def child(parent: Element, path: str, text: str | None = None, /, **attributes: str) -> Element:
    """New elements along a path such as name/text. The last one gets the text and the attributes."""
    for name in path.split("/"):
        parent = SubElement(parent, name)
    parent.text = text
    parent.attrib |= attributes
    return parent
