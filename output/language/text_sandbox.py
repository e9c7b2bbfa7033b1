"""Authors' Jinja text, run in a sandbox that also bounds its time and its size."""

import math
from decimal import Decimal
from functools import lru_cache
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateError, Undefined, nodes, pass_context
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment

from ...errors import InputError
from ...generator.variants.variant import Variant
from .wording import Words

ALLOWED_FILTERS = ("abs", "round", "int", "float", "min", "max", "default")
ALLOWED_STATEMENTS = (nodes.Output, nodes.If)
MOST_DECIMALS = 15
# A sum that is smaller than this share of its terms is round-off.
CANCELLED = 1e-14
# The name of the printer, as a variable and as a filter. No text can spell it.
PRINTER = "\0printer"


class _Typed(float):
    """A number as the author wrote it. Arithmetic on it gives plain floats."""


class _ValuePrinter:
    """Writes what stands between {{ and }}."""

    def __init__(self, words: Words) -> None:
        self.words = words

    def text(self, value: object) -> str:
        match value:
            case str() | bool() | None | Undefined():
                return str(value)
            case _Typed():
                return self.words.in_full(Decimal(repr(value)))
            case int() | float() if math.isfinite(value):
                return self.words.decimal(value)
        raise TemplateError("a value in it is not a single, finite, real number")


class _Sandbox(SandboxedEnvironment):
    """Numbers and conditions only: no loop, call or repeated string can run away."""

    intercepted_binops = frozenset({"+", "-", "*", "**", "%"})

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        apply = self.binop_table[operator]
        if operator not in ("+", "-"):
            return apply(float(left), float(right))
        total = apply(left, right)
        if isinstance(total, float) and abs(total) < CANCELLED * abs(left):
            return 0.0
        return total

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return False


def fill(source: str, variant: Variant, words: Words) -> str:
    values = _parameters(variant)
    try:
        return _compiled(source).render({**values, PRINTER: _ValuePrinter(words)})
    except (TemplateError, ArithmeticError, ValueError, TypeError, RecursionError) as error:
        raise InputError(
            f"the text cannot be filled in ({error}). Write a parameter as {{{{ name }}}}; "
            f"this problem has {', '.join(values) or 'none'}."
        ) from None


def _parameters(variant: Variant) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, value in variant.values.items():
        entry = variant.template.spec.parameters.get(name)
        if entry == value or (isinstance(entry, list) and value in entry):
            found[name] = _Typed(value)
        else:
            found[name] = value
    return found


@lru_cache(maxsize=512)  # Compiling a text takes a millisecond, and each student gets the same.
def _compiled(source: str) -> Template:
    sandbox = _Sandbox(
        undefined=StrictUndefined,
        finalize=_printed,
        # "{#" is common in formulas, so comments get a mark that no text holds.
        comment_start_string="\0{",
        comment_end_string="}\0",
    )
    sandbox.globals.clear()
    sandbox.filters = {name: sandbox.filters[name] for name in ALLOWED_FILTERS}
    sandbox.filters |= {"round": _round, PRINTER: _printed}
    tree = sandbox.parse(source)
    if not all(isinstance(node, ALLOWED_STATEMENTS) for node in tree.find_all(nodes.Stmt)):
        raise TemplateError("only {{ … }} and {% if … %} are allowed")
    # In "EA = " ~ EA, Jinja would write the number as Python does.
    for joined in list(tree.find_all(nodes.Concat)):
        joined.nodes = [nodes.Filter(part, PRINTER, [], [], None, None) for part in joined.nodes]
    return sandbox.from_string(tree)


@pass_context
def _printed(context: Context, value: object) -> str:
    printer: _ValuePrinter = context[PRINTER]
    return printer.text(value)


def _round(value: Any, digits: Any = 0) -> float:
    return round(float(value), min(int(digits), MOST_DECIMALS))
