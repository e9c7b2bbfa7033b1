"""`sheets --amend`: what may change after issuing, and what may not."""

import json
import random
import re
import shutil

import pytest
from PIL import Image
from support.amending import LATE, PROBLEM, SHEET, STUDENTS, Course
from support.commands import baustatik
from support.course_files import amend, changed, issue, stamps, students_of

from baustatik.generator.formats import template

RECORD = {"issued.json", "amendments.txt", "amendments/before-1.json"}
FOLDERS = {"worksheet": "worksheets", "solution": "solutions", "marking": "marking"}
ENTRY = 'template = "own.toml"'


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    course = Course.written(tmp_path_factory.mktemp("issued"))
    assert course.issue().status == 0
    return course


@pytest.fixture
def course(issued, tmp_path):
    return issued.copy(tmp_path / "course")


def pages(kinds, students=("17", "42")):
    names = set()
    for kind in kinds.split():
        names |= {f"{FOLDERS[kind]}/{student}.pdf" for student in students}
        names |= {f"tex/{student}-{kind}.tex" for student in students}
        if kind != "solution":
            names.add(f"{FOLDERS[kind]}.pdf")
    return names


def test_a_wider_tolerance_applies_to_the_issued_variants(course):
    variants = course.variants()
    assert course.graded(moment=1.03)["answers"]["1.M_a"]["verdict"] == "wrong"
    course.set('tolerance = "5%"')
    run = course.amend()
    assert 'problems[1].tolerance: not set → "5%" (for all 2 students)' in run.out
    assert f"baustatik grade {course.out}" in run.out
    assert course.variants() == variants
    assert course.graded(moment=1.03)["answers"]["1.M_a"]["verdict"] == "correct"
    assert course.graded(moment=1.06)["answers"]["1.M_a"]["verdict"] == "wrong"
    assert "baustatik grade" not in course.issue().out


def test_points_shares_and_the_grade_scale_reach_the_marks(course):
    course.set("points = 10\nmistakes = { sign = 0.5 }")
    course.edit("sheet.toml", "space = 0", "space = 0\ngrades = { good = 70, poor = 0 }")
    run = course.amend()
    assert "points of 1.R_b: 2 → 4" in run.out and "maximum: 5 → 10" in run.out
    assert "baustatik grade" not in run.out
    result = course.graded(moment=-1)
    assert (result["points"], result["max"], result["grade"]) == (1 + 4 + 2, 10, "good")


@pytest.mark.parametrize(
    ("file", "old", "new", "kinds", "shown"),
    [
        ("own.toml", "clampd", "clamped", "worksheet solution", "is clamped"),
        ("own.toml", "Nothing.", "It sags less.", "solution", "It sags less"),
        ("own.toml", 'at = "a"', 'at = "a", label = "Mc"', "worksheet solution marking", "Mc"),
        ("own.toml", "points = 2", "points = 7", "worksheet solution marking", "10 points"),
        ("own.toml", 'at = "a"', 'at = "a", carried = 0.5', "", ""),
        ("sheet.toml", ENTRY, f"{ENTRY}\ntolerance = {{ absolute = 7.5 }}", "marking", "±7.5"),
        ("sheet.toml", "2027-02-15", "2027-03-16", "worksheet", "March"),
        ("sheet.toml", "space = 0", "space = 0\ngrades = { top = 50, low = 0 }", "marking", "top"),
        ("sheet.toml", '"en"', '"de"', "worksheet solution marking", "Aufgabe 1"),
        ("sheet.toml", "seed", 'header = "Chair"\nseed', "worksheet solution marking", "Chair"),
    ],
)
def test_exactly_the_pages_that_change_are_made_again(course, file, old, new, kinds, shown):
    before, variants = stamps(course.out), course.variants()
    course.edit(file, old, new)
    refused = course.issue()
    assert refused.status == 2 and "--amend" in refused.err and f"- {file}: " in refused.err
    assert stamps(course.out) == before
    assert course.amend().status == 0
    assert changed(course.out, before) == RECORD | pages(kinds)
    assert course.variants() == variants
    for kind in kinds.split():
        assert shown in course.text(f"{FOLDERS[kind]}/42.pdf")
    after = stamps(course.out)
    assert course.issue().status == 0 and "nothing to amend" in course.amend().out
    assert stamps(course.out) == after


