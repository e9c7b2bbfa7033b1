"""The frame of LaTeX sources, and layout folders that replace parts of it.

`first_layout` holds each file that a layout folder of version 0.1.0 could replace, as that version
bundled it. Lecturers have such copies, so these must keep working and are never updated.
"""

import shutil
from pathlib import Path

import pikepdf
import pytest
from support.commands import ENGINES, needs_tex, pdf_text
from support.course_files import issue, sheet_file

from baustatik.output.print.latex.blocks import latex_file
from baustatik.output.print.page_layout import Layout

FIRST_LAYOUT = Path(__file__).parent / "first_layout"


def issued_exam(folder, engine, **more):
    folder.mkdir(exist_ok=True)
    sheet = sheet_file(folder, "beam-on-spring", exam={"space": 0}, **more)
    run = issue(sheet, 1, folder / "out", engine)
    assert (run.status, run.err) == (0, "")
    return folder / "out" / "worksheets.pdf"


def copy_edited(name, folder, old, new):
    source = (FIRST_LAYOUT / name).read_text(encoding="utf-8")
    assert old in source
    (folder / name).write_text(source.replace(old, new, 1), encoding="utf-8")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_whole_folder_from_the_first_version_works(tmp_path, engine):
    look = shutil.copytree(FIRST_LAYOUT, tmp_path / "look")
    suffix = {"latex": "tex", "typst": "typ"}[engine]
    copy_edited(f"page.{suffix}", look, "<< body >>", "<< body >>\n\nViel Erfolg\n")
    text = pdf_text(issued_exam(tmp_path, engine, layout="look"))
    for part in ("Unterschrift", "Gegeben", "Viel Erfolg", "Seite 2 von 2"):
        assert part in text


@needs_tex
@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("file.tex", r"\begin{document}", r"\begin{document}Eigenes << language >>\par"),
        ("baustatik.sty", r"\noindent#1\par", r"\noindent Eigenes << language >> #1\par"),
        ("page.tex", "<< body >>", r"<< body >>\par Eigenes << language >>"),
        ("cover.tex", r"\newpage", r"Eigenes << language >>\newpage"),
    ],
)
def test_each_latex_file_can_be_replaced_by_itself(tmp_path, name, old, new):
    (tmp_path / "look").mkdir()
    copy_edited(name, tmp_path / "look", old, new)
    assert "Eigenes de" in pdf_text(issued_exam(tmp_path, "latex", layout="look"))


def test_an_own_frame_is_the_whole_source(tmp_path):
    (tmp_path / "file.tex").write_text("<< language >>: << body >>.")
    assert latex_file(["one", "two"], "en", Layout(tmp_path)) == "en: one\ntwo."


def test_each_layout_gets_its_own_macros(tmp_path):
    for name in ("first", "second"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "baustatik.sty").write_text(f"% {name} macros")
        assert f"% {name} macros" in latex_file([""], "de", Layout(tmp_path / name))


@needs_tex
@pytest.mark.parametrize("language", ["de", "en"])
def test_the_frame_sets_the_same_pages_as_that_of_the_first_version(tmp_path, language):
    def page_contents(path):
        with pikepdf.open(path) as pdf:
            return [(list(page.mediabox), page.Contents.read_bytes()) for page in pdf.pages]

    (tmp_path / "look").mkdir()
    shutil.copy(FIRST_LAYOUT / "file.tex", tmp_path / "look")
    first = issued_exam(tmp_path, "latex", layout="look", language=language)
    bundled = issued_exam(tmp_path / "bundled", "latex", language=language)
    assert page_contents(bundled) == page_contents(first)
