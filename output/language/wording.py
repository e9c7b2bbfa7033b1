"""The wording of each language."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ..model.document import Rich, Strong
from ..model.formula import Math
from ..model.parse_tex import tex

CATALOGUES = Path(__file__).parent / "words"
Filling = str | int | Math | Rich


@cache
def catalogue(language: str, topic: str) -> dict[str, str]:
    return tomllib.loads((CATALOGUES / language / f"{topic}.toml").read_text(encoding="utf-8"))


@cache
def _pattern(language: str, key: str) -> tuple[str | Math | tuple[str], ...]:
    """Text, formulas, and placeholders as tuples of one name."""
    topic, name = key.split(".")
    parts: list[str | Math | tuple[str]] = []
    for piece in filter(None, re.split(r"(\$[^$]*\$|\{\w+\})", catalogue(language, topic)[name])):
        parts.append(
            tex(piece[1:-1]) if piece[0] == "$" else (piece[1:-1],) if piece[0] == "{" else piece
        )
    return tuple(parts)


class Words:
    """`words("force.title")` is the entry `title` of words/LANGUAGE/force.toml."""

    def __init__(self, language: str) -> None:
        self.language = language

    def __call__(self, key: str, /, **fillings: Filling) -> Rich:
        found: list[str | Math | Strong] = []
        for part in _pattern(self.language, key):
            value = fillings[part[0]] if isinstance(part, tuple) else part
            found += (
                value
                if isinstance(value, tuple)
                else [str(value) if isinstance(value, int) else value]
            )
        return tuple(found)

    def plain(self, key: str, /, **fillings: Filling) -> str:
        """For entries that hold no formula."""
        return "".join(map(str, self(key, **fillings)))

    def decimal(self, value: float, digits: int = 6) -> str:
        text = f"{value + 0.0:.{digits}g}".replace("-", "−")
        return text.replace(".", ",") if self.language == "de" else text

    def points(self, value: float) -> str:
        key = "sheet.point" if value == 1 else "sheet.points"
        return self.plain(key, count=self.decimal(round(value, 2)))

    def listing(self, items: Iterable[str | Math | Rich]) -> Rich:
        """a, b and c"""
        parts = [item if isinstance(item, tuple) else (item,) for item in items]
        joints = [", "] * (len(parts) - 2) + [self.plain("sheet.and"), ""]
        return tuple(
            p
            for part, joint in zip(parts, joints[-len(parts) :], strict=False)
            for p in (*part, joint)
        )
