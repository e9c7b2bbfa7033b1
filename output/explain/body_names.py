"""What free bodies are called: the whole, a part, a section through bars, or a joint."""

from ...solver.methods.equilibrium.bodies import Body
from ...solver.methods.equilibrium.free_bodies import FreeBodies
from ...solver.model.quantities import Reaction, SectionForce
from ..model.document import Rich
from ..model.formula import word
from ..model.parse_tex import tex
from ..notation.quantity_symbols import name_of, span_of
from .writer import Writer

MOST_NODES_IN_A_NAME = 7


def is_section(solution: FreeBodies, body: Body) -> bool:
    """Whether it is a piece of a truss with more than one joint."""
    bodies = solution.bodies
    return solution.structure.is_truss and body != bodies.whole and not bodies.is_joint(body)


def cut_bars(w: Writer, solution: FreeBodies, body: Body) -> Rich:
    bonds = solution.sums.bonds(body)
    return w.words.listing(span_of(bond.member) for bond in bonds if isinstance(bond, SectionForce))


def joint_of(w: Writer, body: Body) -> str:
    return next(name for name in body if name in w.structure.nodes)


def body_name(w: Writer, solution: FreeBodies, body: Body) -> Rich:
    if body == solution.bodies.whole:
        return w.words("equilibrium.whole")
    if is_section(solution, body):
        return w.words("equilibrium.section", bars=cut_bars(w, solution, body))
    nodes = [name_of(name) for name in _nodes_of(w, body)]
    if not nodes:
        return w.words("equilibrium.part", members=span_of(min(body)))
    if len(nodes) == 1:
        return w.words("equilibrium.node", node=nodes[0])
    if len(nodes) > MOST_NODES_IN_A_NAME:
        nodes = [*nodes[:3], tex(r"\ldots"), nodes[-1]]
    is_supported = any(isinstance(bond, Reaction) for bond in solution.sums.bonds(body))
    key = "suspended" if w.view.flat and not is_supported else "part"
    return w.words(f"equilibrium.{key}", members=word("–").join(nodes))


def _nodes_of(w: Writer, body: Body) -> list[str]:
    """The body's own nodes, and the hinges at which its beams end."""
    ends: set[str] = set()
    for name, member in w.structure.members.items():
        if name in body and not member.bar:
            ends |= {member.start.name, member.end.name}
    return [name for name in w.structure.nodes if name in ends or name in body]
