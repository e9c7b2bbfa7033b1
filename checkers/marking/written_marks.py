"""Marks of the first release that cannot be found again from what its tables repeat."""

from collections.abc import Mapping

from ..marks import Finding, StudentResult, problem_of
from ..reading.collecting import Submissions


def keep_written_marks(results: Mapping[str, StudentResult], handed: Submissions) -> list[Finding]:
    """Errors are carried within a problem, so all of its marks stay if one is beyond recall."""
    counting = {
        (student, name): written
        for (student, name), written in handed.written.items()
        if handed.entries.get(student, {}).get(name) is written.entry
        and name in results[student].marks
    }
    beyond_recall = {
        (student, problem_of(name))
        for (student, name), written in counting.items()
        if written.is_beyond_recall
    }
    findings = []
    for (student, name), written in counting.items():
        mark = results[student].marks[name]
        # A cell of a shifted row looks like any other in marks.csv.
        stays = written.verdict == "unreadable" or (student, problem_of(name)) in beyond_recall
        if not stays or mark.verdict == written.verdict:
            continue
        mark.verdict = written.verdict
        mark.points = written.share * mark.maximum
        mark.hint = ""
        mark.doubt = ""
        mark.followed = None
        if written.verdict != "unreadable" and not mark.void:
            findings.append(Finding("kept_mark", written.entry.source, student, name, mark.given))
    return findings
