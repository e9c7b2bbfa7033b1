"""Confirming the coefficients of a hand method's equations: its δ values, or its Z values.

The right unknowns do not prove them, since equations that are doubled throughout have the same
solution. So the equations must also predict an experiment whose size comes from outside them.

Take a beam over two spans of 6 m, with X1 as the moment over the middle support. The working says
δ'11 = 4 m, so a kink of −4/EIc there must cause X1 = 1 kNm. The stiffness solve is given that kink.
Had the working said 8 m, it would find 2 kNm. With several unknowns, one experiment moves them all
by amounts in no simple ratio, so that errors cannot cancel. Once the coefficients are known to be
right, the real unknowns confirm the load terms.
"""

from collections.abc import Iterator, Sequence

from .second_solve import Check

Matrix = Sequence[Sequence[float]]
GOLDEN_RATIO = (1 + 5**0.5) / 2
# An equation that is all round-off is judged beside this share of the largest one.
LEAST_SHARE = 1e-3


def trial_values(sizes: Sequence[float]) -> list[float]:
    """Between one and two times each size, and no two in a simple ratio."""
    return [size * (1 + number * GOLDEN_RATIO % 1) for number, size in enumerate(sizes, 1)]


def products(matrix: Matrix, values: Sequence[float]) -> list[float]:
    return [sum(entry * value for entry, value in zip(row, values, strict=True)) for row in matrix]


def equation_checks(
    subject: str,
    matrix: Matrix,
    results: Sequence[float],
    unknowns: Sequence[float],
    sizes: Sequence[float],
) -> Iterator[Check]:
    """matrix · unknowns must give the `results`. `sizes` are the unknowns' natural scales."""
    magnitudes = products([[abs(entry) for entry in row] for row in matrix], sizes)
    # Times its own unknown, every equation is a work, whatever its unit.
    largest_work = max(magnitude * size for magnitude, size in zip(magnitudes, sizes, strict=True))
    expected = products(matrix, unknowns)
    for i, size in enumerate(sizes):
        least = LEAST_SHARE * largest_work / size if size else 0.0
        yield Check(
            f"{subject} in equation {i + 1}", results[i], expected[i], magnitudes[i] + least
        )
