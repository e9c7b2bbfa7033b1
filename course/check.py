"""Checking templates: many variants are drawn and judged, and the extreme ones are printed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..generator.fairness.survey import ExtremeVariant, Failure, Survey, survey
from ..generator.files.writing import write_atomically
from ..generator.formats.sheet_file import load_sheet
from ..generator.formats.template import Template, bundled_templates, load_template
from ..generator.formats.value_types import LANGUAGES
from ..generator.variants.variant import Variant, draw_variant
from ..output.language.wording import Words
from ..output.model.document import Block
from ..output.pages.contact_sheet import contact_sheet, template_section
from ..output.pages.problem import ProblemPages
from ..output.print.page_layout import Layout
from ..output.print.pdf.engines import typeset
from .reporting import Progress, no_progress
from .workers import Workers

# Starting a process costs about as much as checking this many templates.
TEMPLATES_PER_PROCESS = 2


@dataclass(frozen=True)
class CheckOutcome:
    """`blocks` are the content of the contact sheet."""

    surveys: list[Survey]
    blocks: list[Block]


def templates_named(names: Sequence[str]) -> list[Template]:
    """A name is a problem file, a bundled template or a sheet file. None means the library."""
    if not names:
        return bundled_templates()
    templates: list[Template] = []
    for name in names:
        template = load_template(name)
        if "problems" in template.data:
            templates += load_sheet(Path(template.file)).templates.values()
        else:
            templates.append(template)
    return templates


def check_templates(
    templates: Sequence[Template],
    draws: int,
    language: str,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> CheckOutcome:
    surveys: list[Survey] = []
    blocks: list[Block] = []
    with Workers(min(jobs, len(templates) // TEMPLATES_PER_PROCESS)) as workers:
        for found, section in workers.map(partial(check_template, draws, language), templates):
            surveys.append(found)
            blocks += section
            progress("templates", len(surveys), len(templates))
    return CheckOutcome(surveys, blocks)


def check_template(draws: int, language: str, template: Template) -> tuple[Survey, list[Block]]:
    """The survey, and its part of the contact sheet. A page that cannot be written is a failure."""
    found = survey(template, draws)
    shown: dict[ExtremeVariant, ProblemPages] = {}
    for extreme in found.extremes:
        # The wording is tried in each language once, and the figures in every extreme.
        languages = [language] if shown else LANGUAGES
        try:
            variant = draw_variant(template, extreme.seed)
            _try_pages(variant, languages)
            shown[extreme] = ProblemPages(variant, language)
        except Exception as error:
            found.failures.append(Failure.of(extreme.seed, error))
    if not shown:
        return found, []
    return found, list(template_section(found, shown, Words(language)))


def _try_pages(variant: Variant, languages: Sequence[str]) -> None:
    for language in languages:
        pages = ProblemPages(variant, language, 1)
        pages.statement()
        pages.solution()


def write_contact_sheet(outcome: CheckOutcome, path: Path, language: str, engine: str) -> None:
    (pdf,) = typeset([contact_sheet(outcome.blocks, language)], engine, Layout())
    write_atomically(path, pdf)
