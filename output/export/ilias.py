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

# ILIAS renames pictures one after another, so these must not look like the importing system's own.
ORIGIN = "il_999999"
POOL_NAME = r"\d{10}__\d{1,6}__qpl_\d{2,9}"
LONGEST_TITLE = 90
GAP_WIDTH = "16"
TOO_LOW, TOO_HIGH = 2, 3
# Marks in the printed text, for what is known only afterwards. No printed text holds a NUL.
GAP, PICTURE = "\0gap\0", "\0picture {}\0"


def pool_name(sheet: Sheet) -> str:
    """ILIAS tells from a name of this form that a file is a question pool."""
    return f"1{hashed(sheet.spec.seed) % 10**9:09}__0__qpl_{100 + hashed(sheet.title) % 900}"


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
            # Eight lines of powers of ten would bury the hints that matter.
            if mistake.hint != "power_of_ten" and (mistake.value < gap.key.value) == (
                side == TOO_LOW
            ):
                value = with_unit(number(mistake.value, digits=3), gap.key.unit)
                lines.append(self.words("export.if_about", value=value, hint=hint))
        return self.blocks(map(Paragraph, lines))


def ilias_zip(sheet: Sheet, problems: Problems, name: str, tick: Tick = lambda: None) -> bytes:
    """ILIAS derives the paths inside from `name`, which is the file's name without .zip."""
    root, numbers = Element("questestinterop"), count(1)
    pool = Element("ContentObject", Type="Questionpool_Test")
    general = child(pool, "MetaData/General", Structure="Hierarchical")
    child(general, "Title", printable(sheet.title)[:LONGEST_TITLE], Language=sheet.language)
    child(general, "Description", printable(sheet.course)[:LONGEST_TITLE], Language=sheet.language)
    files: dict[str, bytes] = {}
    for exercises in problems:
        for exercise in exercises:
            files |= _item(root, exercise, sheet.language, numbers)
            tick()
    # No indenting: ILIAS would add the white space after an element to its text.
    for file, tree in ((name, pool), (re.sub("qpl|tst", "qti", name), root)):
        files[f"{file}.xml"] = tostring(tree, encoding="UTF-8", xml_declaration=True)
    with BytesIO() as buffer:
        with zipfile.ZipFile(buffer, "w") as archive:
            for path, content in files.items():
                entry = zipfile.ZipInfo(f"{name}/{path}")
                entry.external_attr = 0o100644 << 16
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()


def _item(
    root: Element, exercise: Exercise, language: str, numbers: Iterator[int]
) -> dict[str, bytes]:
    """Adds the question, and returns its pictures by their paths."""
    printer = IliasPrinter(exercise, language)
    texts = [printer.blocks(exercise.statement()), printer.blocks(exercise.solution())]
    files, subjects = {}, list(printer.subjects)
    for index, (png, width) in enumerate(pictures(subjects, language)):
        label = f"{ORIGIN}_mob_{next(numbers)}"
        files[f"objects/{label}/figure.png"] = png
        alt = printer.words.plain(
            f"export.{'table' if isinstance(subjects[index], Table) else 'figure'}"
        )
        tag = f'<img src="{label}" alt="{alt}" width="{width}" style="max-width:100%" />'
        texts = [text.replace(PICTURE.format(index), tag) for text in texts]
    title = f"{printable(exercise.title)[:LONGEST_TITLE]} ({exercise.copy:03})"
    item = child(root, "item", ident=f"{ORIGIN}_qst_{next(numbers)}", title=title, maxattempts="0")
    child(item, "qticomment", "")
    (_cloze if exercise.gaps else _essay)(item, printer, texts[0])
    for ident in ("response_allcorrect", "response_onenotcorrect"):
        material = _feedback(item, ident, texts[1])
    # ILIAS keeps only the pictures of the text that it reads last, and then uses them in all texts.
    for path in files:
        child(material, "matimage", label=path.split("/")[1], uri=path)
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
        child(
            child(flow, "response_num", ident=ident, numtype="Decimal", rcardinality="Single"),
            "render_fib",
            fibtype="Decimal",
            prompt="Box",
            columns=GAP_WIDTH,
            maxchars=GAP_WIDTH,
            minnumber=decimal(gap.key.value - gap.key.tolerance),
            maxnumber=decimal(gap.key.value + gap.key.tolerance),
        )
        _material(flow, text)
        condition = _condition(processing)
        child(condition[0], "varequal", decimal(gap.key.value), respident=ident)
        child(condition, "setvar", decimal(round(gap.key.points, 5)), action="Add")
        _point_to(condition, "response_allcorrect")
        for side in (TOO_LOW, TOO_HIGH):
            if hints := printer.hints(gap, side):
                _feedback(item, f"{index}_{side}", hints)


def _essay(item: Element, printer: IliasPrinter, statement: str) -> None:
    flow = _presentation(
        item, "TEXT QUESTION", textrating="ci", matchcondition="0", termrelation="non"
    )
    _material(flow, statement + printer.advice())
    response = child(flow, "response_str", ident="TEXT", rcardinality="Ordered")
    child(
        child(response, "render_fib", fibtype="String", prompt="Box"), "response_label", ident="A"
    )
    processing = child(item, "resprocessing", scoremodel="HumanRater")
    points = decimal(round(printer.exercise.variant.points, 5))
    child(processing, "outcomes/decvar", varname="WritingScore", minvalue="0", maxvalue=points)
    condition = _condition(processing)
    child(condition[0], "other", "tutor_rated")
    _point_to(condition, "response_allcorrect")


def _presentation(item: Element, kind: str, **settings: str) -> Element:
    metadata = child(item, "itemmetadata/qtimetadata")
    common = {"QUESTIONTYPE": kind, "AUTHOR": "baustatik", "additional_cont_edit_mode": "default"}
    for label, entry in (common | settings).items():
        field = child(metadata, "qtimetadatafield")
        child(field, "fieldlabel", label)
        child(field, "fieldentry", entry)
    return child(child(item, "presentation", label=item.attrib["title"]), "flow")


def _condition(processing: Element) -> Element:
    condition = child(processing, "respcondition", None, **{"continue": "Yes"})
    child(condition, "conditionvar")
    return condition


def _point_to(condition: Element, ident: str) -> None:
    """ILIAS reads all feedback of a question, provided that a condition points to some."""
    child(condition, "displayfeedback", feedbacktype="Response", linkrefid=ident)


def _material(parent: Element, content: str) -> Element:
    material = child(parent, "material")
    child(material, "mattext", content, texttype="text/xhtml")
    return material


def _feedback(item: Element, ident: str, content: str) -> Element:
    return _material(
        child(child(item, "itemfeedback", ident=ident, view="All"), "flow_mat"), content
    )
