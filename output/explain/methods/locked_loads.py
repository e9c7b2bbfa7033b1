"""The displacement method's load state: known moments, imposed movements and fixed-end moments."""

from ....solver.calculation.tree import names_in
from ....solver.methods.displacement.load_state import LoadState
from ....solver.model.quantities import MOMENT, EndMoment
from ...figures.motions import motion_figure
from ...model.document import Cell
from ...model.formula import EMPTY
from ...model.parse_tex import tex
from ...notation.numbers import in_letters
from ...notation.quantity_symbols import caption, ends_of, indexed
from ..slopes import explain_slopes
from ..work_tables import mark
from ..writer import Writer
from .locked_system import chord_symbol, in_state, moment_diagram


def explain_load_state(w: Writer, load: LoadState) -> None:
    w.step("displacement.load_state")
    explain_slopes(w, load.loads)
    if load.known:
        w.introduce("displacement.known")
        w.formulas(*(w.line(w.symbol(end), step) for end, step in load.known.items()))
    _imposed_movements(w, load)
    if load.shares:
        _fixed_end_moments(w, load)
    elif not load.known:
        w.say("displacement.no_fixed_ends")
    if links := load.state.links:
        w.introduce("displacement.links")
        w.formulas(*(w.line(in_state(w.symbol(link), 0), step) for link, step in links.items()))
    if moments := load.state.moments:
        title = caption(mark("M", 0), w.unit(MOMENT))
        w.figures(moment_diagram(w, load.locked, moments, load.loadings, title))


def _imposed_movements(w: Writer, load: LoadState) -> None:
    """The chord rotations from settlements and from warming."""
    locked, motion = load.locked, load.state.motion
    turned = [member for member in locked.beams if locked.chord_rotation(motion, member)]
    if not turned:
        return
    lengthenings = [
        w.line(indexed(tex(r"\Delta l"), ends_of(name)), step, in_letters(step))
        for name, step in load.lengthenings()
    ]
    if lengthenings:
        w.introduce("displacement.warming")
        w.formulas(*lengthenings)
    w.introduce("displacement.imposed")
    w.figures(motion_figure(w.view, motion, locked.hinged))
    w.formulas(*(w.line(chord_symbol(member), load.chord_rotation(member)) for member in turned))


def _fixed_end_moments(w: Writer, load: LoadState) -> None:
    rows = []
    letters: set[str] = set()
    for end, shares in load.shares.items():
        rows += _rows_of(w, load, end)
        for share in shares:
            letters |= names_in(share.step)
    w.introduce("displacement.fixed_ends")
    if "a" in letters or "b" in letters:
        w.add_sentence("displacement.letters")
    if "c" in letters:
        w.add_sentence("displacement.letter_c")
    w.table((), rows, "lll")


def _rows_of(w: Writer, load: LoadState, end: EndMoment) -> list[list[Cell]]:
    """A row for each cause, and one for their sum. The first row names the end moment."""
    rows: list[list[Cell]] = []
    for share in load.shares[end]:
        symbol = EMPTY if rows else in_state(w.symbol(end), 0)
        cause = w.words(f"displacement.cause_{share.cause}")
        rows.append([symbol, cause, w.line(EMPTY, share.step, in_letters(share.step))])
    if len(rows) > 1:
        total = w.line(EMPTY, load.state.moments[end])
        rows.append([EMPTY, w.words("displacement.together"), total])
    return rows
