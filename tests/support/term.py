"""Issued folders without their pages, and answers worked out by formula, for tests of grading."""

import csv
import json

from baustatik.course.deal import deal
from baustatik.course.reporting import no_progress
from baustatik.course.workers import Workers
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.issued.issued_file import IssuedFolder, read_issued
from baustatik.generator.issued.roster import Student
from support.commands import baustatik
from support.course_files import propped, sheet_file, students_of, write_template

ANNA, JOERG, KIM = "0012345", "0023456", "0034567"
PEOPLE = {ANNA: "Anna Beispiel", JOERG: "Jörg Müller", KIM: "Kim Probe"}
RANGES = {"l": {"from": 4, "to": 9, "step": 0.5}, "q": {"from": 10, "to": 40}}


def issue_record(out, people=PEOPLE, points=(4, 6), discussion=False, **keys):
    """Each problem is a propped cantilever. M_a and R_b, and any discussion, share its points."""
    source = out.with_name(f"{out.name}-source")
    source.mkdir(parents=True, exist_ok=True)
    problem = propped(RANGES)
    if discussion:
        problem["tasks"].append({"text": "Why?", "answer": "Therefore.", "points": 2})
    write_template(source, problem)
    entries = [{"template": "own.toml", "points": worth} for worth in points]
    sheet = load_sheet(sheet_file(source, *entries, **{"language": "en", **keys}))
    issued = read_issued(out) if (out / "issued.json").exists() else IssuedFolder.start(sheet)
    new = [Student(*person) for person in people.items() if person[0] not in issued.students]
    with Workers(1) as workers:
        deal(sheet, issued, new, workers, no_progress)
    issued.write(out)
    return out


def right(out, student):
    """M_a = −ql²/8 and R_b = 3ql/8."""
    answers = {}
    for number, record in enumerate(students_of(out)[student]["problems"], 1):
        length, load = record["values"]["l"], record["values"]["q"]
        answers[f"{number}.M_a"] = -load * length**2 / 8
        answers[f"{number}.R_b"] = 3 * load * length / 8
    return answers


def row(out, student, *only, **more):
    """A student's right answers, or `only` these."""
    answers = {
        name: value for name, value in right(out, student).items() if name in only or not only
    }
    return {"id": student, **answers, **more}


def table(path, *rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list({name: 0 for entry in rows for name in entry}))
        writer.writeheader()
        writer.writerows(rows)
    return path


def text_file(path, answers, head=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    lines = "".join(f"{name} = {value}\n" for name, value in answers.items())
    path.write_text(f"{head}\n{lines}", encoding="utf-8")
    return path


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def overrides(out, *lines):
    text = "\n".join(["id,answer,points,comment", *lines])
    (out / "overrides.csv").write_text(text, encoding="utf-8")


def edit_record(out, change):
    """As an amendment does."""
    data = json.loads((out / "issued.json").read_bytes())
    change(data)
    (out / "issued.json").write_text(json.dumps(data), encoding="utf-8")


class Graded:
    """One run of `grade`, which must succeed."""

    def __init__(self, *arguments):
        run = baustatik("grade", *arguments, "--json", "--no-feedback")
        assert run.status == 0, run.err
        self.err = run.err
        data = json.loads(run.out)
        self.students, self.review, self.changes = data["students"], data["review"], data["changes"]
        self.causes = [line["cause"] for line in self.review]
        self.points = {key: s["points"] for key, s in self.students.items() if s["handed_in"]}


def without_charts(monkeypatch):
    """They take most of a small run's time."""
    monkeypatch.setattr("baustatik.output.reports.report.report", lambda grading: "")
