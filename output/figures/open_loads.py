"""A varying load that ends in a cut at any x, where it has no one value."""

from dataclasses import dataclass

from ...solver.algebra.scalars import close
from ...solver.model.loads import LineLoad, Load
from ...solver.model.structure import Member


@dataclass(frozen=True)
class OpenLoad(LineLoad):
    """Of its values, only the one at position `fixed` holds for every x."""

    fixed: int = 0


def open_at(load: Load, member: Member, x: float) -> Load:
    if not isinstance(load, LineLoad) or load.member != member.name or len(load.values) == 1:
        return load
    if close(load.end, x, member.length):
        return OpenLoad(**vars(load), fixed=0)
    if close(load.start, x, member.length):
        return OpenLoad(**vars(load), fixed=len(load.values) - 1)
    return load
