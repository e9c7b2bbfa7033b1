"""One student's problem, with all that marking needs of the issued folder."""

from dataclasses import dataclass
from functools import lru_cache

from ...errors import InputError
from ...generator.answer_key.numeric_key import NumericKey
from ...generator.answer_key.problem_record import ProblemRecord
from ...generator.formats.expressions import Values
from ...generator.formats.marking_rules import MarkingRules
from ...generator.formats.template import Template
from ...generator.issued.issued_file import IssuedFolder
from ...generator.variants.offered_releases import StoredRelease, with_releases
from ...generator.variants.parameters import values_at
from ...generator.variants.variant import unconfirmed_variant
from ..judging.reworking import Reworking


@dataclass(frozen=True)
class IssuedProblem:
    """`text` is the problem file. `releases` are the student's, where they differ from the key's."""

    record: ProblemRecord
    text: str
    entry_rules: MarkingRules
    sheet_rules: MarkingRules
    void: frozenset[str]
    releases: tuple[StoredRelease, ...] = ()

    @staticmethod
    def of(issued: IssuedFolder, slot: int, record: ProblemRecord) -> "IssuedProblem":
        text = issued.templates[record.template] if record.source is None else record.source
        entry = issued.sheet.problems[slot]
        void = frozenset(filter(entry.is_void, record.field_names()))
        return IssuedProblem(record, text, entry.rules, issued.sheet.rules, void)

    @property
    def template(self) -> Template:
        return _template(self.record.template, self.text)

    def reworked(self, key: NumericKey, sample: Values | None = None) -> Reworking | None:
        """Solved again, at a `sample` of its symbols if it has any.

        None unless that gives the key. A load may lie outside its member at a sample, for example.
        """
        try:
            values = self.record.values
            if sample is not None:
                values = values_at(self.template.spec, values, sample)
            variant = unconfirmed_variant(self.template, values)
            if self.releases:
                variant = with_releases(variant, self.releases, confirmed=False)
        except InputError:
            return None
        reworking = Reworking(variant, has_own_releases=bool(self.releases))
        return reworking if reworking.gives(key) else None


@lru_cache(maxsize=256)  # Parsing a file takes about as long as solving it.
def _template(name: str, text: str) -> Template:
    return Template(name, name, text)
