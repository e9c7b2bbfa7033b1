"""Attempts at a quiz, as papers that are marked like any other.

A student draws each question from another copy. So for marking, each student of the folder is given
the variants that they had in the quiz, in place of their own. issued.json stays as it is.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError
from ...generator.answer_key.problem_record import ProblemRecord
from ...generator.dealing.points import voided
from ...generator.files.identifiers import ListedPerson
from ...generator.issued.issued_file import IssuedFolder, IssuedStudent
from ...generator.quiz.quiz_variants import QuizVariants
from ..marks import Finding
from ..reading.quiz_answers import answers_in, is_essay
from ..reading.quiz_responses import QuizAttempt, QuizResponse
from ..reading.quiz_takers import quiz_takers
from ..reading.submissions import SubmittedCell, shortened
from .mark_course import Entries, mark_student


@dataclass
class _QuizPaper:
    """`student` has this paper's variants."""

    student: IssuedStudent
    source: str
    entries: dict[str, SubmittedCell] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


class QuizPapers:
    """`issued` and `entries` are the folder's, with the quiz put in. `accounts` are Moodle's.

    `repeaters` counts the students with several attempts.
    """

    def __init__(
        self,
        issued: IssuedFolder,
        entries: Mapping[str, Entries],
        attempts: Sequence[QuizAttempt],
        variants: QuizVariants,
    ) -> None:
        _require_own_questions(attempts, variants)
        takers = quiz_takers(issued, attempts)
        self.accounts: dict[str, ListedPerson] = {
            student: own[-1].person for student, own in takers.attempts.items()
        }
        self.entries = dict(entries)
        self.findings = [*takers.findings, *_foreign_questions(attempts)]
        self.repeaters = 0
        self._variants = variants
        self._unasked = _unasked_slots(issued, attempts)
        for slot in self._unasked:
            self.findings.append(Finding("not_in_quiz", attempts[0].file, answer=str(slot + 1)))

        students = issued.students
        stand_ins = next(iter(students.values())).problems
        if issued.is_numbered:
            students = {key: student for key, student in students.items() if key in entries}
        self.issued = replace(issued, students=dict(students))
        for student in takers.new:
            self.issued.add(student, stand_ins)
        for identity, own in takers.attempts.items():
            self._take_best(self.issued.students[identity], own)

    def _take_best(self, student: IssuedStudent, attempts: Sequence[QuizAttempt]) -> None:
        """As Moodle does by default. Answers to the student's worksheet are one more attempt."""
        finished = {attempt.responses: attempt for attempt in attempts if attempt.is_finished}
        if not finished:
            self.findings.append(Finding("quiz_unfinished", attempts[-1].source, student.id))
        made = [self._paper(student, attempt) for attempt in finished.values()]
        papers = [paper for paper in made if paper]
        if not papers:
            return
        if len(papers) > 1:
            self.repeaters += 1
        if own := self.entries.get(student.id):
            source = next(iter(own.values())).source
            papers.append(_QuizPaper(student, source, dict(own)))
            self.findings.append(Finding("quiz_and_worksheet", source, student.id))
        best = papers[0] if len(papers) == 1 else max(papers, key=self._points)
        self.issued.students[student.id] = best.student
        self.entries[student.id] = best.entries
        # What could not be read in another attempt may have made that one the best.
        self.findings += [finding for paper in papers for finding in paper.findings]

    def _points(self, paper: _QuizPaper) -> float:
        return mark_student(self.issued, paper.student, paper.entries).points

    def _paper(self, student: IssuedStudent, attempt: QuizAttempt) -> _QuizPaper | None:
        """None if a variant is unknown, since a mark for the rest would be too low."""
        paper = _QuizPaper(student, attempt.source)
        records: dict[int, ProblemRecord] = {}
        for response in attempt.responses:
            if response.code is None:
                continue
            record = self._variants.record(response.code)
            slot = response.code.problem - 1
            if record is None or slot in records:
                cause = "quiz_unknown_variant" if record is None else "quiz_problem_twice"
                code = str(response.code)
                self.findings.append(Finding(cause, attempt.source, student.id, given=code))
                return None
            records[slot] = _as_in_quiz(record)
            _enter(paper, response, record, slot + 1)
        for slot, record in enumerate(student.problems):
            if slot in self._unasked:
                records[slot] = voided(record, True)
            elif slot not in records:
                records[slot] = record
                lack = Finding("quiz_lacks_problem", attempt.source, student.id, str(slot + 1))
                paper.findings.append(lack)
        problems = tuple(records[slot] for slot in sorted(records))
        # No one code stands for these variants.
        paper.student = replace(student, code="", problems=problems)
        return paper


def _as_in_quiz(record: ProblemRecord) -> ProblemRecord:
    """A question with gaps has no room for a discussion, and gives it no points."""
    return record if is_essay(record) else replace(record, discussions={})


def _enter(paper: _QuizPaper, response: QuizResponse, record: ProblemRecord, problem: int) -> None:
    texts, is_understood = answers_in(response.text, record, problem)
    if not is_understood:
        given = shortened(" ".join(response.text.split()))
        unread = Finding("quiz_unread", paper.source, paper.student.id, str(problem), given)
        paper.findings.append(unread)
    if texts and record.choice:
        # The quiz prescribes the solution's primary system.
        texts |= {f"{problem}.{name}": str(n) for name, n in record.choice.solution.items()}
    paper.entries |= {name: SubmittedCell(text, paper.source) for name, text in texts.items()}


def _unasked_slots(issued: IssuedFolder, attempts: Sequence[QuizAttempt]) -> list[int]:
    codes = [response.code for attempt in attempts for response in attempt.responses]
    asked = {code.problem - 1 for code in codes if code}
    return [slot for slot in range(len(issued.sheet.problems)) if slot not in asked]


def _foreign_questions(attempts: Sequence[QuizAttempt]) -> Iterator[Finding]:
    foreign = {
        (attempt.file, response.number)
        for attempt in attempts
        for response in attempt.responses
        if response.code is None
    }
    for file, number in sorted(foreign):
        yield Finding("quiz_other_question", file, given=str(number))


def _require_own_questions(attempts: Sequence[QuizAttempt], variants: QuizVariants) -> None:
    for file in dict.fromkeys(attempt.file for attempt in attempts):
        responses = [
            each for attempt in attempts if attempt.file == file for each in attempt.responses
        ]
        codes = [response.code for response in responses if response.code]
        if responses and not codes:
            raise InputError(
                "no question of this quiz names its variant, as those do that `baustatik export "
                "moodle` writes from this release on. Only Moodle can mark it.",
                file=file,
            )
        if codes and not any(map(variants.record, codes)):
            raise InputError(
                f"the variants of this quiz, such as {codes[0]}, are not those of this folder's "
                "sheet. Name a folder that was issued from the sheet file as it was exported: "
                "`baustatik sheets SHEET --copies 1 --out DIR` makes one.",
                file=file,
            )
