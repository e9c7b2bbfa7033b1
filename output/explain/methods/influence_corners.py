"""The ordinates of an influence line that is made of straight pieces."""

from ....solver.algebra.polynomial import Side
from ....solver.algebra.scalars import close
from ....solver.calculation.tree import Step, names_in
from ....solver.model.structure import Member
from ...model.document import Cell
from ...model.formula import EMPTY, THIN, TIMES, Fenced, Math, word
from ...notation.numbers import in_letters
from ...notation.quantity_symbols import name_of, span_of
from ..omega_tables import introduce_region, omega_table, place_name
from ..writer import Writer
from .influence_sheet import ShownLine


def chain_ordinates(w: Writer, shown: ShownLine) -> None:
    """Those that are not zero: first at the corners, and then the needed ones between them."""
    sheet, line = shown.sheet, shown.line
    corners: list[list[Cell]] = []
    between: list[list[Cell]] = []
    for name, kind in sheet.places:
        member = w.structure.members[name]
        stations = sheet.stations(member, kind)
        steps = [line.ordinate(member, kind, x, side) for x, side in stations]
        is_level = all(close(step.value, steps[0].value) for step in steps)
        for (x, side), step in zip(stations, steps, strict=True):
            is_corner = line.is_break(member, kind, x)
            if not step.value or not (is_corner or x in sheet.needed[name, kind]):
                continue
            if not w.first_time(step) or (is_level and x):
                continue
            place = span_of(name) if is_level else _place(member, x, side)
            if is_corner:
                corners.append([place, w.line(shown.eta(kind), step, _formula(step))])
            else:
                between.append([place, w.line(shown.eta(kind), step)])
    rules = [key for key, rows in (("ordinates", corners), ("between", between)) if rows]
    if rules:
        keys = [f"influence.{rule}" for rule in rules]
        new = [key for key in keys if w.first_time(key)] or ["influence.more_ordinates"]
        w.text(*map(w.words, new), introduces=True)
        header: list[Cell] = [w.words("influence.place"), w.words("influence.ordinate")]
        w.table(header, corners + between, "ll")


def _formula(step: Step) -> Math:
    """Such as φ_II · 6, which names the part."""
    if not any(names_in(step)):
        return EMPTY
    atoms = in_letters(step).atoms
    if any(isinstance(atom, Fenced) for atom in atoms):
        return EMPTY  # A long lever arm is not written twice.
    (space,), (dot,) = THIN.atoms, TIMES.atoms
    return Math(tuple(dot if atom == space else atom for atom in atoms))


def _place(member: Member, x: float, side: Side | None) -> Math:
    if node := member.node_at(x):
        return name_of(node.name)
    return span_of(member.name) + word(": ") + place_name(x, side)


def spaced_ordinates(w: Writer, shown: ShownLine) -> None:
    """Of a chain, at the task's spacing: a table for each straight piece that is not zero."""
    sheet, line = shown.sheet, shown.line
    for name, kind in sheet.places:
        member = w.structure.members[name]
        for start, end, _ in line.function(member, kind).pieces():
            span = sheet.region(member, kind, (start + end) / 2)
            inside = [at for at in sheet.stations(member, kind) if start < at[0] < end]
            places = [at for at in inside if w.first_time((line, name, kind, at))]
            if places and not close(span.left.value, span.right.value):
                introduce_region(w, span)
                omega_table(w, span, shown.eta(kind), places, shown.scale(kind))
