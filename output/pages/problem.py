"""One problem as it stands on a worksheet, and its worked solution."""

from collections.abc import Collection, Sequence
from importlib import import_module
from string import ascii_lowercase
from types import ModuleType

from ...errors import located
from ...generator.formats.sheet_file import Sheet
from ...generator.formats.value_types import Detail
from ...generator.formats.void import marked_names, task_name, void_among
from ...generator.variants.variant import Part, Question, Variant
from ...solver.tasks.working import Working
from ..explain.givens import set_system
from ..explain.meanings import cause, meaning
from ..explain.methods import student_choice
from ..explain.methods.comparison import compare_methods
from ..explain.writer import Writer
from ..language.author_text import user_text
from ..language.wording import catalogue
from ..model.document import Block, Cell, Field, Fields, Heading, Paragraph, Rich, Strong
from ..notation.numbers import key_number, number

MOST_VALUES_NAMED = 8


class ProblemPages:
    """`position` is the problem's number on its sheet, or None where it stands alone.

    `void` names the answers, and the tasks without any, that do not count. `detail` serves
    for the tasks that name none.
    """

    def __init__(
        self,
        variant: Variant,
        language: str,
        position: int | None = None,
        void: Collection[str] = (),
        detail: Detail | None = None,
    ) -> None:
        self.variant = variant
        self.language = language
        self.position = position
        self.void = void
        self.detail = detail or variant.template.spec.detail
        self.writer = Writer(variant, language)
        self.words = self.writer.words
        self.system = self._system()

    @staticmethod
    def on_sheet(sheet: Sheet, position: int, variant: Variant) -> "ProblemPages":
        entry = sheet.spec.problems[position - 1]
        names = void_among(entry.void, marked_names(variant.template.spec))
        detail = entry.detail or variant.template.spec.detail or sheet.spec.detail
        return ProblemPages(variant, sheet.language, position, names, detail)

    @property
    def is_void(self) -> bool:
        return self._are_void(marked_names(self.variant.template.spec))

    def void_note(self, name: str) -> Rich:
        """It follows the description of an answer or a task."""
        if name not in self.void:
            return ()
        return (" – ", Strong(self.words.plain("sheet.void")))

    @property
    def title(self) -> str:
        title = self.variant.template.spec.title
        if title:
            return title[self.language]
        return self.variant.template.name

    def heading(self) -> Heading:
        title: Rich = (self.title,)
        if self.position:
            title = self.words("sheet.problem", number=self.position, title=self.title)
        return Heading(1, title, self._worth(self.variant.points, self.is_void))

    def statement(self) -> list[Block]:
        """The system, the tasks and a field for each answer, without the heading."""
        for index, part in enumerate(self.variant.parts):
            self._set_task(index, part)
        return [*self.system, *self.writer.take()]

    def solution(self) -> list[Block]:
        """The tasks with their workings and results, without the heading and the system."""
        for index, part in enumerate(self.variant.parts):
            self._solve_task(index, part)
        return self.writer.take()

    def field(self, question: Question) -> Field:
        name = question.name
        if self.position:
            name = f"{self.position}.{name}"
        count = self.words.decimal(round(question.points, 2))
        points = self.words.plain("sheet.points_short", count=count)
        explained = (*self._meaning(question), *self.void_note(question.name))
        return Field(name, self.label(question), question.unit.text, explained, points)

    def label(self, question: Question) -> Rich:
        if question.entry.label is None:
            return (self.writer.symbol(question.quantity),)
        label: Rich = ()
        for paragraph in self._text(question.entry.label, f"ask.{question.name}.label"):
            label += paragraph.text
        return label

    def _meaning(self, question: Question) -> Rich:
        """The working knows which way an unknown of its own counts."""
        quantity = question.quantity
        (working,) = [
            part.working
            for part in self.variant.parts
            if part.working and question.name in part.working.answers
        ]
        return meaning(self.writer, quantity, working.counted_like(quantity))

    def _text(self, text: dict[str, str], place: str, introduces: bool = False) -> list[Paragraph]:
        with located(place, self.variant.template.file):
            paragraphs = user_text(text[self.language], self.variant, self.words, number)
        return [Paragraph(paragraph, introduces) for paragraph in paragraphs]

    def _are_void(self, names: Collection[str]) -> bool:
        return all(name in self.void for name in names)

    def _worth(self, points: float, is_void: bool) -> str:
        if is_void:
            return self.words.plain("sheet.void")
        if not points:
            return ""
        return self.words.points(points)

    def _cases(self) -> list[str]:
        used = (part.working.task.case for part in self.variant.parts if part.working)
        return list(dict.fromkeys(case for case in used if case is not None))

    def _case_name(self, case: str) -> str:
        name = self.words.plain("sheet.case", number=self._cases().index(case) + 1)
        title = self.variant.template.spec.cases[case].title
        if title:
            return f"{name} ({title[self.language]})"
        return name

    def _system(self) -> list[Block]:
        text = self.variant.template.spec.text
        if text:
            self.writer.blocks += self._text(text, "text", introduces=True)
        set_system(self.writer, self._cases())
        return self.writer.take()

    def _set_task(self, index: int, part: Part) -> None:
        w = self.writer
        self._open_task(index, part)
        # What follows joins the method's usual sentence, but not the author's own text.
        first_joined = len(w.blocks)
        if not part.entry.text:
            first_joined -= 1

        if part.entry.student_chooses:
            student_choice.set_task(w, part, self.position)
        elif part.working:
            _explainer(part.working).set_task(w, part, part.working)
        if part.questions and self.variant.symbolic and w.first_time("how to answer"):
            names = self.variant.template.spec.symbols
            w.say("sheet.in_symbols", names=", ".join(names), example=f"5/12*{names[0]}^2")
        w.join_paragraphs(first_joined, introduces=bool(part.questions))

        if part.questions:
            fields = (student_choice.field(w, part, q, self.field(q)) for q in part.questions)
            w.blocks.append(Fields(tuple(fields)))

    def _solve_task(self, index: int, part: Part) -> None:
        w = self.writer
        w.in_full = (part.entry.detail or self.detail) != "short"
        self._open_task(index, part)
        if part.entry.student_chooses:
            student_choice.introduce_solution(w, part)
        if part.working:
            _explainer(part.working).explain(w, part.working)
            earlier = [other.working for other in self.variant.parts[:index] if other.working]
            compare_methods(w, part.working, earlier)
            self._results(part)
        if part.entry.answer:
            w.step("sheet.model_answer")
            w.blocks += self._text(part.entry.answer, f"tasks[{index + 1}].answer")

    def _open_task(self, index: int, part: Part) -> None:
        """The heading, where there are several tasks, and the wording."""
        w = self.writer
        if len(self.variant.parts) > 1:
            title = f"{self._task_letter(index)}) {self._task_name(part)}"
            names = list(part.entry.ask) or [task_name(index, len(self.variant.parts))]
            w.blocks.append(Heading(2, (title,), self._worth(part.points, self._are_void(names))))
        if part.entry.text:
            w.blocks += self._text(part.entry.text, f"tasks[{index + 1}].text")
        elif part.working:
            self._usual_task(part.working.task.method, part.questions)

    def _task_letter(self, index: int) -> str:
        if len(self.variant.parts) > len(ascii_lowercase):
            return str(index + 1)
        return ascii_lowercase[index]

    def _task_name(self, part: Part) -> str:
        if not part.working:
            return self.words.plain("method.discussion")
        task = part.working.task
        name = self.words.plain(f"method.{task.method}")
        if task.case is not None and len(self._cases()) > 1:
            name += ", " + self._case_name(task.case)
        return name

    def _usual_task(self, method: str, questions: Sequence[Question]) -> None:
        """The method's own sentence. It asks for the values that earn points, if there are any."""
        sentences = catalogue(self.language, "task")
        if questions and f"{method}_asked" in sentences:
            values = self.words("task.many_values")
            if len(questions) <= MOST_VALUES_NAMED:
                names = [self.label(q) + cause(self.writer, q.quantity) for q in questions]
                values = self.words.listing(dict.fromkeys(names))
            self.writer.introduce(f"task.{method}_asked", values=values)
        elif self.writer.structure.is_truss and f"{method}_truss" in sentences:
            self.writer.introduce(f"task.{method}_truss")
        else:
            self.writer.introduce(f"task.{method}")

    def _results(self, part: Part) -> None:
        if not part.questions:
            return
        self.writer.step("sheet.results")
        rows: list[list[Cell]] = []
        for question in part.questions:
            field = self.field(question)
            key = key_number(question.key)
            rows.append([field.symbol, key, (field.unit,), field.meaning, (f"({field.name})",)])
        self.writer.table((), rows, "rrlll")


def _explainer(working: Working) -> ModuleType:
    """Its `set_task` adds to the worksheet, and its `explain` writes the solution."""
    return import_module(f"..explain.methods.{working.explainer}", __package__)
