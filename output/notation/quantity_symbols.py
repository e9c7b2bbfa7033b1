"""The symbols of quantities, the same in text, tables and figures."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from ...solver.algebra.polynomial import Side
from ...solver.hand.pole_plan import numeral
from ...solver.methods.equilibrium.bodies import HingeForce
from ...solver.model import quantities as q
from ...solver.model.quantities import Point, Quantity
from ...solver.model.structure import RIGID, Member, Structure, Support, at_node
from ..model.formula import COMMA, EMPTY, THIN, Math, Scripts, fenced, scripted, token, word
from ..model.parse_tex import tex
from .numbers import label_number

LETTERS = {
    "phi": r"\varphi",
    "twist": r"\vartheta",
    "Mt": "M_T",
    "Qy": "Q_y",
    "Qz": "Q_z",
    "My": "M_y",
    "Mz": "M_z",
    "Rh": "R_h",
    "Rv": "R_v",
    "Rm": "R_m",
    "Ru": "R_u",
    "Rw": "R_w",
    "Gh": "G_h",
    "Gv": "G_v",
    "GIt": "GI_T",
    "alpha": r"\alpha_T",
    "distance": "s",
}
DETERMINACY_LETTERS = {"count": "n", "rank": r"\varrho", "degree": "n_s", "motions": "n_f"}
DASH = word("–")


def letter(kind: str) -> Math:
    return tex(LETTERS.get(kind, kind))


def name_of(node: str) -> Math:
    """A node's name: one letter in italics, and anything longer upright."""
    if len(node) == 1 and node.isascii() and node.isalpha():
        return token("letter", node)
    return word(node)


def ends_of(member: str, reverse: bool = False) -> Math:
    """A member as a subscript, such as ab. Longer names are parted by a dash."""
    first, second = member.split("-")
    if reverse:
        first, second = second, first
    if len(first + second) > 2:
        return name_of(first) + DASH + name_of(second)
    return name_of(first) + name_of(second)


def span_of(member: str) -> Math:
    """A member in text and tables, such as a–b."""
    return DASH.join(map(name_of, member.split("-")))


def indexed(base: Math, *indices: Math | int) -> Math:
    """Commas part the indices, unless all are single digits: δ₁₂, but δ₁,₁₂."""
    parts = []
    separator = EMPTY
    for index in indices:
        if isinstance(index, Math):
            parts.append(index)
        else:
            parts.append(token("number", str(index)))
        if isinstance(index, Math) or index >= 10:
            separator = COMMA
    subscript = separator.join(parts)
    last = base.atoms[-1]
    if isinstance(last, Scripts) and last.below:
        subscript = COMMA + subscript
    return scripted(base, below=subscript)


def marked(symbol: Math, mark: Math) -> Math:
    """With a prime or a star on its main letter."""
    atoms = list(symbol.atoms)
    for i, atom in enumerate(atoms):
        if isinstance(atom, Scripts):
            atoms[i] = Scripts(atom.base, atom.below, mark)
            return Math(tuple(atoms))
    return scripted(symbol, above=mark)


def roman(count: int) -> Math:
    return word(numeral(count))


def delta(i: int, k: int) -> Math:
    return indexed(tex(r"\delta'"), i, k)


def caption(symbol: Math, unit: str) -> Math:
    if not unit:
        return symbol
    return symbol + THIN + fenced(word(unit), "[]")


def symbol_of(quantity: Quantity, structure: Structure) -> Math:
    match quantity:
        case q.SectionForce():
            return _section_force(quantity, structure)
        case HingeForce():
            return _hinge_force(quantity)
        case q.Reaction(kind, node):
            return indexed(letter(kind), name_of(node))
        case q.Displacement():
            return _displacement(quantity, structure)
        case q.Relative():
            return _relative_movement(quantity, structure)
        case q.EndMoment(member, at_start):
            return indexed(tex("M"), ends_of(member, reverse=not at_start))
        case q.ReducedLength(member):
            return indexed(tex("l'"), ends_of(member))
        case q.Delta(i, k):
            return delta(i, k)
        case q.Restraint(i, k):
            return indexed(tex("Z"), i, k)
        case q.Redundant(i):
            return indexed(tex("X"), i)
        case q.Unknown(i):
            return indexed(tex("Y"), i)
        case q.Extreme():
            return _extreme(quantity)
        case q.Influence():
            return _influence(quantity, structure)
        case q.Evaluation():
            return _evaluation(quantity, structure)
        case q.Determinacy(kind):
            return tex(DETERMINACY_LETTERS[kind])
    raise TypeError(quantity)


def _section_force(force: q.SectionForce, structure: Structure) -> Math:
    """N_ab in a bar, and M_b where the node says enough."""
    base = letter(force.kind)
    member = structure.members[force.member]
    if member.bar and force.x == 0:
        return indexed(base, ends_of(member.name))
    node = member.node_at(force.x)
    if node and has_one_value(structure, node.name, force.kind):
        return indexed(base, name_of(node.name))
    return _on_member(base, member, force.x, force.side)


def _hinge_force(force: HingeForce) -> Math:
    """The member is named only where several have a hinge force at the node."""
    if not force.alone:
        return indexed(letter(force.kind), name_of(force.node), ends_of(force.member))
    return indexed(letter(force.kind), name_of(force.node))


def _displacement(movement: q.Displacement, structure: Structure) -> Math:
    base = letter(movement.kind)
    point = at_node(structure, movement).point
    if point.member is None:
        return indexed(base, name_of(str(point.node)))
    return _on_member(base, structure.members[point.member], point.x, None)


