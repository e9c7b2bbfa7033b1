"""The way through a Moodle assignment and an ILIAS exercise. Nobody ever gets another's file."""

import random
import re
import shutil
import zipfile
from datetime import UTC, datetime

import pytest
from support.commands import baustatik
from support.course_files import edit, propped, sheet_file, students_of, write_template
from support.platforms import (
    ANNA,
    COURSE,
    NAMESAKE,
    SEAN,
    WANG,
    Member,
    grades_taken_by_moodle,
    handed_out_by_ilias,
    handed_out_by_moodle,
    ilias_list,
    lines,
    read_csv,
    worksheet,
    write_csv,
    zipped,
)
from support.term import RANGES, Graded, issue_record, overrides, right, without_charts

from baustatik.checkers.reading.handed_files import HandedFile
from baustatik.checkers.reading.listed_people import PeopleMatcher
from baustatik.checkers.reading.matching import StudentMatcher
from baustatik.checkers.reading.uploaders import UploaderFinder
from baustatik.generator.files.identifiers import ListedPerson
from baustatik.generator.files.ilias_folders import ilias_person
from baustatik.generator.issued.issued_file import IssuedStudent

TYPST = ("--engine", "typst", "--jobs", 1)


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    without_charts(monkeypatch)


def issue_for(roster, *flags):
    folder = roster.parent
    if not (folder / "sheet.toml").exists():
        write_template(folder, propped(RANGES))
        sheet_file(folder, {"template": "own.toml", "points": 10}, header="Lehrstuhl für Statik")
    sheet, out = folder / "sheet.toml", folder / "out"
    run = baustatik("sheets", sheet, "--roster", roster, "--out", out, *TYPST, *flags)
    assert run.status == 0, run.err
    return out


@pytest.fixture(scope="module")
def issued_once(tmp_path_factory):
    return issue_for(worksheet(tmp_path_factory.mktemp("deliver") / "list.csv", COURSE)).parent


@pytest.fixture
def out(issued_once, tmp_path):
    shutil.copytree(issued_once, tmp_path, dirs_exist_ok=True)
    return tmp_path / "out"


def deliver(out, what, listed, *flags, name="up.zip"):
    platform = "ilias" if listed.suffix == ".zip" else "moodle"
    flags = ("--list", listed, "--out", out.with_name(name), "--jobs", 1, *flags)
    return baustatik("deliver", out, what, "--to", platform, *flags)


def own_pdf(out, subfolder, student):
    return (out / subfolder / f"{students_of(out)[student]['file']}.pdf").read_bytes()


def with_suffix(files, suffix):
    (content,) = [content for name, content in files.items() if name.endswith(suffix)]
    return content


@pytest.mark.parametrize("language", ["en", "de"])
def test_the_four_steps(tmp_path, language):
    listed = worksheet(tmp_path / "list.csv", COURSE, language)
    out = issue_for(listed)
    (tmp_path / "own.toml").unlink()
    run = deliver(out, "worksheets", listed)
    assert (run.status, run.err) == (0, "")
    got = handed_out_by_moodle(tmp_path / "up.zip")
    for member in COURSE:
        assert with_suffix(got[member.number], ".pdf") == own_pdf(out, "worksheets", member.email)
        page = with_suffix(got[member.number], ".html").decode()
        assert "Lehrstuhl für Statik" in page and "data-gap=" not in page
        assert [m for m in COURSE if students_of(out)[m.email]["code"] in page] == [member]
    handed_out_at = datetime.now(UTC)

    half = {"1.M_a": right(out, NAMESAKE.email)["1.M_a"]}
    uploads = {
        f"{ANNA.upload}/antworten.txt": lines(right(out, ANNA.email)),
        f"{NAMESAKE.upload}/antworten.txt": lines(half),
        f"{SEAN.upload}/scan.pdf": "%PDF",
    }
    run = baustatik("grade", out, zipped(tmp_path / "all.zip", uploads), *TYPST)
    assert "scan.pdf" in run.err and "moodle-worksheet.csv" in run.out
    filled = out / "results" / "moodle-worksheet.csv"
    assert grades_taken_by_moodle(filled, language, handed_out_at) == {7: 10, 2: 5}
    assert read_csv(filled)[3:] == read_csv(listed)[3:]
    assert read_csv(out / "results" / "moodle.csv")[1:] == [
        [ANNA.email, "10"],
        [NAMESAKE.email, "5"],
    ]

    assert deliver(out, "feedback", listed, name="feedback.zip").err == ""
    assert deliver(out, "solutions", listed, name="solutions.zip").err == ""
    everything = handed_out_by_moodle(
        *(tmp_path / f"{n}.zip" for n in ("up", "feedback", "solutions"))
    )
    for member in COURSE:
        kinds = ["worksheets", "solutions"] + ["results/feedback"] * (member.first == "Anna")
        pdfs = [pdf for name, pdf in everything[member.number].items() if name.endswith(".pdf")]
        assert sorted(pdfs) == sorted(own_pdf(out, kind, member.email) for kind in kinds)


