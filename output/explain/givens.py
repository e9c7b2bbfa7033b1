"""The system of a problem as it is set: its figures, and the values that they do not show."""

from collections.abc import Iterable, Iterator, Sequence

from ...solver.algebra.scalars import symbols_in
from ...solver.mechanics.reference_stiffness import ReferenceStiffness
from ...solver.methods.integration.method import only_sideways, second_plane
from ...solver.model import quantities as q
from ...solver.model.loads import LineLoad, Load, PointLoad, Temperature, leaves_plane
from ...solver.model.quantities import FORCE, LENGTH, MOMENT, Dimension, Quantity
from ...solver.model.structure import RIGID
from ...solver.tasks.registry import METHODS
from ..figures.growth import at_one_scale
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
from .figure_remarks import figure_remarks
from .reference import reference_symbol, reference_value
from .writer import Writer

NO_CASE = ""
FORCE_TIMES_AREA = Dimension(1, 2)
MOST_FIGURES_KEPT_WITH_TASK = 2


def set_system(w: Writer, cases: Sequence[str]) -> None:
    """A figure for each load case, and below them a paragraph of given values and remarks."""
    drawings = _figures(w, cases)
    stays_with_task = len(drawings) <= MOST_FIGURES_KEPT_WITH_TASK
    w.blocks.append(Figures(at_one_scale(w.view, drawings), introduces=stays_with_task))
    loads = [load for case in cases for load in w.variant.problem.cases[case]]
    w.text(*_remarks(w, loads), introduces=stays_with_task)


def state_reference(w: Writer, reference: ReferenceStiffness, scales_deltas: bool = False) -> None:
    """Names the reference stiffness, once on a worksheet. It may say that the δ′ are scaled by it."""
    is_new = w.first_time(("reference stiffness", reference.kind))
    named = _reference_as_given(w, reference) if is_new else reference_symbol(reference)
    if scales_deltas and w.first_time(("scaled by", reference.kind)):
        w.say("force.scaled_by", reference=named)
    elif is_new:
        w.say("work.reference", reference=named)


def _reference_as_given(w: Writer, reference: ReferenceStiffness) -> Math:
    """EIc = EI₂ where it is one of the givens, whose value stands there already."""
    for symbol, kind, value in stiffness_symbols(w.structure).values:
        if kind == reference.kind and value == reference.value:
            return chain(reference_symbol(reference), symbol)
    return reference_value(w, reference)


def _figures(w: Writer, cases: Sequence[str]) -> list[Drawing]:
    if len(cases) < 2:
        return _case_figures(w, cases[0] if cases else NO_CASE, EMPTY)
    drawings = []
    for position, case in enumerate(cases, 1):
        drawings += _case_figures(w, case, w.label("sheet.case_short", number=position))
    return drawings


def _case_figures(w: Writer, case: str, title: Math) -> list[Drawing]:
    """Loads out of the plane get a view from above."""
    loads = w.variant.problem.cases.get(case, ())
    places = _measured_places(w, case)
    if not any(map(leaves_plane, loads)):
        view = w.view if title else w.view.alone()
        return [system_figure(view, loads, places, title)]
    planes = {
        "z": tuple(load for load in loads if not only_sideways(load)),
        "y": tuple(second_plane(w.structure, loads)),
    }
    drawings = []
    for axis, loads_in_plane in planes.items():
        plane = tex("x") + word("-") + tex(axis)
        drawings.append(system_figure(w.view, loads_in_plane, places, COMMA.join([title, plane])))
    return drawings


def _measured_places(w: Writer, case: str) -> list[tuple[str, float]]:
    """The places on members that the dimension chains must show."""
    places = []
    for task in w.variant.problem.tasks:
        if not task.case or task.case == case:
            for quantity in (*task.asks.values(), *task.lines):
                places += _places_of(quantity)
    return places


def _places_of(quantity: Quantity) -> list[tuple[str, float]]:
    match quantity:
        case q.SectionForce(member=member, x=x):
            return [(member, x)]
        case q.Influence(of=of) | q.Evaluation(of=of):
            return _places_of(of)
        case q.Displacement(point=q.Point(member=str(member), x=x)):
            return [(member, x)]
        case q.Relative(first=first, second=second):
            return [(point.member, point.x) for point in (first, second) if point.member]
    return []


def _remarks(w: Writer, loads: Sequence[Load]) -> Iterator[Rich]:
    heated = [load for load in loads if isinstance(load, Temperature)]
    values = [*_stiffnesses(w), *_springs(w), *_thermal_values(w, heated)]
    if values:
        yield w.words("sheet.given", values=w.words.listing(values))
    if usual := stiffness_symbols(w.structure).usual:
        yield w.words("sheet.unlabelled", symbol=usual)
    if values and _rests_on_inextensibility(w):
        yield from _inextensible_members(w, heated)
    yield from _turned_supports(w)
    yield from figure_remarks(w, loads)
    if any(load.dT for load in heated):
        yield w.words("sheet.gradient")
    if _has_free_proportions(w, loads):
        yield w.words("sheet.sample")


