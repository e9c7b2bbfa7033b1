"""How the joints of the hinged system move and its chords turn, worked out member by member.

A member from i to k, of width Δx and height Δz, that turns by ψ and lengthens by Δl has

    u_k = u_i + ψ · Δz + Δl · cos γ        w_k = w_i − ψ · Δx + Δl · sin γ

Take a portal with feet a and d, columns of 4 m and a beam b–c of 6 m, held sideways at c. If the
beam lengthens by 2 mm and d settles by 9 mm, then w_c = w_d = 0.009 and u_b = u_c − Δl = −0.002.
The chords turn by ψ_ab = −u_b/4 = 0.0005 and ψ_bc = −w_c/6 = −0.0015.
"""

from collections.abc import Collection, Hashable, Iterator, Mapping
from dataclasses import dataclass

from ...algebra.scalars import close
from ...calculation.solve_in_order import Equation, Stage, opposite, solve_in_order
from ...calculation.tree import Expr, Number, Step, Sum
from ...hand.measures import Place, X, Z, is_inclined, signed_sum, with_sign
from ...hand.pole_rays import ONE, product
from ...model.quantities import ANGLE, LENGTH, Dimension, Displacement, Point
from ...model.structure import Member, Structure

MINUS_ONE = opposite(ONE)
AT_REST = Step(Number(0.0))


@dataclass(frozen=True)
class Chord:
    """A member's chord rotation ψ."""

    member: str


@dataclass(frozen=True)
class Lengthening:
    """A member's Δl from warming."""

    member: str


@dataclass(frozen=True)
class SupportShift:
    """What is imposed on a turned support, along one of its own axes."""

    node: str
    freedom: str


@dataclass(frozen=True)
class Turning:
    """How far a member's end is turned against its node, at a hinge that is put there."""

    member: str
    node: str


@dataclass(frozen=True)
class SolvedMovement:
    """step = Σ factor · known / divisor. `place` is the member or the support that it comes from."""

    key: Hashable
    step: Step
    place: str
    terms: list[tuple[Hashable, Expr]]
    divisor: Expr


