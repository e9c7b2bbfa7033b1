"""The preamble and the document environment around LaTeX pages, put together by PyLaTeX."""

from collections.abc import Sequence

from pylatex import Command, Document, NoEscape, Package

from ..page_layout import BUNDLED, Layout

# A layout folder with this file brings its own frame. Its fields are `language` and `body`.
OWN_FRAME = "file.tex"
BABEL_NAMES = {"de": "ngerman", "en": "english"}
PAGE_GEOMETRY = ["textwidth=476bp", "top=20mm", "bottom=24mm", "hcentering"]


def framed(body: str, language: str, layout: Layout) -> str:
    if layout.overrides(OWN_FRAME):
        return layout.render(OWN_FRAME, language=language, body=body)
    macros = layout.render("baustatik.sty", language=language, body=body)
    document = empty_article(["10pt", "a4paper"])
    document.packages |= [
        Package("fontenc", options="T1"),
        Package("lmodern"),
        Package("graphicx"),
        Package("babel", options=[BABEL_NAMES[language], "shorthands=off"]),
        Package("geometry", options=PAGE_GEOMETRY),
    ]
    document.preamble += [
        NoEscape(r"\pdfcompresslevel=3\relax"),
        Command("pagestyle", "empty"),
        Command("setlength", [Command("parindent"), "0pt"]),
        Command("raggedbottom"),
        Command("makeatletter"),
        NoEscape(macros),
        NoEscape((BUNDLED / "page_count.sty").read_text(encoding="utf-8")),
        Command("makeatother"),
    ]
    document.append(NoEscape(body))
    return str(document.dumps())


def empty_article(options: Sequence[str]) -> Document:
    """Without the packages and commands that PyLaTeX adds unasked."""
    document = Document(document_options=list(options))
    document.packages.clear()
    document.clear()
    document.content_separator = "\n"
    return document
