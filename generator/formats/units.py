"""Units of force, length and angle, as authors and students write them."""

import math
import re
from dataclasses import dataclass

from ...solver.model.quantities import ANGLE, Dimension

FORCES = {"kN": 1.0, "MN": 1e3, "N": 1e-3}
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 1e-1, "m": 1.0}
ANGLES = {"rad": 1.0, "mrad": 1e-3, "deg": math.pi / 180, "°": math.pi / 180}
SIZES = FORCES | LENGTHS | ANGLES
POWERS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
FROM_POWERS = {raised: plain for plain, raised in POWERS.items()}
FACTOR = re.compile(rf"({'|'.join([*ANGLES, *FORCES, *LENGTHS])})(-?\d)?")


@dataclass(frozen=True)
class Unit:
    """`size` is one of this unit in kN, m and rad."""

    text: str
    dimension: Dimension
    size: float = 1.0


def standard_unit(dimension: Dimension) -> Unit:
    """kN, kNm, kNm², m/kN, rad and so on."""
    above = _raised("kN", dimension.force) + _raised("m", dimension.length)
    below = _raised("kN", -dimension.force) + _raised("m", -dimension.length)
    if dimension.angle:
        above = "rad" + above
    if not below:
        return Unit(above, dimension)
    if dimension.force < 0 and dimension.length < 0:
        below = f"({below})"
    return Unit(f"{above or '1'}/{below}", dimension)


def _raised(name: str, power: int) -> str:
    """m or m², and nothing for a power that belongs on the other side of the slash."""
    if power <= 0:
        return ""
    if power == 1:
        return name
    return name + str(power).translate(POWERS)


def parse_unit(text: str) -> Unit | None:
    """The unit in text such as "mm", "kN·m^2" or "mm/kN", or None if it is none."""
    factors = _factors(text)
    if factors is None:
        return None
    size = 1.0
    for name, power in factors:
        size *= SIZES[name] ** power
    shown = re.sub(r"\^?(-?\d)", lambda found: found[1].translate(POWERS), text.strip())
    return Unit(shown.replace("¹/", "1/"), _dimension(factors), size)


def _factors(text: str) -> list[tuple[str, int]] | None:
    """Each unit with its power: "kN/cm²" gives kN with 1 and cm with −2."""
    plain = re.sub(r"\*\*|[\s·⋅*^()]", "", text.translate(FROM_POWERS))
    above, slash, below = plain.partition("/")
    if not plain or (slash and not below):
        return None
    if slash and above == "1":
        above = ""
    factors = []
    for side, sign in ((above, 1), (below, -1)):
        unknown_rest = FACTOR.sub("", side)
        if unknown_rest:
            return None
        for name, exponent in FACTOR.findall(side):
            factors.append((name, sign * int(exponent or 1)))
    return factors


def _dimension(factors: list[tuple[str, int]]) -> Dimension:
    force = length = angle = 0
    for name, power in factors:
        if name in FORCES:
            force += power
        elif name in LENGTHS:
            length += power
        else:
            angle += power
    if angle and not force and not length:
        return ANGLE
    return Dimension(force, length)
