"""Marking a quiz from its responses export. The questions are propped cantilevers."""

import html
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from support.commands import baustatik, pdf_text
from support.course_files import amend, edit, issue, propped, sheet_file, write_template
from support.platforms import (
    ANNA,
    COURSE,
    NAMESAKE,
    SEAN,
    WANG,
    handed_out_by_moodle,
    parts,
    read_csv,
    responses,
    worksheet,
    write_csv,
    zipped,
)
from support.term import RANGES, Graded, overrides, without_charts

CASES = Path(__file__).parents[1] / "cases" / "moodle"
COPIES = 4
ASKS = {"d10": {"delta": [1, 0]}, "d11": {"delta": [1, 1]}, "X1": {"X": 1}}


def export(sheet, copies=COPIES):
    """For each problem, its questions' texts as Moodle sums them up, and the keys of their gaps."""
    path = sheet.with_name("quiz.xml")
    run = baustatik("export", "moodle", sheet, "--copies", copies, "--out", path)
    assert run.status == 0, run.err
    problems = []
    for question in ElementTree.parse(path).getroot():
        if question.get("type") == "category":
            problems.append([])
            continue
        source = question.findtext("questiontext/text")
        keys = [float(key) for key in re.findall(r":NUMERICAL:=([-\d.]+)", source)]
        text = re.sub(r"\{\d+:NUMERICAL:[^}]*\}", "_____", source).replace("</p>", "\n\n")
        problems[-1].append((html.unescape(re.sub(r"<[^>]*>", "", text)), keys))
    return problems


def force_problem():
    problem = propped(RANGES, ASKS)
    problem["text"] = 'Span "{{ l }}", load "{{ q }}".'
    problem["tasks"][0] |= {"method": "force", "redundants": [{"Rm": "a"}]}
    return problem


def solved(text):
    """δ10, δ11 and X1 for an anticlockwise clamping moment, from the question's own words."""
    length, load = map(float, re.search(r'Span "(.*?)", load "(.*?)"', text).groups())
    return -load * length**3 / 24, length / 3, load * length**2 / 8


