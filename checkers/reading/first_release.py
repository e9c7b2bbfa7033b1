"""The tables under results/. For a folder that the first release graded, they are all there is."""

from collections.abc import Iterator
from typing import NamedTuple

from ...errors import InputError
from ...generator.files.tables import read_tables
from ..marks import VERDICTS, Verdict
from .matching import StudentMatcher
from .numbers import UnreadableError, read_number
from .submissions import HandedWork, ReadPart, SubmittedCell

ANSWERS_EACH = 500
MARK_COLUMNS = {"answer", "given", "key", "verdict", "points", "max"}
# A correct value that is further than this factor from its key was given in another unit.
OTHER_UNIT = 3.0


class WrittenMark(NamedTuple):
    """A row of marks.csv. `share` is that of the answer's points.

    A mark `is_beyond_recall` where the row does not hold all that was handed in: a long formula
    is cut short, and the unit in a column's header is left out.
    """

    entry: SubmittedCell
    verdict: Verdict
    share: float
    is_beyond_recall: bool


class RecalledAnswers(NamedTuple):
    """`marks` go by student and answer."""

    part: ReadPart
    marks: dict[tuple[str, str], WrittenMark]


def written_rows(data: bytes, needed: set[str]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line, and its cells by header. A spreadsheet may have saved the table again."""
    tables = read_tables(data, ANSWERS_EACH)
    if not tables or not {"id", *needed} <= set(tables[0].header):
        raise InputError(
            "this table of earlier results has lost its header. Restore it from a backup, or "
            "name all files that were handed in."
        )
    table = tables[0]
    for row in table.rows:
        yield row.number, {name: table.text(row, i) for i, name in enumerate(table.header)}


def written_number(text: str) -> float | None:
    try:
        reading = read_number(text)
    except UnreadableError:
        return None
    return None if reading.unit else reading.value


def recall_answers(shown: str, data: bytes, students: StudentMatcher) -> RecalledAnswers:
    """What the students gave, as marks.csv repeats it."""
    rows = list(written_rows(data, MARK_COLUMNS))
    with_unit = {row["answer"] for _, row in rows if _was_in_another_unit(row)}
    works: dict[str, HandedWork] = {}
    marks = {}
    for line, row in rows:
        identity, answer = row["id"], row["answer"]
        entry = SubmittedCell(row["given"], f"{shown}:{line}")
        if identity not in works:
            works[identity] = HandedWork(entry.source, identity, students.fitting(identity))
        work = works[identity]
        work.add(answer, entry)
        for verdict in VERDICTS:
            if verdict == row["verdict"] and len(work.fitting) == 1:
                is_lost = answer in with_unit or entry.text.endswith("…")
                marks[work.fitting[0], answer] = WrittenMark(entry, verdict, _share(row), is_lost)
    return RecalledAnswers(ReadPart(list(works.values())), marks)


def _share(row: dict[str, str]) -> float:
    points, maximum = written_number(row["points"]), written_number(row["max"])
    if not points or not maximum:
        return 0.0
    return min(max(points / maximum, 0.0), 1.0)


def _was_in_another_unit(row: dict[str, str]) -> bool:
    given, key = written_number(row["given"]), written_number(row["key"])
    if row["verdict"] != "correct" or not given or not key:
        return False
    return not 1 / OTHER_UNIT < abs(given / key) < OTHER_UNIT
