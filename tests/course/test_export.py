import re
from dataclasses import replace

import pytest
from support.commands import baustatik, write_sheet
from support.export_course import course, export, propped
from support.lms_readers import Markup, read_moodle

from baustatik.course.export import draw_exercises, for_practice
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.formats.template import bundled_names
from baustatik.generator.variants.variant import draw_variant
from baustatik.output.export.exercises import Exercise
from baustatik.output.export.moodle import moodle_xml
from baustatik.output.export.tex_fragments import FragmentPrinter
from baustatik.output.export.web_page import practice_page
from baustatik.output.model.document import Figures
from baustatik.output.model.parse_tex import tex
from baustatik.output.notation.numbers import number
from baustatik.output.print.web.lettering import lettering
from baustatik.output.print.web.mathjax import mathjax
from baustatik.output.print.web.mathml import mathml


@pytest.mark.parametrize("name", bundled_names())
def test_every_bundled_template_is_exported(tmp_path, name):
    sheet = load_sheet(write_sheet(tmp_path, name))
    exercise = Exercise(sheet, 1, 1, draw_variant(sheet.pools[0][name], ""))
    problems = [[exercise]]
    (tmp_path / "quiz.xml").write_bytes(moodle_xml(sheet, problems))
    (question,) = read_moodle(tmp_path / "quiz.xml")
    asked = [] if exercise.variant.symbolic else exercise.variant.questions
    keys = [(gap.lowest + gap.highest) / 2 for gap in question.gaps]
    assert keys == pytest.approx([q.key for q in asked], rel=1e-11, abs=1e-12)
    assert [number(gap.value, digits=9) for gap in question.gaps] == [number(q.key) for q in asked]
    for formula in re.findall(r"\\\((.*?)\\\)", Markup(question.solution).shown):
        assert formula.count("{") == formula.count("}") and "\\\\" not in formula
    page = practice_page(sheet, problems)
    assert page.count("<input") == len(exercise.variant.questions)
    blocks = exercise.solution()
    figures = [d for block in blocks if isinstance(block, Figures) for d in block.drawings]
    assert FragmentPrinter("de").blocks(blocks).count(r"\bsfit") == len(figures)
    for label in (label for figure in figures for label in figure.labels):
        assert lettering(replace(label, at=0j), ",").width <= (label.box[2] - label.box[0]) / 2 + 2


@pytest.mark.parametrize(
    ("source", "for_mathjax", "in_mathml"),
    [
        (r"-1.5 \cdot x^2", r"{-}1{,}5\cdot x^{2}", "<mn>1,5</mn>"),
        (r"\delta'_{10}", r"\delta '_{10}", "</mpadded></mrow><mn>10</mn></msub>"),
        (r"\tfrac{a}{\sqrt{2}}", r"\tfrac{a}{\sqrt{2}}", "<msqrt><mn>2</mn></msqrt></mfrac>"),
        (r"\left\{\frac12\right.", r"\left\lbrace \frac{1}{2}\right.", '<mo stretchy="true"'),
        (r"\text{a<b$}", r"\text{a}\lt \text{b}\$", "<mtext>a&lt;b$</mtext>"),
    ],
)
def test_formulas(source, for_mathjax, in_mathml):
    assert mathjax(tex(source), decimal=",") == for_mathjax
    assert in_mathml in mathml(tex(source), decimal=",")


def test_practice_does_not_show_the_variants_of_the_numbered_copies(tmp_path):
    sheet = load_sheet(write_sheet(tmp_path, "two-span-beam"))
    quiz, practice = (
        {tuple(exercise.variant.values.values()) for exercise in draw_exercises(drawn, 3)[0][0]}
        for drawn in (sheet, for_practice(sheet))
    )
    assert len(quiz | practice) == 6


@pytest.mark.parametrize("kind", ["moodle", "ilias", "html", "tex"])
def test_no_other_kind_of_file_is_replaced(tmp_path, kind):
    sheet = course(tmp_path)
    before = sheet.read_bytes()
    run = baustatik("export", kind, sheet, "--copies", 1, "--out", sheet)
    assert run.status == 2 and "sheet.toml" in run.err
    assert sheet.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["word", "--copies", 1], "invalid choice"),
        (["moodle", "--copies", 0], "from 1"),
        (["moodle", "--copies", 10**6], "limit"),
        (["html"], "--copies --issued is required"),
        (["html", "--issued", "."], "issued.json"),
    ],
)
def test_bad_arguments_are_refused(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    run = baustatik("export", arguments[0], course(tmp_path), *arguments[1:], "--out", "out")
    assert run.status == 2 and message in run.err
    assert not (tmp_path / "out").exists()


def test_a_fault_in_a_text_leaves_the_earlier_file(tmp_path):
    export("moodle", course(tmp_path), tmp_path / "quiz.xml")
    before, sheet = (tmp_path / "quiz.xml").read_bytes(), course(tmp_path, propped(text="$x"))
    run = baustatik("export", "moodle", sheet, "--copies", 1, "--out", tmp_path / "quiz.xml")
    assert run.status == 2 and "problem0.toml: text" in run.err
    assert (tmp_path / "quiz.xml").read_bytes() == before


def test_students_pages_need_the_sheet_as_it_was_issued(tmp_path):
    folder = tmp_path / "issued"
    baustatik("sheets", course(tmp_path), "--copies", 1, "--out", folder, "--engine", "typst")
    sheet = course(tmp_path, propped(title="Changed"))
    run = baustatik("export", "html", sheet, "--issued", folder, "--out", tmp_path / "pages")
    assert run.status == 2 and "has changed" in run.err
