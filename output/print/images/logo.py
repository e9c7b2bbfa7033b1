"""A logo as a small PNG. Browsers show no PDF as a picture, and a photo would fill each page's file."""

import tempfile
from pathlib import Path

from ..pdf.engines import compile_typst

# In pixels: the room that page.css gives it, three times over for a phone's screen.
WIDTH, HEIGHT = 3 * 208, 3 * 52
SOURCE = f"""
#set page(width: auto, height: auto, margin: 0pt, fill: none)
#context {{
  let logo = read("logo", encoding: none)
  let size = measure(image(logo))
  image(logo, width: calc.min({WIDTH}pt, {HEIGHT}pt * (size.width / size.height)))
}}
"""


def logo_as_png(content: bytes) -> bytes | None:
    """None for a damaged picture. Only pixels are taken over, and so no script and no link."""
    with tempfile.TemporaryDirectory(prefix="baustatik-", ignore_cleanup_errors=True) as name:
        (Path(name) / "logo").write_bytes(content)
        try:
            return bytes(compile_typst(SOURCE, Path(name), format="png", ppi=72))
        except RuntimeError:
            return None
