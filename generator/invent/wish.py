"""What a lecturer asks for, and the wishes that mechanics rules out."""

from collections.abc import Iterable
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
ONLY_INDETERMINATE = ("force", "displacement")
# The methods for one straight beam, each with a method that takes any shape.
ONLY_STRAIGHT = {"analogy": "virtual-work", "integration": "equilibrium"}


@dataclass(frozen=True)
class Wish:
    """`unknowns` counts rotations and sways for the displacement method, and else redundants."""

    kind: str
    method: str
    unknowns: int
    features: tuple[str, ...] = ()

    def has(self, feature: str) -> bool:
        return feature in self.features

    def has_any(self, features: Iterable[str]) -> bool:
        return any(self.has(feature) for feature in features)

    @property
    def asks_movements(self) -> bool:
        if self.method == "auto":
            return self.unknowns == 0 and self.has_any(YIELDING)
        return self.method in ("virtual-work", "deflection-line", "analogy")

    @property
    def needs_stiffness(self) -> bool:
        return self.unknowns > 0 or self.asks_movements

    @property
    def counts_redundants(self) -> bool:
        """Otherwise `unknowns` counts movements, or for "auto" whichever of the two are fewer."""
        if self.unknowns == 0 or self.kind == "truss":
            return True
        return self.method not in ("displacement", "auto")

    def __str__(self) -> str:
        noun = "unknown" if self.unknowns == 1 else "unknowns"
        text = f'{self.kind} for method "{self.method}" with {self.unknowns} {noun}'
        if self.features:
            text += f" and the features {', '.join(self.features)}"
        return text


def wish_of(entry: WishEntry) -> Wish:
    unknowns = entry.unknowns
    if unknowns is None:
        unknowns = 1 if entry.method in ONLY_INDETERMINATE else 0
    return Wish(entry.kind, entry.method, unknowns, tuple(entry.features))


def checked(wish: Wish) -> Wish:
    """The wish in one spelling, whatever the order of its features."""
    _require_known("kind", wish.kind, tuple(METHODS_FOR))
    _require_known(f"method for an invented {wish.kind}", wish.method, METHODS_FOR[wish.kind])
    for feature in wish.features:
        _require_known("feature", feature, FEATURES)

    features = [feature for feature in FEATURES if wish.has(feature)]
    if wish.kind == "truss":
        features = [feature for feature in features if feature not in OF_A_TRUSS]
    wish = replace(wish, features=tuple(features))

    _check_unknowns(wish)
    for feature in wish.features:
        _check_feature(wish, feature)
    return wish


def _require_known(what: str, name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise InputError(
            f'"{name}" is not a {what}.{suggestion(name, known)} Use one of {", ".join(known)}.'
        )


def _check_unknowns(wish: Wish) -> None:
    most = MOST_UNKNOWNS[wish.kind]
    if wish.method in ONLY_DETERMINATE and wish.unknowns:
        raise InputError(
            f'method "{wish.method}" is for determinate structures. Leave `unknowns` out, or use '
            'method "force".'
        )
    if wish.method in ONLY_INDETERMINATE and not wish.unknowns:
        raise InputError(
            f'method "{wish.method}" has nothing to do without unknowns. Set `unknowns` to 1 or '
            'more, or use method "equilibrium".'
        )
    if not 0 <= wish.unknowns <= most:
        raise InputError(
            f"an invented {wish.kind} has at most {most} unknowns, so that it can be solved by "
            f"hand. Set `unknowns` to {most} or fewer, or write a template."
        )


def _check_feature(wish: Wish, feature: str) -> None:
    if wish.method == "influence-line" and feature in ("temperature", "settlement"):
        raise InputError(
            f'"{feature}" changes no influence line. Remove it, or use method "force".'
        )
    if feature in YIELDING and not wish.needs_stiffness:
        if wish.method == "influence-line":
            remedy = "set `unknowns` to 1 or more"
        else:
            remedy = 'use method "virtual-work"'
        raise InputError(
            f'"{feature}" changes no force in a determinate structure. Remove it, or {remedy}.'
        )
    if feature in ("bar", "inclined") and wish.method in ONLY_STRAIGHT:
        raise InputError(
            f'method "{wish.method}" is for one straight beam. Remove "{feature}", or use '
            f'method "{ONLY_STRAIGHT[wish.method]}".'
        )
