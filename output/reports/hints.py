"""Hints and the lines of the review list, in words."""

from ...checkers.marks import AnswerMark, Finding
from ..language.wording import Words


def hint_text(hint: str, language: str, unit: str = "") -> str:
    if not hint:
        return ""
    words = Words(language)
    if not unit:
        unit = words.plain("marks.no_unit")
    return words.plain(f"hint.{hint}", unit=unit)


def mark_hint(mark: AnswerMark, language: str) -> str:
    """The lecturer's comment, where there is one, stands in place of the hint."""
    if mark.void:
        return Words(language).plain("marks.void_means")
    if mark.comment:
        return mark.comment
    return hint_text(mark.hint, language, mark.unit)


def finding_text(finding: Finding, language: str) -> str:
    detail = finding.detail
    if finding.cause == "unreadable":
        detail = hint_text(detail, language)
    return Words(language).plain(
        f"review.{finding.cause}",
        student=finding.student,
        answer=finding.answer,
        given=finding.given,
        detail=detail,
    )
