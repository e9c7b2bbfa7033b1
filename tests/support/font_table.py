"""Writes output/model/font_widths.py from the Latin Modern fonts that pdflatex sets.

Run it as `python tests/support/font_table.py`, on a machine with TeX.
"""

import subprocess
from itertools import groupby
from pathlib import Path
from string import ascii_letters

from fontTools.tfmLib import TFM
from fontTools.ttLib import TTFont

TABLE = Path(__file__).parents[2] / "output" / "model" / "font_widths.py"
SIZES = (10, 9, 7)
TEXT = [chr(code) for code in (*range(0x20, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x17F))]
TEXT += "–—‘’‚“”„‹›•€‰…ΓΔΘΛΞΠΣΦΨΩ"
# Where TeX's fonts for formulas keep their letters and signs.
ITALIC = {letter: ord(letter) for letter in ascii_letters}
ITALIC |= dict(zip("αβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ", range(11, 40), strict=True))
ITALIC |= {"ℓ": 96, "∂": 64, "<": 60, ">": 62}
SIGNS = {"−": 0, "·": 1, "×": 2, "∗": 3, "±": 6, "∓": 7, "∘": 14, "≡": 17, "≤": 20, "≥": 21}
SIGNS |= {"∼": 24, "≈": 25, "→": 33, "⇒": 41, "⇔": 44, "′": 48, "∞": 49, "∈": 50, "⊥": 63}
HEAD = '''"""The widths of Latin Modern in thousandths of an em, at each size for which it is designed.

Written by tests/support/font_table.py. `OVERHANG` is how far an italic letter leans beyond its width.
"""
'''


def font_file(name):
    found = subprocess.run(["kpsewhich", name], capture_output=True, text=True, check=True)
    return found.stdout.strip()


def _from_tfm(name, codes, measure):
    characters = TFM(font_file(name)).chars
    return {sign: round(1000 * characters[code].get(measure, 0)) for sign, code in codes.items()}


def _upright(size):
    font = TTFont(font_file(f"lmroman{size}-regular.otf"))
    glyphs = font.getBestCmap()
    widths = {sign: font["hmtx"][glyphs[ord(sign)]][0] for sign in TEXT if ord(sign) in glyphs}
    return widths | _from_tfm(f"lmsy{size}.tfm", SIGNS, "width")


def measured():
    """For each table and size, the characters of each width."""
    tables = {
        "UPRIGHT": {size: _upright(size) for size in SIZES},
        "ITALIC": {size: _from_tfm(f"lmmi{size}.tfm", ITALIC, "width") for size in SIZES},
        "OVERHANG": {size: _from_tfm(f"lmmi{size}.tfm", ITALIC, "italic") for size in SIZES},
    }
    return {
        name: {size: _by_width(widths) for size, widths in sizes.items()}
        for name, sizes in tables.items()
    }


def _by_width(widths):
    signs = sorted(widths, key=lambda sign: (widths[sign], sign))
    return {width: "".join(group) for width, group in groupby(signs, widths.get)}


def source():
    lines = [HEAD, "# fmt: off"]
    for name, sizes in measured().items():
        lines.append(f"{name} = {{")
        for size, groups in sizes.items():
            lines += [f"    {size}: {{", *_filled(groups), "    },"]
        lines.append("}")
    return "\n".join(lines) + "\n"


def _filled(groups):
    """The entries in lines of at most 100 characters. A long string continues on the next line."""
    lines = [" " * 7]
    for width, signs in groups.items():
        parts = [repr(signs[start : start + 70]) for start in range(0, len(signs), 70)]
        parts[0] = f"{width}: {parts[0]}"
        parts[-1] += ","
        for part in parts:
            if len(lines[-1]) + len(part) >= 100:
                lines.append(" " * 7)
            lines[-1] += " " + part
    return lines


if __name__ == "__main__":
    TABLE.write_text(source(), encoding="utf-8")
