"""The pen with which a problem and its solution are written."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby

from ...generator.formats.units import standard_unit
from ...generator.variants.variant import Variant
from ...solver.calculation.tree import Expr, Step
from ...solver.mechanics.state import State
from ...solver.methods.analogy import AnalogyWorking
from ...solver.model.loads import LineLoad, Load, Loads, PointLoad, twists
from ...solver.model.quantities import (
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    Dimension,
    Quantity,
    SectionForce,
)
from ...solver.model.structure import Member, Structure
from ...solver.tasks.registry import METHODS
from ..figures.growth import at_one_scale
from ..figures.view import View
from ..language.wording import Filling, Words
from ..model.document import Block, Cell, Figures, Formulas, Heading, Paragraph, Rich, Table
from ..model.drawing import Drawing
from ..model.formula import EMPTY, GAP, Math, chain, word
from ..model.parse_tex import tex
from ..notation.numbers import calculation, number, with_unit
from ..notation.quantity_symbols import ends_of, indexed, letter, marked, symbol_of


class Writer:
    """Collects the `blocks` of a page, and remembers what they have shown already.

    A `key` such as "force.primary" names the entry `primary` of words/LANGUAGE/force.toml.
    Unless it writes `in_full`, the routine statics are left out.
    """

    def __init__(self, variant: Variant, language: str) -> None:
        self.variant = variant
        self.structure = variant.problem.structure
        self.words = Words(language)
        self.has_units = not variant.symbolic
        self.in_full = True
        # A half system's diagrams and check of equilibrium are left to the whole structure.
        self.is_half_system = False
        self._loads = [load for case in variant.problem.cases.values() for load in case]
        self._adjoint: Dimension | None = None
        self.view = View(self.structure, self._loads, variant.symbolic)
        self.view.fibre = _has_bending(variant)
        self.blocks: list[Block] = []
        self._shown: set[Hashable] = set()

    def about(
        self, structure: Structure, loads: Loads, adjoint: Dimension | None = None
    ) -> "Writer":
        """A pen for another structure, which writes on the same page.

        The forces of an `adjoint` beam get a star, and their units this further factor.
        """
        other = copy(self)
        other.structure = structure
        other._loads = list(loads)
        other._adjoint = adjoint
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
        blocks = self.blocks
        self.blocks = []
        self._shown = set()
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
        return [
            self.line(symbol, step)
            for symbol, step in steps.items()
            if self.first_value(symbol, step)
        ]

    def step(self, key: str, /, **fillings: Filling) -> None:
        """The heading of the solution's next step."""
        self.blocks.append(Heading(3, self.words(key, **fillings)))

    def say(self, key: str, /, **fillings: Filling) -> None:
        """A sentence that begins a paragraph."""
        self.text(self.words(key, **fillings))

    def introduce(self, key: str, /, **fillings: Filling) -> None:
        """A sentence that stays on the page of what follows it."""
        self.text(self.words(key, **fillings), introduces=True)

    def add_sentence(self, key: str, /, **fillings: Filling) -> None:
        """Continues the paragraph that was written last."""
        last = self.blocks.pop()
        assert isinstance(last, Paragraph)
        self.text(last.text, self.words(key, **fillings), introduces=last.introduces)

    def text(self, *sentences: Rich, introduces: bool = False) -> None:
        """One paragraph of those sentences that are not empty, if there are any."""
        joined: Rich = ()
        for sentence in filter(None, sentences):
            if joined:
                joined += (" ",)
            joined += sentence
        if joined:
            self.blocks.append(Paragraph(joined, introduces))

    def join_paragraphs(self, start: int, introduces: bool) -> None:
        """From this block on, paragraphs that follow each other become one."""
        blocks = self.blocks[start:]
        del self.blocks[start:]
        for is_text, group in groupby(blocks, lambda block: isinstance(block, Paragraph)):
            if is_text:
                texts = [block.text for block in group if isinstance(block, Paragraph)]
                self.text(*texts, introduces=True)
            else:
                self.blocks += group
        if self.blocks and isinstance(self.blocks[-1], Paragraph | Figures):
            self.blocks[-1] = replace(self.blocks[-1], introduces=introduces)

    def formulas(self, *lines: Math, keep: bool = False) -> None:
        """Those lines that are not empty. With `keep`, they stay on the page of what follows."""
        if any(lines):
            self.blocks.append(Formulas(tuple(filter(None, lines)), keep))

    def side_by_side(self, formulas: Iterable[Math]) -> None:
        self.formulas(GAP.join(formulas))

    def figures(self, *drawings: Drawing) -> None:
        self.blocks.append(Figures(at_one_scale(self.view, drawings)))

    def table(
        self,
        header: Sequence[Cell],
        rows: Iterable[Sequence[Cell]],
        align: str,
        total: Sequence[Cell] | None = None,
        worked: bool = False,
    ) -> None:
        body = tuple(map(tuple, rows))
        last_row = tuple(total) if total else None
        self.blocks.append(Table(tuple(header), body, align, last_row, worked))

    def label(self, key: str, /, **fillings: Filling) -> Math:
        """Words as the title of a figure, or inside a formula."""
        return word(self.words.plain(key, **fillings))

    def symbol(self, quantity: Quantity) -> Math:
        if isinstance(quantity, SectionForce) and self.is_constant(quantity):
            symbol = indexed(letter(quantity.kind), ends_of(quantity.member))
        else:
            symbol = symbol_of(quantity, self.structure)
        if self._adjoint is not None:
            return marked(symbol, tex(r"\ast"))
        return symbol

    def is_constant(self, force: SectionForce) -> bool:
        """Whether the force is the same all along its member, under every load of the problem."""
        if force.kind not in ("N", "Q", "Mt"):
            return False
        member = self.structure.members[force.member]
        loads = list(self._loads)
        if any(METHODS[task.method].has_travelling_load for task in self.variant.problem.tasks):
            # A travelling load may stand anywhere, so it counts like a vertical line load.
            loads.append(LineLoad(member.name, "qz", (1.0,), 0.0, 0.0))
        return not any(_changes(load, member, force.kind) for load in loads)

    def occurs(self, kind: str, state: State) -> bool:
        """Whether any member carries N, Q or M in this state."""
        return any(state.carries(kind, name) for name in self.structure.members)

    def unit(self, dimension: Dimension) -> str:
        if not self.has_units:
            return ""
        if self._adjoint is not None:
            dimension = dimension.times(self._adjoint)
        return standard_unit(dimension).text

    def diagram_unit(self, kind: str) -> str:
        """The unit of N, Q or M."""
        return self.unit(MOMENT if kind == "M" else FORCE)

    def distance(self, x: float) -> Math:
        """A length along a member, such as 2,5 m or √13 m."""
        return with_unit(number(x), self.unit(LENGTH))

    def result(self, symbol: Math, step: Step) -> Math:
        """symbol = result, without the calculation. A zero has no unit."""
        value = number(step.value, step.style)
        if step.value:
            value = with_unit(value, self.unit(step.dimension))
        return chain(symbol, value)

    def line(
        self, symbol: Math, expr: Expr, formula: Math = EMPTY, dimension: Dimension | None = None
    ) -> Math:
        """symbol = formula = numbers = result, in the step's own unit unless another is given."""
        if dimension is None:
            dimension = expr.dimension if isinstance(expr, Step) else NUMBER
        return calculation(symbol, formula, expr, self.unit(dimension))


def _has_bending(variant: Variant) -> bool:
    """Only the analogies of axial and torsion bars do without the dashed fibre."""
    workings = [part.working for part in variant.parts if part.working]
    return any(
        not isinstance(working, AnalogyWorking) or "EI" in working.analogies.made
        for working in workings
    )


def _changes(load: Load, member: Member, kind: str) -> bool:
    """Whether the load makes N, Q or Mt vary along the member."""
    if isinstance(load, LineLoad) and load.member == member.name:
        along, across, _ = load.local_parts(member)
    elif isinstance(load, PointLoad) and load.point.member == member.name:
        along, across = member.local(load.Fx, load.Fz)
    else:
        return False
    if kind == "N":
        return bool(along)
    if kind == "Q":
        return bool(across)
    return twists(load)
