"""A course on each bundled template: students who slip once, make a known mistake, or cheat.

`make marks` prints the figures of docs/grading.md. The students redo the printed solution with a
pocket calculator of four digits. They know nothing of the stored steps or of the marking.
"""

import random
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

from baustatik.checkers.marking.mark_course import mark_course
from baustatik.checkers.reading.submissions import SubmittedCell
from baustatik.course.deal import deal
from baustatik.course.reporting import no_progress
from baustatik.course.workers import Workers
from baustatik.errors import InputError
from baustatik.generator.answer_key.symbolic_key import formula_text
from baustatik.generator.dealing.deck import issued_variant
from baustatik.generator.formats.marking_rules import KIND_OF
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.formats.template import bundled_names
from baustatik.generator.issued.issued_file import IssuedFolder
from baustatik.generator.issued.roster import numbered_copies
from baustatik.generator.variants.parameters import values_at
from baustatik.generator.variants.variant import build_variant
from baustatik.solver.calculation import tree as calc
from baustatik.solver.model.quantities import Determinacy, ReducedLength

from .students import Student, four_digits

# The kinds of hint that are true of each slip.
TRUE_HINTS = {
    "miscalculated": set(),
    "swapped digits": set(),
    "misread ordinate": set(),
    "decimal point": {"unit"},
    "result's sign": {"sign", "term_sign"},
    "term's sign": {"sign", "term_sign"},
    "term left out": {"missing_term"},
}
# What each known mistake makes of a tagged value.
MISTAKES = {
    "stiffness_ratio": lambda tag, value: 1.0,
    "table_factor": lambda tag, value: 1 / 2 if tag.detail == "triangles" else value,
    "pinned_stiffness": lambda tag, value: 4.0,
    "span_moment": lambda tag, value: 4 * value if tag.detail == "parabola" else value,
    "fixed_end": lambda tag, value: value * tag.confusions.get("simple beam", 1),
}
CHEATS = ("invented", "copied", "disguised")


def nodes_behind(roots):
    found = {}
    waiting = list(roots)
    while waiting:
        node = waiting.pop()
        if node not in found:
            found[node] = None
            waiting += node.operands
            if isinstance(node, calc.Solved):
                waiting += node.equations.constants
                waiting += [entry for row in node.equations.matrix for entry in row]
    return list(found)


def working_of(variant):
    asked = [q.step for q in variant.questions if not isinstance(q.quantity, Determinacy)]
    return [node for node in nodes_behind(asked) if node.value]


def some_factor(chance):
    return round(chance.choice((chance.uniform(0.4, 0.95), chance.uniform(1.05, 1.8))), 4)


def swapped_digits(value):
    first, point, second, *rest = f"{abs(value):.3e}"
    if second == "0":
        return 1.0
    return float("".join((second, point, first, *rest))) / abs(value)


def slip_in(variant, kind, chance):
    """The factors on some nodes, or None where the working has no place for this slip."""
    nodes = working_of(variant)
    if kind == "misread ordinate":
        ordinates = [node for node in nodes if isinstance(node, calc.Ordinate)]
        if not ordinates:
            return None
        one = chance.choice(ordinates)
        size = four_digits(abs(one.value))
        same = [o for o in ordinates if o.state is one.state and four_digits(abs(o.value)) == size]
        return dict.fromkeys(same, some_factor(chance))
    if kind.startswith("term"):
        sums = [[t for t in node.terms if t.value] for node in nodes if isinstance(node, calc.Sum)]
        terms = [term for terms in sums if len(terms) > 1 for term in terms]
        return {chance.choice(terms): -1 if kind == "term's sign" else 0} if terms else None
    results = [node for node in nodes if isinstance(node, calc.Step)]
    if not results or (variant.symbolic and kind == "swapped digits"):
        return None
    step = chance.choice(results)
    factors = {
        "miscalculated": some_factor(chance),
        "swapped digits": swapped_digits(step.value),
        "decimal point": chance.choice((0.1, 10)),
        "result's sign": -1,
    }
    return {step: factors[kind]}


