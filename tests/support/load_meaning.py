"""Whether the figure of a problem shows its loads at their places, and no two bands cross.

The places come from the problem, and the arrows and bands from the finished drawing's paths. Even
the scale is read from the drawn members, so nothing is taken on trust from the code that draws.
"""

import math
from itertools import combinations

from baustatik.output.figures.arrows import LOAD
from baustatik.output.model.document import Figures
from baustatik.solver.methods.integration.method import only_sideways, second_plane
from baustatik.solver.model.loads import LineLoad, PointLoad, Settlement, Temperature, leaves_plane

from .load_paths import (
    ReadArrow,
    contains,
    direction,
    is_along,
    leaving,
    read_arc,
    read_bands,
    read_head,
    read_sizes,
    scale_and_origin,
    shared_area,
    unit,
)

# In pt: how far from its place an arrow, a band or a wave may end and still touch it.
ARROW_TOUCHES = 3.0
BAND_TOUCHES = 7.0
# In pt: the reach of a support's symbol, and of the symbols of a member end's releases.
SUPPORT = 27.0
RELEASES = 28.0


def check_load_meaning(blocks, variant):
    """Asserts all that of the blocks of one problem. Returns the number of loads that it found."""
    figures = [block for block in blocks if isinstance(block, Figures)]
    for block in figures:
        for drawing in block.drawings:
            check_bands(drawing)
    stated = _stated_loads(variant)
    assert len(figures[0].drawings) == len(stated)
    for drawing, loads in zip(figures[0].drawings, stated, strict=True):
        check_loads(drawing, variant.problem.structure, loads, variant.symbolic)
    return sum(map(len, stated))


def _stated_loads(variant):
    """For each figure: one for each load case that a task uses, or two if it leaves the plane."""
    cases = dict.fromkeys(part.working.task.case for part in variant.parts if part.working)
    stated = []
    for case in cases:
        if case is None:
            continue
        loads = variant.problem.cases[case]
        if any(map(leaves_plane, loads)):
            stated.append([load for load in loads if not only_sideways(load)])
            stated.append(list(second_plane(variant.problem.structure, loads)))
        else:
            stated.append(loads)
    return stated or [()]


def check_bands(drawing):
    for first, second in combinations(read_bands(drawing), 2):
        assert shared_area(first, second) < 2, f"two bands cross: {first} and {second}"


def check_loads(drawing, structure, loads, symbolic=False):
    """Each load has its own arrow, arc or band, and none of those is left over."""
    figure = ReadFigure(drawing, structure, symbolic)
    for load in loads:
        if isinstance(load, PointLoad):
            figure.find_point_load(load)
        elif isinstance(load, LineLoad):
            figure.find_line_load(load)
        elif isinstance(load, Temperature):
            figure.find_temperature(load)
        elif isinstance(load, Settlement):
            figure.find_settlement(load)
    left_over = figure.arrows + figure.arcs + figure.bands
    assert not left_over, f"the figure shows loads that the problem lacks: {left_over}"


