"""`detail` on a task, a problem and a sheet, and what a task asks for."""

import pytest
from support.commands import pdf_text
from support.course_files import amend, edit, issue, propped, sheet_file, write_template
from support.problems import beam, blocks_of, variant

from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.output.model.document import Paragraph
from baustatik.output.pages.problem import ProblemPages

SUPPORTS = {"a": "fixed", "b": "roller", "c": "roller"}
LOADS = [{"member": "a-b", "qz": 13}, {"member": "b-c", "at": 1.5, "Fz": 17}]


def two_spans(asks=None, **more):
    return beam([0, 5, 9], SUPPORTS, LOADS, {"B": {"Rv": "b"}} if asks is None else asks, **more)


def solution_on_sheet(folder, **details):
    def at(level):
        return {"detail": details[level]} if level in details else {}

    problem = two_spans(task=at("task"), **at("problem"))
    entry = {"template": write_template(folder, problem).name, **at("entry")}
    sheet = load_sheet(sheet_file(folder, entry, **at("sheet")))
    return ProblemPages.on_sheet(sheet, 1, variant(problem)).solution()


@pytest.mark.parametrize(
    ("nearer", "further"), [("task", "entry"), ("entry", "problem"), ("problem", "sheet")]
)
def test_the_nearest_detail_counts(tmp_path, nearer, further):
    full = solution_on_sheet(tmp_path)
    short = solution_on_sheet(tmp_path, **{further: "short"})
    assert len(short) < len(full)
    assert len(solution_on_sheet(tmp_path, **{nearer: "full", further: "short"})) == len(full)
    assert len(solution_on_sheet(tmp_path, **{nearer: "short", further: "full"})) == len(short)


def test_another_detail_is_refused_with_its_place_and_the_choices(tmp_path):
    sheet = sheet_file(tmp_path, write_template(tmp_path, two_spans()).name, detail="long")
    refused = issue(sheet, 1, tmp_path / "out")
    assert refused.status != 0
    assert all(word in refused.err for word in ("sheet.toml", "detail", "full", "short"))


def test_issued_solutions_can_be_shortened_and_keep_their_keys(tmp_path):
    problem = propped({"l": [4, 5, 6], "q": [12, 15]})
    sheet = sheet_file(tmp_path, write_template(tmp_path, problem).name, detail="full")
    out = tmp_path / "out"
    assert issue(sheet, 1, out).status == 0
    (solution,) = (out / "solutions").glob("*.pdf")
    key, text = (out / "key.csv").read_bytes(), pdf_text(solution)
    edit(sheet, '"full"', '"short"')
    assert amend(sheet, 1, out).status == 0
    assert (out / "key.csv").read_bytes() == key
    assert len(pdf_text(solution)) < len(text)


def sentences(problem):
    paragraphs = [
        block for block in blocks_of(variant(problem), "en") if isinstance(block, Paragraph)
    ]
    return ["".join(part if isinstance(part, str) else "□" for part in p.text) for p in paragraphs]


def test_a_task_demands_only_the_values_that_count():
    asks = {"B": {"Rv": "b"}, "M": {"M": "a-b", "at": "a"}}
    assert "Find □ and □ by the force method." in sentences(two_spans(asks))
    assert "Find the section forces and the reactions by the force method." in sentences(
        two_spans({})
    )
