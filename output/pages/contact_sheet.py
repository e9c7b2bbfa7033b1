"""The contact sheet of `baustatik check`: each template's extreme variants, side by side."""

from collections.abc import Iterator
from dataclasses import replace

from ...generator.fairness.survey import ExtremeVariant, Survey
from ...generator.variants.variant import Variant
from ..language.wording import Words
from ..model.document import Block, Cell, Document, Figures, Heading, Paragraph, Table
from ..model.drawing import LABEL_SIZE, Drawing, Label
from ..model.formula import word
from ..model.text_metrics import text_width
from ..notation.numbers import number
from .problem import ProblemPages

CAPTION_HEIGHT = 16.0


def contact_sheet(blocks: list[Block], language: str) -> Document:
    return Document(language, Words(language).plain("library.contact_sheet"), tuple(blocks))


def template_section(
    found: Survey, shown: dict[ExtremeVariant, ProblemPages], words: Words
) -> Iterator[Block]:
    first = next(iter(shown.values()))
    yield Heading(1, (f"{first.title} ({found.template.name})",))
    counts = {"draws": found.draws, "rejected": found.rejected, "possible": found.possible}
    yield Paragraph(words("library.counts", **counts), introduces=True)
    if found.answers:
        variants = {extreme.seed: pages.variant for extreme, pages in shown.items()}
        yield _answers(found, variants, words)
    drawings = []
    for extreme, pages in shown.items():
        caption = _caption(extreme, words)
        for block in pages.system:
            if isinstance(block, Figures):
                drawings += [_captioned(drawing, caption) for drawing in block.drawings]
    yield Figures(tuple(drawings))


def _caption(extreme: ExtremeVariant, words: Words) -> str:
    seed = words.plain("library.seed", seed=extreme.seed)
    if not extreme.end:
        return seed
    # The subject is an answer's name, or a measure of the whole system after a colon.
    kind = "answer"
    if extreme.subject.startswith(":"):
        kind = extreme.subject.removeprefix(":")
    reason = words.plain(f"library.{extreme.end}_{kind}", answer=extreme.subject)
    return f"{seed}: {reason}"


def _captioned(drawing: Drawing, caption: str) -> Drawing:
    left, top, right, bottom = drawing.box
    middle = (left + right) / 2
    half_width = LABEL_SIZE * text_width(caption) / 2
    start, end = middle - half_width, middle + half_width
    foot = bottom + CAPTION_HEIGHT
    label = Label(word(caption), complex(middle, bottom + LABEL_SIZE), (start, bottom, end, foot))
    whole = (min(left, start), top, max(right, end), foot)
    return replace(drawing, box=whole, labels=(*drawing.labels, label))


def _answers(found: Survey, variants: dict[str, Variant], words: Words) -> Table:
    keys = [_keys(variant) for variant in variants.values()]
    titles = ["min", "max", *(words.plain("library.seed", seed=seed) for seed in variants)]
    header = tuple((title,) for title in ("", "", *titles))
    rows: list[tuple[Cell, ...]] = []
    for name, (least, greatest, unit) in found.answers.items():
        values = (least, greatest, *(key[name] for key in keys))
        rows.append(((name,), (unit,), *(number(value, digits=4) for value in values)))
    return Table(header, tuple(rows), "ll" + "r" * len(titles))


def _keys(variant: Variant) -> dict[str, float]:
    return {question.name: question.key for question in variant.questions}
