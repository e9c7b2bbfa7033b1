"""Writes the example answers for `make grade`. Run it when the example's variants have changed."""

import csv
import tempfile
from pathlib import Path

from baustatik.course.issue import issue_sheet
from baustatik.generator.dealing.deck import issued_variant
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.issued.issued_file import read_issued
from baustatik.generator.issued.roster import read_roster
from support.students import Student, four_digits

COURSE = Path(__file__).parent.parent.parent / "templates" / "sheets"


def without_ratio(tag, value):
    return 1.0 if tag.role == "stiffness_ratio" else value


def cells(number, variants):
    """The first student is right. The others slip, leave out Ic/I, or mistake a sign."""
    found = {}
    for slot, variant in enumerate(variants, 1):
        first, last = variant.questions[0], variant.questions[-1]
        slips = {(1, 1): {first.step: 1.2}, (3, 2): {last.step: -1}}.get((number, slot), {})
        student = Student(slips, four_digits)
        if (number, slot) == (2, 1):
            student.mistake = without_ratio
        for name, value in student.answers(variant).items():
            found[f"{slot}.{name}"] = f"{four_digits(value):g}".replace(".", ",")
    if number == 1:
        found[f"{slot}.{last.name}"] = ""
    if number == 2:
        found[f"{slot}.{last.name}"] += f" {last.unit.text}"
    if number == 3:
        found[f"{slot}.{last.name}"] = "01. Mai"
    return found


def main():
    sheet = load_sheet(COURSE / "sheet-force.toml")
    with tempfile.TemporaryDirectory() as name:
        issue_sheet(sheet, read_roster(COURSE / "roster.csv"), Path(name), "typst")
        students = read_issued(Path(name)).students.values()
        header = (Path(name) / "answers.csv").read_text(encoding="utf-8").splitlines()[0]
    with (COURSE / "answers-force.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, header.split(","), delimiter=";", lineterminator="\n")
        table.writeheader()
        for number, student in enumerate(students):
            variants = [issued_variant(sheet, *entry) for entry in enumerate(student.problems)]
            table.writerow({"id": student.id, "name": student.name, **cells(number, variants)})


if __name__ == "__main__":
    main()
