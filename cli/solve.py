"""`baustatik solve`"""

import argparse
import json
from pathlib import Path

from ..generator.expressions import evaluate
from ..generator.files import write_atomically
from ..generator.template import load_template
from ..generator.variant import Variant, as_text, draw_variant
from ..solver.errors import InputError, located
from .terminal import add_engine


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("problem", metavar="PROBLEM", help="a problem file or a bundled name")
    parser.add_argument("--seed", default="", metavar="S", help="chooses the variant")
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="fixes a parameter"
    )
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="write the worked solution")
    parser.add_argument("--json", action="store_true", help="print the answers in kN, m and rad")
    parser.add_argument("--language", choices=("de", "en"), default="de", help="of the PDF")
    add_engine(parser)


def run(arguments: argparse.Namespace) -> None:
    fixed = dict(map(_setting, arguments.set))
    template = load_template(arguments.problem)
    if arguments.seed and not fixed:
        from ..generator.fairness import fair_variant

        variant = fair_variant(template, arguments.seed)
    else:
        variant = draw_variant(template, arguments.seed, fixed)
    if arguments.pdf:
        from ..output.sheet_pages import single_solution
        from ..output.typeset.engines import choose_engine, typeset
        from ..output.typeset.layout import Layout

        document = single_solution(variant, arguments.language)
        write_atomically(
            arguments.pdf, typeset([document], choose_engine(arguments.engine), Layout())[0]
        )
    print(_as_json(variant) if arguments.json else _as_text(variant))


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
