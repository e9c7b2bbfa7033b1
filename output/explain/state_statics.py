"""The statics of a load, unit or virtual state: a line for each force, part by part."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from typing import cast

from ...solver.algebra.scalars import close
from ...solver.calculation.solve_in_order import Equation, Stage
from ...solver.calculation.tree import Expr, Negative, Number, Product, StateValue, Sum
from ...solver.mechanics.state import State
from ...solver.methods.force.derived_state import DerivedState
from ...solver.methods.force.parts import Elements, MemberPiece
from ...solver.methods.force.plan import Move
from ...solver.model.quantities import Force, Point, Reaction, SectionForce
from ...solver.model.structure import Member
from ..model.document import TEXT_SIZE, TEXT_WIDTH, Rich
from ..model.formula import (
    COMMA,
    EMPTY,
    GAP,
    NEGATIVE,
    Accent,
    Math,
    Scripts,
    chain,
    fenced,
    word,
)
from ..model.parse_tex import tex
from ..model.text_metrics import width
from ..notation.numbers import label_number, number
from ..notation.quantity_symbols import ends_of, has_one_value, indexed, letter, name_of, symbol_of
from .equilibrium_stages import stage_lines, sum_name
from .slopes import explain_geometry
from .writer import Writer

# What a line belongs to, such as a free body, and the line.
StaticsRow = tuple[Rich, Math]

# In ems: the room for short lines that share a row.
ROW_ROOM = 0.78 * TEXT_WIDTH / TEXT_SIZE
MOST_NODES_IN_A_NAME = 5
MOST_BARS_NAMED = 6
# So many forces that are zero get their equation. More are only listed.
MOST_IDLE_LINES = 2


def introduce_statics(w: Writer, state: DerivedState) -> None:
    """What must stand before a state's figures, since these stay with its statics."""
    if not w.in_full:
        return
    explain_geometry(w, None, state.state.loads)
    if w.first_time("statics of states"):
        w.introduce("force.statics_truss" if w.structure.is_truss else "force.statics")


def statics_rows(w: Writer, state: DerivedState, forces: Iterable[Force]) -> list[StaticsRow]:
    """These forces and all that they rest on, as far as they have not been shown yet."""
    if not w.in_full:
        return []
    pen = w if state.number == 0 else w.for_unit_gap()
    forces = list(dict.fromkeys(map(state.same.first, forces)))
    direct = state.moves_for(forces)
    moves = [move for move in state.plan.with_needs(direct) if not move.idle]
    used = [*direct, *(need for move in moves for need in move.needs)]
    zeros = _zeros_to_mention(w, state, used)
    moves = [move for move in moves if w.first_time(move)]
    rows: list[StaticsRow] = []
    if _deserve_equations(state, zeros):
        moves = [*zeros, *moves]
    else:
        rows.append(_zero_row(w, state, [force for found in zeros.values() for force in found]))
    if w.first_time((state, "idle bars")):
        rows += _idle_bars(w, state)
    for move in _part_by_part(state, moves):
        for stage in state.stages(move):
            rows += _stage_rows(pen, state, stage)
    rows += _ordinate_rows(pen, state, [force for force in forces if not state.is_bond(force)])
    return rows


def statics_table(w: Writer, rows: Iterable[StaticsRow]) -> None:
    """Short lines of one subject share a row, and a subject is named once."""
    packed: list[StaticsRow] = []
    last_subject: Rich = ()
    for subject, line in rows:
        if subject and subject != last_subject:
            packed.append((subject, line))
            last_subject = subject
        elif subject and width(longer := packed[-1][1] + GAP + line) <= ROW_ROOM:
            packed[-1] = packed[-1][0], longer
        else:
            packed.append(((), line))
    if packed:
        w.table((), packed, "ll")


def state_values(exprs: Iterable[Expr]) -> dict[DerivedState, list[Force]]:
    """The forces of each state that these calculations use."""
    found: dict[DerivedState, list[Force]] = {}
    seen = set()
    waiting = list(exprs)[::-1]
    while waiting:
        expr = waiting.pop()
        if expr in seen:
            continue
        seen.add(expr)
        if isinstance(expr, StateValue):
            found.setdefault(cast(DerivedState, expr.state), []).append(expr.force)
        else:
            waiting += reversed(expr.operands)
    return found


