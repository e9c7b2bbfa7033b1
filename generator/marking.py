"""The marking rules that a sheet, a problem and an answer can each set."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator

from .validation import Table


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
    if not found or not set(found) <= {"relative", "absolute"} or not in_range:
        raise ValueError('write a share below 1, such as 0.02 or "2%", or { absolute = 0.1 }')
    return found


Share = Annotated[float, Field(ge=0, le=1)]


class Marking(Table):
    """The nearest setting wins: the answer's, then the problem's, then the sheet's."""

    tolerance: Annotated[dict[str, float], PlainValidator(_tolerance)] | None = None
    carried: Share | None = None
    mistakes: dict[str, Share] = Field(default_factory=dict)
