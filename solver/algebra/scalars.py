"""Arithmetic that serves both plain floats and exact symbolic values.

A symbolic value is a float that also carries a SymPy expression (see `exact.Exact`). Operators
keep that expression; `math` and NumPy drop it. So the hand methods use the functions here and in
`linear`, and then one piece of code serves both kinds of sheet.
"""

import math

ROUND_OFF = 1e-11
CLOSE = 1e-9


def is_exact(value: float) -> bool:
    return hasattr(value, "expression")


def symbols_in(value: float) -> set[str]:
    if not is_exact(value):
        return set()
    from .exact import expression_of

    return {symbol.name for symbol in expression_of(value).free_symbols}


def sqrt(value: float) -> float:
    if is_exact(value):
        root: float = value**0.5
        return root
    return math.sqrt(value)


def trigonometric(name: str, *arguments: float) -> float:
    """The function of this name in `math`. It is exact if an argument is."""
    value: float = getattr(math, name)(*arguments)
    if any(map(is_exact, arguments)):
        from .exact import exact_function

        return exact_function(name, value, arguments)
    return value


def cos_sin(degrees: float) -> tuple[float, float]:
    angle = degrees * math.pi / 180
    cos = trigonometric("cos", angle)
    sin = trigonometric("sin", angle)
    return snap(cos, 1), snap(sin, 1)


def snap(value: float, scale: float) -> float:
    """Zero where the value is only round-off among numbers of the given size."""
    if abs(float(value)) <= ROUND_OFF * float(scale):
        return 0.0
    return value


def close(first: float, second: float, scale: float = 0.0) -> bool:
    """Equal but for round-off, measured by the values themselves or by a greater `scale`."""
    first, second = float(first), float(second)
    return abs(first - second) <= CLOSE * max(abs(first), abs(second), float(scale))
