"""The load of Mohr's adjoint beam as areas with known centroids, and where its shear is zero."""

from collections.abc import Iterable

from ....solver.calculation.tree import Number, Step, Sum, fraction
from ....solver.hand.integral_table import Bulge
from ....solver.methods.analogy.mohr import Area, ElasticLoading
from ....solver.model.loads import LineLoad
from ....solver.model.quantities import FORCE, LENGTH
from ...figures.sketches import sketch
from ...model.document import Cell
from ...model.formula import THEN, THIN, chain
from ...model.parse_tex import tex
from ...notation.numbers import number, numbers, times, write
from ...notation.quantity_symbols import caption
from ...notation.written import add
from ..bulges import list_bulges, region_name
from ..extremes import x_on
from ..writer import Writer

# The share of a shape's area that lies before ξ = x/l. A straight one is known by its centroid.
CURVED_SHARES = {
    "parabola": r"\left(3\,\xi^2 - 2\,\xi^3\right)",
    "rising": r"\left(2\,\xi^2 - \xi^4\right)",
    "falling": r"\left(4\,\xi^2 - 4\,\xi^3 + \xi^4\right)",
    "quartic": r"\left(\frac{5}{2}\,\xi^2 - \frac{5}{2}\,\xi^4 + \xi^5\right)",
}
STRAIGHT_SHARES = {(1, 2): r"\xi", (1, 3): r"\left(2\,\xi - \xi^2\right)", (2, 3): r"\xi^2"}


def list_areas(
    real: Writer, adjoint: Writer, loading: ElasticLoading, lines: Iterable[LineLoad], key: str
) -> None:
    """A table of those that are new, under the sentence with this key."""
    areas = [area for line in lines for area in loading.areas(line) if real.first_time(area.size)]
    if not areas:
        return
    bulges = [
        (area.centroid.member.name, area.region, area.shape)
        for area in areas
        if isinstance(area.shape, Bulge)
    ]
    list_bulges(real, bulges, loading.real_loads)
    header: list[Cell] = [
        real.words("work.region"),
        tex("M"),
        real.words("analogy.centroid"),
        real.words("work.evaluation"),
        caption(tex("A"), adjoint.unit(FORCE)),
    ]
    adjoint.introduce(key)
    adjoint.table(header, map(_row, areas), "lcclr", worked=True)


def _row(area: Area) -> list[Cell]:
    return [
        region_name(area.centroid.member, area.region),
        sketch(area.shape),
        numbers(fraction(*area.centroid.share)) + THIN + tex("l"),
        numbers(area.size.expr),
        number(area.size.value),
    ]


def explain_summit(
    w: Writer, loading: ElasticLoading, load: LineLoad, x: float, shear: Step
) -> None:
    """The deflection has its extreme at x, where the areas have used up the `shear` at the start."""
    member = loading.beam.members[load.member]
    terms = [write(shear)] if shear.value else []
    terms += [times(write(-area.size), tex(_share(area))) for area in loading.areas(load)]
    span = load.end - load.start
    xi = Number((x - load.start) / span)
    place = Step(Sum([Number(load.start), xi * Number(span)]), LENGTH)
    w.introduce("analogy.summit", region=region_name(member, (load.start, load.end)))
    w.formulas(
        add(terms).math + tex("=0") + THEN + chain(tex(r"\xi"), number(xi.value)),
        w.line(x_on(member), place),
    )


def _share(area: Area) -> str:
    if isinstance(area.shape, Bulge):
        return CURVED_SHARES[area.shape.kind]
    return STRAIGHT_SHARES[area.centroid.share]
