"""One problem as it stands on a worksheet, and its worked solution."""

from collections.abc import Iterator
from importlib import import_module
from string import ascii_lowercase
from types import ModuleType

from ..generator.variant import Part, Question, Variant
from ..solver import quantities as q
from ..solver.errors import located
from ..solver.loads import Temperature
from ..solver.methods import module_name
from ..solver.model import RIGID
from ..solver.problem import Working
from ..solver.quantities import FORCE, LENGTH, MOMENT, Dimension, Quantity
from .document import Block, Cell, Field, Fields, Figures, Heading, Paragraph, Rich
from .explain import student_choice
from .explain.comparison import compare_methods
from .explain.meanings import meaning
from .explain.writer import Writer
from .figures.systems import system_figure
from .formula import EMPTY, Math, chain, word
from .notation import GIVEN_DIGITS, number, with_unit
from .symbols import ends_of, indexed, letter, spring_symbol, stiffness_symbols
from .wording import user_text

# For these it does not matter whether frame members stretch.
WITHOUT_STRETCHING = ("analogy", "equilibrium", "integration", "determinacy")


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
            if part.entry.student_chooses:
                student_choice.set_task(w, part, self.position)
            elif part.working:
                _explainer(part.working).set_task(w, part, part.working)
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
        w, problem, spec = self.writer, self.variant.problem, self.variant.template.spec
        cases, drawings = self._cases(), []
        for case in cases or [""]:
            tasks = [task for task in problem.tasks if (task.case or "") in (case, "")]
            asked = [ask for task in tasks for ask in (*task.asks.values(), *task.lines)]
            places = [place for ask in asked for place in _places(ask)]
            title = (
                word(self.words.plain("sheet.case_short", number=cases.index(case) + 1))
                if len(cases) > 1
                else EMPTY
            )
            drawings.append(system_figure(w.view, problem.cases.get(case, ()), places, title))
        blocks: list[Block] = [Figures(tuple(drawings))]
        if spec.text:
            blocks = [*(Paragraph(p.text, True) for p in self._text(spec.text, "text")), *blocks]
        givens = list(self._givens())
        sentences = [self.words("sheet.given", values=self.words.listing(givens))] if givens else []
        members = problem.structure.members.values()
        bends = any(task.method not in WITHOUT_STRETCHING for task in problem.tasks)
        if not all(member.EA for member in members) and givens and bends:
            some = any(member.EA for member in members)
            sentences.append(
                self.words("sheet.others_inextensible" if some else "sheet.inextensible")
            )
        if any(getattr(load, "dT", 0) for case in cases for load in problem.cases[case]):
            sentences.append(self.words("sheet.gradient"))
        if len(spec.symbols) > 2:
            sentences.append(self.words("sheet.sample"))
        w.text(*sentences)
        return blocks + w.take()

    def _givens(self) -> Iterator[Math]:
        w, structure = self.writer, self.variant.problem.structure

        def given(symbol: Math, value: float, unit: str) -> Math:
            return chain(symbol, with_unit(number(value, digits=GIVEN_DIGITS), unit))

        def stated(symbol: Math, value: float, unit: str) -> Math:
            line = given(symbol, value, "" if self.variant.symbolic else unit)
            return (
                line + letter("=") + word(self.words.plain("sheet.constant"))
                if line == symbol
                else line
            )

        for symbol, kind, value in stiffness_symbols(structure).values:
            yield stated(symbol, value, w.unit(FORCE if kind == "EA" else Dimension(1, 2)))
        springs = {
            spring_symbol(structure, support, freedom): (support.stiffness(freedom), freedom)
            for support in structure.supports.values()
            for freedom in support.held
            if support.stiffness(freedom) != RIGID
        }
        for symbol, (value, freedom) in springs.items():
            yield stated(symbol, value, f"{w.unit(MOMENT)}/rad" if freedom == "phi" else "kN/m")
        loads = [load for case in self._cases() for load in self.variant.problem.cases[case]]
        heated = [load for load in loads if isinstance(load, Temperature)]
        for key, unit in (("alpha", "/K"), ("h", w.unit(LENGTH))):
            members = [structure.members[t.member] for t in heated if key == "alpha" or t.dT]
            values = {member.name: getattr(member, key) for member in members}
            if len(set(values.values())) == 1:
                yield stated(letter(key), next(iter(values.values())), unit)
            else:
                yield from (
                    stated(indexed(letter(key), ends_of(n)), v, unit) for n, v in values.items()
                )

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
            w.introduce(f"task.{part.working.task.method}")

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
    return import_module(f".explain.{module_name(working.task.method)}", __package__)


def _places(ask: Quantity) -> list[tuple[str, float]]:
    """The places on members that the dimension chains must show."""
    match ask:
        case q.SectionForce(member=member, x=x):
            return [(member, x)]
        case q.Influence(of=of) | q.Evaluation(of=of):
            return _places(of)
        case q.Displacement(point=q.Point(member=str(member), x=x)):
            return [(member, x)]
        case q.Relative(first=first, second=second):
            return [(point.member, point.x) for point in (first, second) if point.member]
    return []
