"""issued.json is checked when it is read, so that marking can rely on it."""

import copy
import json
import math
import pickle
import random
import shutil
from pathlib import Path

import pytest
from support.commands import baustatik
from support.course_files import propped, sheet_file, write_template
from support.problems import beam

from baustatik.checkers.grading import grade
from baustatik.checkers.marking import mark_answers
from baustatik.course.deal import deal
from baustatik.course.reporting import no_progress
from baustatik.course.workers import Workers
from baustatik.errors import InputError
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.issued.issued_file import IssuedFolder, read_issued
from baustatik.generator.issued.roster import numbered_copies
from baustatik.output.reports.feedback import feedback
from baustatik.output.reports.results import as_json

FORMAT_1 = Path(__file__).parents[2] / "course" / "format_1"
REMOVED = object()


def three_spans(asks, **task):
    supports = {"a": "pin", "b": "roller", "c": "roller", "d": "roller"}
    loads = [{"member": "a-b", "qz": "q"}]
    return beam([0, 6, 10, 15], supports, loads, asks, task=task, parameters={"q": [10, 14, 19]})


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """An issued folder with every kind of entry, and no pages."""
    folder = tmp_path_factory.mktemp("course")
    chosen = {"d10": {"delta": [1, 0]}, "X1": {"X": 1}, "X2": {"X": 2}, "A": {"Rv": "a"}}
    hidden = three_spans({"A": {"Rv": "a"}, "B": {"Rv": "b"}, "M": {"max": "M", "on": "a-b"}})
    hidden["tasks"] += [
        {"method": "determinacy", "ask": {"n": {"determinacy": "degree"}}},
        {"text": "Why?", "answer": "Because."},
    ]
    write_template(folder, three_spans(chosen, redundants="student"), "chosen")
    write_template(folder, hidden, "hidden")
    write_template(folder, propped({}, symbols=["l", "q"], title={"en": "Propped"}), "symbolic")
    path = sheet_file(
        folder,
        {"template": "chosen.toml", "carried": 0.5},
        {"template": ["hidden.toml"], "tolerance": "2%"},
        "symbolic.toml",
        {"invent": {"kind": "beam"}},
        mistakes={"sign": 0.5},
        exam={"grades": {"pass": 40, "fail": 0}},
    )
    sheet = load_sheet(path)
    issued = IssuedFolder.start(sheet)
    with Workers(1) as workers:
        deal(sheet, issued, numbered_copies(2), workers, no_progress)
    issued.write(folder / "out")
    return folder / "out", issued


@pytest.fixture
def data(course):
    return json.loads((course[0] / "issued.json").read_bytes())


def test_what_is_read_is_what_was_written(course):
    folder, issued = course
    assert read_issued(folder) == issued
    assert pickle.loads(pickle.dumps(issued.students)) == issued.students


def test_reading_and_writing_again_gives_the_same_bytes(course, tmp_path):
    for folder in (course[0], FORMAT_1.with_name("format_2") / "issued"):
        read_issued(folder).write(tmp_path)
        assert (tmp_path / "issued.json").read_bytes() == (folder / "issued.json").read_bytes()


def test_format_1_is_written_as_format_2_with_all_that_it_held(first_release, tmp_path):
    read_issued(FORMAT_1 / "issued").write(tmp_path)
    written = json.loads((tmp_path / "issued.json").read_bytes())
    assert written == first_release | {"format": 2, "layout": None, "amendments": []}


def put(data, path, value):
    *way, last = path
    for part in way:
        data = data[part]
    if value is REMOVED:
        del data[last]
    else:
        data[last] = value


def save(data, folder):
    (folder / "issued.json").write_text(json.dumps(data), encoding="utf-8")
    return folder


def in_problem(slot, *path):
    return ("students", "0012345", "problems", slot, *path)


@pytest.fixture
def first_release():
    """Problem 1 has the steps δ10, δ11, their quotient, X1 and w."""
    return json.loads((FORMAT_1 / "issued" / "issued.json").read_bytes())


