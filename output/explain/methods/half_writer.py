"""The pen with which a method explains a half system."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from ....solver.mechanics.reference_stiffness import ReferenceStiffness
from ....solver.methods.symmetry.half_case import HalfCase
from ....solver.methods.symmetry.half_system import HalfSystem
from ...figures.half_systems import shrink_to_match
from ...language.wording import Filling, Words
from ...model.document import Rich
from ...model.formula import Math, word
from ...notation.quantity_symbols import marked
from ..writer import Writer

GENERAL_SUBJECTS = ("reference stiffness", "scaled by")


class HalfWords(Words):
    """Where a method speaks of the whole structure as a free body, that is the half."""

    def __call__(self, key: str, /, **fillings: Filling) -> Rich:
        if key in ("equilibrium.whole", "force.whole"):
            key = "symmetry.whole_half"
        return super().__call__(key, **fillings)


class HalfWriter(Writer):
    """A pen for a half system, which writes on the whole structure's page.

    What it has shown counts for this half alone. Only general remarks, which are known by a word,
    are made once for all, and so are the reduced lengths of halves with the same members.
    """

    def __init__(self, w: Writer, case: HalfCase) -> None:
        loads = tuple(load for loads in case.analysis.cases.values() for load in loads)
        vars(self).update(vars(w.about(case.half.structure, loads)))
        self.variant = replace(w.variant, problem=case.analysis.problem)
        self.words = HalfWords(w.words.language)
        self.is_half_system = True
        self.half = case.half
        shrink_to_match(self.view, w.view)

    def first_time(self, subject: Hashable) -> bool:
        is_general = isinstance(subject, tuple) and subject[0] in GENERAL_SUBJECTS
        if is_general or (isinstance(subject, str) and subject != "count"):
            return super().first_time(subject)
        if isinstance(subject, ReferenceStiffness):
            return super().first_time((subject.kind, *subject.members))
        return super().first_time((self.half, subject))

    def new_on_the_page(self, lines: Iterable[Math]) -> list[Math]:
        return [line for line in lines if Writer.first_time(self, line)]


def part_letter(half: HalfSystem) -> str:
    """s or a, which also ends the keys of their sentences."""
    return "s" if half.is_symmetric else "a"


def of_part(symbol: Math, half: HalfSystem) -> Math:
    return marked(symbol, word(part_letter(half)))
