"""The catalogue: an index of templates, then one variant of each with its figure and its tasks."""

from collections.abc import Sequence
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
    pages = ProblemPages(fair_variant(template, ""), language)
    words = pages.words
    texts: list[Rich] = [(Strong(template.name), _facts(template, words))]
    texts += [block.text for block in pages.system if isinstance(block, Paragraph)]
    labels = [pages.label(question) for question in pages.variant.questions]
    if labels:
        texts.append(words("library.asked", values=words.listing(labels)))
    return [
        Heading(2, (f"{number}. {pages.title}",), words.points(pages.variant.points)),
        *(Paragraph(text, introduces=True) for text in texts),
        *(Figures(block.drawings) for block in pages.system if isinstance(block, Figures)),
    ]


def _facts(template: Template, words: Words) -> str:
    """They follow the template's name, each after a dot."""
    spec = template.spec
    facts = []
    if spec.difficulty:
        facts.append(words.plain("library.facts", difficulty=spec.difficulty))
    if spec.minutes:
        facts.append(words.plain("library.time", minutes=spec.minutes))
    facts += [_method(method, words) for method in methods_of(template)]
    return "".join(f" · {fact}" for fact in facts)


def catalogue_document(
    templates: Sequence[Template], entries: Sequence[list[Block]], language: str
) -> Document:
    """`templates` are in teaching order, and `entries` are their `catalogue_entry`."""
    words = Words(language)
    blocks: list[Block] = [Paragraph(words("library.intro")), _index(templates, words), PageBreak()]
    headings = _headings(templates, words)
    for heading, entry in zip(headings, entries, strict=True):
        if heading:
            blocks.append(Heading(1, (heading,)))
        blocks += entry
    return Document(language, words.plain("library.catalogue"), tuple(blocks))


def _headings(templates: Sequence[Template], words: Words) -> list[str]:
    """For each template, the name of the method that begins with it, or else nothing."""
    headings = []
    for method, group in groupby(templates, key=main_method):
        _, *following = group
        headings += [_method(method, words)] + [""] * len(following)
    return headings


def _method(method: str, words: Words) -> str:
    if method == AUTO:
        return words.plain("library.auto")
    return words.plain(f"method.{method}")


def _index(templates: Sequence[Template], words: Words) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for index, heading in enumerate(_headings(templates, words)):
        if heading:
            rows.append(((), (Strong(heading),), (), (), (), ()))
        rows.append(_index_row(index + 1, templates[index], words.language))
    titles = ("number", "title", "template", "topic", "difficulty", "minutes")
    return Table(tuple(words(f"library.{title}") for title in titles), tuple(rows), "rlllcr")


def _index_row(number: int, template: Template, language: str) -> tuple[Cell, ...]:
    spec = template.spec
    title = spec.title[language] if spec.title else ""
    topic = spec.topic or ""
    # A topic of the author's own has no translation.
    topic = catalogue(language, "topic").get(topic, topic)
    cells = (number, title, template.name, topic, spec.difficulty, spec.minutes)
    return tuple((str(cell or ""),) for cell in cells)
