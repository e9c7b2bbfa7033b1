"""How the adjoint beam and its loads follow from the real bar or beam."""

from collections.abc import Collection
from dataclasses import replace

from ....solver.calculation.tree import Number
from ....solver.methods.analogy.bars import BarAnalogy
from ....solver.methods.analogy.method import Analogy
from ....solver.methods.analogy.mohr import ElasticLoading, MohrAnalogy
from ....solver.methods.equilibrium.free_bodies import FreeBodies
from ....solver.model.loads import LineLoad, Loads, PointLoad, Temperature
from ....solver.model.quantities import MOMENT, Extreme, Quantity
from ....solver.model.structure import RIGID, Member
from ...figures.diagrams import state_diagram
from ...figures.systems import system_figure
from ...model.formula import EMPTY, Math
from ...model.parse_tex import tex
from ...notation.numbers import calculation, in_letters
from ...notation.quantity_symbols import ends_of, indexed, name_of
from ..equilibrium_stages import explain_free_bodies, sum_signs
from ..extremes import field_extremes
from ..final_state import force_lines, moment_stations
from ..reference import reduced_lengths
from ..slopes import explain_slopes
from ..writer import Writer
from .elastic_areas import list_areas

LOAD_HEIGHT = 24.0


def explain_bar(real: Writer, adjoint: Writer, analogy: BarAnalogy) -> None:
    """For an axial or a torsion bar."""
    reduced_lengths(real, analogy.reference)
    real.step(f"analogy.adjoint_{analogy.reference.kind}")
    _bar_rules(real, analogy)
    real.formulas(*_stretched_loads(analogy), *_spring_lengths(real, analogy), keep=True)
    real.formulas(*_end_moments(adjoint, analogy), keep=True)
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
            value = largest * Number(member.length) / analogy.lengths[member.name]
            lines.append(calculation(indexed(tex(r"q^\ast"), ends_of(member.name)), EMPTY, value))
    return lines


def _spring_lengths(w: Writer, analogy: BarAnalogy) -> list[Math]:
    return [
        w.line(indexed(tex("l'"), name_of(node)), step, in_letters(step))
        for node, step in analogy.springs.items()
    ]


def _end_moments(w: Writer, analogy: BarAnalogy) -> list[Math]:
    return [
        w.line(indexed(tex(r"M^\ast"), name_of(load.node)), step)
        for load, step in analogy.loading.moved.items()
    ]


def explain_mohr(
    w: Writer, real: Writer, adjoint: Writer, analogy: MohrAnalogy, asks: Collection[Quantity]
) -> None:
    """For a beam in bending. `real` writes about it as it is laid out."""
    loading = analogy.loading
    w.step("analogy.moments")
    _real_moments(w, real, analogy)
    if any(isinstance(ask, Extreme) and ask.kind == "M" for ask in asks):
        field_extremes(real, analogy.forces, asks)
    reduced_lengths(real, analogy.reference)

    real.step("analogy.adjoint_EI")
    _mohr_rules(real, analogy)
    given = [adjoint.line(adjoint.symbol(force), step) for force, step in loading.given.items()]
    real.formulas(*given, *_heats(real, loading), keep=True)
    adjoint.view.load_scale = _load_scale(loading.loads)
    _figure(adjoint, loading.loads)
    list_areas(real, adjoint, loading, loading.lines, "analogy.areas")


def _real_moments(w: Writer, real: Writer, analogy: MohrAnalogy) -> None:
    state = analogy.forces.state
    if state.structure is not w.structure:
        w = real
    if not state.force_scale:
        w.say("analogy.no_moments")
        return
    forces = analogy.forces
    is_new = isinstance(forces, FreeBodies) and w.first_time(forces)
    if isinstance(forces, FreeBodies) and is_new:
        w.text(sum_signs(w), introduces=True)
        explain_slopes(w, state.loads)
        explain_free_bodies(w, forces)
    else:
        w.say("analogy.known_moments")
    stations = [force for force in moment_stations(state) if state.value(force)]
    force_lines(
        w, analogy.forces, stations, "force.moments" if is_new else "analogy.known_ordinates"
    )
    if is_new:
        w.figures(state_diagram(w.view, state, "M", tex("M"), unit=w.unit(MOMENT)))


def _heats(w: Writer, loading: ElasticLoading) -> list[Math]:
    heated = {name: step for name, step in loading.heats.items() if step.value}
    return [w.line(indexed(tex(r"q^\ast_T"), ends_of(name)), step) for name, step in heated.items()]


def _mohr_rules(w: Writer, analogy: MohrAnalogy) -> None:
    w.introduce("analogy.rule_EI")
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
