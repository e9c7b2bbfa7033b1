"""How the adjoint beam and its loads follow from the real bar or beam."""

from dataclasses import replace

from ....solver.calculation.tree import Number, length
from ....solver.hand.integral_table import Bulge
from ....solver.methods.analogy.bars import BarAnalogy
from ....solver.methods.analogy.method import Analogy
from ....solver.methods.analogy.mohr import ElasticLoading, MohrAnalogy
from ....solver.model.loads import LineLoad, Loads, PointLoad, Temperature
from ....solver.model.quantities import FORCE, LENGTH, MOMENT, SectionForce
from ....solver.model.structure import RIGID, Member
from ...figures.diagrams import state_diagram
from ...figures.sketches import sketch
from ...figures.systems import system_figure
from ...model.document import Cell
from ...model.formula import EMPTY, Math, chain
from ...model.parse_tex import tex
from ...notation.numbers import calculation, in_letters, number, numbers
from ...notation.quantity_symbols import caption, ends_of, indexed, name_of
from ..equilibrium_stages import explain_free_bodies, sum_signs
from ..final_state import force_lines, moment_stations
from ..reference import reduced_lengths, reference_value
from ..work_tables import list_bulges, region_name
from ..writer import Writer

LOAD_HEIGHT = 24.0


def explain_bar(real: Writer, adjoint: Writer, analogy: BarAnalogy) -> None:
    """For an axial or a torsion bar."""
    reduced_lengths(real, analogy.reference)
    real.step(f"analogy.adjoint_{analogy.reference.kind}")
    _bar_rules(real, analogy)
    real.formulas(*_stretched_loads(analogy), *_spring_lengths(real, analogy), keep=True)
    _figure(adjoint, analogy.bodies.loading.loads)


def _bar_rules(w: Writer, analogy: BarAnalogy) -> None:
    adjoint_loads = analogy.bodies.loading.loads
    w.introduce(f"analogy.rule_{analogy.reference.kind}")
    w.add_sentence("analogy.bar_supports")
    if _unlike_reference(analogy):
        w.add_sentence("analogy.stretched_loads")
    if any(isinstance(load, LineLoad) and load.kind == "m" for load in adjoint_loads):
        w.add_sentence("analogy.warming")
    if any(isinstance(load, PointLoad) and load.M for load in adjoint_loads):
        w.add_sentence("analogy.moved")
    if analogy.springs:
        w.add_sentence("analogy.springs")


def _unlike_reference(analogy: Analogy) -> dict[str, Member]:
    """The members whose stiffness is not the reference stiffness."""
    members = analogy.real.members.items()
    return {name: member for name, member in members if analogy.reference.quotient(member) != 1}


def _stretched_loads(analogy: BarAnalogy) -> list[Math]:
    """q* = q · l / l′"""
    stretched = _unlike_reference(analogy)
    lines = []
    for load in analogy.loads:
        if isinstance(load, LineLoad) and load.member in stretched:
            member = stretched[load.member]
            largest = Number(max(load.values, key=abs))
            value = largest * length(member.length) / analogy.lengths[member.name]
            lines.append(calculation(indexed(tex(r"q^\ast"), ends_of(member.name)), EMPTY, value))
    return lines


def _spring_lengths(w: Writer, analogy: BarAnalogy) -> list[Math]:
    return [
        w.line(indexed(tex("l'"), name_of(node)), step, in_letters(step))
        for node, step in analogy.springs.items()
    ]


def explain_mohr(
    real: Writer, adjoint: Writer, analogy: MohrAnalogy, cuts: list[SectionForce]
) -> None:
    """For a beam in bending. `cuts` are the adjoint beam's section forces that the answers need."""
    loading = analogy.loading
    real.step("analogy.moments")
    _real_moments(real, analogy, cuts)

    real.step("analogy.adjoint_EI")
    _mohr_rules(real, analogy)
    given = [adjoint.line(adjoint.symbol(force), step) for force, step in loading.given.items()]
    real.formulas(*given, keep=True)
    adjoint.view.load_scale = _load_scale(loading.loads)
    _figure(adjoint, loading.loads)
    _areas(real, adjoint, loading)


def _real_moments(w: Writer, analogy: MohrAnalogy, cuts: list[SectionForce]) -> None:
    state = analogy.forces.state
    if not state.force_scale:
        w.say("analogy.no_moments")
        return
    w.text(sum_signs(w))
    explain_free_bodies(w, analogy.forces)
    at_cuts = [SectionForce("M", cut.member, cut.x) for cut in cuts]
    stations = [force for force in (*moment_stations(state), *at_cuts) if state.value(force)]
    force_lines(w, analogy.forces, stations, "force.moments")
    w.figures(state_diagram(w.view, state, "M", tex("M"), unit=w.unit(MOMENT)))


def _mohr_rules(w: Writer, analogy: MohrAnalogy) -> None:
    ratios = []
    for name, member in _unlike_reference(analogy).items():
        ratio = number(analogy.reference.quotient(member), "fraction")
        ratios.append(chain(indexed(tex("(I_c/I)"), ends_of(name)), ratio))
    w.introduce("analogy.rule_EI", reference=reference_value(w, analogy.reference))
    if ratios:
        w.add_sentence("analogy.ratios", ratios=w.words.listing(ratios))
    w.add_sentence("analogy.beam_supports")
    if any(isinstance(load, Temperature) and load.dT for load in analogy.loads):
        w.add_sentence("analogy.gradient")
    if analogy.loading.at_supports:
        w.add_sentence("analogy.moved_beam")


def _load_scale(loads: Loads) -> float:
    """All figures of the adjoint beam draw its load at one scale."""
    largest = 0.0
    for load in loads:
        if isinstance(load, LineLoad):
            largest = max(largest, *(abs(float(value)) for value in load.values))
    return LOAD_HEIGHT / largest if largest else LOAD_HEIGHT


def _figure(adjoint: Writer, loads: Loads) -> None:
    """A support that holds the rotation alone is drawn as a sliding clamp."""
    supports = dict(adjoint.structure.supports)
    for node, support in adjoint.structure.supports.items():
        if support.phi:
            supports[node] = replace(support, u=RIGID)
    drawn = replace(adjoint.structure, supports=supports)
    adjoint.figures(system_figure(adjoint.view, loads, structure=drawn))


def _areas(real: Writer, adjoint: Writer, loading: ElasticLoading) -> None:
    """The adjoint beam's load, split into shapes whose areas and centres are known."""
    areas = [area for found in loading.whole.values() for area in found]
    if not areas:
        return
    bulges = [
        (area.member.name, area.region, area.shape)
        for area in areas
        if isinstance(area.shape, Bulge)
    ]
    list_bulges(real, bulges)
    header: list[Cell] = [
        real.words("work.region"),
        tex(r"q^\ast"),
        caption(tex("x_S"), real.unit(LENGTH)),
        real.words("work.evaluation"),
        caption(tex("A"), adjoint.unit(FORCE)),
    ]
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
    first_node = next(iter(adjoint.structure.nodes))
    adjoint.introduce("analogy.areas", node=name_of(first_node))
    adjoint.table(header, rows, "lcrlr", worked=True)
