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
NOT_UTF8 = re.compile("[\udc80-\udcff]+")
MARKS = (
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


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, or else Windows-1252. Every kind of line end becomes a newline."""
    encoding = next((name for mark, name in MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) / 5:
        little = data[1:200:2].count(0) > data[0:200:2].count(0)
        encoding = "utf-16-le" if little else "utf-16-be"
    try:
        text = _mixed(data) if encoding == "utf-8" else data.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(
            "this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", text)


def _mixed(data: bytes) -> str:
    """Text that was pasted in from another editor must not garble the rest."""
    text = data.decode(errors="surrogateescape")
    if not NOT_UTF8.search(text):
        return text
    stray = len(text) - len(NOT_UTF8.sub("", text))
    if len(text) - len(text.encode("ascii", "ignore")) > 2 * stray:
        return NOT_UTF8.sub(lambda found: _windows(found[0]), text)
    lines = io.StringIO(text.removeprefix("\ufeff"))
    return "".join(_windows(line) if NOT_UTF8.search(line) else line for line in lines)


def _windows(text: str) -> str:
    return text.encode(errors="surrogateescape").decode("cp1252")


def parse_toml(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError("brackets are nested too deeply. Remove the extra ones.") from None
    except ValueError as error:
        found = re.search(r"\(at line (\d+), column (\d+)\)", str(error))
        cause = re.sub(r" \(at .*\)", "", str(error))
        line = text.split("\n")[int(found[1]) - 1] if found else ""
        raise InputError(
            f"this is not valid TOML ({cause}). {_toml_remedy(line)}",
            f"line {found[1]}, column {found[2]}" if found else "end of file",
        ) from None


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
