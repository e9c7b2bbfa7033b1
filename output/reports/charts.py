"""The report's plots, as SVG."""

import io
import math
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...checkers.marks import VERDICTS
from ...checkers.review.item_statistics import AnswerStatistics
from ..language.wording import Words

BLUE = "#2f6690"
COLOURS = {
    "correct": BLUE,
    "carried": "#9cc3de",
    "wrong": "#d1603d",
    "blank": "#dddddd",
    "unreadable": "#edb83d",
}
WIDTH, ROW = 8.6, 0.24  # inches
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


def _figure(height: float, left: float = 0.7, top: float = 0.15) -> Figure:
    """Margins are in inches. Fixed ones spare Matplotlib from measuring every label twice."""
    figure = Figure(figsize=(WIDTH, height + top + 0.55))
    whole = figure.get_figheight()
    figure.subplots_adjust(left / WIDTH, 0.55 / whole, 0.98, 1 - top / whole, wspace=0.08)
    return figure


def _margin(labels: Sequence[str]) -> float:
    return min(WIDTH / 2, 0.3 + 0.075 * max(map(len, labels)))


def _svg(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", metadata={"Date": None, "Creator": None})
    return buffer.getvalue()


@matplotlib.rc_context(STYLE)
def distribution(words: Words, points: Sequence[float], maximum: float) -> bytes:
    figure = _figure(2.3)
    axes = figure.subplots()
    step = math.ceil(maximum / MOST_BARS) or 1
    edges = [step * i - 0.5 for i in range(math.floor((maximum + 0.5) / step) + 2)]
    axes.hist(points, edges, color=BLUE, rwidth=0.88)
    axes.set(xlabel=words.plain("marks.points"), ylabel=words.plain("report.count"))
    axes.set_xlim(edges[0], edges[-1])
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    return _svg(figure)


@matplotlib.rc_context(STYLE)
def answers(words: Words, items: Sequence[AnswerStatistics]) -> bytes:
    """Each answer's verdicts, beside its discrimination."""
    labels = [f"{item.template[-32:]}  {item.answer}".strip() for item in items]
    figure = _figure(ROW * len(items), _margin(labels), top=0.4)
    shares, right = figure.subplots(1, 2, width_ratios=(2.2, 1))
    rows, starts = range(len(items)), [0.0] * len(items)
    for verdict in VERDICTS:
        sizes = [100 * item.verdicts[verdict] / item.verdicts.total() for item in items]
        shares.barh(
            rows, sizes, left=starts, color=COLOURS[verdict], label=words.plain(f"marks.{verdict}")
        )
        starts = [start + size for start, size in zip(starts, sizes, strict=True)]
    shares.set(xlim=(0, 100), xlabel=words.plain("report.share"))
    shares.set_yticks(rows, labels)
    shares.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=5, frameon=False, columnspacing=1)
    values = [item.discrimination or 0.0 for item in items]
    right.barh(rows, values, color=[BLUE if v >= 0.2 else COLOURS["wrong"] for v in values])
    right.axvline(0, color="black", linewidth=0.8)
    right.set(
        xlim=(min(-0.15, *values) - 0.05, 1), yticks=[], xlabel=words.plain("report.discrimination")
    )
    right.xaxis.set_major_formatter(lambda value, _: words.decimal(round(value, 2)))
    right.spines["left"].set_visible(False)
    for axes in (shares, right):
        axes.set_ylim(len(items) - 0.4, -0.6)
    return _svg(figure)


@matplotlib.rc_context(STYLE)
def counts(words: Words, bars: Sequence[tuple[str, int]]) -> bytes:
    labels = [label for label, _ in bars]
    figure = _figure(ROW * len(bars), _margin(labels))
    axes = figure.subplots()
    drawn = axes.barh(range(len(bars)), [count for _, count in bars], color=BLUE)
    axes.bar_label(drawn, padding=3)
    axes.set_yticks(range(len(bars)), labels)
    axes.set(xlabel=words.plain("report.count"), ylim=(len(bars) - 0.4, -0.6))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    return _svg(figure)
