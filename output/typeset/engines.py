"""Making PDFs: with pdflatex where it is installed, or with the embedded Typst."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import pikepdf

from ...solver.errors import InputError, RunError
from ..document import Document
from .latex import latex_file, latex_pages
from .layout import Layout
from .typst_source import typst_source

ENGINES = ("auto", "latex", "typst")
TEX_FILES = (
    "lmodern.sty",
    "amsmath.sty",
    "booktabs.sty",
    "longtable.sty",
    "geometry.sty",
    "graphicx.sty",
    "ngerman.ldf",
)
TIME_LIMIT_VARIABLE = "BAUSTATIK_LATEX_SECONDS"
# Beyond Latin, Greek, Cyrillic and the usual signs, Typst's own fonts may lack a letter.
FOREIGN = re.compile(r"[^\x00-\u04ff\u1e00-\u22ff]")


def missing_tex() -> str | None:
    """What this machine lacks for the LaTeX engine, if anything."""
    if not shutil.which("pdflatex"):
        return "pdflatex"
    if not (finder := shutil.which("kpsewhich")):
        return "kpsewhich"
    found = subprocess.run([finder, *TEX_FILES], capture_output=True, check=False, timeout=60)
    return ", ".join(name for name in TEX_FILES if name.encode() not in found.stdout) or None


def choose_engine(wanted: str) -> str:
    if wanted not in ENGINES:
        raise InputError(f'"{wanted}" is not known. Use {", ".join(ENGINES)}.', "--engine")
    if wanted == "typst":
        return wanted
    if (missing := missing_tex()) and wanted == "latex":
        raise InputError(
            f"{missing} is not installed. Install it, or use --engine typst.", "--engine"
        )
    return "typst" if missing else "latex"


def typeset(
    documents: Sequence[Document], engine: str, layout: Layout, pages: Sequence[str] | None = None
) -> list[bytes]:
    """A PDF for each document. `pages` is their `latex_pages`, where the caller has them already."""
    if engine == "typst":
        return [_run_typst(typst_source(document, layout), layout) for document in documents]
    if not documents:
        return []
    # Starting pdflatex costs more than the pages do, so all documents share one run.
    pages = pages or [latex_pages(document, layout) for document in documents]
    pdf, log = run_pdflatex(latex_file(pages, documents[0].language, layout), layout)
    counts = [int(count) for count in re.findall(r"^baustatik pages: (\d+)$", log, re.MULTILINE)]
    with pikepdf.open(BytesIO(pdf)) as whole:
        if len(counts) != len(documents) or sum(counts) != len(whole.pages):
            raise RunError(
                r"pdflatex gave other pages than expected. End page.tex with \bsfinish, or use "
                "--engine typst."
            )
        every_page = iter(list(whole.pages))
        return [_saved([next(every_page) for _ in range(count)]) for count in counts]


def _saved(pages: list[pikepdf.Page]) -> bytes:
    with pikepdf.new() as pdf, BytesIO() as buffer:
        pdf.pages.extend(pages)
        pdf.save(buffer, deterministic_id=True)
        return buffer.getvalue()


def run_pdflatex(source: str, layout: Layout) -> tuple[bytes, str]:
    """The PDF and the log. There is no shell escape, and a time limit."""
    limit = float(os.environ.get(TIME_LIMIT_VARIABLE) or 60 + len(source) / 20_000)
    command = ["-no-shell-escape", "-interaction=batchmode", "-halt-on-error", "sheet.tex"]
    environment = dict(os.environ)
    if layout.folder:
        folders = [str(layout.folder.resolve()), environment.get("TEXINPUTS", "")]
        environment["TEXINPUTS"] = os.pathsep.join(folders)
    remedy = "Run the command again, or use --engine typst."
    with tempfile.TemporaryDirectory(prefix="baustatik-") as name:
        folder = Path(name)
        (folder / "sheet.tex").write_text(source, encoding="utf-8")
        try:
            run = subprocess.run(
                [shutil.which("pdflatex") or "pdflatex", *command],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=limit,
                check=False,
            )
        except subprocess.TimeoutExpired:
            raise RunError(f"pdflatex did not finish in {limit:.0f} s. {remedy}") from None
        log_file, pdf_file = folder / "sheet.log", folder / "sheet.pdf"
        log = log_file.read_text(encoding="latin-1") if log_file.exists() else ""
        if run.returncode or not pdf_file.exists():
            cause = re.search(r"^! ?(.*)", log, re.MULTILINE)
            reason = cause[1] if cause else f"exit status {run.returncode}"
            raise RunError(f"pdflatex failed ({reason}). {remedy}")
        return pdf_file.read_bytes(), log


@cache
def _compiler(root: Path | None, fonts: frozenset[str]) -> Any:
    import typst

    folder = str(root) if root else tempfile.gettempdir()
    return typst.Compiler(root=folder, font_paths=sorted(fonts), ignore_system_fonts=True)


def _run_typst(source: str, layout: Layout) -> bytes:
    fonts = set()
    for character in set(FOREIGN.findall(source)):
        from .glyphs import code_point, font_with

        if font := font_with(character):
            fonts.add(str(font.parent))
        else:
            source = source.replace(character, code_point(character))
    try:
        pdf: bytes = _compiler(layout.folder, frozenset(fonts)).compile(
            input=source.encode(), pdf_tags=False
        )
    except RuntimeError as error:
        raise RunError(f"Typst failed ({error}). Check the layout files.") from None
    return pdf
