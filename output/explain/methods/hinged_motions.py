"""How the hinged system moves: its joints, its chords, its springs and bars, and its loads."""

from collections.abc import Hashable, Iterable, Iterator, Sequence

from ....solver.calculation.solve_in_order import Equation, Stage
from ....solver.calculation.tree import Step, names_in
from ....solver.hand.pole_rays import ONE
from ....solver.methods.displacement.joint_movements import (
    Chord,
    JointMovements,
    Lengthening,
    SolvedMovement,
    SupportShift,
    Turning,
)
from ....solver.methods.displacement.sways import HingedMotion, LoadPath
from ....solver.model.quantities import Displacement, Force, Reaction
from ...model.document import Cell
from ...model.formula import EMPTY, Math, chain, over
from ...model.parse_tex import tex
from ...notation.numbers import calculation, in_letters, number, numbers, times, with_unit, write
from ...notation.quantity_symbols import ends_of, indexed, name_of, span_of
from ...notation.written import add
from ..equilibrium_stages import stage_lines
from ..writer import Writer


def key_symbol(w: Writer, key: Hashable) -> Math:
    match key:
        case Chord(member):
            return indexed(tex(r"\psi"), ends_of(member))
        case Lengthening(member):
            return indexed(tex(r"\Delta l"), ends_of(member))
        case SupportShift(node, freedom):
            return indexed(tex(f"c_{freedom}"), name_of(node))
        case Turning():
            return tex(r"\Delta\varphi")
        case Displacement():
            return w.symbol(key)
    raise TypeError(key)


def explain_joints(w: Writer, joints: JointMovements) -> None:
    """All that moves, in the order of finding. Movements that are equal share a line."""
    pen = w.for_unit_gap() if joints.is_unit else w
    alike = _alike(joints)
    lines = []
    for key, step in joints.given.items():
        if step.value and key in alike.get(step, [])[:1]:
            formula = in_letters(step) if any(names_in(step)) else EMPTY
            lines.append(_line(pen, alike[step], step, formula))
    if not w.in_full:
        shown = set(joints.given.values())
        rest = {step: keys for step, keys in alike.items() if step not in shown}
        lines += [chain(_names(w, keys), _value(pen, step)) for step, keys in rest.items()]
        w.side_by_side(lines)
        return
    for entry in joints.working:
        if isinstance(entry, Stage):
            lines += _system_lines(pen, entry, alike)
        elif entry.step in alike:
            lines.append(_line(pen, alike[entry.step], entry.step, _formula(w, entry)))
    w.formulas(*lines)


def say_length_rule(w: Writer, joints: JointMovements) -> None:
    """Where a joint's u and w follow from two members together."""
    has_system = any(isinstance(entry, Stage) for entry in joints.working)
    if has_system and w.in_full and w.first_time("length rule"):
        w.add_sentence("displacement.length_rule")


def _alike(joints: JointMovements) -> dict[Step, list[Hashable]]:
    """The names of each value but zero. A node's rotation is named only where it is imposed."""
    found: dict[Step, list[Hashable]] = {}
    for key, step in joints.values.items():
        is_rotation = isinstance(key, Displacement) and key.kind == "phi"
        if step.value and (not is_rotation or key in joints.given or step not in found):
            found.setdefault(step, []).append(key)
    return found


def _names(w: Writer, keys: list[Hashable]) -> Math:
    """The one that was found first stands next to its calculation."""
    first, *others = keys
    symbols = [key_symbol(w, key) for key in (*sorted(others, key=str), first)]
    return chain(*symbols)


def _value(w: Writer, step: Step) -> Math:
    return with_unit(number(step.value, step.style), w.unit(step.dimension))


def _line(w: Writer, keys: list[Hashable], step: Step, formula: Math) -> Math:
    return w.line(_names(w, keys), step, formula)


def _formula(w: Writer, finding: SolvedMovement) -> Math:
    total = add([times(write(factor), key_symbol(w, key)) for key, factor in finding.terms])
    if finding.divisor is ONE:
        return total.math
    if len(finding.terms) == 1 and total.negative:
        return tex("-") + over(total.body, numbers(finding.divisor))
    return over(total.math, numbers(finding.divisor))


def _system_lines(w: Writer, stage: Stage, alike: dict[Step, list[Hashable]]) -> Iterator[Math]:
    def title(equation: Equation) -> Math:
        return _place_name(w, str(equation.subject))

    yield from stage_lines(w, stage, lambda key: key_symbol(w, key), title)
    for step in stage.found.values():
        if len(alike.get(step, [])) > 1:
            yield chain(_names(w, alike[step]), _value(w, step))


def _place_name(w: Writer, name: str) -> Math:
    return span_of(name) if name in w.structure.members else name_of(name)


def explain_openings(w: Writer, motion: HingedMotion) -> None:
    """How far springs give way, and elastic bars stretch."""
    pen = w.for_unit_gap() if motion.joints.is_unit else w
    lines = []
    for link, step in motion.openings.items():
        place = name_of(link.node) if isinstance(link, Reaction) else ends_of(link.member)
        lines.append(pen.line(indexed(tex(r"\Delta"), place), step))
    if lines:
        say_link_letters(w, motion.openings)
        w.formulas(*lines)


def say_link_letters(w: Writer, links: Iterable[Force]) -> None:
    """What Δ means, once for springs and once for bars."""
    for link in links:
        key = (
            "displacement.spring_letter"
            if isinstance(link, Reaction)
            else "displacement.bar_letter"
        )
        if w.first_time(key):
            w.introduce(key)


def explain_paths(w: Writer, paths: Sequence[LoadPath]) -> None:
    """A row for each load that does work: where it acts, its size and how far it moves."""
    if not w.in_full or all(map(_is_joint_movement, paths)):
        return
    rows: list[list[Cell]] = []
    for path in paths:
        size = path.force.size
        place = name_of(path.place.node) if path.place.node else span_of(str(path.place.member))
        rows.append([place, numbers(size), calculation(tex(r"\delta"), EMPTY, path.step)])
    header = [w.words(f"displacement.path_{column}") for column in ("place", "load", "way")]
    w.table(header, rows, "lll")


def _is_joint_movement(path: LoadPath) -> bool:
    """Which stands above already."""
    return path.place.node is not None and isinstance(path.step.expr, Step)
