"""Why half of a structure is enough, and what that half looks like."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ....solver.calculation.tree import Expr, Number, Step
from ....solver.methods.symmetry.folded_loads import LINE_KINDS
from ....solver.methods.symmetry.half_case import HalfCase
from ....solver.methods.symmetry.half_system import HalfSystem
from ....solver.methods.symmetry.load_parts import HalfLoad
from ....solver.methods.symmetry.working import MirroredWorking
from ....solver.model.quantities import (
    ANGLE,
    FORCE,
    LENGTH,
    MOMENT,
    Delta,
    Dimension,
    Reaction,
    ReducedLength,
    Restraint,
    Unknown,
)
from ....solver.model.structure import FREEDOMS, RIGID, Member, Support
from ...figures.half_systems import half_figure
from ...model.document import Rich
from ...model.drawing import Drawing
from ...model.formula import EMPTY, GAP, Math, fenced, word
from ...model.parse_tex import tex
from ...notation.numbers import calculation, label_number
from ...notation.quantity_symbols import (
    ends_of,
    indexed,
    letter,
    name_of,
    span_of,
    spring_symbol,
    stiffness_symbols,
)
from ..givens import state_reference
from ..writer import Writer
from .half_writer import HalfWriter, of_part, part_letter

# By the freedoms that a support on the axis holds rigidly.
SUPPORT_NAMES = {
    ("u", "w", "phi"): "symmetry.clamp",
    ("u", "phi"): "symmetry.sliding_clamp",
    ("u", "w"): "symmetry.pin",
    ("u",): "symmetry.upright_roller",
    ("w",): "symmetry.roller",
    ("phi",): "symmetry.rotation_held",
}
PER_LENGTH = FORCE.per(LENGTH)
# Each kind of load with its letter and its dimension. Temperatures have none.
LOAD_LETTERS: dict[str, tuple[str, Dimension | None]] = {
    "Fx": ("F_x", FORCE),
    "Fz": ("F_z", FORCE),
    "moment": ("M_L", MOMENT),
    "qx": ("q_x", PER_LENGTH),
    "qz": ("q_z", PER_LENGTH),
    "q": ("q", PER_LENGTH),
    "n": ("n", PER_LENGTH),
    "m": ("m", FORCE),
    "T": ("T", None),
    "dT": (r"\Delta T", None),
    "u": ("u", LENGTH),
    "w": ("w", LENGTH),
    "phi": (r"\varphi", ANGLE),
}


def prescribe_half(w: Writer, working: MirroredWorking) -> HalfWriter:
    """On the worksheet, where answers refer to it. Returns the pen for what is to be drawn on it."""
    case = working.halves[0].case
    asks = working.task.asks.values()
    if any(isinstance(ask, Delta | Restraint | Unknown | ReducedLength) for ask in asks):
        # The whole structure's pen knows the symbols of the given stiffnesses.
        scales_deltas = any(isinstance(ask, Delta) for ask in asks)
        state_reference(w, case.analysis.reference(), scales_deltas)
    pen = HalfWriter(w, case)
    if w.first_time(case):
        w.introduce("symmetry.use_half")
        pen.figures(drawn_half(pen, case))
    else:
        w.say("symmetry.use_same_half")
    return pen


def axis_in_words(w: Writer, half: HalfSystem) -> Iterator[Rich]:
    mirror = half.mirror
    nodes = [name_of(node) for node in w.structure.nodes if mirror.is_on_axis(node)]
    members = [span_of(name) for name, image in mirror.members.items() if name == image]
    if nodes:
        yield w.words("symmetry.axis_nodes", nodes=w.words.listing(nodes))
    elif members:
        yield w.words("symmetry.axis_members", members=w.words.listing(members))
    else:
        yield w.words("symmetry.axis")
    if node := mirror.lone_hold:
        reaction = w.symbol(Reaction("Rh", node)) + tex("=0")
        yield w.words("symmetry.lone_hold", node=name_of(node), reaction=reaction)


def describe_half(w: HalfWriter, case: HalfCase, is_split: bool) -> None:
    """Its supports and members, and the values that differ from the given ones."""
    half = w.half
    lines = []
    if w.first_time((half, "described")):
        sentences = [_rule(w), *_axis_members(w), *_crossing_bars(w), *_new_supports(w)]
        lines += [*_new_lengths(w), *_halved_stiffnesses(w), *_new_reduced_lengths(w, case)]
        if springs := list(_halved_springs(w)):
            sentences.append(w.words("symmetry.shared_springs"))
            lines += springs
    else:
        sentences = [w.words("symmetry.same_half")]
    w.text(*sentences, *_loads_on_axis(w, case), introduces=True)
    loads = [line for entry in case.part for line in _load_lines(w, entry, is_split)]
    w.formulas(GAP.join([*w.new_on_the_page(lines), *dict.fromkeys(loads)]), keep=True)


def drawn_half(w: HalfWriter, case: HalfCase, title: Math = EMPTY) -> Drawing:
    labels = {}
    for member in w.half.on_axis:
        if found := _stiffness_of(w.half, member):
            symbol, _, _ = found
            labels[member.name] = symbol + tex("/2")
    return half_figure(w.view, case.loads, w.half.mirror.axis, labels, title)


def _rule(w: HalfWriter) -> Rich:
    if w.half.is_symmetric and w.structure.is_truss:
        return w.words("symmetry.rule_s_truss")
    return w.words(f"symmetry.rule_{part_letter(w.half)}")


def _new_supports(w: HalfWriter) -> Iterator[Rich]:
    """Those on the axis that hold more than the whole structure's own."""
    nodes: dict[str, list[Math]] = defaultdict(list)
    for node, support in w.structure.supports.items():
        held = _rigid_freedoms(support)
        own = _rigid_freedoms(w.half.whole.supports.get(node, Support(node)))
        if w.half.folding.is_on_axis(node) and held != own and held in SUPPORT_NAMES:
            nodes[SUPPORT_NAMES[held]].append(name_of(node))
    if nodes:
        kinds = (w.words(key, nodes=w.words.listing(names)) for key, names in nodes.items())
        yield w.words("symmetry.supports", supports=w.words.listing(kinds))


