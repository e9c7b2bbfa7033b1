"""What the figure of a system shows only by a small difference, said once more in words."""

from collections.abc import Iterator, Sequence

from ...solver.algebra.scalars import close
from ...solver.model.loads import LineLoad, Load, PointLoad
from ...solver.model.quantities import FORCE, MOMENT
from ...solver.model.structure import RIGID, Release
from ..figures.band_values import intensity_label, size_label
from ..model.document import Rich
from ..notation.quantity_symbols import name_of, span_of
from .writer import Writer


def figure_remarks(w: Writer, loads: Sequence[Load]) -> list[Rich]:
    lines = [load for load in loads if isinstance(load, LineLoad) and any(load.values)]
    remarks = [*_releases(w), *_locks(w), *_inclined_loads(w, lines), *_parabolas(w, lines)]
    for load in loads:
        if isinstance(load, PointLoad):
            remarks += _load_at_joint(w, load)
    return list(dict.fromkeys(remarks))


def _slides(w: Writer) -> list[tuple[Release, str]]:
    """The releases of Q and N, each with its node."""
    slides = []
    for release in w.structure.hinges:
        node = w.structure.members[release.member].node_at(release.x)
        if node and release.kind != "M":
            slides.append((release, node.name))
    return slides


def _releases(w: Writer) -> Iterator[Rich]:
    for release, node in _slides(w):
        key = "given.release_Q" if release.kind == "Q" else "given.release_N"
        yield w.words(key, member=span_of(release.member), node=name_of(node))


def _locks(w: Writer) -> Iterator[Rich]:
    for node, support in w.structure.supports.items():
        holds_place = RIGID in (support.u, support.w)
        if support.phi == RIGID and not holds_place and w.structure.rigidly_joined[node]:
            yield w.words("given.rotation_held", node=name_of(node))


def _inclined_loads(w: Writer, loads: Sequence[LineLoad]) -> Iterator[Rich]:
    """On an inclined member, a line load can be meant in several ways."""
    found: dict[str, dict[Rich, list[str]]] = {}
    for load in loads:
        is_inclined = all(w.structure.members[load.member].direction)
        if is_inclined and load.kind in ("q", "qx", "qz"):
            members = found.setdefault(_meaning(load), {}).setdefault(_size(w, load), [])
            members.append(load.member)
    for key, sizes in found.items():
        items = [
            w.words("given.load_on", load=size, members=_spans(w, members))
            for size, members in sizes.items()
        ]
        yield w.words(key, loads=w.words.listing(items))


def _meaning(load: LineLoad) -> str:
    if load.kind == "q":
        return "given.perpendicular"
    if not load.projected:
        return "given.per_length"
    return "given.per_plan" if load.kind == "qz" else "given.per_height"


def _size(w: Writer, load: LineLoad) -> Rich:
    size = intensity_label(w.view, load, max(load.values, key=lambda value: abs(float(value))))
    if len(set(map(float, load.values))) > 1:
        return w.words("given.up_to", load=size)
    return (size,)


def _spans(w: Writer, members: Sequence[str]) -> Rich:
    return w.words.listing(map(span_of, dict.fromkeys(members)))


def _parabolas(w: Writer, loads: Sequence[LineLoad]) -> Iterator[Rich]:
    members = []
    for load in loads:
        if len(load.values) == 3:
            first, middle, last = map(float, load.values)
            if not close(first + last, 2 * middle):
                members.append(load.member)
    if members:
        yield w.words("given.parabola", members=_spans(w, members))


def _load_at_joint(w: Writer, load: PointLoad) -> Iterator[Rich]:
    """Whether it acts on the node or on a member's end, where that changes the section forces."""
    structure = w.structure
    forces = [size_label(w.view, value, FORCE) for value in (load.Fx, load.Fz) if value]
    if load.point.member is None:
        for release, node in _slides(w):
            if node == load.point.node:
                member = span_of(release.member)
                for size in forces:
                    yield w.words("given.on_node", load=size, node=name_of(node), member=member)
        return
    end = structure.members[load.point.member].node_at(load.point.x)
    if end is None or (
        len(structure.attached[end.name]) == 1 and end.name not in structure.supports
    ):
        return
    moments = [size_label(w.view, value, MOMENT) for value in (load.M, load.Mt) if value]
    member = span_of(load.point.member)
    for size in (*forces, *moments):
        yield w.words("given.on_member", load=size, node=name_of(end.name), member=member)
