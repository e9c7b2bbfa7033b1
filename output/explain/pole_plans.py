"""The poles of a kinematic chain, and how far its parts move."""

from ...solver.calculation.tree import Expr, Number, names_in
from ...solver.hand.chain_parts import StraightPiece
from ...solver.hand.measures import X, Z
from ...solver.hand.pole_plan import PolePlan, Rotations
from ...solver.hand.pole_rays import GROUND, Pair, PlacedPole, PoleOffset, Ray, Site
from ...solver.model.structure import Structure
from ..figures.motions import motion_figure
from ..figures.pole_plans import pole_name, pole_plan_figure
from ..model.document import Cell, Rich
from ..model.drawing import Drawing
from ..model.formula import COLON, EMPTY, THEN, Math, chain, over
from ..model.parse_tex import tex
from ..notation.numbers import calculation, in_letters, number, times, write
from ..notation.quantity_symbols import DASH, name_of
from ..notation.written import add
from .slopes import explain_geometry
from .writer import Writer

# By the axis, and by whether the pole lies forwards on it.
OFFSETS = {
    (X, True): "poles.right",
    (X, False): "poles.left",
    (Z, True): "poles.below",
    (Z, False): "poles.above",
}


def plan_figure(
    w: Writer, plan: PolePlan, system: Structure, rotations: Rotations | None = None
) -> Drawing:
    """With the poles that the `rotations` use."""
    rotations = rotations or plan.rotations([], 1.0, "")
    return pole_plan_figure(w.view, rotations, system, w.label("poles.title"))


def chain_figures(
    w: Writer, plan: PolePlan, system: Structure, rotations: Rotations | None = None
) -> list[Drawing]:
    """The pole plan, and the chain in motion."""
    return [
        plan_figure(w, plan, system, rotations),
        motion_figure(w.view, plan.motion, system, w.label("poles.motion")),
    ]


def rotation_table(w: Writer, plan: PolePlan, rotations: Rotations, driven: Math = EMPTY) -> None:
    """Where the poles lie, the equation that fixes the size of the motion, and each part's share.

    `driven` names the movement whose size that equation sets.
    """
    _slopes(w, rotations)
    _pole_places(w, rotations)
    sentences = []
    if rotations.transfers and w.first_time("relative poles"):
        sentences.append(w.words("poles.transfer"))
    turns = any(plan.parts[part].rotation for part in rotations.measures)
    if turns and w.first_time(("turning sense", rotations.turn)):
        sense = "poles.clockwise" if rotations.turn < 0 else "poles.counter_clockwise"
        sentences.append(w.words(sense))
    w.text(*sentences, introduces=True)
    lines = [_ratio_line(rotations, part) for part in rotations.ratios]
    lines += [_measure_line(rotations, part, driven) for part in rotations.measures]
    w.formulas(*lines)


def _slopes(w: Writer, rotations: Rotations) -> None:
    """Of a member that is cut, since the released force and the cut's place are taken in parts."""
    members = []
    for member in w.structure.members.values():
        whole = StraightPiece(member, 0.0, member.length)
        for _, action in rotations.drivers:
            in_member_axes = not action.along(member.direction) or not action.along(member.normal)
            if whole.holds(action.place) and in_member_axes:
                members.append(member)
    explain_geometry(w, members)


def _pole_places(w: Writer, rotations: Rotations) -> None:
    """Those at a support in one sentence, and a row for each that is found from rays."""
    evident: list[Rich] = []
    rows: list[list[Cell]] = []
    for pair, pole in rotations.poles.items():
        if pole.rays:
            rays = w.words.listing(_ray(w, ray) for ray in pole.rays)
            rows += _rows_of(w, pair, pole, rays)
    for part in sorted(rotations.measures):
        own = rotations.poles.get((GROUND, part))
        if own and not own.rays and (own.site is None or own.site.node):
            evident.append((pole_name((GROUND, part)), " ", *_where(w, own)))
    if evident:
        w.introduce("poles.evident", poles=w.words.listing(evident))
    if rows:
        header = [w.words("poles.pole"), w.words("poles.rays"), w.words("poles.place")]
        w.table(header, rows, "lll")


def _rows_of(w: Writer, pair: Pair, pole: PlacedPole, rays: Rich) -> list[list[Cell]]:
    first, *others = [_offset(w, offset) for offset in pole.offsets] or [_where(w, pole)]
    rows: list[list[Cell]] = [[pole_name(pair), rays, first]]
    for other in others:
        rows.append([EMPTY, EMPTY, other])
    return rows


def _where(w: Writer, pole: PlacedPole) -> Rich:
    if pole.site is None:
        return w.words("poles.infinite")
    if pole.site.node:
        return w.words("meaning.at_node", node=name_of(pole.site.node))
    return w.words("poles.crossing")


def _offset(w: Writer, offset: PoleOffset) -> Rich:
    """Such as "5 · 4/3 = 6.6667 m higher than b"."""
    key = OFFSETS[offset.axis, offset.is_forwards]
    symbol = tex(r"\Delta x" if offset.axis == X else r"\Delta z")
    return w.words(key, distance=w.line(symbol, offset.size), origin=_site_name(offset.origin))


def _ray(w: Writer, ray: Ray) -> Rich:
    names = list(map(_site_name, ray.sites))
    if len(names) > 1:
        return w.words("poles.line", points=DASH.join(names))
    if ray.is_inclined:
        return w.words("poles.ray", point=names[0])
    return w.words("poles.level" if ray.way[X].value else "poles.upright", point=names[0])


def _site_name(site: Site) -> Math:
    if site.node:
        return name_of(site.node)
    assert site.pole
    return pole_name(site.pole)


def _ratio_line(rotations: Rotations, part: int) -> Math:
    seed, *_ = rotations.measures
    ratio = over(tex(rotations.name(part)), tex(rotations.name(seed)))
    return _through(rotations, part) + calculation(ratio, EMPTY, rotations.ratios[part])


def _measure_line(rotations: Rotations, part: int, driven: Math) -> Math:
    step = rotations.measures[part]
    formula = in_letters(step) if any(names_in(step)) else EMPTY
    line = calculation(tex(step.name), formula, step)
    if part in rotations.ratios:
        return line
    if part in rotations.transfers:
        return _through(rotations, part) + line
    if part == next(iter(rotations.measures)) and _says_more(rotations.levers):
        terms = [times(write(lever), tex(rotations.name(i))) for i, lever in rotations.levers]
        return chain(driven, add(terms).math, number(rotations.work)) + THEN + line
    return line


def _says_more(levers: list[tuple[int, Expr]]) -> bool:
    """Whether the work equation is more than its result."""
    if len(levers) == 1:
        _, lever = levers[0]
        return not (isinstance(lever, Number) and lever.value == 1)
    return bool(levers)


def _through(rotations: Rotations, part: int) -> Math:
    """The relative pole by which a part's movement follows from another's."""
    known = rotations.transfers[part].known
    return pole_name((min(known, part), max(known, part))) + COLON
