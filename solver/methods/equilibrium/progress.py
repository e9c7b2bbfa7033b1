"""The forces that have been found so far, and what a free body's sums can give next."""

from collections.abc import Collection, Hashable, Iterable
from typing import cast

from ...calculation.solve_in_order import Equation, Stage, solve_stage
from ...calculation.tree import Step
from ...model.quantities import Dimension, Reaction
from .bodies import Body, Bond, HingeForce
from .sums import Sums

# Ritter's cut is meant to give a bar without the help of others, so each one that it uses counts
# like so many loads.
FOUND_BAR_EFFORT = 3

Unknowns = Collection[Hashable]


class Progress:
    """`visited` lists the body of each equation that has been solved."""

    def __init__(self, sums: Sums) -> None:
        self.sums = sums
        self.structure = sums.structure
        self.stages: list[Stage] = []
        self.values: dict[Hashable, Step] = {}
        self.missing: dict[Hashable, Dimension] = {
            bond: bond.dimension for bond in sums.bodies.grips
        }
        self.visited: list[Body] = []

    def visit(self, body: Body, wanted: Unknowns) -> bool:
        drafts = self.steps_on(body, wanted)
        for draft in drafts:
            self.solve([draft])
        return bool(drafts)

    def steps_on(self, body: Body, wanted: Unknowns, known: Unknowns = ()) -> list[Equation]:
        """The body's equations that give one wanted unknown after another."""
        drafts: list[Equation] = []
        found = set(known)
        while singles := self.singles(self.sums.drafts(body), wanted, found):
            drafts.append(singles[0])
            found.update(singles[0].factors)
        return drafts

    def singles(
        self, drafts: Iterable[Equation], wanted: Unknowns, found: Unknowns = ()
    ) -> list[Equation]:
        """The short ones first, but in a section those that need no other bar.

        Hinge forces come last, after the moments about their hinge.
        """
        ranks = {}
        for draft in drafts:
            unknowns = [bond for bond in self.open_in(draft) if bond not in found]
            if len(unknowns) == 1 and unknowns[0] in wanted:
                is_hinge_force = isinstance(unknowns[0], HingeForce)
                ranks[draft] = is_hinge_force, self.leans_on_bars(draft), self.effort(draft)
        return sorted(ranks, key=ranks.__getitem__)

    def leans_on_bars(self, draft: Equation) -> bool:
        """Whether it is a sum over a section of a truss that holds more than one bar force."""
        if not self.structure.is_truss:
            return False
        bars = [bond for bond in draft.factors if not isinstance(bond, Reaction)]
        acting = [bar for bar in bars if bar not in self.values or self.values[bar].value]
        return len(acting) > 1 and not self.sums.bodies.is_joint(cast(Body, draft.subject))

    def effort(self, draft: Equation) -> int:
        """About the number of terms that are not zero."""
        effort = draft.effort
        for bond in draft.factors:
            if bond not in self.values or self.values[bond].value:
                is_bar = self.structure.is_truss and not isinstance(bond, Reaction)
                effort += FOUND_BAR_EFFORT if is_bar else 1
        return effort

    def solve(self, drafts: list[Equation]) -> None:
        involved = forces_in(drafts)
        names = [bond for bond in self.missing if bond in involved]
        equations = [self.sums.written_out(draft) for draft in drafts]
        self.note(solve_stage(equations, names, self.missing, self.values))
        self.visited += [cast(Body, draft.subject) for draft in drafts]

    def note(self, stage: Stage) -> None:
        self.stages.append(stage)
        self.values.update(stage.found)
        for bond in stage.found:
            del self.missing[bond]

    def open_in(self, draft: Equation) -> list[Hashable]:
        return [bond for bond in draft.factors if bond in self.missing]

    def open_on(self, body: Body) -> list[Bond]:
        return [bond for bond in self.sums.bonds(body) if bond in self.missing]

    def drafts(self, bodies: Iterable[Body]) -> list[Equation]:
        return [draft for body in bodies for draft in self.sums.drafts(body)]


def forces_in(drafts: Iterable[Equation]) -> set[Hashable]:
    return {bond for draft in drafts for bond in draft.factors}