def test_a_name_changes_for_its_student_alone(course):
    before = stamps(course.out)
    run = course.amend([("17", "Erika Beispiel"), ("42", "")])
    assert '"Erika Mustermann" → "Erika Beispiel" (for 17)' in run.out and not run.err
    forms = {"key.csv", "answers.csv"}
    assert changed(course.out, before) == RECORD | forms | {"answers.xlsx"} | pages(
        "worksheet solution marking", ["17"]
    )
    assert all("Erika Beispiel" in (course.out / name).read_text("utf-8") for name in forms)
    assert "Erika Mustermann" not in course.text("worksheets.pdf")


def test_a_form_that_is_filled_in_outlives_a_new_name(course):
    filled = "id,name,1.M_a,1.R_b,1.w\n17,Erika Mustermann,1,2,3\n"
    (course.out / "answers.csv").write_text(filled)
    assert course.amend([("17", "Erika Beispiel")]).status == 0
    assert (course.out / "answers.csv").read_text() == filled
    assert "Erika Beispiel" in (course.out / "answers-blank.csv").read_text()


def test_each_amendment_is_on_record_and_can_be_taken_back(course):
    first = (course.out / "issued.json").read_bytes()
    course.set("points = 10\nvoid = ['w']\ntolerance = '3%'")
    course.amend()
    course.sheet.write_text(SHEET)
    course.amend()
    assert students_of(course.out) == json.loads(first)["students"]
    assert (course.out / "amendments" / "before-1.json").read_bytes() == first
    there, back = json.loads((course.out / "issued.json").read_bytes())["amendments"]
    change = {"file": "sheet.toml", "place": "problems[1].points", "students": ["17", "42"]}
    assert change | {"old": None, "new": 10} in there["changes"]
    assert change | {"old": 10, "new": None} in back["changes"]
    log = (course.out / "amendments.txt").read_text("utf-8")
    assert f"Amendment 2, {back['time']}" in log and "maximum: 8 → 5" in log


def test_a_rule_that_a_nearer_one_hides_is_said_to_have_no_effect(tmp_path):
    course = Course.written(tmp_path, SHEET + "carried = 0.5\n")
    course.issue(1)
    course.edit("sheet.toml", "seed", "carried = 0\nseed")
    assert "carried: not set → 0 (no effect" in course.amend(1).out


FIRST_TASK = PROBLEM[PROBLEM.index("[[tasks]]") : PROBLEM.rindex("[[tasks]]")]
LAST_TASK = PROBLEM[PROBLEM.rindex("[[tasks]]") :]
FIRST_ASK = 'ask.M_a = { M = "a-b", at = "a" }\n'


@pytest.mark.parametrize(
    ("file", "old", "new", "told"),
    [
        ("own.toml", "50000", "60000", "the key of 1.w ("),
        ("own.toml", 'qz = "q"', 'qz = "2 * q"', "1.M_a, 1.R_b, 1.w"),
        ("own.toml", "[12, 15, 18, 21, 24]", "[30, 40]", "1.M_a, 1.R_b, 1.w"),
        ("own.toml", "from = 4, to = 8", "from = 4.5, to = 8.5", "parameters.l.from"),
        ("own.toml", '"mm"', '"cm"', 'void = ["w"]'),
        ("own.toml", 'Rv = "b"', 'Rv = "a"', "the key of 1.R_b ("),
        ("own.toml", "ask.R_b", "ask.B", "1.R_b"),
        ("own.toml", FIRST_ASK, "", "1.M_a"),
        ("own.toml", FIRST_ASK, FIRST_ASK + 'ask.A = { Rv = "a" }\n', "tasks[1].ask.A"),
        ("own.toml", '"force"', '"displacement"', "tasks[1].method"),
        ("own.toml", '"force"', '"force"\nredundants = "student"', "tasks[1].redundants"),
        ("own.toml", LAST_TASK, "", "tasks were added, removed"),
        ("own.toml", FIRST_TASK + LAST_TASK, LAST_TASK + FIRST_TASK, "another order"),
        ("own.toml", "points = 2 }", "points = 2 }\n" + FIRST_ASK.replace("M_a", "x"), "ask.x"),
        ("own.toml", "format = 1", 'format = 1\nsymbols = ["l"]', "symbols"),
        ("sheet.toml", '"amend"', '"other"', "seed"),
        ("sheet.toml", "space = 0", "space = 0\ngroups = 2", "exam.groups"),
        ("sheet.toml", ENTRY, f"{ENTRY}\n[[problems]]\n{ENTRY}", "cannot be added"),
        ("sheet.toml", '"own.toml"', '"two-span-beam"', "1.M_a"),
        ("sheet.toml", ENTRY, 'invent = { kind = "beam" }', "problems[1].template"),
    ],
)
def test_what_students_were_given_is_fixed(course, file, old, new, told):
    before = stamps(course.out)
    course.edit(file, old, new)
    for run in (course.issue(STUDENTS + LATE), course.amend(STUDENTS + LATE)):
        assert run.status == 2 and file in run.err and told in run.err
        assert "undo this change" in run.err and "folder" not in run.err.replace(
            str(course.folder), ""
        )
    assert stamps(course.out) == before


