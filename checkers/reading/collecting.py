"""Gathering each student's answers from all files, in the order in which they came in."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...errors import InputError, located
from ...generator.files.identifiers import ListedPerson
from ...generator.issued.issued_file import IssuedFolder
from ..marks import Finding
from .first_release import WrittenMark, recall_answers
from .handed_files import HandedFile, LoadedFile
from .labels import LabelReader
from .owners import Owners
from .quiz_responses import QuizAttempt
from .submissions import AnswerReader, HandedWork, ReadPart, SubmittedCell, shortened
from .uploaders import Uploader, UploaderFinder

WorkValues = frozenset[tuple[str, str]]


@dataclass
class _OwnedWork:
    """Work without a `student` is not marked, and its `doubts` say why."""

    work: HandedWork
    student: str | None
    doubts: list[Finding] = field(default_factory=list)

    @property
    def values(self) -> WorkValues:
        return frozenset((answer, _plain(entry)) for answer, entry in self.work.cells)

    @property
    def is_beyond_doubt(self) -> bool:
        return bool(self.work.cells) and not self.doubts

    @property
    def names_another(self) -> bool:
        return any(doubt.cause == "other_uploader" for doubt in self.doubts)


@dataclass
class _OwnedPart:
    file: HandedFile
    works: list[_OwnedWork]
    findings: list[Finding]
    uploader: Uploader | None

    @property
    def students(self) -> set[str]:
        """Those that it gives values for, whether these are marked or set aside."""
        filled = [owned for owned in self.works if owned.work.cells]
        named = {doubt.student for owned in filled for doubt in owned.doubts if doubt.student}
        return named | {owned.student for owned in filled if owned.student}


class Submissions:
    """`entries` holds each student's cells that are not blank. The last value for an answer counts.

    A file that came in again with other content has several versions. The values of all of them
    count, but an earlier one is no longer complained of. `left_over` names, for each file, the
    students with a value that only an earlier version holds. `written` are the marks that the
    first release gave. The `attempts` at a quiz belong to no student yet.
    """

    def __init__(
        self,
        issued: IssuedFolder,
        files: Sequence[LoadedFile],
        accounts: Mapping[str, ListedPerson] | None = None,
    ) -> None:
        """`accounts` are the students' entries in Moodle's grading worksheet."""
        self.attempts: list[QuizAttempt] = []
        self.entries: dict[str, dict[str, SubmittedCell]] = {}
        self.findings: list[Finding] = []
        self.written: dict[tuple[str, str], WrittenMark] = {}
        self.left_over: dict[str, set[str]] = {}
        self.owners = Owners(issued.students)
        self._issued = issued
        handed = [loaded.file for loaded in files]
        self._uploaders = UploaderFinder(
            issued.students, self.owners.ids, self.owners.people, accounts or {}, handed
        )
        self.has_unlisted_download = self._uploaders.has_unlisted_download(handed)
        self._labels = LabelReader(issued)
        self._reader = AnswerReader(issued, self.owners.ids, self._labels)
        # The file that each counting value is from, by student and answer.
        self._givers: dict[tuple[str, str], HandedFile] = {}
        self._newest = {loaded.file.origin: loaded.file for loaded in files}
        self._collect([part for loaded in files for part in self._owned_parts(loaded)])

    def _owned_parts(self, loaded: LoadedFile) -> Iterator[_OwnedPart]:
        file = loaded.file
        uploader = self._uploaders.uploader(file)
        for part in self._read(loaded):
            findings = part.findings
            if uploader is None:
                self.attempts += part.attempts
            elif part.attempts:
                findings = [Finding("quiz_in_upload", file.shown)]
            if uploader and (student := self.owners.of_uploader(uploader)):
                findings = [replace(finding, student=student) for finding in findings]
            # A student may upload the whole form, with their own row filled in.
            works = [
                self._owned(work, uploader) for work in part.works if work.cells or not uploader
            ]
            yield _OwnedPart(file, works, findings, uploader)

    def _read(self, loaded: LoadedFile) -> list[ReadPart]:
        """A fault in a file that was named stops the run. One in a folder's file is reported."""
        file = loaded.file
        if file.kind == "other":
            return [ReadPart(findings=[Finding("other_file", file.shown)])]
        try:
            with located(file=file.shown):
                if file.fault:
                    raise InputError(file.fault)
                if file.kind == "answers":
                    return self._reader.read(file.shown, file.own_name, loaded.data)
                recalled = recall_answers(file.shown, loaded.data, self.owners.ids)
                self.written |= recalled.marks
                return [recalled.part]
        except InputError as error:
            if not file.depth:
                raise
            return [ReadPart(findings=[Finding("bad_file", file.shown, detail=error.message)])]

    def _owned(self, work: HandedWork, uploader: Uploader | None) -> _OwnedWork:
        student, finding = self.owners.of_work(work, uploader)
        owned = _OwnedWork(work, student, [finding] if finding else [])
        if student is None or not work.cells:
            return owned
        issued = {"variant": self._issued.students[student].code, "sheet": self._issued.sheet.title}
        misfits = dict(label for label in work.labels if not self._labels.fits(label, student))
        for kind, text in misfits.items():
            cause = f"names_other_{kind}"
            doubt = Finding(cause, work.source, student, "", shortened(text), issued[kind])
            owned.doubts.append(doubt)
        return owned

    def _collect(self, parts: Sequence[_OwnedPart]) -> None:
        self._withdraw_reassigned(parts)
        _doubt_second_accounts(parts)
        _set_aside(parts)
        _settle(parts, self._newest)
        for part in parts:
            is_outdated = self._is_outdated(part.file)
            if not is_outdated:
                self.findings += part.findings
            seen: dict[str, str] = {}
            for owned in part.works:
                self.findings += owned.doubts
                if owned.student is not None:
                    found = self._take(owned.student, owned.work, part.file, seen)
                    if not is_outdated:
                        self.findings += found
        for (student, _), file in self._givers.items():
            if self._is_outdated(file):
                self.left_over.setdefault(file.origin, set()).add(student)

    def _is_outdated(self, file: HandedFile) -> bool:
        return self._newest[file.origin].digest != file.digest

    def _take(
        self, student: str, work: HandedWork, file: HandedFile, seen: dict[str, str]
    ) -> list[Finding]:
        """`seen` holds where each student stands in the same table."""
        findings = []
        if student in seen:
            findings.append(Finding("repeated_row", work.source, student, detail=seen[student]))
        seen[student] = work.source
        findings += [replace(finding, student=student) for finding in work.findings]
        for answer, entry in work.cells:
            entries = self.entries.setdefault(student, {})
            earlier = entries.get(answer)
            if (
                earlier
                and _plain(earlier) != _plain(entry)
                and self._competes(student, answer, file)
            ):
                detail = f"{shortened(earlier.text)} ({earlier.source})"
                given = shortened(entry.text)
                findings.append(Finding("replaced", entry.source, student, answer, given, detail))
            entries[answer] = entry
            self._givers[student, answer] = file
        return findings

    def _competes(self, student: str, answer: str, file: HandedFile) -> bool:
        """A value that came in an earlier run is there to be replaced. The changed marks show it."""
        earlier = self._givers[student, answer]
        is_current = earlier.kind == "answers" and not self._is_outdated(earlier)
        return is_current and earlier.batch == file.batch

    def _withdraw_reassigned(self, parts: Sequence[_OwnedPart]) -> None:
        """Where a file's new version gives the same values to another student, an ID was corrected.

        Two students with one variant can have the same values by right.
        """
        codes = {student.id: student.code for student in self._issued.students.values()}
        present: dict[tuple[str, WorkValues], set[str]] = defaultdict(set)
        for part in parts:
            for owned in part.works:
                if owned.student and not self._is_outdated(part.file):
                    present[part.file.origin, owned.values].add(codes[owned.student])
        for part in filter(lambda part: self._is_outdated(part.file), parts):
            for owned in list(part.works):
                now = present[part.file.origin, owned.values]
                if owned.student and now and codes[owned.student] not in now:
                    part.works.remove(owned)


