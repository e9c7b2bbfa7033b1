"""The variants that are offered to one student, in an order that only the hash decides."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import count, islice
from pathlib import PurePath
from typing import NamedTuple

from ...errors import InputError, located
from ..answer_key.problem_record import Record, problem_record
from ..fairness.rules import ATTEMPTS, FairnessNorm, norm_of, values_of
from ..formats.expressions import Values
from ..formats.sheet_file import Sheet
from ..formats.template import Template
from ..variants.parameters import hashed
from ..variants.variant import Variant, build_variant, draw_variant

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
    record: Record
    fair: bool


@dataclass(frozen=True)
class Drawer:
    """Who draws: a student by ID, or an exam's group. Groups take a pool's templates in `turn`."""

    id: str
    turn: int | None = None


@dataclass(frozen=True)
class Deck:
    """A sheet with the norm of each of its templates."""

    sheet: Sheet
    norms: Mapping[str, FairnessNorm]

    @staticmethod
    def of(sheet: Sheet) -> "Deck":
        return Deck(sheet, {name: norm_of(template) for name, template in sheet.templates.items()})

    def candidates(self, slot: int, drawer: Drawer, own: Collection[str]) -> Iterator[Candidate]:
        """Without end. The drawer's `own` templates from other problems are avoided."""
        for round_ in count():
            seed = f"{self.sheet.spec.seed}\0{drawer.id}\0{slot}\0{round_}"
            name, template = self._template(slot, drawer, own, seed, round_)
            for draw in range(DRAWS_PER_TEMPLATE):
                yield Candidate(name, template, values_of(template, f"{seed}\0{draw}"))

    def first_draws(self, drawer: Drawer) -> list[DrawnProblem]:
        """One student's problems, regardless of the other students. This part runs in parallel."""
        found: list[DrawnProblem] = []
        for slot in range(len(self.sheet.pools)):
            own = [drawn.record["template"] for drawn in found]
            for candidate in islice(self.candidates(slot, drawer, own), ATTEMPTS):
                if drawn := self.if_fair(slot, candidate):
                    break
            found.append(drawn or DrawnProblem(self.record(slot, candidate), fair=False))
        return found

    def if_fair(self, slot: int, candidate: Candidate) -> DrawnProblem | None:
        variant = build_variant(candidate.template, candidate.values)
        if self.norms.get(candidate.name, FairnessNorm()).objections(variant):
            return None
        return DrawnProblem(self.record(slot, candidate, variant), fair=True)

    def record(self, slot: int, candidate: Candidate, solved: Variant | None = None) -> Record:
        """An invented problem keeps its text, since a later release may invent another."""
        sheet, variant = self.sheet, solved or build_variant(candidate.template, candidate.values)
        variant = variant.worth(sheet.spec.problems[slot].points)
        record = problem_record(sheet, slot, candidate.name, variant)
        return record if sheet.pools[slot] else record | {"source": candidate.template.source}

    def _template(
        self, slot: int, drawer: Drawer, own: Collection[str], seed: str, round_: int
    ) -> tuple[str, Template]:
        sheet = self.sheet
        if wish := sheet.spec.problems[slot].invent:
            from ..invent import invent, wish_of

            with located(f"problems[{slot + 1}].invent", str(sheet.file)):
                source = invent(wish_of(wish), seed).source
            name = f"invented-{hashed(source) % 16**12:012x}"
            return name, invented_template(sheet, slot, name, source)
        pool = sheet.pools[slot]
        used = {*own, *(name for other in sheet.pools if len(other) == 1 for name in other)}
        names = [name for name in pool if name not in used] or list(pool)
        index = hashed(seed)
        if drawer.turn is not None:
            index = hashed(sheet.spec.seed, slot) + drawer.turn + round_
        name = names[index % len(names)]
        return name, pool[name]


def unequal_points(sheet: Sheet) -> Iterator[str]:
    """A warning for each pool from which students can draw different points. An exam refuses it."""
    for slot, (entry, pool) in enumerate(zip(sheet.spec.problems, sheet.pools, strict=True), 1):
        if entry.points is None and len(pool) > 1:
            points = {name: draw_variant(template, "").points for name, template in pool.items()}
            if max(points.values()) - min(points.values()) > 1e-9:
                worth = ", ".join(f"{name} {value:g}" for name, value in points.items())
                fault = InputError(
                    f"these templates are worth different points ({worth}). Give this problem "
                    "`points`, so that all students can reach the same total.",
                    f"problems[{slot}]",
                    str(sheet.file),
                )
                if sheet.spec.exam:
                    raise fault
                yield str(fault)


def invented_template(sheet: Sheet, slot: int, name: str, source: str) -> Template:
    return Template(name, f"{sheet.file}: the structure invented for problem {slot + 1}", source)


def issued_variant(sheet: Sheet, slot: int, record: Record) -> Variant:
    """A recorded variant made again, with the points that the sheet gives it."""
    name = record["template"]
    template = sheet.pools[slot].get(name) or invented_template(sheet, slot, name, record["source"])
    return build_variant(template, record["values"]).worth(sheet.spec.problems[slot].points)
