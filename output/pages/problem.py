"""One problem as it stands on a worksheet, and its worked solution."""

from importlib import import_module
from string import ascii_lowercase
from types import ModuleType

from ...errors import located
from ...generator.variants.variant import Part, Question, Variant
from ...solver.tasks.registry import METHODS
from ...solver.tasks.working import Working
from ..explain.givens import set_system
from ..explain.meanings import meaning
from ..explain.methods import student_choice
from ..explain.methods.comparison import compare_methods
from ..explain.writer import Writer
from ..language.author_text import user_text
from ..language.wording import catalogue
from ..model.document import Block, Cell, Field, Fields, Heading, Paragraph, Rich
from ..notation.numbers import number


class ProblemPages:
    """`position` is the problem's number on its sheet, or None where it stands alone."""

    def __init__(self, variant: Variant, language: str, position: int | None = None) -> None:
        self.variant, self.language, self.position = variant, language, position
        self.writer = Writer(variant, language)
        self.words = self.writer.words
        self.system = self._system()

    @property
    def title(self) -> str:
        title = self.variant.template.spec.title
        return title[self.language] if title else self.variant.template.name

    def heading(self) -> Heading:
        numbered = self.words("sheet.problem", number=self.position or 0, title=self.title)
        points = self.words.points(self.variant.points) if self.variant.points else ""
        return Heading(1, numbered if self.position else (self.title,), points)

    def statement(self) -> list[Block]:
        """The system, the tasks and a field for each answer, without the heading."""
        w = self.writer
        for index, part in enumerate(self.variant.parts):
            self._task(index, part)
            start = len(w.blocks) - (not part.entry.text)
            if part.entry.student_chooses:
                student_choice.set_task(w, part, self.position)
            elif part.working:
                _explainer(part.working).set_task(w, part, part.working)
            if part.questions and self.variant.symbolic and w.first_time("how to answer"):
                names = self.variant.template.spec.symbols
                w.say("sheet.in_symbols", names=", ".join(names), example=f"5/12*{names[0]}^2")
            w.join_paragraphs(start, introduces=bool(part.questions))
            if part.questions:
                fields = (student_choice.field(w, part, q, self.field(q)) for q in part.questions)
                w.blocks.append(Fields(tuple(fields)))
        return [*self.system, *w.take()]

    def solution(self) -> list[Block]:
        """The tasks with their workings and results, without the heading and the system."""
        w = self.writer
        for index, part in enumerate(self.variant.parts):
            self._task(index, part)
            if part.entry.student_chooses:
                student_choice.introduce_solution(w, part)
            if part.working:
                _explainer(part.working).explain(w, part.working)
                compare_methods(
                    w, part.working, [p.working for p in self.variant.parts[:index] if p.working]
                )
                self._results(part)
            if part.entry.answer:
                w.step("sheet.model_answer")
                w.blocks += self._text(part.entry.answer, f"tasks[{index + 1}].answer")
        return w.take()

    def field(self, question: Question) -> Field:
        name = f"{self.position}.{question.name}" if self.position else question.name
        points = self.words.plain(
            "sheet.points_short", count=self.words.decimal(round(question.points, 2))
        )
        explained = meaning(self.writer, question.quantity)
        return Field(name, self.label(question), question.unit.text, explained, points)

    def label(self, question: Question) -> Rich:
        if question.entry.label is None:
            return (self.writer.symbol(question.quantity),)
        paragraphs = self._text(question.entry.label, f"ask.{question.name}.label")
        return tuple(part for paragraph in paragraphs for part in paragraph.text)

    def _text(self, text: dict[str, str], place: str) -> list[Paragraph]:
        with located(place, self.variant.template.file):
            values = self.variant.values
            return [
                Paragraph(p, introduces=False)
                for p in user_text(text[self.language], values, self.words)
            ]

    def _cases(self) -> list[str]:
        used = (part.working.task.case for part in self.variant.parts if part.working)
        return list(dict.fromkeys(case for case in used if case is not None))

    def _case_name(self, case: str) -> str:
        name = self.words.plain("sheet.case", number=self._cases().index(case) + 1)
        title = self.variant.template.spec.cases[case].title
        return f"{name} ({title[self.language]})" if title else name

    def _system(self) -> list[Block]:
        text = self.variant.template.spec.text
        self.writer.blocks += (
            Paragraph(p.text, True) for p in (self._text(text, "text") if text else ())
        )
        set_system(self.writer, self._cases())
        return self.writer.take()

    def _task(self, index: int, part: Part) -> None:
        w, parts = self.writer, self.variant.parts
        if len(parts) > 1:
            name = f"{ascii_lowercase[index] if len(parts) <= 26 else index + 1}) "
            name += self.words.plain(
                f"method.{part.working.task.method if part.working else 'discussion'}"
            )
            if part.working and part.working.task.case is not None and len(self._cases()) > 1:
                name += ", " + self._case_name(part.working.task.case)
            w.blocks.append(
                Heading(2, (name,), self.words.points(part.points) if part.points else "")
            )
        if part.entry.text:
            w.blocks += self._text(part.entry.text, f"tasks[{index + 1}].text")
        elif part.working:
            w.introduce(self._usual_task(part.working.task.method))

    def _usual_task(self, method: str) -> str:
        """The key of the method's own sentence. It may have a second one for trusses."""
        for_trusses = f"{method}_truss"
        if self.writer.structure.is_truss and for_trusses in catalogue(self.language, "task"):
            return f"task.{for_trusses}"
        return f"task.{method}"

    def _results(self, part: Part) -> None:
        if part.questions:
            self.writer.step("sheet.results")
            rows: list[list[Cell]] = [
                [(field.name,), field.symbol, number(question.key), (field.unit,), field.meaning]
                for question in part.questions
                for field in [self.field(question)]
            ]
            self.writer.table((), rows, "lrrll")


def _explainer(working: Working) -> ModuleType:
    """Its `set_task` adds to the worksheet, and its `explain` writes the solution."""
    method = METHODS[working.task.method]
    return import_module(f"..explain.methods.{method.module}", __package__)
