"""`redundants = "student"`: the releases from which a student picks a primary system."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import replace

from ....generator.variants.offered_releases import (
    ReleaseOffer,
    depends_on_choice,
    offer_of,
    primary_of,
)
from ....generator.variants.variant import Part, Question
from ....solver.methods.symmetry.working import MirroredWorking
from ....solver.model.quantities import Delta, Force, Reaction, ReducedLength
from ...figures.systems import state_figure
from ...model.document import Cell, Field, Fields
from ...model.drawing import Drawing
from ...model.formula import Math, fenced
from ...notation.numbers import number
from ..givens import state_reference
from ..meanings import meaning
from ..releases import redundant, release_in_words
from ..writer import Writer
from .half_systems import prescribe_half

CUTS_IN_A_FIGURE = 4


def set_task(w: Writer, part: Part, position: int | None) -> None:
    primary = primary_of(part)
    if not primary:
        return
    if isinstance(part.working, MirroredWorking):
        w = prescribe_half(w, part.working)
    is_scaled = any(
        isinstance(question.quantity, Delta | ReducedLength) for question in part.questions
    )
    if is_scaled:
        state_reference(w, primary.reference, scales_deltas=True)
    offer = offer_of(w.variant)
    if offer and any(depends_on_choice(part, question) for question in part.questions):
        if w.first_time("choice"):
            _list_releases(w, offer, has_aside=bool(primary.aside))
            w.blocks.append(Fields(tuple(_release_fields(w, offer, position))))
        else:
            w.say("choice.same")


def field(w: Writer, part: Part, question: Question, usual: Field) -> Field:
    """Whether X is a force or a moment is the student's choice, so the box names no one unit."""
    if depends_on_choice(part, question) and not w.variant.symbolic and offer_of(w.variant):
        return replace(usual, unit=w.words.plain("choice.units"))
    return usual


def introduce_solution(w: Writer, part: Part) -> None:
    offer = offer_of(w.variant)
    if offer and w.first_time("choice"):
        used = (
            w.words("choice.used", number=release, unknown=redundant(i))
            for i, release in enumerate(offer.solution, 1)
        )
        w.say("choice.solution", releases=w.words.listing(used))


def _list_releases(w: Writer, offer: ReleaseOffer, has_aside: bool) -> None:
    count = len(offer.solution)
    if count > 1:
        w.introduce("choice.task", count=count)
    else:
        w.introduce("choice.task", count=w.words.plain("choice.one"))
    if has_aside:
        w.add_sentence("choice.aside")
    w.figures(*_figures(w, offer.releases))
    header = [w.words("choice.number"), w.words("choice.release"), w.words("choice.redundant")]
    rows: list[list[Cell]] = [
        [fenced(number(i)), release_in_words(w, force), meaning(w, force)]
        for i, force in enumerate(offer.releases, 1)
    ]
    w.table(header, rows, "rll")


def _figures(w: Writer, releases: list[Force]) -> Iterator[Drawing]:
    """Hinges, cuts and reactions get figures of their own, and more where they would crowd.

    Cuts are dealt out in turn, so that neighbours part. The second hinge at a node goes to a
    second figure.
    """
    cuts = [force for force in releases if force.kind == "N"]
    figures_of_cuts = math.ceil(len(cuts) / CUTS_IN_A_FIGURE)
    earlier_at: Counter[Hashable] = Counter()
    figures: dict[tuple[str, int], dict[Force, Math]] = {}
    for i, force in enumerate(releases, 1):
        if isinstance(force, Reaction):
            figure = "reactions", 0
        elif force.kind == "N":
            figure = "cuts", i % figures_of_cuts
        else:
            node = w.structure.members[force.member].node_at(force.x)
            place = force if node is None else node
            figure = force.kind, earlier_at[place]
            earlier_at[place] += 1
        figures.setdefault(figure, {})[force] = fenced(number(i))
    for labels in figures.values():
        yield state_figure(w.view, w.structure.released(labels), pairs=labels)


def _release_fields(w: Writer, offer: ReleaseOffer, position: int | None) -> Iterator[Field]:
    for i, name in enumerate(offer.fields, 1):
        yield Field(
            name=f"{position}.{name}" if position else name,
            symbol=w.words("choice.number"),
            unit="",
            meaning=w.words("choice.field", unknown=redundant(i)),
            points="",
        )
