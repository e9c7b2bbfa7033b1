"""Words that a basic pdflatex has no font for, drawn from their outlines.

pdflatex can neither join Arabic letters nor stack Devanagari ones. So Typst sets each word, and
the outlines that it gives are handed to pdflatex.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from fontTools.misc.transform import Transform
from fontTools.pens.basePen import BasePen
from fontTools.pens.transformPen import TransformPen
from fontTools.svgLib.path import parse_path

from ..fonts import FontChoice
from ..page_layout import BUNDLED
from ..scripts import JOINERS, code_point, is_right_to_left
from ..typst_compiler import typst_compiler

SVG = "{http://www.w3.org/2000/svg}"
LINK = "{http://www.w3.org/1999/xlink}href"
NO_PATH = "0 0 m"
Point = tuple[float, float]


class _PdfPen(BasePen):  # type: ignore[misc]
    """Collects PDF's operators. The base class makes quadratic curves cubic."""

    def __init__(self) -> None:
        super().__init__()
        self.operators: list[str] = []

    def _moveTo(self, point: Point) -> None:
        self._add("m", point)

    def _lineTo(self, point: Point) -> None:
        self._add("l", point)

    def _curveToOne(self, first: Point, second: Point, end: Point) -> None:
        self._add("c", first, second, end)

    def _add(self, operator: str, *points: Point) -> None:
        numbers = [f"{round(value, 2):g}" for point in points for value in point]
        self.operators.append(" ".join([*numbers, operator]))


def drawn_word(word: str, right_to_left: bool, fonts: FontChoice) -> str:
    """LaTeX for the word. One with a letter that no font has is spelt out."""
    if fonts.missing.isdisjoint(word):
        return _shaped(word, right_to_left, FontChoice(fonts.families, frozenset()))
    letters = [letter for letter in word if letter not in JOINERS]
    if right_to_left:
        letters.reverse()
    spelt = []
    for letter in letters:
        if letter in fonts.missing:
            spelt.append(code_point(letter))
        else:
            spelt.append(drawn_word(letter, right_to_left, fonts))
    return r"\allowbreak ".join(spelt)


@lru_cache(maxsize=2048)  # A word takes milliseconds, and those of a title are on every page.
def _shaped(word: str, right_to_left: bool, fonts: FontChoice) -> str:
    inputs = fonts.inputs | {"word": word, "direction": "rtl" if right_to_left else "ltr"}
    source = (BUNDLED / "word.typ").read_bytes()
    pages = typst_compiler(fonts.files).compile(input=source, format="svg", sys_inputs=inputs)
    regular, bold = (_glyphs(word, ElementTree.fromstring(page)) for page in pages)
    return f"\\bsweights{{%\n{regular}}}{{%\n{bold}}}"


def _glyphs(word: str, page: ElementTree.Element) -> str:
    """They also tell a PDF reader the letters, which it expects in their order on the page."""
    parts = [word]
    if is_right_to_left(word):
        parts = list(reversed(word))
    width = float(page.attrib["width"].removesuffix("pt")) / len(parts)
    paths = [_path(page)] + [NO_PATH] * (len(parts) - 1)
    return "".join(
        f"\\bsglyph{{{part.encode('utf-16-be').hex()}}}{{{width:.3f}}}{{{path}}}%\n"
        for part, path in zip(parts, paths, strict=True)
    )


def _path(page: ElementTree.Element) -> str:
    outlines = {}
    for symbol in page.iter(f"{SVG}symbol"):
        outlines[f"#{symbol.attrib['id']}"] = "".join(path.get("d", "") for path in symbol)
    pen = _PdfPen()
    # In SVG, y runs down.
    for name, place in _placed_glyphs(page, Transform().scale(1, -1)):
        parse_path(outlines[name], TransformPen(pen, place))
    return "\n".join(pen.operators) or NO_PATH


def _placed_glyphs(element: ElementTree.Element, outer: Any) -> Iterator[tuple[str, Any]]:
    place = outer.transform(_transform(element.get("transform", "")))
    if element.tag == f"{SVG}use":
        x, y = float(element.get("x", 0)), float(element.get("y", 0))
        yield element.attrib[LINK], place.translate(x, y)
    for child in element:
        yield from _placed_glyphs(child, place)


def _transform(attribute: str) -> Any:
    """Typst writes one of these three."""
    kind, _, arguments = attribute.removesuffix(")").partition("(")
    numbers = [float(number) for number in arguments.replace(",", " ").split()]
    if kind == "translate":
        return Transform().translate(*numbers)
    if kind == "scale":
        return Transform().scale(*numbers)
    return Transform(*numbers)
