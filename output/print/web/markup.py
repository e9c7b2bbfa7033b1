"""Users' text in HTML and XML."""

import html
import re

# XML cannot hold these, not even escaped.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return UNPRINTABLE.sub(_stand_in, text)


def _stand_in(found: re.Match[str]) -> str:
    if found[0].isspace():
        return " "
    return ""


def escaped(text: str) -> str:
    return html.escape(printable(text))
