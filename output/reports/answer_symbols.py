"""The symbols under which the worksheet asked for its answers, such as δ′₁₀ for 1.d10.

They come from the problem's text in issued.json, which is read again but not solved.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from ...checkers.marking.issued_problem import IssuedProblem
from ...errors import InputError
from ...generator.answer_key.problem_record import ProblemRecord
from ...generator.issued.issued_file import IssuedFolder, IssuedStudent
from ...generator.variants.variant import unsolved_variant
from ..explain.writer import Writer
from ..language.author_text import user_text
from ..model.document import Rich
from ..model.formula import Fenced, Math, fenced
from ..model.parse_tex import tex
from ..notation.numbers import number

# By the answer's name in the form.
Symbols = Mapping[str, Rich]
# So many variants of a template show whether a symbol differs between students.
COMPARED_VARIANTS = 12
ANY_PLACE = fenced(tex("x"))


def student_symbols(issued: IssuedFolder, student: IssuedStudent) -> Symbols:
    symbols: dict[str, Rich] = {}
    for slot, record in enumerate(student.problems):
        symbols |= _problem_symbols(issued, slot, record)
    return symbols


def course_symbols(issued: IssuedFolder, students: Iterable[IssuedStudent]) -> dict[str, Symbols]:
    """What all students of a template share, by its name. Under "" it is what all students share."""
    records: dict[tuple[int, str], list[ProblemRecord]] = defaultdict(list)
    for student in students:
        for slot, record in enumerate(student.problems):
            records[slot, "" if record.is_invented else record.template].append(record)
    seen: dict[str, dict[str, list[Rich]]] = defaultdict(lambda: defaultdict(list))
    for (slot, template), variants in records.items():
        for record in variants[:COMPARED_VARIANTS]:
            for name, symbol in _problem_symbols(issued, slot, record).items():
                seen[template][name].append(symbol)
                seen[""][name].append(symbol)
    return {
        template: {name: _shared(symbols) for name, symbols in answers.items()}
        for template, answers in seen.items()
    }


def _shared(symbols: list[Rich]) -> Rich:
    """M_ab(2) and M_ab(3) share M_ab(x). M_a and M_b share nothing."""
    for forms in (set(symbols), set(map(_at_any_place, symbols))):
        if len(forms) == 1:
            return forms.pop()
    return ()


def _at_any_place(symbol: Rich) -> Rich:
    match symbol:
        case (Math(atoms),):
            general = list(atoms)
            for index, atom in enumerate(atoms):
                if isinstance(atom, Fenced) and atom.opening == "(":
                    general[index] = ANY_PLACE.atoms[0]
            return (Math(tuple(general)),)
    return symbol


def _problem_symbols(issued: IssuedFolder, slot: int, record: ProblemRecord) -> dict[str, Rich]:
    """None for a problem that this release would refuse, whose marks must be shown all the same."""
    try:
        return {
            f"{slot + 1}.{name}": symbol
            for name, symbol in _read_symbols(IssuedProblem.of(issued, slot, record), issued)
        }
    except InputError:
        return {}


def _read_symbols(problem: IssuedProblem, issued: IssuedFolder) -> Iterable[tuple[str, Rich]]:
    language = issued.sheet.language
    variant = unsolved_variant(problem.template, problem.record.values)
    writer = Writer(variant, language)
    entries = [entry for entry in variant.template.spec.tasks if not entry.is_discussion]
    for entry, task in zip(entries, variant.problem.tasks, strict=True):
        for name, ask in entry.ask.items():
            if ask.label is None:
                yield name, (writer.symbol(task.asks[name]),)
            else:
                paragraphs = user_text(ask.label[language], variant, writer.words, number)
                yield name, sum(paragraphs, ())