def missing_state_values(w: Writer, exprs: Iterable[Expr]) -> list[StaticsRow]:
    """Those values of states that these calculations use, and that no line has given yet."""
    rows: list[StaticsRow] = []
    if w.in_full:
        for state, forces in state_values(exprs).items():
            rows += statics_rows(w, state, forces)
    return rows


def explain_state_values(w: Writer, exprs: Iterable[Expr]) -> None:
    if rows := missing_state_values(w, exprs):
        w.introduce("force.more_values")
        statics_table(w, rows)


def stage_rows(
    w: Writer,
    stage: Stage,
    symbol: Callable[[Force], Math],
    subject: Callable[[Equation], Rich],
) -> Iterator[StaticsRow]:
    """In a system of equations each line has its own row, which an empty subject asks for."""
    lines = stage_lines(w, stage, lambda force: symbol(cast(Force, force)), _title)
    subjects = [subject(equation) for equation in stage.equations]
    if len(lines) == 1:
        yield subjects[0], lines[0]
        return
    last: Rich = ()
    for i, line in enumerate(lines):
        is_new = i < len(subjects) and subjects[i] != last
        yield (subjects[i] if is_new else ()), line
        if is_new:
            last = subjects[i]


def state_symbol(w: Writer, state: DerivedState, force: Force) -> Math:
    """M_b,0 in the load state, M_b,1 in a unit state, and with a bar in a virtual one."""
    force = state.same.first(force)
    symbol = symbol_of(force, w.structure)
    if isinstance(force, SectionForce) and not state.same.varies(force):
        symbol = indexed(letter(force.kind), ends_of(force.member))
    return _of_state(unambiguous(w, symbol, force, state.state), state)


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


def _of_state(symbol: Math, state: DerivedState) -> Math:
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


def _zeros_to_mention(w: Writer, state: DerivedState, used: list[Move]) -> dict[Move, list[Force]]:
    """The reactions and hinge forces among those `used` that are zero since nothing acts.

    On a straight beam without a normal force, horizontal forces go without saying.
    """
    skips_level = w.view.flat and not w.occurs("N", state.state)
    found = {}
    for move in used:
        forces = [force for force in move.unknowns if not _is_bar(w, force)]
        if skips_level:
            forces = [force for force in forces if force.kind not in ("Rh", "N")]
        if move.idle and forces and w.first_time(move):
            found[move] = forces
    return found


def _is_bar(w: Writer, force: Force) -> bool:
    return isinstance(force, SectionForce) and w.structure.members[force.member].bar


def _deserve_equations(state: DerivedState, zeros: Collection[Move]) -> bool:
    """Whether they are few, and each follows at a glance from what is shown."""
    needs = [need for move in zeros for need in move.needs if need not in zeros]
    is_plain = all(state.plan.is_always_shown(bond) for need in needs for bond in need.unknowns)
    are_single = all(len(move.unknowns) == 1 for move in zeros)
    return len(zeros) <= MOST_IDLE_LINES and is_plain and are_single


def _zero_row(w: Writer, state: DerivedState, zeros: list[Force]) -> StaticsRow:
    reactions = w.structure.reactions
    if all(force in reactions for force in zeros) and not any(map(state.state.value, reactions)):
        return w.words("force.whole"), w.label("force.no_reactions")
    symbols = [state_symbol(w, state, force) for force in state.parts.bonds if force in zeros]
    return w.words("force.unloaded"), chain(*symbols, number(0))


def _idle_bars(w: Writer, state: DerivedState) -> Iterator[StaticsRow]:
    idle = {force for move in state.plan.moves if move.idle for force in move.unknowns}
    bars = [force for force in state.parts.bonds if force in idle and _is_bar(w, force)]
    if len(bars) > MOST_BARS_NAMED:
        yield w.words("force.other_bars"), _of_state(letter("N"), state) + tex("=0")
    elif bars:
        symbols = [state_symbol(w, state, bar) for bar in bars]
        yield w.words("force.zero_bars"), chain(*symbols, number(0))


