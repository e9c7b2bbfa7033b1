"""The displacement method's unknowns, its locked system and its unit states."""

from collections.abc import Mapping

from ....solver.algebra.polynomial import Piecewise, Polynomial
from ....solver.calculation.tree import Step
from ....solver.hand.pole_plan import PolePlan
from ....solver.mechanics.state import MemberLoading
from ....solver.methods.displacement.locked import LockedSystem
from ....solver.model.quantities import NUMBER, Displacement, EndMoment, Force, Point
from ....solver.model.structure import Member
from ...figures.diagrams import line_diagram
from ...figures.motions import motion_figure
from ...figures.restraints import locked_figure
from ...figures.systems import state_figure
from ...model.document import Rich
from ...model.drawing import Drawing
from ...model.formula import GAP, Math, chain, fenced
from ...model.parse_tex import tex
from ...notation.numbers import in_letters, number
from ...notation.quantity_symbols import ends_of, indexed, marked, span_of
from ..meanings import subject
from ..pole_plans import chain_figures, rotation_table
from ..reference import reduced_lengths
from ..work_tables import mark
from ..writer import Writer

# By the number of a member's fixed ends.
BASE_ELEMENTS = {
    2: "displacement.fixed_fixed",
    1: "displacement.fixed_pinned",
    0: "displacement.determinate",
}


def unknown(k: int) -> Math:
    return indexed(tex("Y"), k)


def in_state(symbol: Math, k: int) -> Math:
    return marked(symbol, fenced(number(k)))


def chord_symbol(member: Member) -> Math:
    return indexed(tex(r"\psi"), ends_of(member.name))


def unknowns_in_words(w: Writer, locked: LockedSystem) -> Rich:
    """Each such as "rotation at b (Y₁ = EIc φb)"."""
    items: list[Rich] = []
    for k, movement in locked.unknowns.items():
        definition = chain(unknown(k), tex(r"EI_c\,") + w.symbol(movement))
        items.append((*subject(w, movement), " (", definition, ")"))
    return w.words.listing(items)


def restraints_figure(w: Writer, locked: LockedSystem) -> Drawing:
    labels = {movement: unknown(k) for k, movement in locked.unknowns.items()}
    return locked_figure(w.view, labels, locked.turn)


def sign_rule(locked: LockedSystem) -> str:
    """The key of the sentence that says which way rotations count."""
    return "displacement.clockwise" if locked.clockwise else "displacement.counter_clockwise"


def explain_locked(w: Writer, locked: LockedSystem) -> None:
    if locked.fixed:
        reduced_lengths(w, locked.reference)
    w.step("displacement.unknowns")
    if locked.unknowns:
        _unknowns(w, locked)
    else:
        w.say("displacement.no_unknowns")
        w.add_sentence(sign_rule(locked))
    _base_elements(w, locked)


def _unknowns(w: Writer, locked: LockedSystem) -> None:
    sways = [movement for movement in locked.unknowns.values() if movement.kind != "phi"]
    if not sways:
        w.introduce("displacement.no_sway")
    elif len(sways) == 1:
        w.introduce("displacement.one_sway")
    else:
        w.introduce("displacement.sways", count=len(sways))
    w.add_sentence("displacement.chosen", unknowns=unknowns_in_words(w, locked))
    w.add_sentence(sign_rule(locked))
    drawings = []
    if sways:
        drawings.append(state_figure(w.view, locked.hinged, title=w.label("displacement.hinged")))
    drawings.append(restraints_figure(w, locked))
    w.figures(*drawings)


def _base_elements(w: Writer, locked: LockedSystem) -> None:
    members: dict[str, list[Math]] = {key: [] for key in BASE_ELEMENTS.values()}
    for member in locked.beams:
        fixed_ends = [end for end in locked.ends_of(member) if end in locked.fixed]
        members[BASE_ELEMENTS[len(fixed_ends)]].append(span_of(member.name))
    sentences = [
        w.words(key, members=w.words.listing(names)) for key, names in members.items() if names
    ]
    w.text(*sentences, w.words("displacement.diagram_signs"))


def explain_unit_state(w: Writer, locked: LockedSystem, k: int) -> None:
    w.step("displacement.unit_state", unknown=unknown(k))
    if locked.unknowns[k].kind != "phi":
        _sway(w, locked, k)
    w.figures(
        motion_figure(w.view, locked.shape(k), title=w.label("displacement.shape")),
        moment_diagram(w, locked, locked.unit_states[k].moments, {}, mark("M", k), small=True),
    )
    _unit_forces(w, locked, k)


def _sway(w: Writer, locked: LockedSystem, k: int) -> None:
    """How the hinged system moves when unknown k is one."""
    plan, rotations = locked.pole_plan(k)
    movement = w.symbol(locked.unknowns[k])
    if w.first_time("poles"):
        w.introduce("poles.intro_sway", movement=movement)
    else:
        w.introduce("poles.again", movement=movement)
    w.figures(*chain_figures(w, plan, locked.hinged, rotations))
    rotation_table(w, plan, rotations)
    _chord_rotations(w, locked, plan)
    _node_movements(w, plan)


def _chord_rotations(w: Writer, locked: LockedSystem, plan: PolePlan) -> None:
    lines = []
    for member in locked.beams:
        if rotation := locked.chord_rotation(plan.motion, member):
            lines.append(chain(chord_symbol(member), number(rotation, "fraction")))
    if lines:
        if locked.clockwise:
            w.introduce("displacement.chords_clockwise")
        else:
            w.introduce("displacement.chords")
        w.side_by_side(lines)


def _node_movements(w: Writer, plan: PolePlan) -> None:
    lines = []
    for node, movement in plan.motion.nodes.items():
        for kind, value in zip("uw", movement, strict=False):
            if value:
                symbol = w.symbol(Displacement(kind, Point(node)))
                lines.append(chain(symbol, number(value, "fraction")))
    if lines:
        w.introduce("displacement.node_movements")
        w.side_by_side(lines)


def _unit_forces(w: Writer, locked: LockedSystem, k: int) -> None:
    """A line for the end moments of each member, and one for each spring or elastic bar."""
    state = locked.unit_states[k]

    def line(force: EndMoment | Force, step: Step) -> Math:
        return w.line(in_state(w.symbol(force), k), step, in_letters(step), NUMBER)

    lines = []
    for member in locked.beams:
        ends = [end for end in locked.ends_of(member) if end in state.moments]
        lines.append(GAP.join(line(end, state.moments[end]) for end in ends))
    lines += [line(link, step) for link, step in state.links.items()]
    if state.links and w.first_time("links"):
        w.introduce("displacement.link_letters")
    w.formulas(*lines)


def moment_diagram(
    w: Writer,
    locked: LockedSystem,
    moments: Mapping[EndMoment, Step],
    loadings: Mapping[str, MemberLoading],
    title: Math,
    small: bool = False,
) -> Drawing:
    lines = {}
    for member in locked.beams:
        first, last = locked.diagram_ends(member, moments)
        lines[member.name] = _moment_line(member, first, last, loadings.get(member.name))
    return line_diagram(w.view, lines, title, small=small)


def _moment_line(
    member: Member, first: float, last: float, loading: MemberLoading | None
) -> Piecewise:
    """What the member's own loads give, plus the straight line that brings it to both end values."""
    if loading:
        of_loads = loading.diagrams["M"]
        rise = last - first - loading.beyond_end["M"]
    else:
        of_loads = Piecewise.single(member.length)
        rise = last - first
    return of_loads.plus(Polynomial((first, rise / member.length)))
