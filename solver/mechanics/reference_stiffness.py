"""The reference stiffness that scales a working, and each member's ratio to it."""

from ...errors import InputError
from ..algebra.scalars import close
from ..calculation.tree import Expr, Named, Number, Step, Tagged
from ..model.loads import ImposedGap, Loads
from ..model.quantities import FORCE, LENGTH, Dimension
from ..model.structure import Member, Structure

BENDING = Dimension(1, 2)


class ReferenceStiffness:
    """EIc, or EAc for a truss or an axial bar, or GIt,c in torsion.

    If no member gives that stiffness, all are equally stiff: forces can be found, but nothing
    that needs its size.
    """

    def __init__(self, structure: Structure, kind: str, value: float | None = None) -> None:
        self.kind = kind
        self.dimension = FORCE if kind == "EA" else BENDING
        self.members = list(structure.members.values())
        if kind == "EI":
            self.members = [member for member in self.members if not member.bar]
        given = list(filter(None, map(self.stiffness, self.members)))
        self.value: float | None = None
        if given:
            self.value = value or max(given)
        # Each member has one step of each kind, so that a student's own value serves every use.
        self._lengths: dict[str, Step] = {}
        self._ratios: dict[str, Step] = {}

    def stiffness(self, member: Member) -> float | None:
        return {"EI": member.EI, "EA": member.EA, "GIt": member.GIt}[self.kind]

    def size(self) -> Expr:
        if self.value is None:
            raise InputError(
                f"the result depends on {self.kind}, which no member gives. "
                f"Add {self.kind} to [section] or to each member."
            )
        return Named(f"{self.kind}_c", self.value)

    def size_under(self, loads: Loads) -> Expr:
        """Movements from an imposed gap alone are the same for every stiffness."""
        if self.value is None and all(isinstance(load, ImposedGap) for load in loads):
            return Number(1.0, "factor")
        return self.size()

    def quotient(self, member: Member) -> float:
        """Ic/I as a plain value."""
        if self.value is None:
            return 1.0
        if stiffness := self.stiffness(member):
            return self.value / stiffness
        raise InputError(
            f"the result depends on this member's {self.kind}. Give it here or in [section].",
            f"members.{member.name}",
        )

    def reduced_length(self, member: Member) -> Step:
        """l' = l · Ic/I"""
        if member.name not in self._lengths:
            ratio = Tagged("stiffness_ratio", Number(self.quotient(member), "fraction"))
            self._lengths[member.name] = Step(Number(member.length) * ratio, LENGTH, name="l'")
        return self._lengths[member.name]

    def reduced_part(self, member: Member, start: float, end: float) -> Step:
        """l' of a region. That of a whole member is the one step that all tables share."""
        if close(end - start, member.length):
            return self.reduced_length(member)
        return Step(self.ratio(member) * Number(end - start), name="l'")

    def ratio(self, member: Member) -> Step:
        """Ic/I, traced back to l' so that an error in l' is carried forward."""
        if member.name not in self._ratios:
            quotient = self.reduced_length(member) / Number(member.length)
            self._ratios[member.name] = Step(quotient, style="factor")
        return self._ratios[member.name]
