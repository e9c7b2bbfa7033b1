"""The displacement method's unknowns, its locked system and its unit states."""

from collections.abc import Mapping

from ....solver.algebra.polynomial import Piecewise, Polynomial
from ....solver.calculation.tree import Step
from ....solver.mechanics.state import MemberLoading
from ....solver.methods.displacement.locked import LockedSystem
from ....solver.model.quantities import Dimension, Displacement, EndMoment, Force, Point
from ...figures.diagrams import line_diagram
from ...figures.motions import motion_figure
from ...figures.restraints import locked_figure
from ...figures.systems import state_figure
from ...model.document import Rich
from ...model.drawing import Drawing
from ...model.formula import GAP, Math, chain, fenced, word
from ...model.parse_tex import tex
from ...notation.numbers import in_letters, number
from ...notation.quantity_symbols import ends_of, indexed, marked, span_of
from ..meanings import subject
from ..pole_plans import chain_figures, rotation_table
from ..work_tables import mark, reduced_lengths
from ..writer import Writer


def unknown(k: int) -> Math:
    return indexed(tex("Y"), k)


def in_state(symbol: Math, k: int) -> Math:
    return marked(symbol, fenced(number(k)))


def unknowns_in_words(w: Writer, locked: LockedSystem) -> Rich:
    return w.words.listing(
        (*subject(w, movement), " (", chain(unknown(k), tex(r"EI_c\,") + w.symbol(movement)), ")")
        for k, movement in locked.unknowns.items()
    )


def figure(w: Writer, locked: LockedSystem) -> Drawing:
    return locked_figure(
        w.view, {movement: unknown(k) for k, movement in locked.unknowns.items()}, locked.turn
    )


def signs(w: Writer, locked: LockedSystem) -> Rich:
    return w.words(
        "displacement.clockwise" if locked.clockwise else "displacement.counter_clockwise"
    )


def explain_locked(w: Writer, locked: LockedSystem) -> None:
    if locked.fixed:
        reduced_lengths(w, locked.reference)
    w.step("displacement.unknowns")
    sways = [movement for movement in locked.unknowns.values() if movement.kind != "phi"]
    hinged = state_figure(w.view, locked.hinged, title=_title(w, "hinged"))
    if not locked.unknowns:
        w.text(w.words("displacement.no_unknowns"), signs(w, locked))
    else:
        w.text(
            w.words(
                "displacement.sways"
                if len(sways) > 1
                else "displacement.one_sway"
                if sways
                else "displacement.no_sway",
                count=len(sways),
            ),
            w.words("displacement.chosen", unknowns=unknowns_in_words(w, locked)),
            signs(w, locked),
            introduces=True,
        )
        w.figures(*([hinged] if sways else []), figure(w, locked))
    kinds: dict[str, list[Math]] = {"fixed_fixed": [], "fixed_pinned": [], "determinate": []}
    for member in locked.beams:
        held = sum(end in locked.fixed for end in locked.ends_of(member))
        kinds[("determinate", "fixed_pinned", "fixed_fixed")[held]].append(span_of(member.name))
    elements = (
        w.words(f"displacement.{kind}", members=w.words.listing(names))
        for kind, names in kinds.items()
        if names
    )
    w.text(*elements, w.words("displacement.diagram_signs"))


def explain_unit_state(w: Writer, locked: LockedSystem, k: int) -> None:
    w.step("displacement.unit_state", unknown=unknown(k))
    state = locked.unit_states[k]
    if locked.unknowns[k].kind != "phi":
        _chord_rotations(w, locked, k)
    w.figures(
        motion_figure(w.view, locked.shape(k), title=_title(w, "shape")),
        moment_diagram(w, locked, state.moments, {}, mark("M", k), small=True),
    )

    def line(force: EndMoment | Force, step: Step) -> Math:
        return w.line(in_state(w.symbol(force), k), step, in_letters(step), Dimension())

    if state.links and w.first_time("links"):
        w.introduce("displacement.link_letters")
    by_member = ([end for end in locked.ends_of(m) if end in state.moments] for m in locked.beams)
    w.formulas(
        *(GAP.join(line(end, state.moments[end]) for end in ends) for ends in by_member),
        *(line(link, step) for link, step in state.links.items()),
    )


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
        loading = loadings.get(member.name)
        own = loading.diagrams["M"] if loading else Piecewise.single(member.length)
        rise = last - first - (loading.beyond_end["M"] if loading else 0.0)
        lines[member.name] = own.plus(Polynomial((first, rise / member.length)))
    return line_diagram(w.view, lines, title, small=small)


def _title(w: Writer, key: str) -> Math:
    return word(w.words.plain(f"displacement.{key}"))


def _chord_rotations(w: Writer, locked: LockedSystem, k: int) -> None:
    plan, rotations = locked.pole_plan(k)
    w.introduce(
        "poles.intro_sway" if w.first_time("poles") else "poles.again",
        movement=w.symbol(locked.unknowns[k]),
    )
    w.figures(*chain_figures(w, plan, locked.hinged))
    rotation_table(w, plan, rotations)
    turned = {m.name: locked.chord_rotation(plan.motion, m) for m in locked.beams}
    if lines := [
        chain(indexed(tex(r"\psi"), ends_of(name)), number(value, "fraction"))
        for name, value in turned.items()
        if value
    ]:
        w.introduce("displacement.chords_clockwise" if locked.clockwise else "displacement.chords")
        w.side_by_side(lines)
    moved = [
        chain(w.symbol(Displacement(kind, Point(node))), number(value, "fraction"))
        for node, movement in plan.motion.nodes.items()
        for kind, value in zip("uw", movement, strict=False)
        if value
    ]
    if moved:
        w.introduce("displacement.node_movements")
        w.side_by_side(moved)
