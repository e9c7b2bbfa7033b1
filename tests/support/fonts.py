"""Machines with and without fonts, and pages as a reader sees them."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from unittest.mock import patch

import numpy as np
import pytest
import typst
from PIL import Image

from baustatik.output.print.fonts import notice_new_fonts

NOTO = {"Noto Serif CJK SC", "Noto Sans Devanagari", "Noto Sans Thai"}
IN_CI = bool(os.environ.get("CI"))
needs_noto = pytest.mark.skipif(
    not IN_CI and not NOTO.issubset(typst.Fonts().families()), reason="needs the Noto fonts"
)
needs_poppler = pytest.mark.skipif(
    not IN_CI and not shutil.which("pdftoppm"), reason="needs Poppler"
)


@contextmanager
def no_installed_fonts():
    """Afterwards the program must notice by itself that there are some, as after an installation."""
    notice_new_fonts()
    with patch("typst.Fonts", partial(typst.Fonts, include_system_fonts=False)):
        yield


def ink(pdf):
    """Which pixels of the first page are dark, at 300 dpi, cut to the inked part of its top."""
    command = ["pdftoppm", "-r", "300", "-gray", "-H", "700", "-singlefile", "-"]
    dark = np.array(Image.open(BytesIO(subprocess.check_output(command, input=pdf)))) < 160
    rows, columns = np.nonzero(dark)
    return dark[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]


def word_boxes(pdf):
    """Each word with its left, top and right edge, in points."""
    page = subprocess.check_output(["pdftotext", "-bbox", "-", "-"], input=pdf).decode()
    found = re.findall(r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)".*?>(.*?)</word>', page)
    return [(word, float(left), float(top), float(right)) for left, top, right, word in found]
