"""What a state's forces, free bodies and sums are called."""

from collections.abc import Hashable, Iterable

from ...solver.algebra.scalars import close
from ...solver.calculation.solve_in_order import Equation
from ...solver.mechanics.state import State
from ...solver.methods.force.derived_state import DerivedState
from ...solver.methods.force.pieces import Elements, LinkedPiece
from ...solver.model.quantities import Force, Point, SectionForce
from ...solver.model.structure import Member
from ..model.document import Rich
from ..model.formula import (
    COMMA,
    EMPTY,
    Accent,
    Math,
    Scripts,
    fenced,
    word,
)
from ..model.parse_tex import tex
from ..notation.numbers import label_number, number
from ..notation.quantity_symbols import ends_of, has_one_value, indexed, letter, name_of, symbol_of
from .equilibrium_stages import sum_name
from .writer import Writer

MOST_NODES_IN_A_NAME = 5


def state_symbol(w: Writer, state: DerivedState, force: Force) -> Math:
    """M_b,0 in the load state, M_b,1 in a unit state, and with a bar in a virtual one."""
    force = state.same.first(force)
    symbol = symbol_of(force, w.structure)
    if isinstance(force, SectionForce) and not state.same.varies(force):
        symbol = indexed(letter(force.kind), ends_of(force.member))
    return of_state(unambiguous(w, symbol, force, state.state), state)


def unambiguous(w: Writer, symbol: Math, force: Force, state: State) -> Math:
    """With its member, if another end has this symbol and another value: under a moment on a node."""
    if not isinstance(force, SectionForce) or force.kind != "M":
        return symbol
    node = w.structure.members[force.member].node_at(force.x)
    if node is None or not has_one_value(w.structure, node.name, "M"):
        return symbol
    for member in w.structure.attached[node.name]:
        other = SectionForce("M", member.name, member.x_of(node.name))
        differs = not close(state.value(other), state.value(force), state.scale("M"))
        if differs and not member.bar and member.name != force.member:
            return indexed(symbol, ends_of(force.member))
    return symbol


def of_state(symbol: Math, state: DerivedState) -> Math:
    first, *rest = symbol.atoms
    if not isinstance(first, Scripts):
        first = Scripts(first, EMPTY, EMPTY)
    if state.number is None:
        first = Scripts(Accent("bar", Math((first.base,))), first.below, first.above)
    else:
        first = Scripts(first.base, COMMA.join([first.below, number(state.number)]), first.above)
    if not first.below and not first.above:
        return Math((first.base, *rest))
    return Math((first, *rest))


def sum_title(equation: Equation) -> Math:
    name: Hashable = equation.name
    if isinstance(name, Point) and name.member is not None:
        return tex(r"\sum") + indexed(tex("M"), _inner_place(name.member, name.x))
    return sum_name(name)


def _inner_place(member: str, x: float) -> Math:
    return ends_of(member) + fenced(label_number(x))


def body_name(w: Writer, state: DerivedState, body: Elements) -> Rich:
    """By the ends of its beams or, where it has none, by its nodes."""
    if body == state.parts.whole:
        return w.words("force.whole")
    members = w.structure.members
    pieces = [
        piece for piece in body if isinstance(piece, LinkedPiece) and not members[piece.member].bar
    ]
    names = [name_of(node) for node in w.structure.nodes if node in body]
    if pieces:
        names = _places_of(members.values(), pieces)
    if len(names) == 1:
        return w.words("force.joint", node=names[0])
    if len(names) > MOST_NODES_IN_A_NAME:
        names = [*names[:2], tex(r"\ldots"), names[-1]]
    return w.words("force.part", nodes=word("–").join(names))


def _places_of(members: Iterable[Member], pieces: list[LinkedPiece]) -> list[Math]:
    places = []
    for member in members:
        for piece in sorted(piece for piece in pieces if piece.member == member.name):
            for x in (piece.start.x, piece.end.x):
                node = member.node_at(x)
                places.append(name_of(node.name) if node else _inner_place(member.name, x))
    return list(dict.fromkeys(places))
