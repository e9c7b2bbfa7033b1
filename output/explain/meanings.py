"""Quantities in words, with their positive directions."""

from ...solver.algebra.polynomial import Side
from ...solver.model import quantities as q
from ...solver.model.quantities import Point, Quantity
from ...solver.model.structure import at_node
from ..model.document import Rich
from ..model.formula import Math
from ..model.parse_tex import tex
from ..notation.numbers import with_unit
from ..notation.quantity_symbols import has_one_value, name_of, span_of
from .writer import Writer

INNER_PLACES = {None: "meaning.inside", "before": "meaning.before", "after": "meaning.after"}
EXTREMES = {
    ("M", 1): "meaning.max_M",
    ("M", -1): "meaning.min_M",
    ("w", 1): "meaning.max_w",
    ("w", -1): "meaning.min_w",
}
PLACED_LOADS = {
    ("live", 1): "meaning.under_live_max",
    ("live", -1): "meaning.under_live_min",
    ("train", 1): "meaning.under_train_max",
    ("train", -1): "meaning.under_train_min",
}
# These kinds share the wording of their positive direction with another kind.
COUNTED_LIKE = {"Rh": "u", "Rm": "phi", "Qz": "Q", "My": "M"}


def meaning(w: Writer, quantity: Quantity, counted_like: Quantity | None = None) -> Rich:
    """Such as "rotation at b; positive counter-clockwise"."""
    text = subject(w, quantity)
    if direction := positive(w, counted_like or quantity):
        return (*text, "; ", *direction)
    return text


def cause(w: Writer, quantity: Quantity) -> Rich:
    """Such as " under the live load", where the symbol alone does not say which load is meant."""
    if isinstance(quantity, q.Evaluation):
        return (" ", *w.words(f"meaning.due_to_{quantity.under}"))
    return ()


def step_about(w: Writer, quantity: Quantity) -> None:
    """A heading that names the quantity, with a capital letter."""
    first, *rest = subject(w, quantity)
    if isinstance(first, str):
        first = first[:1].upper() + first[1:]
    w.step("movement.title", subject=(first, *rest))


def subject(w: Writer, quantity: Quantity) -> Rich:
    """What the quantity is, such as "bending moment at b"."""
    match quantity:
        case q.SectionForce():
            return _section_force(w, quantity)
        case q.Reaction(kind, node):
            return w.words(f"meaning.{kind}", place=place(w, Point(node)))
        case q.Displacement(kind):
            point = at_node(w.structure, quantity).point
            return w.words(f"meaning.{kind}", place=place(w, point))
        case q.Relative():
            return _relative(w, quantity)
        case q.EndMoment():
            return _end_moment(w, quantity)
        case q.ReducedLength(member):
            return w.words("meaning.reduced_length", member=span_of(member))
        case q.Delta(i, 0):
            return w.words("meaning.delta_load", i=w.symbol(q.Redundant(i)))
        case q.Delta(i, k):
            return w.words("meaning.delta", i=w.symbol(q.Redundant(i)), k=w.symbol(q.Redundant(k)))
        case q.Restraint(i, 0):
            return w.words("meaning.restraint_load", i=i)
        case q.Restraint(i, k):
            return w.words("meaning.restraint", i=i, k=k)
        case q.Redundant(i):
            return w.words("meaning.redundant", i=i)
        case q.Unknown(i):
            return w.words("meaning.unknown", i=i)
        case q.Extreme():
            return _extreme(w, quantity)
        case q.Influence():
            return _influence(w, quantity)
        case q.Evaluation():
            return _evaluation(w, quantity)
        case q.Determinacy(kind):
            return w.words(f"meaning.{kind}")
    raise TypeError(quantity)


def _section_force(w: Writer, force: q.SectionForce) -> Rich:
    member = w.structure.members[force.member]
    if member.bar and force.x == 0:
        return w.words("meaning.bar_force", member=span_of(member.name))
    node = member.node_at(force.x)
    if w.is_constant(force):
        where = w.words("meaning.in_member", member=span_of(member.name))
    elif node and has_one_value(w.structure, node.name, force.kind):
        where = place(w, Point(node.name))
    else:
        where = place(w, Point(member=member.name, x=force.x), force.side)
    return w.words(f"meaning.{force.kind}", place=where)


