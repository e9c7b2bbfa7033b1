import os
import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from pypdf import PdfReader
from support.commands import baustatik, needs_tex, pdf_text, write_sheet
from support.export_course import awkward, course, export, propped

from baustatik.output.model.drawing import Drawing, Path, Pen
from baustatik.output.print.images.figure_files import figure_files

has_exam = shutil.which("kpsewhich") and subprocess.getoutput("kpsewhich exam.cls")
needs_exam = pytest.mark.skipif(not has_exam and not os.environ.get("CI"), reason="needs exam.cls")
ARTICLE = r"""\documentclass{article}
\usepackage{baustatik}
\begin{document}
Before.\input{001/problem-1}\input{001/solution-1}\input{001/problem-2}\input{001/solution-2}After.
\end{document}"""
EXAM = r"""\documentclass[OPTIONS]{exam}
\usepackage[ngerman]{babel}
\usepackage{xcolor,baustatik}
\begin{document}\begin{questions}
\question[6] \input{001/problem-1}
\begin{solution}\input{001/solution-1}\end{solution}
\question \begin{parts}\part[3] \input{001/problem-2}\end{parts}
\end{questions}\end{document}"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    here = tmp_path_factory.mktemp("tex")
    problem = propped(parameters={"l": [4], "q": [12.5]})
    export("tex", course(here, problem, awkward("50% & #1"), language="de"), here / "out")
    return here / "out"


def compiled(folder, name, source=None):
    """The text of the PDF. Nothing may stick out of the page or lack a letter."""
    if source:
        (folder / f"{name}.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-no-shell-escape", "-interaction=batchmode", "-halt-on-error", name]
    run = subprocess.run(command, cwd=folder, capture_output=True, check=False, timeout=120)
    log = (folder / f"{name}.log").read_text(encoding="latin-1")
    assert run.returncode == 0, log[-1500:]
    assert "Missing character" not in log
    assert all(float(size) < 3 for size in re.findall(r"Overfull .[hv]box \(([\d.]+)pt", log))
    return " ".join(pdf_text(folder / f"{name}.pdf").split())


@needs_tex
def test_fragments_compile_in_a_plain_article(folder):
    text = compiled(folder, "article", ARTICLE)
    assert text.startswith("Before.") and "After." in text
    assert "12,5 kN/m" in text and "18,75" in text
    assert r"\input{x}" in text and "O'Neil & Söhne_#1" in text


@needs_tex
@needs_exam
@pytest.mark.parametrize("answers", [False, True])
def test_fragments_compile_in_the_exam_class(folder, answers):
    text = compiled(
        folder, "exam", EXAM.replace("OPTIONS", "answers,12pt" if answers else "a4paper")
    )
    assert "1. (6 points)" in text and "12,5 kN/m" in text
    assert ("18,75" in text) == answers


@needs_tex
@needs_exam
def test_a_framed_solution_is_whole_wherever_on_the_page_it_starts(folder):
    rooms = range(20, 200, 12)
    questions = "".join(
        rf"\newpage\question\rule{{1pt}}{{\dimexpr\textheight-{room}pt}}\par\vskip0pt plus30pt."
        r"\begin{solution}\input{001/solution-1}\end{solution}"
        for room in rooms
    )
    source = EXAM.replace("OPTIONS", "answers").replace(r"\question[6]", questions + r"\question")
    assert compiled(folder, "framed", source).count("Ergebnisse") == len(rooms) + 1


@needs_tex
def test_the_example_compiles(folder):
    assert "Aufgabe 1: Propped cantilever" in compiled(folder, "001")


@needs_tex
def test_wide_and_long_solutions_fit_a_narrow_page(tmp_path):
    export("tex", write_sheet(tmp_path, "cross-braced-truss", "three-span-beam"), tmp_path)
    assert "After." in compiled(tmp_path, "article", ARTICLE)


def test_each_figure_is_a_file_in_three_formats(folder):
    for kind in ("problem", "solution"):
        count = (folder / "001" / f"{kind}-1.tex").read_text(encoding="utf-8").count(r"\bsfit")
        assert len(list(folder.glob(f"001/figures/{kind}-1-*"))) == 3 * count > 0
    figure = folder / "001" / "figures" / "problem-1-1"
    width = float(PdfReader(figure.with_suffix(".pdf")).pages[0].mediabox.width)
    in_svg = ElementTree.parse(figure.with_suffix(".svg")).getroot().get("width")
    assert float(in_svg.removesuffix("pt")) == pytest.approx(width, abs=0.01)
    assert Image.open(figure.with_suffix(".png")).width == pytest.approx(width * 300 / 72, abs=1)


def test_a_figure_is_drawn_the_right_way_up(tmp_path):
    square = Path((10 + 20j, 46 + 20j, 46 + 56j, 10 + 56j), Pen(0, fill=(0, 0, 0)), closed=True)
    (tmp_path / "a.png").write_bytes(
        figure_files(Drawing((10, 20, 154, 92), (square,)), ".")["png"]
    )
    dark = np.asarray(Image.open(tmp_path / "a.png").convert("L")) < 128
    assert dark.shape == (300, 600)
    assert dark[:150, :150].all() and dark.sum() == 150 * 150


def test_an_edited_fragment_is_never_replaced(tmp_path):
    sheet = course(tmp_path, propped({"X1": {"X": 1}}))
    export("tex", sheet, tmp_path / "out")
    export("tex", sheet, tmp_path / "out")
    fragment = tmp_path / "out" / "001" / "problem-1.tex"
    fragment.write_text(edited := fragment.read_text(encoding="utf-8") + "Mine.", encoding="utf-8")
    run = baustatik("export", "tex", sheet, "--copies", 1, "--out", tmp_path / "out")
    assert run.status == 2 and "problem-1.tex: this file was edited" in run.err
    assert fragment.read_text(encoding="utf-8") == edited
