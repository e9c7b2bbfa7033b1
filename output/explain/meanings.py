"""Quantities in words, with their positive directions."""

from ...solver.model import quantities as q
from ...solver.model.quantities import LENGTH, Point, Quantity
from ...solver.model.structure import at_node
from ..model.document import Rich
from ..model.parse_tex import tex
from ..notation.numbers import number, with_unit
from ..notation.quantity_symbols import has_one_value, name_of, span_of
from .writer import Writer


def place(w: Writer, point: Point, side: str | None = None) -> Rich:
    if point.member is None:
        return w.words("meaning.at_node", node=name_of(str(point.node)))
    member = w.structure.members[point.member]
    if node := member.node_at(point.x):
        key = "at_end" if len(w.structure.attached[node.name]) > 1 else "at_node"
        return w.words(f"meaning.{key}", node=name_of(node.name), member=span_of(member.name))
    return w.words(
        f"meaning.{side or 'inside'}",
        member=span_of(member.name),
        distance=with_unit(number(point.x, "root"), w.unit(LENGTH)),
        node=name_of(member.start.name),
    )


def subject(w: Writer, quantity: Quantity) -> Rich:
    """What the quantity is, such as "bending moment at b"."""
    words = w.words
    match quantity:
        case q.SectionForce(kind, name, x, side):
            if w.structure.members[name].bar and x == 0:
                return words("meaning.bar_force", member=span_of(name))
            node = w.structure.members[name].node_at(x)
            point = (
                Point(node.name)
                if node and has_one_value(w.structure, node.name, kind)
                else Point(member=name, x=x)
            )
            where = (
                words("meaning.in_member", member=span_of(name))
                if w.is_constant(quantity)
                else place(w, point, side)
            )
            return words(f"meaning.{kind}", place=where)
        case q.Reaction(kind, node):
            return words(f"meaning.{kind}", place=place(w, Point(node)))
        case q.Displacement(kind):
            return words(f"meaning.{kind}", place=place(w, at_node(w.structure, quantity).point))
        case q.Relative("distance", q.Point(str(one)), q.Point(str(other))):
            return words("meaning.distance_of_nodes", first=name_of(one), second=name_of(other))
        case q.Relative("phi", first, second):
            names = span_of(str(first.member)), span_of(str(second.member))
            return words("meaning.kink", first=names[0], second=names[1])
        case q.Relative(kind, first, second):
            return words(f"meaning.relative_{kind}", first=place(w, first), second=place(w, second))
        case q.EndMoment(name, at_start):
            end = name.split("-")[0 if at_start else 1]
            return words("meaning.end_moment", member=span_of(name), node=name_of(end))
        case q.ReducedLength(name):
            return words("meaning.reduced_length", member=span_of(name))
        case q.Delta(i, k) | q.Restraint(i, k):
            key = "delta" if isinstance(quantity, q.Delta) else "restraint"
            return words(f"meaning.{key}{'' if k else '_load'}", i=i, k=k)
        case q.Redundant(i) | q.Unknown(i):
            return words(
                f"meaning.{'redundant' if isinstance(quantity, q.Redundant) else 'unknown'}", i=i
            )
        case q.Extreme(kind, name, sign, position):
            value = words(f"meaning.{'max' if sign > 0 else 'min'}_{kind}", member=span_of(name))
            start = name_of(name.split("-")[0])
            return words("meaning.position", value=value, node=start) if position else value
        case q.Influence(of, name, x, side, moment):
            node = None if side else w.structure.members[name].node_at(x)
            where = place(w, Point(node.name) if node else Point(member=name, x=x), side)
            unit = w.unit(q.MOMENT if moment else q.FORCE) if isinstance(of, q.Movement) else ""
            load = with_unit(tex("M = 1" if moment else "F = 1"), unit)
            return words("meaning.influence", of=subject(w, of), load=load, place=where)
        case q.Evaluation(of, under, sign, position):
            extreme = "" if under == "case" else "_max" if sign > 0 else "_min"
            value = words(f"meaning.under_{under}{extreme}", of=subject(w, of))
            return words("meaning.train_position", value=value) if position else value
        case q.Determinacy(kind):
            return words(f"meaning.{kind}")
    raise TypeError(quantity)


def positive(w: Writer, quantity: Quantity) -> Rich:
    """The positive direction, or nothing where a value has none."""
    if isinstance(quantity, q.Influence | q.Evaluation | q.Extreme) and getattr(
        quantity, "position", False
    ):
        return ()
    if isinstance(quantity, q.Influence | q.Evaluation):
        return positive(w, quantity.of)
    if isinstance(quantity, q.EndMoment):
        return w.words(f"positive.{'clockwise' if quantity.clockwise else 'phi'}")
    if isinstance(quantity, q.Delta | q.Redundant | q.Restraint | q.Unknown):
        return w.words("positive.as_drawn")
    if isinstance(quantity, q.ReducedLength | q.Determinacy):
        return ()
    kind = str(getattr(quantity, "kind", ""))
    if isinstance(quantity, q.Displacement) and kind == "twist":
        first, second = (quantity.point.member or next(iter(w.structure.members))).split("-")
        return w.words("positive.twist", first=name_of(first), second=name_of(second))
    same = {"Rh": "u", "Rm": "phi", "Qz": "Q", "My": "M"}
    return w.words(f"positive.{same.get(kind, kind)}")


def meaning(w: Writer, quantity: Quantity) -> Rich:
    direction = positive(w, quantity)
    return (*subject(w, quantity), *(("; ", *direction) if direction else ()))
