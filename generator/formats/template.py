"""A problem file, and the bundled library of them."""

import keyword
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ...errors import InputError, located
from ..files.reading import MAX_TOML_BYTES, decode, parse_toml, read_bytes
from .expressions import FUNCTIONS, suggestion
from .problem_file import ProblemFile
from .value_types import validate

LIBRARY = Path(__file__).parents[2] / "templates" / "problems"


@dataclass(frozen=True)
class Template:
    """`file` is the name that errors give; `source` is the file's text."""

    name: str
    file: str
    source: str

    @staticmethod
    def as_issued(name: str, source: str) -> "Template":
        """The text that an issued folder keeps under this name of the sheet file."""
        return Template(Path(name).name.removesuffix(".toml"), f"{name}, as it was issued", source)

    @property
    def is_bundled(self) -> bool:
        return Path(self.file).parent == LIBRARY

    @cached_property
    def data(self) -> dict[str, Any]:
        with located(file=self.file):
            return parse_toml(self.source)

    @cached_property
    def spec(self) -> ProblemFile:
        with located(file=self.file):
            spec = validate(ProblemFile, self.data)
            _require_usable_names(spec.parameters, "parameters")
            _require_usable_names(spec.symbols, "symbols")
        return spec


def _require_usable_names(names: Iterable[str], place: str) -> None:
    for name in names:
        if not name.isidentifier() or keyword.iskeyword(name) or name in FUNCTIONS:
            raise InputError(
                f'"{name}" cannot be used in expressions. Choose a name of letters, '
                "digits and underscores that is not a function or a keyword.",
                place,
            )


def bundled_names() -> list[str]:
    return sorted(path.stem for path in LIBRARY.glob("*.toml"))


def bundled_templates() -> list[Template]:
    return [load_template(LIBRARY / f"{name}.toml") for name in bundled_names()]


def load_template(name: str | Path, folder: Path = Path()) -> Template:
    """A problem file in the folder, or else a bundled one."""
    path = _template_path(name, folder)
    with located(file=str(path)):
        return Template(path.stem, str(path), decode(read_bytes(path, MAX_TOML_BYTES)))


def own_file(name: str | Path, folder: Path) -> Path | None:
    for path in (folder / name, folder / f"{name}.toml"):
        if path.is_file():
            return path
    return None


def _template_path(name: str | Path, folder: Path) -> Path:
    if path := own_file(name, folder):
        return path
    bundled = bundled_names()
    if str(name) not in bundled:
        raise InputError(
            f'"{name}" is neither a file nor a bundled template.'
            f"{suggestion(str(name), bundled)} Check the path, or see `baustatik list`."
        )
    return LIBRARY / f"{name}.toml"
