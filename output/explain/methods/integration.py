"""The worked solution by integrating the differential equations of equilibrium."""

from collections.abc import Hashable
from typing import cast

from ....generator.variants.variant import Part
from ....solver.algebra.polynomial import Piecewise
from ....solver.algebra.scalars import snap
from ....solver.calculation.solve_in_order import Equation
from ....solver.methods.integration.method import IN_PLANE, SECOND_PLANE, IntegrationWorking
from ....solver.methods.integration.plane import Condition, EndValue, IntegratedRegion, Plane
from ....solver.model.quantities import FORCE, LENGTH, MOMENT, Reaction, SectionForce
from ...figures.diagrams import line_diagram
from ...model.drawing import Drawing
from ...model.formula import EMPTY, GAP, MINUS, THIN, Math, chain, fenced, over
from ...model.parse_tex import tex
from ...notation.numbers import linear_form, number, polynomial, with_unit
from ...notation.quantity_symbols import caption, indexed, letter, name_of, span_of
from ...notation.written import PRODUCT, SUM, Written, add
from ..counting import explain_determinacy
from ..equilibrium_stages import stage_lines
from ..final_state import field_extremes, final_diagrams
from ..slopes import explain_slopes
from ..writer import Writer


def set_task(w: Writer, part: Part, working: IntegrationWorking) -> None:
    if len(working.planes) > 1 and w.first_time("two planes"):
        w.say("integration.axes")


def explain(w: Writer, working: IntegrationWorking) -> None:
    explain_determinacy(w)
    explain_slopes(w, working.planes[0].loads)
    two = len(working.planes) > 1
    pages = [_PlanePages(w, plane, two) for plane in working.planes]
    for page in pages:
        page.explain()
    w.step("equilibrium.diagrams")
    first = working.planes[0]
    if two:
        w.figures(*(drawing for page in pages for drawing in page.diagrams()))
    else:
        final_diagrams(w, first.state, working.task.asks.values())
        field_extremes(w, first, working.task.asks.values())
    asked = {
        w.symbol(ask): working.answers[name]
        for name, ask in working.task.asks.items()
        if isinstance(ask, SectionForce | Reaction)
    }
    if asked:
        reactions = any(isinstance(ask, Reaction) for ask in working.task.asks.values())
        w.introduce("integration.asked" if reactions else "final.asked")
        w.formulas(*(w.line(symbol, step) for symbol, step in asked.items()))


