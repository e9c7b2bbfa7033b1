"""`export tex`: problems and solutions to \\input into a lecturer's own document."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...generator.formats.sheet_file import Sheet
from ...generator.variants.variant import Variant
from ..model import document as doc
from ..model.document import Block
from ..model.drawing import Drawing
from ..pages.problem import ProblemPages
from ..print.fitting import UNBROKEN_ROWS
from ..print.latex.blocks import LatexPrinter
from ..print.latex.text_and_math import formula, text
from ..print.page_layout import Layout
from ..print.web.blocks import pieces
from ..splitting import batches
from .asset_folder import ASSETS

PIECE_ROOM = 27.0  # ems, which fit a list in a plain article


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


@dataclass(frozen=True)
class Fragments:
    """The files of an export. A figure's path has no ending, since it is saved in several forms."""

    sources: dict[Path, str]
    figures: dict[Path, Drawing]


def fragments(sheet: Sheet, variants: Sequence[Sequence[Variant]], folder: Path) -> Fragments:
    """`variants` holds each problem's copies."""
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
    return Fragments(sources, figures)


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