def test_the_remedy_for_a_faulty_question_ends_well(course):
    course.edit("own.toml", "50000", "60000")
    (remedy,) = re.findall("`(void = .*?)`", course.amend().err)
    course.edit("own.toml", "60000", "50000")
    course.set(remedy)
    assert course.amend().status == 0
    assert course.points() == {"M_a": 1, "R_b": 2, "w": 0, "task_b": 1}


def test_another_order_of_the_answers_never_reaches_the_pages(course):
    course.edit("own.toml", FIRST_ASK, "")
    course.edit("own.toml", '"mm" }\n', '"mm" }\n' + FIRST_ASK)
    assert course.issue(LATE).status == 0
    assert list(course.record("05")["answers"]) == ["M_a", "R_b", "w"]
    course.edit("own.toml", "clampd", "clamped")
    assert "tasks[1].ask" in course.amend().err


def test_problems_that_change_places_are_refused(tmp_path):
    other = '[[problems]]\ntemplate = "own.toml"\npoints = 3\n'
    course = Course.written(tmp_path, SHEET + other)
    course.issue(1)
    course.sheet.write_text(SHEET.replace("[[problems]]", other + "[[problems]]"))
    assert "another order" in course.amend(1).err


def test_wider_ranges_serve_late_students_only(course):
    before, variants = stamps(course.out), course.variants()
    course.edit("own.toml", "to = 8 }", "to = 9, step = 0.5 }")
    course.edit("own.toml", "24]", "24, 27]")
    course.edit("own.toml", "50000", "[50000, 60000]")
    assert "no effect on the students issued so far" in course.amend().out
    assert changed(course.out, before) == RECORD and course.variants() == variants


def test_a_template_may_move_and_be_corrected(course):
    variants = course.variants()
    (course.folder / "problems").mkdir()
    course.edit("own.toml", "clampd", "clamped")
    (course.folder / "own.toml").rename(course.folder / "problems" / "beam.toml")
    run = course.issue()
    assert run.status == 0 and '"own.toml" is no longer a file' in run.err
    course.edit("sheet.toml", "own.toml", "problems/beam.toml")
    assert course.amend().status == 0 and course.variants() == variants
    assert "is clamped" in course.text("worksheets/17.pdf")
    assert course.issue(LATE).status == 0 and course.graded()["points"] == 4


def test_in_a_pool_only_the_holders_of_a_template_are_concerned(tmp_path):
    sheet = SHEET.replace('"own.toml"', '["own.toml", "twin.toml"]').replace(
        "space", "groups = 2\nspace"
    )
    course = Course.written(tmp_path, sheet)
    (tmp_path / "twin.toml").write_text(PROBLEM.replace("ask.w", "ask.f"))
    course.issue()
    (holder,) = [key for key, _ in STUDENTS if course.record(key)["template"] == "twin.toml"]
    before = stamps(course.out)
    course.edit("twin.toml", "Nothing.", "Less.")
    assert f"(for {holder})" in course.amend().out
    assert changed(course.out, before) == RECORD | pages("solution", [holder])

    course.edit("twin.toml", "points = 2", "points = 3")
    assert "worth different points" in course.amend().err
    course.set('points = 10\nvoid = ["f"]')
    assert "from 8.33 to 10 points" in course.amend().err
    # The third and the fourth student join the two groups.
    course.issue([*LATE, ("06", "Otto")])
    assert [course.record("05"), course.record("06")] == [course.record("17"), course.record("42")]

    course.edit("sheet.toml", '"own.toml", ', "")
    run = course.amend()
    assert run.status == 2 and '"own.toml" was issued here' in run.err


