"""The code in an exported question, such as 2-007-K7M2PQ: problem, copy and checksum.

The checksum covers the values and all in the problem file that `--amend` cannot change. So a code
still fits after a correction of points or wording, and never fits a variant with another key.
"""

import json
import re
from typing import Any, NamedTuple

from ..amending.differences import OPEN_IN_PROBLEM, Difference
from ..formats.expressions import Values
from ..formats.template import Template
from ..formats.value_types import Place
from ..issued.issued_file import CODE_LENGTH, CODE_LETTERS, short_code
from ..variants.parameters import hashed

IN_TEXT = re.compile(rf"Variante?\s+(\d{{1,3}})-(\d{{3,5}})-([{CODE_LETTERS}]{{{CODE_LENGTH}}})")
# These decide which values are drawn, and the checksum holds the values themselves.
FOR_DRAWING = ("parameters", "variants")


class QuestionCode(NamedTuple):
    """`problem` and `copy` count from 1."""

    problem: int
    copy: int
    checksum: str

    def __str__(self) -> str:
        return f"{self.problem}-{self.copy:03}-{self.checksum}"


def question_code(problem: int, copy: int, template: Template, values: Values) -> QuestionCode:
    return QuestionCode(problem, copy, checksum(template, values))


def code_in(text: str) -> QuestionCode | None:
    found = IN_TEXT.search(text)
    if found is None:
        return None
    return QuestionCode(int(found[1]), int(found[2]), found[3])


def checksum(template: Template, values: Values) -> str:
    given = {key: entry for key, entry in template.data.items() if key not in FOR_DRAWING}
    fixed = json.dumps(_without_open_keys(given, ()), sort_keys=True, default=str)
    # A response names its gaps by their order alone.
    asked = [list(task.get("ask", {})) for task in template.data["tasks"]]
    numbers = [(name, f"{value:z.9g}") for name, value in sorted(values.items())]
    return short_code(hashed(fixed, asked, numbers))


def _without_open_keys(entry: Any, place: Place) -> Any:
    if isinstance(entry, list):
        return [_without_open_keys(inner, (*place, index)) for index, inner in enumerate(entry)]
    if isinstance(entry, dict):
        return {
            key: _without_open_keys(inner, (*place, key))
            for key, inner in entry.items()
            if not Difference((*place, key), None, None).open_key(OPEN_IN_PROBLEM)
        }
    # An amendment may write 6.0 for 6.
    if type(entry) is int:
        return float(entry)
    return entry
