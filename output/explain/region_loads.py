"""The line loads of one region, and what they add to N, Q and M from one of its limits on."""

from collections.abc import Iterator, Sequence

from ...solver.algebra.polynomial import Polynomial
from ...solver.algebra.scalars import snap
from ...solver.calculation.solve_in_order import scaled
from ...solver.calculation.tree import Expr, Number, Sum
from ...solver.hand.load_values import LOCAL_KINDS, local_load
from ...solver.hand.measures import signed_sum, span, with_sign
from ...solver.model.loads import Loads
from ...solver.model.structure import Member
from ..model.formula import Math, chain, fenced
from ..model.parse_tex import tex
from ..notation.numbers import power, times, write
from ..notation.quantity_symbols import indexed
from ..notation.written import PRODUCT, Written, add

X = tex("x")

# A coefficient, and the power of the distance that it multiplies.
Term = tuple[Expr, int]


class RegionLoads:
    """n, q and m in powers of the distance s from `origin`, which runs towards `far_end`.

    A load that falls from 10 to 4 over 3 m is q = 10 − 2 s. It adds −10 s + 2/2 s² to Q, and
    −10/2 s² + 2/6 s³ to M.
    """

    def __init__(self, member: Member, loads: Loads, origin: float, far_end: float) -> None:
        self.member = member
        self.origin = origin
        self.far_end = far_end
        self.way = 1 if far_end > origin else -1
        self.coefficients = {kind: self._coefficients(loads, kind) for kind in LOCAL_KINDS}

    def lines(self, name: Math, kinds: str = "nqm") -> list[Math]:
        """Each load that varies, as a function of x."""
        lines = []
        for kind in kinds:
            coefficients = self.coefficients[kind]
            if any(coefficient.value for coefficient in coefficients[1:]):
                worked = [(c, k) for k, c in enumerate(coefficients)]
                results = [(Number(c.value), k) for c, k in worked]
                sides = [add(self._written(terms)).math for terms in (worked, results)]
                lines.append(chain(indexed(tex(kind), name) + fenced(X), *sides))
        return lines

    def terms(self, kind: str) -> list[Term]:
        """Those of N, Q or M, or of "slope", which is dM/dx."""
        match kind:
            case "N":
                return list(self._integral("n", 1, -self.way))
            case "Q":
                return list(self._integral("q", 1, -self.way))
            case "M":
                return [*self._integral("q", 2, -1), *self._integral("m", 1, -self.way)]
        return [*self._integral("m", 0, -1), *self.terms("Q")]

    def written_terms(self, kind: str) -> list[Written]:
        return self._written(self.terms(kind))

    def _integral(self, kind: str, times_over: int, sign: int) -> Iterator[Term]:
        """5 before s² is written 10/2, so that the load shows."""
        for exponent, coefficient in enumerate(self.coefficients[kind]):
            if not coefficient.value:
                continue
            divisor = 1
            for step in range(1, times_over + 1):
                divisor *= exponent + step
            size: Expr = Number(abs(coefficient.value))
            if divisor > 1:
                size /= divisor
            yield with_sign(size, sign * coefficient.value), exponent + times_over

    def _written(self, terms: Sequence[Term]) -> list[Written]:
        limit = write(Number(self.origin))
        x = Written(X, 0.0)
        if not self.origin:
            distance = x
        elif self.way > 0:
            distance = add([x, write(-Number(self.origin))])
        else:
            distance = add([limit, x._replace(negative=True)])
        base = distance.within(PRODUCT)
        return [times(write(c), power(base, k)) for c, k in terms if c.value]

    def _coefficients(self, loads: Loads, kind: str) -> list[Expr]:
        """From the values at both limits, and for a parabola from that in the middle too."""
        middle = (self.origin + self.far_end) / 2
        first, centre, last = (
            Number(local_load(self.member, loads, kind, x, middle).value)
            for x in (self.origin, middle, self.far_end)
        )
        width = span(self.member, *sorted((self.origin, self.far_end)))
        size = 100 * max(abs(value.value) for value in (first, centre, last))

        def combined(*weighted: tuple[int, Expr]) -> Expr:
            return signed_sum(
                scaled(Number(abs(weight), "factor"), with_sign(value, weight))
                for weight, value in weighted
            )

        def over(top: Expr, bottom: Expr) -> Expr:
            return with_sign(with_sign(top, top.value) / bottom, top.value)

        if not snap(first.value - 2 * centre.value + last.value, size):
            return [first, over(combined((1, last), (-1, first)), width)]
        slope = combined((4, centre), (-3, first), (-1, last))
        bend = combined((2, first), (-4, centre), (2, last))
        return [first, over(slope, width), over(bend, width**2)]


def inserted(function: Polynomial, x: float, reach: float) -> Expr:
    """The function with a number in place of x."""
    sizes = [abs(float(c)) * float(reach) ** k for k, c in enumerate(function.coefficients)]
    terms = [
        (Number(coefficient), exponent)
        for exponent, coefficient in enumerate(function.coefficients)
        if sizes[exponent] > 1e-9 * max(sizes)
    ]
    return at_distance(terms[::-1], Number(x))


def at_distance(terms: Sequence[Term], distance: Expr) -> Sum:
    found = []
    for coefficient, exponent in terms:
        if exponent:
            raised = distance if exponent == 1 else distance**exponent
            coefficient = with_sign(
                with_sign(coefficient, coefficient.value) * raised, coefficient.value
            )
        found.append(coefficient)
    return Sum(found)
