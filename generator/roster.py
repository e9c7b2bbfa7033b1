"""The students of a course."""

import csv
from dataclasses import dataclass
from pathlib import Path

from ..solver.errors import InputError
from .files import decode, read_bytes

MAX_STUDENTS = 20_000


@dataclass(frozen=True)
class Student:
    id: str
    name: str = ""


def read_roster(path: Path) -> list[Student]:
    rows = csv.DictReader(decode(read_bytes(path, 50_000_000)).splitlines())
    return [Student(row["id"], row["name"]) for row in rows]


def numbered_copies(count: int) -> list[Student]:
    if not 0 < count <= MAX_STUDENTS:
        raise InputError(
            f"give a number from 1 to the limit of {MAX_STUDENTS} students.", "--copies"
        )
    return [Student(f"{number:03}") for number in range(1, count + 1)]
