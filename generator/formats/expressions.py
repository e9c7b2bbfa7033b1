"""Users' expressions. They are parsed into a few known operations, and never run as Python."""

import ast
import math
import operator
import warnings
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

from ...errors import InputError
from ...solver.algebra.scalars import close, sqrt, trigonometric

MAX_LENGTH = 200
Values = Mapping[str, float]
Compiled = Callable[[Values], float]


def _round(value: float, digits: float = 0) -> float:
    """Halves go away from zero, as people round."""
    scale = 10.0 ** int(digits)
    return math.copysign(math.floor(abs(value) * scale + 0.5 + 1e-9), value) / scale


TRIGONOMETRY = ("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "radians", "degrees")
FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": sqrt,
    "abs": abs,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
    "round": _round,
    "floor": lambda value: float(math.floor(value)),
    "ceil": lambda value: float(math.ceil(value)),
    **{name: partial(trigonometric, name) for name in TRIGONOMETRY},
}
ARITHMETIC: dict[type, Callable[[Any, Any], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operator.pow,
}
# Round-off must not decide a comparison: 0.1 + 0.2 == 0.3 holds here.
COMPARISONS: dict[type, Callable[[float, float], bool]] = {
    ast.Eq: close,
    ast.NotEq: lambda a, b: not close(a, b),
    ast.Lt: lambda a, b: a < b and not close(a, b),
    ast.LtE: lambda a, b: a < b or close(a, b),
    ast.Gt: lambda a, b: a > b and not close(a, b),
    ast.GtE: lambda a, b: a > b or close(a, b),
}


def evaluate(text: str, values: Values, limit: int = MAX_LENGTH) -> float:
    """The value of an expression. True is 1 and false is 0."""
    return checked_value(text, parse(text, limit), values)


def checked_value(text: str, expression: Compiled, values: Values) -> float:
    """The value, or an error that says why the text has none."""
    try:
        result = expression(values)
        if isinstance(result, complex) or not math.isfinite(result):
            raise ValueError("it is not a finite real number")
    except KeyError as error:
        name = error.args[0]
        raise InputError(
            f'"{text}" uses "{name}", which is not a parameter.{suggestion(name, values)} '
            "Define it under [parameters] or in `symbols`."
        ) from None
    except (ArithmeticError, ValueError, TypeError) as error:
        cause = str(error)
        if isinstance(error, OverflowError):
            cause = "it is too large"
        raise InputError(
            f'"{text}" has no value ({cause}). Correct it, or rule these values out with `require`.'
        ) from None
    return result


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that names the nearest known word, or nothing."""
    by_case = {str(word).lower(): word for word in known}
    nearest = get_close_matches(str(name).lower(), by_case, n=1)
    if not nearest:
        return ""
    return f' Did you mean "{by_case[nearest[0]]}"?'


# A symbolic key evaluates each formula at many samples, and takes 40 % longer without the cache.
@lru_cache(maxsize=4096)
def parse(text: str, limit: int = MAX_LENGTH) -> Compiled:
    """The expression as a function of the parameters' values.

    Each node of the syntax tree becomes a small function that calls those of its operands. For
    "l/2 + 1" and l = 6, the sum calls the quotient, which looks up 6 and gives 3, and adds 1.
    A node of any kind that is not listed here is refused.
    """
    if len(text) > limit:
        raise InputError(
            f"the expression is longer than the limit of {limit} characters. Split it."
        )
    try:
        return _compile(syntax_tree(text))
    except (SyntaxError, ValueError, OverflowError, RecursionError):
        raise InputError(
            f'"{text}" is not an expression. Use numbers with a decimal point, parameters, '
            f"+ - * / ^, comparisons, and the functions {', '.join(FUNCTIONS)}."
        ) from None


def syntax_tree(text: str) -> ast.expr:
    source = text.replace("^", "**").replace("−", "-").replace("·", "*")
    one_line = " ".join(source.split())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(one_line, mode="eval").body


def _compile(node: ast.expr) -> Compiled:
    match node:
        case ast.Constant(value=int(constant) | float(constant)):
            number = float(constant)
            return lambda values: number
        case ast.Name(id=name):
            return _compile_name(name)
        case ast.UnaryOp():
            return _compile_unary(node)
        case ast.BinOp(op=op) if type(op) in ARITHMETIC:
            apply = ARITHMETIC[type(op)]
            left, right = _compile(node.left), _compile(node.right)
            return lambda values: apply(left(values), right(values))
        case ast.BoolOp():
            return _compile_and_or(node)
        case ast.Compare():
            return _compile_comparison(node)
        case ast.IfExp():
            return _compile_conditional(node)
        case ast.Call(func=ast.Name(id=name), keywords=[]) if name in FUNCTIONS:
            return _compile_call(FUNCTIONS[name], node.args)
    raise SyntaxError


def _compile_name(name: str) -> Compiled:
    if name == "pi":
        return lambda values: values.get("pi", math.pi)
    return lambda values: values[name]


def _compile_unary(node: ast.UnaryOp) -> Compiled:
    operand = _compile(node.operand)
    match node.op:
        case ast.UAdd():
            return operand
        case ast.USub():
            return lambda values: -operand(values)
        case ast.Not():
            return lambda values: float(not operand(values))
    raise SyntaxError


def _compile_and_or(node: ast.BoolOp) -> Compiled:
    operands = [_compile(operand) for operand in node.values]
    if isinstance(node.op, ast.And):
        return lambda values: float(all(operand(values) for operand in operands))
    return lambda values: float(any(operand(values) for operand in operands))


def _compile_comparison(node: ast.Compare) -> Compiled:
    """A chain such as 0 < a < l holds if each of its links does."""
    sides = [_compile(side) for side in (node.left, *node.comparators)]
    links = []
    for op, (left, right) in zip(node.ops, pairwise(sides), strict=True):
        if type(op) not in COMPARISONS:
            raise SyntaxError
        links.append((left, COMPARISONS[type(op)], right))

    def chain(values: Values) -> float:
        for left, holds, right in links:
            if not holds(left(values), right(values)):
                return 0.0
        return 1.0

    return chain


def _compile_conditional(node: ast.IfExp) -> Compiled:
    condition = _compile(node.test)
    then = _compile(node.body)
    otherwise = _compile(node.orelse)

    def conditional(values: Values) -> float:
        if condition(values):
            return then(values)
        return otherwise(values)

    return conditional


def _compile_call(function: Callable[..., float], nodes: list[ast.expr]) -> Compiled:
    arguments = [_compile(node) for node in nodes]
    return lambda values: function(*[argument(values) for argument in arguments])
