"""Every bundled template, handed to students who round, slip or guess."""

import math
import random
from functools import cache

import pytest
from support.students import Paper, Student, four_digits

from baustatik.generator.fairness.rules import fair_variant
from baustatik.generator.formats.template import bundled_names, load_template
from baustatik.solver.model.quantities import Determinacy

every_template = pytest.mark.parametrize("name", bundled_names())


@cache
def papers(name):
    template = load_template(name)
    seeds = "a" if template.spec.symbols else "abc"
    return [Paper(fair_variant(template, seed)) for seed in seeds]


def choice(paper):
    return {k: v for k, v in paper.record.key_cells().items() if k not in paper.keys}


@every_template
def test_the_key_is_correct_after_a_trip_through_json(name):
    for paper in papers(name):
        paper.through_json()
        assert set(paper.verdicts(paper.record.key_cells()).values()) <= {"correct"}


@every_template
def test_rounding_every_step_to_four_digits_is_correct(name):
    for paper in papers(name):
        if paper.variant.symbolic:
            answers = {
                answer: str(getattr(key, "expression", None).evalf(4)) if key else "0"
                for answer, key in paper.keys.items()
            }
        else:
            answers = Student(rounding=four_digits).answers(paper.variant)
        assert set(paper.verdicts(answers | choice(paper)).values()) <= {"correct"}


@every_template
def test_a_single_slip_loses_only_that_answer(name):
    for paper in papers(name):
        questions = paper.variant.questions
        for question in questions[:2] if paper.variant.symbolic else questions:
            if question.key and not isinstance(question.quantity, Determinacy):
                rounding = (lambda v: v) if paper.variant.symbolic else four_digits
                answers = Student({question.step: 1.375}, rounding).answers(paper.variant)
                first = next(q.name for q in questions if q.step is question.step)
                # A slip that happens to give a plain zero is not carried.
                assert [a for a in paper.lost(answers | choice(paper)) if answers[a]] == [first]


@every_template
def test_guessing_earns_next_to_nothing(name):
    """The guesser knows the size of each answer to a factor of ten, which flatters a real one."""
    chance, earned, possible = random.Random(name), 0.0, 0.0
    for paper in papers(name):
        asked = [q for q in paper.variant.questions if q.key]
        counted = {q.name for q in asked if not isinstance(q.quantity, Determinacy)}
        for _ in range(25):
            guesses = {}
            for answer, cell in paper.record.key_cells().items():
                factor = chance.choice((-1, 1)) * math.exp(chance.uniform(-2.3, 2.3))
                if answer in counted:
                    symbolic = paper.variant.symbolic
                    guesses[answer] = f"{factor:.4f}*({cell})" if symbolic else factor * float(cell)
            marks = paper.mark(guesses | choice(paper))
            earned += sum(mark.points for mark in marks.values())
            possible += sum(marks[answer].maximum for answer in counted)
    assert earned <= 0.04 * possible


@pytest.mark.filterwarnings("error::RuntimeWarning")
@every_template
def test_zeros_earn_only_the_answers_that_are_zero(name):
    for paper in papers(name):
        marks = paper.mark(dict.fromkeys(paper.keys, "0") | choice(paper))
        earning = {answer for answer, mark in marks.items() if mark.points}
        assert earning == {q.name for q in paper.variant.questions if q.points and not q.key}
