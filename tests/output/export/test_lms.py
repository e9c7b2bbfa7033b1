import re
from io import BytesIO
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from support.commands import baustatik, write_sheet
from support.export_course import (
    AWKWARD,
    POINTS,
    awkward,
    course,
    expected,
    expected_copies,
    export,
    propped,
    symbolic,
    with_discussion,
)
from support.lms_readers import NUMBER, Markup, read_ilias, read_moodle

from baustatik.generator.issued.issued_file import read_issued
from baustatik.output.export.lms import decimal
from baustatik.output.export.moodle import weights

BOTH = pytest.mark.parametrize("kind", ["moodle", "ilias"])


def exported(kind, sheet, copies=1):
    """The questions, and what the command said."""
    run = export(kind, sheet, sheet.parent / kind, copies)
    (file,) = (sheet.parent / kind).iterdir()
    return read_moodle(file) if kind == "moodle" else read_ilias(file)[1], run.out + run.err


def ranges(question):
    """Each gap's key and tolerance, in either system."""
    return [
        gap.options[0][1:3] if hasattr(gap, "options") else (gap.value, gap.highest - gap.value)
        for gap in question.gaps
    ]


@BOTH
def test_every_key_and_tolerance_comes_back(tmp_path, kind):
    sheet = course(tmp_path)
    questions, said = exported(kind, sheet, 3)
    for question, answers in zip(questions, expected_copies(sheet, 3), strict=True):
        assert ranges(question) == [pytest.approx(answer, abs=1e-8) for answer in answers]
    assert "carried forward earn no points" in said
    assert "not tried on a running" in said


@BOTH
def test_the_variants_are_those_of_the_numbered_copies(tmp_path, kind):
    sheet = write_sheet(tmp_path, "two-span-beam", "cross-braced-truss")
    baustatik("sheets", sheet, "--copies", 2, "--out", tmp_path / "issued", "--engine", "typst")
    students = read_issued(tmp_path / "issued").students.values()
    records = [student.problems[slot] for slot in (0, 1) for student in students]
    for question, record in zip(exported(kind, sheet, 2)[0], records, strict=True):
        keys = [key.value for key in record.answers.values()]
        assert [key for key, _ in ranges(question)] == pytest.approx(keys)


def test_moodle_has_a_category_for_each_problem(tmp_path):
    sheet = course(tmp_path, propped(), propped(title="Span 1/2 <b>/"))
    questions, _ = exported("moodle", sheet, 2)
    names = ["Problem 1: Propped cantilever"] * 2 + ["Problem 2: Span 1/2 <b>/"] * 2
    assert [q.category for q in questions] == [("$course$", "top", "Blatt 1", n) for n in names]
    assert len({question.name for question in questions}) == 4


def test_moodle_weighs_gaps_and_explains_mistakes(tmp_path):
    sheet = course(tmp_path)
    (question,), said = exported("moodle", sheet)
    assert [gap.weight for gap in question.gaps] == [2, 3, 2, 2, 2]
    assert "maximum mark in the quiz to 5.5" in said
    prop, gap = expected_copies(sheet, 1)[0][1][0], question.gaps[1]
    assert gap.match(1.019 * prop).percent == 100
    assert gap.match(1.021 * prop) is None
    assert gap.match(-prop).percent == 50
    assert "sign" in gap.match(-prop).feedback
    assert gap.match(1000 * prop).percent == 0


def test_moodle_holds_the_figures_and_the_solution(tmp_path):
    (question,), _ = exported("moodle", course(tmp_path, propped(parameters={"l": [4], "q": [12]})))
    figures = {name: ElementTree.fromstring(content) for name, content in question.files.items()}
    system = figures["questiontext", Markup(question.text).pictures[0]]
    assert system.tag == "{http://www.w3.org/2000/svg}svg"
    assert {"12", "kN/m", "2", "m"} <= set(system.itertext())
    solution = Markup(question.solution)
    assert "table" in solution.tags and len(solution.pictures) > 5
    assert re.search(r"X_\{1\}=.*=18\\,\\text\{kN\}\\\)", solution.shown)
    assert "18" not in Markup(re.sub(r"\{\d+:NUMERICAL[^}]*\}", "", question.text)).shown


