"""Giving each student a fair variant of each problem, apart from the other students' variants."""

import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..answer_key.key import keys_of
from ..answer_key.problem_record import Record
from ..fairness.copy_distance import COPIED_SHARE, HandedOut
from ..fairness.rules import ATTEMPTS
from ..formats.sheet_file import Sheet
from ..issued.issued_file import excluded_records
from ..issued.roster import numbered_copies
from ..variants.variant import Variant
from .deck import Candidate, Deck, Drawer, DrawnProblem, Signature, issued_variant, signature

# Once a problem has run out of variants, a short search keeps the repeats even.
REDRAWS, REDRAWS_WHEN_EXHAUSTED = 2000, 24
# The fair variants that are tried in search of one whose answers lie apart.
TRIES = 12
# How many students on either side in the roster count as neighbours, while the template allows.
NEIGHBOURS = 16
LACKS = {
    "unfair": "has hardly any fair variants, so some students have an unfair one",
    "repeats": "has too few variants, so some students share one",
    "near": "has too few different answers, so copying a neighbour's can earn points",
}


class Clash(NamedTuple):
    """What speaks against a variant, the worst first."""

    unfair: bool = False
    same_as_neighbour: bool = False
    uses: int = 0
    nearness: float = 0.0
    same_answers: bool = False


def fair_variants(sheet: Sheet, count: int) -> tuple[list[list[Variant]], list[str]]:
    """For each problem the variants of `count` numbered copies, and the warnings."""
    deck = Deck.of(sheet)
    register = Register(deck)
    drawers = [Drawer(student.id) for student in numbered_copies(count)]
    hands = [register.admit(d, place, deck.first_draws(d)) for place, d in enumerate(drawers)]
    slots = range(len(sheet.pools))
    variants = [[issued_variant(sheet, slot, hand[slot]) for hand in hands] for slot in slots]
    return variants, register.warnings()


@dataclass
class _Slot:
    """What has been handed out for one problem, and how far the rules have had to give way."""

    places: dict[Signature, list[int]] = field(default_factory=lambda: defaultdict(list))
    answers: dict[str, HandedOut] = field(default_factory=lambda: defaultdict(HandedOut))
    reach: int = NEIGHBOURS
    crowded: bool = False
    lacks: set[str] = field(default_factory=set)

    def give_way(self, clash: Clash) -> None:
        """A rule that one student's search could not meet is eased, or every search would be long."""
        if clash.unfair or clash.uses or clash.nearness == 1:
            self.lacks.add("unfair" if clash.unfair else "repeats" if clash.uses else "near")
        if clash.nearness:
            self.reach = max(1, self.reach // 2)
        self.crowded = self.crowded or clash.same_answers


class Register:
    """The variants handed out so far. A student's `place` is their position in the roster."""

    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        self.slots = [_Slot() for _ in deck.sheet.pools]
        self.excluded = set(map(_signature, excluded_records(deck.sheet)))
        self.unfair: set[Signature] = set()

    def note(self, place: int, records: list[Record]) -> None:
        for slot, record in zip(self.slots, records, strict=True):
            slot.places[_signature(record)].append(place)
            if record["template"] in self.deck.norms:
                slot.answers[record["template"]].add(place, keys_of(record))

    def admit(self, drawer: Drawer, place: int, first: list[DrawnProblem]) -> list[Record]:
        """The student's first draws, with each one that clashes drawn again."""
        records = [drawn.record for drawn in first]
        for index, drawn in enumerate(first):
            mark, barred = _signature(drawn.record), set(map(_signature, records[:index]))
            if (
                mark in barred
                or mark in self.excluded
                or any(self._clash(index, place, mark, drawn))
            ):
                own = [other["template"] for other in (*records[:index], *records[index + 1 :])]
                records[index], clash = self._redraw(index, drawer, place, own, barred)
                self.slots[index].give_way(clash)
        self.note(place, records)
        return records

    def warnings(self) -> list[str]:
        found = [warning for norm in self.deck.norms.values() for warning in norm.warnings]
        for number, (slot, pool) in enumerate(
            zip(self.slots, self.deck.sheet.pools, strict=True), 1
        ):
            # A problem in symbols alone is meant to be the same for all.
            if not pool or not all(template.spec.symbols for template in pool.values()):
                found += [
                    f"problem {number} {text}. Widen the ranges under [parameters], and see "
                    "`baustatik check`."
                    for lack, text in LACKS.items()
                    if lack in slot.lacks
                ]
        return list(dict.fromkeys(found))

    def _redraw(
        self, index: int, drawer: Drawer, place: int, own: list[str], barred: Collection[Signature]
    ) -> tuple[Record, Clash]:
        """The first candidate without a clash, or else the one with the least."""
        exhausted = self.slots[index].lacks & {"repeats", "unfair"}
        limit, effort = REDRAWS_WHEN_EXHAUSTED if exhausted else REDRAWS, 0.0
        best: tuple[Clash, Candidate, DrawnProblem | None] | None = None
        seen: set[Signature] = set()
        for draw, candidate in enumerate(islice(self.deck.candidates(index, drawer, own), REDRAWS)):
            if best and (not any(best[0]) or effort >= 1 or draw >= limit):
                break
            if (mark := candidate.signature) in seen or mark in self.excluded:
                continue
            seen.add(mark)
            drawn = None
            # A candidate is solved only if nothing is known against it yet.
            if mark not in self.unfair and mark not in self.slots[index].places:
                if not (drawn := self.deck.if_fair(index, candidate)):
                    self.unfair.add(mark)
                effort += 1 / (TRIES if drawn else ATTEMPTS)
            clash = self._clash(index, place, mark, drawn)
            if mark in barred:
                clash = clash._replace(same_as_neighbour=True, uses=clash.uses + 1)
            if best is None or clash < best[0]:
                best = clash, candidate, drawn
        if best is None:
            raise InputError(
                f"every variant of problem {index + 1} has been issued before. Widen the ranges "
                "under [parameters], or exclude fewer folders.",
                "exclude",
                str(self.deck.sheet.file),
            )
        clash, candidate, drawn = best
        return drawn.record if drawn else self.deck.record(index, candidate), clash

    def _clash(self, index: int, place: int, mark: Signature, drawn: DrawnProblem | None) -> Clash:
        slot, unfair = self.slots[index], not drawn.fair if drawn else mark in self.unfair
        if holders := slot.places.get(mark):
            return Clash(unfair, place - 1 in holders or place + 1 in holders, len(holders))
        norm = drawn and self.deck.norms.get(drawn.record["template"])
        if not drawn or not norm or not norm.applies:
            return Clash(unfair)
        answers = slot.answers[drawn.record["template"]]
        places, shares = answers.copied_shares(keys_of(drawn.record), norm.fixed)
        nearest = np.abs(places[shares >= COPIED_SHARE] - place).min(initial=math.inf)
        return Clash(
            unfair,
            nearness=1 / nearest if nearest <= slot.reach else 0.0,
            same_answers=not slot.crowded and bool((shares > 0.999).any()),
        )


def _signature(record: Record) -> Signature:
    return signature(record["template"], record["values"])