@pytest.mark.parametrize(
    ("path", "value", "place", "told"),
    [
        (in_problem(0, "steps", 2), ["/", 0, 2], "problems[1].steps[3]", "earlier step"),
        (in_problem(0, "steps", 2), ["/", 0, -1], "problems[1].steps[3]", "whole number"),
        (in_problem(0, "steps", 2), ["unknown", 1, 0], "problems[1].steps[3]", "earlier step"),
        (in_problem(0, "steps", 2), ["system", 1, 0, 1], "problems[1].steps[4]", "earlier step"),
        (in_problem(0, "steps", 2), ["system", 2, 0, 1], "problems[1].steps[3]", "length"),
        (in_problem(0, "steps", 0), ["+", math.inf], "problems[1].steps[1]", "infinite"),
        (in_problem(0, "hidden"), [5], "problems[1].hidden", "no number"),
        (in_problem(0, "answers", "w", "step"), 5, "answers.w.step", "missing"),
        (in_problem(0, "answers", "w", "step"), 3, "answers.w.step", "another answer"),
        (in_problem(0, "answers", "w", "key"), math.nan, "answers.w.key", "finite"),
        (in_problem(0, "answers", "w", "key"), "2.1", "answers.w.key", "number"),
        (in_problem(0, "answers", "w", "points"), REMOVED, "answers.w.points", "missing"),
        (in_problem(0, "answers", "w", "caried"), 0.5, "answers.w.caried", "not known"),
        (in_problem(0, "answers", "w", "mistakes", 0, 0), "luck", "w.mistakes", '"luck"'),
        (in_problem(0, "answers", "w"), REMOVED, "problems[1].answers.w", "missing"),
        (in_problem(0, "values", "l"), REMOVED, "problems[1].values.l", "missing"),
        (in_problem(0, "template"), "symbolic.toml", "problems[1].template", "other templates"),
        (in_problem(1, "samples"), [], "problems[2].samples", "at least 1"),
        (in_problem(1, "checks", 0, "answers", "B"), REMOVED, "checks[1].answers.B", "missing"),
        (in_problem(2, "choice", "solution", "release1"), 5, "solution.release1", "no release"),
        (in_problem(2, "choice", "releases", 1, 1), "z", "choice.releases[2]", "no such support"),
        (in_problem(3, "source"), REMOVED, "problems[4].source", "missing"),
        (in_problem(3), REMOVED, "students.0012345.problems", "has 4 problem(s), not 3"),
        (("students", "0012345", "file"), "../0012345", "0012345.file", "in the folder"),
        (("students", "0012345", "file"), r"..\0012345", "0012345.file", "in the folder"),
        (("students", "0012345", "file"), "0023456", "0023456.file", "another student"),
        (("templates", "own-system.toml"), REMOVED, "templates.own-system.toml", "missing"),
        (("templates", "own-system.toml"), "[nodes", "templates.own-system.toml", "TOML"),
        (("sheet", "problems", 0, "void"), 1, "sheet.problems[1].void", "names of answers"),
        (("amendments",), [{"time": "noon"}], "amendments[1].issued", "missing"),
        (("sheet", "language"), "xx", "sheet.language", "'de'"),
        (("sheet", "exam", "grades"), {"1": "all"}, "sheet.exam.grades.1", "number"),
    ],
)
def test_damage_is_named_with_its_place(first_release, tmp_path, path, value, place, told):
    put(first_release, path, value)
    with pytest.raises(InputError) as caught:
        read_issued(save(first_release, tmp_path))
    error = caught.value
    assert error.file == str(tmp_path / "issued.json") and error.place.endswith(place)
    assert told in error.message and "Restore it from a backup" in error.message


def test_a_file_that_is_cut_off_is_refused_with_its_line(tmp_path):
    lines = (FORMAT_1 / "issued" / "issued.json").read_bytes().splitlines(keepends=True)
    (tmp_path / "issued.json").write_bytes(b"".join(lines[:4]))
    run = baustatik("grade", tmp_path, FORMAT_1 / "handed-in.csv", "--no-feedback")
    assert run.status == 2 and "issued.json: line 5, column 1: this file is damaged" in run.err


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    with pytest.raises(InputError, match=r"has format 3.*Upgrade"):
        read_issued(save({"format": 3, "courses": []}, tmp_path))


def test_the_limits_for_sheet_files_do_not_close_a_folder(first_release, tmp_path):
    first_release["sheet"] |= {"exam": {"space": 99, "grades": {"all": 100}}, "retired_key": 1}
    assert read_issued(save(first_release, tmp_path)).sheet.scale == (("all", 100),)


