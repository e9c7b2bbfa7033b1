"""The pole plan of a kinematic chain: its rigid parts, and the points about which they turn.

The motion is known beforehand, from `Kinematics`, and tells which pieces form a part. The poles and
the rotations are then worked out from the dimensions, as a person would.

A beam rests on a pin at x = 0 and on rollers at 4 and 9, and has a hinge at 6. Release its moment
at x = 1, and it falls into three parts:

    I     0 to 1    pole at 0
    II    1 to 6    pole at 4    φ_II = φ_I · (1 − 0) / (1 − 4) = −1/3 φ_I
    III   6 to 9    pole at 9    φ_III = φ_II · (6 − 4) / (6 − 9) = 2/9 φ_I

Each ratio says that two parts move their joint alike. The released pair of moments sets the size.
For its influence line it does the work φ_I − φ_II = −1, so φ_I = −3/4, φ_II = 1/4 and φ_III = −1/6.
"""

from collections.abc import Collection, Sequence

from ..algebra.scalars import snap
from ..mechanics.kinematics import Motion
from .chain_parts import Chain, links_of, rigid_parts
from .part_rotations import Rotations as Rotations
from .part_rotations import numeral as numeral
from .resultants import DOWN, RIGHT, Action


class PolePlan(Chain):
    def rotations(
        self, drivers: Sequence[tuple[int | None, Action]], work: float, letter: str, turn: int = 1
    ) -> Rotations:
        """The `drivers` are unit forces on parts, whose `work` sets the size of the motion.

        `turn` is −1 where rotations count clockwise.
        """
        moving = [(part, action) for part, action in drivers if part is not None]
        working = [(part, action) for part, action in moving if self._does_work(part, action)]
        return Rotations(self, working, work, letter, turn)

    def _does_work(self, part: int, action: Action) -> bool:
        """A force does none if it points at its part's pole."""
        moving = self.parts[part]
        if action.way is None:
            return bool(moving.rotation)
        u, w = moving.movement(action.place)
        return bool(snap(u * action.along(RIGHT) + w * action.along(DOWN), self.motion.size))


def pole_plan(motion: Motion, cut_bars: Collection[str] = ()) -> PolePlan:
    parts = rigid_parts(motion, cut_bars)
    return PolePlan(motion, parts, tuple(links_of(parts, motion)))