class JointMovements:
    """The `given` values are the restraints' and supports' movements, and any known chord rotations.

    Movements that are bound to be equal share one step. `working` lists the others as they were
    found: singly, or as a stage of equations. The values of a motion that `is_unit` are printed bare.
    """

    def __init__(
        self,
        hinged: Structure,
        cut_bars: Collection[str],
        turn: int,
        given: Mapping[Hashable, Step],
        is_unit: bool,
    ) -> None:
        self.structure = hinged
        self.cut_bars = cut_bars
        self.turn = turn
        self.given = given
        self.is_unit = is_unit
        self.values: dict[Hashable, Step] = dict(given)
        self.working: list[SolvedMovement | Stage] = []
        self._solve(list(self._equations()))

    def translation(self, kind: str, point: Point) -> Step:
        return self.values.get(Displacement(kind, point), AT_REST)

    def node_rotation(self, node: str) -> Step:
        return self.values.get(Displacement("phi", Point(node)), AT_REST)

    def along(self, way: Place, point: Point) -> Expr:
        """How far a joint moves in a direction."""
        terms = []
        for kind, cosine in zip("uw", way, strict=True):
            if cosine:
                terms.append(product(cosine_factor(cosine), self.translation(kind, point)))
        return signed_sum(terms)

    def ends(self, member: Member) -> tuple[Point, Point]:
        if member.name in self.cut_bars:
            return Point(member.start.name), Point(member.end.name)
        first, last = (self.structure.end_point(member, x) for x in (0.0, member.length))
        return first, last

    def chord(self, member: Member) -> Expr:
        """A bar's is no step of its own, since only a load on the bar needs it."""
        if not member.bar:
            return self.values[Chord(member.name)]
        first, last = (self.along(member.normal, end) for end in self.ends(member))
        across = signed_sum([first, opposite(last)])
        return with_sign(across / Number(member.length), self.turn)

    def _equations(self) -> Iterator[Equation]:
        structure = self.structure
        for support in structure.supports.values():
            for freedom in support.held:
                if support.angle and freedom != "phi":
                    across, down, _ = support.axis(freedom)
                    factors = _components((across, down), Point(support.node))
                    factors[SupportShift(support.node, freedom)] = MINUS_ONE
                    yield Equation(support.node, freedom, factors, ())
        for member in structure.members.values():
            if member.name not in self.cut_bars:
                yield from self._of_member(member)
                yield from self._of_ends(member)
        for key in self.given:
            if isinstance(key, Displacement) and key.point.member:
                yield from self._between_ends(key)

    def _of_member(self, member: Member) -> Iterator[Equation]:
        first, last = self.ends(member)
        sides = member.end.x - member.start.x, member.end.z - member.start.z
        grown = Lengthening(member.name)
        for kind, axis, arm in (("u", X, -sides[Z]), ("w", Z, sides[X])):
            if member.bar and arm:
                continue
            factors: dict[Hashable, Expr] = {
                Displacement(kind, last): ONE,
                Displacement(kind, first): MINUS_ONE,
            }
            if arm:
                factors[Chord(member.name)] = Number(self.turn * arm)
            if grown in self.given and sides[axis]:
                factors[grown] = cosine_factor(-member.direction[axis])
            yield Equation(member.name, kind, factors, ())
        if is_inclined(member):
            # Its length holds, whatever it turns by.
            factors = {}
            for kind, side in zip("uw", sides, strict=True):
                factors[Displacement(kind, last)] = Number(side)
                factors[Displacement(kind, first)] = Number(-side)
            if grown in self.given:
                factors[grown] = Number(-member.length)
            yield Equation(member.name, "l", factors, ())

    def _of_ends(self, member: Member) -> Iterator[Equation]:
        """A rigid end turns with its node. One that slides follows the node in the other direction."""
        for node, end in zip((member.start, member.end), self.ends(member), strict=True):
            joint = Point(node.name)
            if member in self.structure.rigidly_joined[node.name]:
                alike: dict[Hashable, Expr] = {Chord(member.name): ONE}
                alike[Displacement("phi", joint)] = MINUS_ONE
                if Turning(member.name, node.name) in self.given:
                    alike[Turning(member.name, node.name)] = MINUS_ONE
                yield Equation(member.name, "phi", alike, ())
            if end == joint:
                continue
            here = [h for h in self.structure.hinges if (h.member, h.x) == (member.name, end.x)]
            for kind, way in (("N", member.direction), ("Q", member.normal)):
                if all(hinge.kind != kind for hinge in here):
                    factors = _components(way, end) | _components((-way[X], -way[Z]), joint)
                    yield Equation(member.name, kind, factors, ())

    def _between_ends(self, restraint: Displacement) -> Iterator[Equation]:
        """An author may name a sway by a point inside a member."""
        member = self.structure.members[str(restraint.point.member)]
        x = restraint.point.x
        if not member.node_at(x):
            first, last = (Displacement(restraint.kind, end) for end in self.ends(member))
            factors: dict[Hashable, Expr] = {
                first: Number(member.length - x),
                last: Number(x),
                restraint: Number(-member.length),
            }
            yield Equation(member.name, restraint.kind, factors, ())

    def _solve(self, equations: list[Equation]) -> None:
        """One unknown at a time, the shortest line first. Only a ridge or the like needs a system."""
        while True:
            unknowns = {e: [key for key in e.factors if key not in self.values] for e in equations}
            equations = [equation for equation in equations if unknowns[equation]]
            if not equations:
                return
            singles = [equation for equation in equations if len(unknowns[equation]) == 1]
            if not singles:
                self._solve_together(equations)
                continue
            efforts = {equation: self._effort(equation) for equation in singles}
            least = min(efforts.values())
            for equation in singles:
                (key,) = unknowns[equation]
                if efforts[equation] == least and key not in self.values:
                    self._solve_for(key, equation)

    def _effort(self, equation: Equation) -> int:
        """A zero or a copy takes none."""
        moving = [key for key in equation.factors if self.values.get(key, AT_REST).value]
        if not moving:
            return 0
        unknown = [key for key in equation.factors if key not in self.values]
        factors = [equation.factors[key] for key in (*moving, *unknown)]
        return len(moving) - 1 + len([f for f in factors if f not in (ONE, MINUS_ONE)])

    def _solve_for(self, key: Hashable, equation: Equation) -> None:
        own = equation.factors[key]
        divisor = with_sign(own, own.value)
        terms = [
            (other, with_sign(factor, -own.value))
            for other, factor in equation.factors.items()
            if other != key and self.values[other].value
        ]
        if not terms:
            self.values[key] = AT_REST
            return
        other, factor = terms[0]
        if len(terms) == 1 and factor is ONE and divisor is ONE:
            self.values[key] = self.values[other]
            return
        total: Expr = Sum(_term(factor, self.values[other]) for other, factor in terms)
        if divisor is not ONE and len(terms) == 1:
            total = with_sign(with_sign(total, total.value) / divisor, total.value)
        elif divisor is not ONE:
            total = total / divisor
        self.values[key] = Step(total, _dimension(key), name=_letter(key))
        self.working.append(
            SolvedMovement(key, self.values[key], str(equation.subject), terms, divisor)
        )

    def _solve_together(self, equations: list[Equation]) -> None:
        keys = [key for equation in equations for key in equation.factors]
        unknowns = {key: _dimension(key) for key in keys if key not in self.values}
        stages, _ = solve_in_order(equations, unknowns, self.values)
        for key, step in stages[0].found.items():
            step.name = _letter(key)
            self.values[key] = step
        if any(step.value for step in stages[0].found.values()):
            self.working.append(stages[0])


def cosine_factor(cosine: float) -> Expr:
    """A one is not written."""
    if close(abs(cosine), 1):
        return ONE if cosine > 0 else MINUS_ONE
    return Number(cosine)


def _components(way: Place, point: Point) -> dict[Hashable, Expr]:
    pairs = zip("uw", way, strict=True)
    return {Displacement(kind, point): cosine_factor(cosine) for kind, cosine in pairs if cosine}


def _term(factor: Expr, known: Step) -> Expr:
    size = with_sign(factor, factor.value)
    return with_sign(known if size is ONE else size * known, factor.value)


def _dimension(key: Hashable) -> Dimension:
    return ANGLE if _letter(key) else LENGTH


def _letter(key: Hashable) -> str:
    """Under which a rotation enters the formulas of the base elements."""
    is_rotation = isinstance(key, Chord) or (isinstance(key, Displacement) and key.kind == "phi")
    return r"\psi" if is_rotation else ""
