"""answers.xlsx: the answer form in text cells, which no spreadsheet takes for numbers or dates.

The zip's comment seals the blank form, and each program that saves the file drops or breaks that
seal. So a form with any trace of work is known as such, even if that is only a note or a colour.
"""

import hashlib
import io
import json
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..files.writing import write_atomically

NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
PROPERTIES = "docProps/core.xml"
DATE = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
TEXT_FORMAT = "@"
PERSON_WIDTH = 2  # Columns.
# In letters.
NARROWEST, WIDEST, MARGIN = 12, 40, 3
SHADE = "E8EDF4"
TextRows = Sequence[Sequence[str]]


def update_workbook(path: Path, rows: TextRows) -> bool:
    """Returns False if somebody has worked in the file, which is then left as it is."""
    content = _digest(rows)
    if path.exists() and path.stat().st_size > 0:
        sealed = _sealed_content(path)
        if sealed is None:
            return False
        if sealed == content:
            return True
    write_atomically(path, _sealed(_workbook(rows), content))
    return True


def _sealed(book: Any, content: str) -> bytes:
    """Packed again without any date, so that the same form is the same file."""
    saved, packed = io.BytesIO(), io.BytesIO()
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(packed, "w") as archive:
        for name in source.namelist():
            part = source.read(name)
            if name == PROPERTIES:
                part = DATE.sub(b"", part)
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
        archive.comment = f"{content} {_digest_of_parts(archive)}".encode()
    return packed.getvalue()


def withdraw_workbook(path: Path) -> None:
    """Unless somebody has worked in it."""
    if _sealed_content(path):
        path.unlink()


def _sealed_content(path: Path) -> str | None:
    """The digest of the rows, if the file is as it was written."""
    try:
        with zipfile.ZipFile(path) as archive:
            content, _, parts = archive.comment.decode().partition(" ")
            return content if parts == _digest_of_parts(archive) else None
    except (OSError, zipfile.BadZipFile, ValueError, NotImplementedError):
        return None


def _digest_of_parts(archive: zipfile.ZipFile) -> str:
    return _digest([(part.filename, part.file_size, part.CRC) for part in archive.infolist()])


def _digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:20]


def _workbook(rows: TextRows) -> Any:
    from openpyxl import Workbook
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("answers")
    sheet.freeze_panes = f"{get_column_letter(PERSON_WIDTH + 1)}2"
    for number, texts in enumerate(zip(*rows, strict=True), 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = min(max(NARROWEST, max(map(len, texts)) + MARGIN), WIDEST)
        column.number_format = TEXT_FORMAT  # For rows that are added by hand.
    header, *people = rows
    headings = [_text_cell(sheet, text) for text in header]
    for heading in headings:
        heading.font = Font(name="Calibri", size=11, bold=True)
        heading.fill = PatternFill("solid", fgColor=SHADE)
    sheet.append(headings)
    # Each row is written at once, so the same empty cells serve all of them.
    empty = [_text_cell(sheet, "") for _ in header[PERSON_WIDTH:]]
    for row in people:
        sheet.append([*(_text_cell(sheet, text) for text in row[:PERSON_WIDTH]), *empty])
    return book


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet)
    cell.number_format = TEXT_FORMAT
    if text:
        cell.value = NOT_IN_XML.sub("", text)
        cell.data_type = "s"  # Or a leading = would make it a formula.
    return cell
