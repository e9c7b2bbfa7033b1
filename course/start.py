"""The first files of a course, a template or a layout. No file that exists is replaced."""

import secrets
from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import WishEntry
from ..generator.formats.template import LIBRARY

STARTER = LIBRARY.parent / "starter"
Files = Mapping[Path, str]


def course_files(folder: Path, language: str) -> Files:
    sheet = _starter("sheet.toml").replace("SEED", secrets.token_hex(16))
    return {
        folder / "problems" / "my-beam.toml": starter_template(),
        folder / "sheet.toml": sheet.replace('language = "de"', f'language = "{language}"'),
        folder / "roster.csv": _starter("roster.csv"),
    }


def layout_files(folder: Path) -> Files:
    from ..output.print.page_layout import BUNDLED, OWN_FILES

    return {folder / name: (BUNDLED / name).read_text(encoding="utf-8") for name in OWN_FILES}


def starter_template() -> str:
    return _starter("template.toml")


def invented_template(entry: WishEntry, seed: str | None) -> str:
    """Without a seed, each call gives another structure."""
    from ..generator.invent import invent, wish_of

    if seed is None:
        seed = secrets.token_hex(8)
    return invent(wish_of(entry), seed).source


def write_new_files(files: Files) -> None:
    """All of them, or none if one is there already."""
    for path in files:
        if path.exists():
            raise InputError("this file exists, and is kept. Choose another path.", file=str(path))
    for path, text in files.items():
        write_atomically(path, text)


def _starter(name: str) -> str:
    return (STARTER / name).read_text(encoding="utf-8")
