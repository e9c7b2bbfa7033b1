"""What a student typed into Moodle's editor, which the download holds as a web page."""

import re
from html.parser import HTMLParser

from ...generator.files.reading import decode

ONLINE_TEXT = "onlinetext.html"
OWN_LINE = {"br", "p", "div", "li", "tr", "pre", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6"}
UNSEEN = {"script", "style", "title"}
# A struck-out value is not meant.
STRUCK_OUT = {"s", "del", "strike"}
LINE_THROUGH = "line-through"


class _PlainText(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._hiding: list[str] = []
        self._in_cell = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        is_struck = tag in STRUCK_OUT or LINE_THROUGH in (dict(attrs).get("style") or "")
        if tag in UNSEEN or is_struck or self._hiding[-1:] == [tag]:
            self._hiding.append(tag)
        if tag == "sup":
            self.handle_data("^(")
        self._note(tag, is_open=True)

    def handle_endtag(self, tag: str) -> None:
        if tag == "sup":
            self.handle_data(")")
        if self._hiding[-1:] == [tag]:
            self._hiding.pop()
        self._note(tag, is_open=False)

    def _note(self, tag: str, is_open: bool) -> None:
        if tag in ("td", "th"):
            self._in_cell = is_open
            self.pieces.append(" ")
        # A table's row is one line, though its cells hold paragraphs.
        if tag in OWN_LINE and not (self._in_cell and tag == "p"):
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._hiding:
            self.pieces.append(data)


def online_text(data: bytes) -> str:
    """Line by line. A raised number becomes a power."""
    parser = _PlainText()
    parser.feed(decode(data))
    parser.close()
    text = re.sub(r"\^\(\s*([-−–+]?\d+)\s*\)", r"^\1", "".join(parser.pieces))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    return "\n".join(filter(None, lines))
