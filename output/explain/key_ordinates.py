"""The section forces at the limits of the regions, from which the diagrams can be drawn."""

from collections.abc import Iterator
from itertools import pairwise

from ...solver.algebra.scalars import close
from ...solver.mechanics.state import State
from ...solver.methods.equilibrium.free_bodies import FreeBodies
from ...solver.model.quantities import SectionForce
from ...solver.model.structure import Member
from ..model.formula import EMPTY, NEGATIVE, Math
from .final_state import distinct_symbols, moment_stations
from .writer import Writer


def explain_ordinates(w: Writer, solution: FreeBodies) -> None:
    w.step("equilibrium.ordinates")
    w.introduce("equilibrium.ordinates_intro")
    state = solution.state
    stations = {
        "M": list(filter(state.value, moment_stations(state))),
        "Q": list(_changes(state, "Q")),
        "N": list(_changes(state, "N")),
    }
    for kind, forces in stations.items():
        lines = []
        for symbol, force in distinct_symbols(w, forces, state).items():
            assert isinstance(force, SectionForce)
            step = solution.ordinate(force)
            if not w.first_value(symbol, step):
                continue
            if earlier := _limit_before(state, force):
                lines.append(w.line(symbol, solution.carried_on(earlier, force)))
            else:
                lines.append(w.line(symbol, step, _sole_force(w, solution, force)))
        if lines:
            w.introduce(f"equilibrium.ordinates_{kind}")
            w.formulas(*lines)


def _limit_before(state: State, force: SectionForce) -> SectionForce | None:
    """Q and N are carried on along a member."""
    if force.kind == "M":
        return None
    limits = _at_limits(state, force.kind, state.structure.members[force.member])
    return next((earlier for earlier, later in pairwise(limits) if later == force), None)


def _sole_force(w: Writer, solution: FreeBodies, force: SectionForce) -> Math:
    """The name of the reaction or hinge force that a section force merely repeats, if any."""
    cut = solution.cut_at(force)
    terms = solution.terms(cut, force.kind)
    acting = [(one, term) for one, term in zip(cut.forces, terms, strict=True) if term.value]
    if len(acting) != 1:
        return EMPTY
    ((sole, term),) = acting
    is_same_kind = (sole.action.way is None) == (force.kind == "M")
    for bond in solution.bonds_on(cut.free_body):
        if solution.values[bond] is sole.size and is_same_kind:
            if close(term.value, sole.size.value):
                return w.symbol(bond)
            if close(term.value, -sole.size.value):
                return NEGATIVE + w.symbol(bond)
    return EMPTY


def _changes(state: State, kind: str) -> Iterator[SectionForce]:
    """Along each straight run, the limits where the force differs from that at the one before."""
    last = 0.0
    previous: Member | None = None
    for name, member in state.structure.members.items():
        if member.bar and name not in state.loadings:
            continue
        if not previous or (previous.end, previous.direction) != (member.start, member.direction):
            last = 0.0
        previous = member
        for force in _at_limits(state, kind, member):
            if not close(state.value(force), last, state.force_scale):
                yield force
            last = state.value(force)


def _at_limits(state: State, kind: str, member: Member) -> Iterator[SectionForce]:
    diagram = state.diagram(kind, member.name)
    for x in diagram.breaks:
        if member.node_at(x) or close(diagram(x, "before"), diagram(x), state.force_scale):
            yield SectionForce(kind, member.name, x)
        else:
            yield SectionForce(kind, member.name, x, "before")
            yield SectionForce(kind, member.name, x, "after")
