"""Whether two convex shapes on the page meet. A shape is its corners, and a line is one too."""

from collections.abc import Sequence

from .geometry import unit

Shape = Sequence[complex]


def meets_any(shape: Shape, others: Sequence[Shape], margin: float = 0.0) -> bool:
    """Whether it comes nearer to one than the margin. With a negative one, they may overlap that far.

    Two convex shapes are apart if their shadows on some axis are, and it is enough to try the
    normals of their edges. The page's own axes come first, since they settle most cases.
    """
    if not others:
        return False
    xs = [corner.real for corner in shape]
    ys = [corner.imag for corner in shape]
    left, right = min(xs) - margin, max(xs) + margin
    top, bottom = min(ys) - margin, max(ys) + margin
    for other in others:
        xs = [corner.real for corner in other]
        if min(xs) >= right or max(xs) <= left:
            continue
        ys = [corner.imag for corner in other]
        if min(ys) >= bottom or max(ys) <= top:
            continue
        if not _has_parting_edge(shape, other, margin) and not _has_parting_edge(
            other, shape, margin
        ):
            return True
    return False


def _has_parting_edge(shape: Shape, other: Shape, margin: float) -> bool:
    for i, corner in enumerate(shape):
        edge = corner - shape[i - 1]
        if not edge.real or not edge.imag:
            continue
        back = unit(edge).conjugate()
        own = [(point * back).imag for point in shape]
        foreign = [(point * back).imag for point in other]
        if min(own) - max(foreign) >= margin or min(foreign) - max(own) >= margin:
            return True
    return False
