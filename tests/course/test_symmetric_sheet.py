"""A sheet whose problem prescribes the half system, from issuing to feedback."""

import csv

from support.commands import baustatik
from support.course_files import issue, sheet_file, write_template

FRAME = {
    "section": {"EI": 20000},
    "nodes": {"a": [0, 4], "b": [0, 0], "c": [8, 0], "d": [8, 4]},
    "members": {"a-b": {}, "b-c": {"EI": 40000}, "c-d": {}},
    "supports": {"a": "pin", "d": "pin"},
    "cases": {"load": {"loads": [{"member": "b-c", "qz": 15}]}},
    "tasks": [
        {
            "method": "force",
            "symmetry": True,
            "redundants": [{"M": "b-c", "at": "b"}],
            "ask": {
                "d10": {"delta": [1, 0]},
                "d11": {"delta": [1, 1]},
                "Mc": {"M": "b-c", "at": "c"},
                "Hd": {"Rh": "d"},
            },
        }
    ],
}


def worked_by_hand(load_gap):
    """On the half, with l' = 8 for the column and 4 for half of the girder."""
    flexibility = 8 / 3 + 4
    corner = -load_gap / flexibility
    return [load_gap, flexibility, corner, corner / 4]


def test_an_error_in_the_half_is_carried_to_the_other_side(tmp_path):
    out = tmp_path / "out"
    sheet = sheet_file(tmp_path, write_template(tmp_path, FRAME).name)
    issued = issue(sheet, [("1", "Ada"), ("2", "Ben")], out)
    assert issued.status == 0, issued.err
    load_gap = 4 * 2 / 3 * 15 * 8**2 / 8
    answers = tmp_path / "answers.csv"
    with answers.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "1.d10", "1.d11", "1.Mc", "1.Hd"])
        writer.writerow(["1", *(f"{value:.5g}" for value in worked_by_hand(load_gap))])
        writer.writerow(["2", *(f"{value:.5g}" for value in worked_by_hand(load_gap + 37))])
    graded = baustatik("grade", out, answers, "--engine", "typst")
    assert graded.status == 0, graded.err
    with (out / "results" / "marks.csv").open(encoding="utf-8-sig", newline="") as file:
        verdicts = [row["verdict"] for row in csv.DictReader(file)]
    assert verdicts == [*["correct"] * 4, "wrong", "correct", "carried", "carried"]
