"""Browsing the library: the templates that fit a search, and their catalogue as a PDF."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from ..errors import InputError
from ..generator.files.writing import write_atomically
from ..generator.formats.library import TemplateSearch, in_teaching_order
from ..generator.formats.template import Template, bundled_templates
from .reporting import Progress, no_progress
from .workers import Workers

# Starting a process costs about as much as the entries of this many templates.
TEMPLATES_PER_PROCESS = 8


def find_templates(search: TemplateSearch) -> list[Template]:
    """In teaching order."""
    library = in_teaching_order(bundled_templates())
    topics = sorted({template.spec.topic or "" for template in library})
    if search.topic is not None and search.topic not in topics:
        raise InputError(f'"{search.topic}" is not known. Use {", ".join(topics)}.', "--topic")
    return [template for template in library if search.fits(template)]


def write_catalogue(
    templates: Sequence[Template],
    path: Path,
    language: str,
    engine: str = "auto",
    jobs: int = 1,
    progress: Progress = no_progress,
) -> None:
    from ..output.pages.template_catalogue import catalogue_document, catalogue_entry
    from ..output.print.page_layout import Layout
    from ..output.print.pdf.engines import choose_engine, typeset

    chosen = choose_engine(engine)
    numbered = list(enumerate(templates, 1))
    entries = []
    with Workers(min(jobs, len(templates) // TEMPLATES_PER_PROCESS)) as workers:
        for entry in workers.map(partial(catalogue_entry, language), numbered):
            entries.append(entry)
            progress("templates", len(entries), len(templates))
    (pdf,) = typeset([catalogue_document(templates, entries, language)], chosen, Layout())
    write_atomically(path, pdf)