def _relative(w: Writer, relative: q.Relative) -> Rich:
    first, second = relative.first, relative.second
    if relative.kind == "distance" and first.node is not None and second.node is not None:
        return w.words(
            "meaning.distance_of_nodes", first=name_of(first.node), second=name_of(second.node)
        )
    if relative.kind == "phi":
        return w.words(
            "meaning.kink", first=span_of(str(first.member)), second=span_of(str(second.member))
        )
    return w.words(
        f"meaning.relative_{relative.kind}", first=place(w, first), second=place(w, second)
    )


def _end_moment(w: Writer, moment: q.EndMoment) -> Rich:
    member = w.structure.members[moment.member]
    node = member.start if moment.at_start else member.end
    return w.words("meaning.end_moment", member=span_of(member.name), node=name_of(node.name))


def _extreme(w: Writer, extreme: q.Extreme) -> Rich:
    member = w.structure.members[extreme.member]
    value = w.words(EXTREMES[extreme.kind, extreme.sign], member=span_of(member.name))
    if extreme.position:
        return w.words("meaning.position", value=value, node=name_of(member.start.name))
    return value


def _influence(w: Writer, influence: q.Influence) -> Rich:
    node = w.structure.members[influence.member].node_at(influence.x)
    if node and not influence.side:
        where = place(w, Point(node.name))
    else:
        where = place(w, Point(member=influence.member, x=influence.x), influence.side)
    load = travelling_load(w, influence.moment, on_movement=isinstance(influence.of, q.Movement))
    return w.words("meaning.influence", of=subject(w, influence.of), load=load, place=where)


def travelling_load(w: Writer, is_moment: bool, on_movement: bool) -> Math:
    """F = 1 or M = 1. It has a unit only where its influence on a movement is wanted."""
    if is_moment:
        load, dimension = tex("M = 1"), q.MOMENT
    else:
        load, dimension = tex("F = 1"), q.FORCE
    if on_movement:
        return with_unit(load, w.unit(dimension))
    return load


def _evaluation(w: Writer, evaluation: q.Evaluation) -> Rich:
    if evaluation.under == "case":
        key = "meaning.under_case"
    else:
        key = PLACED_LOADS[evaluation.under, evaluation.sign]
    value = w.words(key, of=subject(w, evaluation.of))
    if evaluation.position:
        return w.words("meaning.train_position", value=value)
    return value


def place(w: Writer, point: Point, side: Side | None = None) -> Rich:
    """Such as "at b", or "in member a–b, 2 m from a"."""
    if point.member is None:
        return w.words("meaning.at_node", node=name_of(str(point.node)))
    member = w.structure.members[point.member]
    node = member.node_at(point.x)
    if node is None:
        return w.words(
            INNER_PLACES[side],
            member=span_of(member.name),
            distance=w.distance(point.x),
            node=name_of(member.start.name),
        )
    if len(w.structure.attached[node.name]) > 1:
        return w.words("meaning.at_end", node=name_of(node.name), member=span_of(member.name))
    return w.words("meaning.at_node", node=name_of(node.name))


def positive(w: Writer, quantity: Quantity) -> Rich:
    """The positive direction, or nothing where a value has none."""
    match quantity:
        case q.Evaluation(position=True) | q.Extreme(position=True):
            return ()
        case q.ReducedLength() | q.Determinacy():
            return ()
        case q.Influence(of) | q.Evaluation(of):
            return positive(w, of)
        case q.EndMoment(clockwise=True):
            return w.words("positive.clockwise")
        case q.EndMoment():
            return w.words("positive.phi")
        case q.Delta(i):
            return w.words("positive.along", force=w.symbol(q.Redundant(i)))
        case q.Redundant() | q.Restraint() | q.Unknown():
            return w.words("positive.as_drawn")
        case q.Displacement("twist", point):
            return _positive_twist(w, point)
        case (
            q.SectionForce(kind)
            | q.Reaction(kind)
            | q.Displacement(kind)
            | q.Relative(kind)
            | q.Extreme(kind)
        ):
            return w.words(f"positive.{COUNTED_LIKE.get(kind, kind)}")
    raise TypeError(quantity)


def _positive_twist(w: Writer, point: Point) -> Rich:
    """About the point's member. At a node, the first member gives the axis."""
    members = w.structure.members
    axis = members[point.member] if point.member else next(iter(members.values()))
    return w.words("positive.twist", first=name_of(axis.start.name), second=name_of(axis.end.name))
