"""Whether two convex shapes on the page meet. A shape is its corners, and a line is one too."""

from collections.abc import Iterable, Sequence

from .geometry import unit

Shape = Sequence[complex]


def meet(first: Shape, second: Shape, margin: float = 0.0) -> bool:
    """Whether they come nearer than the margin. With a negative one, they may overlap that far.

    Two convex shapes are apart if their shadows on some axis are, and it is enough to try the
    normals of their edges. The page's own axes come first, since they settle most cases.
    """
    if _are_apart(first, second, 1, margin) or _are_apart(first, second, 1j, margin):
        return False
    for shape in (first, second):
        for i, corner in enumerate(shape):
            normal = unit(corner - shape[i - 1]) * 1j
            if _are_apart(first, second, normal, margin):
                return False
    return True


def meets_any(shape: Shape, others: Iterable[Shape], margin: float = 0.0) -> bool:
    return any(meet(shape, other, margin) for other in others)


def _are_apart(first: Shape, second: Shape, axis: complex, margin: float) -> bool:
    back = axis.conjugate()
    one = [(corner * back).real for corner in first]
    other = [(corner * back).real for corner in second]
    return min(one) - max(other) >= margin or min(other) - max(one) >= margin
