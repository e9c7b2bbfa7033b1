"""The marking rules that a sheet, a problem and an answer can each set."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator

from .expressions import suggestion
from .value_types import LARGEST, TomlTable, is_number

# Each hint, with the kind of mistake under which a sheet gives it a share of the points.
KIND_OF = {
    "sign": "sign",
    "unit": "unit",
    "power_of_ten": "unit",
    "degrees": "unit",
    "wrong_unit": "unit",
    "unscaled": "unit",
    "term_unit": "unit",
    "stiffness_ratio": "stiffness_ratio",
    "ratio_left_out": "stiffness_ratio",
    "ratio_inverted": "stiffness_ratio",
    "table_factor": "table_factor",
    "missing_term": "missing_term",
    "load_term": "missing_term",
    "bar_term": "missing_term",
    "spring_term": "missing_term",
    "temperature_term": "missing_term",
    "support_term": "missing_term",
    "pinned_stiffness": "pinned_stiffness",
    "span_moment": "span_moment",
    "fixed_end": "fixed_end",
    "term_sign": "term_sign",
    "misread": "misread",
}
KINDS = tuple(dict.fromkeys(KIND_OF.values()))
# Each part of a tolerance stays below its limit.
TOLERANCE_LIMITS = {"relative": 1.0, "absolute": LARGEST}
TOLERANCE_REMEDY = 'write a share below 1, such as 0.02 or "2%", or { absolute = 0.1 }'


def _tolerance(value: Any) -> dict[str, float]:
    """A share such as 0.02, a percentage such as "2%", or { relative, absolute }."""
    if not isinstance(value, dict):
        value = {"relative": value}
    if not value:
        raise ValueError(TOLERANCE_REMEDY)
    return {key: _tolerance_part(key, part) for key, part in value.items()}


def _tolerance_part(key: str, part: Any) -> float:
    if key == "relative" and isinstance(part, str):
        part = _percentage(part)
    if key in TOLERANCE_LIMITS and is_number(part) and 0 <= part < TOLERANCE_LIMITS[key]:
        return part + 0.0
    raise ValueError(TOLERANCE_REMEDY)


def _percentage(text: str) -> float | None:
    """0.025 for "2.5%" or "2,5 %"."""
    text = text.strip()
    if not text.endswith("%"):
        return None
    try:
        return float(text.removesuffix("%").replace(",", ".")) / 100
    except ValueError:
        return None


def _known_kinds(shares: dict[str, float]) -> dict[str, float]:
    for kind in shares:
        if kind not in KINDS:
            raise ValueError(
                f'"{kind}" is not a kind of mistake.{suggestion(kind, KINDS)} '
                f"Use {', '.join(KINDS)}"
            )
    return shares


Share = Annotated[float, Field(ge=0, le=1)]


class MarkingRules(TomlTable):
    """The nearest setting wins: the answer's, then the problem's, then the sheet's."""

    tolerance: Annotated[dict[str, float], PlainValidator(_tolerance)] | None = None
    carried: Share | None = None
    mistakes: Annotated[dict[str, Share], AfterValidator(_known_kinds)] = Field(
        default_factory=dict
    )
