"""Free bodies: a part of the structure with its loads, its unknown forces and perhaps a cut."""

from collections.abc import Iterable, Mapping

from ...solver.hand.resultants import Action
from ...solver.methods.equilibrium.bodies import Body, Bond, face
from ...solver.methods.equilibrium.free_bodies import Cut, FreeBody, Loading
from ...solver.model.quantities import Reaction, SectionForce
from ...solver.model.structure import Member
from ..model.drawing import Drawing, Pen
from ..model.formula import EMPTY, Math
from ..notation.quantity_symbols import name_of
from .arrows import RESULT, arrow, force_arrow, head, moment_arrow, turning_arrow
from .canvas import MEMBERS, Canvas, unit
from .dimensions import LINE
from .loads import draw_loads
from .structure import BAR, BEAM, around
from .supports import hinge
from .view import View, direction, leaving

Forces = Iterable[tuple[Bond, Action, Math]]


def free_body_figure(
    view: View, loading: Loading, body: Body, forces: Forces, title: Math = EMPTY
) -> Drawing:
    canvas = Canvas()
    _draw(canvas, view, loading, FreeBody(body), forces)
    return _finish(canvas, title)


def cut_figure(
    view: View,
    loading: Loading,
    cut: Cut,
    shown: FreeBody,
    forces: Forces,
    names: Mapping[str, Math],
    title: Math,
    measure: Math = EMPTY,
) -> Drawing:
    """`shown` reaches to the cut, and `names` are the section forces there. A `measure` names the stretch."""
    assert shown.stretch
    canvas, member = Canvas(), cut.member
    x = shown.stretch.end if cut.before else shown.stretch.start
    at, outwards = view.along(member, x), direction(member) * (1 if cut.before else -1)
    canvas.line([at + outwards * 3.5j, at - outwards * 3.5j], Pen(0.7))
    for kind, name in names.items():
        way = face(member, kind, x, cut.before)
        if kind == "M":
            turning_arrow(canvas, at + outwards * 4, outwards, way.sense, RESULT, 10.0, 120)
            canvas.label(
                name,
                [
                    (at + outwards * (11 + s * 8j), outwards * (0.6 + s * 0.8j))
                    for s in (_up(outwards), -_up(outwards))
                ],
                RESULT,
                0,
            )
        elif kind == "Q":
            ends = at + outwards * (5 - 9j), at + outwards * (5 + 10j)
            arrow(canvas, *ends, RESULT)
            low = at + outwards * (5 - 10j * _up(outwards))
            canvas.label(name, [(low, -outwards * 1j * _up(outwards))], RESULT, 0)
        else:
            arrow(canvas, at + outwards * 17, at + outwards * 32, RESULT)
            canvas.label(name, [(at + outwards * 32, outwards)], RESULT, 0)
    _draw(canvas, view, loading, shown, forces)
    if measure:
        _measure(canvas, view.node(member.start if cut.before else member.end), at, measure)
    return _finish(canvas, title)


def _up(outwards: complex) -> int:
    """The sign for which outwards · i points up the page, or else to the left."""
    return 1 if (outwards * 1j).imag + 0.01 * (outwards * 1j).real < 0 else -1


def _measure(canvas: Canvas, start: complex, end: complex, name: Math) -> None:
    way = unit(end - start)
    side = -way * 1j * _up(way)
    gap = next(
        (g for g in (9, 14, 24, 30) if canvas.is_free((start + end) / 2 + side * g, 5, 3)), 9
    )
    start, end = start + side * gap, end + side * gap - way * 1
    canvas.line([start, end], LINE, solid=False)
    canvas.line([start - side * 2.5, start + side * 2.5], LINE, solid=False)
    head(canvas, end, way, (0.0, 0.0, 0.0), 3.8)
    canvas.label(name, [((start + end) / 2, side)])


def _draw(canvas: Canvas, view: View, loading: Loading, free: FreeBody, forces: Forces) -> None:
    structure = view.structure
    stretches = [
        s
        for s in loading.stretches(free)
        if s.end > s.start and not _hangs_loose(s.member, free, loading)
    ]
    taken: dict[str, list[complex]] = {name: [] for name in structure.nodes if name in free.body}
    for stretch in stretches:
        member = stretch.member
        canvas.line(
            [view.along(member, stretch.start), view.along(member, stretch.end)],
            BAR if member.bar else BEAM,
            layer=MEMBERS,
        )
        for end in filter(None, map(member.node_at, (stretch.start, stretch.end))):
            taken.setdefault(end.name, []).append(leaving(member, end.name))
    for node, ways in taken.items():
        if node in structure.pin_joints or len(structure.rigidly_joined[node]) < min(2, len(ways)):
            hinge(canvas, view.node(node))
        elif not ways:
            canvas.circle(view.node(node), 1.2, Pen(0.5, fill=(0.0, 0.0, 0.0)))
    middle = sum(map(view.node, taken)) / len(taken) if taken else view.size / 2
    for bond, action, label in sorted(forces, key=lambda force: isinstance(force[0], Reaction)):
        at = view.at(*action.place)
        if action.way is None:
            moment_arrow(canvas, at, action.sense, label, RESULT, unit(at - middle))
            continue
        way = complex(*map(float, action.way)) * action.sense
        side = unit(at - middle) if abs(way.real) > 0.7 and abs(at - middle) > 1 else 1j
        if (
            isinstance(bond, SectionForce)
            and bond.kind == "N"
            and structure.members[bond.member].bar
        ):
            if bond.member in free.body and _hangs_loose(
                structure.members[bond.member], free, loading
            ):
                at = view.node(structure.members[bond.member].end)
            arrow(canvas, at + way * 2.5, at + way * 26, RESULT)
            canvas.label(label, [(at + way * 26, way)], RESULT, rank=0)
        else:
            force_arrow(
                canvas, at, way, label, RESULT, length=17, from_side=side if stretches else -way
            )
    draw_loads(canvas, view, loading.loads_on(free))
    for node, ways in taken.items():
        canvas.label(name_of(node), around(view, node, ways), rank=2)


def _hangs_loose(member: Member, free: FreeBody, loading: Loading) -> bool:
    """An unloaded bar that is cut at its start is drawn as a force on its end node instead."""
    cut_here = free.stretch is not None and free.stretch.member is member
    loaded = any(
        getattr(getattr(load, "point", load), "member", None) == member.name
        for load in loading.loads_on(free)
    )
    return member.bar and member.start.name not in free.body and not loaded and not cut_here


def _finish(canvas: Canvas, title: Math) -> Drawing:
    canvas.settle()
    left, _, right, bottom = canvas.bounds()
    canvas.label(title, [(complex((left + right) / 2, bottom + 1), 1j)])
    return canvas.finish()
