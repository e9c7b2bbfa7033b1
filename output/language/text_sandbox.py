"""Authors' Jinja text, run in a sandbox that also bounds its time and its size."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from jinja2 import StrictUndefined, Template, TemplateError, nodes
from jinja2.runtime import Context
from jinja2.sandbox import SandboxedEnvironment

from ...errors import InputError
from .wording import Words

ALLOWED_FILTERS = ("abs", "round", "int", "float", "min", "max", "default")
ALLOWED_STATEMENTS = (nodes.Output, nodes.If)


class _Sandbox(SandboxedEnvironment):
    """Numbers and conditions only: no loop, call or repeated string can run away."""

    intercepted_binops = frozenset({"*", "**", "%"})

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        return self.binop_table[operator](float(left), float(right))

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        return False


@lru_cache(maxsize=512)
def _compiled(source: str, language: str) -> Template:
    words = Words(language)
    sandbox = _Sandbox(
        undefined=StrictUndefined,
        finalize=lambda value: words.decimal(value) if isinstance(value, float) else value,
        # "{#" is common in formulas, so comments get a mark that no text holds.
        comment_start_string="\0{",
        comment_end_string="}\0",
    )
    sandbox.globals.clear()
    sandbox.filters = {name: sandbox.filters[name] for name in ALLOWED_FILTERS}
    sandbox.filters["round"] = lambda value, digits=0: round(float(value), min(int(digits), 15))
    tree = sandbox.parse(source)
    if not all(isinstance(node, ALLOWED_STATEMENTS) for node in tree.find_all(nodes.Stmt)):
        raise TemplateError("only {{ … }} and {% if … %} are allowed")
    return sandbox.from_string(tree)


def fill(source: str, values: Mapping[str, float], words: Words) -> str:
    try:
        return _compiled(source, words.language).render(values)
    except (TemplateError, ArithmeticError, ValueError, TypeError, RecursionError) as error:
        raise InputError(
            f"the text cannot be filled in ({error}). Write a parameter as {{{{ name }}}}; "
            f"this problem has {', '.join(values) or 'none'}."
        ) from None
