"""`export ilias`: a question pool in ILIAS's dialect of QTI 1.2."""

import re
import zipfile
from collections.abc import Iterator
from io import BytesIO
from itertools import count
from xml.etree.ElementTree import Element, tostring

from ...generator.formats.sheet_file import Sheet
from ...generator.variants.parameters import hashed
from ..model.document import Paragraph, Table
from ..model.drawing import Drawing
from ..notation.numbers import number, with_unit
from ..print.images.png import pictures
from ..print.web.markup import printable
from .exercises import Exercise, NumberGap, Problems, Tick
from .lms import LmsPrinter, child, decimal
from .zip_files import add_file

# ILIAS renames pictures one after another, so these must not look like the importing system's own.
ORIGIN = "il_999999"
POOL_NAME = r"\d{10}__\d{1,6}__qpl_\d{2,9}"
LONGEST_TITLE = 90
GAP_WIDTH = "16"
# ILIAS numbers the feedback of a gap like this.
TOO_LOW, TOO_HIGH = 2, 3
# Marks in the printed text, for what is known only afterwards. No printed text holds a NUL.
GAP, PICTURE = "\0gap\0", "\0picture {}\0"


def pool_name(sheet: Sheet) -> str:
    """ILIAS tells from a name of this form that a file is a question pool."""
    timestamp = 10**9 + hashed(sheet.spec.seed) % 10**9
    pool = 100 + hashed(sheet.title) % 900
    return f"{timestamp}__0__qpl_{pool}"


class IliasPrinter(LmsPrinter):
    """Tables become pictures, since ILIAS removes their tags unless it is told otherwise."""

    def __init__(self, exercise: Exercise, language: str) -> None:
        super().__init__(exercise, language)
        self.subjects: dict[Drawing | Table, int] = {}
        self.gaps: list[NumberGap] = []

    def delimited(self, tex: str) -> str:
        return f'<span class="latex">{tex}</span>'

    def picture(self, drawing: Drawing | Table, percent: float = 100) -> str:
        return PICTURE.format(self.subjects.setdefault(drawing, len(self.subjects)))

    def table(self, table: Table) -> str:
        return self.element("p", "figures", self.picture(table))

    def gap(self, gap: NumberGap) -> str:
        self.gaps.append(gap)
        return GAP

    def hints(self, gap: NumberGap, side: int) -> str:
        """A gap knows only "too low" and "too high", so each lists the mistakes on its side."""
        lines = []
        for mistake, hint in gap.mistakes:
            own_side = TOO_LOW if mistake.value < gap.key.value else TOO_HIGH
            # Eight lines of powers of ten would bury the hints that matter.
            if own_side == side and mistake.hint != "power_of_ten":
                value = with_unit(number(mistake.value, digits=3), gap.key.unit)
                lines.append(self.words("export.if_about", value=value, hint=hint))
        return self.blocks(map(Paragraph, lines))


def ilias_zip(sheet: Sheet, problems: Problems, name: str, tick: Tick = lambda: None) -> bytes:
    """ILIAS derives the paths inside from `name`, which is the file's name without .zip."""
    questions = Element("questestinterop")
    numbers = count(1)
    files: dict[str, bytes] = {}
    for exercises in problems:
        for exercise in exercises:
            files |= _item(questions, exercise, sheet.language, numbers)
            tick()
    files[f"{name}.xml"] = _xml(_pool(sheet))
    files[re.sub("qpl|tst", "qti", name) + ".xml"] = _xml(questions)
    return _zipped(name, files)


def _pool(sheet: Sheet) -> Element:
    pool = Element("ContentObject", Type="Questionpool_Test")
    general = child(pool, "MetaData/General", Structure="Hierarchical")
    child(general, "Title", printable(sheet.title)[:LONGEST_TITLE], Language=sheet.language)
    child(general, "Description", printable(sheet.course)[:LONGEST_TITLE], Language=sheet.language)
    return pool


def _xml(tree: Element) -> bytes:
    """Not indented: ILIAS would add the white space after an element to its text."""
    xml: bytes = tostring(tree, encoding="UTF-8", xml_declaration=True)
    return xml


def _zipped(folder: str, files: dict[str, bytes]) -> bytes:
    with BytesIO() as buffer:
        with zipfile.ZipFile(buffer, "w") as archive:
            for path, content in files.items():
                add_file(archive, f"{folder}/{path}", content)
        return buffer.getvalue()