def _relative_movement(movement: q.Relative, structure: Structure) -> Math:
    """Δφ_b across a hinge, and Δu_a,c between two places."""
    base = tex(r"\Delta") + letter(movement.kind)
    first = _point(structure, movement.first)
    second = _point(structure, movement.second)
    if first == second:
        return indexed(base, first)
    return indexed(base, first, second)


def _extreme(extreme: q.Extreme) -> Math:
    """max M_ab, and x(max M_ab) for its position."""
    symbol = indexed(_max_or_min(extreme.sign) + letter(extreme.kind), ends_of(extreme.member))
    if extreme.position:
        return tex("x") + fenced(symbol)
    return symbol


def _influence(ordinate: q.Influence, structure: Structure) -> Math:
    """η_c [M_b] is the ordinate at c of the line for M_b."""
    member = structure.members[ordinate.member]
    node = member.node_at(ordinate.x)
    if node and not ordinate.side:
        place = indexed(tex(r"\eta"), name_of(node.name))
    else:
        place = _on_member(tex(r"\eta"), member, ordinate.x, ordinate.side)
    return place + THIN + fenced(symbol_of(ordinate.of, structure), "[]")


def _evaluation(evaluation: q.Evaluation, structure: Structure) -> Math:
    """M_b under a load case, max M_b under moving loads, and s(max M_b) for their position."""
    symbol = symbol_of(evaluation.of, structure)
    if evaluation.under != "case":
        symbol = _max_or_min(evaluation.sign) + symbol
    if evaluation.position:
        return tex("s") + fenced(symbol)
    return symbol


def _max_or_min(sign: int) -> Math:
    return tex(r"\max" if sign > 0 else r"\min")


def _on_member(base: Math, member: Member, x: float, side: Side | None) -> Math:
    """Q_b,ab at a member's end, Q_ab(2) inside it, and Q_ab(2⁻) just before that place."""
    if node := member.node_at(x):
        return indexed(base, name_of(node.name), ends_of(member.name))
    place = label_number(x)
    if side:
        if len(place.atoms) != 1:
            place = fenced(place)
        place = scripted(place, above=tex("-" if side == "before" else "+"))
    return indexed(base, ends_of(member.name)) + fenced(place)


def _point(structure: Structure, point: Point) -> Math:
    if point.member is None:
        return name_of(str(point.node))
    if node := structure.members[point.member].node_at(point.x):
        return name_of(node.name)
    return ends_of(point.member) + fenced(label_number(point.x))


def has_one_value(structure: Structure, node: str, kind: str) -> bool:
    """Whether "the moment at this node", or another section force, can mean only one value."""
    if kind != "M":
        return len(structure.attached[node]) == 1
    beams = [member for member in structure.attached[node] if not member.bar]
    if len(beams) != 2:
        return len(beams) == 1
    support = structure.supports.get(node)
    if support and support.phi:
        return False
    # One must end where the other starts, or their dashed fibres lie on opposite sides.
    first, second = beams
    return (first.end.name == node) != (second.end.name == node)


def spring_symbol(structure: Structure, support: Support, freedom: str) -> Math:
    """k_F for a force and k_M for a moment, numbered where there are several values."""
    if freedom == "phi":
        symbol = tex("k_M")
        sizes = _spring_sizes(structure, ["phi"])
    else:
        symbol = tex("k_F")
        sizes = _spring_sizes(structure, ["u", "w"])
    if len(sizes) > 1:
        return indexed(symbol, sizes.index(support.stiffness(freedom)) + 1)
    return symbol


def _spring_sizes(structure: Structure, freedoms: list[str]) -> list[float]:
    """Each value once, in the order of the supports."""
    sizes = []
    for support in structure.supports.values():
        for size in map(support.stiffness, freedoms):
            if 0 < size < RIGID and size not in sizes:
                sizes.append(size)
    return sizes


@dataclass(frozen=True)
class StiffnessLegend:
    """`values` lists each symbol with its kind and value. `on_members` labels those that differ.

    In a truss, the bars with the `usual` stiffness get no label.
    """

    values: list[tuple[Math, str, float]]
    on_members: dict[str, Math]
    usual: Math


def stiffness_symbols(structure: Structure) -> StiffnessLegend:
    values = []
    labels = dict.fromkeys(structure.members, EMPTY)
    for kind, sizes in _member_stiffnesses(structure).items():
        symbols = _numbered(kind, sizes.values())
        values += [(symbol, kind, size) for size, symbol in symbols.items()]
        if len(set(sizes.values())) == 1:
            continue
        for name, size in sizes.items():
            if size:
                labels[name] = COMMA.join([labels[name], symbols[size]])
    usual = EMPTY
    if structure.is_truss and all(labels.values()):
        counts = Counter(labels.values())
        usual = max(counts, key=lambda label: counts[label])
    on_members = {name: label for name, label in labels.items() if label != usual}
    return StiffnessLegend(values, on_members, usual)


def _member_stiffnesses(structure: Structure) -> dict[str, dict[str, float | None]]:
    members = structure.members.values()
    return {
        "EI": {member.name: member.EI for member in members if not member.bar},
        "EA": {member.name: member.EA for member in members},
        "GIt": {member.name: member.GIt for member in members},
    }


def _numbered(kind: str, sizes: Iterable[float | None]) -> dict[float, Math]:
    """The symbol of each size: EI if there is one, and else EI₁, EI₂ and so on."""
    distinct = dict.fromkeys(size for size in sizes if size)
    if len(distinct) == 1:
        return dict.fromkeys(distinct, letter(kind))
    return {size: indexed(letter(kind), i) for i, size in enumerate(distinct, 1)}
