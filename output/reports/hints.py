"""Hints and the lines of the review list, in words."""

from functools import lru_cache

from ...checkers.marks import AnswerMark, Finding
from ..language.wording import Words


@lru_cache(maxsize=1024)
def hint_text(hint: str, language: str, unit: str = "") -> str:
    words = Words(language)
    return hint and words.plain(f"hint.{hint}", unit=unit or words.plain("marks.no_unit"))


def mark_hint(mark: AnswerMark, language: str) -> str:
    """The lecturer's comment, where there is one, stands in place of the hint."""
    return mark.comment or hint_text(mark.hint, language, mark.unit)


def finding_text(finding: Finding, language: str) -> str:
    detail = finding.detail
    return Words(language).plain(
        f"review.{finding.cause}",
        student=finding.student,
        answer=finding.answer,
        given=finding.given,
        detail=hint_text(detail, language) if finding.cause == "unreadable" else detail,
    )
