"""A folder of format 1 with 20 students, and a file of their answers for each behaviour."""

import csv
import json
import shutil
from collections import Counter

import pytest
from support.commands import baustatik, pdf_text
from support.problems import CASES

from baustatik.checkers.grading import grade

MARKS = CASES / "marks"


def graded(behaviour):
    return grade(MARKS / "issued", [MARKS / f"{behaviour}.csv"])


def lost(result):
    """The hint of each answer that is given and loses points."""
    marks = result.marks.items()
    return {name: mark.hint for name, mark in marks if mark.given and mark.points < mark.maximum}


@pytest.mark.parametrize(
    ("behaviour", "expected"),
    [
        ("one-sign-in-d20", {"2.d20": "term_sign"}),
        ("d12-zero", {"2.d12": ""}),
        ("other-virtual-state", {"1.d10": ""}),
        ("wrong-M0", {"1.d10": ""}),
        ("fem-ql2-8", {"4.Z10": "fixed_end"}),
        ("ql2-over-2", dict.fromkeys(("1.d10", "2.d10", "6.M_max"), "span_moment")),
    ],
)
def test_a_slip_costs_its_own_answer_and_gets_no_false_hint(behaviour, expected):
    grading = graded(behaviour)
    assert [lost(result) for result in grading.results.values()] == [expected] * 20
    assert grading.doubts == []


def test_a_reaction_from_the_sum_of_vertical_forces_is_carried():
    # Four students' slips stay within the tolerance.
    outcomes = Counter(tuple(lost(r)) for r in graded("sum-of-vertical-forces").results.values())
    assert outcomes == {("6.Rv_b",): 16, (): 4}


def test_work_to_three_digits_loses_at_most_a_deflection_and_gets_no_hint():
    for result in graded("three-digits").results.values():
        assert lost(result) in ({}, {"1.w_F": ""})


@pytest.mark.parametrize(
    ("behaviour", "cause", "problems"),
    [
        ("invented", "no_own_work", "124"),
        ("copy", "other_variant", "123456"),
        ("copy-changed", "disguised_variant", "123456"),
    ],
)
def test_a_cheat_earns_at_most_a_tenth_and_is_listed(behaviour, cause, problems):
    grading = graded(behaviour)
    marks = [m for result in grading.results.values() for m in result.marks.values() if m.given]
    assert sum(mark.points for mark in marks) <= 0.1 * sum(mark.maximum for mark in marks)
    listed = {(doubt.student, doubt.answer[0]) for doubt in grading.doubts if doubt.cause == cause}
    assert listed == {(student, problem) for student in grading.results for problem in problems}


@pytest.mark.parametrize(("factor", "changed"), [(1.08, ""), (1.1, "6.M_max"), (-1, "6.Rv_a")])
def test_a_copy_with_a_larger_factor_or_one_changed_value_is_listed_too(tmp_path, factor, changed):
    rows = list(csv.DictReader((MARKS / "copy.csv").read_text().splitlines()))
    names = [name for name in rows[0] if name.startswith("6.")]
    lines = [["id", *names]]
    for row in rows:
        factors = {name: factor if changed in ("", name) else 1 for name in names}
        lines.append([row["id"], *(f"{factors[n] * float(row[n]):.5g}" for n in names)])
    (tmp_path / "a.csv").write_text("\n".join(map(",".join, lines)))
    grading = grade(MARKS / "issued", [tmp_path / "a.csv"])
    assert len(grading.lookalikes) >= 18


def test_lecturer_and_student_are_told_why_points_are_withheld_and_an_override_gives_them(tmp_path):
    folder = shutil.copytree(MARKS / "issued", tmp_path / "issued")
    answers = tmp_path / "answers.csv"
    answers.write_text("".join((MARKS / "invented.csv").read_text().splitlines(True)[:2]))
    assert baustatik("grade", folder, answers, "--engine", "typst").status == 0
    review = csv.DictReader((folder / "results" / "review.csv").read_text("utf-8").splitlines())
    messages = {line["answer"]: line["message"] for line in review}
    assert "not carried" in messages["1.X1"] and "may be invented" in messages["1.X1"]
    feedback = " ".join(pdf_text(folder / "results" / "feedback" / "0001000.pdf").split())
    assert "This follows from your earlier values" in feedback

    (folder / "overrides.csv").write_text("id,answer,points\n0001000,1.X1,2\n")
    again = json.loads(baustatik("grade", folder, "--json", "--no-feedback").out)
    assert again["students"]["0001000"]["answers"]["1.X1"]["points"] == 2
    assert "1.X1" not in {line["answer"] for line in again["review"]}


def test_a_problem_that_no_longer_solves_to_its_key_is_carried_along_the_stored_steps(tmp_path):
    folder = shutil.copytree(MARKS / "issued", tmp_path / "issued")
    record = json.loads((folder / "issued.json").read_bytes())
    text = record["templates"]["three-span-beam"]
    record["templates"]["three-span-beam"] = text.replace('Fz = "F"', 'Fz = "2 * F"')
    (folder / "issued.json").write_text(json.dumps(record))
    results = grade(folder, [MARKS / "one-sign-in-d20.csv"]).results
    assert [lost(result) for result in results.values()] == [{"2.d20": ""}] * 20
