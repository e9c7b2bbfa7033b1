"""The work equation, row by row. It gives δ values and displacements, times the reference."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..calculation.solve_in_order import opposite
from ..calculation.tree import Expr, Number, Product, Role, Step, Sum, Tagged
from ..mechanics.reference_stiffness import ReferenceStiffness
from ..model.loads import ImposedGap, Loads, Settlement, Temperature
from ..model.quantities import Dimension, place_of
from ..model.structure import RIGID, Member
from .integral_table import Bulge, LinearShape, Shape, bulges, chord, mean_product, regions
from .traced_forces import TracedForces

Cause = Literal["bending", "stretching", "spring", "warming", "gradient", "support", "gap"]


@dataclass(frozen=True)
class WorkTerm:
    """One row. `place` is a member, with a `region` of it, or a support's node.

    A row that is scaled by the reference stiffness of its own kind has the region's `reduced` length.
    """

    cause: Cause
    place: str
    result: Step
    region: tuple[float, float] | None = None
    reduced: Step | None = None
    shapes: tuple[LinearShape, Shape] | None = None


@dataclass(frozen=True)
class Work:
    """`loads` are those of the real state."""

    terms: tuple[WorkTerm, ...]
    total: Step
    loads: Loads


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
    return Work(terms, Step(Sum(term.result for term in terms), dimension), loads)


def bending(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for member in real.state.structure.members.values():
        if member.bar:
            continue
        for region, line, shape in _overlaps(virtual, real, "M", member):
            role: Role | None = "load_term" if isinstance(shape, Bulge) else None
            reduced = reference.reduced_part(member, *region)
            yield _integral("bending", role, member, region, reduced, line, shape)


def stretching(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for member in real.state.structure.members.values():
        if not member.EA:
            continue
        for region, line, shape in _overlaps(virtual, real, "N", member):
            if reference.kind == "EA":
                reduced = reference.reduced_part(member, *region)
                yield _integral("stretching", None, member, region, reduced, line, shape)
            else:
                start, end = region
                weight = reference.size() / member.EA * Number(end - start)
                yield _integral("stretching", "bar_term", member, region, weight, line, shape)


def springs(
    virtual: TracedForces, real: TracedForces, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for support in real.state.structure.supports.values():
        for freedom in support.held:
            stiffness = support.stiffness(freedom)
            if stiffness == RIGID:
                continue
            reaction = support.reaction(freedom)
            virtual_force, real_force = virtual.ordinate(reaction), real.ordinate(reaction)
            if virtual_force.value and real_force.value:
                product = Product([reference.size() / stiffness, virtual_force, real_force])
                yield WorkTerm("spring", support.node, Step(Tagged("spring_term", product)))


def temperatures(
    virtual: TracedForces, loads: Loads, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for load in loads:
        if isinstance(load, Temperature):
            member = virtual.state.structure.members[load.member]
            alpha = Number(member.alpha or 0.0)
            strain = alpha * load.T
            curvature = alpha * (Number(load.dT) / (member.h or 1.0))
            yield from _thermal("warming", virtual, "N", member, strain, reference)
            yield from _thermal("gradient", virtual, "M", member, curvature, reference)


def _thermal(
    cause: Cause,
    virtual: TracedForces,
    kind: str,
    member: Member,
    strain: Expr,
    reference: ReferenceStiffness,
) -> Iterator[WorkTerm]:
    """The work of the virtual N or M on a strain or curvature that is the same all along."""
    if not strain.value:
        return
    for start, end, _ in virtual.state.diagram(kind, member.name).pieces():
        line = chord(virtual, kind, member.name, start, end)
        has_area = line.left.value + line.right.value != 0
        if has_area:
            weight = reference.size() * Number(end - start)
            rectangle = LinearShape(strain, strain)
            yield _integral(
                cause, "temperature_term", member, (start, end), weight, line, rectangle
            )


def imposed_movements(
    virtual: TracedForces, loads: Loads, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    for load in loads:
        if isinstance(load, Settlement) and load.freedom != "twist":
            yield from _settlement(virtual, load, reference)
        elif isinstance(load, ImposedGap):
            yield from _gap(virtual, load, reference)


def _settlement(
    virtual: TracedForces, load: Settlement, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    """−EIc · C · c, with the virtual reaction C counted in the direction of the movement c."""
    support = virtual.state.structure.supports[load.node]
    force = virtual.ordinate(support.reaction(load.freedom))
    if force.value and load.value:
        along = opposite(force) if load.freedom == "w" else force
        product = -(reference.size() * along * load.value)
        yield WorkTerm("support", load.node, Step(Tagged("support_term", product)))


def _gap(
    virtual: TracedForces, load: ImposedGap, reference: ReferenceStiffness
) -> Iterator[WorkTerm]:
    force = virtual.ordinate(load.force)
    if force.value:
        size = Number(reference.value or 1.0, "factor")
        yield WorkTerm("gap", place_of(load.force), Step(-(size * force * load.value)))


def _overlaps(
    virtual: TracedForces, real: TracedForces, kind: str, member: Member
) -> Iterator[tuple[tuple[float, float], LinearShape, Shape]]:
    """Each pair of shapes that meet on the member."""
    name = member.name
    if not (virtual.state.may_carry(kind, name) and real.state.may_carry(kind, name)):
        return
    diagram = real.state.diagram(kind, name)
    scale = real.state.scale(kind)
    for start, end in regions(diagram, scale, virtual.state.diagram(kind, name)):
        line = chord(virtual, kind, name, start, end)
        if line.is_zero():
            continue
        real_chord = chord(real, kind, name, start, end)
        if not real_chord.is_zero():
            yield (start, end), line, real_chord
        if name in real.state.loadings:
            for bulge in bulges(diagram, scale, start, end):
                yield (start, end), line, bulge


def _integral(
    cause: Cause,
    role: Role | None,
    member: Member,
    region: tuple[float, float],
    weight: Expr,
    line: LinearShape,
    shape: Shape,
) -> WorkTerm:
    """`weight` is the region's length, times what scales the row."""
    product: Expr = Product([weight, *mean_product(line, shape)])
    if role:
        detail = shape.kind if isinstance(shape, Bulge) else ""
        product = Tagged(role, product, detail)
    reduced = weight if isinstance(weight, Step) else None
    return WorkTerm(cause, member.name, Step(product), region, reduced, (line, shape))
