"""The public API, which is a promise."""

import inspect
import re

import pytest
from support.commands import baustatik as command
from support.commands import write_sheet
from support.source import ROOT, shipped_files

import baustatik


def test_names_and_arguments_stay():
    assert set(baustatik.__all__) >= {
        *("solve", "issue", "grade", "Solution", "IssuedSheet", "StudentMarks", "Mark"),
        *("InputError", "MovableError", "RunError", "DisagreementError"),
    }
    promised = {
        "solve": ["problem", "seed", "values", "pdf", "language", "engine"],
        "issue": ["sheet", "out", "roster", "copies", "engine", "jobs"],
        "grade": ["folder", "answers"],
    }
    for name, arguments in promised.items():
        assert (
            list(inspect.signature(getattr(baustatik, name)).parameters)[: len(arguments)]
            == arguments
        )


def test_solve_takes_values_and_writes_a_pdf(tmp_path):
    problem = tmp_path / "beam.toml"
    problem.write_text(
        """
        format = 1
        parameters = { l = [4, 5], q = [8] }
        nodes = { a = [0, 0], b = ["l", 0] }
        members = { a-b = {} }
        supports = { a = "fixed", b = "roller" }
        cases.load.loads = [{ member = "a-b", qz = "q" }]
        tasks = [{ method = "force", ask.B = { Rv = "b" } }]
        """,
        encoding="utf-8",
    )
    found = baustatik.solve(problem, values={"l": 6}, pdf=tmp_path / "beam.pdf", engine="typst")
    assert found == baustatik.Solution({"B": pytest.approx(3 / 8 * 8 * 6)}, {"l": 6, "q": 8})
    assert (tmp_path / "beam.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(baustatik.InputError, match="length"):
        baustatik.solve(problem, values={"length": 6})


def test_the_key_earns_all_points_and_a_stranger_is_reported(tmp_path):
    sheet, folder = write_sheet(tmp_path, "two-span-beam"), tmp_path / "out"
    assert baustatik.issue(sheet, folder, copies=2, engine="typst") == baustatik.IssuedSheet(
        2, 2, []
    )
    answers = tmp_path / "answers.csv"
    answers.write_text(
        (folder / "key.csv").read_text(encoding="utf-8") + "999,,1\n", encoding="utf-8"
    )
    with pytest.warns(UserWarning, match="999"):
        marks = baustatik.grade(folder, answers)
    assert len(marks) == 2
    for student in marks.values():
        assert student.points == student.maximum > 0
        assert student.answers["1.X1"] == baustatik.Mark(2, "correct", "")


def test_issue_amends_without_a_roster(tmp_path):
    sheet, folder = write_sheet(tmp_path, "two-span-beam"), tmp_path / "out"
    baustatik.issue(sheet, folder, copies=1, engine="typst")
    sheet.write_text(sheet.read_text(encoding="utf-8") + "points = 7\n", encoding="utf-8")
    amended = baustatik.issue(sheet, folder, engine="typst", amend=True)
    assert amended == baustatik.IssuedSheet(1, 0, [])
    assert baustatik.grade(folder, folder / "key.csv")["001"].points == pytest.approx(7)


def test_issue_needs_a_roster_or_copies(tmp_path):
    with pytest.raises(baustatik.InputError, match="either"):
        baustatik.issue(write_sheet(tmp_path, "two-span-beam"), tmp_path / "out")


def changed_sheet(folder):
    baustatik.issue(write_sheet(folder, "two-span-beam"), folder / "out", copies=1, engine="typst")
    return write_sheet(folder, "two-span-beam", language="en")


def folder_without_record(folder):
    (folder / "out").mkdir()
    (folder / "out" / "key.csv").touch()
    return plain_sheet(folder)


def plain_sheet(folder):
    return write_sheet(folder, "two-span-beam")


@pytest.mark.parametrize(
    ("prepare", "copies", "engine", "in_api", "in_command"),
    [
        (plain_sheet, 0, "typst", "`copies=`: give", "--copies: give"),
        (plain_sheet, 1, "latex", 'use `engine="typst"`.', "use --engine typst."),
        (changed_sheet, 1, "typst", "with `amend=`,", "with --amend,"),
        (folder_without_record, 1, "typst", "with `out=`.", "with --out."),
    ],
)
def test_errors_name_what_the_caller_wrote(
    prepare, copies, engine, in_api, in_command, tmp_path, monkeypatch
):
    monkeypatch.setenv("PATH", "")
    sheet, out = prepare(tmp_path), tmp_path / "out"
    with pytest.raises(baustatik.InputError) as raised:
        baustatik.issue(sheet, out, copies=copies, engine=engine)
    assert in_api in str(raised.value) and "--" not in raised.value.message
    run = command("sheets", sheet, "--out", out, "--copies", copies, "--engine", engine)
    assert in_command in run.err and "=`" not in run.err


def test_an_unknown_parameter_is_placed_at_the_argument_or_the_flag():
    with pytest.raises(baustatik.InputError, match="`values=`: there is no parameter"):
        baustatik.solve("two-span-beam", values={"x": 1})
    assert "--set: there is no" in command("solve", "two-span-beam", "--set", "x=1").err


def test_nothing_below_the_use_cases_names_a_flag():
    """Unless it is part of a whole command, which a user of the API can run as well."""
    reached = ("solver/", "generator/", "checkers/", "output/", "errors")
    reached += tuple(f"course/{name}." for name in ("solve", "issue", "deal", "grade", "workers"))
    names = [name for name in shipped_files() if name.startswith(reached) and name.endswith(".py")]
    assert len(names) > 200
    for name in names:
        text = re.sub(r"`baustatik [^`]*`", "", (ROOT / name).read_text(encoding="utf-8"))
        assert not re.search(r"""[ "']--[a-z]+[ "'.,]""", text), name
