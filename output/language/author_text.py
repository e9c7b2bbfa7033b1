"""An author's own text, with its parameters filled in and its formulas read."""

import re
from collections.abc import Mapping

from ...errors import InputError
from ..model.document import Rich
from ..model.parse_tex import tex
from .wording import Words


def user_text(source: str, values: Mapping[str, float], words: Words) -> list[Rich]:
    """The paragraphs of an author's text: a sandboxed Jinja template with $…$ for formulas."""
    if "{{" in source or "{%" in source:
        from .text_sandbox import fill

        source = fill(source, values, words)
    paragraphs = []
    for paragraph in re.split(r"\n\s*\n", source.strip()):
        pieces = re.split(r"(?<!\\)\$", " ".join(paragraph.split()))
        if len(pieces) % 2 == 0:
            raise InputError(r"a $ opens a formula that is never closed. Close it, or write \$.")
        paragraphs.append(
            tuple(tex(p) if i % 2 else p.replace(r"\$", "$") for i, p in enumerate(pieces) if p)
        )
    return paragraphs
