"""The order in which a teacher takes the free bodies of a determinate structure."""

from collections.abc import Collection, Hashable, Iterable
from functools import cached_property
from typing import cast

from ...calculation.solve_in_order import (
    Equation,
    Stage,
    pair_among,
    smallest_system,
    solve_stage,
)
from ...calculation.tree import Step
from ...hand.resultants import RIGHT
from ...model.quantities import Dimension, Reaction
from .bodies import Body, Bond, HingeForce
from .sections import Sections
from .sums import Sums
from .zero_bars import zero_bar_at

# Ritter's cut is meant to give a bar without the help of others, so each one that it uses counts
# like so many loads.
FOUND_BAR_EFFORT = 3

Unknowns = Collection[Hashable]


class Route:
    """Solves one free body after another, and one unknown at a time wherever that is possible.

    1. The whole structure, if it has just three reactions. A truss finds its reactions anyway.
    2. The zero-force bars, and Ritter's cuts if only a few bars are wanted.
    3. Each part or joint as soon as it can give all forces on it. Parts that are ready at the
       same time come before those that had to wait for them.
    4. Failing that, any one equation with one unknown, then a pair, and then a larger system.

    A hinged beam has the parts a–b–g, g–h and h–c–d. Only the suspended span g–h is ready at
    first, and its hinge forces make both others ready. A three-hinged frame has no ready part. If
    its feet are level, rule 4 finds the vertical reactions on the whole, and then each half is
    ready. If they are not, it takes a pair: ΣM about a foot on the whole, and about the hinge on
    the other half.
    """

    def __init__(self, sums: Sums) -> None:
        self.sums = sums
        self.bodies = sums.bodies
        self.structure = sums.structure
        self.stages: list[Stage] = []
        self.values: dict[Hashable, Step] = {}
        self.missing: dict[Hashable, Dimension] = {
            bond: bond.dimension for bond in self.bodies.grips
        }
        self._visited: list[Body] = []
        self._parts = [body for body in self.bodies.all if not self.bodies.is_joint(body)]
        self._joints = self._in_sweep(filter(self.bodies.is_joint, self.bodies.all))

    def find_all(self, wanted: Collection[str]) -> list[Stage]:
        """Returns the stages that the `wanted` bars need, or all if they are not just a few."""
        if len(self.structure.reactions) == 3:
            self._visit(self.bodies.whole, self.structure.reactions)
        if self.structure.is_truss:
            self._find_reactions()
        self._find_zero_bars()
        first_stages = len(self.stages)
        bars = self._few_bars(wanted)
        if bars is not None:
            self._cut_through(bars)
        while self.missing:
            if not self._take_ready_bodies():
                self._take_any()
        if bars is None:
            return self.stages
        return self.stages[:first_stages] + _leading_to(bars, self.stages[first_stages:])

    def _find_reactions(self) -> None:
        """Of a truss with more than three, such as one with three hinges."""
        while reactions := [r for r in self.structure.reactions if r in self.missing]:
            groups = [body for body in self._groups if not self.bodies.is_joint(body)]
            drafts = [
                draft
                for draft in self._drafts(groups)
                if all(isinstance(bond, Reaction) for bond in self._open(draft))
            ]
            singles = self._singles(drafts, reactions)
            singles.sort(key=lambda draft: draft.subject not in self._visited)
            chosen = singles[:1] or pair_among(drafts, reactions)
            if not chosen:
                return
            self._solve(chosen)

    def _find_zero_bars(self) -> None:
        """Each one that is found may reveal another at its far end."""
        count = None
        while count != len(self.stages):
            count = len(self.stages)
            for joint in self._joints:
                if stage := zero_bar_at(self.sums, joint, self.values):
                    self._note(stage)

    def _few_bars(self, wanted: Collection[str]) -> list[Hashable] | None:
        """The forces of the wanted bars, unless they are most of those that are still open."""
        members = self.structure.members
        bars: list[Hashable] = [members[name].outer("N", 0.0) for name in wanted]
        if not bars or not self.structure.is_truss or self.structure.hinges:
            return None
        still_open = [bar for bar in bars if bar in self.missing]
        if 2 * len(still_open) > len(self.missing):
            return None
        return still_open

    def _cut_through(self, bars: list[Hashable]) -> None:
        """Where no cut gives a bar by itself, another bar that the cut passes is found first."""
        while wanted := [bar for bar in bars if bar in self.missing]:
            sides = self._sides(wanted)
            if not self._take_best_cut(sides, wanted) and not self._take_helper(sides, wanted):
                return

    def _take_best_cut(self, sides: list[Body], wanted: Unknowns) -> bool:
        """The one that gives most of the wanted bars, and then the one with the shortest sums."""
        options = []
        for side in sides:
            if drafts := self._chain(side, wanted):
                effort = sum(map(self._effort, drafts)) + len(self.sums.bonds(side))
                options.append((-len(drafts), effort, len(side), len(options), side))
        if options:
            self._visit(min(options)[-1], wanted)
        return bool(options)

    def _take_helper(self, sides: list[Body], wanted: Unknowns) -> bool:
        """Finds a bar that keeps an equation from giving a wanted one."""
        drafts = sorted(self._drafts(sides), key=lambda d: (len(self._open(d)), self._effort(d)))
        for draft in drafts:
            unknowns = self._open(draft)
            helpers = [unknown for unknown in unknowns if unknown not in wanted]
            is_in_reach = len(unknowns) - len(helpers) == 1 and len(helpers) <= 2
            if is_in_reach and self._take_best_cut(self._sides(helpers), helpers):
                return True
        return False

    def _sides(self, bonds: Iterable[Hashable]) -> list[Body]:
        found: list[Body] = []
        for bond in bonds:
            found += self._sections.through(cast(Bond, bond))
        return list(dict.fromkeys(found))

    def _take_ready_bodies(self) -> bool:
        """The first joint that is ready, or else all parts that are."""
        if any(map(self._take_joint, self._joints)):
            return True
        whole = self.bodies.whole
        ready = [part for part in self._parts if self._is_ready(part)]
        if whole in self._visited:
            # One half of a three-hinged frame is enough, and the less loaded one is simpler.
            ready = sorted(ready, key=lambda part: len(self.sums.loads(part)))[:1]
        for part in ready:
            self._visit(part, self.missing)
            if whole in self._visited:
                self._visit(whole, self.missing)
        return bool(ready)

    def _take_joint(self, joint: Body) -> bool:
        count = len(self._open_on(joint))
        if not 0 < count <= 2:
            return False
        drafts = self._chain(joint, self.missing)
        if len(drafts) == count:
            for draft in drafts:
                self._solve([draft])
            return True
        pair = pair_among(self.sums.drafts(joint), self.missing)
        if pair:
            self._solve(pair)
        return bool(pair)

    def _is_ready(self, part: Body) -> bool:
        """In a straight beam, the forces along it are a matter of their own, and can wait."""
        unknowns = self._open_on(part)
        if self._is_straight:
            actions = self.sums.bonds(part)
            unknowns = [bond for bond in unknowns if abs(actions[bond].along(RIGHT)) != 1]
        if not 0 < len(unknowns) <= 3:
            return False
        found = {bond for draft in self._chain(part, self.missing) for bond in draft.factors}
        return found.issuperset(unknowns)

    def _take_any(self) -> None:
        """A body that has been drawn is preferred, and a section is the last resort."""
        bodies = list(dict.fromkeys([*self._visited, *self._groups]))
        beams = [body for body in bodies if not self.bodies.is_joint(body)]
        if any(self._visit(body, self.missing) for body in beams):
            return
        sides = self._sides(self.missing) if self._joints else []
        if self._take_best_cut(sides, self.missing):
            return
        if any(self._visit(joint, self.missing) for joint in self._joints):
            return
        drafts = sorted(self._drafts([*bodies, *sides]), key=self._effort)
        reactions = [bond for bond in self.missing if isinstance(bond, Reaction)]
        outer = [draft for draft in drafts if set(self._open(draft)) <= set(reactions)]
        self._solve(pair_among(outer, reactions) or smallest_system(drafts, list(self.missing)))

    def _visit(self, body: Body, wanted: Unknowns) -> bool:
        drafts = self._chain(body, wanted)
        for draft in drafts:
            self._solve([draft])
        return bool(drafts)

    def _chain(self, body: Body, wanted: Unknowns) -> list[Equation]:
        """The body's equations that give one wanted unknown after another."""
        chain: list[Equation] = []
        found: set[Hashable] = set()
        while singles := self._singles(self.sums.drafts(body), wanted, found):
            chain.append(singles[0])
            found.update(singles[0].factors)
        return chain

    def _singles(
        self, drafts: Iterable[Equation], wanted: Unknowns, found: Unknowns = ()
    ) -> list[Equation]:
        """The short ones first. Hinge forces come last, after the moments about their hinge."""
        ranks = {}
        for draft in drafts:
            unknowns = [bond for bond in self._open(draft) if bond not in found]
            if len(unknowns) == 1 and unknowns[0] in wanted:
                ranks[draft] = isinstance(unknowns[0], HingeForce), self._effort(draft)
        return sorted(ranks, key=ranks.__getitem__)

    def _effort(self, draft: Equation) -> int:
        """About the number of terms that are not zero."""
        effort = draft.effort
        for bond in draft.factors:
            if bond not in self.values or self.values[bond].value:
                is_bar = self.structure.is_truss and not isinstance(bond, Reaction)
                effort += FOUND_BAR_EFFORT if is_bar else 1
        return effort

    def _solve(self, drafts: list[Equation]) -> None:
        involved = {bond for draft in drafts for bond in draft.factors}
        names = [bond for bond in self.missing if bond in involved]
        equations = [self.sums.written_out(draft) for draft in drafts]
        self._note(solve_stage(equations, names, self.missing, self.values))
        self._visited += [cast(Body, draft.subject) for draft in drafts]

    def _note(self, stage: Stage) -> None:
        self.stages.append(stage)
        self.values.update(stage.found)
        for bond in stage.found:
            del self.missing[bond]

    def _open(self, draft: Equation) -> list[Hashable]:
        return [bond for bond in draft.factors if bond in self.missing]

    def _open_on(self, body: Body) -> list[Bond]:
        return [bond for bond in self.sums.bonds(body) if bond in self.missing]

    def _drafts(self, bodies: Iterable[Body]) -> list[Equation]:
        return [draft for body in bodies for draft in self.sums.drafts(body)]

    def _in_sweep(self, joints: Iterable[Body]) -> list[Body]:
        """From left to right, or from the top down in a tower."""
        nodes = self.structure.nodes
        places = {name: (float(node.x), float(node.z)) for name, node in nodes.items()}
        xs, zs = zip(*places.values(), strict=True)
        if max(zs) - min(zs) > max(xs) - min(xs):
            places = {name: (z, x) for name, (x, z) in places.items()}
        return sorted(
            joints, key=lambda joint: min(places[name] for name in joint if name in nodes)
        )

    @cached_property
    def _is_straight(self) -> bool:
        return not any(member.direction[1] for member in self.structure.members.values())

    @cached_property
    def _groups(self) -> list[Body]:
        return self.bodies.groups()

    @cached_property
    def _sections(self) -> Sections:
        return Sections(self.bodies)


def _leading_to(bars: Iterable[Hashable], stages: list[Stage]) -> list[Stage]:
    """The stages that find these bars, and those that they build on."""
    needed = set(bars)
    kept = []
    for stage in reversed(stages):
        if not needed.isdisjoint(stage.found):
            kept.append(stage)
            for equation in stage.equations:
                needed.update(equation.factors)
    return kept[::-1]
