"""How far each part of a chain moves: one by the work of the drivers, and the others in turn.

A part's *measure* is its rotation or, if it only translates, its u or w. Two parts move their
relative pole alike, which gives the measure of one from that of the other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..algebra.polynomial import Side
from ..algebra.scalars import snap
from ..calculation.solve_in_order import opposite, scaled
from ..calculation.tree import Expr, Number, Step, Sum
from ..model.quantities import Point
from ..model.structure import FREEDOMS, Member
from .chain_parts import Chain
from .measures import Spot, X, Z, signed_sum, with_sign
from .pole_places import PoleFinder
from .pole_rays import GROUND, ONE, ZERO, Pair, Site, Way, pair_of, product, quotient, site_at
from .resultants import Action

AXES = {"u": X, "w": Z}


@dataclass(frozen=True)
class Transfer:
    """The measure of `part` is that of the `known` one, times `top` over `bottom`."""

    known: int
    part: int
    top: Expr
    bottom: Expr

    def applied(self, measure: Expr) -> Expr:
        if with_sign(self.top, self.top.value) is ONE:
            size = with_sign(self.bottom, self.bottom.value)
            moved = measure if size is ONE else measure / size
            return with_sign(moved, self.top.value * self.bottom.value)
        ratio = quotient(self.top, self.bottom)
        return with_sign(with_sign(ratio, ratio.value) * measure, ratio.value)


class Rotations:
    """The working, in the order in which it is printed.

    `poles` are those that it uses. `ratios` relate the driven parts to the first of them, and
    Σ lever · measure = `work` gives that one's size. `measures` holds each part's, and `transfers`
    says from which part it came. A measure that no poles lead to is read off the motion, and then
    the working is not `complete`.
    """

    def __init__(
        self,
        chain: Chain,
        drivers: Sequence[tuple[int, Action]],
        work: float,
        letter: str,
        turn: int,
    ) -> None:
        self.chain = chain
        self.drivers = drivers
        self.work = work
        self.letter = letter
        self.turn = turn
        self.complete = True
        self.levers: list[tuple[int, Expr]] = []
        self.ratios: dict[int, Step] = {}
        self.measures: dict[int, Step] = {}
        self.transfers: dict[int, Transfer] = {}
        self._finder = PoleFinder(chain)
        self._wanted = self._wanted_parts([part for part, _ in drivers])
        for seed in self._wanted:
            if seed not in self.measures:
                self._start_from(seed, drivers)
        used = [pair_of(step.known, step.part) for step in self.transfers.values()]
        used += [(GROUND, part) for part in self.measures if self._finder.find(GROUND, part)]
        self.poles = self._finder.needed_for(used)

    def name(self, part: int) -> str:
        kind = self._kind(part)
        letter = self.letter if kind == "phi" else kind
        return rf"{letter}_{{\text{{{numeral(part + 1)}}}}}"

    def movement(self, kind: str, point: Point, side: Side | None = None) -> Expr:
        """u, w or phi of a point: its part's measure times its lever arm about the pole."""
        motion = self.chain.motion
        value = motion.at(point, side)[FREEDOMS.index(kind)]
        if not value:
            return Number(0.0)
        part = self.chain.part_of(point, side, turning=kind == "phi")
        site = site_at(motion.structure, motion.structure.position(point))
        if part in self.measures and site and self._finder.find(GROUND, part):
            return scaled(self.measures[part], self._share(part, kind, site))
        if point.member and motion.structure.members[point.member].bar:
            return self._on_bar(motion.structure.members[point.member], kind, point.x)
        return Number(self.turn * value if kind == "phi" else value)

    def _on_bar(self, bar: Member, kind: str, x: float) -> Expr:
        """From the movements of its ends."""
        if kind != "phi":
            first, last = (self.movement(kind, Point(end.name)) for end in (bar.start, bar.end))
            if bar.node_at(x):
                return last if x else first
            before = signed_sum(Spot(bar, x, x).beyond(0.0))
            return Sum([first, Sum([last, opposite(first)]) * before / Number(bar.length)])
        kind, arm = "w", bar.start.x - bar.end.x
        if not arm:
            kind, arm = "u", bar.end.z - bar.start.z
        first, last = (self.movement(kind, Point(end.name)) for end in (bar.start, bar.end))
        return with_sign(Sum([last, opposite(first)]) / Number(abs(arm)), self.turn * arm)

    def _wanted_parts(self, driven: list[int]) -> list[int]:
        """The driven ones first. A bar counts only if it has a moving end on no other part."""
        parts = self.chain.parts
        wanted = list(dict.fromkeys(driven))
        wanted += [i for i, part in enumerate(parts) if not part.is_bar and i not in wanted]
        for i, part in enumerate(parts):
            for end in part.pieces[0].ends:
                moves = any(snap(value, self.chain.motion.size) for value in part.movement(end))
                if moves and not any(parts[other].holds(end) for other in wanted):
                    wanted.append(i)
        return wanted

    def _kind(self, part: int) -> str:
        """Of its measure."""
        moving = self.chain.parts[part]
        if moving.rotation:
            return "phi"
        _, down = moving.shift
        return "w" if down else "u"

    def _share(self, part: int, kind: str, site: Site) -> Expr:
        """The movement of the part's point at this site, per measure."""
        pole = self._finder.placed[GROUND, part]
        if pole.site is None:
            return self._shift(part, kind)
        if kind == "u":
            return with_sign(site.beyond(pole.site, Z), self.turn)
        if kind == "w":
            return with_sign(site.beyond(pole.site, X), -self.turn)
        return ONE

    def _shift(self, part: int, kind: str) -> Expr:
        """Likewise for a part that translates, which is across the way to its pole."""
        way = self._finder.placed[GROUND, part].way
        if kind == self._kind(part):
            return ONE
        if kind == "u" and way[Z].value:
            return opposite(quotient(way[Z], way[X]))
        return ZERO

    def _start_from(self, seed: int, drivers: Sequence[tuple[int, Action]]) -> None:
        transfers = {transfer.part: transfer for transfer in self._spread(seed)}
        reached = [seed, *transfers]
        has_pole = self._finder.find(GROUND, seed)
        size: Expr | None = None
        if has_pole and drivers and all(part in reached for part, _ in drivers):
            size = self._by_work(seed, drivers, transfers)
        if size is None:
            self.complete = False
            size = self._read_off(seed)
        self.measures[seed] = Step(size, name=self.name(seed))
        for part, transfer in transfers.items():
            if part in self.ratios:
                moved = self.ratios[part] * self.measures[seed]
            else:
                moved = transfer.applied(self.measures[transfer.known])
            self.measures[part] = Step(moved, name=self.name(part))
        self.transfers |= transfers

    def _read_off(self, part: int) -> Expr:
        moving = self.chain.parts[part]
        if moving.rotation:
            return Number(self.turn * moving.rotation, "fraction")
        return Number(moving.shift[AXES[self._kind(part)]], "fraction")

    def _by_work(
        self, seed: int, drivers: Sequence[tuple[int, Action]], transfers: dict[int, Transfer]
    ) -> Expr | None:
        def ratio(part: int) -> Expr:
            if part == seed:
                return ONE
            if part not in self.ratios:
                transfer = transfers[part]
                if transfer.known == seed:
                    found = quotient(transfer.top, transfer.bottom)
                else:
                    found = transfer.applied(ratio(transfer.known))
                self.ratios[part] = Step(found, style="factor")
            return self.ratios[part]

        self.levers = [(part, self._lever(part, action)) for part, action in drivers]
        unit_work = signed_sum(product(lever, ratio(part)) for part, lever in self.levers)
        if not unit_work.value:
            return None
        return quotient(Number(self.work), unit_work)

    def _lever(self, part: int, action: Action) -> Expr:
        """The driver's work per measure of its part."""
        site = site_at(self.chain.motion.structure, action.place)
        assert site
        if action.way is None:
            return with_sign(self._share(part, "phi", site), self.turn * action.sense)
        terms = []
        for kind, cosine in zip("uw", action.way, strict=True):
            share = with_sign(self._share(part, kind, site), action.sense * cosine)
            if action.is_inclined:
                share = product(Number(abs(cosine)), share)
            if cosine:
                terms.append(share)
        return signed_sum(terms)

    def _spread(self, seed: int) -> Iterator[Transfer]:
        """To all wanted parts that can be reached, the nearest first."""
        reached = [seed]
        if not self._finder.find(GROUND, seed):
            return
        while any(part not in reached and part not in self.measures for part in self._wanted):
            found = (self._transfer(known, part) for known, part in self._next_pairs(reached))
            transfer = next(filter(None, found), None)
            if transfer is None:
                return
            reached.append(transfer.part)
            yield transfer

    def _next_pairs(self, reached: list[int]) -> list[Pair]:
        """Wanted parts before bars, joined ones before others, and plain poles first."""
        joined = {(link.first, link.second) for link in self.chain.links}
        taken = [*reached, *self.measures]
        pairs = [(i, k) for i in reached for k in range(len(self.chain.parts)) if k not in taken]

        def remoteness(pair: Pair) -> tuple[bool, bool, bool]:
            _, part = pair
            pole = self._finder.placed.get((GROUND, part))
            needs_rays = pole is None or bool(pole.rays)
            return part not in self._wanted, pair_of(*pair) not in joined, needs_rays

        return sorted(pairs, key=remoteness)

    def _transfer(self, known: int, part: int) -> Transfer | None:
        if not self._finder.find(GROUND, part):
            return None
        common = self._finder.find(known, part)
        if common is None:
            return None
        if common.site is None:
            return self._across_slide(known, part, common.way)
        options = []
        for kind in "wu":
            top, bottom = (self._share(i, kind, common.site) for i in (known, part))
            if top.value and bottom.value:
                options.append(Transfer(known, part, top, bottom))
        return min(options, key=lambda found: _size(found.top) + _size(found.bottom), default=None)

    def _across_slide(self, known: int, part: int, way: Way) -> Transfer | None:
        """Two such parts turn alike. If they translate, they move alike along the way to their pole."""
        if self._kind(part) == "phi":
            return Transfer(known, part, ONE, ONE)

        def along(i: int) -> Expr:
            return signed_sum(product(way[AXES[kind]], self._shift(i, kind)) for kind in AXES)

        top, bottom = along(known), along(part)
        return Transfer(known, part, top, bottom) if top.value and bottom.value else None


def _size(expr: Expr) -> int:
    """How much there is to write. A worked distance counts double, since it has more digits."""
    if isinstance(expr, Step):
        return 2
    return sum(map(_size, expr.operands)) or 1


def numeral(count: int) -> str:
    """Parts are numbered I, II, III, …"""
    if count >= 40:
        return str(count)
    tens, ones = divmod(count, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]
