import re
from io import BytesIO
from xml.etree import ElementTree
from zipfile import ZipFile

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
from support.lms_readers import NUMBER, Markup, as_moodle_reads, read_ilias, read_moodle

from baustatik.generator.issued.issued_file import read_issued
from baustatik.generator.quiz.question_code import code_in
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
        ((gap.lowest + gap.highest) / 2, (gap.highest - gap.lowest) / 2) for gap in question.gaps
    ]


def one_gap(kind, folder, ask, language="en", length=7, q=13, **more):
    """The question for one answer of the propped cantilever, and its gap."""
    problem = propped({"A": ask}, parameters={"l": [length], "q": [q]})
    (question,), _ = exported(kind, course(folder, problem, language=language, **more))
    return question, question.gaps[0]


@BOTH
def test_every_key_and_tolerance_comes_back(tmp_path, kind):
    sheet = course(tmp_path)
    questions, said = exported(kind, sheet, 3)
    for question, answers in zip(questions, expected_copies(sheet, 3), strict=True):
        assert ranges(question) == [pytest.approx(answer, abs=1e-8) for answer in answers]
    assert "carried forward earn no points" in said
    assert ("not tried on a running ILIAS" in said) == (kind == "ilias")
    assert ("tried on Moodle 5.0" in said) == (kind == "moodle")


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
    assert "maximum marks to 5.5 for problem 1" in said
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
    asked = re.sub(r"\{\d+:NUMERICAL[^}]*\}|Variant [-\w]+", "", question.text)
    assert "18" not in Markup(asked).shown


@pytest.mark.parametrize(
    ("language", "point", "comma", "unit"),
    [
        ("en", "decimal point", "decimal comma", "unit"),
        ("de", "Dezimalpunkt", "Dezimalkomma", "Einheit"),
    ],
)
def test_moodle_asks_for_a_point_and_its_hint_names_the_comma(
    tmp_path, language, point, comma, unit
):
    question, gap = one_gap("moodle", tmp_path, {"delta": [1, 1]}, language)
    assert point in Markup(re.sub(r"\{\d+:NUMERICAL[^}]*\}", "", question.text)).shown
    # l³/3 = 114.333…
    for decimals in range(1, 8):
        typed = "114," + "3" * decimals
        misread = gap.match(as_moodle_reads(typed, "en"))
        assert misread.percent == 0
        assert comma in misread.feedback and unit not in misread.feedback
        assert gap.match(as_moodle_reads(typed, "de")).percent == 100
    assert unit in gap.match(11.43).feedback
    assert gap.match(as_moodle_reads("120,5", "en")) is None


def test_moodle_names_the_comma_in_a_small_negative_answer(tmp_path):
    # −ql²/8 = −0.000125
    _, gap = one_gap("moodle", tmp_path, {"M": "a-b", "at": "a"}, length=1, q=0.001)
    assert "decimal comma" in gap.match(as_moodle_reads("-0,000125", "en")).feedback
    assert "decimal comma" in gap.match(as_moodle_reads("-0,0001250", "en")).feedback


def test_moodle_names_a_point_between_thousands(tmp_path):
    # l³/3 = 2666.7
    _, gap = one_gap("moodle", tmp_path, {"delta": [1, 1]}, length=20)
    assert "thousands" in gap.match(as_moodle_reads("2.666,7", "de")).feedback
    assert "thousands" not in gap.match(26.667).feedback


def test_a_power_of_ten_keeps_its_share_in_moodle(tmp_path):
    _, gap = one_gap("moodle", tmp_path, {"delta": [1, 1]}, extra="mistakes = { unit = 0.25 }")
    assert [gap.match(114.3 * 10**power).percent for power in (-1, 1, 3, 4)] == [25, 25, 25, 0]


def test_ilias_takes_either_decimal_sign_and_names_none(tmp_path):
    one_gap("ilias", tmp_path, {"delta": [1, 1]})
    (pool,) = (tmp_path / "ilias").iterdir()
    with ZipFile(pool) as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist() if "qti" in name)
    assert "Enter numbers only" in text
    assert not re.search("Moodle|decimal point|comma", text)


def test_moodle_names_every_maximum_mark(tmp_path):
    worth_12 = propped({"X1": {"X": 1, "points": 12}})
    problems = [worth_12, propped(), symbolic() | {"points": 4}, with_discussion()]
    _, said = exported("moodle", course(tmp_path, *problems))
    assert "12 for problem 1, 5.5 for problem 2, 4 for problem 3, 5.5 for problem 4," in said
    assert "maximum grade to 27." in said


def test_a_void_problem_has_a_maximum_mark_of_zero(tmp_path):
    sheet = course(tmp_path, propped(), propped())
    sheet.write_text(sheet.read_text() + "\nvoid = true\n")
    _, said = exported("moodle", sheet)
    assert "5.5 for problem 1, 0 for problem 2, and the quiz's maximum grade to 5.5." in said


@BOTH
@pytest.mark.parametrize(("tolerance", "shown"), [(0.5, 114.33), (0.0001, 114.3333)])
def test_the_key_is_shown_as_on_the_solution_unless_that_would_be_wrong(
    tmp_path, kind, tolerance, shown
):
    ask = {"delta": [1, 1], "tolerance": {"absolute": tolerance}}
    question, gap = one_gap(kind, tmp_path, ask)
    # In ILIAS the table of results is a picture.
    assert kind == "ilias" or r"\displaystyle 114.33\)" in question.solution
    assert gap.value == shown
    key = 7**3 / 3
    assert (gap.lowest, gap.highest) == pytest.approx((key - tolerance, key + tolerance), abs=1e-8)


def test_a_mistake_in_the_working_must_fit_more_closely_than_the_tolerance(tmp_path):
    # With 1/2 for the 1/3 of two triangles, l³/3 becomes 171.5.
    _, gap = one_gap("moodle", tmp_path, {"delta": [1, 1], "tolerance": "2%"})
    assert "factor" in gap.match(171.5).feedback
    assert "factor" in gap.match(171.6).feedback
    assert gap.match(172.5) is None
    assert "sign" in gap.match(-116).feedback


@BOTH
@pytest.mark.parametrize(("language", "word"), [("en", "Variant"), ("de", "Variante")])
def test_each_question_begins_with_its_code(tmp_path, kind, language, word):
    questions, _ = exported(kind, course(tmp_path, propped(), symbolic(), language=language), 2)
    codes = [code_in(Markup(question.text).shown) for question in questions]
    assert [code[:2] for code in codes] == [(1, 1), (1, 2), (2, 1)]
    assert len({code.checksum for code in codes}) == 3
    for question, code in zip(questions, codes, strict=True):
        assert re.match(f"<p [^>]*>{word} {code}</p>", question.text)


@BOTH
def test_an_essay_names_its_fields(tmp_path, kind):
    (question,), _ = exported(kind, course(tmp_path, symbolic()))
    shown = Markup(question.text).shown
    assert "(1.X1, 1 pt" in shown and "1.X1 = …" in shown


def test_formulas_get_a_plain_box_with_their_names_in_moodle(tmp_path):
    problem = propped({"d11": {"delta": [1, 1]}, "X1": {"X": 1}}, symbols=["l", "q"], parameters={})
    export("moodle", course(tmp_path, problem), tmp_path / "quiz.xml")
    essay = ElementTree.parse(tmp_path / "quiz.xml").find("question[@type='essay']")
    assert essay.findtext("responseformat") == "plain"
    assert essay.findtext("responsetemplate/text").splitlines() == ["1.d11 = ", "1.X1 = "]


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