def _rigid_freedoms(support: Support) -> tuple[str, ...]:
    return tuple(freedom for freedom in FREEDOMS if support.stiffness(freedom) == RIGID)


def _axis_members(w: HalfWriter) -> Iterator[Rich]:
    half = w.half
    for column in half.columns:
        key = "symmetry.column" if len(column.members) == 1 else "symmetry.columns"
        nodes = w.words.listing(map(name_of, column.carried))
        yield w.words(key, members=_listed(w, column.members), nodes=nodes)
    if half.on_axis:
        key = "symmetry.as_bar" if half.is_symmetric else "symmetry.as_beam"
        yield w.words(key, members=_listed(w, half.on_axis))
    if half.left_out and not half.is_symmetric:
        key = "symmetry.idle_bar" if len(half.left_out) == 1 else "symmetry.idle_bars"
        yield w.words(key, members=_listed(w, half.left_out))


def _crossing_bars(w: HalfWriter) -> Iterator[Rich]:
    half = w.half
    for node, meeting in w.structure.attached.items():
        if node in half.whole.nodes or not meeting[0].bar:
            continue
        if len(meeting) == 1:
            yield w.words("symmetry.cut_bar", member=span_of(meeting[0].name), node=name_of(node))
        else:
            crossing = [half.folding.origins[member.name] for member in meeting]
            yield w.words("symmetry.crossing", members=_listed(w, crossing), node=name_of(node))


def _loads_on_axis(w: HalfWriter, case: HalfCase) -> Iterator[Rich]:
    if any(entry.is_shared for entry in case.part):
        yield w.words("symmetry.shared_loads")
    settled = {entry.place.node for entry in case.part if entry.place.kind == "w"}
    for column in w.half.columns:
        if column.foot in settled:
            nodes = w.words.listing(map(name_of, column.carried))
            yield w.words("symmetry.settles", foot=name_of(column.foot), nodes=nodes)


def _listed(w: Writer, members: Iterable[Member]) -> Rich:
    return w.words.listing(span_of(member.name) for member in members)


def _new_lengths(w: HalfWriter) -> Iterator[Math]:
    """A level member is halved. Crossing bars are measured as far as the axis."""
    for name, member in w.structure.members.items():
        origin = w.half.folding.origins[name]
        if origin.name == name:
            continue
        if w.half.mirror.partner(origin) is origin:
            halved = Step(Number(origin.length) / 2, LENGTH)
            yield w.line(indexed(tex("l"), ends_of(name)), halved)
        else:
            yield _rise_to_axis(w, member, origin)


