"""The movements that the displacement method is asked for."""

from ....solver.calculation.tree import Step
from ....solver.hand.known_movements import KnownMovement
from ....solver.methods.displacement.joint_movements import Chord
from ....solver.methods.displacement.method import DisplacementSolution
from ....solver.methods.displacement.movements import (
    Derived,
    EndRotation,
    Midspan,
    RelativeMovement,
    Sliding,
    Superposed,
)
from ....solver.methods.force.primary import primary_system
from ....solver.model.quantities import Displacement, Movement, Relative
from ...model.formula import EMPTY, MINUS, PLUS, THIN, Math, chain, fenced, over
from ...model.parse_tex import tex
from ...notation.numbers import in_letters, number, with_unit
from ...notation.quantity_symbols import marked, span_of
from ..meanings import step_about
from ..movements import direction_in_words, explain_known_movement, explain_movement, in_small_units
from ..reference import reduced_lengths
from ..writer import Writer
from .hinged_motions import key_symbol
from .locked_loads import explain_imposed, explain_letters
from .locked_system import in_state, unknown

STIFFNESS = tex("EI_c")
CLAMPED = tex(r"\circ")


def explain_asked_movement(w: Writer, solution: DisplacementSolution, movement: Movement) -> None:
    """From the unknowns or a support where they give it, and else by virtual work."""
    found = solution.known(movement)
    if not isinstance(found, KnownMovement | Superposed):
        reduced_lengths(w, solution.locked.reference)
    if found is None:
        system = primary_system(solution.analysis, None).structure
        explain_movement(w, solution.by_work(movement), system, solution.locked.reference)
    elif isinstance(found, KnownMovement):
        explain_known_movement(w, found)
    elif w.first_time((solution, movement)):
        step_about(w, movement)
        _derive(w, solution, found, is_asked=True)
        _conclude(w, solution, movement)


def _conclude(w: Writer, solution: DisplacementSolution, movement: Movement) -> None:
    """An answer counts counter-clockwise, whichever way the working does."""
    value = solution.answer(movement).value
    w.text(direction_in_words(w, movement, value))
    if value and movement.kind == "phi" and solution.locked.clockwise:
        answer = with_unit(number(value), w.unit(movement.dimension))
        w.add_sentence("displacement.as_answer", value=answer)


def _symbol(w: Writer, key: Movement | Chord) -> Math:
    return w.symbol(key) if isinstance(key, Relative) else key_symbol(w, key)


def _derive(w: Writer, solution: DisplacementSolution, found: Derived, is_asked: bool) -> None:
    """What it rests on comes first. A part that is zero, or stands above, is not repeated."""
    symbol = _symbol(w, found.key)
    if not w.first_time(found.step):
        if is_asked:
            w.formulas(w.result(symbol, found.step))
        return
    if isinstance(found, Superposed):
        formula = _superposed(w, solution, found)
    else:
        for part in found.parts:
            if part.step.value:
                _derive(w, solution, part, is_asked=False)
        formula = _composed(w, solution, found)
    line = w.line(symbol, found.step, formula)
    if is_asked and not isinstance(found.key, Chord):
        line += in_small_units(w, found.key, found.step.value)
    w.formulas(line)


def _superposed(w: Writer, solution: DisplacementSolution, found: Superposed) -> Math:
    """A movement that is bound to equal a sway takes its name."""
    symbol = _symbol(w, found.key)
    if found.imposed:
        explain_imposed(w, solution.load)
    elif len(found.shares) == 1:
        ((k, share),) = found.shares.items()
        sway = solution.locked.sways.get(k)
        if sway and sway.unknown != found.key and share is sway.joints.given[sway.unknown]:
            w.introduce("displacement.is_unknown")
            return chain(w.symbol(sway.unknown), over(unknown(k), STIFFNESS))
    terms = []
    for k in found.shares:
        is_own = solution.locked.unknowns[k] == found.key
        if not is_own and w.first_time((solution, "shares of sways")):
            w.introduce("displacement.from_sways")
        factor = EMPTY if is_own else THIN + in_state(symbol, k)
        terms.append(unknown(k) + factor)
    parts = [over(PLUS.join(terms), STIFFNESS)] if terms else []
    if found.imposed:
        parts.append(in_state(symbol, 0))
    return PLUS.join(parts)


def _composed(
    w: Writer,
    solution: DisplacementSolution,
    found: EndRotation | Midspan | RelativeMovement | Sliding,
) -> Math:
    symbols = [_symbol(w, part.key) for part in found.parts]
    if isinstance(found, RelativeMovement):
        return MINUS.join(reversed(symbols))
    if isinstance(found, EndRotation):
        return _end_rotation(w, solution, found)
    if isinstance(found, Midspan) and found.sag:
        _sag(w, found, found.sag)
    return EMPTY


def _end_rotation(w: Writer, solution: DisplacementSolution, found: EndRotation) -> Math:
    member = w.structure.members[found.end.member]
    is_loaded = any(step.value for step in found.clamped.values())
    if is_loaded:
        explain_letters(w, solution.load, [member])
    is_chord = isinstance(found.key, Chord)
    key = "displacement.sliding" if is_chord else "displacement.end_rotation"
    w.introduce(key, member=span_of(member.name))
    excess = []
    lines = []
    for end, step in found.clamped.items():
        moment, clamped = w.symbol(end), marked(w.symbol(end), CLAMPED)
        lines.append(w.line(clamped, step, in_letters(step)))
        excess.append(fenced(moment + MINUS + clamped) if is_loaded else moment)
    if is_loaded:
        w.add_sentence("displacement.clamped")
        w.formulas(*lines)
    near, far = excess
    bending = fenced(number(2) + THIN + near + MINUS + far, "[]" if is_loaded else "()")
    if is_chord:
        return tex(r"-\frac{l'}{6\,EI_c}") + bending
    return key_symbol(w, Chord(member.name)) + PLUS + tex(r"\frac{l'}{6\,EI_c}") + bending


def _sag(w: Writer, found: Midspan, sag: Step) -> None:
    assert isinstance(found.key, Displacement)
    letters = [step for load in found.loads for step in load.worked_letters]
    w.introduce("displacement.midspan", member=span_of(str(found.key.point.member)))
    w.formulas(*(w.line(tex(step.name), step) for step in letters if w.first_time(step)))
    w.formulas(w.line(tex("f"), sag, in_letters(sag)))
