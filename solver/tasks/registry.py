"""The one list of methods, with all that the rest of the package needs to know of each.

It is data alone. A method's code is imported by its name when a task first uses it.
"""

from dataclasses import dataclass

from ...errors import NotApplicableError
from ..model import quantities as q
from ..model.quantities import Quantity

AUTO = "auto"


@dataclass(frozen=True)
class Method:
    """`keys` are the keys of a task that this method brings; it takes the `borrowed_keys` too.

    Without `needs_stability`, it also treats a structure that can move. If it
    `ignores_stretching`, its pages need not say which members are inextensible.
    """

    name: str
    keys: tuple[str, ...] = ()
    borrowed_keys: tuple[str, ...] = ()
    needs_loads: bool = True
    needs_stability: bool = True
    ignores_stretching: bool = False
    finds_deflections: bool = False

    @property
    def module(self) -> str:
        """Its module in solver/methods/, and in output/explain/methods/."""
        return self.name.replace("-", "_")

    @property
    def has_travelling_load(self) -> bool:
        return self.takes("path")

    def takes(self, key: str) -> bool:
        return key in self.keys or key in self.borrowed_keys


# In the order in which two semesters usually teach them, which is that of `baustatik list`.
_IN_ORDER = (
    Method("determinacy", needs_loads=False, needs_stability=False, ignores_stretching=True),
    Method("equilibrium", ignores_stretching=True),
    Method("integration", ignores_stretching=True),
    Method("virtual-work", borrowed_keys=("redundants", "symmetry")),
    Method(
        "deflection-line",
        keys=("spacing",),
        borrowed_keys=("redundants",),
        finds_deflections=True,
    ),
    Method("analogy", ignores_stretching=True),
    Method("force", keys=("redundants", "symmetry")),
    Method("displacement", keys=("unknowns",), borrowed_keys=("symmetry",)),
    Method(
        "influence-line",
        keys=("lines", "path", "travelling", "live", "train"),
        borrowed_keys=("redundants", "spacing"),
        needs_loads=False,
    ),
    Method(AUTO, borrowed_keys=("redundants", "unknowns", "symmetry")),
)
METHODS = {method.name: method for method in _IN_ORDER}


def rank_of(name: str) -> int:
    return list(METHODS).index(name)


def owner_of(key: str) -> Method | None:
    """The method that brings this key of a task. A key that every task takes has none."""
    for method in METHODS.values():
        if key in method.keys:
            return method
    return None


def method_for(quantity: Quantity) -> str:
    """A method that gives this quantity, on any structure."""
    match quantity:
        case q.Restraint() | q.Unknown():
            return "displacement"
        case q.Influence() | q.Evaluation():
            return "influence-line"
        case q.Determinacy():
            return "determinacy"
        case q.Extreme(kind="w"):
            return "deflection-line"
        case q.SectionForce(kind="Mt") | q.Displacement(kind="twist"):
            return "analogy"
        case q.SectionForce(kind="Qy" | "Qz" | "My" | "Mz"):
            return "integration"
        case q.Displacement() | q.Relative():
            return "virtual-work"
    return "force"


def not_given(quantity: Quantity) -> NotApplicableError:
    return NotApplicableError(
        "this method does not give that value. Ask for it in a task with method = "
        f'"{method_for(quantity)}".'
    )
