"""Round stiffnesses that suit the loads, with springs and bars soft enough to take part."""

from ..fairness.rules import greatest_movement
from .draft import Draft, DraftMember
from .seeded_choices import Dice
from .stiffness_probe import Probe, spec_of
from .wish import Wish

ROUND = [n * 10**power for power in range(2, 7) for n in (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)]
LEAST = {"EI": 12000, "EA": 100000}
# The greatest movement under the usual values, as a share of the span.
DEFLECTION = {"beam": 1 / 450, "frame": 1 / 350, "truss": 1 / 900}


def add_stiffnesses(draft: Draft, wish: Wish, dice: Dice) -> None:
    main = "EA" if wish.kind == "truss" else "EI"
    draft.section[main] = main
    for piece in _stiffer(draft, wish, dice):
        draft.parameter("ratio", (1.5, 2), f"of the greater {main} to the lesser")
        piece.section[main] = f"ratio * {main}"
    for bar in draft.with_role("bar"):
        bar.section["EA"] = "EA"
        draft.levers["bar"] = "EA", 1000
    shares = _proportions(draft, wish)
    for name, (share, note) in shares.items():
        draft.parameter(name, (share * LEAST[main],), note)
    size = LEAST[main] * max(1, _deflection(draft, wish) / DEFLECTION[wish.kind])
    for name, (share, note) in shares.items():
        nearest = min(range(1, len(ROUND) - 1), key=lambda i: abs(ROUND[i] - share * size))
        draft.parameter(name, ROUND[nearest - 1 : nearest + 2], note)


def _stiffer(draft: Draft, wish: Wish, dice: Dice) -> list[DraftMember]:
    """The chords, the girder, the longest span, or nothing."""
    if wish.kind == "truss":
        # In a large truss, a stiffness on each bar would crowd the figure.
        return draft.with_role("chord") if len(draft.pieces) < 10 and dice.chance(0.5) else []
    if wish.kind == "frame":
        return draft.with_role("span", "overhang") if dice.chance(0.75) else []
    spans = draft.with_role("span")
    if not spans:
        return [piece for piece in draft.deck if piece.start.support or piece.end.support]
    longest = max(spans, key=lambda span: draft.usual(span.width)).bay
    stiffer = [span for span in spans if span.bay == longest]
    return stiffer if len(stiffer) < len(spans) and dice.chance(0.6) else []


def _proportions(draft: Draft, wish: Wish) -> dict[str, tuple[float, str]]:
    """Each stiffness as a multiple of the main one, and its note."""
    span = _span(draft, wish)
    if wish.kind == "truss":
        found = {"EA": (1.0, "kN"), "k": (0.8 / span, "spring, kN/m")}
    else:
        found = {"EI": (1.0, "kNm²"), "EA": (60 / span**2, "bar, kN")}
        turns = any(isinstance(j.support, dict) and "phi" in j.support for j in draft.joints)
        found["k"] = (6 / span, "spring, kNm/rad") if turns else (50 / span**3, "spring, kN/m")
    unused = {"k": "spring" not in draft.levers, "EA": "EI" in found and "bar" not in draft.levers}
    return {name: entry for name, entry in found.items() if not unused.get(name)}


def _span(draft: Draft, wish: Wish) -> float:
    """The longest bay, or else the width of the whole."""
    bays: dict[int, float] = {}
    for piece in draft.with_role("span"):
        bays[piece.bay] = bays.get(piece.bay, 0) + draft.usual(piece.width)
    xs = [draft.usual(joint.x) for joint in draft.joints]
    # A cantilever counts as half of a span.
    return max(bays.values(), default=(max(xs) - min(xs)) * (2 if wish.kind == "beam" else 1))


def _deflection(draft: Draft, wish: Wish) -> float:
    probe = Probe.of(spec_of(draft), draft.usual_values)
    return greatest_movement(probe.solution) / _span(draft, wish)
