"""A reader who asks of each number in a calculation where it comes from.

A number must be a given, a formula's constant or an earlier result, its sign aside. In a chain
a = formula = numbers = result, the first side in numbers needs sources, and the later sides are
results. So is what follows from an equation by ⇒. A figure, a sentence and a bare x = 3.75 are no
source. Numbers are known by their printed value, so a chance match can hide a missing source.
"""

import bisect
import math

from baustatik.output.model.document import Formulas, Paragraph, Table
from baustatik.output.model.formula import Fenced, Fraction, Math, Matrix, Radical, Scripts, Token
from baustatik.output.notation.exact_values import symbol_name
from baustatik.output.print.latex.text_and_math import formula
from baustatik.solver.model.quantities import Determinacy

from .givens import given_numbers

# As in 2 a + b, 3/l′, 4/l′ and 6/l′, and the 7 a + 8 b of the integral table.
CONSTANTS = (0, 1, 2, 3, 4, 6, 7, 8)
DIVISORS = (5, 10, 12, 15, 16, 20, 24, 30, 48, 120)
TABLE_FRACTIONS = {
    (5, 2),
    (2, 45),
    (14, 45),
    (16, 45),
    (8, 25),
    (16, 25),
    (7, 15),
    (8, 15),
    (8, 75),
}
# l/90 · (7 a + 32 b + 12 c + 32 d + 7 e)
BOOLE = (12, 32, 90)
# These are counted in the figure.
COUNTS = ("n", "n_{s}", "n_{f}")
OMEGA_FUNCTION = r"\omega"
OF_AN_ANGLE = "°}"
# Of functions, and the constants of their integrals.
VARIABLES = ("x", "ξ", "ω", "C", "D")
# A system of this size is left to a calculator.
MANY_UNKNOWNS = 4
FIFTH_DIGIT = 6e-5


def check_sources(blocks, variant):
    """Asserts that each number has a source. Returns how many numbers were traced."""
    reader = _Reader(variant)
    for block in blocks:
        if isinstance(block, Formulas):
            for line in block.lines:
                reader.read(line)
        elif isinstance(block, Table):
            reader.read_table(block)
        elif isinstance(block, Paragraph):
            for line in _formulas_in(block.text):
                reader.read(line, in_sentence=True)
    assert not reader.faults, f"{len(reader.faults)} lines, such as " + "; ".join(reader.faults[:3])
    return reader.traced


def _formulas_in(cell):
    if isinstance(cell, Math):
        return [cell]
    if isinstance(cell, tuple):
        return [part for part in cell if isinstance(part, Math)]
    return []


