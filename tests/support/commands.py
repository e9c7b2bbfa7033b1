"""Running the commands as a user does, and reading the PDFs that they make."""

import contextlib
import io
import os
import shutil
import subprocess
from typing import NamedTuple

import pytest

from baustatik.cli.main import main
from baustatik.output.print.pdf.engines import missing_tex

# In CI nothing skips: without TeX these tests fail there.
needs_tex = pytest.mark.skipif(bool(missing_tex()) and not os.environ.get("CI"), reason="needs TeX")
ENGINES = ["typst", pytest.param("latex", marks=needs_tex)]


class Run(NamedTuple):
    status: int
    out: str
    err: str


def baustatik(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    return Run(status, out.getvalue(), err.getvalue())


def write_sheet(folder, *templates, language="de", extra=""):
    problems = "".join(f'[[problems]]\ntemplate = "{name}"\n' for name in templates)
    path = folder / "sheet.toml"
    head = f'format = 1\ntitle = "Blatt 1"\nlanguage = "{language}"\nseed = "test"\n'
    path.write_text(f"{head}{extra}\n{problems}", encoding="utf-8")
    return path


def pdf_text(path):
    """By Poppler where it is installed, since only it reads letters that are drawn as outlines."""
    if shutil.which("pdftotext"):
        return subprocess.check_output(["pdftotext", "-layout", str(path), "-"], encoding="utf-8")
    from pypdf import PdfReader

    return "\n".join(page.extract_text() for page in PdfReader(path).pages)
