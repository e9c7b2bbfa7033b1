"""All worksheets in one PDF, for printing."""

import hashlib
import os
import re
from collections.abc import Sequence
from io import BytesIO
from pathlib import Path

import pikepdf

from ....errors import InputError
from ....generator.files.writing import write_atomically

SOURCES_KEY = "/BaustatikSources"
SHARED = ("/Font", "/XObject")
REFERENCE = re.compile(rb" \d+ R\b")
DEEPEST = 12


def join_pdfs(files: Sequence[Path], target: Path, duplex: bool = False) -> None:
    """With `duplex`, each file starts on a sheet of its own. A current target is left alone."""
    sources = _digest_of_files(files)
    if _holds(target, sources):
        return
    with pikepdf.new() as joined, BytesIO() as buffer:
        stored: dict[bytes, pikepdf.Object] = {}
        for file in files:
            try:
                with pikepdf.open(BytesIO(file.read_bytes())) as pdf:
                    _append(joined, pdf, stored)
                    if duplex and len(pdf.pages) % 2 == 1:
                        _, _, width, height = map(float, pdf.pages[0].mediabox)
                        joined.add_blank_page(page_size=(width, height))
            except pikepdf.PdfError:
                raise InputError(
                    "this PDF is damaged. Delete it, and run again.", file=str(file)
                ) from None
        joined.docinfo[SOURCES_KEY] = sources
        joined.save(buffer, deterministic_id=True)
        write_atomically(target, buffer.getvalue())


def _digest_of_files(files: Sequence[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(file.read_bytes())
    return digest.hexdigest()


def _holds(target: Path, sources: str) -> bool:
    try:
        with pikepdf.open(target) as pdf:
            return str(pdf.docinfo.get(SOURCES_KEY)) == sources
    except (FileNotFoundError, pikepdf.PdfError):
        return False


def _append(joined: pikepdf.Pdf, pdf: pikepdf.Pdf, stored: dict[bytes, pikepdf.Object]) -> None:
    """Fonts and the logo are most of a worksheet's size, so equal ones are stored once.

    `stored` holds those of `joined` by their digests. A page is copied without its own, and is
    then given the stored ones.
    """
    copies: dict[tuple[int, int], pikepdf.Object] = {}

    def copy_of(resource: pikepdf.Object) -> pikepdf.Object:
        if resource.objgen not in copies:
            digest = _digest(resource)
            if digest not in stored:
                stored[digest] = joined.copy_foreign(resource)
            copies[resource.objgen] = stored[digest]
        return copies[resource.objgen]

    def stored_resources(page: pikepdf.Page) -> dict[str, dict[str, pikepdf.Object]]:
        found = {}
        for kind in SHARED:
            if kind in page.resources:
                found[kind] = {name: copy_of(own) for name, own in page.resources[kind].items()}
        return found

    # Pages may share one table of resources, so all are read before any is emptied.
    resources = [stored_resources(page) for page in pdf.pages]
    for page in pdf.pages:
        for kind in SHARED:
            page.resources[kind] = pikepdf.Dictionary()
    for page, used in zip(pdf.pages, resources, strict=True):
        joined.pages.append(page)
        copy = joined.pages[-1].obj
        copy.Resources = pikepdf.Dictionary({**dict(copy.Resources.items()), **used})


def _digest(part: object, depth: int = 0) -> bytes:
    """Of all that a font or a picture holds. One that is nested too deeply equals no other."""
    if depth > DEEPEST:
        return os.urandom(32)
    if isinstance(part, pikepdf.Dictionary | pikepdf.Stream):
        digest = hashlib.sha256()
        if isinstance(part, pikepdf.Stream):
            digest.update(part.read_raw_bytes())
        for key in sorted(part.keys()):
            digest.update(key.encode() + _digest(part[key], depth + 1))
        return digest.digest()
    if isinstance(part, pikepdf.Array):
        plain = part.unparse(resolved=True)
        if not REFERENCE.search(plain):
            return plain
        return b"".join(_digest(entry, depth + 1) for entry in part.as_list())
    return repr(part).encode()
