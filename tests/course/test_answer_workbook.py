"""answers.xlsx, read back with another library than the one that writes it where that can tell."""

import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook
from openpyxl.comments import Comment
from python_calamine import CalamineWorkbook
from support.commands import baustatik
from support.course_files import amend, changed, issue, propped, sheet_file, stamps, write_template
from support.term import RANGES, right

STUDENTS = [("0012345", "=1+1"), ("1.5", "Jörg Müller"), ("-7", "#N/A")]
LATE = [*STUDENTS, ("9", "Kim Probe")]


@pytest.fixture
def sheet(tmp_path):
    return sheet_file(tmp_path, write_template(tmp_path, propped(RANGES)).name)


@pytest.fixture
def out(sheet, tmp_path):
    assert issue(sheet, STUDENTS, tmp_path / "out").status == 0
    return tmp_path / "out"


def cells(path):
    return CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()


def people(path):
    return [tuple(row[:2]) for row in cells(path)[1:]]


def fill_in(path, **values):
    book = load_workbook(path)
    for place, value in values.items():
        book.active[place] = value
    book.save(path)


def add_a_note(path):
    book = load_workbook(path)
    book.active["C2"].comment = Comment("ask her", "tutor")
    book.save(path)


def change_inside_the_zip(path):
    """As a tool does that keeps the zip's comment."""
    with zipfile.ZipFile(path) as archive:
        comment = archive.comment
    fill_in(path, C2="1")
    with zipfile.ZipFile(path, "a") as archive:
        archive.comment = comment


def test_all_cells_are_text(out):
    form = out / "answers.xlsx"
    assert cells(form) == [["id", "name", "1.M_a", "1.R_b"], *[[*who, "", ""] for who in STUDENTS]]
    table = load_workbook(form).active
    assert [cell.number_format for row in table["A1:D4"] for cell in row] == ["@"] * 16
    assert table.freeze_panes == "C2" and table.column_dimensions["B"].width > len("Jörg Müller")


def test_grade_reads_it_back(out):
    moment, force = right(out, "0012345").values()
    fill_in(out / "answers.xlsx", C2=f"{moment:.3f}", D2=f"{force:.3f}".replace(".", ","))
    run = baustatik("grade", out, out / "answers.xlsx", "--no-feedback")
    assert "2 correct, 0 carried, 0 wrong" in run.out and not run.err


def test_a_blank_form_follows_the_roster_and_is_otherwise_untouched(sheet, out):
    before = stamps(out)
    issue(sheet, STUDENTS, out)
    assert not changed(out, before)
    assert not issue(sheet, LATE, out).err and people(out / "answers.xlsx") == LATE
    renamed = [*STUDENTS, ("9", "Kim Neu")]
    assert not amend(sheet, renamed, out).err and people(out / "answers.xlsx") == renamed


@pytest.mark.parametrize(
    "work",
    [
        lambda path: fill_in(path, C2="1,5"),
        lambda path: fill_in(path, C2="=1/3"),
        add_a_note,
        change_inside_the_zip,
        lambda path: path.write_bytes(b"a workbook with a password"),
    ],
)
def test_a_form_that_was_worked_in_is_kept(sheet, out, work):
    form = out / "answers.xlsx"
    work(form)
    content = form.read_bytes()
    assert "The full blank form is answers-blank.xlsx" in issue(sheet, LATE, out).err
    renamed = [*STUDENTS, ("9", "Kim Neu")]
    assert amend(sheet, renamed, out).status == 0
    assert form.read_bytes() == content and people(out / "answers-blank.xlsx") == renamed


def test_the_spare_form_is_kept_too_once_it_is_filled_in(sheet, out):
    spare = out / "answers-blank.xlsx"
    fill_in(out / "answers.xlsx", C2="1")
    issue(sheet, STUDENTS, out)
    fill_in(spare, C2="2")
    assert "rename answers-blank.xlsx and run again" in issue(sheet, LATE, out).err
    assert cells(spare.rename(out / "mine.xlsx"))[1][2] == "2"
    issue(sheet, LATE, out)
    assert people(spare) == LATE


def test_an_older_folder_gets_the_form_and_nothing_else(sheet, out):
    (out / "answers.xlsx").unlink()
    before = stamps(out)
    issue(sheet, STUDENTS, out)
    assert changed(out, before) == {"answers.xlsx"}


def test_an_unchanged_run_loads_neither_spreadsheets_nor_fonts(sheet, out):
    arguments = ["sheets", sheet, "--roster", sheet.with_name("roster.csv"), "--out", out]
    program = (
        "import sys; from baustatik.cli.main import main; main(sys.argv[1:]);"
        "print({'openpyxl', 'matplotlib', 'fontTools'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program, *arguments], text=True)
    assert printed.endswith("all pages were there\nset()\n")
