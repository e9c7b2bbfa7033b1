"""The document model. A method is explained once in these terms, and each typesetter prints it."""

from dataclasses import dataclass

from ...generator.files.identifiers import IdKind
from .drawing import Drawing
from .formula import Math

TEXT_WIDTH = 476.0  # pt, on A4
TEXT_SIZE = 10.0  # pt


@dataclass(frozen=True)
class Strong:
    text: str


Rich = tuple[str | Math | Strong, ...]
Cell = Math | Rich | Drawing


@dataclass(frozen=True)
class Heading:
    """Level 1 is a problem, 2 a task, and 3 a step. `aside` stands at the right margin."""

    level: int
    text: Rich
    aside: str = ""


@dataclass(frozen=True)
class Paragraph:
    """One that `introduces` the next block stays on its page."""

    text: Rich
    introduces: bool = False


@dataclass(frozen=True)
class Formulas:
    """One line below the other, unless a printer has set them `abreast` in columns."""

    lines: tuple[Math, ...]
    introduces: bool = False
    abreast: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """`align` has l, c or r for each column. `total` is a last row, ruled off.

    In a `worked` table the last column is the result of the calculation before it.
    """

    header: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    align: str
    total: tuple[Cell, ...] | None = None
    worked: bool = False
    introduces: bool = False


@dataclass(frozen=True)
class Figures:
    """Side by side as far as they fit."""

    drawings: tuple[Drawing, ...]
    introduces: bool = False


@dataclass(frozen=True)
class Field:
    """The box for one answer. `name` is its column in the answer form, such as 1.X1."""

    name: str
    symbol: Rich
    unit: str
    meaning: Rich
    points: str


@dataclass(frozen=True)
class Fields:
    fields: tuple[Field, ...]


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Heading | Paragraph | Formulas | Table | Figures | Fields | PageBreak


@dataclass(frozen=True)
class Document:
    """`kind` says in the reader's language what this is, such as "Musterlösung"."""

    language: str
    title: str
    blocks: tuple[Block, ...]
    course: str = ""
    kind: str = ""
    student: str = ""
    student_id: str = ""
    code: str = ""
    id_kind: IdKind = "number"
