"""The poles and rotations of a kinematic chain, as a table."""

from collections.abc import Sequence

from ...solver.calculation import Step
from ...solver.poles import Pole, PolePlan
from ...solver.quantities import LENGTH
from ...solver.scalars import snap
from ..document import Cell, Rich
from ..formula import Math
from ..notation import calculation, number, with_unit
from ..symbols import indexed, name_of, roman
from ..tex_math import tex
from .writer import Writer


def rotation_table(w: Writer, plan: PolePlan, rotations: Sequence[Step], letter: Math) -> None:
    rows: list[list[Cell]] = [
        [roman(i), _where(w, part.pole), calculation(indexed(letter, roman(i)), tex(""), rotation)]
        for i, (part, rotation) in enumerate(zip(plan.parts, rotations, strict=True), 1)
    ]
    w.table([w.words(f"poles.{key}") for key in ("part", "pole", "rotation")], rows, "lll")


def _where(w: Writer, pole: Pole) -> Rich:
    """By the nearest node, which best lies level with the pole or right below or above it."""
    if pole.place is None:
        return w.words("poles.infinite")
    (x, z), size = pole.place, 1e3 * w.structure.typical_length
    offsets = {
        name: (snap(x - n.x, size), snap(z - n.z, size)) for name, n in w.structure.nodes.items()
    }
    node = min(
        offsets,
        key=lambda name: (sum(map(bool, offsets[name])), sum(abs(float(v)) for v in offsets[name])),
    )
    ways = [
        w.words(
            f"poles.{keys[offset > 0]}",
            distance=with_unit(number(abs(offset), "fraction"), w.unit(LENGTH)),
        )
        for offset, keys in zip(offsets[node], (("left", "right"), ("above", "below")), strict=True)
        if offset
    ]
    if not ways:
        return w.words("meaning.at_node", node=name_of(node))
    return w.words("poles.beside", ways=w.words.listing(ways), node=name_of(node))
