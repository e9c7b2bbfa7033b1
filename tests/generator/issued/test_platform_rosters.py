"""Rosters from Moodle, ILIAS and Canvas: which column is the ID, and what else is kept."""

import json
from pathlib import Path

import pytest
from support.commands import baustatik, pdf_text
from support.course_files import issue, propped, sheet_file, students_of, write_template
from support.platforms import ANNA, COURSE, SEAN, WANG, ilias_list, worksheet, write_csv, zipped

from baustatik.errors import InputError
from baustatik.generator.issued.roster import read_roster

CASES = Path(__file__).parents[2] / "cases" / "moodle"


def listed(path):
    warnings = []
    students = read_roster(path, warnings.extend)
    return {student.id: student for student in students}, " ".join(warnings)


@pytest.mark.parametrize("name", ["moodle-grading-worksheet", "moodle-grading-worksheet-de"])
def test_the_address_is_the_id_of_a_grading_worksheet(name):
    students, warnings = listed(CASES / f"{name}.csv")
    anna = students["anna.beispiel@example.invalid"]
    assert (anna.name, anna.id_kind, warnings) == ("Anna Beispiel", "email", "")
    assert anna.identifiers == {"email": anna.id, "participant": "3"}


def test_an_id_number_goes_first_and_the_address_serves_one_who_has_none(tmp_path):
    path = worksheet(tmp_path / "w.csv", [ANNA, SEAN], "de", more={"ID-Nummer": ["0012345", ""]})
    students, _ = listed(path)
    assert {key: student.id_kind for key, student in students.items()} == {
        "0012345": "number",
        SEAN.email: "email",
    }
    assert students["0012345"].identifiers["email"] == ANNA.email


def test_an_anonymous_worksheet_has_only_its_numbers(tmp_path):
    students, _ = listed(worksheet(tmp_path / "w.csv", [ANNA], without=(1, 2)))
    assert [(s.id, s.id_kind) for s in students.values()] == [("Participant 7", "other")]


@pytest.mark.parametrize("doubled", [True, False])
def test_a_students_text_in_the_worksheet_adds_nobody(tmp_path, doubled):
    """PHP leaves a quote after a backslash single."""
    forged = '"Participant 9",Eve,eve@example.invalid,,,,,,,,\n'
    text = 'a \\" b\n' + forged * 30 + "x" * 200_000
    path = worksheet(tmp_path / "w.csv", COURSE, text=text)
    if not doubled:
        path.write_bytes(path.read_bytes().replace(b'\\""', b'\\"'))
    assert list(listed(path)[0]) == [member.email for member in COURSE]


def test_canvas_gives_its_sis_id_and_its_row_of_points_is_nobody():
    students, warnings = listed(CASES / "canvas-gradebook.csv")
    assert (list(students), warnings) == (["0012345", "0034567"], "")
    expected = {"number": "0012345", "login": "abeisp", "canvas": "4711"}
    assert students["0012345"].identifiers == expected


def test_canvas_without_sis_ids_gives_the_login(tmp_path):
    rows = [["Student", "ID", "SIS User ID", "SIS Login ID"], ["Probe, Kim", "4712", "", "kprobe"]]
    students, _ = listed(write_csv(tmp_path / "c.csv", rows))
    assert [(s.id, s.id_kind) for s in students.values()] == [("kprobe", "login")]


@pytest.mark.parametrize(
    ("header", "staff", "students"),
    [
        ("Roles", ["Teacher", "Non-editing teacher", "Manager"], ["Student", "Teacher, Student"]),
        ("Rollen", ["Trainer/in", "Trainer/in ohne Bearbeitungsrecht"], ["Teilnehmer/in", ""]),
        ("Rolle/Status", ["Kursadministrator", "Kurstutor", "Warteliste"], ["Kursmitglied"]),
        ("Role", ["TA", "Designer", "Observer"], ["StudentEnrollment", "Gasthörer/in"]),
    ],
)
def test_a_role_column_keeps_the_staff_out(tmp_path, header, staff, students):
    rows = [["Benutzername", "Vorname", "Nachname", header]]
    rows += [[f"staff{i}", "Test", f"Staff{i}", role] for i, role in enumerate(staff)]
    rows += [[f"user{i}", "Kim", "Probe", role] for i, role in enumerate(students)]
    found, warnings = listed(write_csv(tmp_path / "r.csv", rows))
    assert list(found) == [f"user{i}" for i in range(len(students))]
    assert "Test Staff1" in warnings