def _doubt_second_accounts(parts: Sequence[_OwnedPart]) -> None:
    """Where two accounts of one download lead to one student, a name has misled for one of them."""
    accounts: dict[tuple[str, str | None], set[str]] = defaultdict(set)
    uploads = [(part.uploader, owned) for part in parts for owned in part.works if part.uploader]
    for uploader, owned in uploads:
        if uploader.number:
            accounts[uploader.download, owned.student].add(uploader.number)
    for uploader, owned in uploads:
        if (
            owned.student
            and uploader.is_by_name
            and len(accounts[uploader.download, owned.student]) > 1
        ):
            folder = shortened(uploader.folder)
            owned.doubts = [Finding("two_uploaders", owned.work.source, owned.student, "", folder)]
            owned.student = None


def _set_aside(parts: Sequence[_OwnedPart]) -> None:
    """Doubtful work counts only for want of other, and never a table of several other students."""
    beyond_doubt = set()
    for part in parts:
        beyond_doubt |= {owned.student for owned in part.works if owned.is_beyond_doubt}
    for part in parts:
        of_others = [owned for owned in part.works if owned.names_another]
        for owned in part.works:
            if owned.student is None or not owned.doubts:
                continue
            if owned.student in beyond_doubt or (owned.names_another and len(of_others) > 1):
                owned.doubts.append(Finding("set_aside", owned.work.source, owned.student))
                owned.student = None


def _settle(parts: Sequence[_OwnedPart], newest: Mapping[str, HandedFile]) -> None:
    """Work that was not marked is no longer listed once it has come in again.

    That is so where a later batch holds the same values, or where its file has been corrected. A
    later version that has no student in common with it is other work under the same name.
    """
    if not any(part.file.batch for part in parts):
        return
    last_batch: dict[WorkValues, int] = {}
    in_newest: dict[str, set[str]] = defaultdict(set)
    for part in parts:
        last_batch |= {owned.values: part.file.batch for owned in part.works}
        if part.file == newest[part.file.origin]:
            in_newest[part.file.origin] |= part.students
    for part in parts:
        is_outdated = part.file.digest != newest[part.file.origin].digest
        is_corrected = is_outdated and bool(part.students & in_newest[part.file.origin])
        for owned in part.works:
            came_again = last_batch[owned.values] > part.file.batch
            if owned.student is None and (is_corrected or came_again):
                owned.doubts.clear()


def _plain(entry: SubmittedCell) -> str:
    return entry.text.replace(",", ".")
