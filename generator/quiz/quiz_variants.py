"""From a question's code to the record by which it is marked.

A folder of numbered copies holds the quiz's variants. For any other folder of that sheet, they are
drawn again. Those are then kept, since an amended range or a later release may draw otherwise.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path

from ..answer_key.problem_record import ProblemRecord
from ..answer_key.stored_values import Finite
from ..dealing.deck import DRAWS_PER_TEMPLATE, Candidate, Deck, Drawer, invented_template
from ..dealing.points import voided
from ..dealing.register import REDRAWS
from ..fairness.rules import ATTEMPTS
from ..issued.issued_file import FILE_NAME, IssuedFolder
from ..issued.stored_json import read_stored, write_stored
from .question_code import QuestionCode, checksum

KEPT_NAME = "quiz-variants.json"
# A search that fails is long. After so many and no success, the quiz is of another sheet.
FAILED_SEARCHES = 3


@dataclass(frozen=True)
class KeptVariant:
    """`source` is the text of an invented problem."""

    template: str
    values: dict[str, Finite]
    source: str | None = None


@dataclass(frozen=True)
class KeptVariants:
    by_code: dict[str, KeptVariant] = field(default_factory=dict)

    def write(self, folder: Path) -> None:
        if self.by_code:
            write_stored(folder / KEPT_NAME, self)


class QuizVariants:
    def __init__(self, issued: IssuedFolder, folder: Path) -> None:
        remedy = "delete it, and the variants are drawn again"
        self.kept = read_stored(KeptVariants, folder / KEPT_NAME, remedy) or KeptVariants()
        self._issued = issued
        self._folder = folder
        self._records: dict[QuestionCode, ProblemRecord | None] = {}
        self._failures: Counter[int] = Counter()
        self._known_problems: set[int] = set()

    @cached_property
    def _deck(self) -> Deck:
        """Without norms: whether a variant is fair was decided when it was exported."""
        return Deck(self._issued.as_sheet(self._folder / FILE_NAME), norms={})

    def record(self, code: QuestionCode) -> ProblemRecord | None:
        """None if this sheet has no such variant."""
        if not 1 <= code.problem <= len(self._issued.sheet.problems):
            return None
        if code not in self._records:
            self._records[code] = self._issued_copy(code) or self._made_again(code)
            if self._records[code]:
                self._known_problems.add(code.problem)
            else:
                self._failures[code.problem] += 1
        return self._records[code]

    def _issued_copy(self, code: QuestionCode) -> ProblemRecord | None:
        copy = self._issued.students.get(f"{code.copy:03}")
        if copy is None:
            return None
        record = copy.problems[code.problem - 1]
        variant = KeptVariant(record.template, dict(record.values), record.source)
        fits = any(_fits(candidate, code) for candidate in self._like(variant, code))
        return record if fits else None

    def _made_again(self, code: QuestionCode) -> ProblemRecord | None:
        slot = code.problem - 1
        entry = self._deck.sheet.spec.problems[slot]
        for candidate in self._candidates(code):
            if _fits(candidate, code):
                record = self._deck.record(slot, candidate)
                kept = KeptVariant(record.template, dict(record.values), record.source)
                self.kept.by_code[str(code)] = kept
                return voided(record, entry.void)
        return None

    def _candidates(self, code: QuestionCode) -> Iterator[Candidate]:
        if kept := self.kept.by_code.get(str(code)):
            yield from self._like(kept, code)
        is_known = code.problem in self._known_problems
        if not is_known and self._failures[code.problem] >= FAILED_SEARCHES:
            return
        slot = code.problem - 1
        pool = self._deck.sheet.pools[slot]
        # An invented structure is always new, so its search ends with the unfair ones.
        draws = REDRAWS * len(pool) if pool else ATTEMPTS + DRAWS_PER_TEMPLATE
        yield from islice(self._deck.every_candidate(slot, Drawer(f"{code.copy:03}")), draws)

    def _like(self, variant: KeptVariant, code: QuestionCode) -> Iterator[Candidate]:
        """With each template of the pool, since an amendment may have renamed its own."""
        sheet = self._deck.sheet
        slot = code.problem - 1
        templates = sheet.pools[slot]
        if variant.source is not None:
            invented = invented_template(sheet, slot, variant.template, variant.source)
            templates = {variant.template: invented}
        for name in sorted(templates, key=lambda name: name != variant.template):
            yield Candidate(name, templates[name], variant.values)


def _fits(candidate: Candidate, code: QuestionCode) -> bool:
    return checksum(candidate.template, candidate.values) == code.checksum
