"""Feedback and the report name an answer by its symbol; grade limits are whole steps."""

import base64
import re
from dataclasses import replace
from io import BytesIO

import pytest
from pypdf import PdfReader
from support.commands import baustatik
from support.course_files import issue, sheet_file
from support.term import ANNA, JOERG, Graded, issue_record, overrides, row, table

from baustatik.generator.formats.exam_table import grade_scale
from baustatik.generator.issued.grade_limits import grade_limits
from baustatik.generator.issued.issued_file import read_issued
from baustatik.output.model.document import Document, Table
from baustatik.output.model.parse_tex import tex
from baustatik.output.print.page_layout import Layout
from baustatik.output.print.pdf.engines import typeset
from baustatik.output.reports.answer_symbols import course_symbols, student_symbols


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("symbols")
    sheet = sheet_file(folder, "two-span-beam", "symbolic-two-span-beam")
    assert issue(sheet, 4, folder / "out", "typst").status == 0
    return read_issued(folder / "out")


def test_a_student_gets_the_symbols_of_the_worksheet(issued):
    student = issued.students["001"]
    symbols = student_symbols(issued, student)
    place = student.problems[0].values["xF"]
    assert symbols["1.d10"] == (tex(r"\delta'_{{1}{0}}"),)
    assert symbols["1.M_F"] == (tex(rf"M_{{ab}}\left({place:g}\right)"),)
    assert {f"2.{name}" for name in student.problems[1].answers} <= set(symbols)


def test_a_place_that_differs_between_students_becomes_x(issued):
    students = issued.students.values()
    assert len({student.problems[0].values["xF"] for student in students}) > 1
    assert course_symbols(issued, students)[""]["1.M_F"] == (tex(r"M_{ab}\left(x\right)"),)


def test_a_problem_that_cannot_be_read_again_keeps_its_names(issued):
    unreadable = replace(issued, templates=dict.fromkeys(issued.templates, "format = 99"))
    assert student_symbols(unreadable, issued.students["001"]) == {}


def test_the_report_and_the_feedback_show_symbols(tmp_path):
    out = issue_record(tmp_path / "out", points=(4,))
    answers = table(tmp_path / "a.csv", row(out, ANNA))
    assert baustatik("grade", out, answers, "--engine", "typst").status == 0
    page = (out / "results" / "report.html").read_text("utf-8")
    assert "<msub><mi>M</mi><mi>a</mi></msub></math>\N{NO-BREAK SPACE}(1.M_a)" in page
    charts = [base64.b64decode(data).decode() for data in re.findall(r'base64,([^"]+)', page)]
    assert any('italic">M</tspan>' in chart and "(1.M_a)" in chart for chart in charts)
    text = PdfReader(out / "results" / "feedback" / f"{ANNA}.pdf").pages[0].extract_text()
    assert re.search(r"𝑀\s*𝑎\s*1\.M_a", text)


def test_a_row_that_wraps_keeps_clear_of_the_rule_under_typst():
    def first_row_below_header(hint):
        rows = (((hint,), ("Row",)), (("long " * 60,), ("Next",)))
        document = Document("en", "Test", (Table((("Hint",), ("Head",)), rows, "ll"),))
        (pdf,) = typeset([document], "typst", Layout())
        heights = {}

        def note(text, matrix, text_matrix, *_):
            heights[text.strip()[:4]] = matrix[5] + matrix[3] * text_matrix[5]

        PdfReader(BytesIO(pdf)).pages[0].extract_text(visitor_text=note)
        return heights["Hint"] - heights[hint[:4]]

    # Rows are 13.75 pt apart, and the rule needs more than that.
    assert first_row_below_header("text " * 60) > 15
    assert first_row_below_header("text") > 15


@pytest.mark.parametrize(
    ("points", "limits"),
    [
        ((30, 27), [54.5, 51.5, 48.5]),
        ((28.5, 28.5), [54.25, 51.5, 48.5]),
        ((19 / 3, 152 / 3), [54.15, 51.3, 48.45]),
        ((2, 3), [4.75, 4.5, 4.25]),
    ],
)
def test_limits_are_points_that_can_be_given(tmp_path, points, limits):
    records = read_issued(issue_record(tmp_path / "out", points=points)).students[ANNA].problems
    assert grade_limits(grade_scale(True, "en"), records, sum(points))[:3] == limits


def test_points_by_hand_below_a_rounded_limit_keep_their_grade(tmp_path):
    out = issue_record(tmp_path / "out", points=(57,), exam={})
    overrides(out, f"{ANNA},1,54.149,", f"{JOERG},1,54.1,")
    students = Graded(out).students
    assert (students[ANNA]["points"], students[ANNA]["grade"]) == (54.15, "1.0")
    assert (students[JOERG]["points"], students[JOERG]["grade"]) == (pytest.approx(54.1), "1.3")