def test_the_same_in_ilias(tmp_path):
    listed = ilias_list(tmp_path / "list.zip", COURSE)
    out = issue_for(listed)
    ids = {int(s["identifiers"]["ilias"]): key for key, s in students_of(out).items()}
    run = deliver(out, "worksheets", listed)
    assert "not tried on a running ILIAS" in run.out
    got = handed_out_by_ilias(tmp_path / "up.zip")
    assert {n: with_suffix(got[n], ".pdf") for n in got} == {
        member.number: own_pdf(out, "worksheets", ids[member.number]) for member in COURSE
    }
    uploads = {
        f"Blatt 1/Abgaben/{member.ilias_folder}/a.txt": lines(right(out, ids[member.number]))
        for member in (NAMESAKE, SEAN, WANG)
    }
    assert baustatik("grade", out, zipped(tmp_path / "all.zip", uploads), *TYPST).err == ""
    assert Graded(out).points == {ids[2]: 10, ids[5]: 10, ids[11]: 10}
    assert deliver(out, "feedback", listed).status == 0
    got = handed_out_by_ilias(tmp_path / "up.zip")
    assert {n: with_suffix(got[n], ".pdf") for n in got} == {
        number: own_pdf(out, "results/feedback", ids[number]) for number in (2, 5, 11)
    }


def test_the_list_of_the_next_assignment_tells_namesakes_apart(out, tmp_path):
    anna, namesake = ANNA._replace(number=22), NAMESAKE._replace(number=21)
    listed = worksheet(tmp_path / "next.csv", [anna, namesake], maximum=100)
    uploads = zipped(tmp_path / "all.zip", {f"{anna.upload}/a.txt": lines(right(out, ANNA.email))})
    graded = Graded(out, uploads)
    assert graded.causes == ["ambiguous_uploader"] and "another assignment" in graded.err
    run = baustatik("grade", out, listed, "--no-feedback")
    assert run.err == "" and "scaled from 10 points to the assignment's 100" in run.out
    # Issuing again with the first worksheet does not bring its numbers back.
    issue_for(tmp_path / "list.csv")
    assert Graded(out).points == {ANNA.email: 10}
    filled = out / "results" / "moodle-worksheet.csv"
    assert grades_taken_by_moodle(filled, "en", datetime.now(UTC)) == {22: 100}


def test_no_grade_goes_to_one_who_has_another_students_old_number(out, tmp_path):
    overrides(out, f"{SEAN.email},1,10", f"{WANG.email},1,3")
    graded = Graded(out, worksheet(tmp_path / "moved.csv", [WANG._replace(number=SEAN.number)]))
    filled = out / "results" / "moodle-worksheet.csv"
    assert [row[4] for row in read_csv(filled) if row[0] == "Participant 5"] == ["3.00"]
    assert f"no row for {SEAN.email}" in graded.err


def downloaded_again(path, **changes):
    """`changes` hold a member's grade and comment, by their login."""
    rows = read_csv(worksheet(path, COURSE))
    for member, row in zip(COURSE, rows[1:], strict=True):
        if member.login in changes:
            row[4], row[10] = changes[member.login]
            row[9] = "Thursday, 24 December 2026, 10:47 PM"
    return write_csv(path, rows)


