"""What follows from the slope of a deflection line at a member's end: φ, and an overhang's tip."""

from ...solver.hand.omega_functions import EndTangent, MemberDeflection
from ...solver.methods.deflection_line import drawn_kind
from ...solver.methods.deflections import Deflections
from ...solver.model.quantities import Displacement, Point
from ..model.formula import GAP, MINUS, NEGATIVE, PLUS, Math, fenced, over
from ..model.parse_tex import tex
from ..notation.numbers import number
from ..notation.quantity_symbols import letter
from .bulges import region_name
from .omega_formulas import function_names
from .ordinate_scale import OrdinateScale
from .writer import Writer


def explain_overhang(
    w: Writer,
    deflections: Deflections,
    line: MemberDeflection,
    tip: EndTangent,
    scale: OrdinateScale,
) -> None:
    """The rotation at its root, and from that the movement of its tip."""
    root = deflections.structure.end_point(line.member, tip.x)
    rotation = Displacement("phi", root)
    tangent = deflections.rotations[rotation]
    neighbour = region_name(tangent.span.member, (tangent.span.start, tangent.span.end))
    w.introduce("omega.overhang", region=neighbour)
    state_tangent_rule(w)
    lines = rotation_lines(w, rotation, tangent)
    lines += _slope_values(w, tip)
    formula = _tip_formula(w, line, tip, root)
    lines.append(scale.line(w.symbol(deflections.tip_of(line)), tip.result, formula))
    w.formulas(*lines)


def _tip_formula(w: Writer, line: MemberDeflection, tip: EndTangent, root: Point) -> Math:
    """Such as w_c − φ_c l − Σ c dω/dξ."""
    turn = w.symbol(Displacement("phi", root)) + tex(r"\,l")
    sign = PLUS if tip.at_end == (line.across > 0) else MINUS
    formula = w.symbol(Displacement(line.kind, root)) + sign + turn
    if tip.span.parts:
        formula += (PLUS if tip.at_end else MINUS) + tex(r"\sum c\,\dot\omega")
    return formula


def state_tangent_rule(w: Writer) -> None:
    """It goes on from the last sentence, once in a solution."""
    if w.first_time("omega.tangent"):
        w.add_sentence("omega.tangent")


def rotation_lines(w: Writer, rotation: Displacement, tangent: EndTangent) -> list[Math]:
    """φ from the slope of a line, unless it has been shown."""
    if not w.first_time(tangent.result):
        return []
    kind = drawn_kind(tangent.span.member)
    _, across = tangent.span.member.unit_parts(kind)
    slope = over(tex(r"\mathrm{d}") + letter(kind), tex(r"\mathrm{d}x"))
    formula = NEGATIVE + slope if across > 0 else slope
    return [*_slope_values(w, tangent), w.line(w.symbol(rotation), tangent.result, formula)]


def _slope_values(w: Writer, tangent: EndTangent) -> list[Math]:
    """dω/dξ of each part at the limit, side by side."""
    place = fenced(number(1 if tangent.at_end else 0))
    names = function_names(tangent.span.parts, slope=True)
    values = [
        w.line(name + place, slope) for name, slope in zip(names, tangent.slopes, strict=True)
    ]
    return [GAP.join(dict.fromkeys(values))]
