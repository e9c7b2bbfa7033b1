"""Q and N of a solved state: Q from each member's end moments, and N from the joints.

No answer rests on these steps. They are how the pages come to the values in the final diagrams.
"""

from collections.abc import Collection, Hashable, Iterator
from itertools import pairwise

from ....errors import DisagreementError
from ...algebra.scalars import close
from ...calculation.solve_in_order import Equation, Stage, opposite, scaled, solve_in_order
from ...calculation.tree import Expr, Number, Step, Sum, fraction
from ...hand.measures import Spot, signed_sum
from ...hand.resultants import RIGHT, UP, Action, Resultant, reaction_action
from ...mechanics.state import State
from ...model.quantities import FORCE, Dimension, Force, SectionForce
from ...model.structure import Member
from ..equilibrium.bodies import on_node
from ..equilibrium.free_bodies import FreeBody, Loading, Stretch
from .pieces import stop_of

# The share of a state's forces by which two ways to one of them may differ.
AGREEMENT = 1e-7


def confirm(state: State, force: Force, found: Expr) -> None:
    value = state.value(force)
    if abs(float(found.value) - float(value)) > AGREEMENT * state.scale(force.kind):
        raise DisagreementError(f"free bodies give {found.value} for {force}, and not {value}")


def stations(state: State, kind: str, member: Member) -> list[SectionForce]:
    """The member's start, and each further limit of a region at which N or Q has a new value."""
    line = state.diagram(kind, member.name)
    scale = state.force_scale
    limits = [SectionForce(kind, member.name, 0.0)]
    for x in line.breaks[1:-1]:
        if close(line(x, "before"), line(x), scale):
            limits.append(SectionForce(kind, member.name, x))
        else:
            limits += [SectionForce(kind, member.name, x, side) for side in ("before", "after")]
    limits.append(SectionForce(kind, member.name, member.length))
    changed = [
        there
        for here, there in pairwise(limits)
        if not close(state.value(here), state.value(there), scale)
    ]
    return [limits[0], *changed]


def shear_at_start(state: State, member: Member) -> Step:
    """The slope of the chord between the end moments, plus what a simple beam's support takes."""
    ends = [SectionForce("M", member.name, x) for x in (0.0, member.length)]
    first, last = (Number(state.value(end)) for end in ends)
    span = Number(member.length)
    rise = Sum([last, -first])
    terms = [rise / span]
    for load in _loads_between(state, *ends):
        spot = load.action.spot
        if spot and load.action.way and close(spot.end - spot.start, member.length):
            parts, whole = spot.share
            terms.append(scaled(load.term(member.normal), fraction(whole - parts, whole)))
        else:
            end = Spot(member, member.length, member.length)
            terms.append(_divided(load.term(end.place, True, end), span))
    shear = Step(Sum(terms), FORCE)
    confirm(state, SectionForce("Q", member.name, 0.0), shear)
    return shear


def _divided(moment: Expr, span: Expr) -> Expr:
    if moment.value < 0:
        return -(opposite(moment) / span)
    return moment / span


def onward(state: State, here: SectionForce, there: SectionForce) -> Step:
    """N or Q further along a member: that `here`, less the loads on the way."""
    found = Step(Sum([Number(state.value(here)), *_growth(state, here, there)]), FORCE)
    confirm(state, there, found)
    return found


def mean_growth(state: State, member: Member) -> Iterator[Expr]:
    """What each load along the member adds to its mean N, beyond the N at its start."""
    ends = [SectionForce("N", member.name, x) for x in (0.0, member.length)]
    for load in _loads_between(state, *ends):
        if load.action.spot and load.action.along(member.direction):
            rest = opposite(signed_sum(load.action.spot.beyond(member.length)))
            yield opposite(scaled(load.term(member.direction), rest / Number(member.length)))


def by_joints(state: State, unknown: Collection[Force]) -> list[Stage]:
    """The `unknown` reactions and N at members' starts. All else of the state is known.

    An equation's subject is a node's name, or a member's where N changes along it.
    """
    structure = state.structure
    dimensions: dict[Hashable, Dimension] = dict.fromkeys(unknown, FORCE)
    equations = []
    at_end = {}
    for name, member in structure.members.items():
        start, end = (SectionForce("N", name, x) for x in (0.0, member.length))
        at_end[name] = start
        if not close(state.value(start), state.value(end), state.force_scale):
            at_end[name] = end
            if start in unknown:
                dimensions[end] = FORCE
                factors: dict[Hashable, Expr] = {end: Number(1, "factor")}
                factors[start] = Number(-1, "factor")
                loads = list(map(opposite, _growth(state, start, end)))
                equations.append(Equation(name, "N", factors, loads))
    for node in structure.nodes:
        actions: dict[Force, Action] = {}
        for member in structure.attached[node]:
            x = member.x_of(node)
            normal = at_end[member.name] if x else SectionForce("N", member.name, 0.0)
            actions[normal] = on_node(member, "N", node)
            actions[SectionForce("Q", member.name, x)] = on_node(member, "Q", node)
        for reaction in structure.reactions:
            if reaction.node == node:
                actions[reaction] = reaction_action(structure, reaction)
        equations += _joint_equations(state, node, actions, dimensions)
    stages, values = solve_in_order(equations, dimensions)
    for force, step in values.items():
        assert isinstance(force, Force)
        confirm(state, force, step)
    return stages


def _joint_equations(
    state: State, node: str, actions: dict[Force, Action], unknown: Collection[Hashable]
) -> Iterator[Equation]:
    known = [
        Resultant(Number(state.value(force)), action)
        for force, action in actions.items()
        if force not in unknown
    ]
    loading = Loading(state.structure, state.loads)
    known += loading.resultants_on(FreeBody(frozenset([node])))
    for member in state.structure.attached[node]:
        x = member.x_of(node)
        known += loading.resultants_on(FreeBody(frozenset(), Stretch(member, x, x)))
    for name, axis in (("H", RIGHT), ("V", UP)):
        factors: dict[Hashable, Expr] = {
            force: action.factor(axis, False)
            for force, action in actions.items()
            if force in unknown and action.along(axis)
        }
        terms = [force.term(axis) for force in known]
        yield Equation(node, name, factors, [term for term in terms if term.value])


def _growth(state: State, here: SectionForce, there: SectionForce) -> list[Expr]:
    member = state.structure.members[here.member]
    axis = member.direction if here.kind == "N" else member.normal
    return [opposite(load.term(axis)) for load in _loads_between(state, here, there)]


def _loads_between(state: State, here: SectionForce, there: SectionForce) -> list[Resultant]:
    member = state.structure.members[here.member]
    closed = not stop_of(here, member).passed, stop_of(there, member).passed
    free = FreeBody(frozenset(), Stretch(member, here.x, there.x, closed))
    return Loading(state.structure, state.loads).resultants_on(free)
