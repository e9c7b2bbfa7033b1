"""An ID, a name, a folder, a variant's code and a sheet's title that contradict each other."""

import pytest
from support.course_files import students_of
from support.term import ANNA, JOERG, KIM, PEOPLE, issue_record, right, row, table, text_file

from baustatik.checkers.grading import grade
from baustatik.checkers.reading.names import NameMatcher
from baustatik.output.reports.hints import finding_text

NAMESAKE = "0045678"


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whose") / "out"
    return issue_record(folder, PEOPLE | {NAMESAKE: "Anna Beispiel"}, title="Übungsblatt 3: Rahmen")


def marked(out, *paths):
    grading = grade(out, paths)
    for finding in grading.faults:
        assert finding_text(finding, "de") != finding_text(finding, "en")
    points = {result.student.id: result.points for result in grading.handed_in}
    return points, [finding.cause for finding in grading.faults]


@pytest.mark.parametrize(
    "name",
    ["Jörg Müller", "MUELLER, Joerg", "Jorg Muller", "Jörg Peter Müller", "Jörg Müler", "Müller"],
)
def test_a_row_with_another_students_name_counts_for_neither(out, tmp_path, name):
    borrowed = row(out, JOERG, name=name) | {"id": KIM}
    path = table(tmp_path / "a.csv", row(out, KIM, name="Kim Probe"), borrowed)
    assert marked(out, path) == ({KIM: 10}, ["other_name"])
    grading = grade(out, [table(path, borrowed)])
    message = finding_text(grading.faults[0], "en")
    assert f"{KIM} Kim Probe" in message and f"{JOERG} Jörg Müller" in message
    assert grading.handed_in == []


@pytest.mark.parametrize(
    "name", ["", "Kim Prboe", "Probe, K.", "Kim", "Kim Müller", "Somebody Else"]
)
def test_a_misspelt_name_alone_is_no_conflict(out, tmp_path, name):
    assert marked(out, table(tmp_path / "a.csv", row(out, KIM, name=name))) == ({KIM: 10}, [])


@pytest.mark.parametrize(
    ("written", "own", "other", "is_rival"),
    [
        ("Jan Meyer", "Jan Meier", "Jan Meyer", True),
        ("Jan Maier", "Jan Meier", "Jan Mayer", False),
        ("Max Musterman", "Erika Mustermann", "Max Mustermann", True),
        ("Mustermann", "Erika Mustermann", "Max Mustermann", False),
        ("Anna Beispiel", "Anna Beispiel", "Anna Beispiel", False),
        ("Lukasz Gross", "Kim Probe", "Łukasz Groß", True),
        ("ONeil Zoe", "", "Zoë O'Neil", True),
        ("Иванов Иван", "Kim Probe", "Иван Иванов", True),
    ],
)
def test_similar_names(written, own, other, is_rival):
    assert bool(NameMatcher({"1": own, "2": other}).rivals(written, "1")) == is_rival


FOLDERS = [
    JOERG,
    "23456",
    "Jörg Müller_12345_assignsubmission_file",
    "Mueller_Joerg_jm_77_12345",
    f"Mueller_J_{JOERG}_8",
    f"group 2/{JOERG}/{KIM}",
]


@pytest.mark.parametrize("folder", FOLDERS)
def test_the_uploader_decides_over_a_files_name_and_a_rows_id(out, tmp_path, folder):
    text_file(tmp_path / "Kim Probe_1_assignsubmission_file" / f"{KIM}.txt", right(out, KIM))
    expected = {JOERG: 10, KIM: 10}
    path = text_file(tmp_path / folder / f"{KIM}.txt", right(out, JOERG))
    assert marked(out, tmp_path) == (expected, ["other_uploader"])
    path = path.rename(path.with_name("answers.txt"))
    assert marked(out, tmp_path) == (expected, [])
    table(path, {"id": ANNA}, row(out, JOERG) | {"id": KIM})
    assert marked(out, tmp_path) == (expected, ["other_uploader"])


