"""A crowded figure is drawn again at a larger scale, and those that belong with it follow."""

from collections.abc import Callable, Iterator, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec, cast

from ..model.document import TEXT_WIDTH
from ..model.drawing import Drawing
from .view import Recipe, View

Arguments = ParamSpec("Arguments")
Figure = Callable[Concatenate[View, Arguments], Drawing]

FACTORS = (1.25, 1.6, 2.1)
# In pt: the largest that a structure grows, and its whole figure.
GROWN_WIDTH = 390.0
GROWN_HEIGHT = 300.0
TALLEST = 420.0
# Growing to twice the size is worth it if it saves more than so many makeshifts.
PRICE_OF_DOUBLING = 1.5
# Added where a figure outgrows its half of a row, since its step then takes twice the paper.
PRICE_OF_A_ROW = 0.75
# In pt: what two figures may take together, and what they leave of that when they shrink.
ROW_WIDTH = TEXT_WIDTH - 10
SPARE = 3.0
SMALLEST = 0.8


def growing(figure: Figure[Arguments]) -> Figure[Arguments]:
    """Lets a figure grow while it is crowded.

    The function takes the view first. It may run several times, so it changes nothing but its canvas.
    """

    @wraps(figure)
    def grown(view: View, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Drawing:
        if view.is_growing:
            return figure(view, *args, **kwargs)
        lasting = [_lasting(argument) for argument in args]
        named = {name: _lasting(argument) for name, argument in kwargs.items()}

        def redraw(factor: float) -> Drawing:
            return cast(Callable[..., Drawing], figure)(view.grown(factor), *lasting, **named)

        recipe = _roomiest(view, redraw)
        view.recipes[id(recipe.drawing)] = recipe
        return recipe.drawing

    return grown


def _lasting(argument: Any) -> Any:
    """An iterator would be used up by the first try."""
    return list(argument) if isinstance(argument, Iterator) else argument


def _roomiest(view: View, redraw: Callable[[float], Drawing]) -> Recipe:
    """The try whose makeshifts and size cost least.

    Say that a wide figure has 3 leaders, 1 at 1.25 times its size, and none at 1.6 times. These tries
    cost 3, 1 + 0.375 and 0 + 0.9. A larger one would cost 1.65 at least, and is not drawn.
    """
    best = Recipe(redraw(1.0), 1.0, redraw)
    least = float(best.drawing.crowding)
    width = best.drawing.width
    for factor in _factors(view):
        price = PRICE_OF_DOUBLING * (factor - 1)
        if width <= ROW_WIDTH / 2 < width + (factor - 1) * view.size.real:
            price += PRICE_OF_A_ROW
        if price >= least:
            break
        drawing = redraw(factor)
        if not _fits_page(drawing):
            break
        if drawing.crowding + price < least:
            best = Recipe(drawing, factor, redraw)
            least = drawing.crowding + price
    return best


def _factors(view: View) -> list[float]:
    """The last is the largest that the page has room for."""
    largest = 1 / max(view.size.real / GROWN_WIDTH, view.size.imag / GROWN_HEIGHT)
    factors = [factor for factor in FACTORS if 1.1 * factor < largest]
    if len(factors) < len(FACTORS) and largest > 1.1:
        factors.append(largest)
    return factors


def _fits_page(drawing: Drawing) -> bool:
    return drawing.width <= TEXT_WIDTH and drawing.height <= TALLEST


def at_one_scale(view: View, drawings: Sequence[Drawing]) -> tuple[Drawing, ...]:
    """Each as large as the one that has grown most, if the page has room for that.

    Those that have not grown, and just fail to stand in pairs, shrink a little if that crowds none.
    """
    recipes = [view.recipes.get(id(drawing)) for drawing in drawings]
    factor = max((recipe.factor for recipe in recipes if recipe), default=1.0)
    if factor == 1:
        return _in_pairs(view, drawings, recipes)
    matched = []
    for drawing, recipe in zip(drawings, recipes, strict=True):
        if recipe and recipe.factor < factor:
            larger = recipe.redraw(factor)
            if _fits_page(larger):
                drawing = larger
        matched.append(drawing)
    return tuple(matched)


def _in_pairs(
    view: View, drawings: Sequence[Drawing], recipes: Sequence[Recipe | None]
) -> tuple[Drawing, ...]:
    excess = _excess(drawings)
    if excess <= 0 or not all(recipes) or excess > 2 * (1 - SMALLEST) * view.size.real:
        return tuple(drawings)
    factor = 1 - (excess + SPARE) / (2 * view.size.real)
    smaller = []
    for recipe in filter(None, recipes):
        smaller.append(recipe.redraw(factor))
        if _excess(smaller) > 0 or _crowding(smaller) > _crowding(drawings):
            return tuple(drawings)
    return tuple(smaller)


def _excess(drawings: Sequence[Drawing]) -> float:
    """By how much the widest pair is too wide for a row."""
    pairs = zip(drawings[::2], drawings[1::2], strict=False)
    return max((left.width + right.width - ROW_WIDTH for left, right in pairs), default=0.0)


def _crowding(drawings: Sequence[Drawing]) -> int:
    return sum(drawing.crowding for drawing in drawings)
