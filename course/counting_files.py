"""Which files a run of grading marks: new ones, those that are kept, and those of earlier runs."""

from collections.abc import Sequence
from pathlib import Path

from ..checkers.reading.handed_files import HandedFile, LoadedFile, load_files
from ..checkers.reading.override_rows import override_files
from ..errors import InputError
from ..generator.issued.issued_file import IssuedFolder
from ..output.reports.results import FOLDER
from . import kept_answers, run_record
from .run_record import LastRun


def files_so_far(folder: Path, last: LastRun | None) -> Sequence[HandedFile]:
    """A run that was cut short has added its files, but dropped none."""
    kept = kept_answers.kept_files(folder) or ()
    if last is None or last.record.files == kept:
        return kept
    return kept_answers.added(last.record.files, kept)


def files_to_mark(
    folder: Path, issued: IssuedFolder, answers: Sequence[Path], last: LastRun | None, add: bool
) -> list[LoadedFile]:
    """Those of earlier results come first, then those that are kept, and then the new ones."""
    files: list[HandedFile] = []
    paths = []
    for path in answers:
        earlier = run_record.files_of_earlier_run(folder, path)
        if earlier is None:
            _require_outside(path, folder)
            paths.append(path)
        else:
            files = kept_answers.added(files, earlier)
    if add or not answers:
        files = kept_answers.added(files, files_so_far(folder, last))
    new = load_files(paths, issued, folder)
    arrived = [loaded.file for loaded in new]
    files = kept_answers.added(kept_answers.without_renamed(folder, files, arrived), arrived)
    # An exam on paper has nothing but overrides.
    is_by_hand = override_files(folder) and (last is None or last.record.basis)
    if not files and not is_by_hand:
        raise InputError(
            "no answers are kept in this folder. Name the tables, text files or folders with the "
            "students' answers.",
            file=str(folder),
        )
    recalled = last.recalled if last else ()
    return kept_answers.with_content(folder, files, [*new, *recalled])


def _require_outside(path: Path, folder: Path) -> None:
    for name in (FOLDER, run_record.EARLIER, kept_answers.KEPT):
        if path.resolve().is_relative_to((folder / name).resolve()):
            raise InputError(
                f"grading writes into {folder / name}. Keep the answers in another place.",
                file=str(path),
            )
