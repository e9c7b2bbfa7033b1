"""The order in which a teacher takes the free bodies of a determinate structure."""

from collections.abc import Collection, Hashable, Iterable
from functools import cached_property
from itertools import chain
from typing import cast

from ...calculation.solve_in_order import (
    Equation,
    Stage,
    pair_among,
    smallest_system,
)
from ...hand.resultants import RIGHT
from ...model.quantities import Reaction
from .bodies import Body, Bond
from .progress import Progress, Unknowns, forces_in
from .sections import Sections
from .sums import Sums
from .zero_bars import zero_bar_at


class Route:
    """Solves one free body after another, and one unknown at a time wherever that is possible.

    1. The whole structure, if it has just three reactions. A truss finds its reactions anyway.
    2. The zero-force bars, and Ritter's cuts or single joints if only a few bars are wanted.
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
        self.progress = Progress(sums)
        self.missing = self.progress.missing
        self._parts = [body for body in self.bodies.all if not self.bodies.is_joint(body)]
        self._joints = self._in_sweep(filter(self.bodies.is_joint, self.bodies.all))

    def find_all(self, wanted: Collection[str]) -> list[Stage]:
        """Returns the stages that the `wanted` bars need, or all if they are not just a few."""
        if len(self.structure.reactions) == 3:
            self.progress.visit(self.bodies.whole, self.structure.reactions)
        if self.structure.is_truss:
            self._find_reactions()
        self._find_zero_bars()
        first_stages = len(self.progress.stages)
        bars = self._few_bars(wanted)
        if bars is not None:
            self._cut_through(bars)
        while self.missing:
            if not self._take_ready_bodies():
                self._take_any()
        if bars is None:
            return self.progress.stages
        return self.progress.stages[:first_stages] + _leading_to(
            bars, self.progress.stages[first_stages:]
        )

    def _find_reactions(self) -> None:
        """Of a truss with more than three, such as one with three hinges."""
        while reactions := [r for r in self.structure.reactions if r in self.missing]:
            groups = [body for body in self._groups if not self.bodies.is_joint(body)]
            drafts = [
                draft
                for draft in self.progress.drafts([*self._lone_supports(), *groups])
                if all(isinstance(bond, Reaction) for bond in self.progress.open_in(draft))
            ]
            singles = self.progress.singles(drafts, reactions)
            singles.sort(key=lambda draft: draft.subject not in self._joints)
            singles.sort(key=lambda draft: draft.subject not in self.progress.visited)
            chosen = singles[:1] or pair_among(drafts, reactions)
            if not chosen:
                return
            self.progress.solve(chosen)

    def _lone_supports(self) -> list[Body]:
        """The joints with just one bar."""
        return [joint for joint in self._joints if len(self.sums.cut_bars(joint)) == 1]

    def _find_zero_bars(self) -> None:
        """Each one that is found may reveal another at its far end."""
        count = None
        while count != len(self.progress.stages):
            count = len(self.progress.stages)
            for joint in self._joints:
                if stage := zero_bar_at(self.sums, joint, self.progress.values):
                    self.progress.note(stage)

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
        """The one that gives most of the wanted bars, and then the one with the shortest sums.

        A new section that needs other bars' forces comes after any joint.
        """
        progress = self.progress
        # A cut round one joint is worked at that joint, and not on all the rest.
        sides = [side for side in sides if self.bodies.whole - side not in self._joints]
        steps = {side: progress.steps_on(side, wanted) for side in sides}
        for joint in self._joints:
            if any(bond in wanted for bond in self.sums.bonds(joint)):
                steps[joint] = self._steps_at_joint(joint, wanted)
        ranks = {}
        for body, drafts in steps.items():
            if drafts:
                gain = len([bond for bond in forces_in(drafts) if bond in wanted])
                leans = body not in progress.visited and progress.leans_on_bars(drafts[0])
                effort = sum(map(progress.effort, drafts)) + len(self.sums.bonds(body))
                ranks[body] = leans, -gain, effort, len(body)
        if not ranks:
            return False
        self._solve_in_turn(steps[min(ranks, key=ranks.__getitem__)])
        return True

    def _steps_at_joint(self, joint: Body, wanted: Unknowns) -> list[Equation]:
        """Where no sum gives a wanted bar at once, the joint's other open bar may come first."""
        if drafts := self.progress.steps_on(joint, wanted):
            return drafts
        return self._all_steps_at(joint)

    def _all_steps_at(self, joint: Body) -> list[Equation]:
        """Those that give all its open forces, if they are just one or two."""
        count = len(self.progress.open_on(joint))
        if not 0 < count <= 2:
            return []
        drafts = self.progress.steps_on(joint, self.missing)
        if len(drafts) == count:
            return drafts
        return pair_among(self.sums.drafts(joint), self.missing)

    def _solve_in_turn(self, drafts: list[Equation]) -> None:
        """One by one, unless they are a pair."""
        if len(self.progress.open_in(drafts[0])) > 1:
            self.progress.solve(drafts)
            return
        for draft in drafts:
            self.progress.solve([draft])

    def _take_helper(self, sides: list[Body], wanted: Unknowns) -> bool:
        """Finds a bar that keeps an equation from giving a wanted one."""
        drafts = sorted(self.progress.drafts(sides), key=self.progress.effort)
        drafts.sort(key=lambda draft: len(self.progress.open_in(draft)))
        for draft in drafts:
            unknowns = self.progress.open_in(draft)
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
        if whole in self.progress.visited:
            # One half of a three-hinged frame is enough, and the less loaded one is simpler.
            ready.sort(key=lambda part: len(self.sums.loads(part)))
            # Going on to a new part is easier to follow than going back to one that was left.
            ready = sorted(ready, key=lambda part: part in self.progress.visited)[:1]
        for part in ready:
            self.progress.visit(part, self.missing)
            if whole in self.progress.visited:
                self.progress.visit(whole, self.missing)
        return bool(ready)

    def _take_joint(self, joint: Body) -> bool:
        if drafts := self._all_steps_at(joint):
            self._solve_in_turn(drafts)
        return bool(drafts)

    def _is_ready(self, part: Body, known: Unknowns = ()) -> bool:
        """In a straight beam, the forces along it are a matter of their own, and can wait."""
        unknowns = [bond for bond in self.progress.open_on(part) if bond not in known]
        if self._is_straight:
            actions = self.sums.bonds(part)
            unknowns = [bond for bond in unknowns if abs(actions[bond].along(RIGHT)) != 1]
        if not 0 < len(unknowns) <= 3:
            return False
        return forces_in(self.progress.steps_on(part, self.missing, known)).issuperset(unknowns)

    def _take_any(self) -> None:
        """At best a body that makes a part ready, and else one that has been drawn."""
        bodies = list(dict.fromkeys([*self.progress.visited, *self._groups]))
        beams = [body for body in bodies if not self.bodies.is_joint(body)]
        for body in chain(filter(self._makes_a_part_ready, beams), beams):
            if self.progress.visit(body, self.missing):
                return
        sides = self._sides(self.missing) if self._joints else []
        if self._take_best_cut(sides, self.missing):
            return
        if any(self.progress.visit(joint, self.missing) for joint in self._joints):
            return
        drafts = sorted(self.progress.drafts([*bodies, *sides]), key=self.progress.effort)
        reactions = [bond for bond in self.missing if isinstance(bond, Reaction)]
        outer = [draft for draft in drafts if set(self.progress.open_in(draft)) <= set(reactions)]
        chosen = pair_among(outer, reactions) or smallest_system(drafts, list(self.missing))
        whole = self.bodies.whole
        self.progress.solve(sorted(chosen, key=lambda draft: draft.subject != whole))
        if whole in self.progress.visited:
            self.progress.visit(whole, self.missing)

    def _makes_a_part_ready(self, body: Body) -> bool:
        known = forces_in(self.progress.steps_on(body, self.missing))
        return bool(known) and any(self._is_ready(part, known) for part in self._parts)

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
