"""The embedded Typst, with its own fonts and no others unless they are named."""

from functools import cache
from pathlib import Path
from typing import Any


@cache  # Loading the fonts takes milliseconds, and is done once for all documents.
def typst_compiler(fonts: frozenset[Path]) -> Any:
    """Typst takes whole folders, and so also finds the bold face that lies beside each file."""
    import typst

    folders = sorted({str(file.parent) for file in fonts})
    return typst.Compiler(font_paths=folders, ignore_system_fonts=True)