def test_an_exam_may_become_a_sheet(course):
    course.edit("sheet.toml", "[exam]\ndate = 2027-02-15\nspace = 0\n", "")
    assert course.amend().status == 0
    assert not [name for name in stamps(course.out) if "marking" in name]
    assert course.graded()["grade"] is None


def test_a_changed_logo_is_a_change(tmp_path):
    course = Course.written(tmp_path, SHEET.replace("seed", 'logo = "logo.png"\nseed'))
    (tmp_path / "logo.png").write_bytes(b"\x89PNG and no picture")
    assert "Check the logo" in course.issue().err
    Image.new("RGB", (8, 8), "red").save(tmp_path / "logo.png")
    assert course.issue().status == 0
    before = stamps(course.out)
    (tmp_path / "logo.png").write_bytes(b"\x89PNG and no picture")
    assert "logo: checksum" in course.issue().err
    assert "Check the logo" in course.amend().err and stamps(course.out) == before
    Image.new("RGB", (8, 8), "blue").save(tmp_path / "logo.png")
    assert course.amend().status == 0
    assert changed(course.out, before) >= pages("worksheet solution marking")


def test_a_changed_layout_file_is_a_change(tmp_path):
    course = Course.written(tmp_path, SHEET.replace("seed", 'layout = "layout"\nseed'))
    baustatik("new", "--layout", tmp_path / "layout")
    course.issue(1)
    course.edit("layout/page.typ", "<< body >>", "Good luck\n<< body >>")
    assert "layout/page.typ" in course.issue(1).err
    assert course.amend(1).status == 0 and "Good luck" in course.text("solutions/001.pdf")


def test_format_1_cannot_tell_a_changed_logo_and_names_a_way(tmp_path):
    course = Course.written(tmp_path, SHEET.replace("seed", 'logo = "logo.png"\nseed'))
    Image.new("RGB", (8, 8), "red").save(tmp_path / "logo.png")
    course.issue(1)
    course.rewrite_record(lambda data: data.update(format=1, layout=None))
    Image.new("RGB", (8, 8), "blue").save(tmp_path / "logo.png")
    assert "delete worksheets/" in course.amend(1).err
    before = (course.out / "worksheets.pdf").read_bytes()
    for name in FOLDERS.values():
        shutil.rmtree(course.out / name)
    assert course.issue(1).status == 0 and (course.out / "worksheets.pdf").read_bytes() != before


def test_a_fault_in_the_new_text_touches_nothing(course):
    before = stamps(course.out)
    course.edit("own.toml", "clampd", "$ open")
    run = course.amend()
    assert run.status == 2 and "never closed" in run.err and stamps(course.out) == before


def test_a_misspelt_folder_is_not_issued_anew(course):
    run = amend(course.sheet, STUDENTS, course.folder / "uot")
    assert run.status == 2 and "nothing to amend" in run.err
    assert not (course.folder / "uot").exists()


def test_what_another_release_computed_stays_unless_its_rule_changes(course):
    def other_floor(data):
        key = data["students"]["17"]["problems"][0]["answers"]["M_a"]
        key |= {"tolerance": [0.015, 0.75], "mistakes": [["table_factor", 1.0]]}

    course.rewrite_record(other_floor)
    before = course.record()["answers"]["M_a"]
    course.set("carried = 0.5")
    assert course.amend().status == 0
    assert course.record()["answers"]["M_a"] == before | {"carried": 0.5}


def test_a_task_that_the_first_release_gave_points_keeps_them_for_all(tmp_path):
    def first_release(data):
        data["format"] = 1
        for student in data["students"].values():
            for name, points in (("M_a", 1.0), ("R_b", 2.0), ("w", 1.0)):
                student["problems"][0]["answers"][name]["points"] = points

    course = Course.written(tmp_path, problem=PROBLEM.replace('"force"', '"force"\npoints = 0'))
    course.issue()
    course.rewrite_record(first_release)
    run = course.issue(LATE)
    assert "Late students get the issued points" in run.err
    assert course.points("05") == course.points() == {"M_a": 1, "R_b": 2, "w": 1, "task_b": 1}
    assert "5 points" in course.text("worksheets/05.pdf")
    course.set('tolerance = "2%"\nvoid = ["w"]')
    course.amend()
    assert course.points("05") == course.points() == {"M_a": 1, "R_b": 2, "w": 0, "task_b": 1}
    # New points are shared out as this release reads the file, and that is said.
    course.set("points = 3")
    assert "points of 1.R_b: 2 → 0 (for all 3 students)" in course.amend().out


