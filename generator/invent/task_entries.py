"""What each method asks for. One wish always gives answers of the same names and points."""

from collections.abc import Iterable
from itertools import islice

from . import askable_values
from .askable_values import Pool
from .choose_results import ChosenResult, ResultChooser
from .draft import Draft, Entry
from .unknowns import Unknowns
from .wish import Wish

# Where one result comes from: the first pool, or one of those to fall back on.
Sources = tuple[Pool, ...]

ORDINATES = 2
UNITS = {"u": "mm", "w": "mm", "phi": "mrad", "kink": "mrad"}


def task_for(draft: Draft, wish: Wish, unknowns: Unknowns, chooser: ResultChooser) -> Entry:
    task: Entry = {"method": wish.method, "case": "load"}
    asks: Pool = {}
    if wish.method == "influence-line":
        task["path"] = [piece.name for piece in draft.deck]
        asks |= _influence_lines(draft, wish, chooser)
    elif wish.method == "displacement":
        asks |= _coefficients(wish, "restraint", "Z")
        asks |= _solutions(wish, "Y")
        asks |= _end_moment(draft, chooser)
        asks |= _forces(draft, wish, chooser, count=2)
    elif wish.method == "force":
        task["redundants"] = unknowns.redundants
        chooser.pass_over(unknowns.redundants)
        asks |= _coefficients(wish, "delta", "d")
        asks |= _solutions(wish, "X")
        asks |= _forces(draft, wish, chooser, count=2)
    elif wish.asks_movements and wish.unknowns:
        task["redundants"] = unknowns.redundants
        asks |= _solutions(wish, "X")
        asks |= _movements(draft, wish, chooser)
    elif wish.asks_movements:
        asks |= _forces(draft, wish, chooser, count=2)
        asks |= _movements(draft, wish, chooser)
    elif wish.kind == "beam":
        asks |= _forces(draft, wish, chooser, count=4)
    else:
        asks |= _forces(draft, wish, chooser, count=5)
    chooser.require_features_felt()
    task["ask"] = asks
    return task


def _coefficients(wish: Wish, key: str, letter: str) -> Pool:
    """From three unknowns on, many coefficients beside the diagonal are zero, and none is asked."""
    numbers = range(1, wish.unknowns + 1)
    pairs = [(i, 0) for i in numbers]
    if wish.unknowns == 2:
        pairs += [(1, 1), (1, 2), (2, 2)]
    else:
        pairs += [(i, i) for i in numbers]
    return {f"{letter}{i}{k}": {key: [i, k]} for i, k in pairs}


def _solutions(wish: Wish, unknown: str) -> Pool:
    return {f"{unknown}{i}": {unknown: i, "points": 2} for i in range(1, wish.unknowns + 1)}


def _forces(draft: Draft, wish: Wish, chooser: ResultChooser, count: int) -> Pool:
    """They are listed as they are worked out, so a bar that holds a beam comes first."""
    if wish.kind == "truss":
        sources = _sources_in_a_truss(draft, count)
        letters = "RN"
    else:
        sources = _sources_in_beams(draft)
        letters = "NRMQ" if draft.bars else "RMQN"
    results = [chooser.result(*pools) for pools in sources[:count]]

    def place(result: ChosenResult) -> tuple[int, str]:
        return letters.index(result.name[0]), result.name

    return _numbered("S", [result.entry for result in sorted(results, key=place)])


def _sources_in_a_truss(draft: Draft, count: int) -> list[Sources]:
    reactions = askable_values.reactions(draft)
    bars = askable_values.bar_forces(draft)
    if count <= 2:
        return [(bars, reactions), (bars,)]
    return [(reactions, bars), (bars,), (bars,), (bars,), (reactions, bars)]


def _sources_in_beams(draft: Draft) -> list[Sources]:
    reactions = askable_values.reactions(draft)
    bars = askable_values.bar_forces(draft)
    moments = askable_values.at_ends(draft, "M")
    in_spans = askable_values.in_spans(draft, "M")
    shears = askable_values.at_ends(draft, "Q")
    normals = askable_values.at_ends(draft, "N")
    return [
        (bars, reactions, shears, normals),
        (moments, in_spans, shears),
        (in_spans, moments, reactions, shears),
        (shears, reactions, normals, moments),
        (normals, reactions, shears),
    ]


def _end_moment(draft: Draft, chooser: ResultChooser) -> Pool:
    entry = chooser.result(askable_values.at_ends(draft, "M")).entry
    return {"M_end": {"end_moment": entry["M"], "at": entry["at"]}}


def _numbered(letter: str, entries: Iterable[Entry]) -> Pool:
    """All students share one answer form, so a name must not depend on the structure."""
    return {f"{letter}{i}": entry for i, entry in enumerate(entries, 1)}


def _movements(draft: Draft, wish: Wish, chooser: ResultChooser) -> Pool:
    sags = askable_values.shifts(draft, "w") | askable_values.in_spans(draft, "w")
    shifts = askable_values.shifts(draft, "u")
    turns = askable_values.rotations(draft)
    sources: list[Sources]
    if wish.kind == "truss":
        sources = [(sags, shifts), (shifts, sags)]
    elif wish.method == "deflection-line":
        sources = [(sags, shifts), (sags, shifts, turns)]
    else:
        sources = [(sags | shifts, turns), (turns, sags)]

    asks = []
    for pools in sources:
        entry = chooser.result(*pools).entry
        (kind,) = entry.keys() & UNITS.keys()
        asks.append(entry | {"unit": UNITS[kind], "points": 2})
    return _numbered("v", asks)


def _influence_lines(draft: Draft, wish: Wish, chooser: ResultChooser) -> Pool:
    """Each line is asked for with ordinates, and with its value under the loads."""
    positions = chooser.in_order(
        askable_values.load_positions(draft), askable_values.quarter_points(draft)
    )

    def ordinates(of: Entry) -> list[Entry]:
        places = dict(islice(chooser.ordinates(of, positions), ORDINATES))
        return [{"influence": of, **places[name]} for name in sorted(places)]

    def has_enough_ordinates(of: Entry) -> bool:
        return len(ordinates(of)) == ORDINATES

    asks: Pool = {}
    for i, pools in enumerate(_sources_of_influence_lines(draft, wish), 1):
        of = chooser.result(*pools, usable=has_enough_ordinates).entry
        asks |= _numbered(f"eta{i}", ordinates(of))
        asks[f"S{i}"] = {"influence": of, "under": "case", "points": 2}
    return asks


def _sources_of_influence_lines(draft: Draft, wish: Wish) -> list[Sources]:
    """Two lines where the structure is determinate, and else one."""
    reactions = askable_values.reactions(draft)
    bars = askable_values.bar_forces(draft)
    moments = askable_values.at_ends(draft, "M") | askable_values.in_spans(draft, "M")
    shears = askable_values.at_ends(draft, "Q")
    normals = askable_values.at_ends(draft, "N")
    if wish.unknowns == 0:
        return [(bars, reactions, normals), (moments, shears, bars)]
    if wish.kind == "truss":
        return [(bars,)]
    return [(moments | reactions | bars, normals)]
