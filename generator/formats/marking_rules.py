"""The marking rules that a sheet, a problem and an answer can each set."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, PlainValidator

from .expressions import suggestion
from .value_types import TomlTable

# Each hint, with the kind of mistake under which a sheet gives it a share of the points.
KIND_OF = {
    "sign": "sign",
    "unit": "unit",
    "power_of_ten": "unit",
    "degrees": "unit",
    "wrong_unit": "unit",
    "unscaled": "unit",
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
}
KINDS = tuple(dict.fromkeys(KIND_OF.values()))


def _tolerance(value: Any) -> dict[str, float]:
    """A share such as 0.02, a percentage such as "2%", or { relative, absolute }."""
    parts = value if isinstance(value, dict) else {"relative": value}
    try:
        found = {
            key: float(part.strip()[:-1].replace(",", ".")) / 100
            if key == "relative" and isinstance(part, str) and part.strip().endswith("%")
            else part + 0.0
            for key, part in parts.items()
        }
    except (TypeError, ValueError):
        found = {}
    in_range = all(0 <= v < (1 if key == "relative" else 1e30) for key, v in found.items())
    in_range = in_range and not any(isinstance(part, bool) for part in parts.values())
    if not found or not set(found) <= {"relative", "absolute"} or not in_range:
        raise ValueError('write a share below 1, such as 0.02 or "2%", or { absolute = 0.1 }')
    return found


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
