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
from ..model.formula import grouped
from .text_formulas import GROUP_MARK
from .text_symbols import SymbolicValue, calculate, for_text
from .wording import Words

ALLOWED_FILTERS = ("abs", "round", "int", "float", "min", "max", "default")
ALLOWED_STATEMENTS = (nodes.Output, nodes.If)
MOST_DECIMALS = 15
# A sum that is smaller than this share of its terms is round-off.
CANCELLED = 1e-14
# The name of the printer, as a variable and as a filter. No text can spell it.
PRINTER = "\0printer"
# Marks come from a range of Unicode that is kept for private use.
FIRST_MARK = 0xF0000


class _Typed(float):
    """A number as the author wrote it. Arithmetic on it gives plain floats."""


class _ValuePrinter:
    """Writes what stands between {{ and }}. For a symbolic value it writes a mark."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.marked: dict[str, float] = {}

    def text(self, value: object) -> str:
        match value:
            case str() | bool() | None | Undefined():
                return str(value)
            case SymbolicValue():
                mark = chr(FIRST_MARK + len(self.marked))
                self.marked[mark] = value.value
                return mark
            case _Typed():
                return grouped(self.words.in_full(Decimal(repr(value))), GROUP_MARK)
            case int() | float() if math.isfinite(value):
                return grouped(self.words.decimal(value), GROUP_MARK)
        raise TemplateError("a value in it is not a single, finite, real number")


class _Sandbox(SandboxedEnvironment):
    """Numbers and conditions only: no loop, call or repeated string can run away."""

    intercepted_binops = frozenset({"+", "-", "*", "/", "//", "**", "%"})

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if isinstance(left, SymbolicValue) or isinstance(right, SymbolicValue):
            return calculate(left, operator, right)
        apply = self.binop_table[operator]
        if operator not in ("+", "-"):
            return apply(float(left), float(right))
        total = apply(left, right)
        if isinstance(total, float) and abs(total) < CANCELLED * abs(left):
            return 0.0
        return total

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return False


def fill(source: str, variant: Variant, words: Words) -> tuple[str, dict[str, float]]:
    """The text, and the exact value that each mark in it stands for."""
    values = _parameters(variant)
    printer = _ValuePrinter(words)
    try:
        text = _compiled(source).render({**values, PRINTER: printer})
    except (TemplateError, ArithmeticError, ValueError, TypeError, RecursionError) as error:
        raise InputError(
            f"the text cannot be filled in ({error}). Write a parameter as {{{{ name }}}}; "
            f"this problem has {', '.join(values) or 'none'}."
        ) from None
    return text, printer.marked


def _parameters(variant: Variant) -> dict[str, object]:
    """`variant.values` would hold a sample for each symbol, so these come from its reader."""
    found: dict[str, object] = {}
    for name, exact in variant.reader.values.items():
        value = for_text(exact, variant.reader)
        entry = variant.template.spec.parameters.get(name)
        options = entry if isinstance(entry, list) else [entry]
        if isinstance(value, float) and value in options:
            value = _Typed(value)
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
