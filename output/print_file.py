"""All worksheets in one PDF, for printing."""

import hashlib
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

import pikepdf

from ..generator.files import write_atomically
from ..solver.errors import InputError

COUNT_KEY = "/BaustatikWorksheets"


def join_pdfs(files: Sequence[Path], target: Path, duplex: bool = False) -> None:
    """With `duplex`, each file starts on a sheet of its own. A current target is left alone."""
    if _holds(target, len(files)):
        return
    with pikepdf.new() as joined, BytesIO() as buffer:
        fonts: dict[bytes, pikepdf.Object] = {}
        for file in files:
            try:
                with pikepdf.open(BytesIO(file.read_bytes())) as pdf:
                    _append(joined, pdf, fonts)
                    if duplex and len(pdf.pages) % 2:
                        _, _, width, height = map(float, pdf.pages[0].mediabox)
                        joined.add_blank_page(page_size=(width, height))
            except pikepdf.PdfError:
                raise InputError(
                    "this PDF is damaged. Delete it, and run the command again.", file=str(file)
                ) from None
        joined.docinfo[COUNT_KEY] = str(len(files))
        joined.save(buffer, deterministic_id=True)
        write_atomically(target, buffer.getvalue())


def _holds(target: Path, count: int) -> bool:
    try:
        with pikepdf.open(target) as pdf:
            return str(pdf.docinfo.get(COUNT_KEY)) == str(count)
    except (FileNotFoundError, pikepdf.PdfError):
        return False


def _append(joined: pikepdf.Pdf, pdf: pikepdf.Pdf, fonts: dict[bytes, pikepdf.Object]) -> None:
    """Fonts are most of a worksheet's size, so equal ones are stored once."""
    shared: dict[tuple[int, int], pikepdf.Object] = {}
    of_pages = []
    for page in pdf.pages:
        used = dict(page.resources.get("/Font", pikepdf.Dictionary()).items())
        for font in used.values():
            if font.objgen not in shared:
                digest = hashlib.sha256(_content(font)).digest()
                if digest not in fonts:
                    fonts[digest] = joined.copy_foreign(font)
                shared[font.objgen] = fonts[digest]
        of_pages.append({name: shared[font.objgen] for name, font in used.items()})
    for page in pdf.pages:
        page.resources["/Font"] = pikepdf.Dictionary()
    for page, used in zip(pdf.pages, of_pages, strict=True):
        joined.pages.append(page)
        copy = joined.pages[-1].obj
        copy.Resources = pikepdf.Dictionary({**dict(copy.Resources.items()), "/Font": used})


def _content(font: pikepdf.Object) -> bytes:
    """What tells one embedded font from another: its program, its widths and its encoding."""
    inner = font.DescendantFonts[0] if "/DescendantFonts" in font else font
    described = inner.get("/FontDescriptor", pikepdf.Dictionary())
    streams = [described.get(f"/FontFile{kind}") for kind in ("", "2", "3")] + [
        font.get("/ToUnicode")
    ]
    parts = [stream.read_raw_bytes() for stream in streams if stream is not None]
    for key in ("/BaseFont", "/Encoding", "/Widths", "/FirstChar", "/W"):
        parts.append(pikepdf.Array([inner.get(key)]).unparse(resolved=True))
    return b"\0".join(parts)
