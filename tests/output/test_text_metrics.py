"""Measured widths, against the fonts and against what the engines and the web lettering set."""

import json
import re
import shutil

import pytest
import typst
from support import font_table
from support.commands import needs_tex
from support.labels import drawings_of
from support.page_corpus import corpus_variant
from support.problems import blocks_of

from baustatik.output.model import font_widths
from baustatik.output.model.document import TEXT_SIZE, Formulas
from baustatik.output.model.drawing import Label
from baustatik.output.model.formula import word
from baustatik.output.model.parse_tex import tex
from baustatik.output.model.text_metrics import label_width, width
from baustatik.output.print.latex.blocks import latex_file
from baustatik.output.print.latex.text_and_math import formula
from baustatik.output.print.page_layout import BUNDLED, Layout
from baustatik.output.print.pdf.engines import run_pdflatex
from baustatik.output.print.typst.text_and_math import MathPrinter, Variables
from baustatik.output.print.web.lettering import lettering

CASES = ("03-trussedbeam", "09-ilframe", "10-symbolic", "14-sway")


@pytest.fixture(scope="module")
def blocks():
    return [block for case in CASES for block in blocks_of(corpus_variant(f"pages/{case}"), "de")]


@pytest.fixture(scope="module")
def labels(blocks):
    found = [label.math for drawing in drawings_of(blocks) for label in drawing.labels]
    found += [word("Größte Stützkräfte"), tex(r"\Delta T = -1234567"), tex(r"\bar M_{T,ab}")]
    return list(dict.fromkeys(found))


@pytest.fixture(scope="module")
def lines(blocks):
    found = [line for block in blocks if isinstance(block, Formulas) for line in block.lines]
    return list(dict.fromkeys(found))


def set_by_pdflatex(formulas, as_labels):
    font, style = (r"\bslettering", "") if as_labels else ("", r"\displaystyle ")
    boxes = [
        rf"\setbox0\hbox{{{font}${style}{formula(math, ',')}$}}\typeout{{WIDTH \the\wd0}}"
        for math in formulas
    ]
    _, log = run_pdflatex(
        latex_file(["\n".join([*boxes, r"Widths\bsfinish{}"])], "de", Layout()), Layout()
    )
    return [float(found) for found in re.findall(r"WIDTH ([\d.]+)pt", log)]


def set_by_typst(formulas, as_labels, folder):
    variables = Variables()
    printer = MathPrinter(",", variables, figure=as_labels)
    bodies = []
    for math in formulas:
        if as_labels:
            body = printer.plain(math) or f"inline({printer.content(math)})"
            bodies.append(f"text(8.5pt,{body})")
        else:
            bodies.append(f"displayed({printer.content(math)})")
    shutil.copy(BUNDLED / "style.typ", folder)
    (folder / "widths.typ").write_text(
        f'#import "style.typ": *\n#show: lettered\n{variables.definitions()}'
        f"#context [#metadata(({','.join(bodies)},).map(b => measure(b).width.pt()))<widths>]",
        encoding="utf-8",
    )
    compiler = typst.Compiler(str(folder / "widths.typ"), ignore_system_fonts=True)
    return json.loads(compiler.query("<widths>", field="value", one=True))


@needs_tex
def test_the_table_is_that_of_the_installed_fonts():
    for name, sizes in font_table.measured().items():
        assert getattr(font_widths, name) == sizes


@needs_tex
def test_labels_are_as_wide_as_pdflatex_sets_them(labels):
    for math, real in zip(labels, set_by_pdflatex(labels, as_labels=True), strict=True):
        # Kerning is not measured, and nearly always narrows.
        assert real - 0.3 <= label_width(math) <= 1.04 * real + 1, math


def test_labels_have_room_in_typst(labels, tmp_path):
    for math, real in zip(labels, set_by_typst(labels, True, tmp_path), strict=True):
        assert real - 0.6 <= label_width(math) <= 1.15 * real + 1, math


def test_labels_have_room_on_a_web_page(labels):
    for math in labels:
        runs = lettering(Label(math, 0j, (0, 0, 0, 0)), ",").runs
        real = max(run.at.real + run.width for run in runs) - min(run.at.real for run in runs)
        # A label keeps a point clear on either side.
        assert real <= label_width(math) + 1.5, math


@needs_tex
def test_formulas_are_as_wide_as_pdflatex_sets_them(lines):
    for math, real in zip(lines, set_by_pdflatex(lines, as_labels=False), strict=True):
        assert 0.99 * real <= TEXT_SIZE * width(math) <= 1.12 * real + 2, math


def test_formulas_have_room_in_typst(lines, tmp_path):
    for math, real in zip(lines, set_by_typst(lines, False, tmp_path), strict=True):
        assert 0.98 * real <= TEXT_SIZE * width(math) <= 1.25 * real + 2, math
