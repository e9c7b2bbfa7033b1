"""`export moodle`: cloze questions in Moodle's XML format."""

import base64
import html
import math
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, indent, tostring

from ...generator.answer_key.key import Key, Mistake
from ...generator.formats.sheet_file import Sheet
from ..language.wording import Words
from ..model.drawing import Drawing
from ..print.web.markup import printable
from ..print.web.svg import pixels, svg
from .exercises import Exercise, NumberGap, Problems, Tick
from .lms import LmsPrinter, child, decimal

LONGEST_NAME = 200
FINEST_WEIGHT = 100
CALCULATOR_DIGITS = 10
IN_FEEDBACK = str.maketrans({c: f"&#{ord(c)};" for c in "~{}\\"})


def weights(points: Sequence[float]) -> list[int]:
    """Whole numbers in the ratio of the points: the points themselves, where they are whole.

    Otherwise the least is cut into ever more parts, until a part measures them all. For 1.5 and 2.5
    that is a third of 1.5, which gives 3 and 5.
    """
    earning = [value for value in points if value]
    if not earning:
        return [1] * len(points)
    units = [1.0] + [min(earning) / parts for parts in range(1, FINEST_WEIGHT + 1)]
    for unit in units:
        if all(_is_whole(value / unit) for value in earning):
            break
    return [round(value / unit) for value in points]


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) < 1e-6 * value


def _without_comma(key: Key) -> Iterator[Mistake]:
    """An English Moodle drops a comma, so a right 239,3 becomes 2393, and 239,29 becomes 23929."""
    if abs(key.value) <= key.tolerance:
        return
    before_comma = math.floor(math.log10(abs(key.value))) + 1
    for decimals in range(1, CALCULATOR_DIGITS - before_comma + 1):
        yield Mistake("comma", key.value * 10**decimals, key.tolerance * 10**decimals, share=0.0)


class MoodlePrinter(LmsPrinter):
    advice_on_numbers = (*LmsPrinter.advice_on_numbers, "export.decimal_point")

    def __init__(self, exercise: Exercise, language: str) -> None:
        super().__init__(exercise, language)
        points = [gap.key.points for gap in exercise.gaps.values()]
        self.weights = dict(zip(exercise.gaps, weights(points), strict=True))
        self.files: dict[Drawing, str] = {}

    def delimited(self, tex: str) -> str:
        return rf"\({tex}\)"

    def picture(self, drawing: Drawing, percent: float = 100) -> str:
        name = self.files.setdefault(drawing, f"figure-{len(self.files) + 1}.svg")
        return (
            f'<img src="@@PLUGINFILE@@/{name}" alt="{self.words.plain("export.figure")}" '
            f'width="{pixels(drawing.width)}" style="max-width:{percent:.1f}%;vertical-align:middle" />'
        )

    def gap(self, gap: NumberGap) -> str:
        """The first match wins, so the key comes first. Moodle unescapes a hint once."""
        options = _right_options(gap)
        for mistake, text in self.hints(gap):
            hint = html.escape(self.text(text), quote=False).translate(IN_FEEDBACK)
            value = f"{decimal(mistake.value)}:{decimal(mistake.tolerance)}"
            options.append(f"%{round(100 * mistake.share)}%{value}#{hint}")
        return f"{{{self.weights[gap.name]}:NUMERICAL:{'~'.join(options)}}}"

    def hints(self, gap: NumberGap) -> Iterator[tuple[Mistake, str]]:
        """Moodle judges the number that it has read, so a separator looks like a wrong unit."""
        comma = self.words.plain("export.dropped_comma")
        size = abs(gap.key.value)
        for mistake, text in gap.mistakes:
            if mistake.hint != "power_of_ten":
                yield mistake, text
            elif abs(mistake.value) > size:
                yield mistake, comma
            elif size >= 1000 and math.isclose(1000 * mistake.value, gap.key.value):
                yield mistake, self.words.plain("export.thousands")
            else:
                yield mistake, text
        for misread in _without_comma(gap.key):
            if not any(math.isclose(known.value, misread.value) for known, _ in gap.mistakes):
                yield misread, comma

    def attach(self, question: Element, name: str, content: str) -> None:
        """A text with the pictures that were printed since the last one."""
        holder = child(question, name, format="html")
        child(holder, "text", content)
        for drawing, file in self.files.items():
            encoded = base64.b64encode(svg(drawing, self.decimal_sign).encode()).decode()
            child(holder, "file", encoded, name=file, path="/", encoding="base64")
        self.files = {}


def _right_options(gap: NumberGap) -> list[str]:
    """The review shows the first. It lies within the second, which is the range of `grade`."""
    key = gap.key
    whole_range = f"={decimal(key.value)}:{decimal(key.tolerance)}"
    shown = decimal(gap.rounded_key)
    if shown == decimal(key.value):
        return [whole_range]
    within = key.tolerance - abs(gap.rounded_key - key.value)
    return [f"={shown}:{decimal(within)}", whole_range]


def moodle_xml(sheet: Sheet, problems: Problems, tick: Tick = lambda: None) -> bytes:
    quiz = Element("quiz")
    for exercises in problems:
        category = child(quiz, "question", type="category")
        child(category, "category/text", _category(sheet, exercises))
        for exercise in exercises:
            _question(quiz, exercise, sheet.language)
            tick()
    indent(quiz)
    xml: bytes = tostring(quiz, encoding="UTF-8", xml_declaration=True)
    return xml


def _category(sheet: Sheet, exercises: Sequence[Exercise]) -> str:
    title, *others = {exercise.title for exercise in exercises}
    if others:
        title = Words(sheet.language).plain("export.problem", number=exercises[0].position)
    return f"$course$/top/{_category_name(sheet.title)}/{_category_name(title)}"


def _category_name(title: str) -> str:
    """Within a name, a slash is doubled, and must not touch the slash between two names."""
    name = _name(title).replace("/", "//")
    if name.startswith("/") or name.endswith("/"):
        return f" {name} "
    return name


def _name(text: str) -> str:
    """Moodle removes from a name whatever looks like a tag."""
    plain = printable(text)[:LONGEST_NAME].strip() or "-"
    return plain.replace("<", "&lt;").replace(">", "&gt;")


def _question(quiz: Element, exercise: Exercise, language: str) -> None:
    """A cloze question needs a gap. A problem without one is an essay, which a person marks."""
    printer = MoodlePrinter(exercise, language)
    question = child(quiz, "question", type="cloze" if exercise.gaps else "essay")
    child(question, "name/text", f"{_name(exercise.title)} ({exercise.copy:03})")
    printer.attach(question, "questiontext", printer.statement() + printer.advice())
    printer.attach(question, "generalfeedback", printer.blocks(exercise.solution()))
    if not exercise.gaps:
        _essay(question, exercise)


def _essay(question: Element, exercise: Exercise) -> None:
    """Formulas get a plain box: an export loses an editor's exponents, and capitalises bold text."""
    child(question, "defaultgrade", decimal(round(exercise.points, 5)))
    names = exercise.field_names
    child(question, "responseformat", "plain" if names else "editor")
    if names:
        template = child(question, "responsetemplate", format="plain_text")
        child(template, "text", "\n".join(f"{name} = " for name in names))
