"""A sheet file, with the templates that it names."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ..solver.errors import InputError, located
from .files import MAX_TOML_BYTES, decode, parse_toml, read_bytes
from .marking import Marking
from .template import Template, load_template
from .validation import Format, Language, Points, Text, validate

Names = Annotated[
    list[str],
    BeforeValidator(lambda value: [value] if isinstance(value, str) else value),
    Field(min_length=1),
]


class SheetEntry(Marking):
    template: Names
    points: Points | None = None


class SheetFile(Marking):
    format: Format
    title: Text
    course: Text | None = None
    language: Language = "de"
    seed: Annotated[str, BeforeValidator(lambda seed: str(seed) if type(seed) is int else seed)]
    problems: Annotated[list[SheetEntry], Field(min_length=1, max_length=100)]


@dataclass(frozen=True)
class Sheet:
    """`pools` holds, for each problem, the templates to draw from, by their names in the file."""

    file: Path
    data: dict[str, Any]
    spec: SheetFile
    pools: tuple[dict[str, Template], ...]

    @property
    def language(self) -> str:
        return self.spec.language

    @property
    def title(self) -> str:
        return self.spec.title[self.language]

    @property
    def course(self) -> str:
        return self.spec.course[self.language] if self.spec.course else ""

    @property
    def templates(self) -> dict[str, Template]:
        return {name: template for pool in self.pools for name, template in pool.items()}


def load_sheet(path: Path) -> Sheet:
    with located(file=str(path)):
        data = parse_toml(decode(read_bytes(path, MAX_TOML_BYTES)))
        if "nodes" in data:
            raise InputError(
                "this is a problem file. Name it as a `template` in a sheet file, or use "
                "`baustatik solve`."
            )
        spec = validate(SheetFile, data)
        pools = []
        for i, entry in enumerate(spec.problems, 1):
            with located(f"problems[{i}].template"):
                pools.append({name: load_template(name, path.parent) for name in entry.template})
    return Sheet(path, data, spec, tuple(pools))
