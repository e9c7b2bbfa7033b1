"""What an exam's pages have beyond a document: a cover, and a group in place of a variant."""

from dataclasses import dataclass

from .document import Document


@dataclass(frozen=True)
class Cover:
    """`facts` and `points` are pairs of a label and its value."""

    facts: tuple[tuple[str, str], ...]
    instructions: tuple[str, ...]
    points: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class SheetDocument(Document):
    cover: Cover | None = None
    grouped: bool = False
