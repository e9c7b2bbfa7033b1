"""The worked solution on a half system: the task's own method there, and then the whole structure."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from importlib import import_module
from types import ModuleType

from ....generator.variants.variant import Part
from ....solver.methods.symmetry.unfolded_loads import on_whole_structure
from ....solver.methods.symmetry.working import HalfWorking, MirroredWorking
from ....solver.model.quantities import Extreme, Force, Quantity, ReducedLength
from ...figures.diagrams import state_diagram
from ...figures.half_systems import shrink_to_pair, symmetric_figure
from ...model.document import Rich
from ...model.formula import word
from ...model.parse_tex import tex
from ...notation.quantity_symbols import span_of
from ..extremes import field_extremes
from ..final_state import are_diagrams_new, equilibrium_check, final_diagrams, force_lines
from ..givens import state_reference
from ..reference import reduced_lengths
from ..writer import Writer
from .half_systems import (
    axis_in_words,
    describe_half,
    drawn_half,
    prescribe_half,
)
from .half_writer import HalfWriter, of_part, part_letter
from .mirrored_values import MirrorWriter, ShownForces


def set_task(w: Writer, part: Part, working: MirroredWorking) -> None:
    """A half system that the solution takes of its own accord is for the student to find."""
    task, half = working.task, working.halves[0]
    if task.keys_need_unknowns:
        _explainer(half).set_task(prescribe_half(w, working), part, half.working)
    elif task.symmetry and len(working.halves) > 1:
        w.say("symmetry.use_split")
    elif task.symmetry:
        w.say("symmetry.use")
    if _asked_lengths(working):
        state_reference(w, half.case.analysis.reference())


def explain(w: Writer, working: MirroredWorking) -> None:
    asks = list(working.task.asks.values())
    pens = [HalfWriter(w, case) for case, _ in working.halves]
    mirrored = MirrorWriter(w, working, pens)
    has_diagrams = working.task.method != "virtual-work" and are_diagrams_new(
        w, working.final.state
    )
    forces = mirrored.forces_for_diagrams() if has_diagrams else []
    if mirrored.is_split and _has_extremes(asks, has_diagrams):
        forces += mirrored.forces_for_extremes()

    _lengths_of_the_whole(w, working)
    is_new = w.first_time(working.halves[0].case)
    if is_new:
        _introduce_symmetry(w, working, pens)
    for pen, half in zip(pens, working.halves, strict=True):
        _open_half(pen, half, is_new, mirrored.is_split)
        _solve_half(pen, half)
        if mirrored.is_split:
            _close_part(pen, half, forces)
    _whole_structure(mirrored, forces, asks, has_diagrams)
    mirrored.movements(asks)


def _explainer(half: HalfWorking) -> ModuleType:
    return import_module(f".{half.working.explainer}", __package__)


def _asked_lengths(working: MirroredWorking) -> list[ReducedLength]:
    return [ask for ask in working.task.asks.values() if isinstance(ask, ReducedLength)]


def _lengths_of_the_whole(w: Writer, working: MirroredWorking) -> None:
    """Where an asked l′ is not among those of the half."""
    analysis = working.halves[0].case.analysis
    has_no_table = not analysis.statics.degree and _asked_lengths(working)
    if analysis.asks_whole_lengths or has_no_table:
        reduced_lengths(w, analysis.whole.reference())


def _introduce_symmetry(w: Writer, working: MirroredWorking, pens: Sequence[HalfWriter]) -> None:
    half = pens[0].half
    w.step("symmetry.title")
    sentences = list(axis_in_words(w, half)) if w.first_time(half.folding) else []
    if len(pens) == 1:
        w.text(*sentences, w.words(f"symmetry.load_{part_letter(half)}"))
        return
    w.text(*sentences, w.words("symmetry.split"), introduces=True)
    pair = w.about(w.structure, working.final.state.loads)
    shrink_to_pair(pair.view)
    drawings = []
    for case, _ in working.halves:
        title = w.label(f"symmetry.part_{part_letter(case.half)}")
        loads = on_whole_structure(case.half, case.part)
        drawings.append(symmetric_figure(pair.view, loads, half.mirror.axis, title))
    pair.figures(*drawings)


def _open_half(pen: HalfWriter, half: HalfWorking, is_new: bool, is_split: bool) -> None:
    if is_split:
        pen.step(f"symmetry.half_{part_letter(pen.half)}")
    if is_new:
        describe_half(pen, half.case, is_split)
        pen.figures(drawn_half(pen, half.case, pen.label("symmetry.half")))
    else:
        pen.say("symmetry.same_half")


def _solve_half(pen: HalfWriter, half: HalfWorking) -> None:
    """A movement that the half's supports rule out takes a sentence, not a virtual state."""
    task = half.working.task
    held = [ask for ask in task.asks.values() if half.is_held(ask)]
    asks = {name: ask for name, ask in task.asks.items() if ask not in held}
    if held:
        zeros = [pen.symbol(movement) + tex("=0") for movement in held]
        pen.say("symmetry.held", values=pen.words.listing(zeros))
    _explainer(half).explain(pen, replace(half.working, task=replace(task, asks=asks)))


