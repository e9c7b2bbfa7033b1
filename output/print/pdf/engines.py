"""Making PDFs: with pdflatex where it is installed, or with the embedded Typst."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any

import pikepdf

from ....errors import InputError, RunError, argument
from ...model.document import Document
from ..latex.blocks import latex_file, latex_pages
from ..page_layout import BUNDLED, Layout
from ..scripts import code_point, foreign_letters
from ..typst.blocks import typst_source
from ..typst_compiler import typst_compiler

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
OTHER_ENGINE = argument("engine", "typst")
TIME_LIMIT_VARIABLE = "BAUSTATIK_LATEX_SECONDS"
SECONDS = re.compile(r"[0-9]{1,6}(\.[0-9]+)?")
LEAST_SECONDS, CHARACTERS_PER_SECOND = 60, 20_000
# What \bsfinish writes to the log at the end of each document.
PAGE_COUNT = re.compile(r"^baustatik pages: (\d+)$", re.MULTILINE)


def missing_tex() -> str | None:
    """What this machine lacks for the LaTeX engine, if anything."""
    if not shutil.which("pdflatex"):
        return "pdflatex"
    finder = shutil.which("kpsewhich")
    if not finder:
        return "kpsewhich"
    found = subprocess.run([finder, *TEX_FILES], capture_output=True, check=False, timeout=60)
    missing = [name for name in TEX_FILES if name.encode() not in found.stdout]
    return ", ".join(missing) or None


def choose_engine(wanted: str) -> str:
    if wanted not in ENGINES:
        raise InputError(f'"{wanted}" is not known. Use {", ".join(ENGINES)}.', argument("engine"))
    if wanted == "typst":
        return wanted
    missing = missing_tex()
    if not missing:
        return "latex"
    if wanted == "latex":
        raise InputError(
            f"{missing} is not installed. Install it, or use {OTHER_ENGINE}.", argument("engine")
        )
    return "typst"


def typeset(
    documents: Sequence[Document], engine: str, layout: Layout, pages: Sequence[str] | None = None
) -> list[bytes]:
    """A PDF for each document. `pages` is their `latex_pages`, where the caller has them already."""
    if not documents:
        return []
    if engine == "typst":
        with _workshop(layout) as root:
            shutil.copy(BUNDLED / "style.typ", root)
            return [_run_typst(document, layout, root) for document in documents]
    if not pages:
        pages = [latex_pages(document, layout) for document in documents]
    # Starting pdflatex costs more than the pages do, so all documents share one run.
    pdf, log = run_pdflatex(latex_file(pages, documents[0].language, layout), layout)
    return _split(pdf, log, len(documents))


def _split(pdf: bytes, log: str, documents: int) -> list[bytes]:
    counts = [int(count) for count in PAGE_COUNT.findall(log)]
    try:
        whole = pikepdf.open(BytesIO(pdf))
    except pikepdf.PdfError:
        raise RunError(
            "pdflatex wrote a damaged PDF. See that the disk has room and run again, "
            f"or use {OTHER_ENGINE}."
        ) from None
    with whole:
        if len(counts) != documents or sum(counts) != len(whole.pages):
            raise RunError(
                r"pdflatex gave other pages than expected. End page.tex with \bsfinish, or use "
                f"{OTHER_ENGINE}."
            )
        remaining = iter(list(whole.pages))
        return [_saved(list(islice(remaining, count))) for count in counts]


def _saved(pages: list[pikepdf.Page]) -> bytes:
    with pikepdf.new() as pdf, BytesIO() as buffer:
        pdf.pages.extend(pages)
        pdf.save(buffer, deterministic_id=True)
        return buffer.getvalue()


def run_pdflatex(source: str, layout: Layout) -> tuple[bytes, str]:
    """The PDF and the log. There is no shell escape, and a time limit."""
    limit = _time_limit(source)
    remedy = f"Run again, or use {OTHER_ENGINE}."
    with _workshop(layout) as folder:
        (folder / "sheet.tex").write_text(source, encoding="utf-8")
        try:
            status = _run(folder, limit)
        except subprocess.TimeoutExpired:
            raise RunError(
                f"pdflatex did not finish in {limit:g} s. {remedy} On a slow machine, set "
                f"{TIME_LIMIT_VARIABLE} to a higher limit."
            ) from None
        log_file = folder / "sheet.log"
        pdf_file = folder / "sheet.pdf"
        log = log_file.read_text(encoding="latin-1") if log_file.exists() else ""
        if status or not pdf_file.exists():
            cause = re.search(r"^! ?(.*)", log, re.MULTILINE)
            reason = cause[1] if cause else f"exit status {status}"
            raise _failure(f"pdflatex failed ({reason})", layout, remedy)
        return pdf_file.read_bytes(), log


def _run(folder: Path, limit: float) -> int:
    options = ["-no-shell-escape", "-interaction=batchmode", "-halt-on-error"]
    return subprocess.run(
        [shutil.which("pdflatex") or "pdflatex", *options, "sheet.tex"],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        timeout=limit,
        check=False,
    ).returncode


def _time_limit(source: str) -> float:
    given = os.environ.get(TIME_LIMIT_VARIABLE, "").strip()
    if not given:
        return round(LEAST_SECONDS + len(source) / CHARACTERS_PER_SECOND)
    if not SECONDS.fullmatch(given) or float(given) == 0:
        raise InputError(
            f'"{given}" is not a time. Give seconds, such as 300.', TIME_LIMIT_VARIABLE
        )
    return float(given)


def _failure(what: str, layout: Layout, remedy: str) -> Exception:
    """Where a lecturer's own files take part, the fault is most likely in them."""
    own = []
    if layout.logo:
        own.append("the logo")
    if layout.folder:
        own.append(f"the files in {layout.folder}")
    if own:
        return InputError(f"{what}. Check {' and '.join(own)}, then run again.")
    return RunError(f"{what}. {remedy}")


@contextmanager
def _workshop(layout: Layout) -> Iterator[Path]:
    """A temporary folder with the layout's pictures. Typst can read nothing outside it."""
    with tempfile.TemporaryDirectory(prefix="baustatik-", ignore_cleanup_errors=True) as name:
        for file, content in layout.pictures:
            (Path(name) / file).write_bytes(content)
        yield Path(name)


def compile_typst(source: str, root: Path, **options: object) -> Any:
    """With the fonts that its letters need. A letter that no font has is shown by its number."""
    files: frozenset[Path] = frozenset()
    inputs = None
    if letters := foreign_letters(source):
        from ..fonts import choose_fonts

        fonts = choose_fonts(letters)
        files, inputs = fonts.files, fonts.inputs
        for letter in fonts.missing:
            source = source.replace(letter, code_point(letter))
    compiler = typst_compiler(files)
    return compiler.compile(input=source.encode(), root=str(root), sys_inputs=inputs, **options)


def _run_typst(document: Document, layout: Layout, root: Path) -> bytes:
    source = typst_source(document, layout)
    try:
        return bytes(compile_typst(source, root, pdf_tags=False))
    except RuntimeError as error:
        remedy = f"Use {argument('engine', 'latex')}, and report this as a bug."
        raise _failure(f"Typst failed ({error})", layout, remedy) from None
