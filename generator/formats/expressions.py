"""Users' expressions. They are parsed into a few known operations, and never run as Python."""

import ast
import math
import operator
import warnings
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise
from typing import Any

from ...errors import InputError
from ...solver.algebra.scalars import close, is_exact, sqrt

MAX_LENGTH = 200
Values = Mapping[str, float]
Compiled = Callable[[Values], float]


def _elementary(name: str) -> Callable[..., float]:
    def function(*arguments: float) -> float:
        value: float = getattr(math, name)(*arguments)
        if any(map(is_exact, arguments)):
            from ...solver.algebra.exact import exact_function

            return exact_function(name, value, arguments)
        return value

    return function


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
    **{name: _elementary(name) for name in TRIGONOMETRY},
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
    try:
        result = parse(text, limit)(values)
        if isinstance(result, complex) or not math.isfinite(result):
            raise ValueError("it is not a finite real number")
    except KeyError as error:
        name = error.args[0]
        raise InputError(
            f'"{text}" uses "{name}", which is not a parameter.{suggestion(name, values)} '
            "Define it under [parameters] or in `symbols`."
        ) from None
    except (ArithmeticError, ValueError, TypeError) as error:
        cause = "it is too large" if isinstance(error, OverflowError) else error
        raise InputError(
            f'"{text}" has no value ({cause}). Correct it, or rule these values out with `require`.'
        ) from None
    return result


def suggestion(name: str, known: Any) -> str:
    """A sentence that names the nearest known word, or nothing."""
    by_case = {str(word).lower(): word for word in known}
    nearest = get_close_matches(str(name).lower(), by_case, n=1)
    return f' Did you mean "{by_case[nearest[0]]}"?' if nearest else ""


@lru_cache(maxsize=4096)
def parse(text: str, limit: int = MAX_LENGTH) -> Compiled:
    if len(text) > limit:
        raise InputError(
            f"the expression is longer than the limit of {limit} characters. Split it."
        )
    source = " ".join(text.replace("^", "**").replace("−", "-").replace("·", "*").split())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            tree = ast.parse(source, mode="eval").body
        return _compile(tree)
    except (SyntaxError, ValueError, OverflowError, RecursionError):
        raise InputError(
            f'"{text}" is not an expression. Use numbers with a decimal point, parameters, '
            f"+ - * / ^, comparisons, and the functions {', '.join(FUNCTIONS)}."
        ) from None


def _compile(node: ast.expr) -> Compiled:
    match node:
        case ast.Constant(value=int(constant) | float(constant)):
            number = float(constant)
            return lambda values: number
        case ast.Name(id="pi"):
            return lambda values: values.get("pi", math.pi)
        case ast.Name(id=name):
            return lambda values: values[name]
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() | ast.Not() as sign, operand=operand):
            inner = _compile(operand)
            if isinstance(sign, ast.Not):
                return lambda values: float(not inner(values))
            return (lambda values: -inner(values)) if isinstance(sign, ast.USub) else inner
        case ast.BinOp(left=left, op=op, right=right) if type(op) in ARITHMETIC:
            apply, first, second = ARITHMETIC[type(op)], _compile(left), _compile(right)
            return lambda values: apply(first(values), second(values))
        case ast.BoolOp(op=op, values=operands):
            joined, parts = all if isinstance(op, ast.And) else any, [*map(_compile, operands)]
            return lambda values: float(joined(part(values) for part in parts))
        case ast.Compare(left=left, ops=ops) if all(type(op) in COMPARISONS for op in ops):
            tests = [COMPARISONS[type(op)] for op in ops]
            sides = list(pairwise(map(_compile, [left, *node.comparators])))
            links = list(zip(tests, sides, strict=True))
            return lambda values: float(all(test(a(values), b(values)) for test, (a, b) in links))
        case ast.IfExp(test=test, body=body, orelse=orelse):
            condition, then, otherwise = _compile(test), _compile(body), _compile(orelse)
            return lambda values: then(values) if condition(values) else otherwise(values)
        case ast.Call(func=ast.Name(id=name), args=args, keywords=[]) if name in FUNCTIONS:
            function, arguments = FUNCTIONS[name], [*map(_compile, args)]
            return lambda values: function(*(argument(values) for argument in arguments))
    raise SyntaxError
