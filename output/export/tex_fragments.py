"""`export tex`: problems and solutions to \\input into a lecturer's own document."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pylatex import Command, NoEscape, Package

from ...generator.formats.sheet_file import Sheet
from ...generator.variants.variant import Variant
from ..model import document as doc
from ..model.document import Block
from ..model.drawing import Drawing
from ..model.formula import Math
from ..pages.problem import ProblemPages
from ..print.fitting import UNBROKEN_ROWS
from ..print.latex.blocks import LatexPrinter
from ..print.latex.drawn_words import word_shapes
from ..print.latex.frame import empty_article
from ..print.latex.text_and_math import formula, text
from ..print.page_layout import Layout
from ..print.web.blocks import pieces
from ..splitting import batches
from .asset_folder import ASSETS

PIECE_ROOM = 27.0  # ems, which fit a list in a plain article


class FragmentPrinter(LatexPrinter):
    """Leaves to TeX what depends on the text width, which only the lecturer's class knows."""

    def equation(self, math: Math) -> str:
        sources = (formula(piece, self.decimal_sign) for piece in pieces(math, PIECE_ROOM))
        boxes = "".join(f"\\bspiece{{{source}}}" for source in sources)
        return f"\\bsequation{{{boxes}}}"

    def figures(self, drawings: Sequence[Drawing]) -> str:
        boxes = r"\bsnext".join(f"\\bsfit{{{self.drawing(drawing)}}}" for drawing in drawings)
        return f"\\bsdrawings{{{boxes}}}"

    def table(self, table: doc.Table) -> str:
        return "\n".join(map(super().table, _short_tables(table)))


def _short_tables(table: doc.Table) -> Iterator[doc.Table]:
    """A table that breaks over pages cannot stand in the boxes that exam classes use."""
    if not table.rows:
        yield table
        return
    *earlier, last = batches(table.rows, UNBROKEN_ROWS)
    for rows in earlier:
        yield replace(table, rows=tuple(rows), total=None)
    yield replace(table, rows=tuple(last))


@dataclass(frozen=True)
class Fragments:
    """The files of an export. A figure's path has no ending, since it is saved in several forms."""

    sources: dict[Path, str]
    figures: dict[Path, Drawing]


def fragments(sheet: Sheet, variants: Sequence[Sequence[Variant]], folder: Path) -> Fragments:
    """`variants` holds each problem's copies."""
    sources = {folder / "baustatik.sty": _style_file()}
    figures: dict[Path, Drawing] = {}
    for number, problems in enumerate(zip(*variants, strict=True), 1):
        copy = f"{number:03}"
        pages = [ProblemPages.on_sheet(sheet, i, variant) for i, variant in enumerate(problems, 1)]
        sources[folder / f"{copy}.tex"] = _example(sheet, pages, copy)
        for page in pages:
            parts = {
                f"problem-{page.position}": page.statement(),
                f"solution-{page.position}": page.solution(),
            }
            for name, blocks in parts.items():
                sources[folder / copy / f"{name}.tex"] = _fragment(page, blocks)
                for i, drawing in enumerate(_drawings(blocks), 1):
                    figures[folder / copy / "figures" / f"{name}-{i}"] = drawing
    return Fragments(sources, figures)


def _style_file() -> str:
    """The macros of the worksheets, and around them what only fragments need."""
    before = (ASSETS / "fragments-head.sty").read_text("utf-8")
    after = (ASSETS / "fragments.sty").read_text("utf-8")
    return before + Layout().render("baustatik.sty") + after


def _fragment(page: ProblemPages, blocks: Sequence[Block]) -> str:
    comment = f"% {text(page.title)}, {page.words.points(page.variant.points)}"
    body = FragmentPrinter(page.language).blocks(blocks)
    return f"{comment}\n\\begin{{bsfragment}}\n{word_shapes(body)}{body}\n\\end{{bsfragment}}\n"


def _drawings(blocks: Sequence[Block]) -> Iterator[Drawing]:
    for block in blocks:
        if isinstance(block, doc.Figures):
            yield from block.drawings


def _example(sheet: Sheet, pages: Sequence[ProblemPages], copy: str) -> str:
    """A document that shows how the fragments are used."""
    document = empty_article(["a4paper"])
    document.packages |= [Package("geometry", options="margin=20mm"), Package("baustatik")]
    document.preamble.append(NoEscape(r"\ifdefined\directlua\else\usepackage[T1]{fontenc}\fi"))
    printer = LatexPrinter(sheet.language)
    for page in pages:
        document += [
            Command("section*", NoEscape(printer.rich(page.heading().text))),
            Command("input", NoEscape(f"{copy}/problem-{page.position}")),
            Command("subsection*", NoEscape(text(page.words.plain("sheet.solution")))),
            Command("input", NoEscape(f"{copy}/solution-{page.position}")),
        ]
    if shapes := word_shapes(document.dumps()):
        document.preamble.append(NoEscape(shapes))
    return f"{document.dumps()}\n"
