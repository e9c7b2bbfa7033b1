"""The releases of a primary system, in words and as a figure."""

from ...solver.methods.force.primary import PrimarySystem
from ...solver.model.quantities import Force, Point, Reaction
from ..figures.systems import state_figure
from ..model.document import Rich
from ..model.drawing import Drawing
from ..model.formula import Math
from ..model.parse_tex import tex
from ..notation.quantity_symbols import indexed, name_of, span_of
from .meanings import place
from .writer import Writer


def redundant(i: int) -> Math:
    return indexed(tex("X"), i)


def primary_figure(w: Writer, primary: PrimarySystem) -> Drawing:
    """The worksheet and the solution both show it."""
    if primary not in w.view.figures:
        pairs = {force: redundant(i) for i, force in primary.redundants.items()}
        w.view.figures[primary] = state_figure(w.view, primary.structure, pairs=pairs)
    return w.view.figures[primary]


def releases_in_words(w: Writer, primary: PrimarySystem) -> Rich:
    return w.words.listing(
        (*release_in_words(w, force), " (", redundant(i), ")")
        for i, force in primary.redundants.items()
    )


def release_in_words(w: Writer, force: Force) -> Rich:
    if isinstance(force, Reaction):
        return w.words(f"force.release_{force.kind}", node=name_of(force.node))
    member = w.structure.members[force.member]
    if member.bar:
        return w.words("force.release_bar", member=span_of(member.name))
    node = member.node_at(force.x)
    if node and force.kind == "M" and len(w.structure.rigidly_joined[node.name]) <= 2:
        point = Point(node.name)  # Between two members, a hinge on either side is the same.
    else:
        point = Point(member=member.name, x=force.x)
    return w.words(f"force.release_{force.kind}", place=place(w, point))