def _part_by_part(state: DerivedState, moves: list[Move]) -> Iterator[Move]:
    """The same free body goes on as long as it can. Then comes the whole, or the first in order."""
    nodes = {name: i for i, name in enumerate(state.state.structure.nodes)}

    def position(move: Move) -> tuple[int, ...]:
        body = move.balances[0].body
        if body == state.parts.whole:
            return ()
        return tuple(sorted(nodes[name] for name in body if isinstance(name, str))) or (len(nodes),)

    waiting = dict.fromkeys(sorted(moves, key=position))
    in_hand = None
    while waiting:
        ready = [move for move in waiting if not any(need in waiting for need in move.needs)]
        move = next((move for move in ready if move.balances[0].body == in_hand), ready[0])
        in_hand = move.balances[-1].body
        del waiting[move]
        yield move


def _stage_rows(w: Writer, state: DerivedState, stage: Stage) -> Iterator[StaticsRow]:
    return stage_rows(
        w,
        stage,
        lambda force: state_symbol(w, state, force),
        lambda equation: _body_name(w, state, cast(Elements, equation.subject)),
    )


def _title(equation: Equation) -> Math:
    name: Hashable = equation.name
    if isinstance(name, Point) and name.member is not None:
        return tex(r"\sum") + indexed(tex("M"), _inner_place(name.member, name.x))
    return sum_name(name)


def _inner_place(member: str, x: float) -> Math:
    return ends_of(member) + fenced(label_number(x, "root"))


def _body_name(w: Writer, state: DerivedState, body: Elements) -> Rich:
    """By the ends of its beams or, where it has none, by its nodes."""
    if body == state.parts.whole:
        return w.words("force.whole")
    members = w.structure.members
    pieces = [
        piece for piece in body if isinstance(piece, MemberPiece) and not members[piece.member].bar
    ]
    names = [name_of(node) for node in w.structure.nodes if node in body]
    if pieces:
        names = _places_of(members.values(), pieces)
    if len(names) == 1:
        return w.words("force.joint", node=names[0])
    if len(names) > MOST_NODES_IN_A_NAME:
        names = [*names[:2], tex(r"\ldots"), names[-1]]
    return w.words("force.part", nodes=word("–").join(names))


def _places_of(members: Iterable[Member], pieces: list[MemberPiece]) -> list[Math]:
    places = []
    for member in members:
        for piece in sorted(piece for piece in pieces if piece.member == member.name):
            for x in (piece.start.x, piece.end.x):
                node = member.node_at(x)
                places.append(name_of(node.name) if node else _inner_place(member.name, x))
    return list(dict.fromkeys(places))


def _ordinate_rows(w: Writer, state: DerivedState, forces: list[Force]) -> Iterator[StaticsRow]:
    """Forces of one kind with the same calculation share a line."""
    symbols: dict[tuple[Rich, str, Math], list[Math]] = {}
    for force in sorted(forces, key=lambda force: _reading_position(w, force)):
        step = state.ordinate(force)
        is_repeated = force.kind == "M" and state.repeats
        if isinstance(step, StateValue) and not is_repeated and w.first_time(step):
            subject = w.words("force.cuts" if isinstance(force, SectionForce) else "force.turned")
            line = w.line(EMPTY, step, _as_copy(w, step.expr))
            symbols.setdefault((subject, force.kind, line), []).append(
                state_symbol(w, state, force)
            )
    for (subject, _, line), alike in symbols.items():
        yield subject, chain(*alike, line)


def _reading_position(w: Writer, force: Force) -> tuple[int, int, float, bool]:
    if isinstance(force, Reaction):
        return -1, 0, 0.0, False
    member = list(w.structure.members).index(force.member)
    return "MQN".index(force.kind), member, float(force.x), force.side == "after"


def _as_copy(w: Writer, expr: Expr) -> Math:
    """The symbol of the one force that a calculation merely repeats, perhaps with a minus."""
    is_negated = False
    while not isinstance(expr, StateValue):
        operands = [operand for operand in expr.operands if not _is_one(operand)]
        if len(operands) != 1 or not isinstance(expr, Sum | Product | Negative):
            return EMPTY
        if isinstance(expr, Negative):
            is_negated = not is_negated
        (expr,) = operands
    symbol = state_symbol(w, cast(DerivedState, expr.state), expr.force)
    return NEGATIVE + symbol if is_negated else symbol


def _is_one(expr: Expr) -> bool:
    return isinstance(expr, Number) and expr.style == "factor" and close(expr.value, 1)
