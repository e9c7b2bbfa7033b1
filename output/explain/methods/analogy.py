"""The worked solution by an adjoint beam."""

from dataclasses import dataclass, replace

from ....generator.variants.variant import Part
from ....solver.algebra.polynomial import Piecewise
from ....solver.algebra.scalars import close
from ....solver.calculation.solve_in_order import scaled
from ....solver.calculation.tree import Expr, Number, Sum
from ....solver.methods.analogy import AnalogyWorking
from ....solver.methods.analogy.bars import BarAnalogy
from ....solver.methods.analogy.method import Analogies, Analogy
from ....solver.methods.analogy.mohr import MohrAnalogy
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.model.loads import LineLoad, PointLoad, Settlement
from ....solver.model.quantities import (
    LENGTH,
    NUMBER,
    Dimension,
    Displacement,
    EndMoment,
    Extreme,
    Force,
    Movement,
    Point,
    ReducedLength,
    SectionForce,
)
from ....solver.model.structure import RIGID, Support
from ...figures.diagrams import line_diagram
from ...figures.free_bodies import cut_figure
from ...model.document import Rich
from ...model.drawing import Drawing
from ...model.formula import EMPTY, GAP, chain
from ...model.parse_tex import tex
from ...notation.numbers import number, with_unit
from ...notation.quantity_symbols import caption, name_of
from ..equilibrium_stages import explain_free_bodies, named_forces, sum_signs
from ..final_state import force_lines
from ..givens import state_reference
from ..movements import in_small_units
from ..slopes import explain_slopes
from ..writer import Writer
from .adjoint_beams import explain_bar, explain_mohr
from .elastic_areas import explain_summit, list_areas


@dataclass(frozen=True)
class _AdjointMeaning:
    """What `shear_sign` · Q and M of an adjoint beam stand for, and the further factor in their units."""

    shear: str
    moment: str
    factor: Dimension
    shear_sign: float = 1.0


MEANINGS = {
    "EA": _AdjointMeaning("N", r"EA_c\,u", NUMBER),
    "GIt": _AdjointMeaning("M_T", r"GI_{T,c}\,\vartheta", LENGTH),
    "EI": _AdjointMeaning(r"EI_c\,\varphi", r"EI_c\,w", Dimension(0, 2), shear_sign=-1.0),
}


def set_task(w: Writer, part: Part, working: AnalogyWorking) -> None:
    made = working.analogies.made
    if "EI" in made:
        w.say("analogy.use_mohr")
    if "GIt" in made and w.first_time("twist supports"):
        held = (_twist_support(w, support) for support in made["GIt"].real.supports.values())
        w.say("analogy.twist_supports", nodes=w.words.listing(held))
    if any(isinstance(ask, ReducedLength) for ask in working.task.asks.values()):
        for analogy in made.values():
            state_reference(w, analogy.reference)


def _twist_support(w: Writer, support: Support) -> Rich:
    """In the system of a torsion bar, a support's `u` is its stiffness against twisting."""
    node = name_of(support.node)
    if support.u == RIGID:
        return (node,)
    stiffness = with_unit(number(support.u), "kNm/rad" if w.has_units else "")
    return w.words("analogy.twist_spring", node=node, spring=chain(tex("k_T"), stiffness))


def explain(w: Writer, working: AnalogyWorking) -> None:
    analogies = working.analogies
    _say_how_laid_out(w, working)
    for kind, analogy in analogies.made.items():
        real = w.about(analogy.real, analogy.loads)
        adjoint = w.about(analogy.adjoint, analogy.bodies.loading.loads, MEANINGS[kind].factor)
        if isinstance(analogy, MohrAnalogy):
            explain_mohr(w, real, adjoint, analogy, working.task.asks.values())
        else:
            explain_bar(real, adjoint, analogy)

        w.step("analogy.reactions")
        w.text(sum_signs(w), introduces=True)
        explain_free_bodies(adjoint, analogy.bodies)

        _section_forces(real, adjoint, analogy, analogies)

        w.step("analogy.deformations" if kind == "EI" else "equilibrium.diagrams")
        w.introduce(f"analogy.read_{kind}")
        w.figures(*_diagrams(real, adjoint, analogy, analogies.cuts[kind]))
    _asked_values(w, working)


