"""An author's own text, with its parameters filled in and its formulas read."""

import re

from ...errors import InputError
from ...generator.variants.variant import Variant
from ..model.document import Rich
from ..model.formula import Math
from ..model.parse_tex import tex
from .wording import Words

BLANK_LINE = re.compile(r"\n\s*\n")
DOLLAR = re.compile(r"(?<!\\)\$")


def user_text(source: str, variant: Variant, words: Words) -> list[Rich]:
    """The paragraphs of an author's text: a sandboxed Jinja template with $…$ for formulas."""
    if "{{" in source or "{%" in source:
        from .text_sandbox import fill

        source = fill(source, variant, words)
    return [_paragraph(text) for text in BLANK_LINE.split(source.strip())]


def _paragraph(source: str) -> Rich:
    # Text and formulas take turns, with text first and last.
    pieces = DOLLAR.split(" ".join(source.split()))
    if len(pieces) % 2 == 0:
        raise InputError(r"a $ opens a formula that is never closed. Close it, or write \$.")
    parts: list[str | Math] = []
    for index, piece in enumerate(pieces):
        if not piece:
            continue
        if index % 2 == 1:
            parts.append(tex(piece))
        else:
            parts.append(piece.replace(r"\$", "$"))
    return tuple(parts)
