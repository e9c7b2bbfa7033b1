"""`baustatik new`, `baustatik list`, and invented structures in sheets."""

import json
import re
import shlex
import tomllib

import pytest
from support.commands import ENGINES, baustatik, pdf_text
from support.course_files import issue, sheet_file, stamps, students_of

from baustatik.generator.formats.template import LIBRARY

LIBRARY_DATA = {p.stem: tomllib.loads(p.read_text("utf-8")) for p in LIBRARY.glob("*.toml")}
WISH = {"kind": "frame", "method": "force", "unknowns": 2, "features": ["hinge"]}


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def next_step(run):
    command = shlex.split(re.search(r"Next: baustatik (.*)", run.out)[1])
    return baustatik(*command, "--engine", "typst")


def test_a_new_course_can_be_issued_as_it_is_and_as_an_exam(tmp_path):
    run = next_step(baustatik("new", "Statik Übung", "--language", "en"))
    assert (run.status, run.err) == (0, "")
    course = tmp_path / "Statik Übung"
    assert "Worksheet 1" in pdf_text(course / "sheet-1" / "worksheets.pdf")
    sheet = course / "sheet.toml"
    sheet.write_text(
        re.sub(r"(?m)^# (\[exam|(?!logo)\w+ =)", r"\1", sheet.read_text("utf-8")), "utf-8"
    )
    assert issue(sheet, 2, course / "exam").status == 0
    assert "Group B" in pdf_text(course / "exam" / "worksheets.pdf")


def test_each_course_has_a_secret_seed_of_its_own(tmp_path):
    seeds = set()
    for folder in ("one", "two"):
        baustatik("new", folder)
        seeds.add(tomllib.loads((tmp_path / folder / "sheet.toml").read_text("utf-8"))["seed"])
    assert len(seeds) == 2 and all(re.fullmatch("[0-9a-f]{32}", seed) for seed in seeds)


def test_nothing_is_overwritten_or_half_made(tmp_path):
    (tmp_path / "roster.csv").write_text("id\n1\n")
    before = stamps(tmp_path)
    run = baustatik("new")
    assert run.status == 2 and "roster.csv" in run.err and stamps(tmp_path) == before


@pytest.mark.parametrize("flags", [[], ["--from", "beam-on-spring"], ["--invent", "beam"]])
def test_a_new_template_passes_its_check(flags):
    run = next_step(baustatik("new", "mine.toml", *flags, *["--seed", "1"] * ("--invent" in flags)))
    assert (run.status, run.err) == (0, "") and "mine: ok" in run.out


def test_a_saved_invention_is_an_ordinary_template_with_what_was_wished(tmp_path):
    flags = [
        "--invent",
        "beam",
        "--unknowns",
        "2",
        "--features",
        "spring,settlement",
        "--seed",
        "a",
    ]
    assert (
        baustatik("new", "a.toml", *flags).status == baustatik("new", "b.toml", *flags).status == 0
    )
    assert (tmp_path / "a.toml").read_text("utf-8") == (tmp_path / "b.toml").read_text("utf-8")
    data = tomllib.loads((tmp_path / "a.toml").read_text("utf-8"))
    assert any("support" in load for case in data["cases"].values() for load in case["loads"])
    assert "X2" in json.loads(baustatik("solve", "a.toml", "--json").out)["answers"]


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--unknowns", "2"], "Add --invent"),
        (["--invent", "beam", "--features", "wings"], '"wings" is not known'),
        (["--invent", "beam", "--unknowns", "99"], "--invent"),
        (["--from", "two-span-bean"], 'Did you mean "two-span-beam"'),
    ],
)
def test_a_faulty_wish_writes_nothing(tmp_path, flags, told):
    run = baustatik("new", "mine.toml", *flags)
    assert run.status == 2 and told in run.err and not stamps(tmp_path)


def test_each_student_gets_an_invented_structure_that_outlasts_its_inventor(tmp_path, monkeypatch):
    sheet, out = sheet_file(tmp_path, {"invent": WISH, "points": 10}), tmp_path / "out"
    run = issue(sheet, 4, out)
    assert (run.status, run.err) == (0, "")
    records = [student["problems"][0] for student in students_of(out).values()]
    assert len({record["source"] for record in records}) > 2
    marks = json.loads(baustatik("grade", out, out / "key.csv", "--json").out)["students"]
    assert [(m["points"], m["max"]) for m in marks.values()] == [pytest.approx((10, 10))] * 4
    solution = (out / "solutions" / "002.pdf").read_bytes()
    (out / "solutions" / "002.pdf").unlink()
    monkeypatch.delattr("baustatik.generator.invent.invent")
    assert issue(sheet, 4, out).status == 0
    assert (out / "solutions" / "002.pdf").read_bytes() == solution


@pytest.mark.parametrize(
    ("entry", "told"),
    [
        ({}, "problems[1]: give either"),
        ({"template": "two-span-beam", "invent": WISH}, "problems[1]: give either"),
        ({"invent": WISH | {"kind": "dome"}}, "problems[1].invent.kind"),
        ({"invent": WISH | {"unknowns": 99}}, "problems[1].invent"),
    ],
)
def test_a_faulty_entry_is_refused_with_its_place(tmp_path, entry, told):
    run = issue(sheet_file(tmp_path, entry), 1, tmp_path / "out")
    assert run.status == 2 and "sheet.toml" in run.err and told in run.err


def listed(*flags):
    return {row["name"] for row in json.loads(baustatik("list", "--json", *flags).out)["templates"]}


@pytest.mark.parametrize(
    ("flags", "fits"),
    [
        ([], lambda data: True),
        (
            ["--method", "force"],
            lambda data: any(t.get("method") == "force" for t in data["tasks"]),
        ),
        (["--topic", "truss"], lambda data: data["topic"] == "truss"),
        (
            ["--difficulty", 2, "--minutes", 25],
            lambda d: d["difficulty"] == 2 and d["minutes"] <= 25,
        ),
        (["ZWEIFELDTRÄGER"], lambda data: "zweifeldträger" in data["title"]["de"].lower()),
    ],
)
def test_list_filters_the_library(flags, fits):
    expected = {name for name, data in LIBRARY_DATA.items() if fits(data)}
    assert expected and listed(*flags) == expected


def test_list_prints_a_line_for_each_template_and_says_when_none_fits():
    lines = baustatik("list", "--language", "en").out.splitlines()
    assert {line.split()[0] for line in lines[1:]} == set(LIBRARY_DATA)
    assert any(re.match(r"two-span-beam +force +beam .*Two-span beam", line) for line in lines)
    assert "No template fits" in baustatik("list", "dome").out
    assert baustatik("list", "--topic", "dome").status == 2


@pytest.mark.parametrize("engine", ENGINES)
def test_the_catalogue_shows_each_template_in_the_index_and_with_its_figure(tmp_path, engine):
    assert baustatik("list", "--topic", "truss", "--pdf", "c.pdf", "--engine", engine).status == 0
    text, names = pdf_text(tmp_path / "c.pdf"), listed("--topic", "truss")
    assert all(text.count(name) >= 2 for name in names)
    assert text.count("Gesucht") >= len(names) and "kN" in text
