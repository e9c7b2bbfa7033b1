"""Short calculations that share a line."""

from collections.abc import Iterable

from ..model.formula import GAP, Math
from ..model.text_metrics import width
from .equations import ROOM


def packed(calculations: Iterable[Math]) -> list[Math]:
    """Side by side as far as they fit, so that no line breaks inside one of them."""
    lines: list[Math] = []
    for calculation in filter(None, calculations):
        if lines and width(lines[-1] + GAP + calculation) <= ROOM:
            lines[-1] += GAP + calculation
        else:
            lines.append(calculation)
    return lines
