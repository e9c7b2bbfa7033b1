"""What a lecturer asks for, and the wishes that mechanics rules out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import get_args

from ...errors import InputError
from ..formats.expressions import suggestion
from ..formats.sheet_file import Feature, WishEntry

FEATURES: tuple[str, ...] = get_args(Feature)
# Every truss has these.
OF_A_TRUSS = ("hinge", "bar", "inclined")
# These change no force in a determinate structure.
YIELDING = ("spring", "temperature", "settlement")
MOST_UNKNOWNS = {"beam": 4, "frame": 4, "truss": 3}
EVERYWHERE = ("force", "equilibrium", "virtual-work", "influence-line", "auto")
METHODS_FOR = {
    "beam": (*EVERYWHERE, "displacement", "deflection-line", "analogy", "integration"),
    "frame": (*EVERYWHERE, "displacement", "deflection-line"),
    "truss": EVERYWHERE,
}
ONLY_DETERMINATE = ("equilibrium", "integration", "analogy")


@dataclass(frozen=True)
class Wish:
    """`unknowns` counts rotations and sways for the displacement method, and else redundants."""

    kind: str
    method: str
    unknowns: int
    features: tuple[str, ...] = ()

    def has(self, feature: str) -> bool:
        return feature in self.features

    @property
    def asks_movements(self) -> bool:
        if self.method == "auto":
            return not self.unknowns and any(map(self.has, YIELDING))
        return self.method in ("virtual-work", "deflection-line", "analogy")

    @property
    def needs_stiffness(self) -> bool:
        return self.unknowns > 0 or self.asks_movements

    @property
    def counts_redundants(self) -> bool:
        return not self.unknowns or self.method not in ("displacement", "auto")

    def __str__(self) -> str:
        features = f" and the features {', '.join(self.features)}" if self.features else ""
        unknowns = f"{self.unknowns} unknown{'s' * (self.unknowns != 1)}"
        return f'{self.kind} for method "{self.method}" with {unknowns}{features}'


def wish_of(entry: WishEntry) -> Wish:
    unknowns = entry.unknowns
    if unknowns is None:
        unknowns = 1 if entry.method in ("force", "displacement") else 0
    return Wish(entry.kind, entry.method, unknowns, tuple(entry.features))


def checked(wish: Wish) -> Wish:
    """The wish in one spelling, whatever the order of its features."""
    _require_known("kind", wish.kind, tuple(METHODS_FOR))
    _require_known(f"method for an invented {wish.kind}", wish.method, METHODS_FOR[wish.kind])
    for feature in wish.features:
        _require_known("feature", feature, FEATURES)
    given = OF_A_TRUSS if wish.kind == "truss" else ()
    wish = replace(wish, features=tuple(f for f in FEATURES if wish.has(f) and f not in given))
    for objection in (*_against_unknowns(wish), *_against_features(wish)):
        raise InputError(objection)
    return wish


def _require_known(what: str, name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise InputError(
            f'"{name}" is not a {what}.{suggestion(name, known)} Use one of {", ".join(known)}.'
        )


def _against_unknowns(wish: Wish) -> Iterator[str]:
    most = MOST_UNKNOWNS[wish.kind]
    if wish.method in ONLY_DETERMINATE and wish.unknowns:
        yield (
            f'method "{wish.method}" is for determinate structures. Leave `unknowns` out, or use '
            'method "force".'
        )
    if wish.method in ("force", "displacement") and not wish.unknowns:
        yield (
            f'method "{wish.method}" has nothing to do without unknowns. Set `unknowns` to 1 or '
            'more, or use method "equilibrium".'
        )
    if not 0 <= wish.unknowns <= most:
        yield (
            f"an invented {wish.kind} has at most {most} unknowns, so that it can be solved by "
            f"hand. Set `unknowns` to {most} or fewer, or write a template."
        )


def _against_features(wish: Wish) -> Iterator[str]:
    for feature in wish.features:
        if wish.method == "influence-line" and feature in ("temperature", "settlement"):
            yield f'"{feature}" changes no influence line. Remove it, or use method "force".'
        if feature in YIELDING and not wish.needs_stiffness:
            remedy = "set `unknowns` to 1 or more"
            if wish.method != "influence-line":
                remedy = 'use method "virtual-work"'
            yield f'"{feature}" changes no force in a determinate structure. Remove it, or {remedy}.'
        if feature in ("bar", "inclined") and wish.method in ("analogy", "integration"):
            other = "virtual-work" if wish.method == "analogy" else "equilibrium"
            yield (
                f'method "{wish.method}" is for one straight beam. Remove "{feature}", or use '
                f'method "{other}".'
            )
