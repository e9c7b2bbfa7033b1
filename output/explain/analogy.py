"""The worked solution by an adjoint beam."""

from dataclasses import replace

from ...generator.variant import Part
from ...solver.analogy import AnalogyWorking
from ...solver.analogy.bars import BarAnalogy
from ...solver.analogy.method import Analogy
from ...solver.analogy.mohr import ElasticLoading, MohrAnalogy
from ...solver.calculation import Number, length
from ...solver.loads import LineLoad
from ...solver.model import RIGID, Structure
from ...solver.polynomial import Piecewise
from ...solver.quantities import (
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
from ...solver.shapes import Bulge
from ..document import Cell
from ..drawing import Drawing
from ..figures.diagrams import line_diagram, state_diagram
from ..figures.free_bodies import cut_figure
from ..figures.sketches import sketch
from ..figures.systems import system_figure
from ..formula import EMPTY, GAP, chain
from ..notation import calculation, in_letters, number, numbers, with_unit
from ..symbols import caption, ends_of, indexed, name_of
from ..tex_math import tex
from .final_state import force_lines, moment_stations
from .movements import in_small_units
from .stages import explain_free_bodies, named_forces, sum_signs
from .work_tables import list_bulges, reduced_lengths, reference_value, region_name
from .writer import Writer

# What Q and M of the adjoint beam stand for, and the further factor in their units.
READINGS = {
    "EA": ("N", r"EA_c\,u", NUMBER),
    "GIt": ("M_T", r"GI_{T,c}\,\vartheta", LENGTH),
    "EI": (r"EI_c\,\varphi", r"EI_c\,w", Dimension(0, 2)),
}
LOAD_HEIGHT = 24.0


def set_task(w: Writer, part: Part, working: AnalogyWorking) -> None:
    made = working.analogies.made
    if "EI" in made:
        w.say("analogy.use_mohr")
    if "GIt" in made and w.first_time("twist supports"):
        held = []
        for node, support in made["GIt"].real.supports.items():
            spring = (
                chain(
                    tex("k_T"),
                    with_unit(number(support.u), "" if w.variant.symbolic else "kNm/rad"),
                )
                if support.u != RIGID
                else EMPTY
            )
            held.append(
                w.words("analogy.twist_spring", node=name_of(node), spring=spring)
                if spring
                else (name_of(node),)
            )
        w.say("analogy.twist_supports", nodes=w.words.listing(held))
    if any(isinstance(ask, ReducedLength) for ask in working.task.asks.values()):
        w.text(
            *(
                w.words("work.reference", reference=reference_value(w, a.reference))
                for a in made.values()
            )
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
            _mohr(real, adjoint, analogy, analogies.cuts[kind])
        else:
            _bar(real, analogy, kind)
        adjoint.figures(
            system_figure(
                adjoint.view, analogy.bodies.loading.loads, structure=_as_drawn(analogy.adjoint)
            )
        )
        if isinstance(analogy, MohrAnalogy):
            _areas(adjoint, real, analogy.loading)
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


def _bar(w: Writer, analogy: BarAnalogy, kind: str) -> None:
    reduced_lengths(w, analogy.reference)
    w.step(f"analogy.adjoint_{kind}")
    loads = analogy.bodies.loading.loads
    w.text(
        w.words(f"analogy.rule_{kind}"),
        w.words("analogy.bar_supports"),
        w.words("analogy.stretched_loads")
        if any(analogy.reference.quotient(m) != 1 for m in analogy.real.members.values())
        else (),
        w.words("analogy.warming")
        if any(getattr(load, "kind", "") == "m" for load in loads)
        else (),
        w.words("analogy.moved") if any(getattr(load, "M", 0) for load in loads) else (),
        w.words("analogy.springs") if analogy.springs else (),
        introduces=True,
    )
    springs = [
        w.line(indexed(tex("l'"), name_of(node)), step, in_letters(step))
        for node, step in analogy.springs.items()
    ]
    stretched = [
        calculation(
            indexed(tex(r"q^\ast"), ends_of(m.name)),
            EMPTY,
            Number(max(load.values, key=abs)) * length(m.length) / analogy.lengths[m.name],
        )
        for load in analogy.loads
        if isinstance(load, LineLoad)
        and analogy.reference.quotient(m := analogy.real.members[load.member]) != 1
    ]
    w.formulas(*stretched, *springs, keep=True)


def _mohr(w: Writer, adjoint: Writer, analogy: MohrAnalogy, cuts: list[SectionForce]) -> None:
    state = analogy.forces.state
    w.step("analogy.moments")
    if state.force_scale:
        w.text(sum_signs(w))
        explain_free_bodies(w, analogy.forces)
        at_cuts = [SectionForce("M", cut.member, cut.x) for cut in cuts]
        stations = [force for force in (*moment_stations(state), *at_cuts) if state.value(force)]
        force_lines(w, analogy.forces, stations, "force.moments")
        w.figures(state_diagram(w.view, state, "M", tex("M"), unit=w.unit(MOMENT)))
    else:
        w.say("analogy.no_moments")
    w.step("analogy.adjoint_EI")
    loads = analogy.loading.loads
    sizes = [abs(float(v)) for load in loads if isinstance(load, LineLoad) for v in load.values]
    adjoint.view.load_scale = LOAD_HEIGHT / (max(sizes, default=0.0) or 1.0)
    ratios = [
        chain(
            indexed(tex("(I_c/I)"), ends_of(m.name)),
            number(analogy.reference.quotient(m), "fraction"),
        )
        for m in analogy.real.members.values()
        if analogy.reference.quotient(m) != 1
    ]
    w.text(
        w.words("analogy.rule_EI", reference=reference_value(w, analogy.reference)),
        w.words("analogy.ratios", ratios=w.words.listing(ratios)) if ratios else (),
        w.words("analogy.beam_supports"),
        w.words("analogy.gradient")
        if any(getattr(load, "dT", 0) for load in analogy.loads)
        else (),
        w.words("analogy.moved_beam") if analogy.loading.at_supports else (),
        introduces=True,
    )
    given = analogy.loading.given
    w.formulas(
        *(adjoint.line(adjoint.symbol(force), step) for force, step in given.items()), keep=True
    )


def _as_drawn(adjoint: Structure) -> Structure:
    """A support that holds the rotation alone is drawn as a sliding clamp."""
    supports = {n: replace(s, u=RIGID) if s.phi else s for n, s in adjoint.supports.items()}
    return replace(adjoint, supports=supports)


def _areas(w: Writer, real: Writer, loading: ElasticLoading) -> None:
    areas = [area for found in loading.whole.values() for area in found]
    rows: list[list[Cell]] = [
        [
            region_name(area.member, area.region),
            sketch(area.shape),
            number(area.member.start.x + area.centre),
            numbers(area.size.expr),
            number(area.size.value),
        ]
        for area in areas
    ]
    list_bulges(
        real, ((a.member.name, a.region, a.shape) for a in areas if isinstance(a.shape, Bulge))
    )
    if rows:
        w.introduce("analogy.areas", node=name_of(next(iter(w.structure.nodes))))
        header: list[Cell] = [
            w.words("work.region"),
            tex(r"q^\ast"),
            caption(tex("x_S"), real.unit(LENGTH)),
            w.words("work.evaluation"),
            caption(tex("A"), w.unit(FORCE)),
        ]
        w.table(header, rows, "lcrlr", worked=True)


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
                names = {kind: w.symbol(replace(force, kind=kind)) for kind in "QM"}
                acting = named_forces(w, bodies, cut.free_body)
                drawings.append(
                    cut_figure(w.view, bodies.loading, cut, cut.free_body, acting, names, EMPTY)
                )
    if lines:
        w.step("analogy.cuts")
        if drawings:
            w.figures(*drawings)
        w.formulas(*lines)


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
