"""Saying where issued.json is damaged."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError

from ...errors import InputError
from ..formats.value_types import Place, place_text

T = TypeVar("T")
# For the findings that pydantic would put in terms of Python.
FINDINGS = {
    "missing": "this entry is missing",
    "missing_argument": "this entry is missing",
    "unexpected_keyword_argument": "this entry is not known",
    "unexpected_positional_argument": "this entry is one too many",
    "dataclass_type": "this should be a table",
    "dict_type": "this should be a table",
    "mapping_type": "this should be a table",
    "arguments_type": "this should be a list",
    "tuple_type": "this should be a list",
}


def damaged(finding: str, *place: str | int) -> InputError:
    message = f"this file is damaged ({finding}). Restore it from a backup."
    return InputError(message, place_text(place))


def read_as(kind: type[T], data: object, place: Place) -> T:
    """The piece of JSON at this place, checked against the type's annotations and built as one."""
    try:
        value: T = _adapter(kind).validate_python(data)  # type: ignore[arg-type]
    except ValidationError as error:
        first = error.errors()[0]
        finding = first["msg"].removeprefix("Value error, ").replace("Input should", "this should")
        raise damaged(FINDINGS.get(first["type"], finding), *place, *first["loc"]) from None
    return value


@cache  # Building an adapter takes milliseconds, and a course has thousands of records.
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
