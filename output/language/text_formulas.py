"""Putting the formulas of symbolic values in place of their marks in an author's text."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..model.formula import (
    EMPTY,
    Accent,
    Atom,
    Fenced,
    Fraction,
    Math,
    Radical,
    Scripts,
    Token,
    fenced,
    scripted,
    word,
)

# Stands between the thousands of a value, until it is known whether that is in text or in a formula.
GROUP_MARK = "\ue000"


@dataclass(frozen=True)
class MarkedFormulas:
    """Each mark is a single character, which the formula parser passes on as a word."""

    by_mark: Mapping[str, Math]

    def in_text(self, text: str) -> list[str | Math]:
        if not self.by_mark:
            return [text]
        pieces = re.split(f"([{''.join(self.by_mark)}])", text)
        return [self.by_mark.get(piece, piece) for piece in pieces if piece]

    def in_formula(self, math: Math) -> Math:
        """With a = l + b, `x = {{ a }}` becomes x = l + b, and `2 {{ a }}` becomes 2 (l + b)."""
        if not self.by_mark:
            return math
        found = EMPTY
        last = len(math.atoms) - 1
        for index, atom in enumerate(math.atoms):
            starts_side = index == 0 or _is_relation(math.atoms[index - 1])
            ends_side = index == last or _is_relation(math.atoms[index + 1])
            found += self._atom(atom, is_alone=starts_side and ends_side)
        return found

    def _atom(self, atom: Atom, is_alone: bool) -> Math:
        match atom:
            case Token("word", text):
                return self._word(text, is_alone)
            case Scripts(base, below, above):
                filled = self._atom(base, is_alone=False)
                return scripted(filled, self.in_formula(below), self.in_formula(above))
            case Fraction(top, bottom):
                atom = replace(atom, top=self.in_formula(top), bottom=self.in_formula(bottom))
            case Radical(body=body) | Fenced(body=body) | Accent(body=body):
                atom = replace(atom, body=self.in_formula(body))
        return Math((atom,))

    def _word(self, text: str, is_alone: bool) -> Math:
        found = EMPTY
        for part in self.in_text(text):
            if isinstance(part, str):
                found += word(part)
            elif is_alone or _is_one_symbol(part):
                found += part
            else:
                found += fenced(part)
        return found


def _is_relation(atom: Atom) -> bool:
    return isinstance(atom, Token) and atom.kind == "relation"


def _is_one_symbol(math: Math) -> bool:
    match math.atoms:
        case [Token()]:
            return True
        case [Scripts(above=above)]:
            return not above
    return False
