"""A sheet's `header` and `logo` for its web pages. It is prepared once, and serves all of them."""

import base64
import hashlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...generator.files.reading import read_bytes
from ...generator.formats.sheet_file import Sheet
from ...generator.issued.issued_file import IssuedFolder
from ..print.images.logo import logo_as_png
from ..print.page_layout import LOGO_STEM, MAX_PICTURE_BYTES, sheet_header, sheet_logo


@dataclass(frozen=True)
class Letterhead:
    """`logo` is a data address, or empty. `warnings` say why a logo is left out."""

    lines: tuple[str, ...] = ()
    logo: str = ""
    warnings: tuple[str, ...] = ()


def sheet_letterhead(sheet: Sheet) -> Letterhead:
    return _letterhead(sheet, None)


def issued_letterhead(sheet: Sheet, issued: IssuedFolder, folder: Path) -> Letterhead:
    """With the logo of the PDFs, of which the folder has a copy, or else with the sheet's."""
    return _letterhead(sheet, next(_issued_logos(issued, folder), None))


def _issued_logos(issued: IssuedFolder, folder: Path) -> Iterator[bytes]:
    """A logo from before an amendment may lie there too. Format 1 kept no checksum to tell it by."""
    checksum = (issued.layout or {}).get("logo", "")
    for path in sorted((folder / "tex").glob(f"{LOGO_STEM}.*")):
        with suppress(InputError, OSError):
            content = read_bytes(path, MAX_PICTURE_BYTES)
            if hashlib.sha256(content).hexdigest().startswith(checksum):
                yield content


def _letterhead(sheet: Sheet, logo: bytes | None) -> Letterhead:
    lines = tuple(line.strip() for line in sheet_header(sheet).splitlines() if line.strip())
    given = sheet.spec.logo
    if given is None:
        return Letterhead(lines)
    if logo is None:
        with suppress(InputError, OSError):
            _, logo = sheet_logo(sheet.file, given)
    png = logo_as_png(logo) if logo else None
    if png is None:
        warning = (
            f'the logo "{given}" is missing, or not a picture that can be placed, so the web pages '
            "have none. Save it as PDF, PNG or JPEG, by that path from the sheet file, and run "
            "`baustatik sheets` if the sheet is issued. Then run this command again."
        )
        return Letterhead(lines, warnings=(warning,))
    return Letterhead(lines, f"data:image/png;base64,{base64.b64encode(png).decode()}")
