"""A level line right before a value would read as its minus sign."""

from collections.abc import Sequence

from ..model.drawing import BLACK, LABEL_SIZE, Colour, Label, Subject
from ..model.formula import Math, Token
from .room import Room
from .subjects import Line, distance

# The cosine beyond which a leader that comes from the left would read as its label's sign.
LIKE_A_MINUS = 0.9
STEEPEST = 0.4
# In pt: the room of a sign before a value, and its middle's height above the baseline.
SIGN_WIDTH = 6.0
SIGN_HEIGHT = 7.2
AXIS = 0.25 * LABEL_SIZE


def lacks_sign(math: Math, colour: Colour, subjects: Sequence[Subject]) -> bool:
    """Whether it is the value of a load or a result, and would change with a minus before it."""
    if colour == BLACK or not subjects:
        return False
    first = math.atoms[0]
    text = first.text if isinstance(first, Token) else ""
    if subjects[0].kind == "ordinate":
        return not text.startswith("−")
    return text[:1].isdigit()


def has_false_sign(room: Room, start: complex) -> bool:
    """For a value whose baseline starts at this point."""
    x, y = start.real, start.imag - AXIS
    near = room.within((x - SIGN_WIDTH, y - SIGN_HEIGHT / 2, x, y + SIGN_HEIGHT / 2))
    level = [each for each in near.obstacles if each[4] and _is_level(each[4][1])]
    middle = complex(x - SIGN_WIDTH / 2, y)
    return bool(level) and not Room(level).is_free(middle, SIGN_WIDTH / 2, SIGN_HEIGHT / 2)


def spoils(leader: Line, label: Label) -> bool:
    """Whether it meets another's label, or passes for its sign."""
    left, top, right, bottom = label.box
    if _is_level(leader[1] - leader[0]):
        left -= SIGN_WIDTH
    return distance((left, top, right, bottom), [leader], 0.6) < 0.6


def _is_level(run: complex) -> bool:
    return abs(run.imag) < STEEPEST * abs(run.real)
