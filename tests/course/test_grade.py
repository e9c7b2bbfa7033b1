"""`baustatik grade`, from an issued folder to all that it writes."""

import base64
import csv
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from support.commands import ENGINES, baustatik, pdf_text, write_sheet

from baustatik.checkers.grading import grade
from baustatik.checkers.marks import VERDICTS
from baustatik.checkers.review.item_statistics import items
from baustatik.generator.formats.marking_rules import KIND_OF
from baustatik.generator.formats.template import load_template
from baustatik.output.language.wording import catalogue
from baustatik.output.reports.gradebook import moodle_rows

COURSE = Path(__file__).parent.parent.parent / "templates" / "sheets"
NAMES = {
    "0012345": "O'Neil & Söhne_#1",
    "2": "Nguyễn",
    "3": "Иванов",
    "4": r"\input{x}",
    "5": "#panic()",
    "6": "",
    "../x": "=1+1",
    "8": "<script>alert(1)</script>",
}
PROBLEM = """
format = 1
title = "Propped cantilever"
parameters = { l = { from = 4, to = 9, step = 0.5 }, q = { from = 10, to = 30 } }
section = { EI = 1000 }
nodes = { a = [0, 0], b = ["l", 0] }
members = { a-b = {} }
supports = { a = "fixed", b = "roller" }
cases.load.loads = [{ member = "a-b", qz = "q" }]

[[tasks]]
method = "force"
redundants = [{ M = "a-b", at = "a" }]
ask.d10 = { delta = [1, 0] }
ask.d11 = { delta = [1, 1] }
ask.X1 = { X = 1, points = 2 }
ask.R_b = { Rv = "b" }

[[tasks]]
text = "Why does the clamp attract load?"
answer = "It is the stiffer end."
points = 3
"""


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path, table):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(table[0]))
        writer.writeheader()
        writer.writerows(table)
    return path


def issue(folder, problem=PROBLEM, names=NAMES, engine="typst", **sheet):
    (folder / "own.toml").write_text(problem, encoding="utf-8")
    roster = write_rows(folder / "roster.csv", [{"id": i, "name": n} for i, n in names.items()])
    sheet = write_sheet(folder, "own.toml", **sheet)
    run = baustatik(
        "sheets",
        sheet,
        "--roster",
        roster,
        "--out",
        folder / "out",
        "--engine",
        engine,
        "--jobs",
        1,
    )
    assert run.status == 0, run.err
    return folder / "out"


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    return issue(tmp_path_factory.mktemp("course"), language="en")


@pytest.fixture
def folder(issued, tmp_path):
    """issued.json alone, far from the sheet and its template."""
    (tmp_path / "out").mkdir()
    shutil.copy(issued / "issued.json", tmp_path / "out")
    return tmp_path / "out"


@pytest.fixture
def answers(issued, tmp_path):
    """One is right, one slips, one has a wrong sign and a date, and one hands in nothing."""
    table = rows(issued / "key.csv")
    length, load = json.loads((issued / "issued.json").read_bytes())["students"]["2"]["problems"][
        0
    ]["values"].values()
    moment = -1.3 * load * length**2 / 8
    table[1] |= {"1.d10": 1.3 * load * length**3 / 24, "1.X1": moment}
    table[1]["1.R_b"] = load * length / 2 + moment / length
    table[2] |= {"1.R_b": "-" + table[2]["1.R_b"], "1.d11": "01. Mai"}
    table[3] |= dict.fromkeys(list(table[3])[2:], "")
    table[4] |= {"1.X1": r"\input{x} #panic() $", "1.d10": "=1+1"}
    return write_rows(tmp_path / "answers.csv", table)


def marks(folder, *answers):
    run = baustatik("grade", folder, *answers, "--json", "--no-feedback")
    assert run.status == 0, run.err
    return json.loads(run.out)["students"]


def test_the_marks_in_json_and_in_every_table(folder, answers):
    students = marks(folder, answers)
    points = {"0012345": 5, "2": 4, "3": 3, "4": 0, "5": 2, "6": 5, "../x": 5, "8": 5}
    assert {key: (s["points"], s["max"]) for key, s in students.items()} == {
        k: (p, 8) for k, p in points.items()
    }
    verdicts = [answer["verdict"] for answer in students["2"]["answers"].values()]
    assert verdicts == ["wrong", "correct", "carried", "carried"]
    assert "sign" in students["3"]["answers"]["1.R_b"]["hint"]
    assert "spreadsheet" in students["3"]["answers"]["1.d11"]["hint"]
    assert students["4"]["answers"]["1.X1"]["verdict"] == "blank"

    cells = {key: "" if key == "4" else str(value) for key, value in points.items()}
    results = folder / "results"
    assert {row["id"]: row["points"] for row in rows(results / "results.csv")} == cells
    del cells["4"]
    assert {row["ID number"]: row["Blatt 1"] for row in rows(results / "moodle.csv")} == cells
    sheet = openpyxl.load_workbook(results / "results.xlsx").worksheets[0]
    assert {row[0]: row[2] for row in list(sheet.values)[1:]} == points | {"4": None}
    unreadable = [
        (r["id"], r["answer"]) for r in rows(results / "review.csv") if r["cause"] == "unreadable"
    ]
    assert unreadable == [("3", "1.d11"), ("5", "1.d10"), ("5", "1.X1")]
    assert len(rows(results / "marks.csv")) == 7 * 4


