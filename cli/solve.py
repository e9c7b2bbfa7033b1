"""`baustatik solve`"""

import argparse
import json
from pathlib import Path

from ..errors import InputError, located
from ..generator.files.writing import write_atomically
from ..generator.formats.expressions import Values, evaluate
from ..generator.formats.template import load_template
from ..generator.formats.value_types import LANGUAGES
from ..generator.variants.variant import Variant, as_text, draw_variant
from .terminal import add_engine, add_language


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problem", metavar="PROBLEM", help="a problem file or a bundled name")
    parser.add_argument("--seed", default="", metavar="S", help="chooses the variant")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="fixes a parameter"
    )
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the worked solution")
    parser.add_argument("--json", action="store_true", help="print the answers in kN, m and rad")
    add_language(parser)
    add_engine(parser)


def run(arguments: argparse.Namespace) -> None:
    variant = chosen_variant(arguments.problem, arguments.seed, dict(map(_setting, arguments.set)))
    if arguments.pdf:
        write_solution(variant, arguments.pdf, arguments.language, arguments.engine)
    print(_as_json(variant) if arguments.json else _as_text(variant))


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
        raise InputError(f'"{language}" is not known. Use de or en.', "language")
    document = single_solution(variant, language)
    write_atomically(path, typeset([document], choose_engine(engine), Layout())[0])


def _setting(text: str) -> tuple[str, float]:
    name, equals, value = text.partition("=")
    with located(f"--set {text}"):
        if not equals:
            raise InputError("write NAME=VALUE, such as l1=5.5.")
        return name.strip(), evaluate(value, {})


def _as_json(variant: Variant) -> str:
    result: dict[str, object] = {"answers": variant.answers(), "parameters": variant.values}
    if variant.symbolic:
        result["symbolic"] = {q.name: as_text(q.step.value) for q in variant.questions}
    return json.dumps(result, indent=2)


def _as_text(variant: Variant) -> str:
    symbols = variant.template.spec.symbols
    given = ", ".join(
        f"{name} = {v:g}" for name, v in variant.values.items() if name not in symbols
    )
    lines = [
        f"{q.name} = {as_text(q.key) if variant.symbolic else format(q.key, '.6g')} {q.unit.text}".rstrip()
        for q in variant.questions
    ]
    return "\n".join([f"Variant: {given}", *lines] if given else lines)