def _stated(w: Writer, symbol: Math, value: float, unit: str) -> Math:
    """EI = 2000 kNm², or EI = const where the value is the symbol itself."""
    size = number(value, digits=GIVEN_DIGITS)
    if not w.variant.symbolic:
        size = with_unit(size, unit)
    if size == symbol:
        return symbol + EQUALS + w.label("sheet.constant")
    return chain(symbol, size)


def _stiffnesses(w: Writer) -> Iterator[Math]:
    for symbol, kind, value in stiffness_symbols(w.structure).values:
        dimension = FORCE if kind == "EA" else FORCE_TIMES_AREA
        yield _stated(w, symbol, value, w.unit(dimension))


def _springs(w: Writer) -> list[Math]:
    """Springs that are alike share a symbol, and are stated once."""
    stated = {}
    for support in w.structure.supports.values():
        for freedom in support.held:
            stiffness = support.stiffness(freedom)
            if stiffness != RIGID:
                symbol = spring_symbol(w.structure, support, freedom)
                unit = f"{w.unit(MOMENT)}/rad" if freedom == "phi" else "kN/m"
                stated[symbol] = _stated(w, symbol, stiffness, unit)
    return list(stated.values())


def _thermal_values(w: Writer, heated: Sequence[Temperature]) -> list[Math]:
    """α of each heated member, and the depth h of those with a difference in temperature."""
    alphas = {}
    depths = {}
    for load in heated:
        member = w.structure.members[load.member]
        if member.alpha is not None:
            alphas[member.name] = member.alpha
        if load.dT and member.h is not None:
            depths[member.name] = member.h
    return [
        *_member_values(w, letter("alpha"), alphas, "/K"),
        *_member_values(w, letter("h"), depths, w.unit(LENGTH)),
    ]


def _member_values(w: Writer, symbol: Math, values: dict[str, float], unit: str) -> list[Math]:
    """One value for all members, or else one for each."""
    distinct = set(values.values())
    if len(distinct) == 1:
        return [_stated(w, symbol, distinct.pop(), unit)]
    return [
        _stated(w, indexed(symbol, ends_of(name)), value, unit) for name, value in values.items()
    ]


def _rests_on_inextensibility(w: Writer) -> bool:
    """Whether a reader has to be told that the members without EA keep their length."""
    members = w.structure.members.values()
    if all(member.EA for member in members):
        return False
    if all(METHODS[task.method].ignores_stretching for task in w.variant.problem.tasks):
        return False
    return any(member.EA for member in members) or not _is_free_to_lengthen(w)


def _is_free_to_lengthen(w: Writer) -> bool:
    """A straight beam is, unless two supports hold it along its axis."""
    holding = [support for support in w.structure.supports.values() if support.u or support.angle]
    return w.view.flat and len(holding) < 2


def _inextensible_members(w: Writer, heated: Sequence[Temperature]) -> Iterator[Rich]:
    members = w.structure.members
    if any(member.EA for member in members.values()):
        yield w.words("sheet.others_inextensible")
    else:
        yield w.words("sheet.inextensible")
    if any(load.T and not members[load.member].EA for load in heated):
        yield w.words("sheet.but_warming")


def _turned_supports(w: Writer) -> Iterator[Rich]:
    for support in w.structure.supports.values():
        if support.angle:
            key = "sheet.turned_left" if support.angle > 0 else "sheet.turned_right"
            angle = with_unit(number(abs(support.angle)), "°")
            yield w.words(key, node=name_of(support.node), angle=angle)


def _has_free_proportions(w: Writer, loads: Sequence[Load]) -> bool:
    """Whether the figures had to assume a ratio between two lengths or two loads."""
    lengths = [x for _, x in load_places(loads)]
    for node in w.structure.nodes.values():
        lengths += [node.x, node.z]
    sizes: list[float] = []
    for load in loads:
        if isinstance(load, LineLoad):
            sizes += load.values
        elif isinstance(load, PointLoad):
            sizes += [load.Fx, load.Fz, load.M]
    length_symbols = _symbols_of(lengths)
    load_symbols = _symbols_of(sizes) - length_symbols
    return len(length_symbols) > 1 or len(load_symbols) > 1


def _symbols_of(values: Iterable[float]) -> set[str]:
    return {name for value in values for name in symbols_in(value)}
