"""The work equation, row by row. It gives δ values and displacements, times the reference."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..calculation.tree import Expr, Number, Product, Role, Step, Sum, Tagged, length
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..model.loads import ImposedGap, Loads, Settlement, Temperature
from ..model.quantities import Dimension
from ..model.structure import RIGID, Member
from .integral_table import LinearShape, Shape, bulges, chord, mean_product, regions
from .traced_forces import TracedForces

Cause = Literal["bending", "stretching", "spring", "warming", "gradient", "support", "gap"]


@dataclass(frozen=True)
class WorkTerm:
    """One row. `place` is a member, with a `region` of it, or a support's node."""

    cause: Cause
    place: str
    result: Step
    region: tuple[float, float] | None = None
    ratio: Expr | None = None
    shapes: tuple[LinearShape, Shape] | None = None


@dataclass(frozen=True)
class Work:
    terms: tuple[WorkTerm, ...]
    total: Step


def work(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness, dimension: Dimension
) -> Work:
    """The work of a virtual state, which has no line loads, on a real state's deformations."""
    loads = real.state.loads
    terms = (
        *bending(virtual, real, reference),
        *stretching(virtual, real, reference),
        *springs(virtual, real, reference),
        *temperatures(virtual, loads, reference),
        *imposed_movements(virtual, loads, reference),
    )
    return Work(terms, Step(Sum(term.result for term in terms), dimension))


def bending(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for member in real.state.structure.members.values():
        if not member.bar:
            for region, line, shape in _overlaps(virtual, real, "M", member):
                ratio = reference.ratio(member)
                role: Role | None = None if isinstance(shape, LinearShape) else "load_term"
                yield _integral("bending", role, member, region, ratio, line, shape)


def stretching(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for member in real.state.structure.members.values():
        if member.EA:
            for region, line, shape in _overlaps(virtual, real, "N", member):
                role: Role | None = None
                if reference.kind == "EA":
                    ratio: Expr = reference.ratio(member)
                else:
                    ratio, role = Number(reference.size().value / member.EA, "factor"), "bar_term"
                yield _integral("stretching", role, member, region, ratio, line, shape)


def springs(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for support in real.state.structure.supports.values():
        for freedom in support.held:
            if (stiffness := support.stiffness(freedom)) != RIGID:
                force = support.reaction(freedom)
                first, second = virtual.ordinate(force), real.ordinate(force)
                if first.value and second.value:
                    product = Product([reference.size() / stiffness, first, second])
                    yield WorkTerm("spring", support.node, Step(Tagged("spring_term", product)))


def temperatures(
    virtual: TracedForces, loads: Loads, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for load in loads:
        if isinstance(load, Temperature):
            member = virtual.state.structure.members[load.member]
            alpha = Number(member.alpha or 0.0)
            actions: list[tuple[Cause, str, Expr]] = [
                ("warming", "N", alpha * load.T),
                ("gradient", "M", alpha * (Number(load.dT) / (member.h or 1.0))),
            ]
            for cause, kind, strain in actions:
                diagram = virtual.state.diagram(kind, member.name)
                for start, end, _ in diagram.pieces() if strain.value else ():
                    line = chord(virtual, kind, member.name, start, end)
                    if line.left.value + line.right.value:
                        size, shape = reference.size(), LinearShape(strain, strain)
                        yield _integral(
                            cause, "temperature_term", member, (start, end), size, line, shape
                        )


def imposed_movements(
    virtual: TracedForces, loads: Loads, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    """−EIc · C · c, with the virtual reaction C counted in the direction of the movement c."""
    for load in loads:
        if isinstance(load, Settlement) and load.freedom != "twist":
            support = virtual.state.structure.supports[load.node]
            force = virtual.state.value(support.reaction(load.freedom))
            if force and load.value:
                along = Number(-force if load.freedom == "w" else force, "fraction")
                product = -(reference.size() * along * load.value)
                yield WorkTerm("support", load.node, Step(Tagged("support_term", product)))
        elif isinstance(load, ImposedGap) and (ordinate := virtual.ordinate(load.force)).value:
            place = getattr(load.force, "member", None) or getattr(load.force, "node", "")
            size = Number(reference.value or 1.0, "factor")
            yield WorkTerm("gap", str(place), Step(-(size * ordinate * load.value)))


def _overlaps(
    virtual: TracedForces, real: TracedForces, kind: str, member: Member
) -> Iterator[tuple[tuple[float, float], LinearShape, Shape]]:
    """Each pair of shapes that meet on the member."""
    if not (virtual.state.may_carry(kind, member.name) and real.state.may_carry(kind, member.name)):
        return
    diagram, scale = real.state.diagram(kind, member.name), real.state.scale(kind)
    loaded = member.name in real.state.loadings
    for start, end in regions(diagram, scale, virtual.state.diagram(kind, member.name)):
        line = chord(virtual, kind, member.name, start, end)
        if line.left.value or line.right.value:
            other = chord(real, kind, member.name, start, end)
            if other.left.value or other.right.value:
                yield (start, end), line, other
            for bulge in bulges(diagram, scale, start, end) if loaded else ():
                yield (start, end), line, bulge


def _integral(
    cause: Cause,
    role: Role | None,
    member: Member,
    region: tuple[float, float],
    ratio: Expr,
    line: LinearShape,
    shape: Shape,
) -> WorkTerm:
    product: Expr = Product([ratio, length(region[1] - region[0]), *mean_product(line, shape)])
    if role:
        product = Tagged(role, product, "" if isinstance(shape, LinearShape) else shape.kind)
    return WorkTerm(cause, member.name, Step(product), region, ratio, (line, shape))
