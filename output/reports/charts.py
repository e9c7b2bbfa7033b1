"""The report's plots, as SVG."""

import io
import math
import re
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...checkers.marks import VERDICTS
from ...checkers.review.item_statistics import AnswerStatistics
from ...generator.formats.locales import decimal_sign
from ..language.wording import Words
from ..model.document import Rich
from .chart_lettering import as_spans, label_runs

BLUE = "#2f6690"
COLOURS = {
    "correct": BLUE,
    "carried": "#9cc3de",
    "wrong": "#d1603d",
    "blank": "#dddddd",
    "unreadable": "#edb83d",
}
# In inches.
WIDTH = 8.6
ROW = 0.24
BOTTOM = 0.55
LETTER = 0.075
# Text stays text, so that it is quick to write and the browser finds a font for any name.
STYLE: Any = {
    "svg.fonttype": "none",
    "svg.hashsalt": "baustatik",
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
MOST_BARS = 40
LONGEST_TEMPLATE_NAME = 32
# Matplotlib writes this in a label's place, with the number of its row.
LABEL_MARK = re.compile(r">label (\d+)</text>")
# An answer below this hardly tells strong students from weak ones.
LEAST_DISCRIMINATION = 0.2


def _figure(height: float, left: float = 0.7, top: float = 0.15) -> Figure:
    """Margins are in inches. Fixed ones spare Matplotlib from measuring every label twice."""
    figure = Figure(figsize=(WIDTH, height + top + BOTTOM))
    whole = figure.get_figheight()
    figure.subplots_adjust(
        left=left / WIDTH, bottom=BOTTOM / whole, right=0.98, top=1 - top / whole, wspace=0.08
    )
    return figure


def _margin(labels: Sequence[str]) -> float:
    longest = max(map(len, labels))
    return min(WIDTH / 2, 0.3 + LETTER * longest)


def _svg(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return buffer.getvalue()


@matplotlib.rc_context(STYLE)
def distribution(words: Words, points: Sequence[float], maximum: float) -> bytes:
    figure = _figure(2.3)
    axes = figure.subplots()
    maximum = max(maximum, *points)  # Extra points can pass it.
    step = max(1, math.ceil(maximum / MOST_BARS))
    # The edges lie between whole points.
    bars = math.floor((maximum + 0.5) / step) + 1
    edges = [step * i - 0.5 for i in range(bars + 1)]
    axes.hist(points, edges, color=BLUE, rwidth=0.88)
    axes.set(xlabel=words.plain("marks.points"), ylabel=words.plain("report.count"))
    axes.set_xlim(edges[0], edges[-1])
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    return _svg(figure)


@matplotlib.rc_context(STYLE)
def answers(words: Words, items: Sequence[AnswerStatistics], names: Sequence[Rich]) -> bytes:
    """Each answer's verdicts, beside its discrimination."""
    labels = []
    for item, name in zip(items, names, strict=True):
        template = item.template[-LONGEST_TEMPLATE_NAME:]
        label = (f"{template}  ", *name) if template else name
        labels.append(label_runs(label, decimal_sign(words.language)))
    texts = ["".join(run.text for run in label) for label in labels]
    figure = _figure(ROW * len(items), _margin(texts), top=0.4)
    left, right = figure.subplots(1, 2, width_ratios=(2.2, 1))
    _draw_verdicts(left, words, items, [f"label {row}" for row in range(len(items))])
    _draw_discrimination(right, words, items)
    for axes in (left, right):
        _list_downwards(axes, len(items))
    svg = _svg(figure).decode()
    return LABEL_MARK.sub(lambda mark: f">{as_spans(labels[int(mark[1])])}</text>", svg).encode()


def _draw_verdicts(
    axes: Axes, words: Words, items: Sequence[AnswerStatistics], labels: list[str]
) -> None:
    rows = range(len(items))
    starts = [0.0] * len(items)
    for verdict in VERDICTS:
        sizes = [100 * item.verdicts[verdict] / item.verdicts.total() for item in items]
        label = words.plain(f"marks.{verdict}")
        axes.barh(rows, sizes, left=starts, color=COLOURS[verdict], label=label)
        starts = [start + size for start, size in zip(starts, sizes, strict=True)]
    axes.set(xlim=(0, 100), xlabel=words.plain("report.share"))
    axes.set_yticks(rows, labels)
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, frameon=False, columnspacing=1)


def _draw_discrimination(axes: Axes, words: Words, items: Sequence[AnswerStatistics]) -> None:
    values = [item.discrimination or 0.0 for item in items]
    colours = [BLUE if value >= LEAST_DISCRIMINATION else COLOURS["wrong"] for value in values]
    axes.barh(range(len(items)), values, color=colours)
    axes.axvline(0, color="black", linewidth=0.8)
    least = min(-0.15, *values) - 0.05
    axes.set(xlim=(least, 1), yticks=[], xlabel=words.plain("report.discrimination"))
    axes.xaxis.set_major_formatter(lambda value, _: words.decimal(round(value, 2)))
    axes.spines["left"].set_visible(False)


def _list_downwards(axes: Axes, rows: int) -> None:
    """Row 0 is at the top, and there is room for 0.6 rows beyond the first and the last."""
    axes.set_ylim(rows - 0.4, -0.6)


@matplotlib.rc_context(STYLE)
def counts(words: Words, bars: Sequence[tuple[str, int]]) -> bytes:
    labels = [label for label, _ in bars]
    figure = _figure(ROW * len(bars), _margin(labels))
    axes = figure.subplots()
    drawn = axes.barh(range(len(bars)), [count for _, count in bars], color=BLUE)
    axes.bar_label(drawn, padding=3)
    axes.set_yticks(range(len(bars)), labels)
    axes.set_xlabel(words.plain("report.count"))
    _list_downwards(axes, len(bars))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    return _svg(figure)
