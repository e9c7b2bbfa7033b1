"""A Moodle quiz's responses export: a row for each attempt, and a question's text beside each response."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ...generator.files.cells import TableRow
from ...generator.files.headers import QUESTION, RESPONSE, plain_header
from ...generator.files.identifiers import ListedPerson
from ...generator.files.tables import StudentTable
from ...generator.quiz.question_code import QuestionCode, code_in

NOTHING = ("", "-")
STATUS = ("status", "state")
UNFINISHED = re.compile(
    "in progress|overdue|never submitted|not started|in bearbeitung|überfällig|nie abgegeben",
    re.IGNORECASE,
)
# "part 1:", in the language of the student's Moodle.
FIRST_PART = re.compile(r"(?P<word>\D{0,30}?)1(?P<colon> ?:)")


@dataclass(frozen=True)
class QuizResponse:
    """`number` is the question's in the quiz. One that baustatik did not export has no `code`."""

    number: int
    code: QuestionCode | None
    text: str


@dataclass(frozen=True)
class QuizAttempt:
    file: str
    source: str
    person: ListedPerson
    is_finished: bool
    responses: tuple[QuizResponse, ...]


def is_responses_export(table: StudentTable) -> bool:
    return bool(_numbered_columns(table, RESPONSE))


def quiz_attempts(table: StudentTable, file: str, sources: Sequence[str]) -> list[QuizAttempt]:
    """`sources` name the table's rows. Those of students without an attempt are passed over."""
    questions = _numbered_columns(table, QUESTION)
    responses = _numbered_columns(table, RESPONSE)
    if not responses.keys() <= questions.keys():
        raise InputError(
            "this export of a quiz does not say which variant each student had. Under Results > "
            'Responses, tick "question text" (Fragetext), show the report, and download it again.'
        )
    status = table.first_column(*STATUS)
    attempts = []
    for row, source in zip(table.rows, sources, strict=True):
        given = [
            QuizResponse(number, code_in(text), _response(table, row, responses[number]))
            for number in responses
            if (text := table.text(row, questions[number])) not in NOTHING
        ]
        is_finished = status is None or not UNFINISHED.fullmatch(table.text(row, status))
        if given or not is_finished:
            attempts.append(QuizAttempt(file, source, table.person(row), is_finished, tuple(given)))
    return attempts


def _numbered_columns(table: StudentTable, header: re.Pattern[str]) -> dict[int, int]:
    found = {
        column: header.fullmatch(plain_header(text)) for column, text in enumerate(table.header)
    }
    return {int(match[1]): column for column, match in found.items() if match}


def _response(table: StudentTable, row: TableRow, column: int) -> str:
    """With its lines, and without the mark that keeps a cell from being a formula."""
    cell = table.cell(row, column)
    text = cell.strip() if isinstance(cell, str) else table.text(row, column)
    return "" if text in NOTHING else re.sub(r"^'(?=[-=+@])", "", text)


def gap_texts(response: str, count: int) -> list[str] | None:
    """Of `part 1: 239,3; part 2: ; part 3: 6`. None unless it holds each of so many gaps once.

    Moodle escapes nothing, so a student's text can look like a further part.
    """
    first = FIRST_PART.match(response)
    if first is None:
        return None
    label = re.escape(first["word"]) + r"(\d{1,4})" + re.escape(first["colon"])
    _, *pieces = re.split(f"(?:^|; ){label}", response)
    if list(map(int, pieces[0::2])) != list(range(1, count + 1)):
        return None
    return [text.strip() for text in pieces[1::2]]
