"""Arithmetic that serves both plain floats and exact symbolic values.

A symbolic value is a float that also carries a SymPy expression (see `exact.Exact`). Operators
keep that expression; `math` and NumPy drop it. So the hand methods use the functions here and in
`linear`, and then one piece of code serves both kinds of sheet.
"""

import math

ROUND_OFF = 1e-11


def is_exact(value: float) -> bool:
    return hasattr(value, "expression")


def symbols_in(value: float) -> set[str]:
    return {
        symbol.name for symbol in getattr(getattr(value, "expression", None), "free_symbols", ())
    }


def sqrt(value: float) -> float:
    return value**0.5 if is_exact(value) else math.sqrt(value)


def cos_sin(degrees: float) -> tuple[float, float]:
    angle = degrees * math.pi / 180
    cos, sin = math.cos(angle), math.sin(angle)
    if is_exact(degrees):
        from .exact import exact_function

        cos, sin = exact_function("cos", cos, (angle,)), exact_function("sin", sin, (angle,))
    return snap(cos, 1), snap(sin, 1)


def snap(value: float, scale: float) -> float:
    """Zero where the value is only round-off among numbers of the given size."""
    return 0.0 if abs(float(value)) <= ROUND_OFF * float(scale) else value


def close(first: float, second: float, scale: float = 0.0) -> bool:
    first, second = float(first), float(second)
    return abs(first - second) <= 1e-9 * max(abs(first), abs(second), float(scale))
