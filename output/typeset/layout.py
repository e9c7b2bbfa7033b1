"""The page layouts. A lecturer's own folder can stand in for any of the bundled files."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from jinja2 import FileSystemLoader, StrictUndefined, TemplateError
from jinja2.sandbox import SandboxedEnvironment

from ...solver.errors import InputError
from ..document import Document
from ..wording import Words

BUNDLED = Path(__file__).parent.parent / "layouts"
FIELDS = ("title", "course", "kind", "student", "student_id", "code")
WORDS = ("name", "id", "variant", "page", "of")


@dataclass(frozen=True)
class Layout:
    folder: Path | None = None

    def render(self, name: str, /, **values: object) -> str:
        try:
            return _environment(self.folder).get_template(name).render(values)
        except TemplateError as error:
            raise InputError(
                f"this layout cannot be filled in ({error}). Compare it with the bundled one.",
                f"line {error.lineno}" if hasattr(error, "lineno") else "",
                str((self.folder or BUNDLED) / name),
            ) from None

    def fill(self, name: str, document: Document, escape: Callable[[str], str], body: str) -> str:
        """A page layout. It gets users' text only after `escape`; an empty field stays empty."""
        words = Words(document.language)
        fields = {key: (value := getattr(document, key)) and escape(value) for key in FIELDS}
        labels = {key: escape(words.plain(f"sheet.{key}")) for key in WORDS}
        return self.render(name, **fields, words=labels, language=document.language, body=body)


@cache
def _environment(folder: Path | None) -> SandboxedEnvironment:
    """Braces belong to LaTeX and Typst, so the layouts mark their fields with << >> and <% %>."""
    return SandboxedEnvironment(
        loader=FileSystemLoader([*filter(None, [folder]), BUNDLED], encoding="utf-8-sig"),
        variable_start_string="<<",
        variable_end_string=">>",
        block_start_string="<%",
        block_end_string="%>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        auto_reload=False,
        undefined=StrictUndefined,
    )
