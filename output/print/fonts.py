"""Fonts for the letters that the typesetters' own lack: Matplotlib's, and those of this machine."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib
import typst
from fontTools.unicodedata import script, script_extension, script_name
from matplotlib.ft2font import FT2Font

FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
# How the names of families begin, the best first. All others come after these.
PREFERRED = ("Noto Serif", "Noto Naskh", "Noto Sans", "Times", "Arial", "STIXGeneral", "DejaVu")
# These have placeholders, coloured pictures, or letters that do not join.
UNFIT = re.compile(r"Last ?Resort|Unifont|Blank|Emoji|Twemoji|JoyPixels|^\.")
COMMON = ("Zyyy", "Zinh")  # The scripts of signs and accents that many scripts share.
EAST_ASIAN = ("Hani", "Hang", "Hira", "Kana", "Bopo")
EAST_ASIAN_SIGN = re.compile(r"[\u3000-\u33ff\ufe30-\ufe4f\uff00-\uffee]")
# The same character is drawn otherwise in each country. The other scripts of a text tell which.
COUNTRIES = {"Hira": "JP", "Kana": "JP", "Hang": "KR", "Bopo": "TC"}
ONLY_WITH_SERIFS = ("Tibt", "Ahom", "Dogr", "Tang", "Yezi", "Hmnp")
LAST_COMMON_CHARACTER = "\uffff"
REGULAR = 400


class FontFamily(NamedTuple):
    """`file` holds its regular face."""

    name: str
    file: Path


BUNDLED_FAMILIES = (
    FontFamily("STIXGeneral", FONTS / "STIXGeneral.ttf"),
    FontFamily("DejaVu Serif", FONTS / "DejaVuSerif.ttf"),
    FontFamily("DejaVu Sans", FONTS / "DejaVuSans.ttf"),
)


@dataclass(frozen=True)
class FontChoice:
    """`families` are tried in their order. `missing` are the letters that none of them has."""

    families: tuple[FontFamily, ...]
    missing: frozenset[str]

    @property
    def files(self) -> frozenset[Path]:
        return frozenset(family.file for family in self.families)

    @property
    def inputs(self) -> dict[str, str]:
        """As the Typst files in layouts/ read them."""
        return {"fonts": json.dumps([family.name for family in self.families])}


class FontAdvice(NamedTuple):
    family: str
    debian_package: str


def choose_fonts(letters: Iterable[str]) -> FontChoice:
    """As few as possible for each script, since letters join only within one font."""
    by_script = defaultdict(set)
    for letter in letters:
        by_script[script(letter)].add(letter)
    country = next((COUNTRIES[name] for name in COUNTRIES if name in by_script), "SC")
    chosen = set()
    missing = set()
    for name, wanted in by_script.items():
        while family := _best_family(wanted, name, country):
            chosen.add(family)
            wanted -= _letters_of(family.file)
        missing |= wanted
    ordered = sorted(chosen, key=lambda family: _rank(family, country))
    return FontChoice(tuple(ordered), frozenset(missing))


def font_with(letter: str) -> Path | None:
    """A font that comes with Matplotlib, or else one of this machine."""
    family = _best_family({letter}, COMMON[0], "SC")
    return family.file if family else None


def _best_family(letters: set[str], of_script: str, country: str) -> FontFamily | None:
    """The first that has all the letters, or else the one that has the most."""
    if not letters:
        return None
    best, most = None, 0
    for family in _candidates(of_script, country):
        count = len(letters & _letters_of(family.file))
        if count == len(letters):
            return family
        if count > most:
            best, most = family, count
    return best


def _candidates(of_script: str, country: str) -> Iterator[FontFamily]:
    """For a mere sign, the machine is searched only when Matplotlib's fonts have failed."""
    if of_script in COMMON:
        yield from BUNDLED_FAMILIES
    families = [*BUNDLED_FAMILIES, *_installed_families()]
    yield from sorted(families, key=lambda family: _rank(family, country))


def _rank(family: FontFamily, country: str) -> tuple[int, bool, int, str]:
    """Of two related families, the plain one has the shorter name."""
    name = family.name
    places = [place for place, start in enumerate(PREFERRED) if name.startswith(start)]
    is_from_elsewhere = not name.endswith(f" {country}")
    return min(places, default=len(PREFERRED)), is_from_elsewhere, len(name), name


@cache  # A search of the machine takes tenths of a second.
def _installed_families() -> tuple[FontFamily, ...]:
    faces = typst.Fonts(include_embedded_fonts=False).fonts()
    faces.sort(key=lambda face: (face.style != "normal", abs(face.weight - REGULAR), face.path))
    files: dict[str, Path] = {}
    for face in faces:
        if face.path and not UNFIT.search(face.family):
            files.setdefault(face.family, Path(face.path))
    return tuple(FontFamily(name, file) for name, file in files.items())


def notice_new_fonts() -> None:
    """For a program that was running while they were installed."""
    _installed_families.cache_clear()


@cache  # A letter that no font has is sought in all of them, for each page.
def _letters_of(file: Path) -> frozenset[str]:
    """A code for private use means something else in each font, so no font counts for it."""
    try:
        codes = FT2Font(str(file)).get_charmap()
    except (RuntimeError, OSError):
        return frozenset()
    return frozenset(letter for letter in map(chr, codes) if unicodedata.category(letter) != "Co")


def advice_for(letter: str) -> FontAdvice | None:
    """The font to install for a missing letter. None where that one is there, or none is known."""
    advice = _usual_font(letter)
    if advice is None or _is_installed(advice.family, _installed_families()):
        return None
    return advice


def _is_installed(name: str, families: Collection[FontFamily]) -> bool:
    """The names of Noto's East Asian families end in their country, and HanaMin's in A or B."""
    return any(re.fullmatch(f"{name}( ..|A|B)?", family.name) for family in families)


def _usual_font(letter: str) -> FontAdvice | None:
    name = script(letter)
    if name == "Zzzz":
        return None
    is_rare = letter > LAST_COMMON_CHARACTER
    if name == "Hani" and is_rare:
        return FontAdvice("HanaMin", "fonts-hanazono")
    if name in COMMON and is_rare:
        return FontAdvice("Symbola", "fonts-symbola")
    if name in EAST_ASIAN or EAST_ASIAN_SIGN.match(letter):
        return FontAdvice("Noto Serif CJK", "fonts-noto-cjk")
    if name in COMMON:
        return _font_for_sign(letter)
    if name in ("Latn", "Grek", "Cyrl"):
        return FontAdvice("Noto Serif", "fonts-noto-core")
    style = "Serif" if name in ONLY_WITH_SERIFS else "Sans"
    return FontAdvice(f"Noto {style} {script_name(name)}", "fonts-noto-core")


def _font_for_sign(sign: str) -> FontAdvice | None:
    """A sign that only a few scripts share, such as India's full stop, is in their fonts."""
    own_scripts = sorted(script_extension(sign).difference(COMMON))
    if own_scripts:
        return FontAdvice(f"Noto Sans {script_name(own_scripts[0])}", "fonts-noto-core")
    return FontAdvice("Symbola", "fonts-symbola")
