"""Symbols in an author's text. They calculate as formulas, and never turn into their samples."""

from dataclasses import dataclass
from numbers import Number
from typing import Any, NoReturn

from ...errors import InputError
from ...generator.variants.value_reader import ValueReader
from ...generator.variants.variant import as_text
from ...solver.algebra.scalars import is_exact, symbols_in

HIGHEST_POWER = 12
# The names of the operands in an expression, which no parameter is likely to have.
LEFT, RIGHT = "_left_operand", "_right_operand"


@dataclass(frozen=True, eq=False)
class SymbolicValue(Number):
    """An exact value that holds a symbol. It is no float, so nothing can read its sample unasked.

    It follows the rules of expressions in a problem file: `l > 0` and `l/2 < l` hold, `a < l` holds
    if `require` says so, and `l > 2` is refused.
    """

    value: float
    reader: ValueReader

    def __hash__(self) -> int:
        raise TypeError("a symbol cannot be looked up")

    def __float__(self) -> NoReturn:
        # A TypeError would not do: Jinja's filters catch it, and go on with zero.
        raise InputError(
            f"{as_text(self.value)} has no number to round or convert. Remove the filter, or "
            f"{_other_remedy(self.value)}."
        )

    def __int__(self) -> NoReturn:
        self.__float__()

    def __pos__(self) -> "SymbolicValue":
        return self

    def __neg__(self) -> "SymbolicValue":
        return SymbolicValue(-self.value, self.reader)

    def __abs__(self) -> "SymbolicValue":
        if self >= 0:
            return self
        return -self

    def __bool__(self) -> bool:
        return self != 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Number) and bool(calculate(self, "==", other))

    def __lt__(self, other: object) -> bool:
        return bool(calculate(self, "<", other))

    def __le__(self, other: object) -> bool:
        return bool(calculate(self, "<=", other))

    def __gt__(self, other: object) -> bool:
        return bool(calculate(self, ">", other))

    def __ge__(self, other: object) -> bool:
        return bool(calculate(self, ">=", other))


def for_text(value: float, reader: ValueReader) -> SymbolicValue | float:
    """Where the symbols cancel, as in l / (2·l), a plain number is left."""
    if symbols_in(value):
        return SymbolicValue(value, reader)
    if is_exact(value):
        from ...solver.algebra.exact import expression_of

        return float(expression_of(value))
    return value


def calculate(left: Any, operator: str, right: Any) -> SymbolicValue | float:
    """At least one side is symbolic. A comparison gives 1 or 0."""
    from ...generator.formats.exact_expressions import evaluate_exactly

    reader = left.reader if isinstance(left, SymbolicValue) else right.reader
    first, second = _exact_or_plain(left), _exact_or_plain(right)
    if operator == "**":
        _require_small_power(first, second)
    values = {**reader.values, LEFT: first, RIGHT: second}
    try:
        result = evaluate_exactly(f"{LEFT} {operator} {RIGHT}", values, reader.require)
    except InputError:
        raise InputError(
            f'"{_operand_text(first)} {operator} {_operand_text(second)}" has no one result for all '
            "values of the symbols. Remove it, state the case that you mean in `require` under "
            f"[variants], or {_other_remedy(first, second)}."
        ) from None
    return for_text(result, reader)


def _exact_or_plain(operand: Any) -> float:
    if isinstance(operand, SymbolicValue):
        return operand.value
    return float(operand)


def _require_small_power(base: float, exponent: float) -> None:
    """A formula does not overflow as a number does, so its powers could grow without end."""
    from sympy import Pow

    from ...solver.algebra.exact import expression_of

    inner = [abs(power.exp) for power in expression_of(base).atoms(Pow) if power.exp.is_number]
    if symbols_in(exponent) or max([1, *inner]) * abs(exponent) > HIGHEST_POWER:
        raise InputError(
            f"a power with symbols needs a number up to {HIGHEST_POWER} as its exponent. Write "
            "this one as a formula between $ signs."
        )


def _operand_text(value: float) -> str:
    text = as_text(value)
    if text.isidentifier() or text.isdigit():
        return text
    return f"({text})"


def _other_remedy(*values: float) -> str:
    names = set().union(*map(symbols_in, values))
    return f"move {' and '.join(sorted(names))} from `symbols` to [parameters]"
