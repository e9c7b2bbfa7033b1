"""Each printed entry of the formula page, against integration or the stiffness solve."""

import math

import pytest
from numpy.polynomial import Polynomial
from support.problems import beam, variant

from baustatik.output.figures.formula_sketches import BENT, PEAK, SHAPES
from baustatik.output.model.formula import Scripts, Token
from baustatik.output.pages import formula_page as page
from baustatik.solver.mechanics.stiffness import solve_stiffness
from baustatik.solver.model.quantities import Point, SectionForce

V = {"a": 1.7, "b": -2.9, "c": 3.1, "d": 0.7, "f": 2.3, "α": PEAK, "β": 1 - PEAK, "l": 6.5}
V |= {"q": 11.0, "F": 37.0, "M": 19.0, "E": 200.0, "I": 45.0, "κ": 8e-4, "w": 0.013, "φ": 0.003}
X = Polynomial([0, 1])


def value(atoms):
    """Reads a printed formula from left to right, as a student does."""
    atoms, total, term = iter(atoms), 0.0, None
    for atom in atoms:
        text = getattr(atom, "text", None)
        if text in (")", "]"):
            break
        if text in ("+", "−"):
            total, term = total + (term or 0.0), -1.0 if text == "−" else 1.0
        elif text == "/":
            term /= factor(next(atoms), atoms)
        elif text != "thin":
            term = (1.0 if term is None else term) * factor(atom, atoms)
    return total + term


def factor(atom, following):
    if isinstance(atom, Scripts):
        return factor(atom.base, following) ** (value(atom.above.atoms) if atom.above else 1)
    if not isinstance(atom, Token):
        return value(atom.top.atoms) / value(atom.bottom.atoms)
    if atom.text in "([":
        return value(following)
    return float(atom.text) if atom.kind == "number" else V[atom.text]


def pieces(shape, left, right):
    """The shape by its definition, as polynomials in x/l with their stretches."""
    if shape == "peak":
        return [(0, PEAK, V["f"] * X / PEAK), (PEAK, 1, V["f"] * (1 - X) / (1 - PEAK))]
    whole = {
        "rectangle": left + 0 * X,
        "falling": left * (1 - X),
        "rising": right * X,
        "trapezoid": left + (right - left) * X,
        "parabola": V["f"] * (1 - (2 * X - 1) ** 2),
        "hollow": right * X**2,
        "full": right * (1 - (1 - X) ** 2),
        # M of a triangular load is q l² (ξ − ξ³)/6, and the page states f = q l²/16.
        "cubic": 16 * V["f"] * (X - X**3) / 6,
    }
    return [(0, 1, whole[shape])]


@pytest.mark.parametrize("shape", page.INTEGRALS)
def test_the_integral_table_agrees_with_integration(shape):
    row = page.integral_table().rows[list(page.INTEGRALS).index(shape)]
    for straight, cell in zip(page.STRAIGHT_SHAPES, row[1:], strict=True):
        ((_, _, line),) = pieces(straight, V["a"], V["b"])
        parts = pieces(shape, V["c"], V["d"])
        exact = sum((line * part).integ(lbnd=start)(end) for start, end, part in parts)
        assert value(cell.atoms) == pytest.approx(exact, rel=1e-12), straight


@pytest.mark.parametrize("shape", sorted(set(page.INTEGRALS) - {"trapezoid"}))
def test_each_sketch_shows_the_shape_of_its_row(shape):
    for start, end, part in pieces(shape, V["f"], V["f"]):
        for xi in (start, 0.3 * start + 0.7 * end, end):
            assert V["f"] * SHAPES[shape](xi) == pytest.approx(part(xi), abs=1e-12)


def load_of(action, sense):
    on, at = {"member": "a-b"}, PEAK * V["l"]
    return {
        "uniform": on | {"qz": V["q"]},
        "rising": on | {"qz": [0, V["q"]]},
        "middle": on | {"at": V["l"] / 2, "Fz": V["F"]},
        "force": on | {"at": at, "Fz": V["F"]},
        "moment": on | {"at": at, "M": sense * V["M"]},
        "temperature": on | {"dT": V["κ"] * 0.4 / 1e-5},
        "settlement": {"support": "b", "w": V["w"]},
        "turn_i": {"support": "a", "phi": sense * V["φ"]},
        "turn_k": {"support": "b", "phi": sense * V["φ"]},
    }[action]


def solved(action, sense, clamped):
    supports = {node: "fixed" if held else "pin" for node, held in zip("ab", clamped, strict=True)}
    load = load_of(action, sense)
    if "phi" in load and supports[load["support"]] == "pin":
        load = {"member": "a-b", "qz": 0}
    section = {"EI": V["E"] * V["I"], "alpha": 1e-5, "h": 0.4}
    problem = variant(beam([0, V["l"]], supports, [load], {}, section=section)).problem
    return solve_stiffness(problem.structure, problem.cases["load"])


@pytest.mark.parametrize("sense", [1, -1], ids=["counter-clockwise", "clockwise"])
@pytest.mark.parametrize("action", page.END_MOMENTS)
def test_the_fixed_end_moments_agree_with_the_stiffness_solve(action, sense):
    row = page.end_moment_table(clockwise=sense < 0).rows[list(page.END_MOMENTS).index(action)]
    for (*clamped, end), cell in zip(page.COLUMNS, row[1:], strict=True):
        # A sagging moment turns the left end clockwise, and the right end counter-clockwise.
        x, sign = (0.0, -1) if end == "ik" else (V["l"], 1)
        moment = sense * sign * solved(action, sense, clamped).value(SectionForce("M", "a-b", x))
        assert value(cell.atoms) == pytest.approx(moment, abs=1e-9), (clamped, end)


@pytest.mark.parametrize("action", BENT)
def test_each_imposed_movement_is_sketched_to_its_side(action):
    _, w, _ = solved(action, 1, (True, True)).movement(Point(member="a-b", x=V["l"] / 2))
    assert math.copysign(1, w) == math.copysign(1, BENT[action](0.5))
