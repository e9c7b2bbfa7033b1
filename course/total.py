"""Adding up the points of several graded folders. Nothing is written into them."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..checkers.reading.course_list import read_course_list
from ..checkers.reading.handed_files import HandedFile, digest_of
from ..checkers.reading.names import name_words
from ..checkers.review.changes import changed_marks
from ..checkers.review.term import GradedSheet, PassMark, TermResult, term_results
from ..checkers.review.term_people import TermPeople
from ..errors import InputError, argument
from ..generator.files.identifiers import Identifiers, is_public, participant_number
from ..generator.files.writing import write_atomically
from ..generator.issued.issued_file import FILE_NAME, IssuedFolder, read_issued
from ..output.language.wording import Words
from ..output.reports import term_table
from ..output.reports.results import FOLDER, some_of
from ..output.reports.spreadsheets import as_csv
from . import kept_answers, run_record
from .counting_files import files_so_far
from .grade import mark_files, record_of
from .grade_warnings import dropped_earlier, grade_command, unmarked_originals
from .reporting import no_progress
from .run_record import RunRecord


@dataclass(frozen=True)
class TotalOutcome:
    sheets: list[GradedSheet]
    results: list[TermResult]
    gradebook: Path
    warnings: list[str]


@dataclass(frozen=True)
class _GradedFolder:
    path: Path
    title: str
    language: str
    record: RunRecord
    identifiers: Mapping[str, Identifiers]
    in_moodle: Mapping[str, Identifiers]


def total_folders(
    paths: Sequence[Path], out: Path, pass_mark: PassMark | None, best: int | None, jobs: int = 1
) -> TotalOutcome:
    """Writes the table to `out`, and the file for the gradebook beside it."""
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("name a file that ends in .csv or .xlsx.", argument("out"))
    gradebook = out.with_name(f"{out.stem}-moodle.csv")
    _require_distinct(paths)
    folders = [_graded(path, jobs) for path in paths]
    for target in (out, gradebook):
        _require_free(target, folders)
    titles = _unique_titles(folders)
    people = TermPeople([folder.identifiers for folder in folders])
    sheets = [
        GradedSheet(titles[position], people.under_one_id(position, folder.record.students))
        for position, folder in enumerate(folders)
    ]
    results = term_results(sheets, pass_mark, best)

    words = Words(folders[0].language)
    rows = term_table.term_rows(sheets, results, words)
    if out.suffix.lower() == ".csv":
        write_atomically(out, as_csv(rows))
    else:
        write_atomically(out, term_table.term_workbook(rows, results, words))
    known = people.merged([folder.identifiers for folder in folders])
    known |= people.merged([folder.in_moodle for folder in folders])
    write_atomically(gradebook, as_csv(term_table.gradebook_rows(results, known, words)))

    warnings = list(_copies(folders))
    for folder, sheet in zip(folders, sheets, strict=True):
        warnings += _about_folder(folder, sheet)
    warnings += _about_students(results)
    if best and best > len(sheets):
        warnings.append(f"the best {best} were asked for, so all {len(sheets)} sheet(s) count.")
    return TotalOutcome(sheets, results, gradebook, warnings)


def _require_distinct(paths: Sequence[Path]) -> None:
    seen = set()
    for path in paths:
        if path.resolve() in seen:
            raise InputError(
                "this folder is named twice, and would count twice. Name it once.", file=str(path)
            )
        seen.add(path.resolve())


def _graded(path: Path, jobs: int) -> _GradedFolder:
    issued = read_issued(path)
    last = run_record.last_run(path)
    if last is None:
        raise InputError(
            f"this folder has not been graded. Run {grade_command(path, Path('ANSWERS'))}, or "
            "leave it out.",
            file=str(path),
        )
    record = last.record
    files = files_so_far(path, last)
    if record.basis != run_record.basis_of(path, files):
        record = _confirmed(path, issued, last, files, jobs)
    course_list = read_course_list(path)
    accounts = {key: person.identifiers for key, person in course_list.accounts.items()}
    accounts |= record.quiz_takers
    known = course_list.known_as(issued)
    identifiers = {key: {**accounts.get(key, {}), **known.get(key, {})} for key in record.students}
    in_moodle = {key: accounts[key] for key in record.students if is_public(accounts.get(key, {}))}
    sheet = issued.sheet
    return _GradedFolder(path, sheet.title, sheet.language, record, identifiers, in_moodle)


def _confirmed(
    path: Path,
    issued: IssuedFolder,
    last: run_record.LastRun,
    files: Sequence[HandedFile],
    jobs: int,
) -> RunRecord:
    """A late student or a corrected name changes the folder, but no mark."""
    loaded = kept_answers.with_content(path, files, last.recalled)
    grading = mark_files(path, issued, loaded, read_course_list(path), jobs, no_progress)
    record = record_of(grading, files, "")
    if changes := changed_marks(last.record.students, record.students):
        students = some_of(list(dict.fromkeys(change.student for change in changes)))
        raise InputError(
            f"its results are out of date: the marks of {students} have changed since it was "
            f"graded, as by an amendment or an override. Run {grade_command(path)} first.",
            file=str(path),
        )
    return replace(record, dropped=last.record.dropped)


def _require_free(target: Path, folders: Sequence[_GradedFolder]) -> None:
    remedy = f"Choose another place with {argument('out')}."
    for parent in target.resolve().parents:
        if (parent / FILE_NAME).exists():
            raise InputError(f"this lies in the issued folder {parent}. {remedy}", file=str(target))
    for folder in folders:
        originals = kept_answers.originals(folder.path, folder.record.files)
        if target.resolve() in {path.resolve() for path in originals}:
            raise InputError(
                f"this file holds answers to {folder.path}. {remedy}", file=str(target)
            )


def _unique_titles(folders: Sequence[_GradedFolder]) -> list[str]:
    """A title that serves twice, or is also a column's header, gets its folder's name or path."""
    taken = [*term_table.PERSON_COLUMNS, *term_table.SUM_COLUMNS]
    titles = Counter([*taken, *(folder.title for folder in folders)])
    names = Counter((folder.title, folder.path.resolve().name) for folder in folders)
    found = []
    for folder in folders:
        name = folder.path.resolve().name
        if titles[folder.title] == 1:
            found.append(folder.title)
        elif names[folder.title, name] == 1:
            found.append(f"{folder.title} ({name})")
        else:
            found.append(f"{folder.title} ({folder.path})")
    return found


def _copies(folders: Sequence[_GradedFolder]) -> Iterator[str]:
    firsts: dict[str, _GradedFolder] = {}
    for folder in folders:
        first = firsts.setdefault(digest_of((folder.path / FILE_NAME).read_bytes()), folder)
        if first is not folder:
            yield (
                f"{folder.path} holds the same worksheets as {first.path}, and both count. Leave "
                "it out if it is a backup."
            )


def _about_folder(folder: _GradedFolder, sheet: GradedSheet) -> Iterator[str]:
    path = folder.path
    if sheet.is_numbered:
        yield (
            f"{path} holds numbered copies. Their points are added by number, which is right only "
            "if each student had the same number on every sheet."
        )
    if any(map(participant_number, sheet.students)):
        yield (
            f"{path} knows students only by their numbers in one assignment, so they count apart "
            "from their other sheets. Download its grading worksheet, with the identities "
            f"revealed, and run {grade_command(path, Path('WORKSHEET'))}."
        )
    if waiting := [identity for identity, student in sheet.students.items() if student.open_tasks]:
        yield (
            f"{path}: the total is provisional, since discussion questions of {some_of(waiting)} "
            f"have no points yet. Enter them in overrides.csv, and run {grade_command(path)}."
        )
    if folder.record.to_review:
        yield (
            f"{path / FOLDER / 'review.csv'}: {folder.record.to_review} line(s) are still to "
            "review, and may change the total."
        )
    yield from dropped_earlier(
        path, run_record.still_dropped(path, folder.record.dropped, folder.record)
    )
    yield from unmarked_originals(path, folder.record.files)


def _about_students(results: Sequence[TermResult]) -> Iterator[str]:
    if missing := [result.id for result in results if None in result.sheets]:
        yield (
            f"not every sheet was issued to {some_of(missing)}. Such a sheet counts with no points "
            "and its full maximum."
        )
    for result in results:
        names = {name_words(entry.name): entry.name for entry in result.sheets if entry}
        if len(spelled := [f'"{name}"' for name in names.values() if name]) > 1:
            yield f"{result.id} is {' and '.join(spelled)}. Check that this is one student."
    yield from _split_students(results)
    if above := [result.id for result in results if result.points > result.maximum]:
        yield f"the gradebook gets only the maximum for {some_of(above)}, who have more points."
    if results and all((result.needed or 0) > result.maximum for result in results):
        yield "the pass mark is more points than there are. For a percentage, add a % sign."


def _split_students(results: Sequence[TermResult]) -> Iterator[str]:
    """One name under two IDs that no sheet has both."""
    namesakes = defaultdict(list)
    for result in results:
        if result.name:
            namesakes[name_words(result.name)].append(result)
    for group in namesakes.values():
        sheets = zip(*(result.sheets for result in group), strict=True)
        if len(group) > 1 and all(len(list(filter(None, entries))) <= 1 for entries in sheets):
            yield (
                f"{' and '.join(result.id for result in group)} are both {group[0].name}, and "
                "count apart. If they are one student, put the same email address into each "
                "roster, and run `baustatik sheets` again."
            )
