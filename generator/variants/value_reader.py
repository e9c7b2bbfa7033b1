"""Turning a file's numbers and expressions into values, with errors that name their place."""

from collections.abc import Mapping
from typing import TypeVar

from ...errors import InputError, located
from ...solver.algebra.scalars import close
from ...solver.model.structure import Member
from ..formats.expressions import Values, evaluate, suggestion
from ..formats.value_types import Place, place_text

T = TypeVar("T")


def fault(message: str, place: Place) -> InputError:
    return InputError(message, place_text(place))


def lookup(table: Mapping[str, T], name: str, what: str, place: Place) -> T:
    if name in table:
        return table[name]
    turned = "-".join(name.split("-")[::-1])
    hint = f' It is named "{turned}".' if turned in table else suggestion(name, table)
    known = f"Use one of {', '.join(list(table)[:30])}." if table else f"Define a {what} first."
    raise fault(f'unknown {what} "{name}".{hint} {known}', place)


class ValueReader:
    """One variant's parameter values. `evaluated` keeps the value of each expression met."""

    def __init__(self, values: Values, symbolic: bool) -> None:
        self.values, self.symbolic = values, symbolic
        self.evaluated: dict[Place, float] = {}

    def number(self, value: object, place: Place) -> float:
        if isinstance(value, str):
            with located(place_text(place)):
                value = self.evaluated[place] = evaluate(value, self.values)
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e30:
            raise fault("write a finite number here, or an expression in quotes.", place)
        if self.symbolic:
            from ...solver.algebra.exact import exact

            return exact(value)
        return value if isinstance(value, float) else float(value)

    def positive(self, value: object, place: Place) -> float:
        number = self.number(value, place)
        if number < 1e-30:
            raise fault(f"this is {number:g}. Write a value greater than zero.", place)
        return number

    def along(self, member: Member, at: float | str, place: Place, node_first: bool) -> float:
        """A place on a member, from a distance or from the name of an end node.

        `node_first` settles what a name means that is both a node and a parameter.
        """
        ends = (member.start.name, member.end.name)
        if isinstance(at, str) and at in ends and (node_first or at not in self.values):
            return member.x_of(at)
        if isinstance(at, str) and at.isidentifier() and at not in self.values:
            raise fault(
                f'"{at}" is neither an end of {member.name} nor a parameter. '
                f'Write "{ends[0]}", "{ends[1]}" or a distance from {ends[0]}.',
                place,
            )
        x = self.number(at, place)
        for end in (0.0, member.length):
            if close(x, end, member.length):
                return end
        if not 0 < x < member.length:
            raise fault(
                f"{x:g} lies outside member {member.name}, which is {member.length:.10g} long. "
                f"Give a distance from {ends[0]} between 0 and {member.length:.10g}.",
                place,
            )
        return x
