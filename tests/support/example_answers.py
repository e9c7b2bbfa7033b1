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


def student_for(number, problem, variant):
    """The first student is right. The others slip, leave out Ic/I, or mistake a sign."""
    match number, problem:
        case 1, 1:
            return Student({variant.questions[0].step: 1.2}, four_digits)
        case 2, 1:
            return Student(rounding=four_digits, mistake=without_ratio)
        case 3, 2:
            return Student({variant.questions[-1].step: -1}, four_digits)
    return Student(rounding=four_digits)


def cells(number, variants):
    """In the very last answer, one student leaves a blank, one adds the unit, and one has a date."""
    found = {}
    for problem, variant in enumerate(variants, 1):
        for name, value in student_for(number, problem, variant).answers(variant).items():
            found[f"{problem}.{name}"] = f"{four_digits(value):g}".replace(".", ",")
    last = variants[-1].questions[-1]
    column = f"{len(variants)}.{last.name}"
    if number == 1:
        found[column] = ""
    elif number == 2:
        found[column] += f" {last.unit.text}"
    elif number == 3:
        found[column] = "01. Mai"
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
