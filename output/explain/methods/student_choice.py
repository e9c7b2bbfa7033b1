"""`redundants = "student"`: the releases from which a student picks a primary system."""

from collections.abc import Iterator
from dataclasses import replace

from ....generator.variants.offered_releases import (
    ReleaseOffer,
    depends_on_choice,
    offer_of,
    primary_of,
)
from ....generator.variants.variant import Part, Question
from ....solver.model.quantities import Delta, Force, Reaction, ReducedLength
from ...figures.systems import state_figure
from ...model.document import Field, Fields
from ...model.drawing import Drawing
from ...model.formula import fenced
from ...notation.numbers import number
from ..meanings import meaning
from ..releases import redundant, release_in_words
from ..work_tables import reference_value
from ..writer import Writer

CUTS_IN_A_FIGURE = 4


def set_task(w: Writer, part: Part, position: int | None) -> None:
    primary = primary_of(part)
    offer = offer_of(w.variant)
    scaled = any(isinstance(q.quantity, Delta | ReducedLength) for q in part.questions)
    if primary and scaled and w.first_time("force.scaled_by"):
        w.say("force.scaled_by", reference=reference_value(w, primary.reference))
    if offer and primary and any(depends_on_choice(part, q) for q in part.questions):
        if w.first_time("choice"):
            _list_releases(w, offer, bool(primary.aside))
            w.blocks.append(Fields(tuple(_release_fields(w, offer, position))))
        else:
            w.say("choice.same")


def field(w: Writer, part: Part, question: Question, usual: Field) -> Field:
    """Whether X is a force or a moment is the student's choice, so the box names no one unit."""
    if depends_on_choice(part, question) and not w.variant.symbolic and offer_of(w.variant):
        return replace(usual, unit=w.words.plain("choice.units"))
    return usual


def introduce_solution(w: Writer, part: Part) -> None:
    if (offer := offer_of(w.variant)) and w.first_time("choice"):
        used = (
            w.words("choice.used", number=release, unknown=redundant(i))
            for i, release in enumerate(offer.solution, 1)
        )
        w.say("choice.solution", releases=w.words.listing(used))


def _list_releases(w: Writer, offer: ReleaseOffer, has_aside: bool) -> None:
    count = len(offer.solution)
    w.text(
        w.words("choice.task", count=count if count > 1 else w.words.plain("choice.one")),
        w.words("choice.aside") if has_aside else (),
        introduces=True,
    )
    w.figures(*_figures(w, offer.releases))
    w.table(
        [w.words(f"choice.{column}") for column in ("number", "release", "redundant")],
        [
            [fenced(number(i)), release_in_words(w, force), meaning(w, force)]
            for i, force in enumerate(offer.releases, 1)
        ],
        "rll",
    )


def _figures(w: Writer, releases: list[Force]) -> Iterator[Drawing]:
    """Hinges, cuts and reactions get figures of their own, and more where they would crowd."""
    groups: dict[tuple[str, int], dict[Force, int]] = {}
    hinged: list[object] = []
    cut_figures = -(-sum(force.kind == "N" for force in releases) // CUTS_IN_A_FIGURE)
    for i, force in enumerate(releases, 1):
        if isinstance(force, Reaction):
            key = "R", 0
        elif force.kind == "N":
            key = "N", i % cut_figures
        else:
            place = w.structure.members[force.member].node_at(force.x) or force
            key = force.kind, hinged.count(place)
            hinged.append(place)
        groups.setdefault(key, {})[force] = i
    for group in groups.values():
        pairs = {force: fenced(number(i)) for force, i in group.items()}
        yield state_figure(w.view, w.structure.released(group), pairs=pairs)


def _release_fields(w: Writer, offer: ReleaseOffer, position: int | None) -> Iterator[Field]:
    for i, name in enumerate(offer.fields, 1):
        explained = w.words("choice.field", unknown=redundant(i))
        yield Field(
            f"{position}.{name}" if position else name, w.words("choice.number"), "", explained, ""
        )
