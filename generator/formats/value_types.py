"""The kinds of value in problem and sheet files, and pydantic's findings put into plain words."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeGuard, TypeVar

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, model_validator
from pydantic_core import ErrorDetails, PydanticCustomError

from ...errors import InputError
from .expressions import suggestion

FORMAT = 1
LARGEST = 1e30
LANGUAGES = ("de", "en")
Language = Literal["de", "en"]
Place = tuple[str | int, ...]


class TomlTable(BaseModel):
    """A TOML table. An unknown key is a fault."""

    model_config = ConfigDict(frozen=True, strict=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in known:
                remedy = suggestion(key, known)
                if not remedy:
                    remedy = f" The keys here are {', '.join(known)}."
                details = {"text": f'unknown key "{key}".{remedy}', "key": key}
                raise PydanticCustomError("unknown_key", "{text}", details)
        return data


def is_number(value: object) -> TypeGuard[float]:
    """Python counts true and false as numbers, but a file must not."""
    return isinstance(value, int | float) and not isinstance(value, bool)


def as_list(value: Any) -> list[Any]:
    """A single value stands for a list of one."""
    if isinstance(value, list):
        return value
    return [value]


def _number(value: Any) -> float | str:
    if isinstance(value, str):
        return value
    if not is_number(value):
        raise ValueError("write a number here, or an expression in quotes")
    if not abs(value) < LARGEST:
        raise ValueError("this number is too large or not finite. Write a real value")
    return float(value)


def in_language(text: str | Mapping[str, str], language: str) -> str:
    """A text that lacks this language is given in the one that it has."""
    if isinstance(text, str):
        return text
    if language in text:
        return text[language]
    return next(iter(text.values()))


def _text(value: Any) -> dict[str, str]:
    if not isinstance(value, str) and not _is_text_by_language(value):
        raise ValueError('write text in quotes, or { de = "…", en = "…" }')
    return {language: in_language(value, language) for language in LANGUAGES}


def _is_text_by_language(value: Any) -> bool:
    if not isinstance(value, dict) or not value:
        return False
    return all(key in LANGUAGES and isinstance(text, str) for key, text in value.items())


def _format(value: Any) -> int:
    if value != FORMAT or isinstance(value, bool):
        raise ValueError(
            f"this release reads format {FORMAT}. Write format = {FORMAT}, or upgrade baustatik "
            "if the file comes from a later release"
        )
    return FORMAT


def _points(value: Any) -> float:
    if not is_number(value) or not 0 <= value < math.inf:
        raise ValueError("write a number that is not negative")
    return float(value)


Number = Annotated[float | str, PlainValidator(_number)]
Text = Annotated[dict[str, str], PlainValidator(_text)]
Format = Annotated[int, PlainValidator(_format)]
Detail = Literal["full", "short"]
Points = Annotated[float, PlainValidator(_points)]

T = TypeVar("T", bound=BaseModel)
REMEDIES = {
    "missing": "this key is missing. Add it",
    "model_type": "write a table here, such as { key = value }",
    "dict_type": "write a table here, such as { key = value }",
    "list_type": "write a list here, in square brackets",
    "string_type": "write text in quotes here",
    "bool_type": "write true or false here",
    "int_type": "write a whole number here",
    "float_type": "write a number here",
}


def validate(model: type[T], data: Any, *within: str | int) -> T:
    """The data as a model. `within` is the data's place in its file."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise _in_plain_words(error.errors()[0], within) from None


def _in_plain_words(finding: ErrorDetails, within: Place) -> InputError:
    kind = finding["type"]
    place = (*within, *finding["loc"])
    context = finding.get("ctx", {})
    if kind == "unknown_key":
        return InputError(context["text"], place_text((*place, context["key"])))
    if kind == "literal_error":
        allowed = context["expected"].replace("'", '"')
        message = f'"{finding["input"]}" is not known here. Write {allowed}'
    elif kind in REMEDIES:
        message = REMEDIES[kind]
    else:
        message = finding["msg"].removeprefix("Value error, ")
    return InputError(f"{message}.", place_text(place))


def place_text(place: Place) -> str:
    """`cases.load.loads[2].at`, with entries counted from 1."""
    text = ""
    for part in place:
        if isinstance(part, int):
            text += f"[{part + 1}]"
        else:
            text += f".{part}"
    return text.removeprefix(".")