def starting_values(variant):
    """The answers that rest on no other. Lengths l′ are found rightly, as they take no work."""
    questions = [q for q in variant.questions if not isinstance(q.quantity, ReducedLength)]
    asked = {q.step for q in questions}
    return [q for q in questions if q.key and asked.isdisjoint(nodes_behind([q.step])[1:])]


def invented(variant, chance):
    """Each starting value is a round number of about the right size, and the rest follows."""
    slips = {}
    for question in starting_values(variant):
        guess = float(f"{question.key * 2 ** chance.uniform(-1.5, 1.5):.1g}")
        slips[question.step] = guess / question.key
    answers = worked_out(variant, slips)
    counts = [q.name for q in variant.questions if isinstance(q.quantity, Determinacy)]
    return {name: value for name, value in answers.items() if name not in counts}


def worked_out(variant, slips=(), **habits):
    if not variant.symbolic:
        habits["rounding"] = four_digits
    try:
        return Student(slips, **habits).answers(variant)
    except (ArithmeticError, ValueError):
        return {}


class Course:
    def __init__(self, template, size):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "sheet.toml"
            path.write_text(
                f'format = 1\ntitle = "T"\nseed = "s"\n[[problems]]\ntemplate = "{template}"\n'
            )
            sheet = load_sheet(path)
        self.issued = IssuedFolder.start(sheet)
        with Workers(1) as workers:
            deal(sheet, self.issued, numbered_copies(size), workers, no_progress)
        self.records = {s.id: s.problems[0] for s in self.issued.students.values()}
        self.variants = {i: issued_variant(sheet, 0, record) for i, record in self.records.items()}

    def marked(self, papers):
        """The marks of the answers on these papers, and who is listed for review."""
        entries = {}
        for student, answers in papers.items():
            choice = self.records[student].choice
            written = formula_text if self.variants[student].symbolic else "{:.6g}".format
            cells = {name: written(value) for name, value in answers.items()}
            cells |= {
                name: str(number) for name, number in (choice.solution if choice else {}).items()
            }
            entries[student] = {
                f"1.{name}": SubmittedCell(text, "") for name, text in cells.items()
            }
        results, _ = mark_course(self.issued, entries, no_progress)
        return {
            student: {name: results[student].marks[f"1.{name}"] for name in answers}
            for student, answers in papers.items()
            if answers
        }

    def neighbours_keys(self):
        students = list(self.variants)
        for student, neighbour in zip(students, students[1:] + students[:1], strict=True):
            yield student, {q.name: four_digits(q.key) for q in self.variants[neighbour].questions}


def tally(template, size, log=lambda *what: None):
    course = Course(template, size)
    chance = random.Random(template)
    counts = Counter()
    for kind, true_hints in TRUE_HINTS.items():
        papers = {}
        for student, variant in course.variants.items():
            if slips := slip_in(variant, kind, chance):
                papers[student] = worked_out(variant, slips)
        for student, marks in course.marked(papers).items():
            lost = [mark for mark in marks.values() if mark.verdict == "wrong"]
            if lost:
                counts["slips"] += 1
                counts["slips that cost one answer"] += len(lost) == 1
            false = count_hints(counts, lost, true_hints)
            log(template, kind, student, marks, false)
    for role, change in MISTAKES.items():
        mistake = partial(changed_if, role, change)
        papers = {
            student: worked_out(variant, mistake=mistake)
            for student, variant in course.variants.items()
        }
        for student, marks in course.marked(papers).items():
            lost = [mark for mark in marks.values() if mark.verdict == "wrong"]
            false = count_hints(counts, lost, {role})
            log(template, role, student, marks, false)
    count_two_slips(counts, course, chance, partial(log, template))
    if not course.variants["001"].symbolic:  # In symbols, all students have the same problem.
        count_cheats(counts, course, chance, partial(log, template))
        count_misreadings(counts, course, chance)
    return counts


