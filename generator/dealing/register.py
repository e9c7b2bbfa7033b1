"""Giving each student a fair variant of each problem, apart from the other students' variants.

Each student's first draw is kept unless it clashes with what has been handed out. Then the
student's further candidates are searched for one without a clash, or else for the least bad.
Say a template has 30 fair variants for 40 students. The first 30 students get one each. For the
31st the search finds only repeats, so it takes one that no neighbour has, and notes the lack. The
last nine then search only briefly, and the lecturer is warned.
"""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..answer_key.numeric_key import NumericKey
from ..answer_key.problem_record import ProblemRecord
from ..fairness.copy_distance import COPIED_SHARE, HandedOut
from ..fairness.rules import ATTEMPTS
from ..formats.sheet_file import Sheet
from ..issued.issued_file import excluded_records
from ..issued.roster import numbered_copies
from ..variants.variant import Variant
from .deck import Candidate, Deck, Drawer, DrawnProblem, Signature, issued_variant, signature
from .points import review_void, voided

REDRAWS = 2000
# Once a problem has run out of variants, a short search keeps the repeats even.
REDRAWS_WHEN_EXHAUSTED = 24
# The fair variants that are tried in search of one whose answers lie apart.
TRIES = 12
# How many students on either side in the roster count as neighbours, while the template allows.
NEIGHBOURS = 16
# Answers that would earn more than this share of the points are the same.
ALL_POINTS = 0.999
LACKS = {
    "unfair": "has hardly any fair variants, so some students have an unfair one",
    "repeats": "has too few variants, so some students share one",
    "near": "has too few different answers, so copying a neighbour's can earn points",
}


class Clash(NamedTuple):
    """What speaks against a variant, the worst first, so that the lesser of two is the better.

    `uses` counts the students who have it already. `nearness` is one over the distance in the
    roster to the nearest student whose answers could be copied.
    """

    unfair: bool = False
    same_as_neighbour: bool = False
    uses: int = 0
    nearness: float = 0.0
    same_answers: bool = False


NO_CLASH = Clash()


class _WeighedCandidate(NamedTuple):
    """`drawn` is None unless the candidate has been solved and is fair."""

    clash: Clash
    candidate: Candidate
    drawn: DrawnProblem | None


def fair_variants(sheet: Sheet, count: int) -> tuple[list[list[Variant]], list[str]]:
    """For each problem the variants of `count` numbered copies, and the warnings."""
    deck = Deck.of(sheet)
    register = Register(deck)
    hands = []
    for place, student in enumerate(numbered_copies(count)):
        drawer = Drawer(student.id)
        hands.append(register.admit(drawer, place, deck.first_draws(drawer)))
    variants = []
    for slot in range(len(sheet.pools)):
        variants.append([issued_variant(sheet, slot, hand[slot]) for hand in hands])
    return variants, [*register.warnings(), *review_void(sheet, hands)]


