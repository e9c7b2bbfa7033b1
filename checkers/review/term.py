"""A term's points: who is who across the sheets, which sheets count, and who has passed."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ...generator.files.identifiers import loose_id
from ...generator.formats.exam_table import least_points, reaches, rounded_points
from ...generator.issued.roster import are_numbered_copies
from .changes import RecordedStudent


@dataclass(frozen=True)
class GradedSheet:
    """`title` is unique within the term."""

    title: str
    students: Mapping[str, RecordedStudent]

    @property
    def maximum(self) -> float:
        """The largest, where a pool gives students different ones."""
        return max((student.total.maximum or 0.0 for student in self.students.values()), default=0)

    @property
    def is_numbered(self) -> bool:
        return are_numbered_copies({key: student.name for key, student in self.students.items()})


class PassMark(NamedTuple):
    value: float
    is_percentage: bool

    def needed(self, maximum: float) -> float:
        """With two decimals, like the points."""
        if self.is_percentage:
            return least_points(self.value, maximum)
        return least_points(100, self.value)


class SheetScore(NamedTuple):
    """In hundredths of a point, in which all sums are exact."""

    points: int
    maximum: int


@dataclass(frozen=True)
class TermResult:
    """`sheets` holds None for each that was not issued to the student. `counted` are positions."""

    id: str
    name: str
    sheets: list[RecordedStudent | None]
    counted: list[int]
    points: float
    maximum: float
    needed: float | None

    @property
    def passed(self) -> bool | None:
        return None if self.needed is None else self.points >= self.needed

    @property
    def handed_in(self) -> bool:
        return any(sheet and sheet.total.points is not None for sheet in self.sheets)


def term_results(
    sheets: Sequence[GradedSheet], pass_mark: PassMark | None, best: int | None
) -> list[TermResult]:
    """A sheet that a student was not given counts as one without points."""
    maxima = [sheet.maximum for sheet in sheets]
    by_points = pass_mark is not None and not pass_mark.is_percentage
    results = []
    for identity, entries in _people(sheets):
        scores = [_score(entry, most) for entry, most in zip(entries, maxima, strict=True)]
        counted = best_sheets(scores, best or len(scores), by_points)
        points = sum(scores[i].points for i in counted) / 100
        maximum = sum(scores[i].maximum for i in counted) / 100
        names = [entry.name for entry in entries if entry and entry.name]
        needed = pass_mark.needed(maximum) if pass_mark else None
        if pass_mark and needed and _passes_unrounded(pass_mark, entries, scores, counted):
            points = max(points, needed)
        name = names[-1] if names else ""
        results.append(TermResult(identity, name, entries, counted, points, maximum, needed))
    return results


def _passes_unrounded(
    pass_mark: PassMark,
    entries: Sequence[RecordedStudent | None],
    scores: Sequence[SheetScore],
    counted: Sequence[int],
) -> bool:
    """Three times 3.333 are 10 points, though their printed figures add up to 9.99."""
    points = maximum = 0.0
    for position in counted:
        entry = entries[position]
        if entry and entry.unrounded:
            points += entry.unrounded.points or 0.0
            maximum += entry.unrounded.maximum or 0.0
        else:
            points += scores[position].points / 100
            maximum += scores[position].maximum / 100
    if pass_mark.is_percentage:
        return reaches(points, pass_mark.value, maximum)
    return reaches(points, 100, pass_mark.value)


def _score(entry: RecordedStudent | None, usual_maximum: float) -> SheetScore:
    if entry is None:
        return SheetScore(0, _hundredths(usual_maximum))
    return SheetScore(_hundredths(entry.total.points), _hundredths(entry.total.maximum))


def _hundredths(points: float | None) -> int:
    return round(100 * rounded_points(points or 0.0))


def _people(sheets: Sequence[GradedSheet]) -> Iterator[tuple[str, list[RecordedStudent | None]]]:
    """0012345 and 12345 are one student, with the longer ID, unless one sheet has them both."""
    distinct = set()
    for sheet in sheets:
        seen = set()
        for key in map(loose_id, sheet.students):
            if key in seen or sheet.is_numbered:
                distinct.add(key)
            seen.add(key)
    spellings: dict[str, dict[int, str]] = defaultdict(dict)
    for position, sheet in enumerate(sheets):
        for identity in sheet.students:
            key = loose_id(identity)
            spellings[identity if key in distinct else key][position] = identity
    for ids in spellings.values():
        entries: list[RecordedStudent | None] = [None] * len(sheets)
        for position, identity in ids.items():
            entries[position] = sheets[position].students[identity]
        yield max(ids.values(), key=len), entries


def best_sheets(scores: Sequence[SheetScore], count: int, by_points: bool) -> list[int]:
    """The `count` sheets with the most points, or with the highest share of their joint maximum.

    The sheets with the highest shares of their own need not be those. Of 10/10, 30/100 and 1/5,
    the two best are 10/10 and 1/5, with 11/15. They are found by Dinkelbach's method: the most
    points give 40/110; measured against that share, the sheets gain 6.4, −6.4 and −0.8 points; the
    two that gain most give 11/15; and against that share, no other two gain more.

    A sheet that is worth no points takes nobody's place, and always counts.
    """
    rivals = [i for i, score in enumerate(scores) if score.maximum]
    free = [i for i, score in enumerate(scores) if not score.maximum]
    share = Fraction(0)
    while True:
        ranks = {i: _rank(scores[i], share) for i in rivals}
        chosen = sorted(free + sorted(rivals, key=ranks.__getitem__, reverse=True)[:count])
        if by_points or not rivals:
            return chosen
        points = sum(scores[i].points for i in chosen)
        reached = Fraction(points, sum(scores[i].maximum for i in chosen))
        if reached == share:
            return chosen
        share = reached


def _rank(score: SheetScore, share: Fraction) -> tuple[Fraction, int, int]:
    """Between equal gains the most points win, and then the least maximum."""
    return score.points - share * score.maximum, score.points, -score.maximum
