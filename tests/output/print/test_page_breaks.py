"""Where the pages of real PDFs end, wherever on a page the blocks come to stand."""

import shutil
from io import BytesIO
from pathlib import Path

import pytest
from pypdf import PdfReader
from support.commands import ENGINES
from support.course_files import issue, sheet_file

from baustatik.output.model.document import Document, Figures, Formulas, Heading, Paragraph, Table
from baustatik.output.model.drawing import Drawing, Label
from baustatik.output.model.formula import word
from baustatik.output.model.parse_tex import tex
from baustatik.output.print.page_layout import Layout
from baustatik.output.print.pdf.engines import typeset

FIRST_LAYOUT = Path(__file__).parent / "first_layout"


def figure(name, height):
    return Drawing((0, 0, 300, height), (), (Label(word(name), 50 + 20j, (0, 10, 100, 22)),))


def lines(count):
    return Formulas(tuple(tex(rf"\text{{Line{i}.}} \quad a + b = {i}") for i in range(count)))


def page_texts(pdf):
    return [page.extract_text() for page in PdfReader(BytesIO(pdf)).pages]


def at_each_height(blocks, engine):
    """The texts of the pages, with the blocks further and further down the first."""
    documents = []
    for count in range(10, 45, 3):
        filler = [Paragraph((f"Filler {i}.",)) for i in range(count)]
        documents.append(Document("en", "Test", (*filler, *blocks)))
    return [page_texts(pdf) for pdf in typeset(documents, engine, Layout())]


def page_of(name, pages):
    (number,) = [i for i, text in enumerate(pages) if name in text]
    return number


STATE = Heading(3, ("State",))
TABLE = Table((), ((("Poles",),),) + ((("row",),),) * 3, "l")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("blocks", "together"),
    [
        ([STATE, Figures((figure("System", 170), figure("Diagram", 170)))], "State System Diagram"),
        ([STATE, Figures((figure("Plan", 150),)), TABLE], "State Plan Poles"),
        ([STATE, Figures((figure("Plan", 150),)), Paragraph(("So.",)), TABLE], "State Plan Poles"),
        (
            [STATE, Figures(tuple(figure(n, 115) for n in ("Sys", "Mom", "Shear")), True), TABLE],
            "Sys Shear",
        ),
        ([STATE, TABLE, Figures((figure("Plan", 150),))], "State Poles Plan"),
        ([lines(20), Heading(3, ("Results",)), TABLE], "Line18. Line19. Results Poles"),
        ([STATE, lines(25), Figures((figure("Body", 150),))], "Line23. Line24. Body"),
        ([STATE, Figures((figure("Body", 150),)), lines(25)], "State Body Line0. Line1."),
    ],
)
def test_figures_stay_with_what_they_belong_to(blocks, together, engine):
    seen = set()
    for pages in at_each_height(blocks, engine):
        numbers = {page_of(name, pages) for name in together.split()}
        assert len(numbers) == 1
        seen |= numbers
    assert seen == {0, 1} or "Line24." in together


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_step_leaves_no_hole(engine):
    blocks = [STATE, Figures((figure("System", 100),)), lines(30), Figures((figure("End", 100),))]
    third_full, *_ = at_each_height(blocks, engine)
    assert page_of("Line10.", third_full) == 0 and page_of("End", third_full) == 1


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("is_first_layout", [False, True])
def test_short_lines_stand_in_two_columns(tmp_path, engine, is_first_layout):
    layout = Layout(shutil.copytree(FIRST_LAYOUT, tmp_path / "look") if is_first_layout else None)
    values = Formulas(tuple(tex(rf"\text{{Value{i}}} = 2 \cdot {i}") for i in range(5)))
    (pdf,) = typeset([Document("en", "Test", (values,))], engine, layout)
    (text,) = page_texts(pdf)
    assert [row.count("Value") for row in text.splitlines() if "Value" in row] == [2, 2, 1]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_problems_of_a_worksheet_share_pages(tmp_path, engine):
    sheet = sheet_file(tmp_path, *["two-span-beam"] * 2, "three-span-beam", "two-hinged-frame")
    assert issue(sheet, 1, tmp_path / "out", engine).status == 0
    pages = page_texts((tmp_path / "out" / "worksheets" / "001.pdf").read_bytes())
    assert len(pages) <= 3
    for text in pages:
        assert text.count("Aufgabe ") == text.count("Gegeben")
