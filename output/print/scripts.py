"""Text in other scripts than Latin: which letters need a font, and which way they run."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from ..model.document import Rich, Strong

# Beyond Latin, Greek, Cyrillic and the usual signs, Typst's own fonts may lack a letter.
FOREIGN = re.compile(r"[^\x00-\u04ff\u1e00-\u22ff]")
RIGHT_TO_LEFT = re.compile(
    r"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff]"
)
MAY_BREAK = "\N{ZERO WIDTH SPACE}"
# Persian and the scripts of India are misspelt without these.
JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
VARIATION_SELECTOR = re.compile(r"[\ufe00-\ufe0f\U000e0100-\U000e01ef]")
ISOLATES = {False: "\N{LEFT-TO-RIGHT ISOLATE}", True: "\N{RIGHT-TO-LEFT ISOLATE}"}
END_OF_ISOLATE = "\N{POP DIRECTIONAL ISOLATE}"
# Unicode's classes of letters that have a direction, as L or R.
SIDES = {"L": "L", "R": "R", "AL": "R"}
BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


def visible(text: str) -> str:
    """Without control characters. Those that turn the direction would reach beyond the text."""
    return "".join(map(_visible, text))


def _visible(character: str) -> str:
    if character in "\t\n\r":
        return " "
    if character in JOINERS or character == MAY_BREAK:
        return character
    if unicodedata.category(character) in ("Cc", "Cf", "Cs") or VARIATION_SELECTOR.match(character):
        return ""
    return character


def foreign_letters(text: str) -> set[str]:
    """Those for which a font must be found."""
    found = set(FOREIGN.findall(text))
    if found:
        found = set(FOREIGN.findall(unicodedata.normalize("NFC", text)))
    return {letter for letter in found if _visible(letter) and not letter.isspace()}


def code_point(letter: str) -> str:
    """What is printed for a letter that no font has."""
    return f"(U+{ord(letter):04X})"


def is_right_to_left(text: str) -> bool:
    """A German sentence may begin with a Hebrew name, so the first letter alone does not decide."""
    if not RIGHT_TO_LEFT.search(text):
        return False
    sides = [SIDES[kind] for kind in map(unicodedata.bidirectional, text) if kind in SIDES]
    if not sides or sides[0] == "L":
        return False
    return sides[-1] == "R" or sides.count("R") >= sides.count("L")


def without_formulas(content: Rich) -> str:
    text = ""
    for part in content:
        if isinstance(part, str):
            text += part
        elif isinstance(part, Strong):
            text += part.text
    return text


def outer_spaces(text: str) -> tuple[str, str, str]:
    """The spaces before, the rest, and the spaces after. They keep their sides when the rest turns."""
    before, rest, after = text.partition(text.strip() or text or " ")
    return before, rest, after


def isolated(text: str) -> str:
    """With Unicode's marks that keep right-to-left letters from drawing in the digits beside them."""
    if not RIGHT_TO_LEFT.search(text):
        return text
    before, rest, after = outer_spaces(text)
    return before + ISOLATES[is_right_to_left(rest)] + rest + END_OF_ISOLATE + after


def passages(text: str, right_to_left: bool) -> Iterator[tuple[str, bool]]:
    """The parts of a text of this direction, each with whether it runs from right to left.

    They are what Unicode's bidirectional algorithm finds, but in the order of reading, so that TeX
    can still break lines. Let capitals be Hebrew. In "see ABC 12, DE (3): fine", the passage
    against the text runs from its first such letter to its last, with the digits and brackets that
    belong to them: "ABC 12, DE (3)". The colon stays with the text.
    """
    own, other = ("R", "L") if right_to_left else ("L", "R")
    sides = _sides(text, own)
    for pair in BRACKETED.finditer(text):
        start, end = pair.span()
        inside = sides[start:end]
        before = [side for side in sides[:start] if side != "-"]
        follows_other = before[-1:] == [other] and own not in inside
        if own in inside or other in inside:
            sides[start] = sides[end - 1] = other if follows_other else own
    for passage in re.finditer(f"{other}([^{own}]*{other})?", "".join(sides)):
        sides[passage.start() : passage.end()] = other * len(passage[0])
    resolved = [own if side == "-" else side for side in sides]
    for side, pairs in groupby(zip(resolved, text, strict=True), key=lambda pair: pair[0]):
        yield "".join(character for _, character in pairs), side == "R"


def _sides(text: str, own: str) -> list[str]:
    """L or R for each character, or - where its neighbours decide."""
    sides: list[str] = []
    last_letter = own
    for kind in map(unicodedata.bidirectional, text):
        if kind in SIDES:
            last_letter = SIDES[kind]
        if kind in SIDES or kind == "EN":  # A digit.
            sides.append(last_letter)
        elif kind == "AN":  # An Arabic digit.
            sides.append("R")
        elif kind in ("NSM", "BN", "ET") and sides:  # An accent, a joiner, or a sign such as %.
            sides.append(sides[-1])
        else:
            sides.append("-")
    return sides