@pytest.fixture(scope="module")
def course_once(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quiz")
    write_template(folder, force_problem())
    entries = [{"template": "own.toml", "points": points} for points in (3, 6)]
    sheet = sheet_file(folder, *entries, language="en")
    assert issue(sheet, COPIES, folder / "copies").status == 0
    assert issue(sheet, 1, folder / "one").status == 0
    roster = worksheet(
        folder / "list.csv", COURSE, more={"ID number": ["101", "102", "103", "104"]}
    )
    flags = ("--out", folder / "roster", "--engine", "typst", "--jobs", 1)
    assert baustatik("sheets", sheet, "--roster", roster, *flags).status == 0
    return folder, [[text for text, _ in questions] for questions in export(sheet)]


@pytest.fixture
def course(course_once, tmp_path, monkeypatch):
    without_charts(monkeypatch)
    folder, questions = course_once
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    return questions


def answered(text, change=lambda *values: values, word="part"):
    values = change(*solved(text))
    return text, parts(*(f"{v:.5g}" if isinstance(v, float) else v for v in values), word=word)


def slip(d10, d11, _):
    return 1.3 * d10, d11, -1.3 * d10 / d11


def commas(*values):
    return [f"{value:.5g}".replace(".", ",") for value in values]


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("folder", ["copies", "one", "roster"])
def test_each_variant_is_found_and_errors_are_carried(course, tmp_path, folder, language):
    first, second = course
    attempts = [
        (ANNA, [answered(first[3], commas), answered(second[0], commas, "Teil")]),
        (NAMESAKE, [answered(second[2], slip), answered(first[1])]),
        (
            SEAN,
            [
                answered(first[1], lambda a, b, x: (a, b, -x)),
                answered(second[3], lambda *_: [""] * 3),
            ],
        ),
        (WANG, [("-", "-"), ("-", "-")], "-"),
    ]
    out = tmp_path / folder
    before = (out / "issued.json").read_bytes()
    graded = Graded(out, responses(tmp_path / "r.csv", attempts, language))
    ids = ["101", "102", "103"] if folder == "roster" else [m.email for m in COURSE[:3]]
    assert (graded.points, graded.causes) == (dict(zip(ids, [9, 7, 2], strict=True)), [])
    assert graded.students[ids[1]]["answers"]["2.X1"]["verdict"] == "carried"
    assert graded.students[ids[2]]["answers"]["1.X1"]["cause"] == "sign"
    assert read_csv(out / "results" / "moodle.csv") == [
        ["Email address", "Blatt 1"],
        [ANNA.email, "9"],
        [NAMESAKE.email, "7"],
        [SEAN.email, "2"],
    ]
    assert (out / "issued.json").read_bytes() == before


@pytest.mark.parametrize("folder", ["copies", "one"])
def test_overrides_amendments_feedback_and_totals_follow(course, tmp_path, folder):
    first, second = course
    out = tmp_path / folder
    off = answered(second[3], lambda a, b, x: (a, b, 1.04 * x))
    path = responses(tmp_path / "r.csv", [(SEAN, [answered(first[2]), off])])
    assert Graded(out, path).points == {SEAN.email: 7}
    path.unlink()
    edit(tmp_path / "sheet.toml", '"en"', '"en"\ntolerance = "5%"')
    edit(tmp_path / "own.toml", "= 40", "= 47")
    assert amend(tmp_path / "sheet.toml", 1, out).status == 0
    overrides(out, f"{SEAN.email},extra,-1")
    assert baustatik("grade", out, "--engine", "typst").status == 0
    flags = ("--to", "moodle", "--list", tmp_path / "list.csv", "--out", tmp_path / "up.zip")
    assert baustatik("deliver", out, "feedback", *flags).status == 0
    ((number, files),) = handed_out_by_moodle(tmp_path / "up.zip").items()
    (tmp_path / "page.pdf").write_bytes(*files.values())
    assert number == SEAN.number and "8 of 9" in pdf_text(tmp_path / "page.pdf")
    overrides(tmp_path / "roster", "103,1,3")
    Graded(tmp_path / "roster")
    run = baustatik("total", out, tmp_path / "roster", "--out", tmp_path / "term.csv", "--json")
    assert '"103": {\n   "points": 11.0' in run.out and "numbered" not in run.err


def test_a_quiz_reaches_no_assignments_grades_or_solutions(course, tmp_path):
    path = responses(tmp_path / "r.csv", [(ANNA, [answered(texts[0]) for texts in course])])
    flags = ("--to", "moodle", "--list", tmp_path / "list.csv", "--out", tmp_path / "up.zip")
    for name, about_solutions in (("roster", "other variants"), ("one", "belong to nobody")):
        assert baustatik("grade", tmp_path / name, path, "--engine", "typst").err == ""
        run = baustatik("deliver", tmp_path / name, "feedback", *flags)
        assert (run.status, run.err) == (0, "") and "grading worksheet" not in run.out
        assert not (tmp_path / name / "results" / "moodle-worksheet.csv").exists()
        assert about_solutions in baustatik("deliver", tmp_path / name, "solutions", *flags).err


def test_the_best_finished_attempt_counts(course, tmp_path):
    first, second = course
    best = [answered(first[0]), answered(second[1], slip)]
    worse = [answered(first[1], slip), answered(second[2], slip)]
    started = [(first[2], "-"), (second[0], "-")]
    attempts = [(ANNA, worse), (ANNA, best), (ANNA, worse), (ANNA, started, "In progress")]
    path = responses(tmp_path / "r.csv", [*attempts, (SEAN, started, "In Bearbeitung")])
    graded = Graded(tmp_path / "copies", path)
    assert (graded.points, graded.causes) == ({ANNA.email: 7}, ["quiz_unfinished"])
    assert "the best counts: 1 student(s)" in baustatik("grade", tmp_path / "copies").out


def test_answers_to_the_worksheet_are_one_more_attempt(course, tmp_path):
    attempt = [answered(texts[0], slip) for texts in course]
    path = responses(tmp_path / "r.csv", [(ANNA, attempt), (SEAN, attempt)])
    out = tmp_path / "roster"
    header, anna, _, sean, _ = read_csv(out / "key.csv")
    table = write_csv(tmp_path / "a.csv", [header, anna, sean[:3]])
    graded = Graded(out, path, table)
    assert (graded.points, graded.causes) == ({"101": 9, "103": 6}, ["quiz_and_worksheet"] * 2)


def test_the_folder_for_a_quiz_is_not_told_to_change_its_seed(course, tmp_path):
    for name in ("copies", "one"):
        shutil.rmtree(tmp_path / name)
    assert issue(tmp_path / "sheet.toml", 1, tmp_path / "quiz").err == ""
    assert "same seed" in issue(tmp_path / "sheet.toml", 1, tmp_path / "again").err


def test_a_workbook_is_read_like_the_text(course, tmp_path):
    path = responses(tmp_path / "r.csv", [(ANNA, [answered(texts[0]) for texts in course])])
    book = openpyxl.Workbook()
    for row in read_csv(path):
        book.active.append(row)
    book.save(tmp_path / "r.xlsx")
    assert Graded(tmp_path / "copies", tmp_path / "r.xlsx").points == {ANNA.email: 9}


def test_a_title_above_the_header_does_no_harm_and_a_cut_file_is_refused(course, tmp_path):
    path = responses(tmp_path / "r.csv", [(ANNA, [answered(texts[0]) for texts in course])])
    text = path.read_text("utf-8-sig")
    path.write_text(f"sep=,\nQuiz 1\n\n{text}", "utf-8")
    assert Graded(tmp_path / "copies", path).points == {ANNA.email: 9}
    path.write_text(text[:-200], "utf-8")
    assert "cut off" in baustatik("grade", tmp_path / "copies", path).err


def test_what_a_student_types_reaches_no_other_gap_or_student(course, tmp_path):
    first, second = course
    forged = f'x",x\n{SEAN.last},{SEAN.first},{SEAN.email},Finished,,,,,a,b,c,d\n'
    attempts = [
        (ANNA, [answered(first[0], lambda a, b, x: (a, forged, x)), answered(second[0])]),
        (WANG, [answered(first[0], lambda a, b, x: (a, "1; part 3: 2", x)), answered(second[0])]),
    ]
    path = responses(tmp_path / "r.csv", attempts)
    graded = Graded(tmp_path / "roster", path)
    assert graded.points == {"101": 8, "104": 6}
    assert graded.causes == ["quiz_unread", "unreadable"]
    upload = zipped(tmp_path / "all.zip", {f"{SEAN.upload}/r.csv": path.read_bytes()})
    graded = Graded(tmp_path / "roster", upload)
    assert (graded.points, graded.causes) == ({}, ["quiz_in_upload"])


def test_a_quiz_with_other_questions_and_other_people(course, tmp_path):
    first, _ = course
    own = ("What is a hinge?", "A joint")
    stranger = SEAN._replace(first="Eve", last="Other", email="eve@example.invalid")
    unknown = re.sub(r"(Variant 1-\d+-)\w+", r"\1AAAAAA", first[1])
    attempts = [
        (ANNA, [own, answered(first[0])]),
        (stranger, [own, answered(first[0])]),
        (SEAN, [own, answered(unknown)]),
        (WANG, [answered(first[0]), answered(first[1])]),
    ]
    graded = Graded(tmp_path / "roster", responses(tmp_path / "r.csv", attempts))
    assert graded.points == {"101": 3} and graded.students["101"]["max"] == 3
    assert set(graded.causes) == {
        *("quiz_unknown_student", "quiz_other_question", "not_in_quiz"),
        *("quiz_unknown_variant", "quiz_problem_twice"),
    }


def test_an_export_that_cannot_be_marked_says_what_to_do(course, tmp_path):
    def refusal(out, path):
        run = baustatik("grade", out, path)
        assert run.status == 2 and str(path) in run.err and not (out / "results").exists()
        return run.err

    out = tmp_path / "copies"
    assert 'tick "question text"' in refusal(out, CASES / "moodle-quiz-responses.csv")
    path = responses(tmp_path / "r.csv", [(ANNA, [("An old question", "part 1: 2")])])
    assert "Only Moodle can mark it" in refusal(out, path)
    # The same values, under a load that acts the other way.
    edit(tmp_path / "own.toml", '= "q"', '= "-q"')
    assert issue(tmp_path / "sheet.toml", COPIES, tmp_path / "edited").status == 0
    responses(path, [(ANNA, [answered(texts[0]) for texts in course])])
    assert "not those of this folder's sheet" in refusal(tmp_path / "edited", path)


def test_pools_invented_structures_own_systems_and_formulas(tmp_path, monkeypatch):
    without_charts(monkeypatch)
    chosen = force_problem()
    chosen["tasks"][0]["redundants"] = "student"
    chosen["tasks"].append({"text": "Why?", "answer": "Therefore.", "points": 2})
    write_template(tmp_path, chosen, "chosen")
    in_symbols = propped(
        {"l": 6, "q": 10, "EI": 5000}, section={"EI": "EI"}, symbols=["l", "q", "EI"]
    )
    write_template(tmp_path, in_symbols, "symbols")
    entries = [
        {"template": ["two-span-beam", "sway-portal-frame"], "points": 4},
        {"invent": {"kind": "beam"}, "points": 4},
        "chosen.toml",
        {"template": "symbols.toml", "points": 2},
    ]
    sheet = sheet_file(tmp_path, *entries, language="en")
    *numeric, ((essay, _),) = export(sheet, 3)
    essays = ["1.5 is my guess\n\nM_a = -q*l^2/8\n\n4.r_b: 3ql/8", "M_a = -q l²/8", "'-q*l^2/8"]
    attempts = []
    for copy, member in enumerate(COURSE[:3]):
        pairs = [(questions[copy][0], parts(*questions[copy][1])) for questions in numeric]
        attempts.append((member, [*pairs, (essay, essays[copy])]))
    assert issue(sheet, 1, tmp_path / "out").status == 0
    graded = Graded(tmp_path / "out", responses(tmp_path / "r.csv", attempts))
    assert [(s["points"], s["max"]) for s in graded.students.values()] == [
        (13, 13),
        (12, 13),
        (11, 13),
    ]
    assert [(line["cause"], line["id"]) for line in graded.review] == [("quiz_unread", SEAN.email)]
    assert Graded(tmp_path / "out").changes == []
