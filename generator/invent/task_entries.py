"""What each method asks for. One wish always gives answers of the same names and points."""

from collections.abc import Iterable
from itertools import islice

from . import askable_values
from .askable_values import Pool
from .choose_results import ResultChooser
from .draft import Draft, Entry
from .unknowns import Unknowns
from .wish import Wish

ORDINATES = 2
UNITS = {"u": "mm", "w": "mm", "phi": "mrad", "kink": "mrad"}


def task_for(draft: Draft, wish: Wish, unknowns: Unknowns, chooser: ResultChooser) -> Entry:
    task: Entry = {"method": wish.method, "case": "load"}
    if wish.method == "influence-line":
        task["path"] = [piece.name for piece in draft.deck]
        asks = _influence_lines(draft, wish, chooser)
    elif wish.method == "displacement":
        asks = _equations(wish, "restraint", "Z", "Y") | _end_moment(draft, chooser)
        asks |= _forces(draft, wish, chooser, 2)
    elif wish.method == "force":
        task["redundants"] = unknowns.redundants
        chooser.pass_over(unknowns.redundants)
        asks = _equations(wish, "delta", "d", "X") | _forces(draft, wish, chooser, 2)
    elif wish.asks_movements and wish.unknowns:
        task["redundants"] = unknowns.redundants
        asks = _solutions(wish, "X") | _movements(draft, wish, chooser)
    elif wish.asks_movements:
        asks = _forces(draft, wish, chooser, 2) | _movements(draft, wish, chooser)
    else:
        asks = _forces(draft, wish, chooser, 4 if wish.kind == "beam" else 5)
    chooser.require_features_felt()
    return task | {"ask": asks}


def _equations(wish: Wish, key: str, letter: str, unknown: str) -> Pool:
    """From three unknowns on, many coefficients beside the diagonal are zero, and none is asked."""
    numbers = range(1, wish.unknowns + 1)
    pairs = [(i, 0) for i in numbers]
    pairs += [(i, k) for i in numbers for k in numbers if i == k or i < k == wish.unknowns == 2]
    return {f"{letter}{i}{k}": {key: [i, k]} for i, k in pairs} | _solutions(wish, unknown)


def _solutions(wish: Wish, unknown: str) -> Pool:
    return {f"{unknown}{i}": {unknown: i, "points": 2} for i in range(1, wish.unknowns + 1)}


def _forces(draft: Draft, wish: Wish, chooser: ResultChooser, count: int) -> Pool:
    """Each kind of result has others to fall back on. They are listed as they are worked out."""
    reactions, bars = askable_values.reactions(draft), askable_values.bar_forces(draft)
    kinds: list[tuple[Pool, ...]]
    if wish.kind == "truss":
        first = (bars, reactions) if count < 3 else (reactions, bars)
        kinds = [first, (bars,), (bars,), (bars,), (reactions, bars)]
    else:
        moments, shears = askable_values.at_ends(draft, "M"), askable_values.at_ends(draft, "Q")
        in_spans, normals = askable_values.in_spans(draft, "M"), askable_values.at_ends(draft, "N")
        kinds = [
            (bars, reactions, shears, normals),
            (moments, in_spans, shears),
            (in_spans, moments, reactions, shears),
            (shears, reactions, normals, moments),
            (normals, reactions, shears),
        ]
    found = [option for pools in kinds[:count] for option in chooser.result(*pools).items()]
    order = "NRMQ" if bars and wish.kind != "truss" else "RMQN"
    found.sort(key=lambda option: (order.index(option[0][0]), option[0]))
    return _numbered("S", (entry for _, entry in found))


def _end_moment(draft: Draft, chooser: ResultChooser) -> Pool:
    (entry,) = chooser.result(askable_values.at_ends(draft, "M")).values()
    return {"M_end": {"end_moment": entry["M"], "at": entry["at"]}}


def _numbered(letter: str, entries: Iterable[Entry]) -> Pool:
    """All students share one answer form, so a name must not depend on the structure."""
    return {f"{letter}{i}": entry for i, entry in enumerate(entries, 1)}


def _movements(draft: Draft, wish: Wish, chooser: ResultChooser) -> Pool:
    sags = askable_values.shifts(draft, "w") | askable_values.in_spans(draft, "w")
    shifts, turns = askable_values.shifts(draft, "u"), askable_values.rotations(draft)
    kinds: list[tuple[Pool, ...]]
    if wish.kind == "truss":
        kinds = [(sags, shifts), (shifts, sags)]
    elif wish.method == "deflection-line":
        kinds = [(sags, shifts), (sags, shifts, turns)]
    else:
        kinds = [(sags | shifts, turns), (turns, sags)]
    found = [entry for pools in kinds for entry in chooser.result(*pools).values()]
    return _numbered("v", (e | {"unit": UNITS[next(iter(e))], "points": 2} for e in found))


def _influence_lines(draft: Draft, wish: Wish, chooser: ResultChooser) -> Pool:
    """Two straight lines or one curved one, each with ordinates and its value under the loads."""
    moments = askable_values.at_ends(draft, "M") | askable_values.in_spans(draft, "M")
    bars, reactions = askable_values.bar_forces(draft), askable_values.reactions(draft)
    shears, normals = askable_values.at_ends(draft, "Q"), askable_values.at_ends(draft, "N")
    kinds: list[tuple[Pool, ...]] = [(bars, reactions, normals), (moments, shears, bars)]
    if wish.unknowns:
        kinds = [(bars if wish.kind == "truss" else moments | reactions | bars, normals)]
    positions = chooser.in_order(
        askable_values.load_positions(draft), askable_values.quarter_points(draft)
    )

    def ordinates(of: Entry) -> list[Entry]:
        found = sorted(islice(chooser.ordinates(of, positions), ORDINATES))
        return [{"influence": of, **place} for _, place in found]

    asks: Pool = {}
    for i, pools in enumerate(kinds, 1):
        (of,) = chooser.result(*pools, usable=lambda of: len(ordinates(of)) == ORDINATES).values()
        asks |= _numbered(f"eta{i}", ordinates(of))
        asks[f"S{i}"] = {"influence": of, "under": "case", "points": 2}
    return asks
