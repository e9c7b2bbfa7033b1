"""The shaded areas of a diagram and their signs, which a value must not seem to belong to."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ..model.drawing import Box
from .member_plot import MemberPlot
from .placing import Barred

SIGN_RADIUS = 3.1
# In pt: a value that is nearer than this to a sign in its row is read together with it.
BESIDE_SIGN = 5.0


class DrawnSign(NamedTuple):
    plot: MemberPlot
    centre: complex
    is_plus: bool

    def is_beside(self, box: Box) -> bool:
        left, top, right, bottom = box
        reach = SIGN_RADIUS + BESIDE_SIGN
        in_row = top - 1 < self.centre.imag < bottom + 1
        return in_row and left - reach < self.centre.real < right + reach


class Shades:
    """Signs may be added until the labels settle."""

    def __init__(self, plots: Sequence[MemberPlot]) -> None:
        self.plots = plots
        self.signs: list[DrawnSign] = []

    def barred_to(self, own: Collection[MemberPlot], value: float) -> Barred:
        """For a value of the `own` plots. No label crosses an outline, so its centre tells."""

        def is_barred(box: Box) -> bool:
            left, top, right, bottom = box
            centre = complex(left + right, top + bottom) / 2
            if any(plot.covers(centre) for plot in self.plots if plot not in own):
                return True
            beside = [sign for sign in self.signs if sign.is_beside(box)]
            return any(sign.plot not in own or sign.is_plus != (value > 0) for sign in beside)

        return is_barred
