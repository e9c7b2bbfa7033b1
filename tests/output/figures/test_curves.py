"""Bézier curves against the functions that they stand for."""

import pytest

from baustatik.output.figures.curves import arc, bezier, flattened
from baustatik.solver.algebra.polynomial import Polynomial


def test_a_cubic_moment_line_is_exact():
    """Under a load that rises to q, M = qℓx/6 − qx³/(6ℓ). Here q = 6 and ℓ = 6."""
    moment = Polynomial((0.0, 6.0, 0.0, -1 / 6))
    points = flattened(bezier(0j, 10, 1j, moment, 0, 6))
    xs = [0.75 * i for i in range(9)]
    assert points == pytest.approx([complex(10 * x, 6 * x - x**3 / 6) for x in xs])


def test_an_arc_stays_on_its_circle_and_turns_counter_clockwise():
    points = flattened(arc(0j, 20, 270))
    assert [abs(point) for point in points] == pytest.approx([20] * len(points), rel=3e-4)
    assert points[1].imag < 0
    assert points[-1] == pytest.approx(20j)
