"""The recipe in docs/architecture.md, followed on a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from support.commands import pdf_text, write_sheet
from support.source import ROOT, shipped_files

TEMPLATE = "beam-by-superposition"
REGISTRY_START = "_IN_ORDER = (\n"
RUN_MAIN = "import sys; from baustatik.cli.main import run_program; sys.exit(run_program())"


def recipe():
    """Each file with its new text. A comment with a path begins a file."""
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    code = "".join(re.findall(r"^```\w+\n(# .*?)^```", page, re.M | re.S))
    _, *parts = re.split(r"^# ([\w/.-]+).*\n", code, flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


@pytest.fixture(scope="module")
def baustatik(tmp_path_factory):
    """Runs a command of the extended copy, and returns what it prints."""
    package = tmp_path_factory.mktemp("extended") / "baustatik"
    for name in shipped_files():
        (package / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, package / name)
    for name, added in recipe().items():
        path = package / name
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        if REGISTRY_START in text:
            text = text.replace(REGISTRY_START, REGISTRY_START + added)
        else:
            text += added
        path.write_text(text, encoding="utf-8")

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, "-c", RUN_MAIN, *map(str, arguments)],
            cwd=package.parent,
            env=os.environ | {"PYTHONPATH": str(package.parent)},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_it_is_listed_at_its_place_in_the_registry(baustatik, tmp_path):
    assert baustatik("list").splitlines()[1].split()[:2] == [TEMPLATE, "superposition"]
    baustatik("list", "--method", "superposition", "--pdf", tmp_path / "catalogue.pdf")
    assert "Überlagerung" in pdf_text(tmp_path / "catalogue.pdf")


def test_it_solves_and_passes_the_check(baustatik):
    solved = json.loads(baustatik("solve", TEMPLATE, "--set", "q=10", "--set", "F=24", "--json"))
    assert solved["answers"] == {"B": pytest.approx(10 * 6 / 2 + 24 * 2 / 6)}
    assert "1 of 1 passed" in baustatik("check", TEMPLATE, "--variants", 20)


def test_it_is_issued_marked_and_exported(baustatik, tmp_path):
    sheet, out = write_sheet(tmp_path, TEMPLATE, language="en"), tmp_path / "out"
    baustatik("sheets", sheet, "--copies", 1, "--out", out)
    assert "each load by itself" in pdf_text(out / "worksheets" / "001.pdf")
    marks = json.loads(baustatik("grade", out, out / "key.csv", "--json", "--no-feedback"))
    assert marks["students"]["001"]["answers"]["1.B"]["verdict"] == "correct"
    baustatik("export", "moodle", sheet, "--copies", 1, "--out", tmp_path / "quiz.xml")
    assert "each load by itself" in (tmp_path / "quiz.xml").read_text(encoding="utf-8")
