"""Simulated students. They work through the solver's own calculations, not the stored steps."""

import json
import math

from baustatik.checkers.marking.mark_course import mark_student
from baustatik.checkers.reading.submissions import SubmittedCell
from baustatik.generator.answer_key.problem_record import problem_record
from baustatik.generator.answer_key.symbolic_key import formula_text
from baustatik.generator.issued.issued_file import IssuedFolder, IssuedStudent
from baustatik.generator.issued.record_reader import RecordReader
from baustatik.generator.issued.stored_sheet import read_sheet
from baustatik.solver.algebra import linear
from baustatik.solver.calculation import tree as calc


def four_digits(value):
    return float(f"{value:.4g}")


class Student:
    """`slips` maps a step to the factor by which it goes wrong; `mistake` changes tagged parts."""

    def __init__(self, slips=(), rounding=lambda v: v, mistake=lambda tag, value: value):
        self.slips = dict(slips)
        self.rounding = rounding
        self.mistake = mistake
        self.known = {}

    def answers(self, variant):
        return {q.name: self.value(q.step) / q.unit.size for q in variant.questions}

    def value(self, expr):
        if expr not in self.known:
            value = self._work_out(expr)
            if expr in self.slips:
                value = value * self.slips[expr]
            if not isinstance(expr, calc.Equations):
                value = self.rounding(value)
            self.known[expr] = value
        return self.known[expr]

    def _work_out(self, expr):
        value = self.value
        match expr:
            case calc.Tagged():
                return self.mistake(expr, value(expr.expr))
            case calc.Step():
                return value(expr.expr)
            case calc.Sum():
                return sum(map(value, expr.terms), 0.0)
            case calc.Product():
                return math.prod(map(value, expr.factors))
            case calc.Quotient():
                return value(expr.numerator) / value(expr.denominator)
            case calc.Negative():
                return -value(expr.expr)
            case calc.Power():
                return value(expr.base) ** expr.exponent
            case calc.Root():
                return abs(value(expr.expr)) ** 0.5
            case calc.Solved():
                return value(expr.equations)[expr.index]
            case calc.Equations():
                rows = [list(map(value, row)) for row in expr.matrix]
                return linear.solve(rows, [[-value(constant) for constant in expr.constants]])[0]
        assert isinstance(expr, calc.Number), f"grading does not know {type(expr)}"
        return expr.value


class Paper:
    """One variant, issued to one student."""

    def __init__(self, variant, **rules):
        self.variant = variant
        sheet = read_sheet({"title": "", "problems": [{"template": "problem"}], **rules})
        self.issued = IssuedFolder(sheet, {"problem": variant.template.source})
        self.record = problem_record("problem", variant, [variant.template.spec, sheet.rules])
        self.keys = {q.name: q.key for q in variant.questions}

    def through_json(self, change=lambda table: None):
        """Stores the record and reads it again. `change` may alter it on the way."""
        table = json.loads(json.dumps(self.record.stored(), allow_nan=False))
        change(table)
        (self.record,) = RecordReader(self.issued.sheet, self.issued.templates).records([table], ())

    def mark(self, answers=(), **more):
        """The marks by name. A number is written in full, and None is left blank."""
        entries = {
            f"1.{name}": SubmittedCell(self._written(value), "test")
            for name, value in dict(answers, **more).items()
            if value is not None
        }
        student = IssuedStudent("1", "", "1", "", (self.record,))
        marks = mark_student(self.issued, student, entries).marks
        return {name.removeprefix("1."): mark for name, mark in marks.items()}

    def verdicts(self, answers=(), **more):
        return {name: mark.verdict for name, mark in self.mark(answers, **more).items()}

    def lost(self, answers):
        return [name for name, m in self.mark(answers).items() if m.points < m.maximum]

    def _written(self, value):
        if isinstance(value, str):
            return value
        return formula_text(value) if self.variant.symbolic else f"{value:.10e}"
