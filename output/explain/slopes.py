"""What is worked out before any equation: inclined lengths, slopes, and loads in members' axes.

Each line stands once in a solution, so a method may call these wherever it is about to need them.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...solver.algebra.polynomial import distinct
from ...solver.algebra.scalars import close, cos_sin, is_exact
from ...solver.calculation.tree import Expr, Number, Root, Step
from ...solver.hand.load_values import local_load
from ...solver.hand.measures import Spot, X, Z, is_dimensioned, is_inclined, projection
from ...solver.model.loads import LineLoad, Loads, PointLoad
from ...solver.model.quantities import LENGTH, Dimension, SectionForce
from ...solver.model.structure import Member
from ..model.formula import COLON, COMMA, EMPTY, GAP, THIN, Math, chain, fenced
from ..model.parse_tex import tex
from ..notation.numbers import label_number, number, numbers, with_unit
from ..notation.quantity_symbols import ends_of, indexed, name_of, span_of
from .packing import packed
from .writer import Writer

PER_LENGTH = Dimension(1, -1)
MOST_NAMES_IN_A_ROW = 6


def explain_slopes(w: Writer, loads: Loads, with_angles: bool = True) -> None:
    """All of it. Without `with_angles`, only members that carry a load get their slope."""
    members = list(w.structure.members.values())
    if not with_angles:
        members = [member for member in members if _loads_on(member, loads)]
    explain_geometry(w, members, loads)
    explain_member_loads(w, loads)


def explain_geometry(w: Writer, members: Iterable[Member] | None = None, loads: Loads = ()) -> None:
    """l, cos γ and sin γ of the inclined `members`, or of all, and the places of loads on them."""
    if members is None:
        members = w.structure.members.values()
    inclined = list(filter(is_inclined, members))
    groups = _alike(member for member in inclined if w.first_time(("slope", member.name)))
    if groups:
        w.introduce("equilibrium.slopes")
        _show_slopes(w, groups)
    if places := [line for member in inclined for line in _place_lines(w, member, loads)]:
        w.introduce("equilibrium.places")
        w.formulas(*packed(places))
    if angles := list(_support_angles(w)):
        w.introduce("equilibrium.turned_supports")
        w.formulas(*angles)


def _alike(members: Iterable[Member]) -> list[list[Member]]:
    """Members of one width and height share a line."""
    groups: dict[tuple[str, ...], list[Member]] = {}
    for member in members:
        key = tuple(f"{float(side.value):.9g}" for side in _sides(member))
        groups.setdefault(key, []).append(member)
    return list(groups.values())


def _sides(member: Member) -> list[Expr]:
    return [projection(member, 0.0, member.length, axis) for axis in (X, Z)]


def _show_slopes(w: Writer, groups: list[list[Member]]) -> None:
    """One line where that says all, and else a table."""
    symbols = [tex("l"), tex(r"\cos\gamma"), tex(r"\sin\gamma")]
    if len(groups) == 1:
        is_all = len(groups[0]) == len(list(filter(is_inclined, w.structure.members.values())))
        title = EMPTY if is_all else _names(groups[0]) + COLON
        values = map(chain, symbols, _slope(w, groups[0][0]))
        w.formulas(title + GAP.join(values))
    else:
        rows = [[_names(group), *_slope(w, group[0])] for group in groups]
        w.table([w.words("equilibrium.column_members"), *symbols], rows, "llll")


def _names(group: list[Member]) -> Math:
    names = [span_of(member.name) for member in group]
    if len(names) > MOST_NAMES_IN_A_ROW:
        names = [*names[: MOST_NAMES_IN_A_ROW - 1], tex(r"\ldots")]
    return (COMMA + THIN).join(names)


def _slope(w: Writer, member: Member) -> list[Math]:
    """The calculations of l, cos γ and sin γ."""
    width, height = _sides(member)
    root = numbers(Root(width**2 + height**2))
    size = chain(root, number(member.length))
    size = with_unit(size, w.unit(LENGTH))
    return [size, *(w.line(EMPTY, Step(side / Number(member.length))) for side in (width, height))]


def _place_lines(w: Writer, member: Member, loads: Loads) -> Iterator[Math]:
    """Where the drawing gives a place by its horizontal distance, its distance along the member."""
    asked = [
        ask.x
        for task in w.variant.problem.tasks
        for ask in task.asks.values()
        if isinstance(ask, SectionForce) and ask.member == member.name
    ]
    width, _ = _sides(member)
    for position, x in enumerate(distinct([*_limits(member, loads), *asked], member.length)):
        is_inner = not member.node_at(x) and is_dimensioned(member, x, X)
        if is_inner and w.first_time(("place", member.name, f"{float(x):.9g}")):
            along = projection(member, 0.0, x, X) / width * Number(member.length)
            symbol = indexed(tex("x"), ends_of(member.name), position)
            yield w.line(symbol, Step(along, LENGTH))


def _support_angles(w: Writer) -> Iterator[Math]:
    for support in w.structure.supports.values():
        cos, sin = cos_sin(abs(support.angle))
        if cos and sin and w.first_time(("angle", support.node)):
            angle = with_unit(number(abs(support.angle)), "°")
            if is_exact(support.angle):
                angle = fenced(angle)
            parts = [
                chain(tex(r"\cos") + angle, number(cos)),
                chain(tex(r"\sin") + angle, number(sin)),
            ]
            yield name_of(support.node) + COLON + GAP.join(parts)


def explain_member_loads(
    w: Writer, loads: Loads, members: Iterable[Member] | None = None, kinds: str = "qn"
) -> None:
    """q and n at the limits of each region, wherever they are not simply a value that is given.

    That is on an inclined member, under several loads at once, and inside a load that varies.
    """
    if members is None:
        members = w.structure.members.values()
    lines = []
    has_axial_load = False
    for member in members:
        found = {kind: list(_load_lines(w, member, loads, kind)) for kind in kinds}
        if any(found.values()):
            explain_geometry(w, [member], loads)
            lines += packed(line for kind in kinds for line in found[kind])
        if found.get("n"):
            has_axial_load = True
    if lines:
        w.introduce(
            "equilibrium.member_loads_along" if has_axial_load else "equilibrium.member_loads"
        )
        w.formulas(*lines)


def _load_lines(w: Writer, member: Member, loads: Loads, kind: str) -> Iterator[Math]:
    spread = [load for load in _loads_on(member, loads) if isinstance(load, LineLoad)]
    if not spread:
        return
    is_uniform = all(len(load.values) == 1 and _covers(load, member) for load in spread)
    for start, end in pairwise(_limits(member, loads)):
        middle = (start + end) / 2
        spots = [Spot(member, start, start), Spot(member, end, end)]
        if any(len(load.values) == 3 and load.start < middle < load.end for load in spread):
            spots.insert(1, Spot(member, start, end))
        for spot in spots:
            total = local_load(member, spread, kind, spot, middle)
            is_given = numbers(total) == number(total.value)
            value = f"{float(total.value):.9g}"
            if not is_given and w.first_time(("member load", member.name, kind, value)):
                symbol = indexed(tex(kind), ends_of(member.name))
                if not is_uniform:
                    symbol += fenced(label_number(spot.x))
                yield w.line(symbol, Step(total, PER_LENGTH))


def _covers(load: LineLoad, member: Member) -> bool:
    return close(load.end - load.start, member.length)


def _loads_on(member: Member, loads: Loads) -> list[LineLoad | PointLoad]:
    found: list[LineLoad | PointLoad] = []
    for load in loads:
        if isinstance(load, LineLoad) and load.member == member.name:
            found.append(load)
        if isinstance(load, PointLoad) and load.point.member == member.name:
            found.append(load)
    return found


def _limits(member: Member, loads: Loads) -> list[float]:
    """The member's ends, and where a load starts, ends or stands."""
    places = [0.0, member.length]
    for load in _loads_on(member, loads):
        places += [load.start, load.end] if isinstance(load, LineLoad) else [load.point.x]
    return list(distinct(places, member.length))
