"""The variants that are offered to one student, in an order that only the hash decides."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count, islice
from pathlib import PurePath
from typing import NamedTuple

from ...errors import InputError, located
from ..answer_key.numeric_key import settings
from ..answer_key.problem_record import ProblemRecord, problem_record
from ..answer_key.recorded_working import Tape
from ..fairness.rules import ATTEMPTS, FairnessNorm, norm_of, values_of
from ..formats.expressions import Values
from ..formats.sheet_file import Sheet, WishEntry
from ..formats.template import Template
from ..variants.parameters import hashed
from ..variants.variant import Variant, build_variant, draw_variant
from .points import with_recorded_points

Signature = tuple[str, tuple[tuple[str, float], ...]]
# A template stays for several draws, or one that is seldom fair would seldom leave its pool.
DRAWS_PER_TEMPLATE = 8


def signature(template: str, values: Values) -> Signature:
    """The same for a variant in any sheet, by whichever path that names the template."""
    return PurePath(template).name.removesuffix(".toml"), tuple(sorted(values.items()))


@dataclass(frozen=True)
class Candidate:
    """`name` is the template's name in the sheet file."""

    name: str
    template: Template
    values: Values

    @property
    def signature(self) -> Signature:
        return signature(self.name, self.values)


class DrawnProblem(NamedTuple):
    record: ProblemRecord
    fair: bool


@dataclass(frozen=True)
class Drawer:
    """Who draws: a student by ID, or an exam's group. Groups take a pool's templates in `turn`."""

    id: str
    turn: int | None = None


@dataclass(frozen=True)
class Deck:
    """A sheet with the norm of each of its templates. A problem's `slot` counts from 0."""

    sheet: Sheet
    norms: Mapping[str, FairnessNorm]

    @staticmethod
    def of(sheet: Sheet) -> "Deck":
        return Deck(sheet, {name: norm_of(template) for name, template in sheet.templates.items()})

    def candidates(self, slot: int, drawer: Drawer, own: Collection[str]) -> Iterator[Candidate]:
        """Without end. The drawer's `own` templates from other problems are avoided."""
        spec = self.sheet.spec
        for round_ in count():
            seed = self._seed(slot, drawer, round_)
            if wish := spec.problems[slot].invent:
                template = self._invent(slot, wish, seed)
                name = template.name
            else:
                lot = hashed(seed)
                if drawer.turn is not None:
                    lot = hashed(spec.seed, slot) + drawer.turn + round_
                name = self._pick(slot, own, lot)
                template = self.sheet.pools[slot][name]
            yield from _draws(name, template, seed)

    def every_candidate(self, slot: int, drawer: Drawer) -> Iterator[Candidate]:
        """Without end: all that the drawer can be offered, whatever their other problems are."""
        if not self.sheet.pools[slot]:
            yield from self.candidates(slot, drawer, own=())
        for round_ in count():
            for name, template in self.sheet.pools[slot].items():
                yield from _draws(name, template, self._seed(slot, drawer, round_))

    def _seed(self, slot: int, drawer: Drawer, round_: int) -> str:
        return f"{self.sheet.spec.seed}\0{drawer.id}\0{slot}\0{round_}"

    def first_draws(self, drawer: Drawer) -> list[DrawnProblem]:
        """One student's problems, regardless of the other students. This part runs in parallel."""
        found: list[DrawnProblem] = []
        for slot in range(len(self.sheet.pools)):
            own = [drawn.record.template for drawn in found]
            found.append(self._first_draw(slot, drawer, own))
        return found

    def _first_draw(self, slot: int, drawer: Drawer, own: Collection[str]) -> DrawnProblem:
        """The first fair candidate, or else the last that was tried."""
        for candidate in islice(self.candidates(slot, drawer, own), ATTEMPTS):
            if drawn := self.if_fair(slot, candidate):
                return drawn
        return DrawnProblem(self.record(slot, candidate), fair=False)

    def if_fair(self, slot: int, candidate: Candidate) -> DrawnProblem | None:
        variant = build_variant(candidate.template, candidate.values)
        objections, tape = self.norms.get(candidate.name, FairnessNorm()).assess(variant)
        if objections:
            return None
        return DrawnProblem(self._record(slot, candidate.name, variant, tape), fair=True)

    def record(self, slot: int, candidate: Candidate) -> ProblemRecord:
        """Whether it is fair or not."""
        variant = build_variant(candidate.template, candidate.values)
        return self._record(slot, candidate.name, variant, tape=None)

    def _record(self, slot: int, name: str, variant: Variant, tape: Tape | None) -> ProblemRecord:
        entry = self.sheet.spec.problems[slot]
        rules = settings(variant, self.sheet, slot)
        record = problem_record(name, variant.worth(entry.points), rules, tape)
        if entry.invent:
            return replace(record, source=variant.template.source)
        return record

    def _invent(self, slot: int, wish: WishEntry, seed: str) -> Template:
        from ..invent import invent, wish_of

        with located(f"problems[{slot + 1}].invent", str(self.sheet.file)):
            source = invent(wish_of(wish), seed).source
        name = f"invented-{hashed(source) % 16**12:012x}"
        return invented_template(self.sheet, slot, name, source)

    def _pick(self, slot: int, own: Collection[str], lot: int) -> str:
        """A template from the pool. If it can be helped, none that the drawer has elsewhere."""
        used = set(own)
        for pool in self.sheet.pools:
            if len(pool) == 1:
                used.update(pool)
        names = [name for name in self.sheet.pools[slot] if name not in used]
        if not names:
            names = list(self.sheet.pools[slot])
        return names[lot % len(names)]


def _draws(name: str, template: Template, seed: str) -> Iterator[Candidate]:
    for draw in range(DRAWS_PER_TEMPLATE):
        yield Candidate(name, template, values_of(template, f"{seed}\0{draw}"))


def unequal_points(sheet: Sheet) -> Iterator[str]:
    """A warning for each pool from which students can draw different points. An exam refuses it."""
    for slot, pool in enumerate(sheet.pools):
        if len(pool) < 2 or sheet.spec.problems[slot].points is not None:
            continue
        points = {name: draw_variant(template, "").points for name, template in pool.items()}
        if max(points.values()) - min(points.values()) > 1e-9:
            worth = ", ".join(f"{name} {value:g}" for name, value in points.items())
            fault = InputError(
                f"these templates are worth different points ({worth}). Give this problem "
                "`points`, so that all students can reach the same total.",
                f"problems[{slot + 1}]",
                str(sheet.file),
            )
            if sheet.spec.exam:
                raise fault
            yield str(fault)


def invented_template(sheet: Sheet, slot: int, name: str, source: str) -> Template:
    return Template(name, f"{sheet.file}: the structure invented for problem {slot + 1}", source)


def issued_variant(sheet: Sheet, slot: int, record: ProblemRecord) -> Variant:
    """A recorded variant made again, with the points of the record."""
    return with_recorded_points(stated_variant(sheet, slot, record), record)


def stated_variant(sheet: Sheet, slot: int, record: ProblemRecord) -> Variant:
    """A recorded variant made again, with the points that the files state, before any `void`."""
    if record.source is None:
        template = sheet.pools[slot][record.template]
    else:
        template = invented_template(sheet, slot, record.template, record.source)
    return build_variant(template, record.values).worth(sheet.spec.problems[slot].points)
