"""A small course to amend: a propped cantilever with M_a = −ql²/8, R_b = 3ql/8 and w = ql⁴/(192 EI)."""

import csv
import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from support.commands import baustatik, pdf_text
from support.course_files import amend, edit, issue, students_of

STUDENTS = [("17", "Erika Mustermann"), ("42", "Max Mustermann")]
LATE = [("05", "Ida Beispiel")]
SHEET = """\
format = 1
title = "Sheet 1"
language = "en"
seed = "amend"

[exam]
date = 2027-02-15
space = 0

[[problems]]
template = "own.toml"
"""
PROBLEM = """\
format = 1
title = "Propped cantilever"
text = "The beam is clampd."

[parameters]
l = { from = 4, to = 8 }
q = [12, 15, 18, 21, 24]
EI = 50000

[nodes]
a = [0, 0]
b = ["l", 0]

[members]
a-b = { EI = "EI" }

[supports]
a = "fixed"
b = "roller"

[cases.load]
loads = [{ member = "a-b", qz = "q" }]

[[tasks]]
method = "force"
ask.M_a = { M = "a-b", at = "a" }
ask.R_b = { Rv = "b", points = 2 }
ask.w = { w = "a-b", at = "l / 2", unit = "mm" }

[[tasks]]
text = "What if EI is doubled?"
answer = "Nothing."
"""


@dataclass(frozen=True)
class Course:
    folder: Path

    @staticmethod
    def written(folder, sheet=SHEET, problem=PROBLEM):
        (folder / "sheet.toml").write_text(sheet, encoding="utf-8")
        (folder / "own.toml").write_text(problem, encoding="utf-8")
        return Course(folder)

    @property
    def sheet(self):
        return self.folder / "sheet.toml"

    @property
    def out(self):
        return self.folder / "out"

    def copy(self, folder):
        return Course(shutil.copytree(self.folder, folder))

    def edit(self, file, old, new):
        edit(self.folder / file, old, new)

    def set(self, line):
        """On the sheet's last problem."""
        self.sheet.write_text(f"{self.sheet.read_text('utf-8')}{line}\n", encoding="utf-8")

    def issue(self, students=STUDENTS):
        return issue(self.sheet, students, self.out)

    def amend(self, students=STUDENTS):
        return amend(self.sheet, students, self.out)

    def text(self, name):
        return " ".join(pdf_text(self.out / name).split())

    def record(self, identity="17"):
        return students_of(self.out)[identity]["problems"][0]

    def points(self, identity="17"):
        record = self.record(identity)
        answers = {name: key["points"] for name, key in record["answers"].items()}
        return answers | record.get("discussions", {})

    def variants(self):
        students = students_of(self.out).items()
        return {key: (s["code"], [p["values"] for p in s["problems"]]) for key, s in students}

    def graded(self, moment=1.0):
        """Student 17 gives the closed formulas, with the moment times this factor."""
        values = self.record()["values"]
        length, load = values["l"], values["q"]
        deflection = 1000 * load * length**4 / 192 / 50000
        row = ["17", -moment * load * length**2 / 8, 3 * load * length / 8, deflection]
        answers = self.folder / "handed-in.csv"
        with answers.open("w", newline="") as file:
            csv.writer(file).writerows([["id", "1.M_a", "1.R_b", "1.w"], row])
        run = baustatik("grade", self.out, answers, "--json", "--no-feedback")
        return json.loads(run.out)["students"]["17"]

    def rewrite_record(self, change):
        """As if another release had written issued.json."""
        path = self.out / "issued.json"
        data = json.loads(path.read_bytes())
        change(data)
        path.write_text(json.dumps(data), encoding="utf-8")
