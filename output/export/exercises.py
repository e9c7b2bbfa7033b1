"""The problems of a sheet for a program that checks numbers, and what such a program cannot do."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...generator.answer_key.key import Key, Mistake
from ...generator.answer_key.numeric_key import answer_keys
from ...generator.formats.sheet_file import Sheet
from ...generator.variants.variant import Variant
from ..model.document import Block, Heading
from ..pages.problem import ProblemPages
from ..reports.hints import hint_text


@dataclass(frozen=True)
class NumberGap:
    """A number to fill in. `name` is that of its field; each mistake comes with its hint in words."""

    name: str
    key: Key
    mistakes: tuple[tuple[Mistake, str], ...]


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
        for question in self.variant.questions:
            key = keys[question.name]
            name = self._pages.field(question).name
            hints = {
                mistake: hint_text(mistake.hint, self.sheet.language, key.unit)
                for mistake in key.known_mistakes()
            }
            gaps[name] = NumberGap(name, key, tuple(hints.items()))
        return gaps


Problems = Sequence[Sequence[Exercise]]
# Called whenever an exercise is finished.
Tick = Callable[[], None]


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
