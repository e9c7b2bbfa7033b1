"""A sheet file, with the templates that it names."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ...errors import InputError, located
from ..files.reading import MAX_TOML_BYTES, decode, parse_toml, read_bytes
from .exam_table import Exam, Pages
from .marking_rules import MarkingRules
from .template import Template, bundled_names, load_template, own_file
from .value_types import Detail, Format, Language, Points, Text, TomlTable, validate
from .void import Void, marked_names, require_known_void


def _names(value: Any) -> Any:
    """One name stands for a list of one."""
    if isinstance(value, str):
        return [value]
    return value


def _seed(value: Any) -> Any:
    """A whole number stands for its digits."""
    if type(value) is int:
        return str(value)
    return value


Names = Annotated[list[str], BeforeValidator(_names)]
Kind = Literal["beam", "frame", "truss"]
Feature = Literal["hinge", "spring", "bar", "inclined", "temperature", "settlement"]


class WishEntry(TomlTable):
    """A structure to invent."""

    kind: Kind
    method: str = "force"
    unknowns: Annotated[int, Field(ge=0)] | None = None
    features: list[Feature] = Field(default_factory=list)


class SheetEntry(MarkingRules):
    template: Names = Field(default_factory=list)
    invent: WishEntry | None = None
    points: Points | None = None
    space: Pages | None = None
    void: Void = False
    detail: Detail | None = None


class SheetFile(MarkingRules):
    format: Format
    title: Text
    course: Text | None = None
    language: Language = "de"
    seed: Annotated[str, BeforeValidator(_seed)]
    detail: Detail | None = None
    header: Text | None = None
    logo: str | None = None
    layout: str | None = None
    exclude: Names = Field(default_factory=list)
    exam: Exam | None = None
    problems: Annotated[list[SheetEntry], Field(min_length=1, max_length=100)]


@dataclass(frozen=True)
class Sheet:
    """`pools` holds, for each problem, the templates to draw from, by their names in the file.

    The pool of an invented problem is empty.
    """

    file: Path
    data: dict[str, Any]
    spec: SheetFile
    pools: tuple[dict[str, Template], ...]
    warnings: tuple[str, ...] = ()

    @property
    def language(self) -> str:
        return self.spec.language

    @property
    def title(self) -> str:
        return self.spec.title[self.language]

    @property
    def course(self) -> str:
        if self.spec.course is None:
            return ""
        return self.spec.course[self.language]

    @property
    def templates(self) -> dict[str, Template]:
        templates: dict[str, Template] = {}
        for pool in self.pools:
            templates.update(pool)
        return templates


def load_sheet(path: Path, issued: Mapping[str, str] | None = None) -> Sheet:
    """An `issued` text serves for each template that is not a file of the lecturer's."""
    with located(file=str(path)):
        data = parse_toml(decode(read_bytes(path, MAX_TOML_BYTES)))
        if "nodes" in data:
            raise InputError(
                "this is a problem file. Name it as a `template` in a sheet file, or use "
                "`baustatik solve`."
            )
        spec = validate(SheetFile, data)
        serving = {}
        for name, text in (issued or {}).items():
            is_named = any(name in entry.template for entry in spec.problems)
            if is_named and not own_file(name, path.parent):
                serving[name] = Template.as_issued(name, text)
        pools = [
            _pool(entry, path.parent, slot, serving) for slot, entry in enumerate(spec.problems)
        ]
    return Sheet(path, data, spec, tuple(pools), tuple(_stand_in_warnings(serving, path.parent)))


def _stand_in_warnings(serving: Mapping[str, Template], folder: Path) -> Iterator[str]:
    for name, template in serving.items():
        if name not in bundled_names():
            yield f'"{name}" is no longer a file or a bundled template. The issued text serves.'
        elif load_template(name, folder).source != template.source:
            yield f'the bundled template "{name}" is not what was issued. The issued text serves.'


def _pool(
    entry: SheetEntry, folder: Path, slot: int, serving: Mapping[str, Template]
) -> dict[str, Template]:
    place = f"problems[{slot + 1}]"
    if bool(entry.template) == bool(entry.invent):
        raise InputError(
            'give either `template`, such as "two-span-beam", or `invent`, such as '
            '{ kind = "beam" }.',
            place,
        )
    with located(f"{place}.template"):
        pool = {name: serving.get(name) or load_template(name, folder) for name in entry.template}
    if entry.void and pool:
        known = [name for template in pool.values() for name in marked_names(template.spec)]
        require_known_void(entry.void, known, slot)
    return pool
