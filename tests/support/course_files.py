"""Sheets, rosters and issued folders for tests."""

import csv
import json

from baustatik.generator.dealing.register import fair_variants
from baustatik.generator.formats.sheet_file import load_sheet
from support.commands import baustatik
from support.problems import beam, toml


def propped(parameters, asks=None, loads=None, section=None, **more):
    """A propped cantilever of length l under a line load q."""
    return beam(
        [0, "l"],
        {"a": "fixed", "b": "roller"},
        loads or [{"member": "a-b", "qz": "q"}],
        asks or {"M_a": {"M": "a-b", "at": "a"}, "R_b": {"Rv": "b"}},
        section=section or {"EI": 50000},
        parameters=parameters,
        **more,
    )


def write_template(folder, problem, name="own"):
    path = folder / f"{name}.toml"
    path.write_text(toml({"format": 1, **problem}), encoding="utf-8")
    return path


def sheet_file(folder, *entries, name="sheet", **keys):
    """An entry is a table, or what stands under `template`."""
    problems = [entry if isinstance(entry, dict) else {"template": entry} for entry in entries]
    data = {"format": 1, "title": "Blatt 1", "seed": "test", **keys, "problems": problems}
    path = folder / f"{name}.toml"
    path.write_text(toml(data), encoding="utf-8")
    return path


def drawn(folder, problem, count):
    """The variants that so many students get of this problem, and the warnings."""
    sheet = load_sheet(sheet_file(folder, write_template(folder, problem).name))
    (variants,), warnings = fair_variants(sheet, count)
    return variants, warnings


def roster_file(folder, students):
    path = folder / "roster.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "name"), *students])
    return path


def issue(sheet, students, out, engine="typst", *flags):
    """`students` is a number of copies, or pairs of ID and name."""
    if isinstance(students, int):
        who = ["--copies", students]
    else:
        who = ["--roster", roster_file(sheet.parent, students)]
    return baustatik("sheets", sheet, *who, "--out", out, "--engine", engine, "--jobs", 1, *flags)


def amend(sheet, students, out, engine="typst"):
    return issue(sheet, students, out, engine, "--amend")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def students_of(out):
    return json.loads((out / "issued.json").read_bytes())["students"]


def stamps(out):
    """Changes whenever a file is written."""
    found = {}
    for path in out.rglob("*"):
        if path.is_file() and path.name != ".lock":
            status = path.stat()
            found[path.relative_to(out).as_posix()] = status.st_ino, status.st_mtime_ns
    return found


def changed(out, before):
    """The files that were written since these `stamps`."""
    return {name for name, stamp in stamps(out).items() if before.get(name) != stamp}
