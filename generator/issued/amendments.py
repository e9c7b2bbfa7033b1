"""The record of what was corrected after issuing, and its wording."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..answer_key.stored_values import Position, StoredTable

LOG_NAME = "amendments.txt"
# The place of a change to an answer's points starts like this.
POINTS_OF = "points of "
LONGEST_VALUE = 70
# How much of a long text is shown before its first difference.
LEAD = 20
MOST_IDS = 8


@dataclass(frozen=True)
class Change(StoredTable):
    """A value is None where it is not set. Without a `file`, it follows from the other changes."""

    file: str
    place: str
    old: Any
    new: Any
    students: tuple[str, ...] = ()

    def line(self, in_full: bool = False) -> str:
        parts = (self.file, self.place, old_and_new(self.old, self.new, in_full))
        return ": ".join(part for part in parts if part)


@dataclass(frozen=True)
class Amendment(StoredTable):
    """`issued` counts the students whom the folder held. `students` are those it changed."""

    time: str
    issued: Position
    students: tuple[str, ...]
    changes: tuple[Change, ...]

    def lines(self, in_full: bool = False) -> Iterator[str]:
        for change in self.changes:
            yield f"{change.line(in_full)} ({self._for_whom(change.students, in_full)})"

    def _for_whom(self, students: Sequence[str], in_full: bool) -> str:
        if not students:
            return "no effect on the students issued so far"
        if len(students) == self.issued > 1:
            return f"for all {self.issued} students"
        if in_full:
            return f"for {', '.join(students)}"
        return f"for {some_of(students)}"


def earlier_points(amendments: Sequence[Amendment]) -> dict[str, dict[str, float]]:
    """For each student, the most that each answer with amended points was worth before."""
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for amendment in amendments:
        for change in amendment.changes:
            if change.place.startswith(POINTS_OF) and isinstance(change.old, int | float):
                name = change.place.removeprefix(POINTS_OF)
                for student in change.students:
                    found[student][name] = max(change.old, found[student].get(name, 0.0))
    return found


def some_of(names: Sequence[str], most: int = MOST_IDS) -> str:
    listed = ", ".join(names[:most])
    if len(names) > most:
        return f"{listed} and {len(names) - most} more"
    return listed


def old_and_new(old: object, new: object, in_full: bool = False) -> str:
    texts = [_written(old), _written(new)]
    if not in_full and max(map(len, texts)) > LONGEST_VALUE:
        start = max(0, _shared_start(*texts) - LEAD)
        texts = [_excerpt(text, start) for text in texts]
    return " → ".join(texts)


def _written(value: object) -> str:
    if value is None:
        return "not set"
    return json.dumps(value, ensure_ascii=False)


def _shared_start(first: str, second: str) -> int:
    length = 0
    while length < len(first) and first[length] == second[length : length + 1]:
        length += 1
    return length


def _excerpt(text: str, start: int) -> str:
    end = start + LONGEST_VALUE
    before = "…" if start else ""
    after = "…" if end < len(text) else ""
    return before + text[start:end] + after


def not_amended(changes: Sequence[Change], folder: Path, remedy: str) -> InputError:
    listed = "".join(f"\n- {change.line()}" for change in changes)
    return InputError(
        f"this has changed since the folder was issued:{listed}\n{remedy}, which applies it to the "
        "issued variants. Or undo it.",
        file=str(folder),
    )


def backup_name(number: int) -> str:
    """Where issued.json is kept as it was before this amendment."""
    return f"amendments/before-{number}.json"


def log_text(amendments: Sequence[Amendment]) -> str:
    paragraphs = []
    for number, amendment in enumerate(amendments, 1):
        lines = [f"Amendment {number}, {amendment.time}"]
        lines += [f"- {line}" for line in amendment.lines(in_full=True)]
        lines.append(f"The earlier issued.json is {backup_name(number)}.")
        paragraphs.append("\n".join(lines) + "\n")
    return "\n".join(paragraphs)
