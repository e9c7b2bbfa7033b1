"""An exam's formula page: the integral table, and the fixed-end moments."""

import re
from collections.abc import Iterator, Sequence

from ..figures.formula_sketches import end_sketch, load_sketch, shape_sketch
from ..language.wording import Words
from ..model.document import Block, Cell, Heading, Paragraph, Table
from ..model.parse_tex import tex

STRAIGHT_SHAPES = ("rectangle", "falling", "rising", "trapezoid")
# For each shape, its mean product with each of the straight shapes. 1/6 stands for a fraction.
INTEGRALS = {
    "rectangle": ("a c", "1/2 a c", "1/2 b c", "1/2 (a + b) c"),
    "falling": ("1/2 a c", "1/3 a c", "1/6 b c", "1/6 (2 a + b) c"),
    "rising": ("1/2 a d", "1/6 a d", "1/3 b d", "1/6 (a + 2 b) d"),
    "trapezoid": (
        "1/2 a (c + d)",
        "1/6 a (2 c + d)",
        "1/6 b (c + 2 d)",
        "1/6 [a (2 c + d) + b (c + 2 d)]",
    ),
    "peak": ("1/2 a f", "1/6 a (1 + β) f", "1/6 b (1 + α) f", "1/6 [a (1 + β) + b (1 + α)] f"),
    "parabola": ("2/3 a f", "1/3 a f", "1/3 b f", "1/3 (a + b) f"),
    "hollow": ("1/3 a d", "1/12 a d", "1/4 b d", "1/12 (a + 3 b) d"),
    "full": ("2/3 a d", "1/4 a d", "5/12 b d", "1/12 (3 a + 5 b) d"),
    "cubic": ("2/3 a f", "14/45 a f", "16/45 b f", "2/45 (7 a + 8 b) f"),
}
# Whether i and k are clamped, and the end whose moment a column gives.
COLUMNS = ((True, True, "ik"), (True, True, "ki"), (True, False, "ik"), (False, True, "ki"))
# Counter-clockwise on the member's ends.
END_MOMENTS = {
    "uniform": ("1/12 q l^2", "-1/12 q l^2", "1/8 q l^2", "-1/8 q l^2"),
    "rising": ("1/30 q l^2", "-1/20 q l^2", "7/120 q l^2", "-1/15 q l^2"),
    "middle": ("1/8 F l", "-1/8 F l", "3/16 F l", "-3/16 F l"),
    "force": ("α β^2 F l", "-α^2 β F l", "1/2 α β (1 + β) F l", "-1/2 α β (1 + α) F l"),
    "moment": ("β (2 - 3 β) M", "α (2 - 3 α) M", "1/2 (1 - 3 β^2) M", "1/2 (1 - 3 α^2) M"),
    "temperature": ("EI κ_T", "-EI κ_T", "3/2 EI κ_T", "-3/2 EI κ_T"),
    "settlement": ("6 EI w / l^2", "6 EI w / l^2", "3 EI w / l^2", "3 EI w / l^2"),
    "turn_i": ("4 EI φ / l", "2 EI φ / l", "3 EI φ / l", "0"),
    "turn_k": ("2 EI φ / l", "4 EI φ / l", "0", "3 EI φ / l"),
}
# These actions are drawn in the positive sense, so their entries hold for either sign convention.
TURNING = ("moment", "turn_i", "turn_k")
LEADING_FRACTION = re.compile(r"^(?P<sign>-?)(?P<top>\d+)/(?P<bottom>\d+) ")


def formula_page(tables: Sequence[str], words: Words, clockwise: bool) -> Iterator[Block]:
    yield Heading(1, words("exam.formulas"))
    if "integrals" in tables:
        yield Heading(3, words("exam.integrals"))
        yield Paragraph(words("exam.integrals_use"), introduces=True)
        yield integral_table()
    if "fixed-end-moments" in tables:
        yield Heading(3, words("exam.end_moments"))
        sense = words("exam.clockwise" if clockwise else "exam.counter_clockwise")
        yield Paragraph(words("exam.end_moments_use", sense=sense), introduces=True)
        yield end_moment_table(clockwise)


def integral_table() -> Table:
    header: tuple[Cell, ...] = ((), *(shape_sketch(shape, "ab") for shape in STRAIGHT_SHAPES))
    rows = tuple(
        (shape_sketch(shape, "cd"), *map(_entry, entries)) for shape, entries in INTEGRALS.items()
    )
    return Table(header, rows, "c" * len(header))


def end_moment_table(clockwise: bool) -> Table:
    header: tuple[Cell, ...] = ((), *(end_sketch(*column) for column in COLUMNS))
    rows: list[tuple[Cell, ...]] = []
    for action, moments in END_MOMENTS.items():
        entries = list(moments)
        if clockwise and action not in TURNING:
            entries = [_negated(entry) for entry in entries]
        rows.append((load_sketch(action, clockwise), *map(_entry, entries)))
    return Table(header, tuple(rows), "c" * len(header))


def _negated(entry: str) -> str:
    if entry.startswith("-"):
        return entry.removeprefix("-")
    return f"-{entry}"


def _entry(entry: str) -> Cell:
    return tex(LEADING_FRACTION.sub(r"\g<sign>\\tfrac{\g<top>}{\g<bottom>}\\, ", entry))