def _say_how_laid_out(w: Writer, working: AnalogyWorking) -> None:
    """Unless the bar is level already, with every member running to the right."""
    line = working.analogies.line
    _, slope = line.way
    if slope or any(line.sense(name) < 0 for name in w.structure.members):
        nodes = list(line.nodes)
        w.say("analogy.laid_out", first=name_of(nodes[0]), last=name_of(nodes[-1]))
    if all(line.way) and w.in_full:
        explain_slopes(w, working.analogies.loads)
        _resolved_loads(w, working.analogies)


def _resolved_loads(w: Writer, analogies: Analogies) -> None:
    """On an inclined bar, each force and each support's movement has a part along it and across it."""
    lines = []
    vector: tuple[Expr, Expr]
    for load in analogies.loads:
        if isinstance(load, PointLoad) and (load.Fx or load.Fz):
            letter, vector = "F", (Number(load.Fx), Number(load.Fz))
        elif isinstance(load, Settlement) and load.freedom in ("u", "w"):
            x, z, _ = w.structure.supports[load.node].axis(load.freedom)
            size = Number(load.value)
            letter, vector = (
                "c",
                (scaled(size, Number(x, "factor")), scaled(size, Number(z, "factor"))),
            )
        else:
            continue
        parts = []
        for index, way in (("n", analogies.line.way), ("q", analogies.line.normal)):
            terms = [scaled(size, Number(share)) for size, share in zip(vector, way, strict=True)]
            parts.append(w.line(tex(f"{letter}_{index}"), Sum(terms)))
        lines.append(GAP.join(parts))
    if lines:
        w.introduce("analogy.resolved")
        w.formulas(*lines)


def _section_forces(real: Writer, adjoint: Writer, analogy: Analogy, analogies: Analogies) -> None:
    """Those at the nodes come first, since the place of a largest deflection follows from them."""
    needed = [*analogies.cuts[analogy.reference.kind], *_usual_cuts(analogy)]
    if not needed:
        return
    real.step("analogy.cuts")
    if isinstance(analogy, BarAnalogy):
        _cuts(adjoint, analogy, needed)
        return
    limits = {(line.member, x) for line in analogy.loading.lines for x in (line.start, line.end)}
    loaded = {member for member, _ in limits}
    inner = [f for f in needed if f.member in loaded and (f.member, f.x) not in limits]
    _cuts(adjoint, analogy, [force for force in needed if force not in inner])
    for (load, x), shear in analogies.summits.items():
        explain_summit(real, analogy.loading, load, x, shear)
    moments = [SectionForce("M", force.member, force.x) for force in inner]
    force_lines(real, analogy.forces, moments, "analogy.moments_at_cuts")
    parts = [
        load
        for force in inner
        for load in analogy.loading.loads_on(analogy.bodies.cut_at(force).free_body)
        if isinstance(load, LineLoad)
    ]
    list_areas(real, adjoint, analogy.loading, parts, "analogy.cut_areas")
    _cuts(adjoint, analogy, inner)


def _cuts(w: Writer, analogy: Analogy, needed: list[SectionForce]) -> None:
    """The adjoint beam's section forces: the figures of all cuts, then a line for each place."""
    bodies = analogy.bodies
    drawings = []
    lines = []
    for forces in _by_place(analogy, needed):
        lines.append(GAP.join(w.line(w.symbol(force), bodies.ordinate(force)) for force in forces))
        drawings += _cut_figures(w, bodies, forces)
    if drawings:
        w.figures(*drawings)
    w.formulas(*lines)


def _usual_cuts(analogy: Analogy) -> list[SectionForce]:
    """M at each inner node, and Q where each member starts."""
    members = list(analogy.adjoint.members.values())
    cuts = [SectionForce("M", member.name, member.length) for member in members[:-1]]
    return cuts + [SectionForce("Q", member.name, 0.0) for member in members]


