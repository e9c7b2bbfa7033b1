"""Round stiffnesses that suit the loads, with springs and bars soft enough to take part."""

from itertools import product
from typing import NamedTuple

from ..fairness.rules import greatest_movement
from .draft import Draft, DraftMember
from .fittings import ROTATIONAL_SPRING
from .seeded_choices import Dice
from .stiffness_probe import Probe, spec_of
from .wish import Wish

LEADING_DIGITS = (10, 12, 15, 20, 25, 30, 40, 50, 60, 80)
# 1000, 1200, 1500 and so on, up to 80 million.
ROUND = [digits * 10**power for power, digits in product(range(2, 7), LEADING_DIGITS)]
LEAST = {"EI": 12000, "EA": 100000}
# The greatest movement under the usual values, as a share of the span.
DEFLECTION = {"beam": 1 / 450, "frame": 1 / 350, "truss": 1 / 900}


class Proportion(NamedTuple):
    """A stiffness as a multiple of the main one, and the note on its parameter."""

    share: float
    note: str


def add_stiffnesses(draft: Draft, wish: Wish, dice: Dice) -> None:
    """All stiffnesses are tried at their least, and then raised together as far as is needed.

    A beam of 6 m may sag by 6 / 450 m = 13.3 mm. If it sags by 30 mm with EI = 12 000, it needs
    2.25 times that, 27 000. The nearest round value is 25 000, so EI is 20 000, 25 000 or 30 000.
    """
    main = "EA" if wish.kind == "truss" else "EI"
    draft.section[main] = main
    for piece in _stiffer(draft, wish, dice):
        draft.parameter("ratio", (1.5, 2), f"of the greater {main} to the lesser")
        piece.section[main] = f"ratio * {main}"
    for bar in draft.with_role("bar"):
        bar.section["EA"] = "EA"
        draft.levers["bar"] = "EA", 1000

    proportions = _proportions(draft, wish)
    for name, (share, note) in proportions.items():
        draft.parameter(name, (share * LEAST[main],), note)
    excess = _deflection(draft, wish) / DEFLECTION[wish.kind]
    size = LEAST[main] * max(1, excess)
    for name, (share, note) in proportions.items():
        draft.parameter(name, _round_values_near(share * size), note)


def _round_values_near(size: float) -> list[int]:
    """The nearest, between its two neighbours."""
    nearest = min(range(1, len(ROUND) - 1), key=lambda i: abs(ROUND[i] - size))
    return ROUND[nearest - 1 : nearest + 2]


def _stiffer(draft: Draft, wish: Wish, dice: Dice) -> list[DraftMember]:
    """The chords, the girder, the longest span, or nothing."""
    if wish.kind == "beam":
        return _stiffer_part_of_beam(draft, dice)
    if wish.kind == "frame" and dice.chance(0.75):
        return draft.with_role("span", "overhang")
    # In a large truss, a stiffness on each bar would crowd the figure.
    if wish.kind == "truss" and len(draft.pieces) < 10 and dice.chance(0.5):
        return draft.with_role("chord")
    return []


def _stiffer_part_of_beam(draft: Draft, dice: Dice) -> list[DraftMember]:
    spans = draft.with_role("span")
    if not spans:  # A cantilever is stiffer at its clamp.
        return [piece for piece in draft.deck if piece.start.support or piece.end.support]
    longest = max(spans, key=lambda span: draft.usual(span.width))
    stiffer = [span for span in spans if span.bay == longest.bay]
    if len(stiffer) < len(spans) and dice.chance(0.6):
        return stiffer
    return []


def _proportions(draft: Draft, wish: Wish) -> dict[str, Proportion]:
    span = _span(draft, wish)
    found = {}
    if wish.kind == "truss":
        found["EA"] = Proportion(1.0, "kN")
    else:
        found["EI"] = Proportion(1.0, "kNm²")
    if "bar" in draft.levers:
        found["EA"] = Proportion(60 / span**2, "bar, kN")
    if "spring" in draft.levers:
        found["k"] = _spring(draft, wish, span)
    return found


def _spring(draft: Draft, wish: Wish, span: float) -> Proportion:
    if wish.kind == "truss":
        return Proportion(0.8 / span, "spring, kN/m")
    if any(joint.support == ROTATIONAL_SPRING for joint in draft.joints):
        return Proportion(6 / span, "spring, kNm/rad")
    return Proportion(50 / span**3, "spring, kN/m")


def _span(draft: Draft, wish: Wish) -> float:
    """The longest bay, or else the width of the whole."""
    bays: dict[int, float] = {}
    for piece in draft.with_role("span"):
        bays[piece.bay] = bays.get(piece.bay, 0) + draft.usual(piece.width)
    if bays:
        return max(bays.values())
    xs = [draft.usual(joint.x) for joint in draft.joints]
    width = max(xs) - min(xs)
    if wish.kind == "beam":
        return 2 * width  # A cantilever counts as half of a span.
    return width


def _deflection(draft: Draft, wish: Wish) -> float:
    probe = Probe.of(spec_of(draft), draft.usual_values)
    return greatest_movement(probe.solution) / _span(draft, wish)
