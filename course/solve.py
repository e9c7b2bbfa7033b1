"""Solving one problem. Pages are imported only where a PDF is wanted, for a quick start."""

from pathlib import Path

from ..errors import InputError, argument
from ..generator.files.writing import write_atomically
from ..generator.formats.expressions import Values
from ..generator.formats.template import load_template
from ..generator.formats.value_types import LANGUAGES
from ..generator.variants.variant import Variant, draw_variant


def chosen_variant(problem: str | Path, seed: str, fixed: Values) -> Variant:
    """A seed alone gives a fair variant. Values that are set by hand are taken as they are."""
    template = load_template(problem)
    if seed and not fixed:
        from ..generator.fairness.rules import fair_variant

        return fair_variant(template, seed)
    return draw_variant(template, seed, fixed)


def write_solution(variant: Variant, path: Path, language: str, engine: str) -> None:
    from ..output.pages.sheet import single_solution
    from ..output.print.page_layout import Layout
    from ..output.print.pdf.engines import choose_engine, typeset

    if language not in LANGUAGES:
        raise InputError(f'"{language}" is not known. Use de or en.', argument("language"))
    document = single_solution(variant, language)
    write_atomically(path, typeset([document], choose_engine(engine), Layout())[0])