def _by_place(analogy: Analogy, forces: list[SectionForce]) -> list[list[SectionForce]]:
    """From left to right, with Q before M. Of forces with the same place and value, one is kept."""
    places: dict[float, dict[tuple[str, str], SectionForce]] = {}
    for force in forces:
        x = analogy.adjoint.members[force.member].start.x + force.x
        value = analogy.bodies.ordinate(force).value
        here = places.setdefault(round(x, 9), {})
        here.setdefault((force.kind, f"{value:.9g}"), force)
    return [
        sorted(places[x].values(), key=lambda force: force.kind, reverse=True)
        for x in sorted(places)
    ]


def _cut_figures(w: Writer, bodies: FreeBodies, forces: list[SectionForce]) -> list[Drawing]:
    """One for each side of the place that a calculation uses, unless that side has no length."""
    sides = {}
    for force in forces:
        cut = bodies.cut_at(force)
        sides[cut.before] = cut, force
    drawings = []
    for cut, force in sides.values():
        body = cut.free_body
        if any(stretch.end > stretch.start for stretch in bodies.loading.stretches(body)):
            names = {
                kind: w.symbol(_as_printed(bodies, forces, replace(force, kind=kind)))
                for kind in "QM"
            }
            acting = named_forces(w, bodies, body)
            drawings.append(cut_figure(w.view, bodies.loading, cut, body, acting, names, EMPTY))
    return drawings


def _as_printed(
    bodies: FreeBodies, printed: list[SectionForce], drawn: SectionForce
) -> SectionForce:
    """A force without a jump is printed once, and under that name it is drawn on either side."""
    state = bodies.state
    for force in printed:
        is_equal = close(state.value(force), state.value(drawn), state.scale(drawn.kind))
        if force.kind == drawn.kind and is_equal:
            return force
    return drawn


def _diagrams(
    real: Writer, adjoint: Writer, analogy: Analogy, cuts: list[SectionForce]
) -> list[Drawing]:
    """Q and M of the adjoint beam over the real lengths, with values where it has been cut."""
    meaning = MEANINGS[analogy.reference.kind]

    def diagram(kind: str, sign: float, symbol: str) -> Drawing:
        lines = {}
        for name, member in analogy.real.members.items():
            line = analogy.bodies.state.diagram(kind, name).times(sign)
            lines[name] = _stretched(line, member.length)
        needed: dict[str, list[float]] = {}
        for cut in cuts:
            if cut.kind == kind and cut.member in lines:
                share = cut.x / analogy.adjoint.members[cut.member].length
                needed.setdefault(cut.member, []).append(share * lines[cut.member].breaks[-1])
        title = caption(tex(symbol), adjoint.diagram_unit(kind))
        return line_diagram(real.view, lines, title, needed=needed, peaks=False)

    return [diagram("Q", meaning.shear_sign, meaning.shear), diagram("M", 1.0, meaning.moment)]


def _stretched(line: Piecewise, length: float) -> Piecewise:
    """The same ordinates over another length."""
    ratio = line.breaks[-1] / length
    breaks = [x / ratio for x in line.breaks[:-1]]
    pieces = tuple(piece.shifted(0.0, ratio) for piece in line.polynomials)
    return Piecewise((*breaks, length), pieces)


def _asked_values(w: Writer, working: AnalogyWorking) -> None:
    forces = []
    movements = []
    for name, ask in working.task.asks.items():
        step = working.answers[name]
        if isinstance(ask, Force | EndMoment):
            forces.append(w.line(w.symbol(ask), step))
        elif isinstance(ask, Movement):
            movements.append(w.line(w.symbol(ask), step) + in_small_units(w, ask, step.value))
        elif isinstance(ask, Extreme) and ask.kind == "w" and not ask.position:
            deflection = Displacement("w", Point(member=ask.member))
            movements.append(
                w.line(w.symbol(ask), step) + in_small_units(w, deflection, step.value)
            )
    if forces or movements:
        w.introduce("analogy.asked")
        w.side_by_side(forces)
        w.formulas(*movements)
