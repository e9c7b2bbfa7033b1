"""The ω functions in writing, and a region's line as a polynomial in ξ."""

from collections.abc import Sequence

from ...solver.calculation.tree import Step
from ...solver.hand.omega_functions import DeflectedRegion, RegionRoot
from ...solver.hand.omega_parts import OmegaPart
from ..model.formula import (
    EMPTY,
    GAP,
    PRIME,
    THEN,
    TIMES,
    Math,
    cases,
    chain,
    fenced,
    scripted,
    word,
)
from ..model.parse_tex import tex
from ..notation.numbers import linear_form, number, polynomial, power, times, write_number
from ..notation.written import DIGITS, PRODUCT, Written, add
from .ordinate_scale import OrdinateScale
from .writer import Writer

XI = tex(r"\xi")
ALPHA = tex(r"\alpha")
# Before and after ξ = α, as the books give them, by the name and by whether it is the derivative.
PIECES = {
    ("F", False): (
        r"\xi\,(1 - (1-\alpha)^2 - \xi^2)/\alpha",
        r"(1 - \xi)\,(2\,\xi - \xi^2 - \alpha^2)/(1-\alpha)",
    ),
    ("F", True): (
        r"(1 - (1-\alpha)^2 - 3\,\xi^2)/\alpha",
        r"(\alpha^2 - 1 + 3\,(1-\xi)^2)/(1-\alpha)",
    ),
    ("M", False): (r"(1-\alpha)\,\xi", r"\alpha\,(1-\xi)"),
    ("M", True): (r"1-\alpha", r"-\alpha"),
    ("S", False): (r"-\xi", r"1-\xi"),
}


def function_names(parts: Sequence[OmegaPart], slope: bool = False) -> list[Math]:
    """ω with each part's letter. Those that differ in α alone are numbered, as in ωF1 and ωF2."""
    omega = tex(r"\dot\omega" if slope else r"\omega")
    return [_named(omega, parts, i, numbered=bool(part.alpha)) for i, part in enumerate(parts)]


def coefficient_names(parts: Sequence[OmegaPart]) -> list[Math]:
    return [_named(tex("c"), parts, i, numbered=True) for i in range(len(parts))]


def _named(base: Math, parts: Sequence[OmegaPart], i: int, numbered: bool) -> Math:
    letters = [part.name for part in parts]
    index = letters[i].rstrip("'")
    if numbered and letters.count(letters[i]) > 1:
        separator = "," if index[-1].isdigit() else ""
        index += separator + str(letters[: i + 1].count(letters[i]))
    name = scripted(base, below=word(index))
    if letters[i].endswith("'"):
        return scripted(name, above=PRIME)
    return name


def definition(part: OmegaPart, slope: bool) -> Math:
    """ω as a function of ξ, under its plain name."""
    (name,) = function_names([part], slope)
    if part.alpha is None or (part.name, slope) not in PIECES:
        return chain(name, polynomial(part.omega.polynomials[0], XI, 1, rising=True))
    before, after = PIECES[part.name, slope]
    rows = [[tex(before), tex(r"\xi \le \alpha")], [tex(after), tex(r"\xi \ge \alpha")]]
    return chain(name, cases(rows))


def chord_terms(span: DeflectedRegion, scale: OrdinateScale) -> list[Written]:
    """Such as 2 · (1 − ξ) + 5 · ξ."""
    left, right = (
        write_number(end.value * scale.factor, "decimal", DIGITS) for end in (span.left, span.right)
    )
    if left.math == right.math:
        return [left] if span.left.value else []
    shares = ((left, fenced(tex(r"1-\xi"))), (right, XI))
    return [product(end, share) for end, share in shares if end.value]


def product(size: Written, factor: Math) -> Written:
    if size.binding > PRODUCT:
        return Written(fenced(size.math) + TIMES + factor, size.value, False, PRODUCT)
    return Written(size.body + TIMES + factor, size.value, size.negative, PRODUCT)


def sum_of_parts(span: DeflectedRegion, scale: OrdinateScale, slope: bool = False) -> Math:
    """The chord, and each c · ω."""
    terms = chord_terms(span, scale)
    for name, part in zip(function_names(span.parts, slope), span.parts, strict=True):
        size = write_number(part.coefficient.value * scale.factor, "decimal", DIGITS)
        terms.append(product(size, name))
    return add(terms).math


def multiplied_out(
    w: Writer, symbol: Math, span: DeflectedRegion, xi: float, scale: OrdinateScale
) -> list[Math]:
    """The line around this ξ as a polynomial, unless that has been shown."""
    powers = span.powers(xi)
    if not w.first_time((powers, scale)):
        return []
    line = chain(symbol, sum_of_parts(span, scale), in_powers(powers, scale))
    return [GAP.join([line, _reach(span, xi)])]


def _reach(span: DeflectedRegion, xi: float) -> Math:
    """Where the polynomial around this ξ holds. Empty if that is the whole region."""
    limits = [part.alpha.value for part in span.parts if part.alpha]
    if not limits:
        return EMPTY
    start = max((alpha for alpha in limits if alpha < xi), default=0.0)
    end = min((alpha for alpha in limits if alpha > xi), default=1.0)
    return fenced(number(start, "fraction") + tex(r"\le\xi\le") + number(end, "fraction"))


def in_powers(powers: Sequence[Step], scale: OrdinateScale) -> Math:
    return linear_form([(step.value * scale.factor, power(XI, k)) for k, step in enumerate(powers)])


def derivative(powers: Sequence[Step], scale: OrdinateScale, xi: Math = XI) -> Math:
    """a + 2 · b ξ + 3 · c ξ², so that each coefficient is one that has been shown."""
    terms = []
    for k, step in enumerate(powers):
        if k and step.value:
            term = times(
                write_number(step.value * scale.factor, "decimal", DIGITS), power(xi, k - 1)
            )
            if k > 1:
                term = term._replace(body=number(k) + TIMES + term.body, binding=PRODUCT)
            terms.append(term)
    return add(terms).math


def solved(w: Writer, equation: Math, root: RegionRoot, symbol: Math) -> Math:
    """equation = 0 ⇒ ξ, and the x of that."""
    xi = chain(XI, number(root.xi.value))
    return chain(equation, number(0)) + THEN + xi + GAP + w.line(symbol, root.x)
