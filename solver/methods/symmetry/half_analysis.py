"""What the tasks on one half system share. It keeps the whole structure's reference stiffness."""

from dataclasses import replace

from ...calculation.tree import Number, Step
from ...mechanics.reference_stiffness import ReferenceStiffness
from ...mechanics.self_stresses import take_part
from ...model.loads import Loads
from ...model.quantities import LENGTH, Force, Reaction, ReducedLength
from ...model.structure import Member, Structure
from ...tasks.analysis import Analysis
from ...tasks.problem import Problem
from .half_system import HalfSystem
from .mirror import NoHalfSystemError


class HalfReference(ReferenceStiffness):
    """With `from_whole`, a cut or halved member's l′ follows from that of the whole member.

    That is for an l′ which is an answer, and so must be a step on the way.
    """

    def __init__(self, half: HalfSystem, whole: ReferenceStiffness, from_whole: bool) -> None:
        super().__init__(half.structure, whole.kind)
        self.value = whole.value
        self.half = half
        self.whole = whole
        self.from_whole = from_whole

    def quotient(self, member: Member) -> float:
        quotient = self.whole.quotient(self.half.folding.origins[member.name])
        if self.half.folding.runs_along_axis(member):
            return 2 * quotient
        return quotient

    def reduced_length(self, member: Member) -> Step:
        origin = self.half.folding.origins[member.name]
        is_halved = self.half.folding.runs_along_axis(member)
        if origin.name == member.name and not is_halved:
            return self.whole.reduced_length(origin)
        if self.from_whole and member.name not in self._lengths:
            whole = self.whole.reduced_length(origin)
            divisor = Number(origin.length / member.length, "fraction")
            part = whole * 2 if is_halved else whole / divisor
            self._lengths[member.name] = Step(part, LENGTH, name="l'")
        return super().reduced_length(member)


class HalfAnalysis(Analysis):
    """Its `cases` are filled in as the tasks come to them."""

    def __init__(self, half: HalfSystem, whole: Analysis) -> None:
        self.half = half
        self.whole = whole
        self.cases: dict[str, Loads] = {}
        _require_same_kind(half)
        super().__init__(Problem(half.structure, self.cases, ()))
        self._require_equivalent()
        self.problem = self._problem_to_confirm()

    def reference(self, kind: str | None = None) -> ReferenceStiffness:
        whole = self.whole.reference(kind)
        return self.shared(whole, lambda: HalfReference(self.half, whole, self.asks_whole_lengths))

    @property
    def asks_whole_lengths(self) -> bool:
        """Whether the problem asks for the l′ of a member that the axis crosses or runs along."""
        asks = [ask for task in self.whole.problem.tasks for ask in task.asks.values()]
        asked = [ask.member for ask in asks if isinstance(ask, ReducedLength)]
        images = self.half.mirror.members
        return any(images[name] == name or name in self.half.folding.cuts for name in asked)

    def _problem_to_confirm(self) -> Problem:
        """The stiffness solve takes members without EI as equal, but one on the axis is not."""
        reference = self.whole.reference()
        structure = self.structure
        size = reference.value
        if size is None and reference.kind == "EI" and self.half.on_axis:
            structure = _with_unit_stiffness(self.half)
            size = 1.0
        sizes = {} if size is None else {reference.kind: size}
        return Problem(structure, self.cases, (), sizes)

    def _require_equivalent(self) -> None:
        """Forces that inextensible members leave open are shared out by equal EA, not by half of it."""
        statics = self.statics
        if statics.is_movable:
            raise NoHalfSystemError(
                f"the half system would be movable: {statics.moving_parts()}. Support it there"
            )
        if not statics.rigid_stresses.size:
            return
        forces: list[Force] = [member.outer("N", 0.0) for member in self.half.on_axis]
        forces += [Reaction("Rv", node) for column in self.half.columns for node in column.carried]
        if any(take_part(statics, statics.rigid_stresses, forces)):
            raise NoHalfSystemError(
                "equilibrium leaves the normal force on the axis open. Give the members an EA"
            )


def _require_same_kind(half: HalfSystem) -> None:
    if not half.structure.members or half.structure.is_truss != half.whole.is_truss:
        raise NoHalfSystemError("all beams lie on the axis, so there is no half. Add one beside it")


def _with_unit_stiffness(half: HalfSystem) -> Structure:
    halved = half.on_axis
    members = {
        name: replace(member, EI=0.5 if member in halved else 1.0)
        for name, member in half.structure.members.items()
    }
    return replace(half.structure, members=members)
