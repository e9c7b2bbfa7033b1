"""The pen with which a problem and its solution are written."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby

from ...generator.formats.units import standard_unit
from ...generator.variants.variant import Variant
from ...solver.calculation.tree import Expr
from ...solver.methods.analogy import AnalogyWorking
from ...solver.model.loads import LineLoad, Load, Loads, PointLoad
from ...solver.model.quantities import Dimension, Quantity, SectionForce
from ...solver.model.structure import Member, Structure
from ...solver.tasks.registry import METHODS
from ..figures.view import View
from ..language.wording import Filling, Words
from ..model.document import Block, Cell, Figures, Formulas, Heading, Paragraph, Rich, Table
from ..model.drawing import Drawing
from ..model.formula import EMPTY, GAP, Math
from ..model.parse_tex import tex
from ..notation.numbers import calculation
from ..notation.quantity_symbols import ends_of, indexed, letter, marked, symbol_of


class Writer:
    def __init__(self, variant: Variant, language: str) -> None:
        self.variant, self.structure = variant, variant.problem.structure
        self.words = Words(language)
        loads = [load for case in variant.problem.cases.values() for load in case]
        self._loads, self.view = loads, View(self.structure, loads, variant.symbolic)
        bars_only = (
            isinstance(p.working, AnalogyWorking) and "EI" not in p.working.analogies.made
            for p in variant.parts
            if p.working
        )
        self.view.fibre = not all(bars_only)
        self.blocks: list[Block] = []
        self._shown: set[Hashable] = set()
        self.has_units = not variant.symbolic
        self._factor: Dimension | None = None

    def about(
        self, structure: Structure, loads: Loads, adjoint: Dimension | None = None
    ) -> "Writer":
        """A pen for another structure, which writes on the same page.

        The forces of an `adjoint` beam get a star, and their units this further factor.
        """
        other = copy(self)
        other.structure, other._loads, other._factor = structure, list(loads), adjoint
        other.view = View(structure, loads, self.variant.symbolic, adjoint)
        other.view.fibre = self.view.fibre or adjoint is not None
        return other

    def for_unit_gap(self) -> "Writer":
        """A pen without units, for the state under an imposed −1, whose movements are ordinates."""
        other = copy(self)
        other.has_units = False
        return other

    def take(self) -> list[Block]:
        """The blocks written so far. The writer starts afresh."""
        blocks, self.blocks, self._shown = self.blocks, [], set()
        return blocks

    def first_time(self, subject: Hashable) -> bool:
        """True once for each subject, so that a later task can refer back instead of repeating."""
        new = subject not in self._shown
        self._shown.add(subject)
        return new

    def first_value(self, symbol: Math, step: Expr) -> bool:
        """True once for each symbol with each value."""
        return self.first_time((symbol, f"{float(step.value):.9g}"))

    def new_lines(self, steps: Mapping[Math, Expr]) -> list[Math]:
        """The calculations of those symbols whose values have not been shown yet."""
        return [self.line(s, step) for s, step in steps.items() if self.first_value(s, step)]

    def step(self, key: str, /, **fillings: Filling) -> None:
        self.blocks.append(Heading(3, self.words(key, **fillings)))

    def say(self, key: str, /, **fillings: Filling) -> None:
        self.text(self.words(key, **fillings))

    def introduce(self, key: str, /, **fillings: Filling) -> None:
        """A sentence that stays on the page of what follows it."""
        self.text(self.words(key, **fillings), introduces=True)

    def text(self, *sentences: Rich, introduces: bool = False) -> None:
        joined = tuple(part for sentence in sentences if sentence for part in (*sentence, " "))
        if joined:
            self.blocks.append(Paragraph(joined[:-1], introduces))

    def join_paragraphs(self, start: int, introduces: bool) -> None:
        """From this block on, paragraphs that follow each other become one."""
        blocks, self.blocks[start:] = self.blocks[start:], []
        for is_text, group in groupby(blocks, lambda block: isinstance(block, Paragraph)):
            if is_text:
                self.text(
                    *(block.text for block in group if isinstance(block, Paragraph)),
                    introduces=True,
                )
            else:
                self.blocks += group
        if self.blocks and isinstance(last := self.blocks[-1], Paragraph | Figures):
            self.blocks[-1] = replace(last, introduces=introduces)

    def formulas(self, *lines: Math, keep: bool = False) -> None:
        if any(lines):
            self.blocks.append(Formulas(tuple(filter(None, lines)), keep))

    def side_by_side(self, formulas: Iterable[Math]) -> None:
        self.formulas(GAP.join(formulas))

    def figures(self, *drawings: Drawing) -> None:
        self.blocks.append(Figures(drawings))

    def table(
        self,
        header: Sequence[Cell],
        rows: Iterable[Sequence[Cell]],
        align: str,
        total: Sequence[Cell] | None = None,
        worked: bool = False,
    ) -> None:
        body = tuple(map(tuple, rows))
        self.blocks.append(
            Table(tuple(header), body, align, tuple(total) if total else None, worked)
        )

    def symbol(self, quantity: Quantity) -> Math:
        symbol = symbol_of(quantity, self.structure)
        if isinstance(quantity, SectionForce) and self.is_constant(quantity):
            symbol = indexed(letter(quantity.kind), ends_of(quantity.member))
        return symbol if self._factor is None else marked(symbol, tex(r"\ast"))

    def is_constant(self, force: SectionForce) -> bool:
        """Whether the force is the same all along its member, under every load of the problem."""
        member = self.structure.members[force.member]
        travelling = any(
            METHODS[task.method].has_travelling_load for task in self.variant.problem.tasks
        )
        loads = [*self._loads, *[LineLoad(member.name, "qz", (1.0,), 0.0, 0.0)] * travelling]
        return force.kind in ("N", "Q", "Mt") and not any(
            _changes(load, member, force.kind) for load in loads
        )

    def unit(self, dimension: Dimension) -> str:
        dimension = dimension.times(self._factor) if self._factor else dimension
        return standard_unit(dimension).text if self.has_units else ""

    def line(
        self, symbol: Math, expr: Expr, formula: Math = EMPTY, dimension: Dimension | None = None
    ) -> Math:
        """symbol = formula = numbers = result, in the step's own unit unless another is given."""
        dimension = dimension or getattr(expr, "dimension", Dimension())
        return calculation(symbol, formula, expr, self.unit(dimension))


def _changes(load: Load, member: Member, kind: str) -> bool:
    if isinstance(load, LineLoad) and load.member == member.name:
        return bool(
            (*load.local_parts(member)[:2], load.kind == "mt")[("N", "Q", "Mt").index(kind)]
        )
    if isinstance(load, PointLoad) and load.point.member == member.name:
        return bool((*member.local(load.Fx, load.Fz), load.Mt)[("N", "Q", "Mt").index(kind)])
    return False