def count_two_slips(counts, course, chance, log):
    """Two answers are miscalculated, each in its last step. Exactly these should be lost."""
    papers = {}
    for student, variant in course.variants.items():
        asked = [q.step for q in variant.questions if q.step in working_of(variant)]
        if len(asked := list(dict.fromkeys(asked))) > 1:
            slips = {step: some_factor(chance) for step in chance.sample(asked, 2)}
            papers[student] = worked_out(variant, slips)
    for student, marks in course.marked(papers).items():
        lost = [mark for mark in marks.values() if mark.verdict == "wrong"]
        false = count_hints(counts, lost, set())
        counts["papers with two slips"] += 1
        counts["papers that lose less"] += len(lost) < 2
        counts["papers that lose more"] += len(lost) > 2
        counts["of those, listed for review"] += len(lost) > 2 and any(m.doubt for m in lost)
        log("two", student, marks, false)


def count_misreadings(counts, course, chance):
    """One drawn value is read with another second digit, such as 6.5 for 6."""
    papers = {}
    for student, variant in course.variants.items():
        spec = variant.template.spec
        name = chance.choice(
            [n for n, entry in spec.parameters.items() if not isinstance(entry, str)]
        )
        misread = float(f"{variant.values[name] * chance.uniform(1.06, 1.2):.2g}")
        with suppress(InputError):
            values = values_at(spec, variant.values, {name: misread})
            papers[student] = worked_out(build_variant(variant.template, values))
    for marks in course.marked(papers).values():
        if lost := [mark for mark in marks.values() if mark.verdict == "wrong"]:
            counts["misreadings"] += 1
            counts["misreadings that cost one answer"] += len(lost) == 1


def changed_if(role, change, tag, value):
    return change(tag, value) if tag.role == role else value


def count_hints(counts, lost, true_hints):
    kinds = [KIND_OF[mark.hint] for mark in lost if mark.hint in KIND_OF]
    false = [kind for kind in kinds if kind not in true_hints]
    counts["wrong answers"] += len(lost)
    counts["hints"] += len(kinds)
    counts["false hints"] += len(false)
    if lost and true_hints:
        counts["papers with a known mistake"] += 1
        counts["papers with its hint"] += len(kinds) > len(false)
    return false


def count_cheats(counts, course, chance, log):
    copied = dict(course.neighbours_keys())
    cheats = {
        "invented": {student: invented(v, chance) for student, v in course.variants.items()},
        "copied": copied,
        "disguised": {
            student: {name: four_digits(1.02 * value) for name, value in keys.items()}
            for student, keys in copied.items()
        },
    }
    if len(starting_values(course.variants["001"])) < 2:
        # One invented value is one slip, and all else is the student's own work.
        cheats["invented, one value"] = cheats.pop("invented")
    for cheat, papers in cheats.items():
        for student, marks in course.marked(papers).items():
            log(cheat, student, marks, [])
            for mark in marks.values():
                counts[cheat, "maximum"] += mark.maximum
                counts[cheat, mark.verdict] += mark.points


def earned(counts, cheat, *verdicts):
    return sum(counts[cheat, verdict] for verdict in verdicts) / counts[cheat, "maximum"]


def main():
    templates = bundled_names()
    with ProcessPoolExecutor() as pool:
        counts = sum(pool.map(partial(tally, size=20), templates), Counter())
    print(len(templates), "templates")
    for part, whole in (
        ("slips that cost one answer", "slips"),
        ("misreadings that cost one answer", "misreadings"),
        ("papers with its hint", "papers with a known mistake"),
        ("false hints", "hints"),
        ("false hints", "wrong answers"),
        ("papers that lose less", "papers with two slips"),
        ("papers that lose more", "papers with two slips"),
        ("of those, listed for review", "papers that lose more"),
    ):
        print(
            f"{part}: {counts[part]} of {counts[whole]} {whole}, {counts[part] / counts[whole]:.2%}"
        )
    for verdict in ("maximum", "correct", "carried", "wrong"):
        parts = counts["invented", verdict], counts["invented, one value", verdict]
        counts["invented, all templates", verdict] = sum(parts)
    for cheat in (*CHEATS, "invented, one value", "invented, all templates"):
        total = earned(counts, cheat, "correct", "carried", "wrong")
        carried = earned(counts, cheat, "carried")
        print(f"{cheat}: {total:.1%} of {counts[cheat, 'maximum']:g} points, {carried:.1%} carried")


if __name__ == "__main__":
    main()
