"""The system of a problem as it is set: its figures, and the values that they do not show."""

from collections.abc import Iterator, Sequence

from ...solver.algebra.scalars import symbols_in
from ...solver.methods.integration.method import only_sideways, second_plane
from ...solver.model import quantities as q
from ...solver.model.loads import LineLoad, Load, PointLoad, Temperature, leaves_plane
from ...solver.model.quantities import FORCE, LENGTH, MOMENT, Dimension, Quantity
from ...solver.model.structure import RIGID
from ...solver.tasks.registry import METHODS
from ..figures.systems import system_figure
from ..figures.view import load_places
from ..model.document import Figures, Rich
from ..model.drawing import Drawing
from ..model.formula import COMMA, EMPTY, EQUALS, Math, chain, word
from ..model.parse_tex import tex
from ..notation.numbers import GIVEN_DIGITS, number, with_unit
from ..notation.quantity_symbols import (
    ends_of,
    indexed,
    letter,
    name_of,
    spring_symbol,
    stiffness_symbols,
)
from .writer import Writer


def set_system(w: Writer, cases: Sequence[str]) -> None:
    drawings = tuple(drawing for case in cases or [""] for drawing in _figures(w, cases, case))
    w.blocks.append(Figures(drawings, introduces=len(drawings) < 3))
    loads = [load for case in cases for load in w.variant.problem.cases[case]]
    values = list(_values(w, loads))
    w.text(
        w.words("sheet.given", values=w.words.listing(values)) if values else (),
        w.words("sheet.unlabelled", symbol=usual)
        if (usual := stiffness_symbols(w.structure).usual)
        else (),
        _stretching(w, loads) if values else (),
        *(
            w.words(
                f"sheet.turned_{'left' if s.angle > 0 else 'right'}",
                node=name_of(s.node),
                angle=with_unit(number(abs(s.angle)), "°"),
            )
            for s in w.structure.supports.values()
            if s.angle
        ),
        w.words("sheet.gradient") if any(getattr(load, "dT", 0) for load in loads) else (),
        w.words("sheet.sample") if _has_free_proportions(w, loads) else (),
        introduces=len(drawings) < 3,
    )


def _figures(w: Writer, cases: Sequence[str], case: str) -> Iterator[Drawing]:
    """Loads out of the plane get a view from above."""
    problem = w.variant.problem
    tasks = [task for task in problem.tasks if (task.case or "") in (case, "")]
    places = [
        p for task in tasks for ask in (*task.asks.values(), *task.lines) for p in _places(ask)
    ]
    title = (
        word(w.words.plain("sheet.case_short", number=cases.index(case) + 1))
        if len(cases) > 1
        else EMPTY
    )
    loads = problem.cases.get(case, ())
    if not any(map(leaves_plane, loads)):
        yield system_figure(w.view, loads, places, title)
        return
    planes = {
        "z": tuple(load for load in loads if not only_sideways(load)),
        "y": tuple(second_plane(w.structure, loads)),
    }
    for axis, own in planes.items():
        yield system_figure(
            w.view, own, places, COMMA.join([title, tex("x") + word("-") + tex(axis)])
        )


def _stretching(w: Writer, loads: Sequence[Load]) -> Rich:
    members, tasks = w.structure.members.values(), w.variant.problem.tasks
    held_along = sum(bool(support.u or support.angle) for support in w.structure.supports.values())
    stretchy = [member for member in members if member.EA]
    plain_beam = w.view.flat and held_along < 2 and not stretchy
    if (
        plain_beam
        or len(stretchy) == len(members)
        or all(METHODS[t.method].ignores_stretching for t in tasks)
    ):
        return ()
    sentence = w.words("sheet.others_inextensible" if stretchy else "sheet.inextensible")
    warmed = any(
        isinstance(load, Temperature) and load.T and not w.structure.members[load.member].EA
        for load in loads
    )
    return (*sentence, " ", *w.words("sheet.but_warming")) if warmed else sentence


def _has_free_proportions(w: Writer, loads: Sequence[Load]) -> bool:
    """Whether the figures had to assume a ratio between two lengths or two loads."""
    lengths = [v for node in w.structure.nodes.values() for v in (node.x, node.z)]
    lengths += [x for _, x in load_places(loads)]
    sizes = [v for load in loads if isinstance(load, LineLoad) for v in load.values]
    sizes += [
        v for load in loads if isinstance(load, PointLoad) for v in (load.Fx, load.Fz, load.M)
    ]
    spans, forces = (
        {name for value in values for name in symbols_in(value)} for values in (lengths, sizes)
    )
    return len(spans) > 1 or len(forces - spans) > 1


def _values(w: Writer, loads: Sequence[Load]) -> Iterator[Math]:
    structure = w.structure

    def stated(symbol: Math, value: float, unit: str) -> Math:
        line = chain(
            symbol,
            with_unit(number(value, digits=GIVEN_DIGITS), "" if w.variant.symbolic else unit),
        )
        return line + EQUALS + word(w.words.plain("sheet.constant")) if line == symbol else line

    for symbol, kind, value in stiffness_symbols(structure).values:
        yield stated(symbol, value, w.unit(FORCE if kind == "EA" else Dimension(1, 2)))
    springs = {
        spring_symbol(structure, support, freedom): (support.stiffness(freedom), freedom)
        for support in structure.supports.values()
        for freedom in support.held
        if support.stiffness(freedom) != RIGID
    }
    for symbol, (value, freedom) in springs.items():
        yield stated(symbol, value, f"{w.unit(MOMENT)}/rad" if freedom == "phi" else "kN/m")
    heated = [load for load in loads if isinstance(load, Temperature)]
    for key, unit in (("alpha", "/K"), ("h", w.unit(LENGTH))):
        members = [structure.members[t.member] for t in heated if key == "alpha" or t.dT]
        values = {member.name: getattr(member, key) for member in members}
        if len(set(values.values())) == 1:
            yield stated(letter(key), next(iter(values.values())), unit)
        else:
            yield from (
                stated(indexed(letter(key), ends_of(n)), v, unit) for n, v in values.items()
            )


def _places(ask: Quantity) -> list[tuple[str, float]]:
    """The places on members that the dimension chains must show."""
    match ask:
        case q.SectionForce(member=member, x=x):
            return [(member, x)]
        case q.Influence(of=of) | q.Evaluation(of=of):
            return _places(of)
        case q.Displacement(point=q.Point(member=str(member), x=x)):
            return [(member, x)]
        case q.Relative(first=first, second=second):
            return [(point.member, point.x) for point in (first, second) if point.member]
    return []
