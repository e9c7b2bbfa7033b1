"""The bars that a glance at one joint shows to carry no force."""

from collections.abc import Hashable, Mapping
from enum import Enum

from ...algebra.scalars import snap
from ...calculation.solve_in_order import Equation, Stage
from ...calculation.tree import Number, Step, Sum
from ...hand.resultants import Action
from ...model.quantities import FORCE, Reaction, SectionForce
from .bodies import Body, Bond
from .sums import Sums


class ZeroRule(Enum):
    """Why a bar is free of force. Bars that are known to be so already do not count."""

    LAST_BAR = "last_bar"  # It is alone at an unloaded joint.
    TWO_BARS = "two_bars"  # Two bars meet at an angle in an unloaded joint.
    LOAD_IN_LINE = "load_in_line"  # The load acts along the other bar.
    BARS_IN_LINE = "bars_in_line"  # The other bars of an unloaded joint lie on one line.


def zero_bar_at(sums: Sums, joint: Body, values: Mapping[Hashable, Step]) -> Stage | None:
    """All rules are one: if all other forces lie on one line, nothing balances a bar across it."""
    bars: dict[Bond, Action] = {}
    outer = [load.action for load in sums.loads(joint)]
    for bond, action in sums.bonds(joint).items():
        if bond in values and not values[bond].value:
            continue
        if isinstance(bond, Reaction):
            outer.append(action)
        elif isinstance(bond, SectionForce) and sums.structure.members[bond.member].bar:
            bars[bond] = action
        else:
            return None
    zeros = []
    for bar, action in bars.items():
        others = [*outer, *(line for other, line in bars.items() if other != bar)]
        if bar not in values and _stands_alone(action, others):
            zeros.append(bar)
    if not zeros:
        return None
    rule = _rule(len(bars), is_loaded=bool(outer))
    equations = tuple(Equation(joint, rule, {bar: Number(1, "factor")}, ()) for bar in zeros)
    found: dict[Hashable, Step] = {bar: Step(Sum([]), FORCE) for bar in zeros}
    return Stage(equations, tuple(Sum([]) for _ in zeros), found, None)


def _rule(bars: int, is_loaded: bool) -> ZeroRule:
    if is_loaded:
        return ZeroRule.LOAD_IN_LINE
    if bars == 1:
        return ZeroRule.LAST_BAR
    if bars == 2:
        return ZeroRule.TWO_BARS
    return ZeroRule.BARS_IN_LINE


def _stands_alone(bar: Action, others: list[Action]) -> bool:
    if not others:
        return True
    first, *rest = others
    return all(_are_parallel(first, other) for other in rest) and not _are_parallel(first, bar)


def _are_parallel(first: Action, second: Action) -> bool:
    if first.way is None or second.way is None:
        return False
    (x1, z1), (x2, z2) = first.way, second.way
    return not snap(float(x1) * float(z2) - float(z1) * float(x2), 100)


def zero_rule_of(stage: Stage) -> ZeroRule | None:
    name = stage.equations[0].name
    return name if isinstance(name, ZeroRule) else None
