"""The kinds of value in problem and sheet files, and pydantic's findings put into plain words."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, PlainValidator, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from ...errors import InputError
from .expressions import suggestion

FORMAT = 1
LANGUAGES = ("de", "en")
Language = Literal["de", "en"]
Place = tuple[str | int, ...]


class TomlTable(BaseModel):
    """A TOML table. An unknown key is a fault."""

    model_config = ConfigDict(frozen=True, strict=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data if isinstance(data, dict) else ():
            if key not in known:
                remedy = suggestion(key, known) or f" The keys here are {', '.join(known)}."
                details = {"text": f'unknown key "{key}".{remedy}', "key": key}
                raise PydanticCustomError("unknown_key", "{text}", details)
        return data


def _number(value: Any) -> float | str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("write a number here, or an expression in quotes")
    if not abs(value) < 1e30:
        raise ValueError("this number is too large or not finite. Write a real value")
    return float(value)


def in_language(text: str | Mapping[str, str], language: str) -> str:
    """A text that lacks this language is given in the one that it has."""
    return text if isinstance(text, str) else text.get(language, next(iter(text.values())))


def _text(value: Any) -> dict[str, str]:
    if isinstance(value, str):
        return dict.fromkeys(LANGUAGES, value)
    is_table = isinstance(value, dict) and value and set(value) <= set(LANGUAGES)
    if not is_table or not all(isinstance(text, str) for text in value.values()):
        raise ValueError('write text in quotes, or { de = "…", en = "…" }')
    return {language: in_language(value, language) for language in LANGUAGES}


def _format(value: Any) -> int:
    if value != FORMAT or isinstance(value, bool):
        raise ValueError(
            f"this release reads format {FORMAT}. Write format = {FORMAT}, or upgrade baustatik "
            "if the file comes from a later release"
        )
    return FORMAT


def _points(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
        raise ValueError("write a number that is not negative")
    return float(value)


Number = Annotated[float | str, PlainValidator(_number)]
Text = Annotated[dict[str, str], PlainValidator(_text)]
Format = Annotated[int, PlainValidator(_format)]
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
    try:
        return model.model_validate(data)
    except ValidationError as error:
        first = error.errors()[0]
        place, context = (*within, *first["loc"]), first.get("ctx", {})
        if first["type"] == "unknown_key":
            raise InputError(context["text"], place_text((*place, context["key"]))) from None
        if first["type"] == "literal_error":
            allowed = context["expected"].replace("'", '"')
            message = f'"{first["input"]}" is not known here. Write {allowed}'
        else:
            message = REMEDIES.get(first["type"]) or first["msg"].removeprefix("Value error, ")
        raise InputError(f"{message}.", place_text(place)) from None


def place_text(place: Place) -> str:
    """`cases.load.loads[2].at`, with entries counted from 1."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place)
    return "".join(parts).removeprefix(".")