def test_the_member_export_of_ilias_keeps_login_and_address(tmp_path):
    rows = [["Rolle/Status", "Benutzername", "Vorname", "Nachname", "E-Mail", "Matrikelnummer"]]
    rows.append(["Kursmitglied", "kprobe", "Kim", "Probe", "kim@example.invalid", "0034567"])
    rows.append(["Kursmitglied", "guest1", "Ida", "Gast", "ida@example.invalid", ""])
    students, _ = listed(write_csv(tmp_path / "r.csv", rows))
    assert list(students) == ["0034567", "guest1"]
    assert set(students["0034567"].identifiers.values()) == {*rows[1][1::3], "0034567"}


def test_the_folders_of_ilias_are_a_roster(tmp_path):
    students, warnings = listed(ilias_list(tmp_path / "l.zip", [ANNA, WANG]))
    assert {key: s.name for key, s in students.items()} == {"amueller": "Anna Mueller", "xwang": ""}
    assert students["xwang"].identifiers == {"login": "xwang", "ilias": "11"}
    assert "cannot spell the name of xwang" in warnings
    with pytest.raises(InputError, match=r"other\.zip: .*Multi Feedback"):
        read_roster(zipped(tmp_path / "other.zip", {"a/b.txt": ""}))


@pytest.fixture
def sheet(tmp_path):
    write_template(tmp_path, propped({"l": [4, 5, 6, 7], "q": {"from": 10, "to": 40}}))
    return sheet_file(tmp_path, "own.toml")


def issue_for(sheet, roster, *flags):
    out = sheet.with_name("out")
    flags = ("--out", out, "--engine", "typst", "--jobs", 1, *flags)
    run = baustatik("sheets", sheet, "--roster", roster, *flags)
    assert run.status == 0, run.err
    return students_of(out)


def test_the_page_calls_an_address_an_address(sheet, tmp_path):
    students = issue_for(sheet, CASES / "moodle-grading-worksheet-de.csv")
    file = students["kim.probe@example.invalid"]["file"]
    text = pdf_text(tmp_path / "out" / "worksheets" / f"{file}.pdf")
    assert "E-Mail" in text and "kim.probe@example.invalid" in text
    assert "Matrikelnummer" not in text and "Teilnehmer" not in text


@pytest.mark.parametrize(
    ("roster", "issued", "late"),
    [
        (
            "moodle-grading-worksheet-de",
            ("Teilnehmer/in3", "Anna Beispiel"),
            "kim.probe@example.invalid",
        ),
        ("canvas-gradebook", ("4711", "Beispiel, Anna"), "4712"),
    ],
)
def test_a_folder_keeps_the_ids_that_the_first_release_chose(sheet, tmp_path, roster, issued, late):
    assert issue(sheet, [issued], tmp_path / "out").status == 0
    before = students_of(tmp_path / "out")[issued[0]]
    for _ in range(2):
        students = issue_for(sheet, CASES / f"{roster}.csv")
        assert list(students) == [issued[0], late]
    assert all(students[issued[0]][key] == before[key] for key in ("file", "code", "problems"))


def test_one_who_gets_an_id_number_later_keeps_their_sheet(sheet, tmp_path):
    path = tmp_path / "w.csv"
    members = [ANNA, SEAN, WANG]
    before = issue_for(sheet, worksheet(path, members, more={"ID number": ["101", "102", ""]}))
    after = issue_for(sheet, worksheet(path, members, more={"ID number": ["101", "102", "103"]}))
    assert list(after) == list(before) == ["101", "102", WANG.email]
    assert after[WANG.email]["identifiers"]["id_number"] == "103"


def test_one_who_changes_their_address_keeps_their_sheet(sheet, tmp_path):
    issue_for(sheet, worksheet(tmp_path / "w.csv", [ANNA, SEAN]))
    moved = SEAN._replace(email="new@example.invalid")
    after = issue_for(sheet, worksheet(tmp_path / "w.csv", [ANNA, moved]))
    assert list(after) == [ANNA.email, SEAN.email]
    assert after[SEAN.email]["identifiers"]["email"] == moved.email


def test_an_address_in_common_makes_no_two_students_one(sheet, tmp_path):
    rows = [["Matrikelnummer", "Name", "E-Mail"], ["101", "Kim Probe", "none@example.invalid"]]
    issue_for(sheet, write_csv(tmp_path / "r.csv", rows))
    rows[1][:2] = ["102", "Ida Beispiel"]
    assert list(issue_for(sheet, write_csv(tmp_path / "r.csv", rows))) == ["101", "102"]
    assert json.loads((tmp_path / "out" / "issued.json").read_bytes())["format"] == 2
