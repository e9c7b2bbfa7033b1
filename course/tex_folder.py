"""`export tex`: writing the fragments and their figures, without undoing an edit."""

import hashlib
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..errors import InputError
from ..generator.files.writing import write_atomically
from ..generator.formats.locales import decimal_sign
from ..generator.formats.sheet_file import Sheet
from ..generator.variants.variant import Variant
from ..output.export.tex_fragments import fragments
from ..output.model.drawing import Drawing
from ..output.print.images.figure_files import figure_files
from .reporting import Progress
from .workers import Workers, all_cores

# Starting a process costs about as much as this many figures.
FIGURES_PER_PROCESS = 40
SEAL = "% Written by baustatik export tex, seal {}\n"


def write_fragments(
    sheet: Sheet, variants: Sequence[Sequence[Variant]], folder: Path, progress: Progress
) -> int:
    """`variants` holds each problem's copies. Returns the number of figures."""
    made = fragments(sheet, variants, folder)
    for path in made.sources:
        _require_unedited(path)
    for path, source in made.sources.items():
        write_atomically(path, _sealed(source))
    _write_figures(made.figures, decimal_sign(sheet.language), progress)
    return len(made.figures)


def _write_figures(figures: dict[Path, Drawing], decimal: str, progress: Progress) -> None:
    with Workers(min(all_cores(), len(figures) // FIGURES_PER_PROCESS)) as workers:
        made = workers.map(partial(figure_files, decimal=decimal), list(figures.values()))
        for done, (path, files) in enumerate(zip(figures, made, strict=True), 1):
            progress("figures", done, len(figures))
            for ending, content in files.items():
                write_atomically(path.with_suffix(f".{ending}"), content)


def _sealed(source: str) -> str:
    return SEAL.format(hashlib.sha256(source.encode()).hexdigest()[:12]) + source


def _require_unedited(path: Path) -> None:
    """Fragments invite editing, and a second export must not undo that."""
    if path.is_file():
        found = path.read_text("utf-8", errors="replace")
        _, _, below_seal = found.partition("\n")
        if found != _sealed(below_seal):
            raise InputError(
                "this file was edited, or does not come from an export. Move it away, or choose "
                "another folder with --out.",
                file=str(path),
            )