def _item(
    root: Element, exercise: Exercise, language: str, numbers: Iterator[int]
) -> dict[str, bytes]:
    """Adds the question, and returns its pictures by their paths."""
    printer = IliasPrinter(exercise, language)
    statement = printer.statement()
    solution = printer.blocks(exercise.solution())

    subjects = list(printer.subjects)
    pngs = {}
    for index, (png, width) in enumerate(pictures(subjects, language)):
        label = f"{ORIGIN}_mob_{next(numbers)}"
        pngs[label] = png
        kind = "table" if isinstance(subjects[index], Table) else "figure"
        alt = printer.words.plain(f"export.{kind}")
        tag = f'<img src="{label}" alt="{alt}" width="{width}" style="max-width:100%" />'
        statement = statement.replace(PICTURE.format(index), tag)
        solution = solution.replace(PICTURE.format(index), tag)

    title = f"{printable(exercise.title)[:LONGEST_TITLE]} ({exercise.copy:03})"
    item = child(root, "item", ident=f"{ORIGIN}_qst_{next(numbers)}", title=title, maxattempts="0")
    child(item, "qticomment", "")
    if exercise.gaps:
        _cloze(item, printer, statement)
    else:
        _essay(item, printer, statement)
    _feedback(item, "response_allcorrect", solution)
    last_text = _feedback(item, "response_onenotcorrect", solution)

    # ILIAS keeps only the pictures of the text that it reads last, and then uses them in all texts.
    files = {}
    for label, png in pngs.items():
        path = f"objects/{label}/figure.png"
        child(last_text, "matimage", label=label, uri=path)
        files[path] = png
    return files


def _cloze(item: Element, printer: IliasPrinter, statement: str) -> None:
    # Without identicalScoring, the second of two equal answers would earn nothing.
    settings = {"identicalScoring": "1", "feedback_mode": "gapAnswers", "textgaprating": "ci"}
    flow = _presentation(item, "CLOZE QUESTION", question=printer.advice(), **settings)
    processing = child(item, "resprocessing")
    child(processing, "outcomes/decvar")
    first, *rest = statement.split(GAP)
    _material(flow, first)
    for index, (gap, text) in enumerate(zip(printer.gaps, rest, strict=True)):
        ident = f"gap_{index}"
        _number_box(flow, ident, gap)
        _material(flow, text)
        condition = _condition(processing, "varequal", decimal(gap.rounded_key), respident=ident)
        child(condition, "setvar", decimal(round(gap.key.points, 5)), action="Add")
        _point_to(condition, "response_allcorrect")
        for side in (TOO_LOW, TOO_HIGH):
            if hints := printer.hints(gap, side):
                _feedback(item, f"{index}_{side}", hints)


def _number_box(flow: Element, ident: str, gap: NumberGap) -> None:
    response = child(flow, "response_num", ident=ident, numtype="Decimal", rcardinality="Single")
    child(
        response,
        "render_fib",
        fibtype="Decimal",
        prompt="Box",
        columns=GAP_WIDTH,
        maxchars=GAP_WIDTH,
        minnumber=decimal(gap.key.value - gap.key.tolerance),
        maxnumber=decimal(gap.key.value + gap.key.tolerance),
    )


def _essay(item: Element, printer: IliasPrinter, statement: str) -> None:
    flow = _presentation(
        item, "TEXT QUESTION", textrating="ci", matchcondition="0", termrelation="non"
    )
    _material(flow, statement + printer.advice())
    response = child(flow, "response_str", ident="TEXT", rcardinality="Ordered")
    box = child(response, "render_fib", fibtype="String", prompt="Box")
    child(box, "response_label", ident="A")
    processing = child(item, "resprocessing", scoremodel="HumanRater")
    points = decimal(round(printer.exercise.variant.points, 5))
    child(processing, "outcomes/decvar", varname="WritingScore", minvalue="0", maxvalue=points)
    condition = _condition(processing, "other", "tutor_rated")
    _point_to(condition, "response_allcorrect")


def _presentation(item: Element, kind: str, **settings: str) -> Element:
    metadata = child(item, "itemmetadata/qtimetadata")
    common = {"QUESTIONTYPE": kind, "AUTHOR": "baustatik", "additional_cont_edit_mode": "default"}
    for label, entry in (common | settings).items():
        field = child(metadata, "qtimetadatafield")
        child(field, "fieldlabel", label)
        child(field, "fieldentry", entry)
    presentation = child(item, "presentation", label=item.attrib["title"])
    return child(presentation, "flow")


def _condition(processing: Element, test: str, text: str, **attributes: str) -> Element:
    condition = child(processing, "respcondition", None, **{"continue": "Yes"})
    child(condition, f"conditionvar/{test}", text, **attributes)
    return condition


def _point_to(condition: Element, ident: str) -> None:
    """ILIAS reads all feedback of a question, provided that a condition points to some."""
    child(condition, "displayfeedback", feedbacktype="Response", linkrefid=ident)


def _material(parent: Element, content: str) -> Element:
    material = child(parent, "material")
    child(material, "mattext", content, texttype="text/xhtml")
    return material


def _feedback(item: Element, ident: str, content: str) -> Element:
    feedback = child(item, "itemfeedback", ident=ident, view="All")
    return _material(child(feedback, "flow_mat"), content)