def test_a_step_without_a_value_carries_nothing_and_closes_no_folder(first_release, tmp_path):
    """The second student's X1 follows from a wrong δ10."""
    first_release["students"]["0023456"]["problems"][0]["steps"][3][1] = math.nan
    results = grade(save(first_release, tmp_path), [FORMAT_1 / "handed-in.csv"]).results
    assert results["0023456"].marks["1.X1"].verdict == "wrong"
    assert results["0012345"].marks["1.X1"].verdict == "correct"


@pytest.mark.parametrize("bug", [KeyError, IndexError, TypeError])
def test_a_bug_in_marking_is_not_blamed_on_the_file(tmp_path, monkeypatch, bug):
    def judge(*_):
        raise bug("provoked")

    monkeypatch.setattr(mark_answers, "judge", judge)
    folder = shutil.copytree(FORMAT_1 / "issued", tmp_path / "issued")
    with pytest.raises(bug, match="provoked"):
        baustatik("grade", folder, FORMAT_1 / "handed-in.csv", "--no-feedback")


def paths_in(data, path=()):
    """Of a record's `problem` only the title is used, so the rest is passed over."""
    entries = data.items() if isinstance(data, dict) else enumerate(data)
    for name, value in entries:
        if path[-1:] == ("problem",) and name != "title":
            continue
        yield (*path, name), value
        if isinstance(value, dict | list):
            yield from paths_in(value, (*path, name))


def mutated(value, others, chance):
    """Mostly a value of the same kind, since that gets past the types."""
    if chance.random() < 0.3:
        return chance.choice([REMOVED] * 6 + [None, True, -1, 0.5, "", "x", [], {}, [[]], math.nan])
    if chance.random() < 0.5:
        return chance.choice([other for other in others if type(other) is type(value)])
    if isinstance(value, int | float):
        return chance.choice([0, 1, value + 1, value - 1, -value, value * 1e9])
    if isinstance(value, dict):
        renamed = chance.choice([*value, ""])
        return {name + "x" if name == renamed else name: entry for name, entry in value.items()}
    cut = chance.randint(0, len(value))
    return value[:cut] + value[cut + 1 :]


def handed_in(issued, folder):
    """All is off by a fifth, so all steps are run. Each student has a primary system of their own."""
    for number, student in enumerate(issued.students.values()):
        cells = {}
        for problem, record in enumerate(student.problems, 1):
            for name, key in record.answers.items():
                cells[f"{problem}.{name}"] = f"1.2*{key.cell}".replace("*-", "*").replace("e-", "e")
        cells |= {"1.release1": 1 + number, "1.release2": 5 + number}
        lines = [f"{name} = {cell}\n" for name, cell in cells.items()]
        (folder / f"{student.id}.txt").write_text("".join(lines), encoding="utf-8")
    return sorted(folder.glob("*.txt"))


def is_graded(folder, answers):
    """False if reading refuses the file. After that, nothing may fail."""
    try:
        read_issued(folder)
    except InputError as error:
        assert error.file == str(folder / "issued.json")
        assert "backup" in error.message or "Upgrade" in error.message
        return False
    grading = grade(folder, answers)
    as_json(grading)
    for result in grading.results.values():
        feedback(result, grading.language, "")
    return True


def test_the_answers_for_the_mutations_reach_all_of_marking(course, data, tmp_path):
    marks = grade(course[0], handed_in(course[1], tmp_path)).results["001"].marks
    assert marks["1.d10"].key != "" and marks["1.release2"].value == 5
    assert not [name for name, mark in marks.items() if mark.verdict in ("blank", "unreadable")]
    records = data["students"]["001"]["problems"]
    assert {"system", "unknown", "+"} <= {step[0] for step in records[0]["steps"]}
    assert records[1]["hidden"]


@pytest.mark.parametrize("seed", range(4))
def test_a_mutated_file_is_refused_on_reading_or_graded(course, data, tmp_path, seed):
    chance = random.Random(seed)
    answers = handed_in(course[1], tmp_path)
    # Each kind of entry gets the same chance, or nearly all mutations would hit stored mistakes.
    by_kind = {}
    for path, value in paths_in(data):
        kind = tuple(part for part in path if isinstance(part, str))
        by_kind.setdefault(kind, []).append((path, value))
    values = [value for _, value in paths_in(data)]
    outcomes = []
    for _ in range(100):
        path, value = chance.choice(chance.choice(list(by_kind.values())))
        changed = copy.deepcopy(data)
        put(changed, path, mutated(value, values, chance))
        outcomes.append(is_graded(save(changed, tmp_path), answers))
    assert 10 < outcomes.count(True) < 90
