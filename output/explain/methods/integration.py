"""The worked solution by integrating the differential equations of equilibrium."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import cast

from ....generator.variants.variant import Part
from ....solver.calculation.solve_in_order import Equation, opposite
from ....solver.calculation.tree import Number, Sum
from ....solver.methods.integration.method import IntegrationWorking
from ....solver.methods.integration.plane import Condition, EndValue, IntegratedRegion, Plane
from ....solver.methods.integration.power_series import highest_first, polynomial_of
from ....solver.model.quantities import Force, Reaction, SectionForce
from ...figures.diagrams import line_diagram
from ...model.document import Rich
from ...model.drawing import Drawing
from ...model.formula import EMPTY, GAP, MINUS, THIN, Math, chain, fenced, over
from ...model.parse_tex import tex
from ...notation.numbers import number, numbers, polynomial, power, times, write
from ...notation.quantity_symbols import caption, indexed, letter, name_of, span_of
from ...notation.written import PRODUCT, Written, add
from ..counting import explain_determinacy
from ..equilibrium_stages import stage_lines
from ..extremes import field_extremes
from ..final_state import final_diagrams, force_function
from ..packing import packed
from ..slopes import explain_member_loads, explain_slopes
from ..writer import Writer


@dataclass(frozen=True)
class _PlaneNotation:
    """The key of a plane's heading, the letter of its constants, and the kinds that it renames."""

    heading: str
    constant: str
    renamed: Mapping[str, str]


ONLY_PLANE = _PlaneNotation("integration.equations", "C", {})
PLANE_Z = _PlaneNotation("integration.plane_z", "C", {"Q": "Qz", "M": "My", "q": "q_z"})
PLANE_Y = _PlaneNotation("integration.plane_y", "D", {"Q": "Qy", "M": "Mz", "q": "q_y"})


def set_task(w: Writer, part: Part, working: IntegrationWorking) -> None:
    if len(working.planes) > 1 and w.first_time("two planes"):
        w.say("integration.axes")


def explain(w: Writer, working: IntegrationWorking) -> None:
    first, asks = working.planes[0], working.task.asks.values()
    explain_determinacy(w)
    explain_slopes(w, first.loads)
    for plane in working.planes:
        explain_member_loads(w, plane.loads, kinds="qm")
    if len(working.planes) == 1:
        _PlanePages(w, first, ONLY_PLANE).explain()
        if w.in_full:
            _reactions(w, first)
        w.step("equilibrium.diagrams")
        field_extremes(w, first, asks)
        final_diagrams(w, first.state, asks)
    else:
        along_z = _PlanePages(w, first, PLANE_Z)
        along_y = _PlanePages(w, working.planes[1], PLANE_Y)
        along_z.explain()
        along_y.explain()
        w.step("equilibrium.diagrams")
        w.figures(*along_z.diagrams(), *along_y.diagrams())
    _asked_values(w, working)


def _reactions(w: Writer, plane: Plane, reactions: Iterable[Reaction] | None = None) -> None:
    """Each after the section forces from which it follows."""
    if reactions is None:
        reactions = filter(plane.state.value, w.structure.reactions)
    lines = []
    for reaction in reactions:
        forces: list[Force] = [*filter(plane.state.value, plane.beside(reaction)), reaction]
        steps = {w.symbol(force): plane.ordinate(force) for force in forces}
        lines.append(GAP.join(w.new_lines(steps)))
    if any(lines):
        w.introduce("integration.reactions")
        w.formulas(*lines)


def _asked_values(w: Writer, working: IntegrationWorking) -> None:
    asks = working.task.asks
    _reactions(w, working.planes[0], [ask for ask in asks.values() if isinstance(ask, Reaction)])
    steps = {
        w.symbol(ask): working.answers[name]
        for name, ask in asks.items()
        if isinstance(ask, SectionForce)
    }
    if lines := w.new_lines(steps):
        w.introduce("final.asked")
        w.formulas(*lines)


