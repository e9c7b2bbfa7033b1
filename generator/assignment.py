"""Giving each student a variant of each problem that no other student has."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ..solver.errors import located
from .expressions import Values
from .parameters import draw_values, hashed
from .record import Record, problem_record
from .sheet import Sheet
from .variant import Variant, build_variant

Signature = tuple[str, tuple[float, ...]]
REDRAWS = 2000
# Once a problem has run out of variants, a short search keeps the repeats even.
REDRAWS_WHEN_EXHAUSTED = 20
CODE_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ23456789"


def signature(template: str, values: Values) -> Signature:
    return template, tuple(values.values())


def variant_code(records: list[Record]) -> str:
    """Six characters that tell two worksheets apart at a glance."""
    number = hashed(*(signature(record["template"], record["values"]) for record in records))
    return "".join(CODE_LETTERS[number >> 5 * i & 31] for i in range(6))


def variant_of(sheet: Sheet, slot: int, template: str, values: Values) -> Variant:
    """The variant with these values, with the points that the sheet gives it."""
    return build_variant(sheet.pools[slot][template], values).worth(
        sheet.spec.problems[slot].points
    )


def candidates(
    sheet: Sheet, slot: int, student_id: str, count: int
) -> Iterator[tuple[str, Values]]:
    pool = sheet.pools[slot]
    for attempt in range(count):
        seed = f"{sheet.spec.seed}\0{student_id}\0{slot}\0{attempt}"
        name = list(pool)[hashed(seed) % len(pool)]
        with located(file=pool[name].file):
            values = draw_values(pool[name].spec, seed)
        yield name, values


def draw(
    sheet: Sheet,
    slot: int,
    student_id: str,
    taken: Mapping[Signature, int] | None = None,
    redraws: int = REDRAWS,
) -> tuple[str, Variant]:
    """The student's first candidate that is not taken, or else the one that is taken least."""
    best: tuple[int, str, Values] | None = None
    for name, values in candidates(sheet, slot, student_id, redraws):
        uses = (taken or {}).get(signature(name, values), 0)
        if best is None or uses < best[0]:
            best = uses, name, values
        if not uses:
            break
    assert best is not None
    return best[1], variant_of(sheet, slot, *best[1:])


def first_draws(sheet: Sheet, student_id: str) -> list[Record]:
    """One student's problems, regardless of the other students. This part runs in parallel."""
    slots = range(len(sheet.pools))
    return [problem_record(sheet, slot, *draw(sheet, slot, student_id)) for slot in slots]


class Register:
    """The variants handed out so far. `exhausted` holds the problems that have had to repeat one."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.taken: list[Counter[Signature]] = [Counter() for _ in sheet.pools]
        self.exhausted: set[int] = set()

    def note(self, records: list[Record]) -> None:
        for taken, record in zip(self.taken, records, strict=True):
            taken[signature(record["template"], record["values"])] += 1

    def admit(self, student_id: str, first: list[Record]) -> list[Record]:
        """The student's first draws, with each one that is taken drawn again."""
        records = list(first)
        for slot, (taken, record) in enumerate(zip(self.taken, first, strict=True)):
            if signature(record["template"], record["values"]) in taken:
                redraws = REDRAWS_WHEN_EXHAUSTED if slot in self.exhausted else REDRAWS
                name, variant = draw(self.sheet, slot, student_id, taken, redraws)
                records[slot] = problem_record(self.sheet, slot, name, variant)
                if signature(name, variant.values) in taken:
                    self.exhausted.add(slot)
        self.note(records)
        return records

    def warnings(self) -> list[str]:
        return [
            f"problem {slot + 1} has too few variants, so some students share one. "
            "Widen the ranges under [parameters]."
            for slot in sorted(self.exhausted)
            if any(template.spec.parameters for template in self.sheet.pools[slot].values())
            or not all(template.spec.symbols for template in self.sheet.pools[slot].values())
        ]
