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
        yield _answers(found, {e.seed: pages.variant for e, pages in shown.items()}, words)
    yield Figures(
        tuple(
            _captioned(drawing, _caption(extreme, words))
            for extreme, pages in shown.items()
            for block in pages.system
            if isinstance(block, Figures)
            for drawing in block.drawings
        )
    )


def _caption(extreme: ExtremeVariant, words: Words) -> str:
    seed = words.plain("library.seed", seed=extreme.seed)
    if not extreme.end:
        return seed
    kind = extreme.subject[1:] if extreme.subject.startswith(":") else "answer"
    return f"{seed}: {words.plain(f'library.{extreme.end}_{kind}', answer=extreme.subject)}"


def _captioned(drawing: Drawing, caption: str) -> Drawing:
    left, top, right, bottom = drawing.box
    middle, half = (left + right) / 2, LABEL_SIZE * text_width(caption) / 2
    box = (middle - half, bottom, middle + half, bottom + CAPTION_HEIGHT)
    label = Label(word(caption), complex(middle, bottom + LABEL_SIZE), box)
    whole = (min(left, box[0]), top, max(right, box[2]), box[3])
    return replace(drawing, box=whole, labels=(*drawing.labels, label))


def _answers(found: Survey, variants: dict[str, Variant], words: Words) -> Table:
    keys = [{q.name: q.key for q in variant.questions} for variant in variants.values()]
    titles = ["", "", "min", "max", *(words.plain("library.seed", seed=seed) for seed in variants)]
    rows: list[tuple[Cell, ...]] = []
    for name, (least, greatest, unit) in found.answers.items():
        values = (least, greatest, *(key[name] for key in keys))
        rows.append(((name,), (unit,), *(number(value, digits=4) for value in values)))
    return Table(tuple((title,) for title in titles), tuple(rows), "ll" + "r" * (len(titles) - 2))
