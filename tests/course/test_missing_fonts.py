"""Names for which the machine has no font, and what happens once it has one."""

import re

import pytest
from support.commands import ENGINES, baustatik, pdf_text
from support.course_files import changed, issue, propped, sheet_file, stamps, write_template
from support.fonts import needs_noto, needs_poppler, no_installed_fonts
from support.term import RANGES, issue_record, row, table

from baustatik.output.print.fonts import notice_new_fonts

pytestmark = needs_poppler
STUDENTS = [("101", "小明 王"), ("102", "प्रिया शर्मा"), ("103", "דוד כהן"), ("104", "Łucja Żółć")]


@pytest.fixture(autouse=True)
def fonts_of_this_machine():
    yield
    notice_new_fonts()


@pytest.fixture
def sheet(tmp_path):
    return sheet_file(tmp_path, write_template(tmp_path, propped(RANGES)).name)


def grade(out, engine="typst", *flags):
    return baustatik("grade", out, out / "key.csv", "--engine", engine, "--jobs", 1, *flags)


@pytest.mark.parametrize("engine", ENGINES)
def test_one_warning_names_the_students_and_the_fonts(sheet, tmp_path, engine):
    out = tmp_path / "out"
    with no_installed_fonts():
        runs = [issue(sheet, STUDENTS, out, engine), grade(out, engine)]
        before = stamps(out)
        runs += [issue(sheet, STUDENTS, out, engine), grade(out, engine)]
        assert not grade(out, engine, "--no-feedback").err
    assert not [name for name in changed(out, before) if name.endswith((".pdf", ".tex"))]
    for run in runs:
        assert run.status == 0 and run.err.count("warning") == 1
        assert "names of 101 (小明 王), 102 (प्रिया शर्मा). Install" in run.err
        assert "Noto Sans Devanagari (Debian package fonts-noto-core)" in run.err
        assert "Noto Serif CJK (Debian package fonts-noto-cjk)" in run.err
    assert "(U+5C0F)" in pdf_text(out / "worksheets" / "101.pdf")


@needs_noto
@pytest.mark.parametrize("engine", ENGINES)
def test_the_same_commands_mend_the_pages_once_the_fonts_are_there(sheet, tmp_path, engine):
    out = tmp_path / "out"
    with no_installed_fonts():
        issue(sheet, STUDENTS, out, engine)
        grade(out, engine)
    before = stamps(out)
    assert not issue(sheet, STUDENTS, out, engine).err
    mended = {"worksheets.pdf"}
    for student in ("101", "102"):
        for kind in ("worksheet", "solution"):
            mended |= {f"{kind}s/{student}.pdf", f"tex/{student}-{kind}.tex"}
    assert changed(out, before) == mended
    assert not grade(out, engine).err
    feedback = {name for name in changed(out, before) - mended if name.endswith(".pdf")}
    assert feedback == {"results/feedback/101.pdf", "results/feedback/102.pdf"}
    for name in ("worksheets.pdf", "solutions/101.pdf", "results/feedback/101.pdf"):
        text = pdf_text(out / name)
        assert "小明" in text.replace(" ", "") and "U+" not in text


@needs_noto
def test_feedback_is_mended_by_itself(tmp_path):
    out = issue_record(tmp_path / "out", dict(STUDENTS[:1]))
    answers = table(tmp_path / "answers.csv", row(out, "101"))
    with no_installed_fonts():
        assert "fonts-noto-cjk" in baustatik("grade", out, answers, "--engine", "typst").err
    assert not baustatik("grade", out, answers, "--engine", "typst").err
    assert "小明" in pdf_text(out / "results" / "feedback" / "101.pdf")


def test_a_title_and_a_comment_are_warned_about_too(tmp_path):
    name = write_template(tmp_path, propped(RANGES)).name
    out = tmp_path / "out"
    with no_installed_fonts():
        run = issue(sheet_file(tmp_path, name, header="구조역학"), 11, out)
        assert "in other text for 001, 002," in run.err and "010 and 1 more." in run.err
        assert not grade(out).err  # Feedback has no header.
        (out / "overrides.csv").write_text("id,answer,points,comment\n002,1.M_a,0,ดีมาก\n", "utf-8")
        assert "in other text for 002. Install Noto Sans Thai (" in grade(out).err


def test_a_letter_of_private_use_is_not_dropped_in_silence(sheet, tmp_path):
    out = tmp_path / "out"
    for run in (issue(sheet, [("7", "Li \ue123")], out), grade(out)):
        assert "No usual font has (U+E123)" in run.err and "Install" not in run.err


def test_a_page_that_was_drawn_letter_by_letter_is_made_again(sheet, tmp_path):
    """Release 0.2 wrote such sources, and printed them backwards."""
    out = tmp_path / "out"
    issue(sheet, STUDENTS[2:], out)
    (out / "tex" / "103-worksheet.tex").write_text(r"\bsglyph{05d3}{5.62}{0 0 m}")
    before = stamps(out)
    issue(sheet, STUDENTS[2:], out)
    assert changed(out, before) - {"worksheets.pdf"} == {
        "tex/103-worksheet.tex",
        "worksheets/103.pdf",
    }


def test_the_report_keeps_a_name_from_turning_the_ids_beside_it(tmp_path):
    out = issue_record(tmp_path / "out", {"101": "דוד כהן", "102": "Anna"})
    answers = table(tmp_path / "answers.csv", row(out, "101"), row(out, "101") | {"id": "102"})
    baustatik("grade", out, answers, "--no-feedback")
    report = (out / "results" / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(".דוד כהן.", report)) == {"\u2067דוד כהן\u2069"}
