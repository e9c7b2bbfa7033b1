"""The tables with which `grade` reads a number, for the page's script. So there is one grammar."""

from ...checkers.reading import numbers
from ...generator.files.cells import INVISIBLE
from ...generator.formats import units
from ...generator.formats.expressions import MAX_LENGTH


def number_grammar() -> dict[str, object]:
    return {
        "longest": MAX_LENGTH,
        "largest": numbers.LARGEST,
        "signs": {chr(code): sign for code, sign in numbers.SIGNS.items()},
        "invisible": INVISIBLE.pattern,
        "raised": numbers.RAISED.pattern,
        "vulgar": numbers.VULGAR.pattern,
        "nothing": numbers.NOTHING.pattern,
        "ambiguous": numbers.AMBIGUOUS.pattern,
        "digits": numbers.DIGITS,
        "factor": numbers.FACTOR,
        "product": numbers.PRODUCT,
        "unit": units.FACTOR.pattern,
        "units": _known_units(),
    }


def _known_units() -> dict[str, tuple[int, int, float]]:
    """Each unit's power of force, its power of length, and its size."""
    forces = {name: (1, 0, size) for name, size in units.FORCES.items()}
    lengths = {name: (0, 1, size) for name, size in units.LENGTHS.items()}
    angles = {name: (0, 0, size) for name, size in units.ANGLES.items()}
    return forces | lengths | angles