class _Reader:
    def __init__(self, variant):
        self.variant = variant
        self.known = sorted(given_numbers(variant))
        self.symbols = _samples(variant)
        self.faults = []
        self.traced = 0
        self.open_equations = 0

    def read_table(self, table):
        """A table with a total, but no column of calculations, tabulates its rows' formulas."""
        is_tabulated = table.total and not table.worked
        for row in (*table.rows, table.total or ()):
            for column, cell in enumerate(row):
                is_result = column > 0 if is_tabulated else table.worked and column == len(row) - 1
                for line in _formulas_in(cell):
                    if is_result:
                        self.learn(line.atoms)
                    elif not self.is_answer(line):
                        self.read(line, in_sentence=not isinstance(cell, Math), in_table=True)

    def is_answer(self, cell):
        """A count or a result that is known, in the unit in which it was asked for."""
        value = self.value(cell.atoms)
        return value is not None and any(
            math.isclose(value, question.key, rel_tol=FIFTH_DIGIT) and self.is_found(question)
            for question in self.variant.questions
        )

    def is_found(self, question):
        """A table of ordinates may give it in mm or mrad."""
        value = question.step.value
        is_count = isinstance(question.quantity, Determinacy)
        return is_count or self.is_known(value) or self.is_known(1000 * value)

    def read(self, line, in_sentence=False, in_table=False):
        missing = []
        follows = False
        for clause in _split(line.atoms, "⇒"):
            parts = [
                _split(part, "=")
                for part in _split(_as_equalities(clause), "gap", "quad", ":")
                if part
            ]
            stated = [sides for sides in parts if self.is_statement(sides)]
            solves = MANY_UNKNOWNS <= len(stated) <= self.open_equations
            for sides in parts:
                if len(sides) == 1:
                    if in_table and not in_sentence and not _is_name(sides[0]):
                        missing += self.unsourced(sides[0])
                elif sides in stated and (follows or solves):
                    self.learn(sides[1])
                elif not (sides in stated and in_sentence):
                    missing += self.read_chain(sides, follows)
            if stated and (follows or solves):
                self.open_equations = 0
            follows = any(len(sides) > 1 and self.has_numbers(sides[0]) for sides in parts)
            follows = follows or any(len(sides) > 1 and sides not in stated for sides in parts)
        if missing:
            self.faults.append(f"{', '.join(missing)} in {formula(line, '.')[:160]}")

    def is_statement(self, sides):
        """A name and its value, such as x = 3.75 m."""
        if len(sides) < 2 or self.has_numbers(sides[0]) or _has_operator(sides[0]):
            return False
        return self.is_one_value(_without_unit(sides[1]))

    def is_one_value(self, atoms):
        if self.symbols:
            return self.value(atoms) is not None
        factors = _factors(atoms)
        return len(factors) == 1 and _is_written_number(factors[0])

    def read_chain(self, sides, follows):
        name = formula(Math(tuple(sides[0])), ".")
        if name in COUNTS or (name.endswith(OF_AN_ANGLE) and not self.unsourced(sides[0][-2:])):
            self.learn(sides[-1])
            return []
        if self.is_statement(sides) and len(sides) > 2:
            # As in 0.0065 m = 6.5 mm.
            missing = self.unsourced(sides[1])
            self.learn(sides[-1])
            return missing
        if self.is_equation(sides):
            self.open_equations += _rows(sides[0])
            if follows:
                for side in sides:
                    self.learn(side)
            return [number for side in sides for number in self.unsourced(side)]
        first = next(i for i in range(len(sides)) if not self.is_formula(sides, i))
        constants = [n for side in sides[:first] for n in _whole_numbers(side)]
        if name.startswith(OMEGA_FUNCTION):
            constants += _whole_numbers(sides[first])
        missing = self.unsourced(sides[first], constants)
        if first < len(sides) - 1:
            self.open_equations = 0
        for side in sides[first + 1 :]:
            self.learn(side)
        return missing

    def is_equation(self, sides):
        """Unknowns and numbers stand on its left side."""
        left = sides[0]
        if len(sides) > 2 or self.value(left) is not None:
            return False
        return self.has_numbers(left) or _has_operator(left)

    def is_formula(self, sides, index):
        """A name, or a side in letters that a side in numbers follows."""
        if index == len(sides) - 1:
            return False
        side = _without_unit(sides[index])
        if not self.has_numbers(side):
            return self.value(side) is None or (bool(self.symbols) and index < len(sides) - 2)
        if self.symbols and index < len(sides) - 2 and Token("operator", "·") not in side:
            return True
        if any("." in number.text for number in _numbers(side)):
            return False
        return any(letter not in self.symbols for letter in _letters(side))

    def has_numbers(self, atoms):
        return any(True for _ in _numbers(atoms))

    def learn(self, atoms):
        atoms = _without_unit(atoms)
        for part in (atoms, *self.operands(atoms)):
            if value := self.value(part):
                bisect.insort(self.known, abs(value))

    def operands(self, atoms):
        for factor in _factors(atoms):
            yield factor
            yield [atom for atom in factor if self.value([atom]) is not None]
            for atom in _without_names(factor):
                yield [atom]
                for inner in _inside(atom):
                    yield inner
                    yield from self.operands(inner)

    def unsourced(self, atoms, constants=()):
        atoms = _without_unit(atoms)
        if self.symbols and self.is_known(self.value(atoms)):
            return []
        missing = []
        if any(
            isinstance(atom, Fraction) and self.value(atom.bottom.atoms) == 90 for atom in atoms
        ):
            constants = (*constants, *BOOLE)
        for factor in _factors(atoms):
            is_whole = self.symbols or _is_written_number(factor)
            if is_whole and self.is_known(self.value(factor), factor):
                self.traced += 1
            elif _is_power_of_ten(factor) and len(factor) > 1:
                missing += self.unsourced(factor[:-1]) + self.unsourced(factor[-1:])
            elif _is_power_of_ten(factor):
                missing.append(f"{self.value(factor):g}")
            elif not (self.symbols and self.is_known(self.value(self.evaluable(factor)))):
                for atom in _without_names(factor):
                    missing += self.unsourced_atom(atom, constants)
        return missing

    def evaluable(self, factor):
        """The coefficient of a term such as 5/12 q l X₁."""
        return [atom for atom in factor if self.value([atom]) is not None]

    def unsourced_atom(self, atom, constants):
        if _is_written_number([atom]) and self.is_known(self.value([atom]), [atom]):
            self.traced += 1
            return []
        if _is_number(atom):
            return [] if float(atom.text) in (*CONSTANTS, *constants) else [atom.text]
        if isinstance(atom, Fraction):
            top, bottom = atom.top.atoms, atom.bottom.atoms
            if (self.value(top), self.value(bottom)) in TABLE_FRACTIONS:
                return []
            return self.unsourced(top, constants) + self.unsourced(bottom, (*constants, *DIVISORS))
        return [number for inner in _inside(atom) for number in self.unsourced(inner, constants)]

    def is_known(self, value, printed=()):
        if value is None:
            return False
        size = abs(float(value))
        margin = FIFTH_DIGIT * size
        if len(printed) == 1 and _is_number(printed[0]):
            decimals = len(printed[0].text.partition(".")[2])
            if decimals >= 3:
                margin = max(margin, 0.51 * 10.0**-decimals)
        index = bisect.bisect_left(self.known, size - margin)
        return not size or (index < len(self.known) and self.known[index] <= size + margin)

    def value(self, atoms):
        """With the symbols at the solver's sample. None where a letter has no value."""
        try:
            return _evaluate(_without_unit(atoms), self.symbols)
        except (KeyError, ZeroDivisionError):
            return None


