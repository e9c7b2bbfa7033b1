"""What grading finds: marks, and the things that a lecturer should look at."""

from dataclasses import dataclass, field
from typing import Literal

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
    """`points` stays None until the lecturer gives them."""

    maximum: float
    points: float | None = None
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
    """One student's marks, by their column in the answer form, such as 1.X1."""

    student: IssuedStudent
    marks: dict[str, AnswerMark] = field(default_factory=dict)
    discussions: dict[str, DiscussionMark] = field(default_factory=dict)
    grade: str | None = None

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

    def total(self, problem: int | None = None) -> tuple[float, float]:
        """The points and their maximum, of the whole sheet or of one problem."""
        prefix = f"{problem}." if problem else ""
        every: dict[str, AnswerMark | DiscussionMark] = {**self.marks, **self.discussions}
        points = maximum = 0.0
        for name, entry in every.items():
            if name.startswith(prefix):
                maximum += entry.maximum
                if entry.points is not None:
                    points += entry.points
        return round(points, 9), round(maximum, 9)
