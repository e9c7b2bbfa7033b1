"""The poles and rotations of a kinematic chain, as a table."""

from ...solver.algebra.scalars import snap
from ...solver.calculation.tree import names_in
from ...solver.hand.pole_plan import Pole, PolePlan, Rotations
from ...solver.model.quantities import LENGTH
from ...solver.model.structure import Structure
from ..figures.motions import motion_figure
from ..figures.pole_plans import pole_plan_figure
from ..model.document import Cell, Rich
from ..model.drawing import Drawing
from ..model.formula import EMPTY, chain, word
from ..model.parse_tex import tex
from ..notation.numbers import calculation, in_letters, linear_form, number, with_unit
from ..notation.quantity_symbols import name_of, roman
from .writer import Writer


def chain_figures(w: Writer, plan: PolePlan, system: Structure) -> list[Drawing]:
    titles = [word(w.words.plain(f"poles.{key}")) for key in ("title", "motion")]
    return [
        pole_plan_figure(w.view, plan, system, titles[0]),
        motion_figure(w.view, plan.motion, system, titles[1]),
    ]


def rotation_table(w: Writer, plan: PolePlan, rotations: Rotations) -> None:
    if rotations.levers:
        terms = [(lever, tex(rotations.steps[i].name)) for i, lever in rotations.levers]
        w.formulas(chain(linear_form(terms, style="fraction"), number(rotations.work)), keep=True)
    rows: list[list[Cell]] = []
    for i, step in rotations.steps.items():
        formula = in_letters(step) if any(names_in(step)) else EMPTY
        rows.append(
            [
                roman(i + 1),
                _where(w, plan.parts[i].pole),
                calculation(tex(step.name), formula, step),
            ]
        )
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
            distance=with_unit(number(abs(offset)), w.unit(LENGTH)),
        )
        for offset, keys in zip(offsets[node], (("left", "right"), ("above", "below")), strict=True)
        if offset
    ]
    if not ways:
        return w.words("meaning.at_node", node=name_of(node))
    return w.words("poles.beside", ways=w.words.listing(ways), node=name_of(node))