def test_the_uploader_is_known_however_the_file_is_named_on_the_command_line(out, tmp_path):
    upload = "Jörg Müller_2_assignsubmission_file"
    for name in (f"{upload}/{KIM}.txt", f"{JOERG}/{KIM}.txt", f"flat/{upload}_{KIM}.txt"):
        path = text_file(tmp_path / name, right(out, JOERG))
        for named in (path, path.parent):
            assert marked(out, named) == ({JOERG: 10}, ["other_uploader"])


def test_a_friends_answers_do_not_replace_the_uploaders_own(out, tmp_path):
    path = table(tmp_path / JOERG / "both.csv", row(out, JOERG), row(out, KIM))
    assert marked(out, tmp_path) == ({JOERG: 10}, ["other_uploader", "set_aside"])
    table(path, row(out, ANNA), row(out, KIM))
    assert marked(out, tmp_path) == ({}, ["other_uploader", "set_aside"] * 2)


@pytest.mark.parametrize(
    ("uploader", "file", "expected"),
    [
        ("Anna Beispiel", ANNA, ({ANNA: 10}, [])),
        ("Anna Beispiel", "answers", ({}, ["ambiguous_uploader"])),
        ("Somebody Else", ANNA, ({}, ["unknown_uploader"])),
        ("Participant", ANNA, ({ANNA: 10}, [])),
    ],
)
def test_namesakes_and_strangers(out, tmp_path, uploader, file, expected):
    text_file(tmp_path / f"{uploader}_7_assignsubmission_file" / f"{file}.txt", right(out, ANNA))
    assert marked(out, tmp_path) == expected


@pytest.mark.parametrize(
    ("head", "causes"),
    [
        ("variant = {own}\nsheet = Übungsblatt 3: Rahmen", []),
        ("Variante: {lower}\nBlatt 03\nBlatt: Rahmen", []),
        ("# Blatt 3, Variante {own}\n# code below\nVariante:", []),
        ("Blatt: 3, Variante: {own}", []),
        ("variant = {other}", ["names_other_variant"]),
        ("Variante {other}", ["names_other_variant"]),
        ("# Blatt 3, Variante {other}", ["names_other_variant"]),
        ("Blatt 2", ["names_other_sheet"]),
        ("# sheet: Übungsblatt 13: Rahmen", ["names_other_sheet"]),
        ("sheet = Fachwerke", ["names_other_sheet"]),
    ],
)
def test_a_file_that_names_another_variant_or_sheet_is_listed(out, tmp_path, head, causes):
    own, other = (students_of(out)[student]["code"] for student in (KIM, ANNA))
    head = head.format(own=own, lower=own.lower(), other=other)
    path = text_file(tmp_path / f"{KIM}.txt", right(out, KIM), head)
    assert marked(out, path) == ({KIM: 10}, causes)


def test_a_column_or_a_files_name_names_them_too(out, tmp_path):
    code = students_of(out)[KIM]["code"]
    rows = [row(out, student, Variante=code) for student in (KIM, ANNA)]
    path = table(tmp_path / "a.csv", *rows, row(out, JOERG))
    assert marked(out, path) == ({ANNA: 10, JOERG: 10, KIM: 10}, ["names_other_variant"])
    text_file(tmp_path / "in" / f"blatt3_{KIM}.txt", right(out, KIM))
    text_file(tmp_path / "in" / f"blatt4_{KIM}.txt", right(out, ANNA))
    assert marked(out, tmp_path / "in") == ({KIM: 10}, ["names_other_sheet", "set_aside"])


def test_an_exams_group_is_its_variant(tmp_path):
    out = issue_record(tmp_path / "out", exam={"groups": 2})
    path = table(tmp_path / "a.csv", *(row(out, student, Gruppe="a") for student in (ANNA, JOERG)))
    assert [(f.cause, f.student) for f in grade(out, [path]).faults] == [
        ("names_other_variant", JOERG)
    ]
