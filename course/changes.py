"""What has changed since a folder was issued: in the files, in the layout and in the names."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..errors import argument
from ..generator.amending.comparison import Comparison, Edit, compare
from ..generator.issued.amendments import Change, not_amended
from ..generator.issued.issued_file import IssuedFolder, IssuedStudent
from ..generator.issued.roster import Student
from ..output.print.page_layout import Layout
from .page_files import PageFiles

LAYOUT_SUFFIXES = (".tex", ".typ", ".sty")
CHECKSUM_LENGTH = 12


@dataclass(frozen=True)
class PendingChanges:
    """`names` holds the changed ones by the students' IDs."""

    comparison: Comparison | None
    layout: Sequence[Change]
    names: Mapping[str, Change]

    @property
    def exist(self) -> bool:
        return bool(self.comparison or self.layout or self.names)

    @property
    def edits(self) -> list[Edit]:
        in_files = self.comparison.edits if self.comparison else ()
        return [*in_files, *map(Edit, self.layout), *map(Edit, self.names.values())]

    def students(self, issued: IssuedFolder) -> list[IssuedStudent]:
        """Those whom the changes can concern."""
        if self.comparison or self.layout:
            return list(issued.students.values())
        return [issued.students[identity] for identity in self.names]

    def without_amending(self, run: PageFiles) -> list[str]:
        """Refuses changed files, and returns a warning for each changed name.

        While no page is printed, the layout is free: it may be what stopped the last run.
        """
        changes = [edit.change for edit in self.comparison.edits] if self.comparison else []
        if self.layout and run.has_any_pdf():
            changes += self.layout
        if changes:
            raise not_amended(changes, run.folder, f"Run again with {argument('amend')}")
        return [
            f'{identity} was issued to "{change.old}", but the roster now says "{change.new}". '
            f"The issued name is kept; {argument('amend')} takes the new one."
            for identity, change in self.names.items()
        ]


def find_changes(run: PageFiles, issued: IssuedFolder, roster: Sequence[Student]) -> PendingChanges:
    names = {}
    for student in roster:
        earlier = issued.students.get(student.id)
        if earlier and student.name and student.name != earlier.name:
            names[student.id] = Change("roster", "name", earlier.name, student.name, (student.id,))
    return PendingChanges(compare(run.sheet, issued), _layout_changes(run.layout, issued), names)


def _layout_changes(layout: Layout, issued: IssuedFolder) -> list[Change]:
    before = issued.layout
    if before is None:
        return []
    now = layout_checksums(layout)
    return [
        Change(name, "checksum", before.get(name), now.get(name), tuple(issued.students))
        for name in {**before, **now}
        if before.get(name) != now.get(name)
    ]


def unknown_layout(run: PageFiles, issued: IssuedFolder) -> list[str]:
    """A warning for a folder of format 1, in which a changed logo or layout file does not show."""
    if issued.layout is not None or not run.has_any_pdf() or not layout_checksums(run.layout):
        return []
    return [
        f"{run.folder} does not record its logo and layout files. If you have edited one, delete "
        "worksheets/, solutions/ and marking/ in it, and run again. The variants stay the same."
    ]


def layout_checksums(layout: Layout) -> dict[str, str]:
    """Of the lecturer's own files. Line ends do not count, since Git may change them."""
    contents = {}
    for name, content in layout.pictures:
        contents["logo" if name == layout.logo else f"layout/{name}"] = content
    if layout.folder:
        for path in sorted(layout.folder.iterdir()):
            if path.suffix in LAYOUT_SUFFIXES and path.is_file():
                contents[f"layout/{path.name}"] = path.read_bytes().replace(b"\r\n", b"\n")
    return {
        name: hashlib.sha256(content).hexdigest()[:CHECKSUM_LENGTH]
        for name, content in contents.items()
    }
