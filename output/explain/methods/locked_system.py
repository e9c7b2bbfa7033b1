"""The displacement method's unknowns, its locked system and its unit states."""

from collections.abc import Mapping, Sequence

from ....solver.algebra.polynomial import Piecewise, Polynomial
from ....solver.calculation.tree import Step
from ....solver.mechanics.state import MemberLoading
from ....solver.methods.displacement.locked import LockedSystem
from ....solver.model.quantities import NUMBER, EndMoment, Force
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
from ...notation.quantity_symbols import indexed, marked, span_of
from ..meanings import subject
from ..pole_plans import chain_figures, rotation_table
from ..reference import reduced_lengths
from ..work_tables import mark
from ..writer import Writer
from .hinged_motions import explain_joints, explain_openings, say_length_rule, say_link_letters

# By the number of a member's fixed ends.
BASE_ELEMENTS = {
    2: "displacement.fixed_fixed",
    1: "displacement.fixed_pinned",
    0: "displacement.determinate",
}
GUIDED = "displacement.guided"


def unknown(k: int) -> Math:
    return indexed(tex("Y"), k)


def in_state(symbol: Math, k: int) -> Math:
    return marked(symbol, fenced(number(k)))


def unknowns_in_words(w: Writer, locked: LockedSystem) -> Rich:
    """Each such as "rotation at b (Y₁ = EIc φb)"."""
    items: list[Rich] = []
    for k, movement in locked.unknowns.items():
        definition = chain(unknown(k), tex(r"EI_c\,") + w.symbol(movement))
        items.append((*subject(w, movement), " (", definition, ")"))
    return w.words.listing(items)


def restraints_figure(w: Writer, locked: LockedSystem) -> Drawing:
    labels = {movement: unknown(k) for k, movement in locked.unknowns.items()}
    return locked_figure(w.view, labels, locked.turn, w.label("displacement.locked"))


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
    if locked.clockwise and any(link.kind == "Rm" for link in locked.links):
        w.add_sentence("displacement.spring_moment")
    drawings = []
    if sways:
        drawings.append(state_figure(w.view, locked.hinged, title=w.label("displacement.hinged")))
    drawings.append(restraints_figure(w, locked))
    w.figures(*drawings)


def _base_elements(w: Writer, locked: LockedSystem) -> None:
    members: dict[str, list[Math]] = {key: [] for key in (*BASE_ELEMENTS.values(), GUIDED)}
    for member in locked.beams:
        fixed_ends = [end for end in locked.ends_of(member) if end in locked.fixed]
        key = GUIDED if member.name in locked.guided else BASE_ELEMENTS[len(fixed_ends)]
        members[key].append(span_of(member.name))
    sentences = [
        w.words(key, members=w.words.listing(names)) for key, names in members.items() if names
    ]
    w.text(*sentences, w.words("displacement.diagram_signs"))


def explain_unit_state(w: Writer, locked: LockedSystem, k: int) -> None:
    w.step("displacement.unit_state", unknown=unknown(k))
    if k in locked.sways:
        _sway(w, locked, k)
    _unit_forces(w, locked, k)
    drawings = [motion_figure(w.view, locked.shape(k), title=w.label("displacement.shape"))]
    if moments := locked.unit_states[k].moments:
        drawings.append(moment_diagram(w, locked, moments, {}, mark("M", k), small=True))
    w.figures(*drawings)


def _sway(w: Writer, locked: LockedSystem, k: int) -> None:
    """How the hinged system moves when unknown k is one."""
    sway = locked.sways[k]
    movement = w.symbol(sway.unknown)
    if sway.plan:
        plan, rotations = sway.plan
        w.introduce(
            "poles.intro_sway" if w.first_time("poles") else "poles.again", movement=movement
        )
        w.figures(*chain_figures(w, plan, locked.hinged, rotations))
        rotation_table(w, plan, rotations, movement)
        w.introduce("displacement.chords")
    elif w.first_time("plain sway"):
        w.introduce("displacement.plain_sway")
        say_length_rule(w, sway.joints)
    explain_joints(w, sway.joints)
    explain_openings(w, sway)
    if locked.unit_states[k].moments:
        w.introduce("displacement.sway_moments")


def _unit_forces(w: Writer, locked: LockedSystem, k: int) -> None:
    """A line for the end moments of each member, and one for each spring or elastic bar."""
    state = locked.unit_states[k]

    def line(forces: Sequence[EndMoment | Force], step: Step) -> Math:
        symbols = chain(*(in_state(w.symbol(force), k) for force in forces))
        return w.line(symbols, step, in_letters(step), NUMBER)

    lines = []
    for member in locked.beams:
        ends = [end for end in locked.ends_of(member) if end in state.moments]
        if ends and k in locked.sways:
            lines.append(line(ends, state.moments[ends[0]]))
        else:
            lines.append(GAP.join(line([end], state.moments[end]) for end in ends))
    lines += [line([link], step) for link, step in state.links.items()]
    say_link_letters(w, state.links)
    w.formulas(*lines, keep=True)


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
    return line_diagram(w.view, lines, title, small=small, peaks=False)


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