def test_what_was_changed_in_moodle_stays(out, tmp_path):
    def filled():
        return {row[2]: row for row in read_csv(out / "results" / "moodle-worksheet.csv")}

    overrides(out, f"{ANNA.email},1,4", f"{SEAN.email},1,5", f"{WANG.email},1,6")
    Graded(out)
    # As if that were long ago. A row that does not change keeps its time, which guards it.
    stamp = filled()[ANNA.email][9]
    history = out / "moodle-grades.json"
    history.write_text(history.read_text().replace(stamp, "2026-01-01T00:00:00+00:00"))
    overrides(out, f"{ANNA.email},1,4", f"{SEAN.email},1,7", f"{WANG.email},1,6")
    Graded(out)
    path = out / "results" / "moodle-worksheet.csv"
    assert grades_taken_by_moodle(path, "en", datetime.fromisoformat(stamp)) == {SEAN.number: 7}

    # Nor does a download that shows the grade renew it.
    Graded(out, downloaded_again(tmp_path / "late.csv", amueller=("4.00", ""), xwang=("", "")))
    assert filled()[ANNA.email][9] == "2026-01-01T00:00:00+00:00" != filled()[WANG.email][9]

    changes = {"amueller": ("9.00", ""), "s_oneil": ("5.00", "Very good"), "xwang": ("6.00", "")}
    issue_for(downloaded_again(tmp_path / "new.csv", **changes))
    overrides(out, f"{ANNA.email},1,4", f"{SEAN.email},1,7")
    run = baustatik("grade", out, *TYPST)
    assert re.search(f"{ANNA.email}.* was changed in Moodle", run.err)
    assert re.search(f"{WANG.email}.* now have none", run.err)
    # Neither the first worksheet nor another assignment's displaces the new one.
    other = worksheet(tmp_path / "other.csv", [m._replace(number=m.number + 50) for m in COURSE])
    assert "of another assignment" in deliver(out, "solutions", other).err
    assert deliver(out, "feedback", tmp_path / "list.csv").status == 0
    assert filled()[ANNA.email][4] == "9.00"
    assert [filled()[SEAN.email][column] for column in (0, 4, 10)] == [
        "Participant 5",
        "7.00",
        "Very good",
    ]
    overrides(out, f"{ANNA.email},1,9", f"{SEAN.email},1,7", f"{WANG.email},1,0")
    assert Graded(out).err == ""


def test_a_worksheet_after_a_campus_roster_gives_nobody_a_second_sheet(tmp_path):
    rows = [
        ["Matrikelnummer", "Name", "E-Mail"],
        ["101", SEAN.name, ""],
        ["102", "Xiaoming Wang", ""],
    ]
    out = issue_for(write_csv(tmp_path / "roster.csv", rows))
    listed = worksheet(tmp_path / "list.csv", [SEAN, WANG, ANNA])
    run = baustatik("sheets", tmp_path / "sheet.toml", "--roster", listed, "--out", out)
    assert run.status == 2 and "102 Xiaoming Wang" in run.err and SEAN.name not in run.err
    assert str(listed) in run.err and list(students_of(out)) == ["101", "102"]
    rows[2][2] = WANG.email
    issue_for(write_csv(tmp_path / "roster.csv", rows))
    assert list(students_of(issue_for(listed))) == ["101", "102", ANNA.email]


def test_other_addresses_and_unspelt_names_give_nobody_a_second_sheet(tmp_path):
    def is_refused(roster):
        flags = ("--roster", roster, "--out", roster.with_name("out"))
        run = baustatik("sheets", roster.with_name("sheet.toml"), *flags)
        return run.status == 2 and "have a sheet already" in run.err

    rows = [["Matrikelnummer", "Name", "E-Mail"], ["101", SEAN.name, "private@example.invalid"]]
    issue_for(write_csv(tmp_path / "roster.csv", rows))
    assert is_refused(worksheet(tmp_path / "list.csv", [SEAN]))
    (folder := tmp_path / "ilias").mkdir()
    members = [WANG._replace(login="x_wang"), WANG._replace(first="洋", login="wang", number=12)]
    out = issue_for(ilias_list(folder / "list.zip", members))
    assert list(students_of(out)) == ["ILIAS-11", "wang"]
    assert is_refused(write_csv(folder / "members.csv", [["Login"], ["x_wang"], ["wang"]]))


