"""The pages in a real browser, opened from files."""

import json
import os
import random
import shutil
from io import BytesIO
from itertools import pairwise

import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright
from support.commands import baustatik, pdf_text, write_sheet
from support.course_files import issue, sheet_file, write_template
from support.export_course import (
    AWKWARD,
    awkward,
    course,
    expected,
    export,
    propped,
    symbolic,
    with_discussion,
)
from support.problems import CASES

from baustatik.checkers.reading.numbers import UnreadableError, is_blank, read_number
from baustatik.course.issue import issue_sheet
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.issued.issued_file import read_issued
from baustatik.generator.issued.roster import Student

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM and not os.environ.get("CI"), reason="needs Chromium")
FIXED = {"l": [4], "q": [12]}
SPELLINGS = json.loads((CASES / "number_spellings.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def visit(browser):
    """Opens a file. It may ask for nothing else, and its script may not fail."""
    context, asked, opened, faults = browser.new_context(offline=True), [], [], []
    context.on("request", lambda request: asked.append(request.url))

    def visit(path, width=1000):
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.set_viewport_size({"width": width, "height": 800})
        opened.append(path.as_uri())
        page.goto(path.as_uri())
        return page

    yield visit
    context.close()
    assert set(asked) == set(opened) and not faults


@pytest.fixture(scope="module")
def practice(tmp_path_factory):
    here = tmp_path_factory.mktemp("practice")
    sheet = course(here, propped(parameters=FIXED), propped(), symbolic(), with_discussion())
    export("html", sheet, here / "page.html", 3)
    return here / "page.html"


def answer(page, name, text):
    field = page.locator(f'.field:has([name="{name}"])')
    field.locator("input").fill(text)
    field.locator("input").press("Enter")
    return field.get_attribute("data-state"), field.locator(".verdict").inner_text()


def drawn_values(problem):
    """The span and the load, as a student reads them from the first figure."""
    labels = [
        t.replace(",", ".")
        for t in problem.locator("svg").first.locator("text").all_text_contents()
    ]
    pairs = list(pairwise(labels))
    return (sum(float(value) for value, unit in pairs if unit == kind) for kind in ("m", "kN/m"))


def test_each_key_is_accepted_up_to_its_tolerance(visit, practice):
    page = visit(practice)
    for name, (key, tolerance) in zip(["d11", "X1", "Ma", "Mb", "w"], expected(4, 12), strict=True):
        for step, state in ((-1.01, "wrong"), (1.01, "wrong"), (-1, "correct"), (1, "correct")):
            assert answer(page, f"1.{name}", f"{key + step * tolerance:.12f}")[0] == state
    assert page.locator(".score").first.inner_text() == "5.5 of 5.5 points"


def test_mistakes_get_their_hints(visit, practice):
    page = visit(practice)
    state, text = answer(page, "1.X1", "−18,0")
    assert state == "wrong" and "sign" in text
    assert page.locator(".score").first.inner_text() == "0.75 of 5.5 points"
    assert answer(page, "1.X1", "7") == ("wrong", "✗ Not correct.")
    assert "thousands" in answer(page, "1.X1", "18.000 N")[1]
    assert "unit" in answer(page, "1.X1", "18 kNm")[1]
    assert answer(page, "1.X1", "12 or 13")[0] == "unreadable"
    assert answer(page, "1.X1", "") == ("", "")
    assert answer(page, "1.w", "0,32 cm")[0] == "correct"
    assert "not checked" in answer(page, "3.X1", "3*q*l/8")[1]


def test_a_number_is_checked_without_any_key_being_pressed(visit, practice):
    page = visit(practice)
    page.locator('[name="1.X1"]').press_sequentially("18")
    expect(page.locator('.field:has([name="1.X1"]) .verdict')).to_have_text("✓ Correct.")


def test_the_keyboard_alone_answers_and_steps_through_the_solution(visit, practice):
    page = visit(practice)
    problem, keyboard = page.locator(".problem").first, page.keyboard
    keyboard.press("Tab")
    for key, _ in expected(4, 12):
        keyboard.type(f"{key:.5g}\n")
    assert problem.locator('[data-state="correct"]').count() == 5
    steps = problem.locator(".step").count()
    assert steps > 5 and "Results" not in problem.inner_text()
    for shown in range(steps):
        assert problem.locator(".step:visible").count() == shown
        keyboard.press("Tab")
        keyboard.press("Enter")
    assert "Results" in problem.inner_text() and not problem.locator(".next").is_visible()


def test_another_variant_has_its_own_numbers_and_starts_afresh(visit, practice):
    page = visit(practice)
    problem, seen = page.locator(".problem").nth(1), []
    for _ in range(4):
        assert problem.locator('[name="2.X1"]').input_value() == ""
        assert problem.locator(".step:visible").count() == 0
        length, q = drawn_values(problem)
        assert answer(page, "2.X1", str(3 * q * length / 8))[0] == "correct"
        seen.append((length, q))
        problem.get_by_text("Full solution").click()
        problem.get_by_text("Another variant").click()
    assert len(set(seen)) == 3 and seen[0] == seen[3]


def readings(page, entries):
    return page.evaluate("list => list.map(([text, unit]) => readAnswer(text, unit))", entries)


def test_the_page_reads_the_shared_list_of_spellings(visit, practice):
    found = readings(visit(practice), [[s["text"], s.get("asked", "")] for s in SPELLINGS])
    for spelling, reading in zip(SPELLINGS, found, strict=True):
        fault = {"blank", "unreadable", "wrong_unit"} & set(spelling)
        number = {"value": pytest.approx(spelling.get("value")), "ambiguous": "grouped" in spelling}
        assert reading == ({"fault": fault.pop()} if fault else number), spelling


def as_graded(text, unit):
    try:
        value = "blank" if is_blank(text) else read_number(text).within(unit)
    except UnreadableError:
        return {"fault": "unreadable"}
    if value in ("blank", None):
        return {"fault": value or "wrong_unit"}
    ambiguous = read_number(text).grouped is not None
    return {"value": pytest.approx(value, rel=1e-12, abs=0), "ambiguous": ambiguous}


def test_the_page_and_grade_agree_on_mistyped_numbers(visit, practice):
    chance, entries = random.Random(8), []
    pieces = [*"0123456789.,.,-+− /*^e()'²½√=", "10^", " kN", "m", "mm", "N", "rad", "000", "x"]
    for _ in range(6000):
        spelling = chance.choice(SPELLINGS)
        text = spelling["text"]
        for _ in range(chance.randint(1, 2)):
            at = chance.randint(0, len(text))
            text = text[:at] + chance.choice([*pieces, ""]) + text[at + chance.randint(0, 1) :]
        entries.append([text, spelling.get("asked", chance.choice(["kN", "mm", "rad", ""]))])
    found = readings(visit(practice), entries)
    assert [(e, r) for e, r in zip(entries, found, strict=True) if r != as_graded(*e)] == []
    assert sum("value" in reading for reading in found) > 1000


@pytest.mark.parametrize("width", [320, 1000])
def test_the_page_fits_the_screen(visit, tmp_path, width):
    export("html", write_sheet(tmp_path, "two-span-beam", "tied-frame-inclined-leg"), tmp_path)
    page = visit(tmp_path / "index.html", width)
    for button in page.locator(".all").all():
        button.click()
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert min(box.bounding_box()["height"] for box in page.locator("input").all()) >= 44
    assert page.locator("mfrac").first.bounding_box()["height"] > 15
    page.screenshot(path=tmp_path / "page.png", full_page=True)


def test_users_text_stays_text(visit, tmp_path):
    export("html", course(tmp_path, awkward()), tmp_path)
    page = visit(tmp_path / "index.html")
    assert page.locator("main").inner_text().count(AWKWARD) == 4
    assert page.locator("b").count() == 0


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    here = tmp_path_factory.mktemp("issued")
    chosen = propped({"Ma": {"M": "a-b", "at": "a"}, "X1": {"X": 1}}, {"redundants": "student"})
    sheet = course(here, with_discussion(), symbolic(), chosen, language="de", extra="")
    (here / "roster.csv").write_text(
        "id,name\n0012345,Erika <b>Muster\n../x,Max\n", encoding="utf-8"
    )
    for command in (
        [
            "sheets",
            sheet,
            "--roster",
            here / "roster.csv",
            "--out",
            here / "issued",
            "--engine",
            "typst",
        ],
        ["export", "html", sheet, "--issued", here / "issued", "--out", here / "pages"],
    ):
        run = baustatik(*command)
        assert run.status == 0, run.err
    return here


def test_a_click_saves_though_the_last_reading_moves_the_button(visit, issued):
    student = next(iter(read_issued(issued / "issued").students.values()))
    page = visit(issued / "pages" / f"{student.file}.html")
    page.locator("input").last.focus()
    button = page.locator(".save")
    button.scroll_into_view_if_needed()
    page.keyboard.type("25.9")
    box = button.bounding_box()
    with page.expect_download() as download:
        page.mouse.click(box["x"] + 20, box["y"] + 5, delay=80)
    assert "= 25.9" in download.value.path().read_text("utf-8")


@pytest.mark.parametrize("student_id", ["0012345", "../x"])
def test_a_students_sheet_saves_a_file_that_grade_reads(visit, issued, tmp_path, student_id):
    student = read_issued(issued / "issued").students[student_id]
    page = visit(issued / "pages" / f"{student.file}.html")
    assert student.name in page.inner_text("header") and student.code in page.inner_text("header")
    length, q = drawn_values(page)
    assert {"l": length, "q": q} == student.problems[0].values
    (d11, _), (prop, _), (clamp, _), *_ = expected(length, q)
    assert answer(page, "1.d11", f"{d11:.4g}".replace(".", ","))[0] == "read"
    assert answer(page, "1.X1", f"{1000 * prop:g} N") == (
        "read",
        f"Gelesen als {prop:g} kN".replace(".", ","),
    )
    assert answer(page, "1.Ma", f"{-clamp:g}")[0] == "read"
    assert answer(page, "1.Mb", "null")[0] == "unreadable"
    answer(page, "2.X1", "3*q*l/8")
    third = student.problems[2]
    answer(page, "3.release1", str(third.choice.solution["release1"]))
    answer(page, "3.X1", str(third.answers["X1"].value))
    page.reload()
    with page.expect_download() as download:
        page.get_by_text("Antworten speichern").press("Enter")
    download.value.save_as(file := tmp_path / download.value.suggested_filename)
    run = baustatik("grade", issued / "issued", file, "--json")
    marks = json.loads(run.out)["students"][student_id]["answers"]
    wanted = dict.fromkeys(["1.d11", "1.X1", "2.X1", "3.X1"], "correct")
    wanted |= {"1.Ma": "wrong", "1.Mb": "unreadable", "1.w": "blank"}
    assert {name: marks[name]["verdict"] for name in wanted} == wanted
    assert f"# variant: {student.code}\n" in file.read_text("utf-8") and "variant" not in run.err


def test_a_students_sheet_holds_no_key_and_no_solution(issued):
    student = read_issued(issued / "issued").students["0012345"]
    source = (issued / "pages" / "0012345.html").read_text(encoding="utf-8")
    assert "Why does the clamp" in source
    for secret in ("data-gap", "It is stiff", "Musterlösung", "Vorzeichen", "<template", "<mfrac"):
        assert secret not in source
    keys = [abs(key.value) for key in student.problems[0].answers.values()]
    for digits in {f"{key:.10g}"[:6] for key in keys if len(f"{key:.10g}") > 4}:
        assert digits not in source.replace(",", ".")


RED = (200, 0, 0)
HEADER = "Uni <b>Beispiel</b>\nLehrstuhl für Baustatik und Baudynamik"


def with_letterhead(folder, logo="logo.png", size=(300, 100), **keys):
    Image.new("RGB", size, RED).save(folder / logo)
    name = write_template(folder, propped()).name
    return sheet_file(folder, name, header=HEADER, logo=logo, **keys)


def shown_logo(page):
    """Its colour in the middle, and its shape."""
    picture = Image.open(BytesIO(page.locator(".letterhead img").screenshot())).convert("RGB")
    return picture.getpixel(
        (picture.width // 2, picture.height // 2)
    ), picture.width / picture.height


def export_pages(sheet, out):
    return baustatik("export", "html", sheet, "--issued", out, "--out", out.with_name("pages"))


@pytest.mark.parametrize("width", [1000, 320])
@pytest.mark.parametrize(
    ("logo", "size"), [("a.png", (3000, 500)), ("a.jpg", (90, 180)), ("a.pdf", (300, 100))]
)
def test_the_practice_page_shows_the_logo_and_the_header(visit, tmp_path, logo, size, width):
    assert not export("html", with_letterhead(tmp_path, logo, size), tmp_path / "page.html").err
    page = visit(tmp_path / "page.html", width)
    colour, shape = shown_logo(page)
    assert colour == pytest.approx(RED, abs=5) and shape == pytest.approx(
        size[0] / size[1], rel=0.1
    )
    assert page.locator(".letterhead p").all_inner_texts() == HEADER.splitlines()
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_students_pages_keep_the_issued_logo_and_do_without_a_lost_one(visit, tmp_path):
    sheet, out = with_letterhead(tmp_path), tmp_path / "out"
    issue(sheet, 1, out)
    Image.new("RGB", (9, 9), "blue").save(out / "tex" / "sheet-logo.jpg")  # An earlier logo.
    (tmp_path / "logo.png").unlink()
    assert not export_pages(sheet, out).err
    assert shown_logo(visit(tmp_path / "pages" / "001.html"))[0] == RED
    (out / "tex" / "sheet-logo.png").unlink()
    run = export_pages(sheet, out)
    assert run.status == 0 and run.err.count('the logo "logo.png" is missing') == 1
    page = visit(tmp_path / "pages" / "001.html")
    assert page.locator("img").count() == 0 and "Lehrstuhl" in page.inner_text(".letterhead")
    Image.new("RGB", (300, 100), RED).save(tmp_path / "logo.png")
    assert not export_pages(sheet, out).err


@pytest.mark.parametrize(
    "content",
    [b"%PDF-1.4 cut off", b'<svg xmlns="http://www.w3.org/2000/svg"><script>own()</script></svg>'],
)
def test_a_logo_that_the_pdfs_refuse_is_left_out(tmp_path, content):
    sheet = with_letterhead(tmp_path)
    (tmp_path / "logo.png").write_bytes(content)
    assert "not a picture that can be placed" in export("html", sheet, tmp_path / "page.html").err
    assert "<img" not in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_a_page_has_the_direction_and_the_labels_of_the_pdf(visit, tmp_path):
    sheet = with_letterhead(tmp_path, title="תרגיל 3!", language="en")
    address = "maximiliane.von.hohenzollern@studierende.beispieluniversitaet.example"
    student = Student(address, "محمد (Mo) عبد الله", id_kind="email")
    issue_sheet(load_sheet(sheet), [student], tmp_path / "out", "typst")
    export_pages(sheet, tmp_path / "out")
    page = visit(next((tmp_path / "pages").iterdir()), 320)
    turned = page.locator('header bdi[dir="rtl"]').all_inner_texts()
    assert turned == ["תרגיל 3!", student.name]
    assert f"Email {address}" in page.inner_text("header")
    assert page.evaluate("document.documentElement.scrollWidth") == 320
    printed = pdf_text(tmp_path / "out" / "worksheets.pdf")
    assert "Email" in printed and "Student ID" not in printed
