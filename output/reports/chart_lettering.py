"""Symbols in a chart's labels, as SVG text. Matplotlib's own formulas would be slow to set."""

from collections.abc import Iterator
from typing import NamedTuple

from ..model.document import Rich, Strong
from ..model.formula import PRIME, Atom, Fenced, Fraction, Math, Matrix, Radical, Scripts, Token
from ..print.web.markup import escaped

# In pt.
SCRIPT_SIZE = 7
BELOW, ABOVE = 2.5, -3.5


class LabelRun(NamedTuple):
    """`drop` is how far it stands below the baseline."""

    text: str
    drop: float = 0.0
    is_italic: bool = False


def label_runs(label: Rich, decimal: str) -> list[LabelRun]:
    runs: list[LabelRun] = []
    for part in label:
        if isinstance(part, Math):
            runs += _runs(part, 0.0, decimal)
        else:
            runs.append(LabelRun(part.text if isinstance(part, Strong) else part))
    return [run for run in runs if run.text]


def as_spans(runs: list[LabelRun]) -> str:
    """The content of a text element."""
    spans = ""
    drop = 0.0
    for run in runs:
        style = ' font-style="italic"' if run.is_italic else ""
        if run.drop:
            style += f' font-size="{SCRIPT_SIZE}"'
        text = escaped(run.text).replace(" ", "\N{NO-BREAK SPACE}")
        spans += f'<tspan dy="{run.drop - drop:g}"{style}>{text}</tspan>'
        drop = run.drop
    return spans


def _runs(math: Math, drop: float, decimal: str) -> Iterator[LabelRun]:
    for atom in math.atoms:
        yield from _atom_runs(atom, drop, decimal)


def _atom_runs(atom: Atom, drop: float, decimal: str) -> Iterator[LabelRun]:
    match atom:
        case Token("space", _):
            yield LabelRun("\N{THIN SPACE}", drop)
        case Token("number", digits):
            yield LabelRun(digits.replace(".", decimal), drop)
        case Token(kind, text):
            yield LabelRun(text, drop, is_italic=kind == "letter")
        case Scripts(base, below, above):
            yield from _atom_runs(base, drop, decimal)
            # Fonts draw a prime raised already.
            yield from _runs(above, drop if above == PRIME else drop + ABOVE, decimal)
            yield from _runs(below, drop + BELOW, decimal)
        case Fraction(top, bottom):
            yield from _runs(top, drop, decimal)
            yield LabelRun("/", drop)
            yield from _runs(bottom, drop, decimal)
        case Fenced(opening, body, closing):
            yield LabelRun(opening, drop)
            yield from _runs(body, drop, decimal)
            yield LabelRun(closing, drop)
        case Radical(body):
            yield LabelRun("√", drop)
            yield from _runs(body, drop, decimal)
        case Matrix():
            yield LabelRun("…", drop)
        case _:
            yield from _runs(atom.body, drop, decimal)
