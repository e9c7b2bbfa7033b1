"""The problems of a sheet for a program that checks numbers, and what such a program cannot do."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...generator.answer_key.key import LEAST_SPREAD, Key, Mistake
from ...generator.answer_key.numeric_key import answer_keys
from ...generator.formats.sheet_file import Sheet
from ...generator.quiz.question_code import QuestionCode, question_code
from ...generator.variants.variant import Variant
from ..model.document import Block, Heading
from ..notation.numbers import FLOAT_DIGITS, write_number
from ..notation.written import DIGITS
from ..pages.problem import ProblemPages
from ..reports.hints import hint_text

# These turn the right answer into another number, so they share its tolerance.
SLIPS = ("sign", "power_of_ten", "degrees", "unscaled")


@dataclass(frozen=True)
class NumberGap:
    """A number to fill in. `name` is that of its field; each mistake comes with its hint in words."""

    name: str
    key: Key
    mistakes: tuple[tuple[Mistake, str], ...]

    @property
    def rounded_key(self) -> float:
        """As the solution prints it, or with more digits where the tolerance would refuse that."""
        for digits in range(DIGITS, FLOAT_DIGITS):
            rounded = write_number(self.key.value, "decimal", digits).value
            if abs(rounded - self.key.value) <= self.key.tolerance:
                return rounded
        return self.key.value


class Exercise:
    """One copy of one problem. Its pages are made on demand, and are not kept."""

    def __init__(self, sheet: Sheet, position: int, copy: int, variant: Variant) -> None:
        self.sheet = sheet
        self.position = position
        self.copy = copy
        self.student_chooses = any(part.entry.student_chooses for part in variant.parts)
        self.variant = _prescribed(variant)
        self._pages = ProblemPages.on_sheet(sheet, position, self.variant)

    @property
    def heading(self) -> Heading:
        return self._pages.heading()

    @property
    def title(self) -> str:
        return "".join(map(str, self.heading.text))

    @property
    def code(self) -> QuestionCode:
        return question_code(self.position, self.copy, self.variant.template, self.variant.values)

    @property
    def field_names(self) -> list[str]:
        return [self._pages.field(question).name for question in self.variant.questions]

    @property
    def points(self) -> float:
        """What can be earned in a quiz. Beside gaps, a task without one earns nothing."""
        if self.gaps:
            return sum(gap.key.points for gap in self.gaps.values())
        return self.variant.points

    def statement(self) -> list[Block]:
        return self._pages.statement()

    def solution(self) -> list[Block]:
        return self._pages.solution()

    @property
    def discussion(self) -> bool:
        """Whether a task has points but no answer to type."""
        return any(part.points and not part.questions for part in self.variant.parts)

    @cached_property
    def gaps(self) -> dict[str, NumberGap]:
        """By the names of their fields. A symbolic problem has none."""
        if self.variant.symbolic or not self.variant.questions:
            return {}
        keys = answer_keys(self.variant, self.sheet, self.position - 1)
        gaps = {}
        for name, question in zip(self.field_names, self.variant.questions, strict=True):
            key = keys[question.name]
            hints = {
                mistake: hint_text(mistake.hint, self.sheet.language, key.unit)
                for mistake in map(_narrowed, key.known_mistakes())
            }
            gaps[name] = NumberGap(name, key, tuple(hints.items()))
        return gaps


Problems = Sequence[Sequence[Exercise]]
# Called whenever an exercise is finished.
Tick = Callable[[], None]


def _narrowed(mistake: Mistake) -> Mistake:
    """A mistake in the working must give the value to within rounding, or chance would do so too."""
    if mistake.hint in SLIPS:
        return mistake
    return replace(mistake, tolerance=min(mistake.tolerance, LEAST_SPREAD * abs(mistake.value)))


def _prescribed(variant: Variant) -> Variant:
    """With the solution's primary system in place of the student's choice, since keys are fixed."""
    parts = []
    for part in variant.parts:
        if part.entry.student_chooses:
            part = replace(part, entry=part.entry.model_copy(update={"redundants": []}))
        parts.append(part)
    return replace(variant, parts=tuple(parts))


def limits(problems: Problems, target: str, without_gaps: str) -> list[str]:
    """What the target cannot do with these problems. `without_gaps` says what it does instead."""
    found = [f"{target} checks each number by itself: errors carried forward earn no points."]
    for copies in problems:
        for limit in _limits_of_problem(copies, without_gaps):
            found.append(f"Problem {copies[0].position} {limit}")
    return found


def _limits_of_problem(copies: Sequence[Exercise], without_gaps: str) -> Iterator[str]:
    if any(copy.variant.symbolic for copy in copies):
        yield f"has symbolic answers, which cannot be checked: {without_gaps}."
    if any(not copy.variant.questions for copy in copies):
        yield f"asks for no number: {without_gaps}."
    if any(copy.discussion and copy.gaps for copy in copies):
        yield (
            "has a task without numbers, such as a discussion question. It is shown with its "
            "model answer, but earns no points."
        )
    if any(copy.student_chooses for copy in copies):
        yield (
            "cannot leave the primary system to the student: it prescribes that of the worked "
            "solution."
        )
