"""A problem file, and the bundled library of them."""

import keyword
from dataclasses import dataclass
from functools import cached_property, lru_cache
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

    @cached_property
    def data(self) -> dict[str, Any]:
        with located(file=self.file):
            return parse_toml(self.source)

    @property
    def spec(self) -> ProblemFile:
        return _validated(self)


@lru_cache(maxsize=512)
def _validated(template: Template) -> ProblemFile:
    with located(file=template.file):
        spec = validate(ProblemFile, template.data)
        for key, names in (("parameters", spec.parameters), ("symbols", spec.symbols)):
            for name in names:
                if not name.isidentifier() or keyword.iskeyword(name) or name in FUNCTIONS:
                    raise InputError(
                        f'"{name}" cannot be used in expressions. Choose a name of letters, '
                        "digits and underscores that is not a function or a keyword.",
                        key,
                    )
    return spec


def bundled_names() -> list[str]:
    return sorted(path.stem for path in LIBRARY.glob("*.toml"))


def bundled_templates() -> list[Template]:
    return [load_template(LIBRARY / f"{name}.toml") for name in bundled_names()]


def load_template(name: str | Path, folder: Path = Path()) -> Template:
    """A problem file in the folder, or else a bundled one."""
    for path in (folder / name, folder / f"{name}.toml"):
        if path.is_file():
            break
    else:
        if str(name) not in bundled_names():
            raise InputError(
                f'"{name}" is neither a file nor a bundled template.'
                f"{suggestion(str(name), bundled_names())} Check the path, or see `baustatik list`."
            )
        path = LIBRARY / f"{name}.toml"
    with located(file=str(path)):
        return Template(path.stem, str(path), decode(read_bytes(path, MAX_TOML_BYTES)))
