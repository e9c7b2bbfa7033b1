"""Turning a file's numbers and expressions into values, with errors that name their place."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...errors import InputError, located
from ...solver.algebra.scalars import close
from ...solver.model.structure import Member
from ..formats.expressions import Values, evaluate, suggestion
from ..formats.value_types import LARGEST, Place, is_number, place_text

T = TypeVar("T")
LEAST_POSITIVE = 1e-30
MOST_NAMES_LISTED = 30


def fault(message: str, place: Place) -> InputError:
    return InputError(message, place_text(place))


def lookup(table: Mapping[str, T], name: str, what: str, place: Place) -> T:
    if name in table:
        return table[name]
    turned = "-".join(reversed(name.split("-")))
    hint = suggestion(name, table)
    if turned in table:
        hint = f' It is named "{turned}".'
    remedy = f"Define a {what} first."
    if table:
        remedy = f"Use one of {', '.join(list(table)[:MOST_NAMES_LISTED])}."
    raise fault(f'unknown {what} "{name}".{hint} {remedy}', place)


class ValueReader:
    """Reads with one variant's parameter values. `evaluated` keeps each expression's value.

    If the values are `symbolic`, expressions may rely on the conditions in `require`.
    """

    def __init__(self, values: Values, symbolic: bool, require: Sequence[str] = ()) -> None:
        self.values = values
        self.symbolic = symbolic
        self.require = require
        self.evaluated: dict[Place, float] = {}

    def expression(self, text: str, place: Place) -> float:
        with located(place_text(place)):
            if self.symbolic:
                from ..formats.exact_expressions import evaluate_exactly

                value = evaluate_exactly(text, self.values, self.require)
            else:
                value = evaluate(text, self.values)
        self.evaluated[place] = value
        return value

    def number(self, value: object, place: Place) -> float:
        if isinstance(value, str):
            value = self.expression(value, place)
        if not is_number(value) or not abs(value) < LARGEST:
            raise fault("write a finite number here, or an expression in quotes.", place)
        if self.symbolic:
            from ...solver.algebra.exact import exact

            return exact(value)
        if isinstance(value, int):
            return float(value)
        return value

    def numbers(self, values: Sequence[object], place: Place) -> tuple[float, ...]:
        return tuple(self.number(value, (*place, i)) for i, value in enumerate(values))

    def positive(self, value: object, place: Place) -> float:
        number = self.number(value, place)
        if number < LEAST_POSITIVE:
            raise fault(f"this is {number:g}. Write a value greater than zero.", place)
        return number

    def optional_positive(self, value: object, place: Place) -> float | None:
        if value is None:
            return None
        return self.positive(value, place)

    def along(self, member: Member, at: float | str, place: Place, node_first: bool) -> float:
        """A place on a member, from a distance or from the name of an end node.

        `node_first` settles what a name means that is both a node and a parameter.
        """
        if isinstance(at, str):
            start, end = member.start.name, member.end.name
            is_parameter = at in self.values
            if at in (start, end) and (node_first or not is_parameter):
                return member.x_of(at)
            if at.isidentifier() and not is_parameter:
                raise fault(
                    f'"{at}" is neither an end of {member.name} nor a parameter. '
                    f'Write "{start}", "{end}" or a distance from {start}.',
                    place,
                )
        return _on_member(member, self.number(at, place), place)


def _on_member(member: Member, x: float, place: Place) -> float:
    """The distance, moved onto an end of the member if only round-off lies between them."""
    for end in (0.0, member.length):
        if close(x, end, member.length):
            return end
    if not 0 < x < member.length:
        raise fault(
            f"{x:g} lies outside member {member.name}, which is {member.length:.10g} long. "
            f"Give a distance from {member.start.name} between 0 and {member.length:.10g}.",
            place,
        )
    return x
