"""The page layouts. A lecturer's own folder can stand in for any of the bundled files."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from ...errors import InputError, argument
from ...generator.files.reading import read_bytes
from ...generator.formats.sheet_file import Sheet
from ..language.wording import catalogue
from ..model.cover import Cover, SheetDocument
from ..model.document import Document
from ..splitting import batches
from .scripts import MAY_BREAK

BUNDLED = Path(__file__).parent / "layouts"
OWN_FILES = ("page.tex", "cover.tex", "page.typ", "cover.typ")
# How each kind of picture that both engines can place begins.
PICTURES = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"%PDF": ".pdf"}
PICTURE_SUFFIXES = (*PICTURES.values(), ".jpeg")
MAX_PICTURE_BYTES = 10_000_000
COLUMNS_ON_COVER = 10
LOGO_STEM = "sheet-logo"
LONGEST_UNBROKEN_ID = 32
ID_PART = re.compile(r".[^@._-]{0,19}", re.DOTALL)
Escape = Callable[[str], str]


@dataclass(frozen=True)
class Layout:
    """`pictures` are files by name and content, which lie beside the source when it is typeset."""

    folder: Path | None = None
    header: str = ""
    logo: str = ""
    pictures: tuple[tuple[str, bytes], ...] = ()

    def overrides(self, name: str) -> bool:
        return self.folder is not None and (self.folder / name).is_file()

    def render(self, name: str, /, **values: object) -> str:
        try:
            return _environment(self.folder).get_template(name).render(values)
        except Exception as error:  # A layout is a small program, and can fail in any way.
            # Only Jinja's syntax errors know their line and their file.
            line = f"line {error.lineno}" if hasattr(error, "lineno") else ""
            file = getattr(error, "filename", None) or self.folder or BUNDLED / name
            raise InputError(
                f"this layout cannot be filled in ({error}). Save it as UTF-8, and compare it "
                "with one from `baustatik new --layout`.",
                line,
                str(file),
            ) from None

    def fill(self, name: str, document: Document, escape: Escape, body: str) -> str:
        """A page layout. It gets users' text only after `escape`."""
        words = {key: escape(word) for key, word in catalogue(document.language, "layout").items()}
        if document.id_kind != "number":
            words["id"] = words["number"] = words[document.id_kind]
        cover = None
        if isinstance(document, SheetDocument):
            if document.grouped:
                words["variant"] = words["group"]
            if document.cover:
                cover = _cover_fields(document.cover, escape)
        return self.render(
            name,
            **_title_fields(document, escape),
            words=words,
            language=document.language,
            header=[escape(line) for line in self.header.splitlines() if line.strip()],
            logo=self.logo,
            cover=cover,
            body=body,
        )

    def warnings(self, engine: str) -> list[str]:
        suffix = ".tex" if engine == "latex" else ".typ"
        if self.folder is None or any(self.folder.glob(f"*{suffix}")):
            return []
        if engine == "latex" and self.overrides("baustatik.sty"):
            return []
        return [
            f"{self.folder} has no {suffix} file, so this engine uses the bundled layout. Add "
            f"page{suffix}, or choose the other with {argument('engine')}."
        ]


def sheet_layout(sheet: Sheet) -> Layout:
    """The sheet's `layout`, `header` and `logo`. Paths start at the sheet file."""
    spec = sheet.spec
    folder = None
    pictures: dict[str, bytes] = {}
    if spec.layout is not None:
        folder = _own_folder(sheet.file, spec.layout)
        for path in sorted(folder.iterdir()):
            if path.suffix.lower() in PICTURE_SUFFIXES:
                pictures[path.name] = read_bytes(path, MAX_PICTURE_BYTES)
    logo = ""
    if spec.logo is not None:
        logo, content = sheet_logo(sheet.file, spec.logo)
        pictures[logo] = content
    return Layout(folder, sheet_header(sheet), logo, tuple(pictures.items()))


def sheet_header(sheet: Sheet) -> str:
    return sheet.spec.header[sheet.language] if sheet.spec.header else ""


def _own_folder(sheet_file: Path, given: str) -> Path:
    folder = sheet_file.parent / given
    if not folder.is_dir():
        raise InputError(
            f'"{given}" is not a folder. Make it with `baustatik new --layout {folder}`.',
            "layout",
            str(sheet_file),
        )
    return folder


def sheet_logo(sheet_file: Path, given: str) -> tuple[str, bytes]:
    """A name that is safe in both engines, and the content."""
    path = sheet_file.parent / given
    if path.is_file():
        content = read_bytes(path, MAX_PICTURE_BYTES)
        for start, suffix in PICTURES.items():
            if content.startswith(start):
                return LOGO_STEM + suffix, content
    raise InputError(
        f'"{given}" is missing, or not a picture that can be placed. Save it as PDF, '
        "PNG or JPEG, and give its path from the sheet file.",
        "logo",
        str(sheet_file),
    )


def _title_fields(document: Document, escape: Escape) -> dict[str, str]:
    """An empty field stays empty, without Typst's quotes, so that a layout can test for it."""
    fields = {
        "title": document.title,
        "course": document.course,
        "kind": document.kind,
        "student": document.student,
        "student_id": _breakable(document.student_id),
        "code": document.code,
    }
    return {name: escape(value) if value else "" for name, value in fields.items()}


def _breakable(identity: str) -> str:
    """An address that is too long for its line may break, and best before its @, a dot or a dash."""
    if len(identity) <= LONGEST_UNBROKEN_ID:
        return identity
    return MAY_BREAK.join(ID_PART.findall(identity))


def _cover_fields(cover: Cover, escape: Escape) -> dict[str, Any]:
    points = [(escape(label), escape(value)) for label, value in cover.points]
    return {
        "facts": [(escape(label), escape(value)) for label, value in cover.facts],
        "instructions": list(map(escape, cover.instructions)),
        "points": batches(points, COLUMNS_ON_COVER),
    }


@cache  # It holds the compiled layouts. Without it, printing takes twice as long.
def _environment(folder: Path | None) -> SandboxedEnvironment:
    """Braces belong to LaTeX and Typst, so the layouts mark their fields with << >> and <% %>."""
    searched = [BUNDLED] if folder is None else [folder, BUNDLED]
    return SandboxedEnvironment(
        loader=FileSystemLoader(searched, encoding="utf-8-sig"),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        auto_reload=folder is not None,
        undefined=StrictUndefined,
    )
