"""The examples in the manual, run as they stand."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from support import platforms
from support.commands import baustatik
from support.lms_readers import read_moodle
from support.platforms import ANNA

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)


def whole_files(page):
    return [text for text in blocks(page, "toml") if text.startswith("format = 1")]


def succeeds(*arguments):
    run = baustatik(*arguments)
    assert run.status == 0, (arguments, run.err)
    return run


@pytest.mark.parametrize(
    "text",
    [pytest.param(t, id=f"{p.stem}-{i}") for p in PAGES for i, t in enumerate(whole_files(p))],
)
def test_each_whole_file_works(text, tmp_path):
    path = tmp_path / "example.toml"
    path.write_text(text, encoding="utf-8")
    if "problems" in tomllib.loads(text):
        succeeds("sheets", path, "--copies", 1, "--out", tmp_path / "out")
        assert (tmp_path / "out" / "worksheets.pdf").is_file()
    else:
        assert " = " in succeeds("solve", path, "--pdf", tmp_path / "solution.pdf").out


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "toml")], ids=lambda p: p.stem
)
def test_each_fragment_is_toml(page):
    assert all(tomllib.loads(text) for text in blocks(page, "toml"))


def provide_files(page):
    """What a page's commands take for granted: a small course, issued, with answers."""
    import openpyxl

    Path("sheet.toml").write_text(
        'format = 1\ntitle = "Blatt"\nseed = "docs"\n[[problems]]\ntemplate = "two-span-beam"\n',
        encoding="utf-8",
    )
    Path("roster.csv").write_text(
        "id,name\n0012345,Erika Mustermann\n0023456,Max Mustermann\n", encoding="utf-8"
    )
    for text in (text for text in whole_files(page) if "[exam]" in text):
        Path("exam.toml").write_text(text, encoding="utf-8")
    succeeds("sheets", "sheet.toml", "--roster", "roster.csv", "--out", "sheets/week-3")
    shutil.copytree("sheets/week-3", "sheets/sheet-force")
    for folder in ("answers", "late"):
        Path(folder).mkdir()
        Path(folder, "0012345.txt").write_text("1.X1 = -181,5\n", encoding="utf-8")
    book = openpyxl.Workbook()
    for row in (["id", "1.X1"], ["0023456", -80]):
        book.active.append(row)
    book.save("answers.xlsx")
    provide_downloads()


def provide_downloads():
    platforms.worksheet(Path("grades.csv"), [ANNA])
    platforms.zipped(Path("submissions.zip"), {f"{ANNA.upload}/a.txt": "1.X1 = -80"})
    platforms.ilias_list(Path("multi_feedback.zip"), [ANNA])
    platforms.zipped(Path("ilias-submissions.zip"), {f"{ANNA.ilias_folder}/a.txt": "1.X1 = -80"})
    succeeds("export", "moodle", "sheet.toml", "--copies", 1, "--out", "quiz.xml")
    (question,) = read_moodle(Path("quiz.xml"))
    response = platforms.parts(*(gap.value for gap in question.gaps))
    platforms.responses(Path("responses.csv"), [(ANNA, [(question.text, response)])])


@pytest.mark.parametrize(
    "page", [page for page in PAGES[1:] if blocks(page, "sh")], ids=lambda p: p.stem
)
def test_the_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if page.stem != "first-sheet":
        provide_files(page)
    for line in "".join(blocks(page, "sh")).splitlines():
        command, *words = shlex.split(line, comments=True)
        if command == "cd":
            monkeypatch.chdir(*words)
        elif command != "make":
            assert command == "baustatik"
            # Fewer copies take the same path through the code.
            words = [
                "2" if before == "--copies" else word
                for before, word in zip(["", *words], words, strict=False)
            ]
            succeeds(
                *(
                    found
                    for word in words
                    for found in (Path().glob(word) if "*" in word else [word])
                )
            )
    for code in blocks(page, "python"):
        done = subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=False
        )
        assert done.returncode == 0 and done.stdout, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.stem)
def test_links_and_make_targets_exist(page):
    text, makefile = (
        page.read_text(encoding="utf-8"),
        (ROOT / "Makefile").read_text(encoding="utf-8"),
    )
    for target in re.findall(r"(?:`|^)make (\w+)", text, re.M):
        assert f"\n{target}:" in makefile
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]
