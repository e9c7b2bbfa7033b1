"""Users' text in HTML and XML."""

import html
import re

# XML cannot hold these, not even escaped.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    return UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "", text)


def escaped(text: str) -> str:
    return html.escape(printable(text))
