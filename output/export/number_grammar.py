"""The tables with which `grade` reads a number, for the page's script. So there is one grammar."""

from ...checkers.reading import numbers
from ...generator.files.cells import INVISIBLE
from ...generator.formats import units
from ...generator.formats.expressions import MAX_LENGTH


def number_grammar() -> dict[str, object]:
    kinds = ((units.FORCES, 1, 0), (units.LENGTHS, 0, 1), (units.ANGLES, 0, 0))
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
        "units": {
            name: (force, length, size)
            for sizes, force, length in kinds
            for name, size in sizes.items()
        },
    }
