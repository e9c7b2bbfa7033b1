"""A quick look at an issued folder: its sheet and its templates, without reading the students."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from ...errors import InputError
from ..formats.sheet_file import Sheet, load_sheet
from .damage import read_as
from .issued_file import FILE_NAME, STUDENTS_LINE
from .stored_sheet import read_sheet


@dataclass(frozen=True)
class _Head:
    sheet: dict[str, Any]
    templates: dict[str, str]


def _head_of(folder: Path) -> _Head | None:
    """None if there is no sound one. Damage is reported by those who read the whole file."""
    path = folder / FILE_NAME
    with suppress(OSError, ValueError, RecursionError, InputError):
        if path.is_file():
            return read_as(_Head, json.loads(_without_students(path)), ())
    return None


def _without_students(path: Path) -> str:
    lines = []
    with path.open(encoding="utf-8-sig") as file:
        for line in file:
            lines.append(line)
            if line == STUDENTS_LINE:
                lines.append("}}")
                break
    return "".join(lines)


def load_sheet_for(path: Path, folder: Path) -> Sheet:
    """The texts issued into the folder stand in for bundled templates, and for missing files."""
    head = _head_of(folder)
    return load_sheet(path, head.templates if head else {})


def same_seed_warnings(sheet: Sheet, folder: Path, is_numbered: bool) -> Iterator[str]:
    """One for each issued folder beside this new one from which students know their variants.

    Draws go by the ID, so numbered copies have other variants than the students of a roster.
    """
    own = folder.resolve()
    excluded = {(sheet.file.parent / name).resolve() for name in sheet.spec.exclude}
    for other in _beside(own):
        head = _head_of(other)
        if head is None or str(head.sheet.get("seed")) != sheet.spec.seed:
            continue
        if other.resolve() in (own, *excluded) or (is_numbered and not _has_copies(other)):
            continue
        if numbers := _same_problems(sheet, head):
            yield (
                f"{other} was issued with the same seed, so a student who is in both folders gets "
                f"the same variant of problem {', '.join(map(str, numbers))}. If that is not "
                f"meant, hand nothing out yet: delete {folder}, change `seed` in {sheet.file}, "
                "and run again."
            )


def _has_copies(folder: Path) -> bool:
    return b'"001":' in (folder / FILE_NAME).read_bytes()


def _beside(folder: Path) -> list[Path]:
    try:
        return sorted(folder.parent.iterdir())
    except OSError:
        return []


def _same_problems(sheet: Sheet, head: _Head) -> list[int]:
    """A problem's number enters its draw, so a template in another position gives other values."""
    try:
        problems = read_sheet(head.sheet).problems
    except InputError:
        return []
    numbers = []
    for slot, (pool, problem) in enumerate(zip(sheet.pools, problems, strict=False)):
        ours = _marks({name: template.source for name, template in pool.items()})
        theirs = _marks({name: head.templates.get(name, "") for name in problem.templates})
        wish = sheet.data["problems"][slot].get("invent")
        has_same_wish = wish is not None and wish == head.sheet["problems"][slot].get("invent")
        if ours & theirs or has_same_wish:
            numbers.append(slot + 1)
    return numbers


def _marks(texts: Mapping[str, str]) -> set[str]:
    """A template is known by its file's name, and under another name by its text."""
    return {PurePath(name).name.removesuffix(".toml") for name in texts} | set(texts.values())
