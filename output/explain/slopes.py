"""The slopes of inclined members, and the parts of their line loads along and across them."""

from ...solver.calculation.solve_in_order import scaled
from ...solver.calculation.tree import Number, Product, Step, length
from ...solver.model.loads import LineLoad, Loads
from ...solver.model.quantities import Dimension
from ...solver.model.structure import Member
from ..model.formula import GAP, Math
from ..model.parse_tex import tex
from ..notation.quantity_symbols import ends_of, indexed
from .writer import Writer

PER_LENGTH = Dimension(1, -1)


def explain_slopes(w: Writer, loads: Loads, with_angles: bool = True) -> None:
    """Each once in a solution. Without `with_angles`, only members with a slanting load count."""
    lines = []
    has_slanting_loads = False
    for member in filter(_is_inclined, w.structure.members.values()):
        slanting = _slanting_loads(member, loads)
        if slanting:
            has_slanting_loads = True
        if (with_angles or slanting) and w.first_time(("slope", member.name)):
            lines.append(_angle(w, member))
        for load in slanting:
            if w.first_time(load):
                lines.append(_parts(w, member, load))
    if lines:
        if has_slanting_loads:
            w.introduce("equilibrium.slanting_loads")
        else:
            w.introduce("equilibrium.slopes")
        w.formulas(*lines)


def _is_inclined(member: Member) -> bool:
    cos, sin = member.direction
    return bool(cos and sin)


def _slanting_loads(member: Member, loads: Loads) -> list[LineLoad]:
    """The member's line loads that act along a global axis."""
    return [
        load
        for load in loads
        if isinstance(load, LineLoad) and load.member == member.name and load.kind in ("qx", "qz")
    ]


def _angle(w: Writer, member: Member) -> Math:
    """cos γ and sin γ."""
    gamma = indexed(tex(r"\gamma"), ends_of(member.name))
    cos = Step(Number(abs(member.end.x - member.start.x)) / length(member.length))
    sin = Step(Number(abs(member.end.z - member.start.z)) / length(member.length))
    return w.line(tex(r"\cos") + gamma, cos) + GAP + w.line(tex(r"\sin") + gamma, sin)


def _parts(w: Writer, member: Member, load: LineLoad) -> Math:
    """Of its largest value, per member length: q across the member, and n along it."""
    cos, sin = member.direction
    if load.kind == "qx":
        along, across = member.local(1.0, 0.0)
        projection = abs(sin)
    else:
        along, across = member.local(0.0, 1.0)
        projection = abs(cos)
    factors = [Number(max(load.values, key=abs))]
    if load.projected:
        factors.append(Number(projection))

    def part(name: str, share: float) -> Math:
        step = Step(scaled(Product(factors), Number(share)), PER_LENGTH)
        return w.line(indexed(tex(name), ends_of(member.name)), step)

    return part("q", across) + GAP + part("n", along)
