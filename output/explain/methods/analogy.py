"""The worked solution by an adjoint beam."""

from dataclasses import replace

from ....generator.variants.variant import Part
from ....solver.algebra.polynomial import Piecewise
from ....solver.methods.analogy import AnalogyWorking
from ....solver.methods.analogy.bars import BarAnalogy
from ....solver.methods.analogy.method import Analogy
from ....solver.methods.analogy.mohr import MohrAnalogy
from ....solver.model.quantities import (
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    Dimension,
    Force,
    Movement,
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
from ..movements import in_small_units
from ..work_tables import reference_value
from ..writer import Writer
from .adjoint_beams import explain_bar, explain_mohr

# What Q and M of the adjoint beam stand for, and the further factor in their units.
READINGS = {
    "EA": ("N", r"EA_c\,u", NUMBER),
    "GIt": ("M_T", r"GI_{T,c}\,\vartheta", LENGTH),
    "EI": (r"EI_c\,\varphi", r"EI_c\,w", Dimension(0, 2)),
}


def set_task(w: Writer, part: Part, working: AnalogyWorking) -> None:
    made = working.analogies.made
    if "EI" in made:
        w.say("analogy.use_mohr")
    if "GIt" in made and w.first_time("twist supports"):
        held = (_twist_support(w, support) for support in made["GIt"].real.supports.values())
        w.say("analogy.twist_supports", nodes=w.words.listing(held))
    if any(isinstance(ask, ReducedLength) for ask in working.task.asks.values()):
        w.text(
            *(
                w.words("work.reference", reference=reference_value(w, a.reference))
                for a in made.values()
            )
        )


def _twist_support(w: Writer, support: Support) -> Rich:
    if support.u == RIGID:
        return (name_of(support.node),)
    stiffness = with_unit(number(support.u), "kNm/rad" * w.has_units)
    return w.words(
        "analogy.twist_spring", node=name_of(support.node), spring=chain(tex("k_T"), stiffness)
    )


def explain(w: Writer, working: AnalogyWorking) -> None:
    analogies = working.analogies
    if analogies.line.way[1] or any(analogies.line.sense(name) < 0 for name in w.structure.members):
        nodes = list(analogies.line.nodes)
        w.say("analogy.laid_out", first=name_of(nodes[0]), last=name_of(nodes[-1]))
    for kind, analogy in analogies.made.items():
        real = w.about(analogy.real, analogy.loads)
        adjoint = w.about(analogy.adjoint, analogy.bodies.loading.loads, READINGS[kind][2])
        if isinstance(analogy, MohrAnalogy):
            explain_mohr(real, adjoint, analogy, analogies.cuts[kind])
        else:
            explain_bar(real, adjoint, analogy)
        w.step("analogy.reactions")
        w.text(sum_signs(w))
        explain_free_bodies(adjoint, analogy.bodies)
        _cuts(adjoint, analogy, analogies.cuts[kind])
        w.step("equilibrium.diagrams")
        w.introduce(f"analogy.read_{kind}")
        w.figures(*_diagrams(real, adjoint, analogy, kind))
    asked = [
        (ask, working.answers[name])
        for name, ask in working.task.asks.items()
        if isinstance(ask, Force | Movement)
    ]
    if asked:
        w.introduce("analogy.asked")
        w.side_by_side(w.line(w.symbol(ask), step) for ask, step in asked if isinstance(ask, Force))
        moved = ((ask, step) for ask, step in asked if isinstance(ask, Movement))
        w.formulas(
            *(
                w.line(w.symbol(ask), step) + in_small_units(w, ask, step.value)
                for ask, step in moved
            )
        )


def _cuts(w: Writer, analogy: Analogy, needed: list[SectionForce]) -> None:
    """At each inner node, and wherever an answer needs one."""
    bodies, members = analogy.bodies, list(analogy.adjoint.members.values())
    wanted = [*needed, *(SectionForce("M", m.name, m.length) for m in members[:-1])]
    if isinstance(analogy, BarAnalogy):
        wanted += [SectionForce("Q", member.name, 0.0) for member in members]
    places: dict[float, dict[tuple[str, str], SectionForce]] = {}
    for force in wanted:
        here = places.setdefault(
            round(analogy.adjoint.members[force.member].start.x + force.x, 9), {}
        )
        here.setdefault((force.kind, f"{bodies.ordinate(force).value:.9g}"), force)
    drawings, lines = [], []
    for _, here in sorted(places.items()):
        forces = sorted(here.values(), key=lambda force: force.kind, reverse=True)
        lines.append(GAP.join(w.line(w.symbol(force), bodies.ordinate(force)) for force in forces))
        sides = {cut.before: (cut, force) for force in forces for cut in [bodies.cut_at(force)]}
        for cut, force in sides.values():
            if any(
                stretch.end > stretch.start for stretch in bodies.loading.stretches(cut.free_body)
            ):
                names = {kind: w.symbol(_as_printed(forces, force, kind)) for kind in "QM"}
                acting = named_forces(w, bodies, cut.free_body)
                drawings.append(
                    cut_figure(w.view, bodies.loading, cut, cut.free_body, acting, names, EMPTY)
                )
    if lines:
        w.step("analogy.cuts")
        if drawings:
            w.figures(*drawings)
        w.formulas(*lines)


def _as_printed(printed: list[SectionForce], at: SectionForce, kind: str) -> SectionForce:
    """A force without a jump is printed once, and under that name it is drawn on either side."""
    alike = [force for force in printed if force.kind == kind]
    return alike[0] if len(alike) == 1 else replace(at, kind=kind)


def _diagrams(real: Writer, adjoint: Writer, analogy: Analogy, kind: str) -> list[Drawing]:
    """Q and M of the adjoint beam, drawn over the real lengths."""
    drawings = []
    for force, name, dimension in zip("QM", READINGS[kind], (FORCE, MOMENT), strict=False):
        lines = {}
        for member in analogy.real.members.values():
            line = analogy.bodies.state.diagram(force, member.name).times(
                -1.0 if (kind, force) == ("EI", "Q") else 1.0
            )
            ratio = line.breaks[-1] / member.length
            breaks = (*(x / ratio for x in line.breaks[:-1]), member.length)
            lines[member.name] = Piecewise(
                breaks, tuple(p.shifted(0.0, ratio) for p in line.polynomials)
            )
        drawings.append(
            line_diagram(real.view, lines, caption(tex(str(name)), adjoint.unit(dimension)))
        )
    return drawings
