"""Users' expressions in a problem with symbols. Only such problems import this module.

A symbol is a formula together with one sample value. Sums, products and the like work on the
formula. Comparing and rounding look at the sample alone, so they are allowed only where the outcome
is provably the same for all values of the symbols. Any other operation on a symbol is refused,
which includes those that `expressions` may gain.
"""

import ast
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from ...solver.algebra.exact import expression_of
from ...solver.algebra.inequalities import Inequality
from ...solver.algebra.scalars import close, is_exact, symbols_in
from .expressions import (
    ARITHMETIC,
    COMPARISONS,
    FUNCTIONS,
    TRIGONOMETRY,
    Values,
    checked_value,
    parse,
    syntax_tree,
)

# These carry a symbol's formula along.
EXACT_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow)
EXACT_FUNCTIONS = ("sqrt", *TRIGONOMETRY)


class Operand(NamedTuple):
    """A value with the part of the expression that gave it, for messages."""

    value: float
    node: ast.expr


ZERO = Operand(0.0, ast.Constant(0))


def evaluate_exactly(text: str, values: Values, require: Sequence[str]) -> float:
    """A value whose formula holds for all positive symbols that meet `require`."""
    parse(text)  # It refuses what is not an expression.
    evaluator = ExactEvaluator(text, values, lambda: _stated_by(require, values))
    return checked_value(text, lambda _: evaluator.value(syntax_tree(text)), values)


@dataclass
class ExactEvaluator:
    """`known` gives the inequalities that proofs may use. Most expressions never ask for them."""

    text: str
    values: Values
    known: Callable[[], list[Inequality]]

    def value(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int(constant) | float(constant)):
                return float(constant)
            case ast.Name(id="pi"):
                return self.values.get("pi", math.pi)
            case ast.Name(id=name):
                return self.values[name]
            case ast.UnaryOp(op=ast.UAdd()):
                return self.value(node.operand)
            case ast.UnaryOp(op=ast.USub()):
                return -self.value(node.operand)
            case ast.UnaryOp(op=ast.Not()):
                return float(not self._is_true(node.operand))
            case ast.BoolOp(op=ast.And()):
                return float(all(map(self._is_true, node.values)))
            case ast.BoolOp(op=ast.Or()):
                return float(any(map(self._is_true, node.values)))
            case ast.Compare():
                return float(self._chain_holds(node))
            case ast.IfExp():
                if self._is_true(node.test):
                    return self.value(node.body)
                return self.value(node.orelse)
            case ast.BinOp():
                return self._arithmetic(node.op, self.value(node.left), self.value(node.right))
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, [self._operand(argument) for argument in node.args])
        raise self._no_formula()

    def _operand(self, node: ast.expr) -> Operand:
        return Operand(self.value(node), node)

    def _arithmetic(self, op: ast.operator, left: float, right: float) -> float:
        apply = ARITHMETIC[type(op)]
        if not is_exact(left) and not is_exact(right):
            return apply(left, right)
        if isinstance(op, ast.FloorDiv):
            return self._rounded("floor", left / right)
        if isinstance(op, ast.Mod):
            return left - right * self._rounded("floor", left / right)
        if isinstance(op, EXACT_OPERATORS):
            return self._still_exact(apply(left, right))
        raise self._no_formula()

    def _call(self, name: str, operands: list[Operand]) -> float:
        arguments = [operand.value for operand in operands]
        result = FUNCTIONS[name](*arguments)
        if not any(map(is_exact, arguments)):
            return result
        match name:
            case "abs" if arguments[0] < 0:
                self._prove(operands[0], ZERO)
            case "abs":
                self._prove(ZERO, operands[0])
            case "min":
                least = operands[arguments.index(result)]
                for operand in operands:
                    self._prove(least, operand)
            case "max":
                greatest = operands[arguments.index(result)]
                for operand in operands:
                    self._prove(operand, greatest)
            case "floor" | "ceil" | "round":
                return self._rounded(name, *arguments)
            case _ if name in EXACT_FUNCTIONS:
                return self._still_exact(result)
            case _:
                raise self._no_formula()
        return result

    def _still_exact(self, result: float) -> float:
        if not is_exact(result):
            raise self._no_formula()
        return result

    def _rounded(self, name: str, value: float, *digits: float) -> float:
        """Only what is a number, such as 3·l/l, or always rounds to the same, such as l/(l + a)."""
        if any(map(symbols_in, digits)):
            raise self._no_rounding(digits[0])
        digits = tuple(map(_number, digits))
        if not symbols_in(value):
            return FUNCTIONS[name](_number(value), *digits)
        result = FUNCTIONS[name](float(value), *digits)
        low, high = _what_rounds_to(result, name, *digits)
        if not (self._follows(low, value, strict=True) and self._follows(value, high, strict=True)):
            raise self._no_rounding(value)
        return result

    def _is_true(self, node: ast.expr) -> bool:
        operand = self._operand(node)
        if not symbols_in(operand.value):
            return bool(operand.value)
        return self._holds(operand, COMPARISONS[ast.NotEq], ZERO)

    def _chain_holds(self, node: ast.Compare) -> bool:
        left = self._operand(node.left)
        for op, side in zip(node.ops, node.comparators, strict=True):
            right = self._operand(side)
            if not self._holds(left, COMPARISONS[type(op)], right):
                return False
            left = right
        return True

    def _holds(self, left: Operand, test: Callable[[float, float], bool], right: Operand) -> bool:
        """The outcome at the sample, once each order that would give another is ruled out."""
        outcome = test(left.value, right.value)
        if_less, if_equal, if_greater = test(0, 1), test(0, 0), test(1, 0)
        if if_equal != outcome:
            lesser, greater = sorted((left, right), key=lambda operand: operand.value)
            self._prove(lesser, greater, strict=True)
            return outcome
        if if_less != outcome:
            self._prove(right, left)
        if if_greater != outcome:
            self._prove(left, right)
        return outcome

    def _prove(self, lesser: Operand, greater: Operand, strict: bool = False) -> None:
        """Refuse an order that the sample has, unless all values of the symbols have it."""
        if self._follows(lesser.value, greater.value, strict):
            return
        sign = ast.Lt() if strict else ast.LtE()
        condition = ast.unparse(ast.Compare(lesser.node, [sign], [greater.node]))
        raise InputError(
            f'"{self.text}" depends on how large the symbols are, so no one formula gives it. '
            f'State the case that you mean: add a condition such as "{condition}" to `require` '
            "under [variants]."
        )

    def _follows(self, lesser: float, greater: float, strict: bool) -> bool:
        claim = Inequality.between(lesser, greater, strict)
        if not claim.margin.free_symbols:
            return lesser < greater or (not strict and close(lesser, greater))
        return claim.follows_from([]) or claim.follows_from(self.known())

    def _no_rounding(self, value: float) -> InputError:
        names = " and ".join(sorted(symbols_in(value)))
        return InputError(
            f'"{self.text}" rounds with a symbol, so no formula gives it. Write it without round, '
            f"floor, ceil, // and %, or move {names} from `symbols` to [parameters]."
        )

    def _no_formula(self) -> InputError:
        return InputError(
            f'"{self.text}" has an operation that cannot keep a symbol. Write it with + - * / ^, '
            "or move its symbols from `symbols` to [parameters]."
        )


