"""The catalogue: an index of templates, then one variant of each with its figure and its tasks."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...generator.fairness.rules import fair_variant
from ...generator.formats.library import main_method, methods_of
from ...generator.formats.template import Template
from ...solver.tasks.registry import AUTO
from ..language.wording import Words, catalogue
from ..model.document import (
    Block,
    Cell,
    Document,
    Figures,
    Heading,
    PageBreak,
    Paragraph,
    Rich,
    Strong,
    Table,
)
from .problem import ProblemPages


def catalogue_entry(language: str, numbered: tuple[int, Template]) -> list[Block]:
    number, template = numbered
    pages, spec = ProblemPages(fair_variant(template, ""), language), template.spec
    words = pages.words
    facts = [
        *([words.plain("library.facts", difficulty=spec.difficulty)] if spec.difficulty else []),
        *([words.plain("library.time", minutes=spec.minutes)] if spec.minutes else []),
        *(_method(method, words) for method in methods_of(template)),
    ]
    texts: list[Rich] = [(Strong(template.name), " · ".join(["", *facts]))]
    texts += [block.text for block in pages.system if isinstance(block, Paragraph)]
    if labels := [pages.label(question) for question in pages.variant.questions]:
        texts.append(words("library.asked", values=words.listing(labels)))
    return [
        Heading(2, (f"{number}. {pages.title}",), words.points(pages.variant.points)),
        *(Paragraph(text, introduces=True) for text in texts),
        *(Figures(block.drawings) for block in pages.system if isinstance(block, Figures)),
    ]


def catalogue_document(
    templates: Sequence[Template], entries: Sequence[list[Block]], language: str
) -> Document:
    """`templates` are in teaching order, and `entries` are their `catalogue_entry`."""
    words = Words(language)
    blocks: list[Block] = [Paragraph(words("library.intro")), _index(templates, words), PageBreak()]
    for method, group in groupby(zip(templates, entries, strict=True), lambda e: main_method(e[0])):
        blocks.append(Heading(1, (_method(method, words),)))
        blocks += [block for _, entry in group for block in entry]
    return Document(language, words.plain("library.catalogue"), tuple(blocks))


def _method(method: str, words: Words) -> str:
    return words.plain("library.auto" if method == AUTO else f"method.{method}")


def _index(templates: Sequence[Template], words: Words) -> Table:
    def rows() -> Iterator[tuple[Cell, ...]]:
        topics = catalogue(words.language, "topic")
        for method, group in groupby(enumerate(templates, 1), lambda entry: main_method(entry[1])):
            yield (), (Strong(_method(method, words)),), (), (), (), ()
            for number, template in group:
                spec = template.spec
                title = spec.title[words.language] if spec.title else ""
                topic = topics.get(spec.topic or "", spec.topic)
                cells = (number, title, template.name, topic, spec.difficulty, spec.minutes)
                yield tuple((str(cell or ""),) for cell in cells)

    titles = ("number", "title", "template", "topic", "difficulty", "minutes")
    return Table(tuple(words(f"library.{title}") for title in titles), tuple(rows()), "rlllcr")
