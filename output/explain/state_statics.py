"""The statics of a load, unit or virtual state: a line for each force, part by part."""

from collections.abc import Callable, Iterable, Iterator
from typing import cast

from ...solver.algebra.scalars import close
from ...solver.calculation.solve_in_order import Equation, Stage
from ...solver.calculation.tree import Expr, Negative, Number, Product, StateValue, Sum
from ...solver.methods.force.derived_state import DerivedState
from ...solver.methods.force.pieces import Elements, LinkedPiece
from ...solver.methods.force.plan import Move
from ...solver.model.loads import PointLoad
from ...solver.model.quantities import Force, Reaction, SectionForce
from ..model.document import TEXT_SIZE, TEXT_WIDTH, Rich
from ..model.formula import (
    EMPTY,
    GAP,
    NEGATIVE,
    Math,
    chain,
)
from ..model.parse_tex import tex
from ..model.text_metrics import width
from ..notation.numbers import number
from ..notation.quantity_symbols import indexed, letter
from .equilibrium_stages import stage_lines
from .slopes import explain_geometry
from .state_names import body_name, of_state, state_symbol, sum_title
from .writer import Writer

# What a line belongs to, such as a free body, and the line.
StaticsRow = tuple[Rich, Math]

# In ems: the room for short lines that share a row.
ROW_ROOM = 0.78 * TEXT_WIDTH / TEXT_SIZE
MOST_BARS_NAMED = 6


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
    moves = _moves_to_show(w, state, forces)
    rows: list[StaticsRow] = []
    at_supports = [move for move in moves if _is_reaction_of_nothing(state, move)]
    if at_supports:
        rows.append((w.words("force.whole"), w.label("force.no_reactions")))
    moves = [move for move in moves if move not in at_supports]
    unloaded = [move for move in moves if _is_unloaded(state, move)]
    if unloaded:
        rows.append(_zero_row(w, state, unloaded))
    moves = [move for move in moves if move not in unloaded]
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
    lines = stage_lines(w, stage, lambda force: symbol(cast(Force, force)), sum_title)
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


def _moves_to_show(w: Writer, state: DerivedState, forces: list[Force]) -> list[Move]:
    """The new ones that these forces rest on. A zero that needs no equation needs nothing before it."""
    waiting = state.moves_for(forces)
    needed = set()
    while waiting:
        move = waiting.pop()
        if move in needed or not _worth_a_mention(w, state, move):
            continue
        needed.add(move)
        if not _is_unloaded(state, move) and not _is_reaction_of_nothing(state, move):
            waiting += move.needs
    return [move for move in state.plan.moves if move in needed and w.first_time(move)]


def _worth_a_mention(w: Writer, state: DerivedState, move: Move) -> list[Force]:
    """Of the move's forces. Zero-force bars get a row of their own, and some go without saying.

    Those are the horizontal forces on a straight beam without an axial force, and the moment of a
    clamp under a hinge, where that is the redundant or zero.
    """
    forces = [force for force in move.unknowns if not _is_under_hinge(state, force)]
    if not move.idle:
        return forces
    if w.view.flat and not w.occurs("N", state.state):
        forces = [force for force in forces if force.kind not in ("Rh", "N")]
    return [force for force in forces if not _is_bar(w, force)]


def _is_under_hinge(state: DerivedState, force: Force) -> bool:
    if not isinstance(force, Reaction) or force.kind != "Rm":
        return False
    is_turned = any(
        isinstance(load, PointLoad) and load.M and load.point.node == force.node
        for load in state.state.loads
    )
    return not state.parts.released.rigidly_joined[force.node] and not is_turned


def _is_bar(w: Writer, force: Force) -> bool:
    return isinstance(force, SectionForce) and w.structure.members[force.member].bar


def _is_unloaded(state: DerivedState, move: Move) -> bool:
    return move.idle and all(state.is_unloaded(balance.body) for balance in move.balances)


def _is_reaction_of_nothing(state: DerivedState, move: Move) -> bool:
    """Whether it gives reactions in a state without any outer force."""
    reactions = state.state.structure.reactions
    if not move.idle or not all(force in reactions for force in move.unknowns):
        return False
    return not any(map(state.state.value, reactions))


def _zero_row(w: Writer, state: DerivedState, moves: list[Move]) -> StaticsRow:
    zeros = {force for move in moves for force in _worth_a_mention(w, state, move)}
    symbols = [state_symbol(w, state, force) for force in state.parts.bonds if force in zeros]
    return w.words("force.unloaded"), chain(*symbols, number(0))


def _idle_bars(w: Writer, state: DerivedState) -> Iterator[StaticsRow]:
    idle = {force for move in state.plan.moves if move.idle for force in move.unknowns}
    bars = [force for force in state.parts.bonds if force in idle and _is_bar(w, force)]
    if len(bars) > MOST_BARS_NAMED:
        yield w.words("force.other_bars"), of_state(letter("N"), state) + tex("=0")
    elif bars:
        symbols = [state_symbol(w, state, bar) for bar in bars]
        yield w.words("force.zero_bars"), chain(*symbols, number(0))


def _part_by_part(state: DerivedState, moves: list[Move]) -> Iterator[Move]:
    """The same free body goes on as long as it can. Then comes the whole, or the first in order."""
    nodes = {name: i for i, name in enumerate(state.state.structure.nodes)}

    members = state.state.structure.members

    def position(move: Move) -> tuple[int, ...]:
        body = move.balances[0].body
        if body == state.parts.whole:
            return ()
        touched = {element for element in body if isinstance(element, str)}
        for element in body:
            if isinstance(element, LinkedPiece) and not members[element.member].bar:
                touched.update(element.member.split("-"))
        return tuple(sorted(nodes[name] for name in touched))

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
        lambda equation: body_name(w, state, cast(Elements, equation.subject)),
    )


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
    state = cast(DerivedState, expr.state)
    symbol = state_symbol(w, state, expr.force)
    if state.number and _is_redundant(state, expr.force):
        symbol = indexed(tex("X"), state.number)
        is_negated = is_negated != (expr.value < 0)
    return NEGATIVE + symbol if is_negated else symbol


def _is_redundant(state: DerivedState, force: Force) -> bool:
    """Whether it is the redundant of this unit state, its sign aside."""
    is_released = state.same.key(force) in map(state.same.key, state.parts.redundants)
    return is_released or _is_under_hinge(state, force)


def _is_one(expr: Expr) -> bool:
    return isinstance(expr, Number) and expr.style == "factor" and close(expr.value, 1)