def test_a_term_joins_those_whom_a_list_has_matched(out, tmp_path):
    """One sheet has a campus roster, and another was marked anonymously."""
    for name in ("campus", "blind"):
        (tmp_path / name).mkdir()
    rows = [["Matrikelnummer", "Name"], ["101", SEAN.name]]
    campus = issue_for(write_csv(tmp_path / "campus" / "roster.csv", rows))
    hidden = SEAN._replace(number=40)
    blind = issue_for(worksheet(tmp_path / "blind" / "w.csv", [hidden], without=(1, 2)))
    for folder, student in ((out, SEAN.email), (campus, "101"), (blind, "Participant 40")):
        overrides(folder, f"{student},1,3")
        Graded(folder)
    command = ("total", out, campus, blind, "--out", tmp_path / "term.csv")
    warnings = baustatik(*command).err
    assert "identities revealed" in warnings and f"{SEAN.email} and 101 are both" in warnings
    assert "anonymously" in deliver(campus, "solutions", tmp_path / "blind" / "w.csv").err
    Graded(campus, tmp_path / "list.csv")
    Graded(blind, worksheet(tmp_path / "revealed.csv", [hidden]))
    assert "count apart" not in baustatik(*command).err
    assert [row[:2] for row in read_csv(tmp_path / "term-moodle.csv")[1:]] == [[SEAN.email, "9"]]


def test_a_bonus_stops_at_the_maximum_and_a_scale_takes_no_points(out, tmp_path):
    overrides(out, f"{SEAN.email},1,10", f"{SEAN.email},extra,2", f"{WANG.email},1,3.333")
    Graded(out, worksheet(tmp_path / "w.csv", COURSE, "de", maximum=12))
    filled = out / "results" / "moodle-worksheet.csv"
    assert grades_taken_by_moodle(filled, "de", datetime.now(UTC)) == {5: 12, 11: 4}
    graded = Graded(out, worksheet(tmp_path / "w.csv", COURSE, without=[5]))
    assert "takes no points" in graded.err and not filled.exists()


def test_a_students_text_and_name_are_no_formulas_in_the_filled_worksheet(out, tmp_path):
    overrides(out, f"{SEAN.email},1,10")
    member = SEAN._replace(first="=Seán")
    Graded(out, worksheet(tmp_path / "w.csv", [member], text='=1+1 \\" x'))
    (row,) = [r for r in read_csv(out / "results" / "moodle-worksheet.csv") if SEAN.email in r]
    assert (row[1], row[8]) == (f"'{member.name}", "")


def test_who_is_in_doubt_gets_nothing_and_is_named_until_the_roster_tells(tmp_path):
    rows = [["Matrikelnummer", "Name", "E-Mail"], ["101", "Anna Müller", ""]]
    rows += [
        ["102", "Anna Müller", ""],
        ["103", "O'Neil Smith, Sean", ""],
        ["104", "Xiaoming Wang", ""],
    ]
    out = issue_for(write_csv(tmp_path / "roster.csv", rows))
    listed = worksheet(tmp_path / "list.csv", COURSE)
    run = deliver(out, "solutions", listed)
    assert run.status == 0 and list(handed_out_by_moodle(tmp_path / "up.zip")) == [SEAN.number]
    for left_out in (ANNA.email, NAMESAKE.email, WANG.name, "101 Anna Müller", "104 Xiaoming Wang"):
        assert left_out in run.err
    for row, member in zip(rows[1:], COURSE, strict=True):
        row[2] = member.email.upper()
    issue_for(write_csv(tmp_path / "roster.csv", rows))
    assert deliver(out, "solutions", listed).err == ""
    got = handed_out_by_moodle(tmp_path / "up.zip")
    assert [with_suffix(got[m.number], ".pdf") for m in COURSE] == [
        own_pdf(out, "solutions", row[0]) for row in rows[1:]
    ]
    # This Moodle knows no matriculation numbers, so the gradebook gets the addresses.
    overrides(out, "102,1,4")
    Graded(out)
    assert read_csv(out / "results" / "moodle.csv") == [
        ["Email address", "Blatt 1"],
        [NAMESAKE.email, "4"],
    ]


def student(identity, name, **identifiers):
    return IssuedStudent(identity, name, identity, "", (), identifiers=identifiers)


def matched(students, people):
    return PeopleMatcher({each.id: each for each in students}).match(people).places


KIM = student("101", "Kim Probe", number="101", email="kim@x", login="kim", participant="3")
TOM = student("102", "Tom Berg", number="102", email="tom@x", login="berg", participant="4")


