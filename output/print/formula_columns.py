"""Short calculations side by side, so that a list of values does not run down a whole page."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..model.document import TEXT_SIZE, TEXT_WIDTH, Formulas
from ..model.formula import EQUALS, Math, Token
from ..model.text_metrics import width
from .fitting import INDENT

# In pt.
COLUMN_WIDTH = (TEXT_WIDTH - INDENT) / 2
LEAST_GAP = 22.0
FEWEST_LINES = 4
# A line with more atoms than this is not worth measuring.
MOST_ATOMS = 26
LONGEST_SYMBOL = 3  # atoms, as in max M or M(2)


def formula_rows(blocks: Sequence[Formulas]) -> Iterator[Formulas]:
    """A block for each row. Four or more short lines in a run stand in pairs, read row by row."""
    singles = []
    for block in blocks:
        singles += [Formulas((line,)) for line in block.lines[:-1]]
        singles += [Formulas((line,), block.introduces) for line in block.lines[-1:]]
    if len(singles) < FEWEST_LINES:
        yield from singles
        return
    for are_short, group in groupby(singles, lambda single: _is_short(single.lines[0])):
        run = list(group)
        if not are_short or len(run) < FEWEST_LINES:
            yield from run
            continue
        for start in range(0, len(run), 2):
            pair = run[start : start + 2]
            lines = tuple(single.lines[0] for single in pair)
            yield Formulas(lines, pair[-1].introduces, abreast=len(pair) > 1)


def _is_short(line: Math) -> bool:
    """Only symbol = … = value. Equations, which are read against each other, stay in one column."""
    if len(line.atoms) > MOST_ATOMS or EQUALS.atoms[0] not in line.atoms[: LONGEST_SYMBOL + 1]:
        return False
    for atom in line.atoms:
        if isinstance(atom, Token) and atom.text in ("quad", "gap"):
            return False
    left_side = line.atoms[: line.atoms.index(EQUALS.atoms[0])]
    if any(isinstance(atom, Token) and atom.kind == "operator" for atom in left_side):
        return False
    return TEXT_SIZE * width(line) + LEAST_GAP <= COLUMN_WIDTH
