"""The symbols of quantities, the same in text, tables and figures."""

from collections import Counter
from dataclasses import dataclass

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


def letter(kind: str) -> Math:
    return tex(LETTERS.get(kind, kind))


def name_of(node: str) -> Math:
    """A node's name: one letter in italics, and anything longer upright."""
    return (
        token("letter", node)
        if len(node) == 1 and node.isascii() and node.isalpha()
        else word(node)
    )


def ends_of(member: str, reverse: bool = False) -> Math:
    """A member as a subscript, such as ab."""
    first, second = member.split("-")[:: -1 if reverse else 1]
    return name_of(first) + (word("–") if len(first + second) > 2 else EMPTY) + name_of(second)


def span_of(member: str) -> Math:
    """A member in text and tables, such as a–b."""
    return word("–").join(map(name_of, member.split("-")))


def indexed(base: Math, *indices: Math | int) -> Math:
    parts = [token("number", str(i)) if isinstance(i, int) else i for i in indices]
    last = base.atoms[-1]
    lead = COMMA if getattr(last, "below", None) else EMPTY
    digits = all(isinstance(i, int) and i < 10 for i in indices)
    return scripted(base, below=lead + (EMPTY if digits else COMMA).join(parts))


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
    return symbol + THIN + fenced(word(unit), "[]") if unit else symbol


def symbol_of(quantity: Quantity, structure: Structure) -> Math:
    match quantity:
        case q.SectionForce(kind, name, x, side):
            member = structure.members[name]
            if member.bar and x == 0:
                return indexed(letter(kind), ends_of(name))
            node = member.node_at(x)
            if node and has_one_value(structure, node.name, kind):
                return indexed(letter(kind), name_of(node.name))
            return _on_member(letter(kind), member, x, side)
        case HingeForce(kind, name, node):
            shared = len(structure.attached[node]) > 2
            return indexed(letter(kind), name_of(node), *[ends_of(name)] * shared)
        case q.Reaction(kind, node):
            return indexed(letter(kind), name_of(node))
        case q.Displacement(kind, point):
            point = at_node(structure, quantity).point
            if point.member is None:
                return indexed(letter(kind), name_of(str(point.node)))
            return _on_member(letter(kind), structure.members[point.member], point.x, None)
        case q.Relative(kind, first, second):
            places = dict.fromkeys(_point(structure, point) for point in (first, second))
            return indexed(tex(r"\Delta") + letter(kind), *places)
        case q.EndMoment(name, at_start):
            return indexed(tex("M"), ends_of(name, reverse=not at_start))
        case q.ReducedLength(name):
            return indexed(tex("l'"), ends_of(name))
        case q.Delta(i, k):
            return delta(i, k)
        case q.Restraint(i, k):
            return indexed(tex("Z"), i, k)
        case q.Redundant(i) | q.Unknown(i):
            return indexed(tex("X" if isinstance(quantity, q.Redundant) else "Y"), i)
        case q.Extreme(kind, name, sign, position):
            extreme = indexed(_extreme(sign) + letter(kind), ends_of(name))
            return tex("x") + fenced(extreme) if position else extreme
        case q.Influence(of, name, x, side):
            node = None if side else structure.members[name].node_at(x)
            place = (
                indexed(tex(r"\eta"), name_of(node.name))
                if node
                else _on_member(tex(r"\eta"), structure.members[name], x, side)
            )
            return place + THIN + fenced(symbol_of(of, structure), "[]")
        case q.Evaluation(of, under, sign, position):
            value = (EMPTY if under == "case" else _extreme(sign)) + symbol_of(of, structure)
            return tex("s") + fenced(value) if position else value
        case q.Determinacy(kind):
            return tex({"count": "n", "rank": r"\varrho", "degree": "n_s", "motions": "n_f"}[kind])
    raise TypeError(quantity)


def _extreme(sign: int) -> Math:
    return tex(r"\max" if sign > 0 else r"\min")


def _on_member(base: Math, member: Member, x: float, side: str | None) -> Math:
    if node := member.node_at(x):
        return indexed(base, name_of(node.name), ends_of(member.name))
    place = label_number(x, "root")
    if side:
        place = scripted(
            place if len(place.atoms) == 1 else fenced(place),
            above=tex("-" if side == "before" else "+"),
        )
    return indexed(base, ends_of(member.name)) + fenced(place)


def _point(structure: Structure, point: Point) -> Math:
    if point.member is None:
        return name_of(str(point.node))
    node = structure.members[point.member].node_at(point.x)
    return name_of(node.name) if node else ends_of(point.member) + fenced(label_number(point.x))


def has_one_value(structure: Structure, node: str, kind: str) -> bool:
    """Whether "the moment at this node", or another section force, can mean only one value."""
    if kind != "M":
        return len(structure.attached[node]) == 1
    beams = [member for member in structure.attached[node] if not member.bar]
    support = structure.supports.get(node)
    if len(beams) != 2:
        return len(beams) == 1
    runs_through = (beams[0].end.name == node) != (beams[1].end.name == node)
    return runs_through and not (support and support.phi)


def spring_symbol(structure: Structure, support: Support, freedom: str) -> Math:
    """k_F for a force and k_M for a moment, numbered where there are several values."""
    kinds = ("phi",) if freedom == "phi" else ("u", "w")
    sizes = [s.stiffness(f) for s in structure.supports.values() for f in kinds]
    springs = list(dict.fromkeys(size for size in sizes if 0 < size < RIGID))
    symbol = tex("k_M" if freedom == "phi" else "k_F")
    return (
        indexed(symbol, springs.index(support.stiffness(freedom)) + 1)
        if len(springs) > 1
        else symbol
    )


@dataclass(frozen=True)
class StiffnessLegend:
    """`values` lists each symbol with its kind and value. `on_members` labels those that differ.

    In a truss, the bars with the `usual` stiffness get no label.
    """

    values: list[tuple[Math, str, float]]
    on_members: dict[str, Math]
    usual: Math


def stiffness_symbols(structure: Structure) -> StiffnessLegend:
    values, labels = [], dict.fromkeys(structure.members, EMPTY)
    for kind in ("EI", "EA", "GIt"):
        sizes = {
            n: getattr(m, kind) for n, m in structure.members.items() if kind != "EI" or not m.bar
        }
        distinct = list(dict.fromkeys(filter(None, sizes.values())))
        for i, size in enumerate(distinct, 1):
            symbol = indexed(letter(kind), i) if len(distinct) > 1 else letter(kind)
            values.append((symbol, kind, size))
            for name in sizes if len(set(sizes.values())) > 1 else ():
                if sizes[name] == size:
                    labels[name] = COMMA.join([labels[name], symbol])
    counts = Counter(labels.values())
    usual = (
        max(counts, key=counts.__getitem__) if structure.is_truss and EMPTY not in counts else EMPTY
    )
    return StiffnessLegend(
        values, {name: label for name, label in labels.items() if label != usual}, usual
    )