@pytest.mark.parametrize(
    ("name", "identifiers", "expected"),
    [
        ("Kim Verheiratet", {"email": "KIM@x"}, "101"),
        ("Probe, Kim", {"id_number": "0101"}, "101"),
        ("", {"participant": "4"}, "102"),
        ("Kim Probe", {"participant": "4"}, "101"),
        ("Tom Berg", {"email": "kim@x"}, None),
        ("Kim Probe", {"email": "other@x"}, None),
        ("Kim Probe", {"email": "other@x", "participant": "3"}, None),
        ("Kim Probe", {"email": "kim@x", "id_number": "102"}, None),
        ("Kim Probe", {"email": "kim@x", "number": "999"}, None),
        ("Somebody Else", {"id_number": "101"}, None),
        ("Somebody Else", {"participant": "3"}, None),
        ("Kim Prube", {"participant": "9"}, None),
    ],
)
def test_what_is_beyond_doubt(name, identifiers, expected):
    places = matched([KIM, TOM], [ListedPerson(name, identifiers)])
    assert next(iter(places), None) == expected


IN_ILIAS = [
    TOM,
    student("103", "Li Chen"),
    student("104", "Łukasz Nowak"),
    student("105", "García, Inés", login="j_garcia"),
    student("106", "Xiaoming Wang", login="x_wang"),
    student("107", "洋 汪", login="wang"),
    student("108", "娜 李"),
    student("109", "Anna Maria Meier", login="a_meier"),
]


@pytest.mark.parametrize(
    ("folder", "expected"),
    [
        ("Berg_Tom_berg_8", "102"),
        ("Berg_Anna_a_berg_9", None),
        ("Berg_Tom_tberg2_9", None),
        ("Berg_Tom_t_berg_9", None),
        ("________li_1_9", None),
        ("Nowak___ukasz_l_nowak_9", "104"),
        ("Garcia_Ines_j_garcia_9", "105"),
        ("Garc__a_In__s_j_garcia_9", "105"),
        ("___________x_wang_9", "106"),
        ("________wang_9", "107"),
        ("Meier_Anna_a_meier_9", "109"),
        ("Meier_Kim_A_meier_9", None),
    ],
)
def test_what_is_beyond_doubt_in_ilias(folder, expected):
    assert next(iter(matched(IN_ILIAS, [ilias_person(folder)])), None) == expected
    students = {each.id: each for each in IN_ILIAS}
    file = HandedFile("", "a.txt", f"/Abgaben/{folder}/a.txt", folders=("Abgaben", folder))
    finder = UploaderFinder(students, StudentMatcher(students), PeopleMatcher(students), {}, [file])
    assert next(iter(finder.uploader(file).students), None) == expected


@pytest.mark.parametrize("seed", range(40))
def test_in_a_course_of_few_names_nobody_is_taken_for_another(seed):
    """Each side lacks some people. The roster may have numbers of an earlier assignment."""
    chance = random.Random(seed)
    members = []
    for i in range(40):
        first = chance.choice(["Anna", "Anna Maria", "Jan", "Ján", "Łukasz", "小明", "Kim_A"])
        last = chance.choice(["Müller", "Mueller", "Meier", "Meyer", "von Berg", "Berg", "王"])
        login = ["", "a_", "berg_", "m_"][i % 4] + f"u{i // 4}"
        members.append(Member(first, last, f"{i}@example.invalid", i + 1, login))
    roster = chance.sample(members, 30)
    listed = chance.sample(members, 30)
    students = [
        student(f"{m.number:07}", m.name, email=m.email, login=m.login, participant=str(number))
        for m, number in zip(roster, chance.sample(range(1, 41), 30), strict=True)
    ]
    in_moodle = [
        ListedPerson(m.name, {"email": m.email, "participant": str(m.number)}) for m in listed
    ]
    in_ilias = [ilias_person(member.ilias_folder) for member in listed]
    expected = {f"{m.number:07}": place for place, m in enumerate(listed) if m in roster}
    assert matched(students, in_moodle) == expected
    assert matched(students, in_ilias) == expected


def test_parts_keep_to_the_size_and_none_outlives_its_delivery(out, tmp_path):
    listed = tmp_path / "list.csv"
    deliver(out, "solutions", listed)
    whole = handed_out_by_moodle(tmp_path / "up.zip")
    limit = int(0.6 * (tmp_path / "up.zip").stat().st_size)
    deliver(out, "worksheets", listed, name="up-7.zip")
    run = deliver(out, "solutions", listed, "--max-size", f"{limit / 1000}kB")
    parts = [tmp_path / "up-1.zip", tmp_path / "up-2.zip"]
    assert sorted(tmp_path.glob("*.zip")) == [*parts, tmp_path / "up-7.zip"]
    assert all(part.stat().st_size <= limit and str(part) in run.out for part in parts)
    assert handed_out_by_moodle(*parts) == whole
    deliver(out, "solutions", listed, "--max-size", "20")
    assert sorted(path.name for path in tmp_path.glob("*.zip")) == ["up-7.zip", "up.zip"]

    refusal = deliver(out, "solutions", listed, "--max-size", "1kB")
    least = re.search(r"Allow at least (\d+) kB", refusal.err)[1]
    assert deliver(out, "solutions", listed, "--max-size", f"{least} kB", name="a.zip").status == 0
    assert max(path.stat().st_size for path in tmp_path.glob("a-*.zip")) <= 1000 * int(least)