def _samples(variant):
    found = {}
    for name in variant.template.spec.symbols:
        *leading, last = symbol_name(name).atoms
        for atom in leading:
            found.setdefault(atom, 1.0)
        found[last] = float(variant.reader.values[name])
    return found


def _evaluate(atoms, symbols):
    total, term, sign, divides = 0.0, None, 1, False
    for atom in atoms:
        text = atom.text if isinstance(atom, Token) else ""
        if text in ("+", "−"):
            total += sign * (term or 0.0)
            term, sign = None, -1 if text == "−" else 1
        elif text == "/":
            divides = True
        elif text not in ("·", "thin"):
            factor = _atom_value(atom, symbols) ** (-1 if divides else 1)
            term, divides = factor * (1.0 if term is None else term), False
    if term is None:
        raise KeyError("no term")
    return total + sign * term


def _atom_value(atom, symbols):
    match atom:
        case Token("number", text):
            return float(text)
        case Fraction(top, bottom):
            return _evaluate(top.atoms, symbols) / _evaluate(bottom.atoms, symbols)
        case Fenced("|", body):
            return abs(_evaluate(body.atoms, symbols))
        case Fenced(_, body):
            return _evaluate(body.atoms, symbols)
        case Radical(body):
            return abs(_evaluate(body.atoms, symbols)) ** 0.5
        case Scripts(base, below, above) if above:
            plain = Scripts(base, below, Math()) if below else base
            return _atom_value(plain, symbols) ** _evaluate(above.atoms, {})
    return symbols[atom]


