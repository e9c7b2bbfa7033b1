"""Giving each student a fair variant of each problem, apart from the other students' variants."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..solver.errors import InputError
from .candidates import Candidate, Deck, Drawer, Signature, issued_variant, signature
from .copying import COPIED_SHARE, Key, Keys
from .fairness import ATTEMPTS
from .parameters import hashed
from .record import Record
from .roster import numbered_copies
from .sheet import Sheet
from .variant import Variant

# Once a problem has run out of variants, a short search keeps the repeats even.
REDRAWS, REDRAWS_WHEN_EXHAUSTED = 2000, 24
# The fair variants that are tried in search of one whose answers lie apart.
TRIES = 12
# How many students on either side in the roster count as neighbours, while the template allows.
NEIGHBOURS = 16
CODE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"


class Drawn(NamedTuple):
    """One problem of one student. It is light enough to pass between processes."""

    record: Record
    key: Key
    fair: bool


class Clash(NamedTuple):
    """What speaks against a variant, the worst first."""

    unfair: bool = False
    same_as_neighbour: bool = False
    uses: int = 0
    nearness: float = 0.0
    same_answers: bool = False


def variant_code(records: list[Record]) -> str:
    """Six characters that tell two worksheets apart at a glance."""
    number = hashed(*(signature(record["template"], record["values"]) for record in records))
    return "".join(CODE_LETTERS[number >> 5 * i & 31] for i in range(6))


def first_draws(deck: Deck, drawer: Drawer) -> list[Drawn]:
    """One student's problems, regardless of the other students. This part runs in parallel."""
    found: list[Drawn] = []
    for slot in range(len(deck.sheet.pools)):
        own = [drawn.record["template"] for drawn in found]
        candidate, variant, fair = deck.first_fair(slot, drawer, own)
        found.append(
            Drawn(deck.record(slot, candidate.name, variant), _key(deck, slot, variant), fair)
        )
    return found


def fair_variants(sheet: Sheet, count: int) -> tuple[list[list[Variant]], list[str]]:
    """For each problem the variants of `count` numbered copies, and the warnings."""
    deck = Deck.of(sheet)
    register = Register(deck)
    drawers = [Drawer(student.id) for student in numbered_copies(count)]
    hands = [register.admit(d, i, first_draws(deck, d)) for i, d in enumerate(drawers)]
    slots = range(len(sheet.pools))
    variants = [[issued_variant(sheet, slot, hand[slot]) for hand in hands] for slot in slots]
    return variants, register.warnings()


@dataclass
class _Slot:
    """What has been handed out for one problem, and how far the rules have had to give way."""

    places: dict[Signature, list[int]] = field(default_factory=lambda: defaultdict(list))
    keys: dict[str, Keys] = field(default_factory=lambda: defaultdict(Keys))
    reach: int = NEIGHBOURS
    crowded: bool = False
    gave_way: set[str] = field(default_factory=set)


