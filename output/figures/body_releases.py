"""The hinges and other releases that a free body has inside it."""

from collections.abc import Sequence

from ...solver.methods.equilibrium.free_bodies import FreeBody, Stretch
from ...solver.model.structure import Release, Structure
from ..model.drawing import BLACK, Pen
from .canvas import Canvas
from .hinges import draw_release, is_full_hinge
from .supports import hinge
from .view import View

# For each node that is shown, the directions in which drawn members leave it.
NodeWays = dict[str, list[complex]]


def draw_body_releases(
    canvas: Canvas, view: View, free: FreeBody, stretches: Sequence[Stretch], nodes: NodeWays
) -> None:
    """A rigid node that is cut out alone gets a dot."""
    structure = view.structure
    for node, ways in nodes.items():
        if node in structure.pin_joints or (len(ways) > 1 and _is_hinge(structure, node)):
            hinge(canvas, view.node(node))
        elif not ways:
            canvas.circle(view.node(node), 1.2, Pen(0.5, fill=BLACK))
    shown = {stretch.member.name: stretch for stretch in stretches}
    for release in structure.releases:
        stretch = shown.get(release.member)
        if stretch and _is_on_member(structure, release, free, stretch, nodes):
            draw_release(canvas, view, structure, release)


def _is_hinge(structure: Structure, node: str) -> bool:
    """Whether one circle on the node stands for all hinged ends there."""
    has_hinged_end = len(structure.rigidly_joined[node]) < len(structure.attached[node])
    return has_hinged_end and is_full_hinge(structure, node)


def _is_on_member(
    structure: Structure, release: Release, free: FreeBody, stretch: Stretch, nodes: NodeWays
) -> bool:
    """Whether it needs a symbol of its own. Where the body is parted at it, it is not inside."""
    node = stretch.member.node_at(release.x)
    if node is None:
        return stretch.start < release.x < stretch.end
    if not stretch.start <= release.x <= stretch.end:
        return False
    is_inside = node.name in free.body or len(nodes.get(node.name, ())) > 1
    if release.kind != "M":
        return is_inside
    return (is_inside or stretch.member.bar) and not is_full_hinge(structure, node.name)
