"""`baustatik solve`"""

import argparse
import json
from pathlib import Path

from ..course.solve import chosen_variant, write_solution
from ..errors import InputError, located
from ..generator.formats.expressions import evaluate
from ..generator.variants.variant import Variant, as_text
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
    fixed = dict(_setting(text) for text in arguments.set)
    variant = chosen_variant(arguments.problem, arguments.seed, fixed)
    if arguments.pdf:
        write_solution(variant, arguments.pdf, arguments.language, arguments.engine)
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
    given = [f"{name} = {value:g}" for name, value in variant.values.items() if name not in symbols]
    lines = []
    if given:
        lines.append(f"Variant: {', '.join(given)}")
    for question in variant.questions:
        key = as_text(question.key) if variant.symbolic else f"{question.key:.6g}"
        lines.append(f"{question.name} = {key} {question.unit.text}".rstrip())
    return "\n".join(lines)
