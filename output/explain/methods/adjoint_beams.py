"""How the adjoint beam and its loads follow from the real bar or beam."""

from dataclasses import replace

from ....solver.calculation.tree import Number, length
from ....solver.hand.integral_table import Bulge
from ....solver.methods.analogy.bars import BarAnalogy
from ....solver.methods.analogy.mohr import ElasticLoading, MohrAnalogy
from ....solver.model.loads import LineLoad, Loads
from ....solver.model.quantities import FORCE, LENGTH, MOMENT, SectionForce
from ....solver.model.structure import RIGID
from ...figures.diagrams import state_diagram
from ...figures.sketches import sketch
from ...figures.systems import system_figure
from ...model.document import Cell
from ...model.formula import EMPTY, chain
from ...model.parse_tex import tex
from ...notation.numbers import calculation, in_letters, number, numbers
from ...notation.quantity_symbols import caption, ends_of, indexed, name_of
from ..equilibrium_stages import explain_free_bodies, sum_signs
from ..final_state import force_lines, moment_stations
from ..work_tables import list_bulges, reduced_lengths, reference_value, region_name
from ..writer import Writer

LOAD_HEIGHT = 24.0


def explain_bar(w: Writer, adjoint: Writer, analogy: BarAnalogy) -> None:
    kind = analogy.reference.kind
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
    _figure(adjoint, loads)


def explain_mohr(
    w: Writer, adjoint: Writer, analogy: MohrAnalogy, cuts: list[SectionForce]
) -> None:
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
    _figure(adjoint, loads)
    _areas(adjoint, w, analogy.loading)


def _figure(w: Writer, loads: Loads) -> None:
    """A support that holds the rotation alone is drawn as a sliding clamp."""
    supports = {n: replace(s, u=RIGID) if s.phi else s for n, s in w.structure.supports.items()}
    w.figures(system_figure(w.view, loads, structure=replace(w.structure, supports=supports)))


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
