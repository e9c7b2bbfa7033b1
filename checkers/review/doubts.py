"""The marks that a lecturer should look at."""

from collections.abc import Iterator, Mapping

from ..marking.lookalikes import Lookalike
from ..marks import Finding, StudentResult
from ..reading.submissions import SubmittedCell, shortened


def doubtful_answers(
    result: StudentResult, entries: Mapping[str, SubmittedCell]
) -> Iterator[Finding]:
    student = result.student.id
    for name, entry in entries.items():
        mark = result.marks.get(name)
        if mark is None:
            yield Finding("not_asked", entry.source, student, name, shortened(entry.text))
        elif mark.is_set_by_hand or mark.void:
            continue
        elif mark.doubt:
            yield Finding(mark.doubt, entry.source, student, name, mark.given)
        elif mark.verdict == "unreadable":
            yield Finding("unreadable", entry.source, student, name, mark.given, mark.hint)


def other_variant(found: Lookalike) -> Finding:
    others = shortened(", ".join(found.others))
    cause = "disguised_variant" if found.is_disguised else "other_variant"
    return Finding(cause, student=found.student, answer=str(found.problem), detail=others)
