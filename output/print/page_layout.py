"""The page layouts. A lecturer's own folder can stand in for any of the bundled files."""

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
from ..model.cover import Cover
from ..model.document import Document
from ..splitting import batches

BUNDLED = Path(__file__).parent / "layouts"
OWN_FILES = ("page.tex", "cover.tex", "page.typ", "cover.typ")
FIELDS = ("title", "course", "kind", "student", "student_id", "code")
# How each kind of picture that both engines can place begins.
PICTURES = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"%PDF": ".pdf"}
MAX_PICTURE_BYTES = 10_000_000
COLUMNS_ON_COVER = 10
Escape = Callable[[str], str]


@dataclass(frozen=True)
class Layout:
    """`pictures` are files by name and content, which lie beside the source when it is typeset."""

    folder: Path | None = None
    header: str = ""
    logo: str = ""
    pictures: tuple[tuple[str, bytes], ...] = ()

    def render(self, name: str, /, **values: object) -> str:
        try:
            return _environment(self.folder).get_template(name).render(values)
        except Exception as error:  # A layout is a small program, and can fail in any way.
            raise InputError(
                f"this layout cannot be filled in ({error}). Save it as UTF-8, and compare it "
                "with one from `baustatik new --layout`.",
                f"line {error.lineno}" if hasattr(error, "lineno") else "",
                getattr(error, "filename", None) or str(self.folder or BUNDLED / name),
            ) from None

    def fill(self, name: str, document: Document, escape: Escape, body: str) -> str:
        """A page layout. It gets users' text only after `escape`; an empty field stays empty."""
        fields = {key: (value := getattr(document, key)) and escape(value) for key in FIELDS}
        words = {key: escape(word) for key, word in catalogue(document.language, "layout").items()}
        if getattr(document, "grouped", False):
            words["variant"] = words["group"]
        cover = getattr(document, "cover", None)
        return self.render(
            name,
            **fields,
            words=words,
            language=document.language,
            header=[escape(line) for line in self.header.splitlines() if line.strip()],
            logo=self.logo,
            cover=cover and _cover_fields(cover, escape),
            body=body,
        )

    def warnings(self, engine: str) -> list[str]:
        suffix = ".tex" if engine == "latex" else ".typ"
        if self.folder is None or any(self.folder.glob(f"*{suffix}")):
            return []
        return [
            f"{self.folder} has no {suffix} file, so this engine uses the bundled layout. Add "
            f"page{suffix}, or choose the other with {argument('engine')}."
        ]


def sheet_layout(sheet: Sheet) -> Layout:
    """The sheet's `layout`, `header` and `logo`. Paths start at the sheet file."""
    spec, folder, logo = sheet.spec, None, ""
    pictures: dict[str, bytes] = {}
    if spec.layout is not None:
        if not (folder := sheet.file.parent / spec.layout).is_dir():
            raise InputError(
                f'"{spec.layout}" is not a folder. Make it with `baustatik new --layout {folder}`.',
                "layout",
                str(sheet.file),
            )
        for path in sorted(folder.iterdir()):
            if path.suffix.lower() in (*PICTURES.values(), ".jpeg"):
                pictures[path.name] = read_bytes(path, MAX_PICTURE_BYTES)
    if spec.logo is not None:
        path = sheet.file.parent / spec.logo
        content = read_bytes(path, MAX_PICTURE_BYTES) if path.is_file() else b""
        suffix = next((kind for start, kind in PICTURES.items() if content.startswith(start)), "")
        if not suffix:
            raise InputError(
                f'"{spec.logo}" is missing, or not a picture that can be placed. Save it as PDF, '
                "PNG or JPEG, and give its path from the sheet file.",
                "logo",
                str(sheet.file),
            )
        pictures[logo := f"sheet-logo{suffix}"] = content
    header = spec.header[sheet.language] if spec.header else ""
    return Layout(folder, header, logo, tuple(pictures.items()))


def _cover_fields(cover: Cover, escape: Escape) -> dict[str, Any]:
    points = [(escape(label), escape(value)) for label, value in cover.points]
    return {
        "facts": [(escape(label), escape(value)) for label, value in cover.facts],
        "instructions": list(map(escape, cover.instructions)),
        "points": batches(points, COLUMNS_ON_COVER),
    }


@cache
def _environment(folder: Path | None) -> SandboxedEnvironment:
    """Braces belong to LaTeX and Typst, so the layouts mark their fields with << >> and <% %>."""
    return SandboxedEnvironment(
        loader=FileSystemLoader([*filter(None, [folder]), BUNDLED], encoding="utf-8-sig"),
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