@pytest.mark.parametrize("upgrade", ["changed", "removed"])
def test_an_upgrade_of_a_bundled_template_blocks_nothing(tmp_path, monkeypatch, upgrade):
    (library := tmp_path / "library").mkdir()
    monkeypatch.setattr(template, "LIBRARY", library)
    (library / "propped.toml").write_text(PROBLEM)
    course = Course.written(tmp_path, SHEET.replace("own.toml", "propped"))
    course.issue()
    (library / "propped.toml").write_text(PROBLEM.replace("ask.w", "ask.f").replace("50000", "1"))
    if upgrade == "removed":
        (library / "propped.toml").unlink()
    (course.out / "solutions" / "17.pdf").unlink()
    run = course.issue(LATE)
    assert run.status == 0 and "The issued text serves" in run.err
    assert course.record("05")["values"]["EI"] == 50000 and "1.w" in course.text("solutions/17.pdf")
    course.set('void = ["w"]')
    assert course.amend().status == 0 and course.points("05")["w"] == 0
    assert json.loads((course.out / "issued.json").read_bytes())["templates"] == {
        "propped": PROBLEM
    }


def test_web_pages_wait_for_the_amendment(course):
    export = (
        "export",
        "html",
        course.sheet,
        "--issued",
        course.out,
        "--out",
        course.folder / "web",
    )
    course.set('void = ["w"]')
    assert "`baustatik sheets` with --amend" in baustatik(*export).err
    course.amend()
    assert baustatik(*export).status == 0
    assert (course.folder / "web" / "17.html").read_text("utf-8").count("does not count") == 1


def test_a_retake_with_the_same_seed_is_warned_of(course):
    for name, content in (("cut", b'{"sheet": {'), ("odd", b"[1]"), ("bytes", b"\xff\xfe")):
        (course.folder / name).mkdir()
        (course.folder / name / "issued.json").write_bytes(content)
    # The students are not read, so a large folder costs nothing.
    with (course.out / "issued.json").open("a") as record:
        record.write("never read")
    course.edit("sheet.toml", "Sheet 1", "Retake")
    retake = course.folder / "retake"
    run = issue(course.sheet, STUDENTS[:1], retake)
    assert run.status == 0 and run.err.count("same seed") == 1 and str(course.out) in run.err
    shutil.rmtree(retake)
    course.edit("sheet.toml", '"amend"', '"retake"')
    assert issue(course.sheet, STUDENTS[:1], retake).err == ""


@pytest.mark.parametrize(
    ("old", "new"), [("seed", 'exclude = "out"\nseed'), ("own.toml", "beam-on-spring")]
)
def test_the_same_seed_without_the_same_variants_is_no_warning(course, old, new):
    course.edit("sheet.toml", old, new)
    assert issue(course.sheet, STUDENTS[:1], course.folder / "retake")[::2] == (0, "")


def test_any_series_of_amendments_gives_the_points_and_rules_of_its_last_files(course):
    chance, variants = random.Random(13), course.variants()
    weights = {"M_a": 1, "R_b": 2, "w": 1, "task_b": 1}
    for _ in range(6):
        total, percent = chance.choice([5, 7.5, 20]), chance.choice([1, 2, 5])
        void = chance.sample(sorted(weights), chance.randint(0, 3))
        course.sheet.write_text(
            f"{SHEET}points = {total}\ntolerance = '{percent}%'\nvoid = {void}\n"
        )
        assert course.amend().status == 0
        expected = {name: total * weight / 5 for name, weight in weights.items()}
        assert course.points("42") == pytest.approx(expected | dict.fromkeys(void, 0))
        assert course.record()["answers"]["w"]["tolerance"][0] == percent / 100
    assert course.variants() == variants
