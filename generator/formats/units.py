"""Units of force, length and angle, as authors and students write them."""

import math
import re
from dataclasses import dataclass

from ...solver.model.quantities import ANGLE, Dimension

FORCES = {"kN": 1.0, "MN": 1e3, "N": 1e-3}
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 1e-1, "m": 1.0}
ANGLES = {"rad": 1.0, "mrad": 1e-3, "deg": math.pi / 180, "°": math.pi / 180}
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
    powers = (("kN", dimension.force), ("m", dimension.length))

    def part(sign: int) -> str:
        found = [(name, sign * power) for name, power in powers if sign * power > 0]
        return "".join(name + (str(p).translate(POWERS) if p > 1 else "") for name, p in found)

    above, below = "rad" * dimension.angle + part(1), part(-1)
    if dimension.force < 0 and dimension.length < 0:
        below = f"({below})"
    return Unit(f"{above or '1'}/{below}" if below else above, dimension)


def parse_unit(text: str) -> Unit | None:
    """The unit in text such as "mm", "kN·m^2" or "mm/kN", or None if it is none."""
    plain = re.sub(r"\*\*|[\s·⋅*^()]", "", text.translate(FROM_POWERS))
    above, slash, below = plain.partition("/")
    force = length = angle = 0
    size = 1.0
    for part, sign in (("" if slash and above == "1" else above, 1), (below, -1)):
        if FACTOR.sub("", part):
            return None
        for name, exponent in FACTOR.findall(part):
            power = sign * int(exponent or 1)
            force += power * (name in FORCES)
            length += power * (name in LENGTHS)
            angle += power * (name in ANGLES)
            size *= (FORCES | LENGTHS | ANGLES)[name] ** power
    if not plain or (slash and not below):
        return None
    dimension = ANGLE if angle and not force and not length else Dimension(force, length)
    shown = re.sub(r"\^?(-?\d)", lambda found: found[1].translate(POWERS), text.strip())
    return Unit(shown.replace("¹/", "1/"), dimension, size)