def _close_part(pen: HalfWriter, half: HalfWorking, forces: Sequence[Force]) -> None:
    """The forces and the main diagram of one part of a general load."""
    state = half.working.solution.final.state
    kind = "N" if pen.structure.is_truss else "M"
    if not forces or not state.force_scale:
        return
    pen.step(f"symmetry.forces_{part_letter(pen.half)}")
    _needed_forces(pen, half, forces)
    if pen.occurs(kind, state) and pen.first_time(("half diagram", state.loads)):
        symbol = of_part(tex(kind), pen.half)
        pen.figures(state_diagram(pen.view, state, kind, symbol, unit=pen.diagram_unit(kind)))


def _needed_forces(pen: HalfWriter, half: HalfWorking, forces: Sequence[Force]) -> None:
    """Those of the half that make up these `forces` of the whole, unless they stand above."""
    final = half.working.solution.final
    needed = [part for force in forces for part in half.case.values.factors(force)]
    nonzero = [part for part in needed if isinstance(part, Force) and final.state.value(part)]
    force_lines(pen, final, nonzero, "symmetry.needed")


def _has_extremes(asks: Sequence[Quantity], has_diagrams: bool) -> bool:
    return has_diagrams or any(isinstance(ask, Extreme) for ask in asks)


def _extremes(mirrored: MirrorWriter, asks: list[Quantity], has_diagrams: bool) -> None:
    """Those of one half are mirrored. Those of a sum are found in the sum."""
    if not _has_extremes(asks, has_diagrams):
        return
    if mirrored.is_split:
        field_extremes(mirrored.w, ShownForces(mirrored.final.state), asks)
        return
    (pen,) = map(copy, mirrored.pens.values())
    pen.is_half_system = False
    final = mirrored.working.halves[0].working.solution.final
    field_extremes(pen, final, list(_extremes_in_the_half(mirrored.working)))


def _extremes_in_the_half(working: MirroredWorking) -> Iterator[Extreme]:
    for ask in working.task.asks.values():
        if isinstance(ask, Extreme) and (found := working.final.peak(ask.member, ask.sign)):
            yield found.extreme


def _whole_structure(
    mirrored: MirrorWriter, forces: Sequence[Force], asks: list[Quantity], has_diagrams: bool
) -> None:
    w, final = mirrored.w, mirrored.final
    start = len(w.blocks)
    if not mirrored.is_split:
        (pen,) = mirrored.pens.values()
        _needed_forces(pen, mirrored.working.halves[0], forces)
    w.formulas(*mirrored.force_lines(forces))
    if has_diagrams:
        final_diagrams(w, final.state, asks)
    _extremes(mirrored, asks, has_diagrams)
    if asked := mirrored.asked_lines(asks):
        w.introduce("symmetry.asked")
        w.formulas(*asked)
    if zeros := mirrored.zeros(asks):
        w.say("symmetry.zero", values=w.words.listing(zeros))
    if has_diagrams and final.state.force_scale:
        equilibrium_check(w, final.state, clockwise=mirrored.working.task.clockwise)
    # The heading is needed only if anything follows it.
    if written := w.blocks[start:]:
        del w.blocks[start:]
        w.step("symmetry.whole")
        w.text(*_mirror_rules(mirrored, [*forces, *asks]), introduces=True)
        w.blocks.extend(written)


def _mirror_rules(mirrored: MirrorWriter, shown: Sequence[Quantity]) -> Iterator[Rich]:
    w, halves = mirrored.w, list(mirrored.pens)
    marks = [part_letter(half) for half in halves]
    name = "split" if mirrored.is_split else marks[0]
    if w.first_time(("mirror rule", name)):
        suffix = "_truss" if w.structure.is_truss else ""
        yield w.words(f"symmetry.mirror_{name}{suffix}")
        if turned := list(_with_other_fibre(mirrored)):
            yield w.words("symmetry.other_fibre", members=w.words.listing(map(span_of, turned)))
    letters = w.words.listing(map(word, marks))
    if mirrored.is_split:
        yield w.words("symmetry.marked_split", marks=letters)
    elif any(map(mirrored.is_on_axis, shown)):
        yield w.words(f"symmetry.axis_{name}")
        yield w.words("symmetry.marked", marks=letters)


def _with_other_fibre(mirrored: MirrorWriter) -> Iterator[str]:
    """The beams of the right half whose dashed fibre is not the image of the left one's."""
    folding = mirrored.working.halves[0].case.half.folding
    for name, (stretch, *_) in folding.stretches.items():
        is_turned = stretch.mirrored and not stretch.backwards and not stretch.onto.bar
        if is_turned and mirrored.final.state.carries("M", name):
            yield name