def test_users_text_stays_text_in_spreadsheets_and_in_the_report(folder, answers, issued):
    marks(folder, answers)
    results = folder / "results"
    for path in (*results.glob("*.csv"), *issued.glob("*.csv"), folder / "overrides.csv"):
        assert not [cell for row in rows(path) for cell in row.values() if cell.startswith("=")]
    book = openpyxl.load_workbook(results / "results.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value in ("=1+1", "0012345")} == {"s"}


@pytest.mark.parametrize("engine", ENGINES)
def test_each_student_gets_feedback_with_their_text_as_text(folder, answers, engine):
    run = baustatik("grade", folder, answers, "--engine", engine)
    assert run.status == 0, run.err
    assert "7 of 8 students handed in" in run.out and "2 carried" in run.out
    files = {
        key: s["file"]
        for key, s in json.loads((folder / "issued.json").read_bytes())["students"].items()
    }
    pages = {
        key: folder / "results" / "feedback" / f"{file}.pdf"
        for key, file in files.items()
        if key != "4"
    }
    assert set(folder.parent.rglob("*.pdf")) == set(pages.values())
    texts = {key: " ".join(pdf_text(page).split()) for key, page in pages.items()}
    for key in ("5", "../x", "8"):
        assert NAMES[key] in texts[key]
    assert r"\input{x}" in texts["5"] and "Neil & S" in texts["0012345"]
    assert "4 of 8 points" in texts["2"] and "Your earlier values give" in texts["2"]
    assert "01. Mai" in texts["3"] and "The magnitude is right" in texts["3"]


def test_no_feedback_page_outlives_its_marks(folder, answers):
    assert baustatik("grade", folder, answers, "--engine", "typst").status == 0
    feedback = folder / "results" / "feedback"
    before = {page.name: page.stat().st_mtime_ns for page in feedback.glob("*.pdf")}
    (folder / "overrides.csv").write_text("id,answer,points,comment\n2,1.d10,0.5,Nearly\n")
    marks(folder, answers)
    assert {page.name for page in feedback.glob("*.pdf")} == set(before) - {"2.pdf"}
    assert baustatik("grade", folder, answers, "--engine", "typst").status == 0
    assert "Nearly" in pdf_text(feedback / "2.pdf")
    assert (feedback / "3.pdf").stat().st_mtime_ns == before["3.pdf"]


def test_overrides_and_discussion_points_survive_regrading(folder, answers):
    marks(folder, answers)
    assert [row["answer"] for row in rows(folder / "overrides.csv")] == ["1.task_b"] * 8
    content = (
        "ID;Name;Answer;Points;Comment\n12345;;1.task_b;2,5;Gut begründet\n3;;1.d11;1;Date\n"
        "2;;1.task_b;;\n2;;1.X1;7;\n2;;1.Z;1;\n77;;1.X1;1;\n"
    ).encode("cp1252")
    (folder / "overrides.csv").write_bytes(content)
    for _ in range(2):
        students = marks(folder, answers)
        assert [students[key]["points"] for key in ("0012345", "3", "2")] == [7.5, 4, 4]
        assert (folder / "overrides.csv").read_bytes() == content
    review = [(row["id"], row["cause"]) for row in rows(folder / "results" / "review.csv")]
    assert review[:3] == [("2", "override_points"), ("2", "override_answer"), ("", "unknown_id")]
    assert ("2", "open_discussion") in review
    assert not {("3", "unreadable"), ("0012345", "open_discussion")} & set(review)


def test_half_a_point_with_a_bare_comma_is_not_taken_for_none(folder, answers):
    (folder / "overrides.csv").write_text(
        "id,answer,points,comment\n6,1.X1,0,5\n6,1.d10,0.5,a, b\n"
    )
    run = baustatik("grade", folder, answers, "--json", "--no-feedback")
    student = json.loads(run.out)["students"]["6"]
    assert (student["points"], student["answers"]["1.d10"]["hint"]) == (4.5, "a, b")
    assert "overrides.csv:2: the cells of this row have shifted" in run.err


def test_editing_the_template_after_issuing_changes_no_mark(tmp_path):
    out = issue(tmp_path, names={"1": "A"}, extra="[exam]\n")
    (tmp_path / "own.toml").write_text(PROBLEM.replace('qz = "q"', 'qz = "2 * q"'))
    (student,) = marks(out, out / "key.csv").values()
    assert (student["points"], student["grade"]) == (5, "3,3")
    assert rows(out / "results" / "results.csv")[0]["grade"] == "3,3"


def test_the_report_shows_a_copied_variant_and_nothing_of_it_is_carried(folder, answers, issued):
    table = rows(issued / "key.csv")
    table[7] |= {name: f"{float(table[0][name]):.3g}" for name in list(table[0])[2:]}
    copied = write_rows(answers.with_name("copied.csv"), table)
    grading = grade(folder, [copied])
    found = grading.lookalikes
    assert [(f.student, f.others, f.given) for f in found] == [("8", ["0012345"], 4)]
    assert grade(folder, [answers]).lookalikes == []
    assert marks(folder, copied)["8"]["answers"]["1.X1"]["points"] == 0
    assert "other_variant" in {row["cause"] for row in rows(folder / "results" / "review.csv")}
    page = (folder / "results" / "report.html").read_text(encoding="utf-8")
    assert "8 &lt;script&gt;" in page and "<script" not in page
    for picture in (pictures := re.findall(r"base64,([^\"]+)", page)):
        assert ElementTree.fromstring(base64.b64decode(picture)).tag.endswith("svg")
    assert len(pictures) >= 2


def test_difficulty_and_discrimination(folder, answers, issued):
    """Four students solve all, and four solve only δ11: δ10 splits them perfectly."""
    table = rows(issued / "key.csv")
    for row in table[4:]:
        row |= {"1.d10": "0", "1.X1": "", "1.R_b": ""}
    found = {i.answer: i for i in items(grade(folder, [write_rows(answers, table)]).handed_in)}
    assert (found["1.d10"].solved, found["1.d10"].discrimination) == (0.5, pytest.approx(1))
    assert (found["1.d11"].solved, found["1.d11"].discrimination) == (1, None)


def test_the_blank_form_gives_no_points_and_no_crash(folder, issued):
    assert {s["points"] for s in marks(folder, issued / "answers.csv").values()} == {0}


def test_faults_of_the_input_exit_with_status_two(folder, answers, issued):
    marks(folder, answers)
    for arguments, message in [
        ((folder, "missing.csv"), "missing.csv: cannot read this file"),
        ((folder.parent, answers), "issued.json: cannot read this file"),
        ((folder, issued), "this is an issued folder"),
        ((folder, folder / "results" / "results.csv"), "Keep the answers in another place"),
    ]:
        run = baustatik("grade", *arguments)
        assert (run.status, run.out) == (2, "") and message in run.err


@pytest.mark.parametrize("engine", ENGINES)
def test_a_worksheet_offers_the_releases_and_its_key_is_right(tmp_path, engine):
    source = load_template("three-span-beam").source
    source = re.sub(r"(?m)^redundants = .*", 'redundants = "student"', source)
    out = issue(tmp_path, source, {"1": "A"}, engine, language="en")
    text = " ".join(pdf_text(out / "worksheets" / "1.pdf").split())
    assert "with 2 of the following releases" in text and "1.release2" in text and "(7)" in text
    assert "This solution uses release 1" in " ".join(pdf_text(out / "solutions" / "1.pdf").split())
    (row,) = rows(out / "key.csv")
    assert {a["verdict"] for a in marks(out, out / "key.csv")["1"]["answers"].values()} == {
        "correct"
    }
    twice = write_rows(tmp_path / "twice.csv", [row | {"1.release2": row["1.release1"]}])
    assert "chosen twice" in marks(out, twice)["1"]["answers"]["1.X1"]["hint"]


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_mistake_has_its_words(language):
    assert set(KIND_OF) <= set(catalogue(language, "hint")) & set(catalogue(language, "report"))


def test_the_example_answers_fit_the_example_course(tmp_path):
    """If the example's variants change, run `python -m support.example_answers` in tests/."""
    sheet, roster = COURSE / "sheet-force.toml", COURSE / "roster.csv"
    assert (
        baustatik(
            "sheets", sheet, "--roster", roster, "--out", tmp_path, "--engine", "typst"
        ).status
        == 0
    )
    grading = grade(tmp_path, [COURSE / "answers-force.csv"])
    assert not grading.faults and {doubt.cause for doubt in grading.doubts} == {"unreadable"}
    first, *others = grading.handed_in
    assert first.points == first.maximum
    header, row, *_ = moodle_rows(grading)
    unequal = len({result.maximum for result in grading.handed_in}) > 1
    assert (row[1:], len(header)) == ([first.maximum, *[100] * unequal], len(row))
    assert all(0.6 * r.maximum < r.points < r.maximum for r in others)
    assert {mark.verdict for r in others for mark in r.marks.values()} == set(VERDICTS)
