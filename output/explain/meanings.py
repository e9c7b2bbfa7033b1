"""Quantities in words, with their positive directions."""

from ...solver import quantities as q
from ...solver.quantities import LENGTH, Point, Quantity
from ..document import Rich
from ..notation import number, with_unit
from ..symbols import name_of, span_of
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
            return words(f"meaning.{kind}", place=place(w, Point(member=name, x=x), side))
        case q.Reaction(kind, node):
            return words(f"meaning.{kind}", place=place(w, Point(node)))
        case q.Displacement(kind, point):
            return words(f"meaning.{kind}", place=place(w, point))
        case q.Relative("phi", first, second):
            names = span_of(str(first.member)), span_of(str(second.member))
            return words("meaning.kink", first=names[0], second=names[1])
        case q.Relative(kind, first, second):
            return words(f"meaning.relative_{kind}", first=place(w, first), second=place(w, second))
        case q.EndMoment(name, at_start):
            node = name.split("-")[0 if at_start else 1]
            return words("meaning.end_moment", member=span_of(name), node=name_of(node))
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
            where = place(w, Point(member=name, x=x), side)
            return words(f"meaning.influence{'_moment' * moment}", of=subject(w, of), place=where)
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
    same = {"Rh": "u", "Rm": "phi", "Qz": "Q", "My": "M", "twist": "Mt"}
    return w.words(f"positive.{same.get(kind, kind)}")


def meaning(w: Writer, quantity: Quantity) -> Rich:
    direction = positive(w, quantity)
    return (*subject(w, quantity), *(("; ", *direction) if direction else ()))
