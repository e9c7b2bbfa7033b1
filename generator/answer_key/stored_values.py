"""The kinds of value in issued.json. Pydantic checks them when the file is read, and only then."""

from typing import Annotated, Any

from pydantic import ConfigDict, Field

JsonTable = dict[str, Any]

Finite = Annotated[float, Field(strict=True, allow_inf_nan=False)]
NonNegative = Annotated[Finite, Field(ge=0)]
Proportion = Annotated[Finite, Field(ge=0, le=1)]
Position = Annotated[int, Field(strict=True, ge=0)]


class StoredTable:
    """A frozen dataclass that stands in issued.json as a table. Its `stored` method writes it.

    A new field needs a default, so that earlier folders still open.
    """

    # An entry that was passed over would change marks unseen, and be lost at the next writing.
    __pydantic_config__ = ConfigDict(extra="forbid")
