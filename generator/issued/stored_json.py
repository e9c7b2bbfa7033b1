"""The JSON files beside issued.json. Each states its format, and is checked when it is read."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

from ...errors import InputError, located
from ..files.writing import write_atomically
from .damage import damaged, read_as

FORMAT = 1
Stored = TypeVar("Stored")


def read_stored(kind: type[Stored], path: Path, remedy: str) -> Stored | None:
    """None if there is no such file. `remedy` is for one that is damaged and has no backup."""
    if not path.exists():
        return None
    with located(file=str(path)):
        try:
            data = _table_in(path)
            stated = data.pop("format")
            if stated == FORMAT:
                return read_as(kind, data, ())
        except InputError as error:
            raise InputError(f"{error.message} Failing that, {remedy}.", error.place) from None
        raise InputError(
            f"this file has format {stated}, and this release reads format {FORMAT}. "
            "Upgrade baustatik.",
            "format",
        )


def _table_in(path: Path) -> dict[str, Any]:
    try:
        data = json.loads(path.read_bytes())
    except (ValueError, RecursionError):
        raise damaged("this is not JSON") from None
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise damaged("it states no format")
    return data


def write_stored(path: Path, content: Any) -> None:
    """`content` is a dataclass."""
    text = json.dumps({"format": FORMAT, **asdict(content)}, separators=(",", ":")) + "\n"
    if not path.exists() or path.read_bytes() != text.encode():
        write_atomically(path, text, durable=True)
