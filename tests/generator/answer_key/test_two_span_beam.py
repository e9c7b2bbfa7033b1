"""Two spans of l = 6 under q = 10, from the recording to the marks.

δ10 = 2 ql³/24 = 180, δ11 = 2 l/3 = 4, X1 = −ql²/8 = −45, A = ql/2 + X1/l and B = ql − 2 X1/l.
"""

import pytest
from support.course_files import propped, sheet_file, write_template
from support.problems import beam, variant
from support.students import Paper

from baustatik.generator.answer_key.recorded_working import Tape
from baustatik.generator.answer_key.step_list import QuotientStep, SumStep
from baustatik.generator.dealing.deck import Deck, Drawer
from baustatik.generator.formats.sheet_file import load_sheet

SIXTH = pytest.approx(1 / 6)


def two_spans(**asks):
    supports = {"a": "pin", "b": "roller", "c": "roller"}
    loads = [{"member": "a-b", "qz": 10}, {"member": "b-c", "qz": 10}]
    task = {"redundants": [{"M": "a-b", "at": "b"}]}
    return Paper(variant(beam([0, 6, 12], supports, loads, asks, task=task)))


def test_only_the_steps_between_the_answers_are_kept():
    paper = two_spans(d10={"delta": [1, 0]}, d11={"delta": [1, 1]}, X1={"X": 1}, A={"Rv": "a"})
    assert paper.record.key.steps == (
        SumStep(180),
        SumStep(4),
        QuotientStep(0, 1),
        SumStep(0, ((2, -1),)),
        SumStep(30, ((3, SIXTH),)),
    )
    verdicts = paper.verdicts(d10=200, d11=4, X1=-50, A=21.67)
    assert verdicts == {"d10": "wrong", "d11": "correct", "X1": "carried", "A": "carried"}


def test_a_slip_in_a_redundant_that_is_not_asked_is_carried():
    paper = two_spans(A={"Rv": "a"}, B={"Rv": "b"})
    key = paper.record.key
    assert [key.steps[position] for position in key.hidden] == [SumStep(-45)]
    marks = paper.mark(A=21.67, B=76.67)
    assert (marks["A"].verdict, marks["B"].verdict) == ("wrong", "carried")
    assert marks["B"].followed == pytest.approx(60 + 2 * (30 - 21.67))


def test_a_fair_draw_is_recorded_once(tmp_path, monkeypatch):
    write_template(tmp_path, propped({"l": [5, 6], "q": [10, 12]}))
    deck = Deck.of(load_sheet(sheet_file(tmp_path, "own.toml")))
    candidate = next(deck.candidates(0, Drawer("1"), ()))
    tapes = []
    record = Tape.__init__

    def counted(tape, *arguments):
        tapes.append(tape)
        record(tape, *arguments)

    monkeypatch.setattr(Tape, "__init__", counted)
    assert deck.if_fair(0, candidate) is not None
    assert len(tapes) == 1
