"""Exams: the cover, groups, pools, the print file, the marking scheme, grades and the layout."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pikepdf
import pytest
from matplotlib.figure import Figure
from support.commands import ENGINES, baustatik, needs_tex, pdf_text
from support.course_files import issue, propped, sheet_file, students_of, write_template

from baustatik.generator.formats.exam_table import grade_for
from baustatik.generator.formats.template import LIBRARY
from baustatik.generator.issued.stored_sheet import read_sheet

EXAMPLE = LIBRARY.parent / "sheets" / "exam.toml"
STUDENTS = [("0012345", "Erika Mustermann"), ("7", "Max Mustermann"), ("3", "Ida Beispiel")]
BRIEF = {"space": 0}


def pages_of(path):
    with pikepdf.open(path) as pdf:
        count = len(pdf.pages)
    if shutil.which("pdftotext"):
        return pdf_text(path).split("\f")[:count]
    from pypdf import PdfReader

    return [page.extract_text() for page in PdfReader(path).pages]


def problems_of(out, key="values"):
    return [[record[key] for record in s["problems"]] for s in students_of(out).values()]


@pytest.fixture(scope="module", params=ENGINES)
def example(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exam")
    run = issue(Path(shutil.copy(EXAMPLE, folder)), STUDENTS, folder / "out", request.param)
    assert (run.status, run.err) == (0, "")
    return folder / "out"


def test_the_cover_holds_all_that_an_exam_needs_and_no_problem(example):
    cover = pages_of(example / "worksheets" / "0012345.pdf")[0]
    for text in ("15. Februar 2027, 9:00", "120 Minuten", "Taschenrechner", "Erika Mustermann"):
        assert text in cover
    for text in ("0012345", "Unterschrift", "Gruppe A", "Beispiel-Universität", "Note"):
        assert text in cover
    points = [float(n) for n in re.findall(r"\d+", re.search(r"Punkte(.*)", cover)[1])]
    wanted = [float(n) for n in re.findall(r"^points = (\d+)", EXAMPLE.read_text("utf-8"), re.M)]
    assert points == [*wanted, sum(wanted)]
    assert "Gegeben" not in cover


def test_each_problem_has_its_page_and_its_space_and_the_formulas_come_last(example):
    pages = pages_of(example / "worksheets" / "7.pdf")
    starts = [page.strip().split("\n")[0][:20].split(":")[0].strip() for page in pages[1:]]
    assert starts[:6] == [
        "Aufgabe 1",
        "Platz für Aufgabe 1",
        "Aufgabe 2",
        "Platz für Aufgabe 2",
        "Platz für Aufgabe 2",
        "Aufgabe 3",
    ]
    assert "Integraltafel" in pages[-1] and "Stabendmomente" in pages[-1]


@pytest.mark.parametrize("name", ["worksheets.pdf", "marking.pdf"])
def test_in_the_print_files_each_student_starts_on_a_new_leaf(example, name):
    pages = pages_of(example / name)
    firsts = [i for i, page in enumerate(pages) if re.search(r"Seite 1 von", page)]
    assert [i % 2 for i in (*firsts, len(pages))] == [0, 0, 0, 0]
    assert all(name in pages[i] for i, (_, name) in zip(firsts, STUDENTS, strict=True))


def test_groups_alternate_and_take_turns_in_a_pool(example):
    assert [student["code"] for student in students_of(example).values()] == ["A", "B", "A"]
    first, second, third = problems_of(example)
    assert first == third and all(a != b for a, b in zip(first, second, strict=True))
    assert len({templates[1] for templates in problems_of(example, "template")}) == 2


def test_the_marking_scheme_gives_each_step_its_key_and_points(example):
    text = pdf_text(example / "marking" / "7.pdf").replace("−", "-")
    for number, record in enumerate(students_of(example)["7"]["problems"], 1):
        for name, answer in record["answers"].items():
            assert f"{number}.{name}" in text
            assert f"{answer['key'] * (1 + 1e-12):.5g}".replace(".", ",") in text
    # Each engine spells its letters and scripts in its own way.
    assert re.search(r"1\.X1.*[δ𝛿]\W*10\W*, *[δ𝛿]\W*11\W+4\b", text)
    assert re.search(r"Mindestanteil in % +95 +90 +85 +80 +75 +70 +65 +60 +55 +50 +0", text)


def test_grade_applies_the_scale(example, tmp_path):
    out = shutil.copytree(example, tmp_path / "out")
    (tmp_path / "poor.csv").write_text("id,1.d10\n7,1\n")
    for form, grade in ((out / "key.csv", "1,0"), (tmp_path / "poor.csv", "5,0")):
        marks = json.loads(baustatik("grade", out, form, "--json").out)["students"]
        assert marks["7"]["grade"] == grade


def scale_of(**keys):
    return read_sheet({"title": "", "problems": [], **keys}).scale


@pytest.mark.parametrize(
    ("points", "grade"),
    [(60, "1,0"), (57, "1,0"), (56.9, "1,3"), (42, "2,7"), (30, "4,0"), (29.99, "5,0"), (0, "5,0")],
)
def test_the_usual_scale(points, grade):
    assert grade_for(scale_of(exam={}), points, 60) == grade


def test_own_scales_no_scale_and_round_off():
    own = scale_of(exam={"grades": {"fail": 0, "pass": 40}})
    assert [grade_for(own, points, 10) for points in (3.9, 4, 11)] == ["fail", "pass", "pass"]
    assert grade_for(scale_of(), 5, 5) is None
    assert grade_for(scale_of(exam={"grades": False}), 5, 5) is None
    assert grade_for(scale_of(exam={}, language="en"), sum([0.1] * 10), 2) == "4.0"


def test_a_late_student_joins_the_next_group(tmp_path):
    sheet = sheet_file(tmp_path, "beam-on-spring", exam=BRIEF | {"groups": 3})
    issue(sheet, 2, tmp_path / "late")
    issue(sheet, 4, tmp_path / "late")
    issue(sheet, 4, tmp_path / "at-once")
    assert students_of(tmp_path / "late") == students_of(tmp_path / "at-once")
    assert [s["code"] for s in students_of(tmp_path / "late").values()] == list("ABCA")


@pytest.mark.parametrize("engine", ENGINES)
def test_numbered_copies_in_english_leave_name_and_id_open(tmp_path, engine):
    exam = BRIEF | {"date": "next Monday", "grades": False, "formulas": ["integrals"]}
    sheet = sheet_file(tmp_path, *["beam-on-spring"] * 11, language="en", exam=exam)
    assert issue(sheet, 1, tmp_path / "out", engine).status == 0
    cover, *_, last = pages_of(tmp_path / "out" / "worksheets" / "001.pdf")
    assert "No. 001" in cover and "next Monday" in cover and "Total" in cover
    assert not re.search(r"Student ID +001", cover) and "Grade" not in cover
    assert "Integral table" in last and "Fixed-end" not in last


def test_variants_of_earlier_folders_are_excluded_until_none_is_left(tmp_path):
    write_template(tmp_path, propped({"l": [5, 6], "q": [10, 14, 19]}))
    (resit := tmp_path / "resit").mkdir()
    issue(sheet_file(tmp_path, "own.toml"), 3, tmp_path / "first")
    assert issue(sheet_file(resit, "../own", exclude="../first"), 3, resit / "out").status == 0
    issued = problems_of(tmp_path / "first") + problems_of(resit / "out")
    assert len({str(values) for values in issued}) == 6
    third = issue(
        sheet_file(tmp_path, "own", exclude=["first", "resit/out"]), 1, tmp_path / "third"
    )
    assert third.status == 2 and "exclude: every variant" in third.err


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        ({"exam": {"group": 2}}, 'exam.group: unknown key "group". Did you mean "groups"'),
        ({"exam": {"groups": 27}}, "exam.groups"),
        ({"exam": {"date": 5}}, "exam.date: write a date"),
        ({"exam": {"space": 0.5}}, "exam.space: write a whole number"),
        ({"exam": {"formulas": ["all"]}}, '"integrals" or "fixed-end-moments"'),
        ({"exam": {"grades": {"1": {"0": 95}}}}, "with the grade in quotes"),
        ({"exam": {"grades": {"good": 50}}}, "0 to the lowest"),
        ({"exam": {"grades": {"good": 0.5, "bad": 0}}}, "percentages"),
        ({"exam": {}}, "problems[1]: these templates are worth different points"),
        ({"exclude": "nowhere"}, 'exclude: "nowhere" holds no issued.json'),
        ({"layout": "nowhere"}, 'layout: "nowhere" is not a folder'),
        ({"logo": "sheet.toml"}, "Save it as PDF, PNG or JPEG"),
        ({"logo": "nowhere.png"}, "logo"),
    ],
)
def test_a_faulty_exam_is_refused_with_its_place(tmp_path, keys, told):
    sheet = sheet_file(tmp_path, ["beam-on-spring", "three-span-beam"], **keys)
    run = issue(sheet, 1, tmp_path / "out")
    assert run.status == 2 and "sheet.toml" in run.err and told in run.err
    assert not (tmp_path / "out" / "issued.json").exists()


def save_logo(path):
    figure = Figure((2, 1))
    figure.figimage([[0, 1], [1, 0]], resize=False)
    figure.savefig(path)


def pictures_in(path):
    """The distinct pictures on the first pages of the students."""
    with pikepdf.open(path) as pdf:
        found = [page.resources.get("/XObject", {}) for page in pdf.pages]
        return [picture.objgen for pictures in found for _, picture in pictures.items()]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", ["png", "jpg", "pdf"])
def test_the_logo_is_on_every_worksheet_and_stored_once_for_printing(tmp_path, engine, kind):
    save_logo(tmp_path / f"unser Logo_%.{kind}")
    sheet = sheet_file(tmp_path, "beam-on-spring", logo=f"unser Logo_%.{kind}")
    assert issue(sheet, 2, tmp_path / "out", engine).status == 0
    pictures = pictures_in(tmp_path / "out" / "worksheets.pdf")
    assert len(pictures) == 2 and len(set(pictures)) == 1


@pytest.mark.parametrize("engine", ENGINES)
def test_a_damaged_logo_is_named_and_can_be_replaced(tmp_path, engine):
    (tmp_path / "logo.png").write_bytes(b"\x89PNG, and no more")
    sheet = sheet_file(tmp_path, "beam-on-spring", logo="logo.png")
    run = issue(sheet, 1, tmp_path / "out", engine)
    assert run.status == 2 and "Check the logo" in run.err
    save_logo(tmp_path / "logo.png")
    assert issue(sheet, 1, tmp_path / "out", engine).status == 0


@needs_tex
def test_an_exam_with_a_logo_compiles_from_its_sources(tmp_path):
    save_logo(tmp_path / "logo.png")
    issue(sheet_file(tmp_path, "beam-on-spring", logo="logo.png", exam=BRIEF), 1, tmp_path / "out")
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "001-worksheet.tex"]
    subprocess.run(command, cwd=tmp_path / "out" / "tex", check=True, capture_output=True)
    assert "Overfull" not in (tmp_path / "out" / "tex" / "001-worksheet.log").read_text("latin-1")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_lecturers_own_layout_is_used_and_its_faults_are_named(tmp_path, engine):
    assert baustatik("new", "--layout", tmp_path / "look").status == 0
    save_logo(tmp_path / "look" / "seal.png")
    suffix, picture = ("tex", r"\includegraphics") if engine == "latex" else ("typ", "#image")
    picture += "{seal.png}" if engine == "latex" else '("seal.png")'
    cover = tmp_path / "look" / f"cover.{suffix}"
    sheet, text = (
        sheet_file(tmp_path, "beam-on-spring", layout="look", exam=BRIEF),
        cover.read_text(),
    )
    cover.write_text("<< unknown >>")
    run = issue(sheet, 1, tmp_path / "out", engine)
    assert run.status == 2 and "look" in run.err and "unknown" in run.err
    cover.write_text(f"Viel Erfolg\n{picture}\n\n{text}")
    assert issue(sheet, 1, tmp_path / "out", engine).status == 0
    assert "Viel Erfolg" in pdf_text(tmp_path / "out" / "worksheets.pdf")
    assert pictures_in(tmp_path / "out" / "worksheets.pdf")
