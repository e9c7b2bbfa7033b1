"""What grading finds: marks, and the things that a lecturer should look at."""

from dataclasses import dataclass, field
from typing import Literal

from ..generator.formats.exam_table import rounded_points
from ..generator.issued.issued_file import IssuedStudent

Verdict = Literal["correct", "carried", "wrong", "blank", "unreadable"]
VERDICTS: tuple[Verdict, ...] = ("correct", "carried", "wrong", "blank", "unreadable")


@dataclass(slots=True)
class AnswerMark:
    """`key` is a number in `unit`, or a formula. `value` is the number that was read.

    `followed` is what the student's own earlier answers lead to. `doubt` is a reason for review.
    `comment` is set where the lecturer has set the points by hand. A `void` answer counts for
    nobody.
    """

    verdict: Verdict
    maximum: float
    key: float | str
    unit: str = ""
    given: str = ""
    points: float = 0.0
    hint: str = ""
    value: float | None = None
    followed: float | None = None
    doubt: str = ""
    comment: str | None = None
    void: bool = False

    @property
    def is_set_by_hand(self) -> bool:
        return self.comment is not None


@dataclass(slots=True)
class DiscussionMark:
    """`points` stays None until the lecturer gives them. A `void` task counts for nobody."""

    maximum: float
    points: float | None = None
    comment: str = ""
    void: bool = False

    @property
    def is_open(self) -> bool:
        return self.points is None and not self.void


@dataclass(frozen=True, slots=True)
class ExtraPoints:
    """A bonus, or a penalty if the points are negative."""

    points: float
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Finding:
    """One line of the review list. `source` is a file, with a line or row where there is one."""

    cause: str
    source: str = ""
    student: str = ""
    answer: str = ""
    given: str = ""
    detail: str = ""


@dataclass
class StudentResult:
    """One student's marks, by their column in the answer form, such as 1.X1.

    `whole_problems` holds the lecturer's comment on each problem whose points are set as a whole.
    `settled` is the sheet's total where rounding it as usual would not agree with the grade.
    `once_worth` holds the highest earlier maximum of each answer whose points were amended.
    """

    student: IssuedStudent
    marks: dict[str, AnswerMark] = field(default_factory=dict)
    discussions: dict[str, DiscussionMark] = field(default_factory=dict)
    grade: str | None = None
    extras: list[ExtraPoints] = field(default_factory=list)
    whole_problems: dict[int, str] = field(default_factory=dict)
    settled: float | None = None
    once_worth: dict[str, float] = field(default_factory=dict)

    @property
    def handed_in(self) -> bool:
        if any(mark.verdict != "blank" or mark.is_set_by_hand for mark in self.marks.values()):
            return True
        return any(entry.points is not None for entry in self.discussions.values())

    @property
    def points(self) -> float:
        points, _ = self.total()
        return points

    @property
    def maximum(self) -> float:
        _, maximum = self.total()
        return maximum

    @property
    def extra(self) -> float:
        return round(sum(extra.points for extra in self.extras), 9)

    def total(self, problem: int | None = None) -> tuple[float, float]:
        """The points and their maximum as they are printed, of the whole sheet or of one problem."""
        points, maximum = self.unrounded() if problem is None else self.earned(problem)
        return rounded_points(points), rounded_points(maximum)

    def unrounded(self) -> tuple[float, float]:
        """The sheet's points with the extra ones. They may pass the maximum, but stop at zero."""
        points, maximum = self.earned()
        if self.settled is not None:
            return self.settled, maximum
        return max(round(points + self.extra, 9), 0.0), maximum

    def earned(self, problem: int | None = None) -> tuple[float, float]:
        """Without extra points, and not rounded."""
        points = maximum = 0.0
        for entry in self.entries(problem).values():
            maximum += entry.maximum
            if entry.points is not None:
                points += entry.points
        return round(points, 9), round(maximum, 9)

    def entries(self, problem: int | None = None) -> dict[str, AnswerMark | DiscussionMark]:
        every: dict[str, AnswerMark | DiscussionMark] = {**self.marks, **self.discussions}
        if problem is None:
            return every
        return {name: entry for name, entry in every.items() if problem_of(name) == problem}


def problem_of(name: str) -> int:
    """2 for the answer 2.X1."""
    number, _, _ = name.partition(".")
    return int(number)
