"""`redundants = "student"`: the releases from which a student picks a primary system."""

from ...generator.variant import Part
from .writer import Writer


def set_task(w: Writer, part: Part, position: int | None) -> None:
    raise NotImplementedError


def introduce_solution(w: Writer, part: Part) -> None:
    raise NotImplementedError
