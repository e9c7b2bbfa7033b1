"""The keys of a problem file. What they mean is settled by the readers in `variants`."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from .marking_rules import MarkingRules
from .value_types import Detail, Format, Number, Points, Text, TomlTable, as_list

Pair = Annotated[list[int], Field(min_length=2, max_length=2)]
# A line load's one, two or three values.
Shape = Annotated[list[Number], BeforeValidator(as_list), Field(min_length=1, max_length=3)]


class Range(TomlTable):
    start: Number = Field(alias="from")
    to: Number
    step: Number = 1.0


class Variants(TomlTable):
    require: list[str] = Field(default_factory=list)
    fair: bool = True


class StiffnessEntry(TomlTable):
    EI: Number | None = None
    EA: Number | None = None
    GIt: Number | None = None


class Section(StiffnessEntry):
    h: Number | None = None
    alpha: Number | None = None
    bar: bool | None = None


class SupportTable(TomlTable):
    u: Any = False
    w: Any = False
    phi: Any = False
    twist: Any = False
    angle: Number = 0.0


class LoadEntry(TomlTable):
    node: str | None = None
    member: str | None = None
    support: str | None = None
    at: Number | None = None
    Fx: Number | None = None
    Fy: Number | None = None
    Fz: Number | None = None
    M: Number | None = None
    Mt: Number | None = None
    qx: Shape | None = None
    qy: Shape | None = None
    qz: Shape | None = None
    q: Shape | None = None
    n: Shape | None = None
    m: Shape | None = None
    mt: Shape | None = None
    start: Number | None = Field(None, alias="from")
    to: Number | None = None
    projected: bool | None = None
    T: Number | None = None
    dT: Number | None = None
    u: Number | None = None
    w: Number | None = None
    phi: Number | None = None
    twist: Number | None = None


class Case(TomlTable):
    title: Text | None = None
    loads: list[LoadEntry]


class PointEntry(TomlTable):
    member: str
    at: Number


TwoPoints = Annotated[list[Any], Field(min_length=2, max_length=2)]


class QuantityEntry(TomlTable):
    """A force or a movement."""

    N: str | None = None
    Q: str | None = None
    M: str | None = None
    Mt: str | None = None
    Qy: str | None = None
    Qz: str | None = None
    My: str | None = None
    Mz: str | None = None
    Rh: str | None = None
    Rv: str | None = None
    Rm: str | None = None
    u: str | None = None
    w: str | None = None
    phi: str | None = None
    twist: str | None = None
    kink: Annotated[list[str], Field(min_length=2, max_length=2)] | None = None
    distance: TwoPoints | None = None
    du: TwoPoints | None = None
    dw: TwoPoints | None = None
    at: Number | None = None
    side: Literal["before", "after"] | None = None


class AskEntry(QuantityEntry, MarkingRules):
    reduced_length: str | None = None
    delta: Pair | None = None
    X: int | None = None
    restraint: Pair | None = None
    Y: int | None = None
    end_moment: str | None = None
    influence: QuantityEntry | None = None
    max: Literal["M", "w"] | None = None
    min: Literal["M", "w"] | None = None
    determinacy: Literal["count", "rank", "degree", "motions"] | None = None
    on: str | None = None
    under: Literal["case", "live", "train"] | None = None
    extreme: Literal["max", "min"] | None = None
    position: bool | None = None
    points: Points = 1.0
    unit: str | None = None
    label: Text | None = None


class Axle(TomlTable):
    at: Number
    Fz: Number


def _redundants(value: Any) -> Any:
    """The word "student" lists no forces. `TaskEntry.student_chooses` tells it from no entry."""
    if value == "student":
        return None
    if isinstance(value, str):
        raise ValueError('write a list of forces, or "student"')
    return value


class TaskEntry(TomlTable):
    method: str | None = None
    case: str | None = None
    text: Text | None = None
    answer: Text | None = None
    points: Points | None = None
    ask: dict[str, AskEntry] = Field(default_factory=dict)
    redundants: Annotated[list[QuantityEntry] | None, BeforeValidator(_redundants)] = None
    unknowns: list[QuantityEntry] | None = None
    positive: Literal["clockwise", "counter-clockwise"] = "counter-clockwise"
    spacing: Number | None = None
    lines: list[QuantityEntry] = Field(default_factory=list)
    path: Annotated[list[str], Field(min_length=1)] | None = None
    travelling: Literal["force", "moment"] = "force"
    live: Number | None = None
    train: Annotated[list[Axle], Field(max_length=20)] = Field(default_factory=list)
    symmetry: bool | None = None
    detail: Detail | None = None

    @property
    def student_chooses(self) -> bool:
        return self.redundants is None and "redundants" in self.model_fields_set

    @property
    def is_discussion(self) -> bool:
        return self.text is not None and self.answer is not None and not self.ask

    @property
    def total_points(self) -> float:
        if self.points is not None:
            return self.points
        if self.is_discussion:
            return 1.0
        return sum((ask.points for ask in self.ask.values()), 0.0)


class ProblemFile(MarkingRules):
    format: Format
    title: Text | None = None
    text: Text | None = None
    topic: str | None = None
    difficulty: Annotated[int, Field(ge=1, le=5)] | None = None
    minutes: Annotated[int, Field(ge=1)] | None = None
    points: Points | None = None
    detail: Detail | None = None
    symbols: list[str] = Field(default_factory=list)
    parameters: dict[str, Any] = Field(default_factory=dict)
    variants: Variants = Field(default_factory=Variants)
    reference: StiffnessEntry = Field(default_factory=StiffnessEntry)
    section: Section = Field(default_factory=Section)
    nodes: dict[str, Annotated[list[Number], Field(min_length=2, max_length=2)]]
    members: dict[str, Section]
    hinges: dict[str, Any] = Field(default_factory=dict)
    supports: dict[str, Any] = Field(default_factory=dict)
    cases: dict[str, Case] = Field(default_factory=dict)
    tasks: Annotated[list[TaskEntry], Field(min_length=1)]