def test_ilias_gives_points_hints_and_pictures(tmp_path):
    sheet = course(tmp_path, propped(parameters={"l": [4], "q": [12]}))
    export("ilias", sheet, tmp_path / "out")
    (file,) = (tmp_path / "out").iterdir()
    assert re.fullmatch(r"\d{10}__\d+__qpl_\d{2,9}\.zip", file.name)
    title, (question,) = read_ilias(file)
    assert (title, question.kind) == ("Blatt 1", "CLOZE QUESTION")
    assert [gap.points for gap in question.gaps] == POINTS
    assert question.gaps[1][:3] == pytest.approx((18, 17.64, 18.36))
    assert re.search(r"\{-\}18.*sign", question.gaps[1].too_low)
    assert re.search(r"24.*sign", question.gaps[2].too_high)
    for png in question.files.values():
        darkest, lightest = Image.open(BytesIO(png)).convert("L").getextrema()
        assert darkest < 80 and lightest == 255


@pytest.mark.parametrize("name", ["pool.zip", "statik_qpl.zip"])
def test_ilias_finds_the_questions_under_any_name(tmp_path, name):
    run = export("ilias", course(tmp_path), tmp_path / name)
    assert len(read_ilias(tmp_path / name)[1][0].gaps) == 5
    assert "into an existing pool" in run.out


@BOTH
def test_users_text_stays_text(tmp_path, kind):
    (question,), _ = exported(kind, course(tmp_path, awkward()))
    assert len(question.gaps) == 1
    markup = Markup(question.text)
    assert markup.shown.count(AWKWARD) == 3 and "b" not in markup.tags
    assert r"\(x" not in question.text.replace(r"\(x_", "")
    assert question.name.startswith("Problem 1: " + AWKWARD[:60])


@BOTH
def test_a_symbolic_problem_becomes_an_essay(tmp_path, kind):
    (question,), said = exported(kind, course(tmp_path, symbolic() | {"points": 4}), 2)
    assert question.kind in ("essay", "TEXT QUESTION")
    assert (question.gaps, question.points) == ([], 4)
    assert r"\frac" in question.solution
    assert "Problem 1 has symbolic answers" in said
    assert "only 1 different variant" in said


@BOTH
def test_a_discussion_is_shown_but_not_marked(tmp_path, kind):
    (question,), said = exported(kind, course(tmp_path, with_discussion()))
    assert "Why does the clamp" in question.text and "It is stiff." not in question.text
    assert "It is stiff." in question.solution
    assert "discussion question" in said


@BOTH
def test_the_primary_system_is_prescribed(tmp_path, kind):
    problem = propped(task={"redundants": "student"}, parameters={"l": [4], "q": [12]})
    (question,), said = exported(kind, course(tmp_path, problem), 2)
    assert "only 1 different variant" in said and "share one" not in said
    assert "prescribes" in said and "release1" not in question.text
    assert len(Markup(question.text).pictures) == 2
    assert ranges(question)[2:] == [
        pytest.approx(answer, abs=1e-8) for answer in expected(4, 12)[2:]
    ]


@BOTH
def test_the_same_sheet_gives_the_same_file(tmp_path, kind):
    sheet = course(tmp_path, language="de")
    for out in ("first", "second"):
        export(kind, sheet, tmp_path / out)
    first, second = (next((tmp_path / out).iterdir()) for out in ("first", "second"))
    assert (first.name, first.read_bytes()) == (second.name, second.read_bytes())


@pytest.mark.parametrize(
    ("points", "whole"),
    [([2, 4], [2, 4]), ([0.5, 1.5, 0], [1, 3, 0]), ([10 / 6, 20 / 6], [1, 2]), ([0, 0], [1, 1])],
)
def test_weights(points, whole):
    assert weights(points) == whole


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.floats(0.05, 20), min_size=1, max_size=8))
def test_weights_keep_the_ratio_of_any_points(points):
    whole = weights(points)
    shares = [share / sum(points) for share in points]
    assert [weight / sum(whole) for weight in whole] == pytest.approx(shares, rel=0.011)


@settings(derandomize=True, max_examples=60)
@given(st.floats(-1e15, 1e15, allow_subnormal=False))
def test_numbers_have_no_exponent(value):
    assert re.fullmatch(NUMBER, decimal(value))
    assert float(decimal(value)) == pytest.approx(value, rel=1e-11, abs=0)