def _number(value: float) -> float:
    """A value without symbols, free of the sample's round-off: 3·l/l must not round down to 2."""
    if is_exact(value):
        return float(expression_of(value))
    return value


def _what_rounds_to(result: float, name: str, digits: float = 0) -> tuple[float, float]:
    if name == "floor":
        return result, result + 1
    if name == "ceil":
        return result - 1, result
    half = 0.5 / 10.0 ** int(digits)
    return result - half, result + half


def _stated_by(require: Sequence[str], values: Values) -> list[Inequality]:
    """The inequalities in `require`. A condition can build on those before it."""
    known: list[Inequality] = []
    for condition in require:
        evaluator = ExactEvaluator(condition, values, known.copy)
        for chain in _comparisons(syntax_tree(condition)):
            # A condition that has no formula still chooses the sample, but proves nothing.
            with suppress(InputError, ArithmeticError, ValueError, TypeError):
                sides = [evaluator.value(side) for side in (chain.left, *chain.comparators)]
                known += _inequalities(chain.ops, sides)
    return known


def _inequalities(signs: list[ast.cmpop], sides: list[float]) -> list[Inequality]:
    found = []
    for sign, (left, right) in zip(signs, pairwise(sides), strict=True):
        strict = isinstance(sign, ast.Lt | ast.Gt)
        if isinstance(sign, ast.Lt | ast.LtE):
            found.append(Inequality.between(left, right, strict))
        elif isinstance(sign, ast.Gt | ast.GtE):
            found.append(Inequality.between(right, left, strict))
    return found


def _comparisons(condition: ast.expr) -> list[ast.Compare]:
    """Those that must hold wherever the condition does."""
    if isinstance(condition, ast.Compare):
        return [condition]
    found = []
    if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
        for part in condition.values:
            found += _comparisons(part)
    return found