def _split(atoms, *separators):
    parts = [[]]
    for atom in atoms:
        if isinstance(atom, Token) and atom.text in separators:
            parts.append([])
        else:
            parts[-1].append(atom)
    return parts


def _as_equalities(atoms):
    return [Token("relation", "=") if atom == Token("relation", "≈") else atom for atom in atoms]


def _factors(atoms):
    """What stands between operators. 1.2 · 10⁻⁵ is one factor."""
    factors = []
    for factor in filter(None, _split(atoms, "+", "−", "·")):
        if factors and _is_ten(factor[0]) and _is_number(factors[-1][-1]):
            factors[-1] += factor
        else:
            factors.append(factor)
    return factors


def _is_ten(atom):
    """10², the square of a length, is no power of ten."""
    if not isinstance(atom, Scripts) or atom.base != Token("number", "10"):
        return False
    return formula(atom.above, ".") not in ("2", "3", "4")


def _is_power_of_ten(factor):
    return _is_ten(factor[-1]) and all(map(_is_number, factor[:-1]))


def _is_number(atom):
    return isinstance(atom, Token) and atom.kind == "number"


def _is_written_number(factor):
    """3.75, 5/12, √13 or 1.2 · 10⁻⁵."""
    match factor:
        case [Fraction(top, bottom, small)]:
            return small and all(map(_is_number, top.atoms + bottom.atoms))
        case [top, Token(text="/"), bottom]:
            return _is_number(top) and _is_number(bottom)
        case [Radical(body)]:
            return all(map(_is_number, body.atoms))
        case [atom] if _is_number(atom):
            return True
    return _is_power_of_ten(factor)


def _inside(atom):
    """Indices and exponents hold no quantity."""
    match atom:
        case Fraction(top, bottom):
            return [top.atoms, bottom.atoms]
        case Fenced(body=body) | Radical(body):
            return [body.atoms]
        case Scripts(base):
            return [[base]]
        case Matrix(rows):
            return [cell.atoms for row in rows for cell in row]
    return []


def _without_names(atoms):
    """The place in M_ab(2) or M(4) is part of a name."""
    before = None
    for atom in atoms:
        base = before.base if isinstance(before, Scripts) else before
        if not (isinstance(atom, Fenced) and isinstance(base, Token) and base.kind == "letter"):
            yield atom
        before = atom


def _numbers(atoms):
    for atom in _without_names(atoms):
        if _is_number(atom):
            yield atom
        for inner in _inside(atom):
            yield from _numbers(inner)


def _whole_numbers(atoms):
    return [float(atom.text) for atom in _numbers(atoms) if "." not in atom.text]


def _letters(atoms):
    for atom in atoms:
        base = atom.base if isinstance(atom, Scripts) else atom
        if isinstance(base, Token) and base.kind == "letter":
            if base.text not in VARIABLES:
                yield Scripts(base, atom.below, Math()) if base is not atom and atom.below else base
        else:
            for inner in _inside(atom):
                yield from _letters(inner)


def _has_operator(atoms):
    return any(isinstance(atom, Token) and atom.kind == "operator" for atom in atoms)


def _is_name(atoms):
    """Of a region, such as a–b: 0…2.5."""
    return any(isinstance(atom, Token) and "…" in atom.text for atom in atoms)


def _rows(atoms):
    """The number of equations that a side holds."""
    for atom in atoms:
        if isinstance(atom, Fenced) and isinstance(next(iter(atom.body.atoms), None), Matrix):
            return len(atom.body.atoms[0].rows)
    return 1


def _without_unit(atoms):
    atoms = list(atoms)
    if len(atoms) > 1 and isinstance(atoms[-1], Token) and atoms[-1].kind == "word":
        atoms.pop()
        if atoms[-1] == Token("space", "thin"):
            atoms.pop()
    return atoms