@dataclass
class _Slot:
    """What has been handed out for one problem, and how far the rules have had to give way.

    `places` holds who has each variant, and `answers` the answers of each template.
    """

    places: dict[Signature, list[int]] = field(default_factory=lambda: defaultdict(list))
    answers: dict[str, HandedOut] = field(default_factory=lambda: defaultdict(HandedOut))
    reach: int = NEIGHBOURS
    crowded: bool = False
    lacks: set[str] = field(default_factory=set)

    @property
    def redraws(self) -> int:
        if "repeats" in self.lacks or "unfair" in self.lacks:
            return REDRAWS_WHEN_EXHAUSTED
        return REDRAWS

    def give_way(self, clash: Clash) -> None:
        """A rule that one student's search could not meet is eased, or every search would be long."""
        if clash.unfair:
            self.lacks.add("unfair")
        elif clash.uses:
            self.lacks.add("repeats")
        elif clash.nearness == 1:
            self.lacks.add("near")
        if clash.nearness:
            self.reach = max(1, self.reach // 2)
        if clash.same_answers:
            self.crowded = True


class Register:
    """The variants handed out so far. A student's `place` is their position in the roster."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        self.slots = [_Slot() for _ in deck.sheet.pools]
        self.excluded = set(map(_signature, excluded_records(deck.sheet)))
        self.unfair: set[Signature] = set()

    def note(self, place: int, records: Collection[ProblemRecord]) -> None:
        for slot, record in zip(self.slots, records, strict=True):
            slot.places[_signature(record)].append(place)
            if isinstance(record.key, NumericKey) and not record.is_invented:
                slot.answers[record.template].add(place, record.key.answers)

    def admit(self, drawer: Drawer, place: int, first: list[DrawnProblem]) -> list[ProblemRecord]:
        """The student's first draws, with each one that clashes drawn again."""
        records = [drawn.record for drawn in first]
        for index, drawn in enumerate(first):
            mark = _signature(drawn.record)
            # Nobody gets the same variant in two problems.
            barred = set(map(_signature, records[:index]))
            is_allowed = mark not in barred and mark not in self.excluded
            if is_allowed and self._clash(index, place, mark, drawn) == NO_CLASH:
                continue
            others = records[:index] + records[index + 1 :]
            own = [record.template for record in others]
            best = self._least_clashing(index, drawer, place, own, barred)
            if best.drawn:
                records[index] = best.drawn.record
            else:
                records[index] = self.deck.record(index, best.candidate)
            self.slots[index].give_way(best.clash)
        self.note(place, records)
        # Only now, so that `void` has no say in the draw.
        entries = self.deck.sheet.spec.problems
        return [voided(record, entry.void) for record, entry in zip(records, entries, strict=True)]

    def warnings(self) -> list[str]:
        found: list[str] = []
        for norm in self.deck.norms.values():
            found += norm.warnings
        for index, pool in enumerate(self.deck.sheet.pools):
            # A problem in symbols alone is meant to be the same for all.
            if pool and all(template.spec.symbols for template in pool.values()):
                continue
            for lack, text in LACKS.items():
                if lack in self.slots[index].lacks:
                    found.append(
                        f"problem {index + 1} {text}. Widen the ranges under [parameters], and see "
                        "`baustatik check`."
                    )
        return list(dict.fromkeys(found))

    def _least_clashing(
        self, index: int, drawer: Drawer, place: int, own: list[str], barred: Collection[Signature]
    ) -> _WeighedCandidate:
        """The first candidate without a clash, or else the one with the least."""
        best: _WeighedCandidate | None = None
        seen: set[Signature] = set()
        # Reaches one after TRIES fair candidates have been solved, or ATTEMPTS unfair ones.
        effort = 0.0
        for draw, candidate in enumerate(islice(self.deck.candidates(index, drawer, own), REDRAWS)):
            has_searched_enough = effort >= 1 or draw >= self.slots[index].redraws
            if best and (best.clash == NO_CLASH or has_searched_enough):
                break
            mark = candidate.signature
            if mark in seen or mark in self.excluded:
                continue
            seen.add(mark)
            drawn, cost = self._solve_if_new(index, candidate)
            effort += cost
            clash = self._clash(index, place, mark, drawn)
            if mark in barred:
                clash = clash._replace(same_as_neighbour=True, uses=clash.uses + 1)
            if best is None or clash < best.clash:
                best = _WeighedCandidate(clash, candidate, drawn)
        if best is None:
            raise self._all_excluded(index)
        return best

    def _solve_if_new(self, index: int, candidate: Candidate) -> tuple[DrawnProblem | None, float]:
        """Solves a candidate only if nothing is known against it yet. Also returns the effort."""
        mark = candidate.signature
        if mark in self.unfair or mark in self.slots[index].places:
            return None, 0.0
        if drawn := self.deck.if_fair(index, candidate):
            return drawn, 1 / TRIES
        self.unfair.add(mark)
        return None, 1 / ATTEMPTS

    def _all_excluded(self, index: int) -> InputError:
        return InputError(
            f"every variant of problem {index + 1} has been issued before. Widen the ranges "
            "under [parameters], or exclude fewer folders.",
            "exclude",
            str(self.deck.sheet.file),
        )

    def _clash(self, index: int, place: int, mark: Signature, drawn: DrawnProblem | None) -> Clash:
        slot = self.slots[index]
        unfair = mark in self.unfair if drawn is None else not drawn.fair
        if holders := slot.places.get(mark):
            has_neighbour = place - 1 in holders or place + 1 in holders
            return Clash(unfair, has_neighbour, len(holders))
        if drawn is None:
            return Clash(unfair)
        return self._copying(slot, place, drawn.record)._replace(unfair=unfair)

    def _copying(self, slot: _Slot, place: int, record: ProblemRecord) -> Clash:
        """How near in the roster sits a student whose answers would do for this variant."""
        norm = self.deck.norms.get(record.template)
        if norm is None or not norm.applies or not isinstance(record.key, NumericKey):
            return NO_CLASH
        handed_out = slot.answers[record.template]
        places, shares = handed_out.copied_shares(record.key.answers, norm.fixed)
        distance = np.abs(places[shares >= COPIED_SHARE] - place).min(initial=math.inf)
        return Clash(
            nearness=1 / distance if distance <= slot.reach else 0.0,
            same_answers=not slot.crowded and bool((shares > ALL_POINTS).any()),
        )


def _signature(record: ProblemRecord) -> Signature:
    return signature(record.template, record.values)
