"""Determinacy by counting and by the rank of the equilibrium matrix. The structure may be movable."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..algebra.linear import null_space
from ..calculation.tree import Number, Step
from ..hand.resultants import RIGHT, UP
from ..mechanics.kinematics import Kinematics, Motion
from ..mechanics.statics import count
from ..model.quantities import MOMENT, Determinacy, Point, Quantity
from ..tasks.analysis import Analysis
from ..tasks.problem import Task
from ..tasks.registry import not_given
from ..tasks.working import Check, Working, answers_by
from .equilibrium.bodies import Bodies, Body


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

    def checks(self, analysis: Analysis) -> Iterable[Check]:
        statics = analysis.statics
        yield Check("the degree", self.steps["degree"].value, statics.degree, 1)
        yield Check(
            "the motions", self.steps["motions"].value, len(statics.matrix) - statics.rank, 1
        )


def solve(task: Task, analysis: Analysis) -> DeterminacyWorking:
    structure, bodies = analysis.structure, Bodies(analysis.structure)
    equations: list[tuple[Body, str | Point]] = []
    matrix = []
    for body in bodies.all:
        actions = [grip.acting_on(body) for grip in bodies.grips.values()]
        equations += [(body, "H"), (body, "V")]
        matrix += [[a.along(way) if a else 0.0 for a in actions] for way in (RIGHT, UP)]
        if not bodies.is_joint(body):
            nodes = (
                node
                for node in structure.nodes
                if node in body or any(node in n.split("-") for n in body)
            )
            pole = Point(next(nodes))
            equations.append((body, pole))
            matrix.append([a.about(structure.position(pole)) if a else 0.0 for a in actions])
    length = structure.typical_length
    rows = np.array([1 / length if isinstance(name, Point) else 1 for _, name in equations])
    columns = np.array([length if bond.dimension == MOMENT else 1 for bond in bodies.grips])
    unknowns = len(bodies.grips)
    scaled = np.array(matrix, float).reshape(len(rows), unknowns) * rows[:, None] * columns
    rank = Step(Number(unknowns - null_space(scaled).shape[1]))
    rings = sum(map(len, bodies.bonded.values())) // 2 - len(bodies.bonded) + len(bodies.all)
    steps = {
        "count": Step(Number(count(structure).degree)),
        "rank": rank,
        "degree": Step(Number(unknowns) - rank + Number(3) * rings),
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


def _motions(analysis: Analysis) -> list[Motion]:
    """Independent motions, each as local as the elimination of the others makes it."""
    basis = analysis.statics.motions()
    for k in range(basis.shape[1]):
        sizes = np.abs(basis[:, k])
        pivot = int(np.argmax(sizes > 0.3 * sizes.max()))
        own = basis[:, k] / basis[pivot, k]
        basis = basis - np.outer(own, basis[pivot])
        basis[:, k] = own
    kinematics = Kinematics(analysis.statics)
    return [kinematics.motion(column) for column in basis.T.tolist()]