def _new_reduced_lengths(w: HalfWriter, case: HalfCase) -> Iterator[Math]:
    """After the whole structure's table, these lines take the place of the half's."""
    reference = case.analysis.reference()
    if not case.analysis.asks_whole_lengths or not w.first_time(reference):
        return
    for member in reference.members:
        is_changed = member.name not in w.half.whole.members or member in w.half.on_axis
        if is_changed and (reference.stiffness(member) or not reference.value):
            yield w.line(w.symbol(ReducedLength(member.name)), reference.reduced_length(member))


def _rise_to_axis(w: Writer, part: Member, whole: Member) -> Math:
    rise = Number(abs(whole.end.z - whole.start.z))
    run = Number(abs(whole.end.x - whole.start.x))
    to_axis = Number(abs(part.end.x - part.start.x))
    symbol = indexed(tex(r"\Delta z"), ends_of(part.name))
    return w.line(symbol, Step(rise * to_axis / run, LENGTH))


def _stiffness_of(half: HalfSystem, member: Member) -> tuple[Math, str, float | None] | None:
    """The symbol, the kind and the size of the whole stiffness of a member on the axis."""
    origin = half.folding.origins[member.name]
    kind = "EA" if half.is_symmetric else "EI"
    size = getattr(origin, kind)
    for symbol, other_kind, value in stiffness_symbols(half.whole).values:
        if (other_kind, value) == (kind, size):
            return symbol, kind, size
    if kind == "EI":
        return letter(kind), kind, None
    return None


def _halved_stiffnesses(w: HalfWriter) -> Iterator[Math]:
    for member in w.half.on_axis:
        _, kind, size = _stiffness_of(w.half, member) or (EMPTY, "", None)
        if size:
            dimension = FORCE if kind == "EA" else Dimension(1, 2)
            symbol = indexed(letter(kind), ends_of(member.name))
            yield w.line(symbol, Step(Number(size) / 2, dimension))


def _halved_springs(w: HalfWriter) -> Iterator[Math]:
    whole = w.half.whole
    for node, support in w.structure.supports.items():
        if not w.half.folding.is_on_axis(node):
            continue
        for freedom in support.held:
            if support.stiffness(freedom) != RIGID:
                own = whole.supports[node]
                symbol = spring_symbol(whole, own, freedom) + tex("/2")
                unit = f"{w.unit(MOMENT)}/rad" if freedom == "phi" else "kN/m"
                halved = Step(Number(own.stiffness(freedom)) / 2)
                yield calculation(symbol, EMPTY, halved, unit if w.has_units else "")


def _load_lines(w: HalfWriter, entry: HalfLoad, is_split: bool) -> Iterator[Math]:
    """For each of its values that is not simply given."""
    name, dimension = LOAD_LETTERS[entry.place.kind]
    for x, size in zip(entry.stations, entry.sizes, strict=True):
        if isinstance(size, Number):
            continue
        symbol = _on_its_place(tex(name), entry)
        if is_split:
            symbol = of_part(symbol, w.half)
        yield _load_line(w, symbol + _position(entry, x), size, dimension)


def _on_its_place(symbol: Math, entry: HalfLoad) -> Math:
    place = entry.place
    if place.member is None:
        return indexed(symbol, name_of(str(place.node)))
    return indexed(symbol, ends_of(place.member.name))


def _position(entry: HalfLoad, x: float) -> Math:
    """(2), or (0 … 2) for a uniform load on a part of its member."""
    place = entry.place
    if place.member is None or place.kind in ("T", "dT"):
        return EMPTY
    if place.kind not in LINE_KINDS or len(entry.sizes) > 1:
        return fenced(label_number(x))
    if (place.start, place.end) == (0, place.member.length):
        return EMPTY
    return fenced(label_number(place.start) + word("…") + label_number(place.end))


def _load_line(w: Writer, symbol: Math, size: Expr, dimension: Dimension | None) -> Math:
    if dimension is None:
        return calculation(symbol, EMPTY, Step(size), "K" if w.has_units else "")
    return w.line(symbol, Step(size, dimension))
