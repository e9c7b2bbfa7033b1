"""The adjoint beams against stiffness solves of the systems that they stand for."""

from collections.abc import Iterator
from dataclasses import replace

from ...model.quantities import Displacement, Point, SectionForce
from ...model.structure import RIGID, Structure, Support
from ...tasks.second_solve import TRIAL_SHARE, Check, SecondSolve
from .bars import BarAnalogy
from .mohr import MohrAnalogy
from .straight import StraightStructure


def diagram_checks(analogy: BarAnalogy | MohrAnalogy) -> Iterator[Check]:
    """Both diagrams of the adjoint beam, read back inside each member."""
    second = _second_solve(analogy)
    adjoint = analogy.bodies.state
    size = analogy.reference.value or 1.0
    for name, member in analogy.real.members.items():
        point = Point(member=name, x=TRIAL_SHARE * member.length)
        shear = adjoint.value(analogy.section("Q", point))
        moment = adjoint.value(analogy.section("M", point))
        if isinstance(analogy, MohrAnalogy):
            yield second.check(Displacement("phi", point), -shear / size)
            yield second.check(Displacement("w", point), moment / size)
        else:
            yield second.check(SectionForce("N", name, point.x), shear)
            yield second.check(Displacement("u", point), moment / size)
    if isinstance(analogy, MohrAnalogy) and analogy.forces.state.structure is analogy.real:
        yield from second.state_checks(analogy.forces.state)


def torsion_check(
    quantity: SectionForce | Displacement,
    found: float,
    line: StraightStructure,
    shaft: BarAnalogy | MohrAnalogy,
) -> Check:
    """Twisting follows the equations of stretching: Mt is read as N, and the twist as u."""
    second = _second_solve(shaft)
    if isinstance(quantity, SectionForce):
        check = second.check(replace(line.section(quantity), kind="N"), found)
    else:
        point = quantity.point
        sense = line.sense(point.member) if point.member else line.first_sense
        check = second.check(Displacement("u", line.point(point)), sense * found)
    return check._replace(subject=quantity)


def _second_solve(analogy: BarAnalogy | MohrAnalogy) -> SecondSolve:
    if isinstance(analogy, MohrAnalogy):
        return SecondSolve.of(analogy.real, analogy.loads)
    return SecondSolve.of(_as_axial(analogy), analogy.loads)


def _as_axial(analogy: BarAnalogy) -> Structure:
    """The bar with its stiffness as EA, and held across at every node."""
    bar = analogy.real
    members = {}
    for name, member in bar.members.items():
        stiffness = analogy.reference.stiffness(member) or 1.0
        members[name] = replace(member, EA=stiffness, EI=None, bar=False)
    supports = {}
    for node in bar.nodes:
        along = bar.supports[node].u if node in bar.supports else 0.0
        supports[node] = Support(node, along, RIGID)
    return Structure(bar.nodes, members, supports)