class Register:
    """The variants handed out so far. A student's `place` is their position in the roster."""

    def __init__(self, deck: Deck, excluded: Iterable[Record] = ()) -> None:
        self.deck = deck
        self.slots = [_Slot() for _ in deck.sheet.pools]
        self.excluded = {_signature(record) for record in excluded}
        self.unfair: set[Signature] = set()

    def note(self, place: int, records: list[Record]) -> None:
        for slot, record in zip(self.slots, records, strict=True):
            slot.places[_signature(record)].append(place)
            keys = {name: answer["key"] for name, answer in record["answers"].items()}
            if "source" not in record:
                slot.keys[record["template"]].add(place, keys)

    def admit(self, drawer: Drawer, place: int, first: list[Drawn]) -> list[Record]:
        """The student's first draws, with each one that clashes drawn again."""
        records = [drawn.record for drawn in first]
        for index, (record, key, fair) in enumerate(first):
            barred = {_signature(earlier) for earlier in records[:index]}
            clash = self._clash(index, place, record["template"], _signature(record), key, fair)
            if any(clash) or _signature(record) in barred or _signature(record) in self.excluded:
                own = [other["template"] for other in (*records[:index], *records[index + 1 :])]
                records[index], clash = self._redraw(index, drawer, place, own, barred)
                self._give_way(self.slots[index], clash)
        self.note(place, records)
        return records

    def warnings(self) -> list[str]:
        sheet = self.deck.sheet
        found = [warning for norm in self.deck.norms.values() for warning in norm.warnings]
        for number, (slot, pool) in enumerate(zip(self.slots, sheet.pools, strict=True), 1):
            if pool and all(t.spec.symbols and not t.spec.parameters for t in pool.values()):
                continue
            lacks = {
                "uses": "has too few variants, so some students share one",
                "near": "has too few different answers, so copying a neighbour's can earn points",
                "unfair": "has hardly any fair variants, so some students have an unfair one",
            }
            found += [
                f"problem {number} {lacks[lack]}. Widen the ranges under [parameters], and see "
                "`baustatik check`."
                for lack in sorted(slot.gave_way)
            ]
        return list(dict.fromkeys(found))

    def _redraw(
        self, index: int, drawer: Drawer, place: int, own: list[str], barred: Collection[Signature]
    ) -> tuple[Record, Clash]:
        """The first candidate without a clash, or else the one with the least."""
        slot, effort = self.slots[index], 0.0
        limit = REDRAWS_WHEN_EXHAUSTED if slot.gave_way & {"uses", "unfair"} else REDRAWS
        best: tuple[Clash, Candidate, Variant | None] | None = None
        seen: set[Signature] = set()
        for draw, candidate in enumerate(islice(self.deck.candidates(index, drawer, own), REDRAWS)):
            if best and (not any(best[0]) or effort >= 1 or draw >= limit):
                break
            if (mark := candidate.signature) in seen or mark in self.excluded:
                continue
            seen.add(mark)
            clash, variant = self._weigh(index, place, candidate)
            if mark in barred:
                clash = clash._replace(same_as_neighbour=True, uses=clash.uses + 1)
            if variant:
                effort += 1 / (ATTEMPTS if clash.unfair else TRIES)
            if best is None or clash < best[0]:
                best = clash, candidate, variant
        if best is None:
            raise InputError(
                f"every variant of problem {index + 1} has been issued before. Widen the ranges "
                "under [parameters], or exclude fewer folders.",
                "exclude",
                str(self.deck.sheet.file),
            )
        clash, candidate, variant = best
        variant = variant or self.deck.solve(index, candidate)[0]
        return self.deck.record(index, candidate.name, variant), clash

    def _weigh(self, index: int, place: int, candidate: Candidate) -> tuple[Clash, Variant | None]:
        """A candidate is solved only if nothing is known against it yet."""
        mark, variant, key = candidate.signature, None, None
        if mark not in self.unfair and mark not in self.slots[index].places:
            variant, fair = self.deck.solve(index, candidate)
            key = _key(self.deck, index, variant)
            if not fair:
                self.unfair.add(mark)
        return self._clash(
            index, place, candidate.name, mark, key, mark not in self.unfair
        ), variant

    def _clash(
        self, index: int, place: int, name: str, mark: Signature, key: Key | None, fair: bool
    ) -> Clash:
        slot, norm = self.slots[index], self.deck.norms.get(name)
        if holders := slot.places.get(mark):
            return Clash(not fair, any(abs(p - place) == 1 for p in holders), len(holders))
        if key is None or norm is None or not norm.applies:
            return Clash(not fair)
        places, shares = slot.keys[name].copied_shares(key, norm.fixed)
        nearest = np.abs(places[shares >= COPIED_SHARE] - place).min(initial=math.inf)
        return Clash(
            unfair=not fair,
            nearness=1 / nearest if nearest <= slot.reach else 0.0,
            same_answers=not slot.crowded and bool((shares > 0.999).any()),
        )

    @staticmethod
    def _give_way(slot: _Slot, clash: Clash) -> None:
        """A rule that one student's search could not meet is eased, or every search would be long."""
        if clash.unfair:
            slot.gave_way.add("unfair")
        elif clash.uses:
            slot.gave_way.add("uses")
        elif clash.nearness == 1:
            slot.gave_way.add("near")
        if clash.nearness:
            slot.reach = max(1, slot.reach // 2)
        slot.crowded = slot.crowded or clash.same_answers


def _signature(record: Record) -> Signature:
    return signature(record["template"], record["values"])


def _key(deck: Deck, slot: int, variant: Variant) -> Key:
    return Key.of(variant, deck.sheet.spec.problems[slot], deck.sheet.spec)
