"""Running `sheets` into a folder that holds issued work, and the names that rosters bring."""

import subprocess
import unicodedata

import pytest
from support.commands import ENGINES, needs_tex, pdf_text
from support.course_files import (
    changed,
    issue,
    propped,
    sheet_file,
    stamps,
    students_of,
    write_template,
)

RANGES = {"l": {"from": 4, "to": 9, "step": 0.5}, "q": {"from": 10, "to": 40}}
EARLY, LATE = [("17", "Erika Mustermann"), ("42", "Max Mustermann")], [("05", "Ida Beispiel")]


@pytest.fixture
def issued(tmp_path):
    write_template(tmp_path, propped(RANGES))
    sheet = sheet_file(tmp_path, "own.toml")
    assert issue(sheet, EARLY, tmp_path / "out").status == 0
    return sheet, tmp_path / "out"


def test_running_again_writes_nothing(issued):
    sheet, out = issued
    before = stamps(out)
    assert "all pages were there" in issue(sheet, EARLY, out).out
    assert stamps(out) == before


def test_running_again_rebuilds_only_what_is_missing(issued):
    sheet, out = issued
    lost = {"solutions/17.pdf", "tex/42-worksheet.tex", "key.csv"}
    contents = {name: (out / name).read_bytes() for name in lost}
    for name in lost:
        (out / name).unlink()
    before = stamps(out)
    assert issue(sheet, EARLY, out).status == 0
    assert changed(out, before) == lost
    assert contents == {name: (out / name).read_bytes() for name in lost}


def test_a_late_student_is_added_and_one_who_left_is_kept(issued):
    sheet, out = issued
    students, before = students_of(out), stamps(out)
    assert issue(sheet, [*LATE, EARLY[0]], out).status == 0
    assert list(students_of(out)) == ["17", "42", "05"]
    assert students.items() <= students_of(out).items()
    assert not [name for name in changed(out, before) if "17" in name or "42" in name]
    assert all(name in pdf_text(out / "worksheets.pdf") for _, name in EARLY + LATE)


def test_a_changed_name_is_reported_and_the_issued_one_kept(issued):
    sheet, out = issued
    run = issue(sheet, [("17", "Erika Beispiel")], out)
    assert run.status == 0 and "Erika Beispiel" in run.err and "--amend" in run.err
    assert students_of(out)["17"]["name"] == "Erika Mustermann"


@pytest.mark.parametrize(
    ("file", "old", "new"), [("sheet.toml", '"test"', '"other"'), ("own.toml", "50000", "60000")]
)
def test_a_changed_sheet_or_template_is_refused(issued, file, old, new):
    sheet, out = issued
    path, before = sheet.parent / file, stamps(out)
    path.write_text(path.read_text().replace(old, new))
    run = issue(sheet, EARLY + LATE, out)
    assert run.status == 2 and file in run.err and "undo this change" in run.err
    assert stamps(out) == before


def test_comments_and_line_ends_are_no_change(issued):
    sheet, out = issued
    for path in (sheet, sheet.parent / "own.toml"):
        path.write_bytes(b"# a note\r\n" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert issue(sheet, EARLY + LATE, out).status == 0


@pytest.mark.parametrize("content", [None, "", "[1]", '{"format": 3}'])
def test_pages_without_a_readable_record_are_never_overwritten(issued, content):
    sheet, out = issued
    (out / "issued.json").unlink()
    if content is not None:
        (out / "issued.json").write_text(content)
    before = stamps(out)
    run = issue(sheet, EARLY + LATE, out)
    assert run.status == 2 and "issued.json" in run.err
    assert stamps(out) == before


def test_a_fault_in_an_authors_text_does_not_tie_the_folder(tmp_path):
    write_template(tmp_path, propped(RANGES, text="an $ open formula"))
    sheet = sheet_file(tmp_path, "own.toml")
    assert issue(sheet, 1, tmp_path / "out").status == 2
    write_template(tmp_path, propped(RANGES, text="a $q$ formula"))
    assert issue(sheet, 1, tmp_path / "out").status == 0


NAMES = [
    "O'Neil & Söhne_#1",
    "Nguyễn",
    "Иванов",
    r"\input{x}",
    "#panic()",
    r'%$~{ "a\" */ <b> @c',
    "<< 7 * 7 >> <% x %> [1]",
    "Łukasz Şahin-Øre",
]


def letters(text):
    return "".join(unicodedata.normalize("NFC", text).split())


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("exam", [{}, {"exam": {"space": 0}}], ids=["sheet", "exam"])
def test_names_and_titles_are_printed_as_text(tmp_path, engine, exam):
    folder = tmp_path / "Übung 1 (neu)"
    folder.mkdir()
    title = r"100% \sicher & #gut_"
    sheet = sheet_file(folder, "beam-on-spring", title=title, header=title, **exam)
    students = [*enumerate(NAMES), (len(NAMES), "")]
    assert issue(sheet, students, folder / "out", engine).status == 0
    for number, name in students:
        text = letters(pdf_text(folder / "out" / "worksheets" / f"{number}.pdf"))
        assert letters(name) in text and letters(title) in text


@pytest.mark.parametrize("engine", ENGINES)
def test_every_id_gets_a_file_of_its_own_inside_the_folder(tmp_path, engine):
    ids = ["../x", "/a/b", "ab", "AB", "a b", "a_b", "CON", "..a.", "é" * 200, "𠮷" * 70]
    sheet = sheet_file(tmp_path, "beam-on-spring")
    assert issue(sheet, [(key, "Beispiel") for key in ids], tmp_path / "out", engine).status == 0
    assert {path.name for path in tmp_path.iterdir()} == {"sheet.toml", "roster.csv", "out"}
    files = list((tmp_path / "out" / "worksheets").iterdir())
    assert len({path.name.casefold() for path in files}) == len(ids)
    assert pdf_text(tmp_path / "out" / "worksheets.pdf").count("Beispiel") == len(ids)


@needs_tex
def test_the_latex_sources_of_a_typst_run_compile_by_themselves(issued):
    folder = issued[1] / "tex"
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "17-solution.tex"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    assert "Erika Mustermann" in pdf_text(folder / "17-solution.pdf")