class ReadFigure:
    """What a reader sees in the colour of loads. Whatever is found is crossed off."""

    def __init__(self, drawing, structure, symbolic):
        self.structure = structure
        self.symbolic = symbolic
        self.scale, self.origin = scale_and_origin(drawing, structure)
        paths = [path for path in drawing.paths if path.pen.colour == LOAD]
        lines = [path for path in paths if not path.closed]
        self.heads = [read_head(path) for path in paths if path.closed and len(path.segments) == 3]
        self.heads = [head for head in self.heads if head]
        straight = [path for path in lines if len(path.segments) == 2]
        self.ties = [path.segments for path in straight if path.pen.width == 0.5]
        self.arrows = [self._arrow(path) for path in straight if path.pen.width > 0.8]
        arcs = [read_arc(path) for path in lines if path.pen.width == 0.8]
        self.arcs = [arc for arc in arcs if arc.radius > 5]
        self.small_arcs = [arc for arc in arcs if arc.radius <= 5]
        self.bands = read_bands(drawing)
        self.outlines = list(self.bands)
        self.sizes = read_sizes(drawing)
        thin = [path.segments for path in lines if path.pen.width < 0.5]
        self.waves = [points for points in thin if len(points) > 4 and points[0] != points[-1]]

    def _arrow(self, shaft):
        tail, end = shaft.segments
        way = unit(end - tail)
        tips = [tip for tip, own in self.heads if is_along(own, way) and abs(tip - end) < 4.1]
        assert tips, f"an arrow has no head: {shaft}"
        tips = [tip for tip in tips if abs(((tip - end) / way).imag) < 0.01]
        tip = max(tips, key=lambda tip: abs(tip - tail))
        return ReadArrow(tail, tip, len(tips), bool(shaft.pen.dash))

    def at(self, x, z):
        return self.origin + self.scale * complex(x, z)

    def on(self, member, x):
        return self.at(*member.position(x))

    def find_point_load(self, load):
        place = self.at(*self.structure.position(load.point))
        for force in (complex(load.Fx, 0), complex(0, load.Fz)):
            if force:
                places = self._force_places(load.point, place, force)
                self._take_arrow(load, places, force)
        if load.Mt:
            member = self.structure.members[load.point.member or next(iter(self.structure.members))]
            self._take_arrow(load, [place], direction(member) * float(load.Mt), heads=2)
        if load.M:
            self._take_arc(load, place, load.M, self._turned_end(load.point))

    def _force_places(self, point, place, force):
        """Where a release does not pass a force on, it may stand just on the side that carries it."""
        node = self._node(point)
        places = [place]
        for release in self.structure.hinges:
            member = self.structure.members[release.member]
            local = force / direction(member)
            is_stopped = {"N": abs(local.real), "Q": abs(local.imag), "M": 0}[release.kind] > 1e-9
            if not is_stopped or node is None or member.node_at(release.x).name != node:
                continue
            inwards = leaving(member, node)
            if point.member == member.name:
                return [place + inwards * step / 2 for step in range(8, 2 * int(RELEASES))]
            places += [place - inwards * step / 2 for step in range(20)]
        return places

    def _node(self, point):
        if point.member is None:
            return point.node
        node = self.structure.members[point.member].node_at(point.x)
        return node and node.name

    def _turned_end(self, point):
        """The direction of the one member that a moment at a node turns, and whether it must show."""
        node = self._node(point)
        if node is None:
            return None
        if point.member:
            member = self.structure.members[point.member]
            return leaving(member, node), len(self.structure.attached[node]) > 1
        joined = self.structure.rigidly_joined[node]
        if len(joined) == 1:
            return leaving(joined[0], node), False
        return None

    def _is_tied(self, place, point):
        return any(abs(start - place) < 0.5 and abs(end - point) < 0.5 for start, end in self.ties)

    def _take_arrow(self, load, places, force, heads=1, dashed=False):
        def is_attached(arrow):
            for place in places:
                for end in (arrow.tail, arrow.tip):
                    if abs(end - place) < ARROW_TOUCHES or self._is_tied(place, end):
                        return True
            return dashed and self._is_behind_support(load.node, arrow)

        for arrow in self.arrows:
            is_alike = (arrow.heads, arrow.dashed) == (heads, dashed)
            if is_alike and is_along(arrow.tip - arrow.tail, force) and is_attached(arrow):
                self.arrows.remove(arrow)
                self._check_size(load, force, arrow.tail)
                return
        raise AssertionError(f"no arrow touches the place of {load}, or is tied to it")

    def _is_behind_support(self, node, arrow):
        """In line with the node, and not along a member."""
        place = self.at(self.structure.nodes[node].x, self.structure.nodes[node].z)
        near, far = sorted((arrow.tail, arrow.tip), key=lambda end: abs(end - place))
        ways = [leaving(member, node) for member in self.structure.attached[node]]
        if any(is_along(near - place, way) for way in ways):
            return False
        return abs(near - place) < SUPPORT and is_along(near - place, far - near)

    def _take_arc(self, load, place, sense, end=None, dashed=False):
        def is_attached(arc):
            if end and is_along(arc.middle - place, end[0]) and abs(arc.middle - place) < 12:
                return True
            if abs(arc.centre - place) > 0.5 or (end and end[1]):
                return False
            is_tied = any(self._is_tied(place, tie[1]) for tie in self._radii(arc))
            return arc.radius < 10.5 or is_tied or (dashed and arc.radius < SUPPORT)

        for arc in self.arcs:
            if (arc.counter_clockwise, arc.dashed) == (sense > 0, dashed) and is_attached(arc):
                self.arcs.remove(arc)
                self._check_size(load, sense, arc.start)
                return
        raise AssertionError(f"no arc goes round the place of {load}")

    def _radii(self, arc):
        return [tie for tie in self.ties if abs(abs(tie[1] - arc.centre) - arc.radius) < 0.5]

    def find_settlement(self, load):
        if not load.value:
            return
        node = self.structure.nodes[load.node]
        place = self.at(node.x, node.z)
        if load.freedom == "phi":
            self._take_arc(load, place, load.value, dashed=True)
        elif load.freedom == "twist":
            self._take_arrow(load, [place], complex(load.value), heads=2, dashed=True)
        else:
            x, z, _ = self.structure.supports[load.node].axis(load.freedom)
            self._take_arrow(load, [place], complex(x, z) * 1000 * float(load.value), dashed=True)

    def find_line_load(self, load):
        member = self.structure.members[load.member]
        if not any(load.values) or not load.loaded_share(member):
            return
        ends = self.on(member, load.start), self.on(member, load.end)
        for band in self.bands:
            corners = band[0], band[-1]
            is_attached = all(
                self._is_over(band, corner, end) for corner, end in zip(corners, ends, strict=True)
            )
            if is_attached and self._shows(band, load, member):
                self.bands.remove(band)
                for value in filter(None, load.values):
                    self._check_size(load, value, band[0])
                return
        raise AssertionError(f"no band touches the stretch of {load}, or is tied to it")

    def _is_over(self, band, corner, place):
        """Where a band runs on into its like, the ties at their outer ends serve both."""
        if abs(corner - place) < BAND_TOUCHES or self._is_tied(place, corner):
            return True
        side = band[1] - band[0]
        if not is_along(side, corner - place):
            return False
        for other in self.outlines:
            is_alike = other is not band and abs(other[1] - other[0] - side) < 0.01
            if is_alike and min(abs(other[0] - corner), abs(other[-1] - corner)) < 0.01:
                return True
        return False

    def _check_size(self, load, size, point):
        """A label of the thing at this point gives the size, unless the problem is in symbols."""
        if self.symbolic:
            return
        found = [value for value, points in self.sizes if any(abs(p - point) < 3 for p in points)]
        is_stated = any(math.isclose(value, abs(size), rel_tol=1e-3) for value in found)
        assert is_stated, f"{load} is labelled {found}"

    def _shows(self, band, load, member):
        """Whether the band has the load's direction, and the base that its values refer to."""
        along = direction(member)
        peak = max(map(float, load.values), key=abs)
        way = {"qx": 1, "qz": 1j, "q": along * 1j}.get(load.kind, along) * peak
        base = way * 1j if load.projected else along
        if abs((unit(band[-1] - band[0]) / unit(base)).imag) > 1e-6:
            return False
        if load.kind == "m":
            inside = [arc for arc in self.small_arcs if contains(band, arc.centre)]
            return any(arc.counter_clockwise == (peak > 0) for arc in inside)
        middles = [tip - own for tip, own in self.heads if is_along(own, way)]
        nudge = unit(band[-1] - band[0]) * 0.3
        return any(contains(band, at + nudge) or contains(band, at - nudge) for at in middles)

    def find_temperature(self, load):
        if not load.T and not load.dT:
            return
        member = self.structure.members[load.member]
        length = self.scale * float(member.length)
        for wave in self.waves:
            local = [(point - self.on(member, 0)) / direction(member) for point in wave]
            is_beside = all(0 <= p.real <= length and abs(p.imag) < BAND_TOUCHES for p in local)
            if is_beside and abs(local[-1] - local[0]) > length / 2:
                return
        raise AssertionError(f"no wave runs along the member of {load}")
