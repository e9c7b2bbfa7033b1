"""An author's own text, with its parameters filled in and its formulas read."""

import re
from collections.abc import Callable

from ...errors import InputError
from ...generator.variants.variant import Variant, as_text
from ..model.document import Rich
from ..model.formula import Math
from ..model.parse_tex import tex
from .text_formulas import GROUP_MARK, MarkedFormulas
from .wording import Words

BLANK_LINE = re.compile(r"\n\s*\n")
DOLLAR = re.compile(r"(?<!\\)\$")


def user_text(
    source: str, variant: Variant, words: Words, as_formula: Callable[[float], Math]
) -> list[Rich]:
    """The paragraphs of an author's text: a sandboxed Jinja template with $…$ for formulas.

    `as_formula` writes a value that holds symbols.
    """
    marked: dict[str, float] = {}
    if "{{" in source or "{%" in source:
        from .text_sandbox import fill

        source, marked = fill(source, variant, words)
    formulas = MarkedFormulas({mark: as_formula(value) for mark, value in marked.items()})
    try:
        return [_paragraph(text, formulas) for text in BLANK_LINE.split(source.strip())]
    except InputError as error:
        for mark, value in marked.items():
            error.message = error.message.replace(mark, as_text(value))
        raise


def _paragraph(source: str, formulas: MarkedFormulas) -> Rich:
    # Text and formulas take turns, with text first and last.
    pieces = DOLLAR.split(" ".join(source.split()))
    if len(pieces) % 2 == 0:
        raise InputError(r"a $ opens a formula that is never closed. Close it, or write \$.")
    parts: list[str | Math] = []
    for index, piece in enumerate(pieces):
        if not piece:
            continue
        if index % 2 == 1:
            parts.append(formulas.in_formula(tex(piece.replace(GROUP_MARK, ""))))
        else:
            text = piece.replace(GROUP_MARK, "\N{NARROW NO-BREAK SPACE}")
            parts += formulas.in_text(text.replace(r"\$", "$"))
    return tuple(parts)
