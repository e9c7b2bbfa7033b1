"""Determinacy by counting and by the rank of the equilibrium matrix. The structure may be movable."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..algebra.linear import null_space
from ..calculation.tree import Number, Step
from ..hand.resultants import RIGHT, UP
from ..mechanics.kinematics import Kinematics, Motion
from ..mechanics.statics import count
from ..model.quantities import MOMENT, Determinacy, Point, Quantity
from ..model.structure import Structure
from ..tasks.analysis import Analysis
from ..tasks.problem import Task
from ..tasks.registry import not_given
from ..tasks.second_solve import Check
from ..tasks.working import Working, answers_by
from .equilibrium.bodies import Bodies, Body

REDUNDANTS_PER_RING = 3
# A pivot is the first entry that is at least this share of the largest.
LARGE_ENOUGH = 0.3


@dataclass(frozen=True, kw_only=True)
class DeterminacyWorking(Working):
    """A row of `matrix` is one of `equations`: a body with "H", "V" or the node of its moment sum.

    `rings` are closed rigid rings. Each holds three redundants that the matrix cannot show.
    """

    bodies: Bodies
    equations: list[tuple[Body, str | Point]]
    matrix: list[list[float]]
    rings: int
    steps: dict[str, Step]
    motions: list[Motion]

    def answer_check(self, quantity: Quantity, found: float, analysis: Analysis) -> Check | None:
        if not isinstance(quantity, Determinacy):
            return None
        return Check(quantity, found, self._by_members(analysis)[quantity.kind], 1)

    def checks(self, analysis: Analysis) -> Iterator[Check]:
        for kind, expected in self._by_members(analysis).items():
            yield Check(Determinacy(kind), self.steps[kind].value, expected, 1)

    def _by_members(self, analysis: Analysis) -> dict[str, int]:
        """From the equilibrium of members and nodes, where the working uses that of rigid bodies."""
        statics = analysis.statics
        motions = len(statics.matrix) - statics.rank
        return {
            "count": statics.degree - motions,
            "rank": len(self.equations) - motions,
            "degree": statics.degree,
            "motions": motions,
        }


def solve(task: Task, analysis: Analysis) -> DeterminacyWorking:
    structure = analysis.structure
    bodies = Bodies(structure)
    equations: list[tuple[Body, str | Point]] = []
    for body in bodies.all:
        equations += [(body, "H"), (body, "V")]
        if not bodies.is_joint(body):
            equations.append((body, _pole(structure, body)))
    matrix = [_row(bodies, body, name) for body, name in equations]
    rank = Step(Number(_rank(bodies, equations, matrix)))
    rings = _rings(bodies)
    unknowns = len(bodies.grips)
    steps = {
        "count": Step(Number(count(structure).degree)),
        "rank": rank,
        "degree": Step(Number(unknowns) - rank + Number(REDUNDANTS_PER_RING) * rings),
        "motions": Step(Number(len(equations)) - rank),
    }

    def answer(quantity: Quantity) -> Step:
        if not isinstance(quantity, Determinacy):
            raise not_given(quantity)
        return steps[quantity.kind]

    return DeterminacyWorking(
        task=task,
        answers=answers_by(task, answer),
        state=None,
        bodies=bodies,
        equations=equations,
        matrix=matrix,
        rings=rings,
        steps=steps,
        motions=_motions(analysis),
    )


def _pole(structure: Structure, body: Body) -> Point:
    """The first node that belongs to the body, or at which one of its members ends."""
    touched: set[str] = set()
    for name in body:
        touched.update(name.split("-"))
    return Point(next(node for node in structure.nodes if node in touched))


def _row(bodies: Bodies, body: Body, name: str | Point) -> list[float]:
    """The factor of each unknown force in one equation of the body."""
    row = []
    for grip in bodies.grips.values():
        action = grip.acting_on(body)
        if action is None:
            row.append(0.0)
        elif isinstance(name, Point):
            row.append(action.about(bodies.structure.position(name)))
        elif name == "H":
            row.append(action.along(RIGHT))
        else:
            row.append(action.along(UP))
    return row


def _rank(
    bodies: Bodies, equations: list[tuple[Body, str | Point]], matrix: list[list[float]]
) -> int:
    """Moments are measured in a typical length, so that the unit of length cannot sway it."""
    length = bodies.structure.typical_length
    unknowns = len(bodies.grips)
    scaled = np.array(matrix, float).reshape(len(equations), unknowns)
    for row, (_, name) in enumerate(equations):
        if isinstance(name, Point):
            scaled[row] *= 1 / length
    for column, bond in enumerate(bodies.grips):
        if bond.dimension == MOMENT:
            scaled[:, column] *= length
    return unknowns - int(null_space(scaled).shape[1])


def _rings(bodies: Bodies) -> int:
    """A body without a ring has one rigid joint fewer than parts. Each further joint closes one."""
    parts = len(bodies.bonded)
    # A joint is listed under both its node and its member.
    joints = sum(len(neighbours) for neighbours in bodies.bonded.values()) // 2
    return joints - parts + len(bodies.all)


def _motions(analysis: Analysis) -> list[Motion]:
    """Independent motions, each as local as the elimination of the others makes it."""
    basis = analysis.statics.motions()
    for k in range(basis.shape[1]):
        sizes = np.abs(basis[:, k])
        pivot = int(np.argmax(sizes > LARGE_ENOUGH * sizes.max()))
        own = basis[:, k] / basis[pivot, k]
        basis = basis - np.outer(own, basis[pivot])
        basis[:, k] = own
    kinematics = Kinematics(analysis.statics)
    return [kinematics.motion(column) for column in basis.T.tolist()]
