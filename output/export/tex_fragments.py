"""`export tex`: problems and solutions to \\input into a lecturer's own document."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ...course.workers import Progress, Workers, all_cores
from ...errors import InputError
from ...generator.files.writing import write_atomically
from ...generator.formats.sheet_file import Sheet
from ...generator.variants.variant import Variant
from ..model import document as doc
from ..model.document import Block
from ..model.drawing import Drawing
from ..pages.problem import ProblemPages
from ..print.fitting import UNBROKEN_ROWS
from ..print.images.figure_files import figure_files
from ..print.latex.blocks import LatexPrinter
from ..print.latex.text_and_math import formula, text
from ..print.page_layout import Layout
from ..print.web.blocks import pieces
from ..splitting import batches
from .asset_folder import ASSETS

PIECE_ROOM = 27.0  # ems, which fit a list in a plain article
# Starting a process costs about as much as this many figures.
FIGURES_PER_PROCESS = 40
SEAL = "% Written by baustatik export tex, seal {}\n"


class FragmentPrinter(LatexPrinter):
    """Leaves to TeX what depends on the text width, which only the lecturer's class knows."""

    def block(self, block: Block) -> str:
        match block:
            case doc.Formulas(lines, introduces):
                equations = (
                    "".join(
                        f"\\bspiece{{{formula(p, self.comma)}}}" for p in pieces(line, PIECE_ROOM)
                    )
                    for line in lines
                )
                return (
                    "\n".join(f"\\bsequation{{{e}}}" for e in equations) + r"\bskeep" * introduces
                )
            case doc.Figures(drawings, introduces):
                boxes = r"\bsnext".join(f"\\bsfit{{{self.drawing(d)}}}" for d in drawings)
                return f"\\bsdrawings{{{boxes}}}" + r"\bskeep" * introduces
            case doc.Table():
                return "\n".join(map(self.table, _short_tables(block)))
        return super().block(block)


def _short_tables(table: doc.Table) -> Iterator[doc.Table]:
    """A table that breaks over pages cannot stand in the boxes that exam classes use."""
    parts = batches(table.rows, UNBROKEN_ROWS) or [()]
    for i, rows in enumerate(parts, 1):
        yield replace(table, rows=tuple(rows), total=table.total if i == len(parts) else None)


def write_fragments(
    sheet: Sheet, variants: Sequence[Sequence[Variant]], folder: Path, progress: Progress
) -> int:
    """`variants` holds each problem's copies. Returns the number of figures."""
    printer = FragmentPrinter(sheet.language)
    style = [
        (ASSETS / f"{name}.sty").read_text("utf-8") for name in ("fragments-head", "fragments")
    ]
    sources = {folder / "baustatik.sty": Layout().render("baustatik.sty").join(style)}
    figures: dict[Path, Drawing] = {}
    for copy, hand in enumerate(zip(*variants, strict=True), 1):
        pages = [ProblemPages(variant, sheet.language, i) for i, variant in enumerate(hand, 1)]
        sources[folder / f"{copy:03}.tex"] = _example(sheet, pages, f"{copy:03}")
        for page in pages:
            for kind, blocks in (("problem", page.statement()), ("solution", page.solution())):
                name, own = f"{kind}-{page.position}", folder / f"{copy:03}"
                sources[own / f"{name}.tex"] = (
                    f"% {text(page.title)}, {page.words.points(page.variant.points)}\n"
                    f"\\begin{{bsfragment}}\n{printer.blocks(blocks)}\n\\end{{bsfragment}}\n"
                )
                drawings = (d for b in blocks if isinstance(b, doc.Figures) for d in b.drawings)
                figures |= {own / "figures" / f"{name}-{i}": d for i, d in enumerate(drawings, 1)}
    for path in sources:
        _require_unedited(path)
    for path, source in sources.items():
        write_atomically(path, _sealed(source))
    _write_figures(figures, printer.comma, progress)
    return len(figures)


def _write_figures(figures: dict[Path, Drawing], comma: bool, progress: Progress) -> None:
    with Workers(min(all_cores(), len(figures) // FIGURES_PER_PROCESS)) as workers:
        made = workers.map(partial(figure_files, comma=comma), list(figures.values()))
        for done, (path, files) in enumerate(zip(figures, made, strict=True), 1):
            progress("figures", done, len(figures))
            for ending, content in files.items():
                write_atomically(path.with_suffix(f".{ending}"), content)


def _example(sheet: Sheet, pages: Sequence[ProblemPages], copy: str) -> str:
    """A document that shows how the fragments are used."""
    lines = [
        r"\documentclass[a4paper]{article}",
        r"\usepackage[margin=20mm]{geometry}",
        r"\usepackage{baustatik}",
        r"\ifdefined\directlua\else\usepackage[T1]{fontenc}\fi",
        r"\begin{document}",
    ]
    printer = LatexPrinter(sheet.language)
    for page in pages:
        lines += [
            f"\\section*{{{printer.rich(page.heading().text)}}}",
            f"\\input{{{copy}/problem-{page.position}}}",
            f"\\subsection*{{{text(page.words.plain('sheet.solution'))}}}",
            f"\\input{{{copy}/solution-{page.position}}}",
        ]
    return "\n".join([*lines, r"\end{document}", ""])


def _sealed(source: str) -> str:
    return SEAL.format(hashlib.sha256(source.encode()).hexdigest()[:12]) + source


def _require_unedited(path: Path) -> None:
    """Fragments invite editing, and a second export must not undo that."""
    if path.is_file():
        found = path.read_text("utf-8", errors="replace")
        if found != _sealed(found.partition("\n")[2]):
            raise InputError(
                "this file was edited, or does not come from an export. Move it away, or choose "
                "another folder with --out.",
                file=str(path),
            )
