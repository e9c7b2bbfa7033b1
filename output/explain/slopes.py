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
    lines, loaded = [], False
    for member in w.structure.members.values():
        if all(member.direction):
            slanting = [
                load
                for load in loads
                if isinstance(load, LineLoad)
                and load.member == member.name
                and load.kind in ("qx", "qz")
            ]
            if (with_angles or slanting) and w.first_time(("slope", member.name)):
                lines.append(_angle(w, member))
            loaded = loaded or bool(slanting)
            lines += [_parts(w, member, load) for load in slanting if w.first_time(load)]
    if lines:
        w.introduce("equilibrium.slanting_loads" if loaded else "equilibrium.slopes")
        w.formulas(*lines)


def _angle(w: Writer, member: Member) -> Math:
    sides = {r"\cos": member.end.x - member.start.x, r"\sin": member.end.z - member.start.z}
    return GAP.join(
        w.line(
            tex(name) + indexed(tex(r"\gamma"), ends_of(member.name)),
            Step(Number(abs(side)) / length(member.length)),
        )
        for name, side in sides.items()
    )


def _parts(w: Writer, member: Member, load: LineLoad) -> Math:
    """Of its largest value, per member length: q across the member, and n along it."""
    way = (1.0, 0.0) if load.kind == "qx" else (0.0, 1.0)
    spread = [Number(abs(member.direction[load.kind == "qx"]))] if load.projected else []
    size = Product([Number(max(load.values, key=abs)), *spread])
    along, across = member.local(*way)
    return GAP.join(
        w.line(
            indexed(tex(name), ends_of(member.name)), Step(scaled(size, Number(share)), PER_LENGTH)
        )
        for name, share in (("q", across), ("n", along))
    )