def test_outdated_feedback_is_not_delivered(out, tmp_path):
    listed = tmp_path / "list.csv"

    def refusal():
        run = deliver(out, "feedback", listed)
        assert run.status == 2
        return run.err

    def follow(message):
        command = re.search(r"`baustatik (grade .*?)`", message)[1].split()
        assert baustatik(*command, *TYPST).status == 0
        assert deliver(out, "feedback", listed).status == 0
        (files,) = handed_out_by_moodle(tmp_path / "up.zip").values()
        return with_suffix(files, ".pdf")

    assert "nobody has marks" in refusal()
    overrides(out, f"{SEAN.email},1,4")
    Graded(out)
    pages = [follow(refusal())]
    overrides(out, f"{SEAN.email},1,5")
    pages.append(follow(refusal()))
    edit(tmp_path / "sheet.toml", "Blatt 1", "Blatt 2")
    issue_for(listed, "--amend")
    pages.append(follow(refusal()))
    assert len(set(pages)) == 3


def test_what_cannot_be_delivered_is_refused_with_a_remedy(out, tmp_path):
    def refusal(listed, what="solutions", name="up.zip"):
        run = deliver(out, what, listed, name=name)
        assert run.status == 2 and not (tmp_path / "up.zip").exists()
        return run.err

    path = tmp_path / "w.csv"
    assert "no such file" in refusal(path)
    assert "whole group" in refusal(worksheet(path, [ANNA], more={"Group": ["Team A"]}))
    assert "stands in two rows" in refusal(worksheet(path, [ANNA, SEAN._replace(number=7)]))
    assert "Download grading worksheet" in refusal(write_csv(path, [["E-Mail"], [ANNA.email]]))
    stranger = Member("Eve", "Other", "eve@example.invalid", 1)
    assert "nobody on this list" in refusal(worksheet(path, [stranger]))
    uploads = zipped(tmp_path / "all.zip", {f"{ANNA.upload}/a.txt": "1.M_a = 1"})
    assert "Multi Feedback" in refusal(uploads)
    listed = tmp_path / "list.csv"
    assert "ends in .zip" in refusal(listed, name="up.pdf")
    assert "Name another file" in refusal(listed, name="all.zip")
    assert zipfile.ZipFile(uploads).namelist() == [f"{ANNA.upload}/a.txt"]
    next((out / "worksheets").glob("sean*")).write_bytes(b"")
    assert "Run `baustatik sheets` again" in refusal(listed, "worksheets")
    issue_for(listed)
    assert deliver(out, "worksheets", listed).status == 0


def test_a_term_adds_up_one_student_under_a_number_and_an_address(out, tmp_path):
    rows = [["Matrikelnummer", "Name", "E-Mail"], ["101", SEAN.name, SEAN.email]]
    (tmp_path / "second").mkdir()
    second = issue_for(write_csv(tmp_path / "second" / "roster.csv", rows))
    overrides(second, "101,1,3")
    overrides(out, f"{SEAN.email},1,4", f"{ANNA.email},1,1")
    Graded(out), Graded(second)
    assert baustatik("total", out, second, "--out", tmp_path / "term.csv").status == 0
    points = {row[0]: row[4] for row in read_csv(tmp_path / "term.csv")[1:]}
    assert points == {ANNA.email: "1", NAMESAKE.email: "0", "101": "7", WANG.email: "0"}
    gradebook = [row[:2] for row in read_csv(tmp_path / "term-moodle.csv")]
    assert gradebook[0][0] == "Email address"
    assert gradebook[1:] == [[ANNA.email, "1"], [SEAN.email, "7"]]


def test_the_gradebook_has_no_row_for_an_absent_student(tmp_path):
    out = issue_record(tmp_path / "out")
    overrides(out, "0023456,1,0")
    Graded(out)
    assert read_csv(out / "results" / "moodle.csv") == [["ID number", "Blatt 1"], ["0023456", "0"]]
