"""What the package ships, and its use from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest
from support.commands import needs_tex, write_sheet
from support.source import ROOT, shipped_files


def run(*command, **options):
    done = subprocess.run(
        [*map(str, command)], capture_output=True, encoding="utf-8", check=False, **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_package_list_is_complete():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"][
        "setuptools"
    ]["packages"]
    folders = {Path("baustatik", name).parent for name in shipped_files() if name.endswith(".py")}
    assert sorted(listed) == sorted(".".join(folder.parts) for folder in folders)


def test_numeric_sheets_do_not_import_sympy(tmp_path):
    from baustatik.generator.formats.template import bundled_templates

    numeric = [template for template in bundled_templates() if not template.spec.symbols]
    by_method = {task.method: template.name for template in numeric for task in template.spec.tasks}
    assert len(by_method) >= 8
    sheet = write_sheet(tmp_path, *dict.fromkeys(by_method.values()))
    code = "import sys, baustatik; baustatik.issue(*sys.argv[1:], copies=1, engine='typst')"
    code += "; print('sympy' in sys.modules)"
    assert run(sys.executable, "-c", code, sheet, tmp_path / "out", cwd=tmp_path) == "False\n"


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A git repository with the working tree's files, as a user would clone it."""
    folder = tmp_path_factory.mktemp("source")
    for name in (*shipped_files(), "pyproject.toml", "README.md", "tests/test_package.py"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)
    identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.org",
        "-c",
        "commit.gpgsign=false",
    ]
    for arguments in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "Test"]):
        run("git", *arguments, cwd=folder)
    return folder


def pip(*arguments):
    return run(
        sys.executable,
        "-m",
        "pip",
        *arguments,
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--quiet",
    )


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    pip("wheel", f"git+{repository.as_uri()}", "--wheel-dir", folder)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_the_package_and_nothing_else(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert names == {f"baustatik/{name}" for name in shipped_files()}


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.parametrize("tex", [False, pytest.param(True, marks=needs_tex)])
def test_an_installed_copy_starts_a_course_and_issues_it(source, tex, wheel, repository, tmp_path):
    """The new environment borrows this one's dependencies, but cannot see the checkout."""
    home = tmp_path / "Übung für Bauingenieure"
    venv.create(home / "env")
    paths = sysconfig.get_paths("venv", vars=dict.fromkeys(("base", "platbase"), str(home / "env")))
    scripts, packages = Path(paths["scripts"]), Path(paths["purelib"])
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"), encoding="utf-8")
    python = shutil.which("python", path=scripts)
    wanted = wheel if source == "wheel" else f"git+{repository.as_uri()}"
    run(
        python,
        "-m",
        "pip",
        "install",
        wanted,
        "--ignore-installed",
        "--no-deps",
        "--no-build-isolation",
        "--no-index",
        "--quiet",
    )
    assert str(packages) in run(
        python, "-X", "utf8", "-c", "import baustatik; print(baustatik.__file__)", cwd=home
    )

    command = shutil.which("baustatik", path=scripts)
    options = {"cwd": home, "env": os.environ if tex else os.environ | {"PATH": str(scripts)}}
    run(command, "new", "mein Kurs ä", **options)
    report = run(
        command,
        "sheets",
        "mein Kurs ä/sheet.toml",
        "--roster",
        "mein Kurs ä/roster.csv",
        "--out",
        "Blätter 1",
        **options,
    )
    assert ("pdflatex" if tex else "Typst") in report
    assert (home / "Blätter 1" / "worksheets.pdf").read_bytes().startswith(b"%PDF")
    assert list((home / "Blätter 1" / "tex").glob("*.tex"))