class _PlanePages:
    def __init__(self, w: Writer, plane: Plane, two_planes: bool) -> None:
        self.w, self.plane = w, plane
        own = (IN_PLANE if plane.turn > 0 else SECOND_PLANE) if two_planes else {}
        self.names = {k: letter(k) for k in "NQMnqm"} | {k: letter(name) for name, k in own.items()}
        self.names["q"] = tex("q" if not two_planes else "q_z" if plane.turn > 0 else "q_y")
        self.title = "equations" if not two_planes else "plane_z" if plane.turn > 0 else "plane_y"
        axial = not w.view.flat or any(
            plane.state.carries("N", name) for name in w.structure.members
        )
        self.kinds = [kind for kind in plane.kinds if kind != "N" or axial]
        self.regions = [region for regions in plane.regions.values() for region in regions]
        keys = [key for key in plane.constants if key[1] in self.kinds]
        self.constants = {
            key: indexed(tex("C" if plane.turn > 0 else "D"), i) for i, key in enumerate(keys, 1)
        }

    def explain(self) -> None:
        w, plane, names = self.w, self.plane, self.names
        w.step(f"integration.{self.title}")
        couples = any(region.loads["m"].coefficients for region in self.regions)
        slopes = {
            "N": tex("-n"),
            "Q": tex("-") + names["q"],
            "M": tex("-" * (plane.turn < 0))
            + names["Q"]
            + (MINUS + tex("m") if couples else EMPTY),
        }
        if w.first_time("differential equations"):
            w.introduce("integration.intro" if w.variant.symbolic else "integration.intro_units")
        w.side_by_side(
            chain(over(tex(r"\mathrm{d}") + names[k], tex(r"\mathrm{d}x")), slopes[k])
            for k in self.kinds
        )
        for region in self.regions:
            self._integrals(region)
        w.step("integration.conditions")
        if w.first_time("conditions"):
            hinges = w.words("integration.hinges") if w.structure.releases else ()
            w.text(
                w.words("integration.conditions_intro"),
                hinges,
                w.words("integration.order"),
                introduces=True,
            )
        stages = [
            stage for stage in plane.stages if all(key in self.constants for key in stage.found)
        ]
        for stage in stages:
            w.formulas(*stage_lines(w, stage, self._constant, self._condition))
        w.step("integration.functions")
        w.formulas(
            *(
                chain(self._at(kind, region, self._x(region)), self._function(region, kind))
                for region in self.regions
                for kind in self.kinds
            )
        )

    def diagrams(self) -> list[Drawing]:
        w, plane, drawings = self.w, self.plane, []
        for kind in self.kinds[::-1]:
            turn = plane.turn if kind == "M" else 1
            lines = {
                name: plane.state.diagram(kind, name).times(turn) for name in w.structure.members
            }
            title = caption(self.names[kind], w.unit(MOMENT if kind == "M" else FORCE))
            carried = any(plane.state.carries(kind, name) for name in lines)
            drawings.append(
                line_diagram(
                    w.view,
                    lines if carried else {},
                    title if carried else self.names[kind] + tex("=0"),
                )
            )
        return drawings

    def _x(self, region: IntegratedRegion) -> Math:
        return self._numbered(tex("x"), region)

    def _numbered(self, symbol: Math, region: IntegratedRegion) -> Math:
        return indexed(symbol, region.number) if len(self.regions) > 1 else symbol

    def _at(self, kind: str, region: IntegratedRegion, place: Math) -> Math:
        return self._numbered(self.names[kind], region) + fenced(place)

    def _constant(self, key: Hashable) -> Math:
        return self.constants[cast(tuple[IntegratedRegion, str], key)]

    def _function(self, region: IntegratedRegion, kind: str) -> Math:
        function = self.plane.function(region, kind)
        vanishes = not snap(
            Piecewise((0.0, region.length), (function,)).peak(), 100 * self.plane.state.scale(kind)
        )
        return number(0) if vanishes else polynomial(function, self._x(region), region.length)

    def _integrals(self, region: IntegratedRegion) -> None:
        w, x, member = self.w, self._x(region), region.member
        limits = (
            number(0)
            + tex(r"\le")
            + x
            + tex(r"\le")
            + with_unit(number(region.length, "root"), w.unit(LENGTH))
        )
        origin = w.words("integration.from_node", node=name_of(member.start.name))
        if region.start:
            distance = with_unit(number(region.start, "root"), w.unit(LENGTH))
            origin = w.words(
                "integration.from_place", node=name_of(member.start.name), distance=distance
            )
        w.introduce(
            "integration.region",
            number=region.number,
            member=span_of(member.name),
            x=x,
            origin=origin,
            limits=limits,
        )
        loads = [
            k
            for k in "nqm"
            if k == "q" or (k.upper() in self.kinds and region.loads[k].coefficients)
        ]
        lines = [
            GAP.join(
                chain(self._at(k, region, x), polynomial(region.loads[k], x, region.length))
                for k in loads
            )
        ]
        for kind in self.kinds:
            own = polynomial(region.integrals[kind], x, region.length)
            terms = [Written(own, 0.0, binding=SUM)] if own != number(0) else []
            if kind == "M":
                terms.append(
                    Written(
                        self.constants[region, "Q"] + THIN + x, 0.0, self.plane.turn < 0, PRODUCT
                    )
                )
            terms.append(Written(self.constants[region, kind], 0.0))
            lines.append(chain(self._at(kind, region, x), add(terms).math))
        w.formulas(*lines)

    def _value(self, value: EndValue) -> Math:
        return self._at(
            value.kind, value.region, number(value.region.length if value.at_end else 0, "root")
        )

    def _condition(self, equation: Equation) -> Math:
        condition = cast(Condition, equation.name)
        left = linear_form([(factor, self._value(value)) for factor, value in condition.values])
        return left + tex("=") + number(-condition.load + 0.0)
