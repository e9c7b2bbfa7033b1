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
from ..model.formula import EMPTY, chain
from ..model.parse_tex import tex
from ..notation.numbers import calculation, in_letters, linear_form, number, with_unit
from ..notation.quantity_symbols import name_of, roman
from .writer import Writer


def plan_figure(w: Writer, plan: PolePlan, system: Structure) -> Drawing:
    return pole_plan_figure(w.view, plan, system, w.label("poles.title"))


def chain_figures(w: Writer, plan: PolePlan, system: Structure) -> list[Drawing]:
    """The pole plan, and the chain in motion."""
    return [
        plan_figure(w, plan, system),
        motion_figure(w.view, plan.motion, system, w.label("poles.motion")),
    ]


def rotation_table(w: Writer, plan: PolePlan, rotations: Rotations) -> None:
    """The equation that fixes the size of the motion, and each part's pole and rotation."""
    if rotations.levers:
        terms = [(lever, tex(rotations.steps[i].name)) for i, lever in rotations.levers]
        w.formulas(chain(linear_form(terms, style="fraction"), number(rotations.work)), keep=True)
    rows: list[list[Cell]] = []
    for i, step in rotations.steps.items():
        formula = EMPTY
        if any(names_in(step)):
            formula = in_letters(step)
        rotation = calculation(tex(step.name), formula, step)
        rows.append([roman(i + 1), _where(w, plan.parts[i].pole), rotation])
    header = [w.words("poles.part"), w.words("poles.pole"), w.words("poles.rotation")]
    w.table(header, rows, "lll")


def _where(w: Writer, pole: Pole) -> Rich:
    """Such as "at b", or "2 m right of and 3 m above b"."""
    if pole.place is None:
        return w.words("poles.infinite")
    node, right, down = _nearest_node(w.structure, *pole.place)
    ways = []
    if right:
        ways.append(_way(w, "poles.right" if right > 0 else "poles.left", right))
    if down:
        ways.append(_way(w, "poles.below" if down > 0 else "poles.above", down))
    if not ways:
        return w.words("meaning.at_node", node=name_of(node))
    return w.words("poles.beside", ways=w.words.listing(ways), node=name_of(node))


def _way(w: Writer, key: str, offset: float) -> Rich:
    return w.words(key, distance=with_unit(number(abs(offset)), w.unit(LENGTH)))


def _nearest_node(structure: Structure, x: float, z: float) -> tuple[str, float, float]:
    """A node, and how far the place lies to its right and below it.

    A node that is level with the place, or right above or below it, wins over a nearer one.
    """
    size = 1e3 * structure.typical_length
    offsets = {
        name: (snap(x - node.x, size), snap(z - node.z, size))
        for name, node in structure.nodes.items()
    }

    def effort(name: str) -> tuple[int, float]:
        distances = [abs(float(offset)) for offset in offsets[name] if offset]
        return len(distances), sum(distances)

    nearest = min(offsets, key=effort)
    right, down = offsets[nearest]
    return nearest, right, down
