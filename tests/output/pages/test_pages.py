"""The printed pages of the bundled templates, and the checks that judge them."""

import re
import tomllib
from dataclasses import replace
from io import BytesIO

import pytest
from pypdf import PdfReader
from support.arithmetic import check_arithmetic
from support.commands import ENGINES, needs_tex
from support.labels import check_labels, drawings_of
from support.page_corpus import METHODS
from support.problems import blocks_of, case_variant, expected_figures, variant
from support.random_structures import problem_for
from support.symbols import with_numbers

from baustatik.generator.formats.template import bundled_names, load_template
from baustatik.generator.variants.variant import draw_variant
from baustatik.output.language.wording import CATALOGUES
from baustatik.output.model.document import TEXT_WIDTH, Document, Figures, Formulas, Paragraph
from baustatik.output.model.drawing import Drawing, Label
from baustatik.output.model.formula import word
from baustatik.output.model.parse_tex import tex
from baustatik.output.print.latex.blocks import latex_file, latex_pages
from baustatik.output.print.page_layout import Layout
from baustatik.output.print.pdf.engines import run_pdflatex, typeset


@pytest.mark.parametrize("name", bundled_names())
def test_variants_add_up_and_labels_are_clear(name):
    template = load_template(name)
    for seed in range(1 if template.spec.symbols else 4):
        blocks = blocks_of(draw_variant(template, str(seed)), ["de", "en"][seed % 2])
        assert check_labels(blocks) > 0
        assert check_arithmetic(with_numbers(blocks, template.spec.symbols)) > 0


@pytest.mark.parametrize(
    "line",
    [
        r"M = 2.5 \cdot 4.1234 = 10.312",
        r"X = -\frac{12}{4.5} = 2.6667",
        r"Q(x) = 10 - 2\,\left(x - 1\right) = -2\,x + 8",
        r"\sum V: \quad R_a - 3 \cdot 4 = 0 \quad\Rightarrow\quad R_a = 13",
    ],
)
def test_the_arithmetic_check_catches_a_wrong_line(line):
    with pytest.raises(AssertionError):
        check_arithmetic([Formulas((tex(line),))])


def test_the_label_check_catches_an_overlap():
    drawing = drawings_of(blocks_of(case_variant("dallmann-2.1")))[0]
    with pytest.raises(AssertionError):
        check_labels([Figures((replace(drawing, labels=drawing.labels * 2),))])


def test_both_languages_have_the_same_entries_and_placeholders():
    def entries(language):
        return {
            (path.stem, key): set(re.findall(r"\{(\w+)\}", re.sub(r"\$[^$]*\$", "", text)))
            for path in (CATALOGUES / language).glob("*.toml")
            for key, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
        }

    assert len(entries("de")) > 300
    assert entries("de") == entries("en")


def mixed_document(language):
    """Every method, on book cases and on random structures, whose lines are the longest."""
    cases = [
        name for name, (_, rows) in expected_figures().items() if rows[0]["exact"] != "movable"
    ]
    solved = [
        *map(case_variant, cases[language == "de" :: 4]),
        *(variant(problem_for(m, 3 + len(m))) for m in METHODS),
    ]
    return Document(
        language, "Test", tuple(block for v in solved for block in blocks_of(v, language))
    )


@needs_tex
@pytest.mark.parametrize("language", ["de", "en"])
def test_pdflatex_finds_no_line_too_wide(language):
    pages = latex_pages(mixed_document(language), Layout())
    _, log = run_pdflatex(latex_file([pages], language, Layout()), Layout())
    assert "Output written" in log
    assert not re.findall(r"Overfull \\[hv]box.*|Missing character.*", log)


def printed_text(document, engine):
    """The size and the distance from the left margin of each piece of text."""
    pages, found = PdfReader(BytesIO(typeset([document], engine, Layout())[0])).pages, []
    margin = (float(pages[0].mediabox.width) - TEXT_WIDTH) / 2

    def visit(text, outer, inner, font, size):
        if text.strip():
            found.append((size * abs(inner[3] * outer[3]), inner[4] * outer[0] + outer[4] - margin))

    for page in pages:
        page.extract_text(visitor_text=visit)
    return found


@pytest.mark.parametrize("engine", ENGINES)
def test_text_stays_within_the_margins(engine):
    places = [place for _, place in printed_text(mixed_document("de"), engine)]
    assert min(places) >= -2 and max(places) <= TEXT_WIDTH


@pytest.mark.parametrize("engine", ENGINES)
def test_blocks_kept_together_part_where_no_page_can_hold_them(engine):
    blocks = tuple(Paragraph((f"Line {i}.",), introduces=True) for i in range(120))
    (pdf,) = typeset([Document("en", "Test", blocks)], engine, Layout())
    counts = [page.extract_text().count("Line") for page in PdfReader(BytesIO(pdf)).pages]
    # A line with its space takes at least 14 pt of a page's 717.
    assert sum(counts) == 120 and max(counts) <= 717 / 14


@pytest.mark.parametrize("engine", ENGINES)
def test_tall_figures_kept_together_are_all_printed(engine):
    label = Label(word("Figure"), 20 + 290j, (0, 280, 40, 292))
    blocks = (Figures((Drawing((0, 0, 100, 300), (), (label,)),), introduces=True),) * 7
    (pdf,) = typeset([Document("en", "Test", blocks)], engine, Layout())
    counts = [page.extract_text().count("Figure") for page in PdfReader(BytesIO(pdf)).pages]
    assert sum(counts) == 7 and max(counts) == 2


@pytest.mark.parametrize("engine", ENGINES)
def test_figures_are_lettered_at_seven_points_or_more(engine):
    document = mixed_document("de")
    figures = replace(document, blocks=tuple(b for b in document.blocks if isinstance(b, Figures)))
    assert min(size for size, _ in printed_text(figures, engine)) >= 6.95
