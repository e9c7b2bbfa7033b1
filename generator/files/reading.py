"""Reading users' text files however they were saved."""

import codecs
import io
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from ...errors import InputError

MAX_TOML_BYTES = 1_000_000
# What "surrogateescape" makes of bytes that are no UTF-8.
NOT_UTF8 = re.compile("[\udc80-\udcff]+")
DOS_END_OF_FILE = "\x1a"
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(
            f"cannot read this file ({error.strerror}). Check its name and its folder.",
            file=str(path),
        ) from None
    if len(data) > limit:
        raise InputError(
            f"the file is larger than the limit of {limit / 1e6:g} MB. Split it.", file=str(path)
        )
    return data


def require_file(path: Path) -> None:
    if not path.is_file():
        raise InputError("there is no such file. Check its name and its folder.", file=str(path))


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, or else Windows-1252. Every kind of line end becomes a newline."""
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _utf8_or_windows(data)
    except UnicodeDecodeError:
        raise InputError(
            "this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
        ) from None
    text = text.lstrip("\ufeff").rstrip(DOS_END_OF_FILE)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32. Without a mark, UTF-16 shows by the zero byte beside each Latin letter."""
    for mark, encoding in BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) <= len(start) / 5:
        return None
    zeros_before = start[0::2].count(0)
    zeros_after = start[1::2].count(0)
    return "utf-16-le" if zeros_after > zeros_before else "utf-16-be"


def _utf8_or_windows(data: bytes) -> str:
    """Text that was pasted in from another editor must not garble the rest.

    Where most of the special letters are sound UTF-8, only the stray bytes are read as
    Windows-1252. Otherwise each line that holds one is, since a pair such as "ß“" in Windows-1252
    happens to be UTF-8 too.
    """
    text = data.decode(errors="surrogateescape")
    if not NOT_UTF8.search(text):
        return text
    stray = len(text) - len(NOT_UTF8.sub("", text))
    not_ascii = len(text) - len(text.encode("ascii", "ignore"))
    sound = not_ascii - stray
    if sound > stray:
        return NOT_UTF8.sub(lambda found: _as_windows(found[0]), text)
    lines = []
    for line in io.StringIO(text.removeprefix("\ufeff")):
        if NOT_UTF8.search(line):
            line = _as_windows(line)
        lines.append(line)
    return "".join(lines)


def _as_windows(text: str) -> str:
    return text.encode(errors="surrogateescape").decode("cp1252")


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("brackets are nested too deeply. Remove the extra ones.") from None
    except ValueError as error:
        raise _toml_error(text, str(error)) from None


def _toml_error(text: str, message: str) -> InputError:
    cause = re.sub(r" \(at .*\)", "", message)
    if position := re.search(r"\(at line (\d+), column (\d+)\)", message):
        number, column = position.groups()
        place = f"line {number}, column {column}"
        line = text.split("\n")[int(number) - 1]
    else:
        place = "end of file"
        line = ""
    return InputError(f"this is not valid TOML ({cause}). {_toml_remedy(line)}", place)


def _toml_remedy(line: str) -> str:
    if re.search("[“”„‘’]", line):
        return 'Replace the typographic quotes with plain ones (").'
    if re.search("[\u00a0\u202f\u200b]", line):
        return "Replace the invisible special space in this line with a plain one."
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write numbers with a decimal point."
    if "\\" in line:
        return "Put text that holds a backslash in single quotes."
    return "Check the quotes, commas and brackets there; expressions need quotes."