class _PlanePages:
    """The calculation in one plane. On a straight beam with no force along it, N is left out."""

    def __init__(self, w: Writer, plane: Plane, notation: _PlaneNotation) -> None:
        self.w, self.plane, self.notation = w, plane, notation
        self.regions = [region for regions in plane.regions.values() for region in regions]
        self.kinds = plane.kinds
        if w.view.flat and not w.occurs("N", plane.state):
            self.kinds = "QM"
        shown = [(region, kind) for region, kind in plane.constants if kind in self.kinds]
        self.constants: dict[Hashable, Math] = {
            key: indexed(tex(notation.constant), i) for i, key in enumerate(shown, 1)
        }

    def explain(self) -> None:
        w = self.w
        w.step(self.notation.heading)
        self._differential_equations()
        for region in self.regions:
            self._introduce_region(region)
            integrals = [self._integral(region, kind) for kind in self.kinds]
            w.formulas(*packed([self._loads(region), *integrals]))

        w.step("integration.conditions")
        self._conditions()

        w.step("integration.functions")
        functions = []
        for region in self.regions:
            functions += packed(self._function(region, kind) for kind in self.kinds)
        w.formulas(*functions)

    def diagrams(self) -> list[Drawing]:
        return [self._diagram(kind) for kind in reversed(self.kinds)]

    def _differential_equations(self) -> None:
        w = self.w
        if w.first_time("differential equations"):
            if w.variant.symbolic:
                w.introduce("integration.intro")
            else:
                w.introduce("integration.intro_units")
        w.side_by_side(
            chain(
                over(tex(r"\mathrm{d}") + self._letter(kind), tex(r"\mathrm{d}x")),
                self._slope(kind),
            )
            for kind in self.kinds
        )

    def _slope(self, kind: str) -> Math:
        """The right-hand side of a differential equation."""
        if kind == "N":
            return tex("-n")
        if kind == "Q":
            return tex("-") + self._letter("q")
        slope = self._letter("Q")
        if self.plane.turn < 0:
            slope = tex("-") + slope
        if any(region.loads["m"] for region in self.regions):
            slope += MINUS + tex("m")
        return slope

    def _introduce_region(self, region: IntegratedRegion) -> None:
        w, x = self.w, self._x(region)
        w.introduce(
            "integration.region",
            number=region.number,
            member=span_of(region.member.name),
            x=x,
            origin=self._origin(region),
            limits=number(0) + tex(r"\le") + x + tex(r"\le") + w.distance(region.length),
        )

    def _origin(self, region: IntegratedRegion) -> Rich:
        w, node = self.w, name_of(region.member.start.name)
        if region.start:
            return w.words("integration.from_place", node=node, distance=w.distance(region.start))
        return w.words("integration.from_node", node=node)

    def _loads(self, region: IntegratedRegion) -> Math:
        """q always, and n and m where they occur."""
        kinds = ["q"]
        if "N" in self.kinds and region.loads["n"]:
            kinds.insert(0, "n")
        if region.loads["m"]:
            kinds.append("m")
        x = self._x(region)
        return GAP.join(self._load(region, kind, x) for kind in kinds)

    def _load(self, region: IntegratedRegion, kind: str, x: Math) -> Math:
        """Such as q(x) = (0 − 12)/3 x + 12 = −4 x + 12."""
        series = region.loads[kind]
        terms = [times(write(term.size.expr), power(x, term.power)) for term in series]
        function = polynomial(polynomial_of(series), x, region.length)
        return chain(self._at(kind, region, x), add(terms[::-1]).math, function)

    def _integral(self, region: IntegratedRegion, kind: str) -> Math:
        """With its constants, such as M(x) = −10/2 x² + C₁ x + C₂."""
        x = self._x(region)
        terms = self._load_terms(region, kind)
        if kind == "M":
            of_shear = self.constants[region, "Q"] + THIN + x
            terms.append(Written(of_shear, 0.0, negative=self.plane.turn < 0, binding=PRODUCT))
        terms.append(Written(self.constants[region, kind], 0.0))
        return chain(self._at(kind, region, x), add(terms).math)

    def _load_terms(self, region: IntegratedRegion, kind: str) -> list[Written]:
        x = self._x(region)
        series = highest_first(region.integrals[kind])
        return [times(write(term.coefficient), power(x, term.power)) for term in series]

    def _conditions(self) -> None:
        w = self.w
        if w.first_time("conditions"):
            w.introduce("integration.conditions_intro")
            if w.structure.releases:
                w.add_sentence("integration.hinges")
            w.add_sentence("integration.order")
        for stage in self.plane.stages:
            if all(key in self.constants for key in stage.found):
                w.formulas(*stage_lines(w, stage, self._constant, self._condition))

    def _constant(self, key: Hashable) -> Math:
        return self.constants[key]

    def _condition(self, equation: Equation) -> Math:
        """Such as M₁(4) − M₂(0) = 0."""
        condition = cast(Condition, equation.name)
        left = add([times(write(factor), self._end_value(end)) for factor, end in condition.values])
        right = Sum(map(opposite, condition.load.terms))
        return left.math + tex("=") + numbers(right)

    def _end_value(self, end: EndValue) -> Math:
        x = end.region.length if end.at_end else 0
        return self._at(end.kind, end.region, number(x))

    def _function(self, region: IntegratedRegion, kind: str) -> Math:
        """With the constants' values put in."""
        x = self._x(region)
        function = self.plane.function(region, kind)
        written = force_function(function, x, 0.0, region.length, self.plane.state.scale(kind))
        terms = self._load_terms(region, kind)
        constants = [(self.plane.values[region, kind].value, EMPTY)]
        if kind == "M":
            constants.insert(0, (self.plane.turn * self.plane.values[region, "Q"].value, x))
        terms += [times(write(Number(value)), factor) for value, factor in constants if value]
        return chain(self._at(kind, region, x), add(terms).math, written)

    def _diagram(self, kind: str) -> Drawing:
        w, state = self.w, self.plane.state
        if not w.occurs(kind, state):
            return line_diagram(w.view, {}, self._letter(kind) + tex("=0"))
        sign = self.plane.turn if kind == "M" else 1
        lines = {name: state.diagram(kind, name).times(sign) for name in w.structure.members}
        return line_diagram(w.view, lines, caption(self._letter(kind), w.diagram_unit(kind)))

    def _letter(self, kind: str) -> Math:
        return letter(self.notation.renamed.get(kind, kind))

    def _x(self, region: IntegratedRegion) -> Math:
        return self._numbered(tex("x"), region)

    def _at(self, kind: str, region: IntegratedRegion, place: Math) -> Math:
        """Such as Q₂(x₂), or M₁(4)."""
        return self._numbered(self._letter(kind), region) + fenced(place)

    def _numbered(self, symbol: Math, region: IntegratedRegion) -> Math:
        if len(self.regions) > 1:
            return indexed(symbol, region.number)
        return symbol
