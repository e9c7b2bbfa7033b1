"""Reads Moodle and ILIAS files by the rules of those systems' importers, and strictly."""

import base64
import html
import re
import zipfile
from html.parser import HTMLParser
from typing import NamedTuple
from xml.etree import ElementTree

NUMBER = r"-?\d+(?:\.\d+)?"
GAP_OPENING = re.compile(r"\{(\d*):([A-Z_]+):")
# The tags that ILIAS keeps in a question unless its administrator allows more.
ILIAS_TAGS = {"p", "br", "span", "strong", "img", "div", "h3", "h4", "h5"}


class Option(NamedTuple):
    percent: int
    value: float
    tolerance: float
    feedback: str


class MoodleGap(NamedTuple):
    weight: int
    options: list[Option]

    @property
    def value(self):
        """The key that the review shows."""
        return self.options[0].value

    @property
    def lowest(self):
        return min(o.value - o.tolerance for o in self.options if o.percent == 100)

    @property
    def highest(self):
        return max(o.value + o.tolerance for o in self.options if o.percent == 100)

    def match(self, given):
        return next((o for o in self.options if abs(given - o.value) <= o.tolerance), None)


def as_moodle_reads(typed, language):
    """A comma is the decimal sign only in German, and only if there is no point."""
    if language == "de" and "." not in typed:
        return float(typed.replace(",", "."))
    return float(typed.replace(",", ""))


class Question(NamedTuple):
    kind: str
    name: str
    text: str
    solution: str
    gaps: list
    files: dict
    category: tuple = ()
    points: float | None = None


class Markup(HTMLParser):
    """What a browser shows of some HTML, which must be properly nested."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.open, self.pictures, self.shown = set(), [], [], ""
        self.feed(source)
        self.close()
        assert not self.open

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.open.append(tag)
        self.pictures += [value for name, value in attrs if name == "src"]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.shown += data.replace("\u2060", "")


def read_moodle(path):
    questions, category = [], None
    for element in ElementTree.parse(path).getroot():
        if element.get("type") == "category":
            steps = re.split(r"(?<!/)/(?!/)", element.findtext("category/text"))
            category = tuple(html.unescape(step.replace("//", "/").strip()) for step in steps)
            continue
        texts, files = [], {}
        for holder in map(element.find, ("questiontext", "generalfeedback")):
            texts.append(holder.findtext("text"))
            own = {f"@@PLUGINFILE@@{f.get('path')}{f.get('name')}": f for f in holder.iter("file")}
            assert holder.get("format") == "html"
            assert set(Markup(texts[-1]).pictures) == set(own)
            assert texts[-1].count("@@PLUGINFILE@@") == len(Markup(texts[-1]).pictures)
            files |= {(holder.tag, name): base64.b64decode(file.text) for name, file in own.items()}
        gaps = [_moodle_gap(texts[0], opening) for opening in GAP_OPENING.finditer(texts[0])]
        assert not re.search(r"\{#\d", texts[0])
        assert bool(gaps) == (element.get("type") == "cloze")
        name, points = (
            html.unescape(element.findtext("name/text")),
            element.findtext("defaultgrade"),
        )
        questions.append(
            Question(
                element.get("type"), name, *texts, gaps, files, category, points and float(points)
            )
        )
    return questions


def _moodle_gap(text, opening):
    """It ends at the first brace without a backslash, and a tilde divides its options."""
    assert opening[2] == "NUMERICAL"
    options = []
    for option in re.split(r"(?<!\\)~", re.split(r"(?<!\\)\}", text[opening.end() :])[0]):
        found = re.fullmatch(rf"(?:=|%(\d+)%)({NUMBER}):({NUMBER})(?:#(.*))?", option)
        feedback = Markup(html.unescape(found[4] or "")).shown
        options.append(Option(int(found[1] or 100), float(found[2]), float(found[3]), feedback))
    assert options[0].percent == 100
    return MoodleGap(int(opening[1]), options)


class IliasGap(NamedTuple):
    value: float
    lowest: float
    highest: float
    points: float
    too_low: str
    too_high: str


def read_ilias(path):
    """The pool's title and its questions. All paths follow from the name of the file."""
    name = path.stem
    with zipfile.ZipFile(path) as archive:
        files = {
            entry.removeprefix(f"{name}/"): archive.read(entry) for entry in archive.namelist()
        }
    title = ElementTree.fromstring(files[f"{name}.xml"]).findtext(".//Title")
    root = ElementTree.fromstring(files[name.replace("qpl", "qti").replace("tst", "qti") + ".xml"])
    assert root.tag == "questestinterop"
    # ILIAS adds what follows an element to that element's text.
    assert not any(element.tail for element in root.iter())
    assert len({item.get("ident") for item in root}) == len(root)
    return title, [_ilias_question(item, files) for item in root]


def _ilias_question(item, files):
    settings = {field[0].text: field[1].text for field in item.iter("qtimetadatafield")}
    assert re.fullmatch(r"il_\d+_qst_\d+", item.get("ident")) and len(item.get("title")) <= 100
    feedback = {f.get("ident"): f.find("flow_mat/material") for f in item.iter("itemfeedback")}
    solution = feedback["response_onenotcorrect"].findtext("mattext")
    assert feedback["response_allcorrect"].findtext("mattext") == solution
    assert item.find("resprocessing/respcondition/displayfeedback").get("linkrefid")
    text = "".join(material.findtext("mattext") for material in item.findall("*/flow/material"))
    assert not re.search(r"(?i)\[/?(gap|tex)|<<gap", text + solution)
    # Only the pictures of the last general feedback are imported.
    last = [material for ident, material in feedback.items() if ident.startswith("response_")][-1]
    pictures = {image.get("label"): files[image.get("uri")] for image in last.iter("matimage")}
    assert all(re.fullmatch(r"il_\d+_mob_\d+", label) for label in pictures)
    assert set(Markup(text + solution).pictures) == set(pictures)
    assert Markup(text + solution).tags <= ILIAS_TAGS
    gaps = [_ilias_gap(item, feedback, *entry) for entry in enumerate(item.iter("response_num"))]
    if gaps:
        assert settings["question"]
        assert (settings["identicalScoring"], settings["feedback_mode"]) == ("1", "gapAnswers")
    points = item.find("resprocessing/outcomes/decvar").get("maxvalue")
    kind = settings["QUESTIONTYPE"]
    return Question(
        kind, item.get("title"), text, solution, gaps, pictures, (), points and float(points)
    )


def _ilias_gap(item, feedback, index, response):
    (condition,) = (
        condition
        for condition in item.iter("respcondition")
        if condition.find("conditionvar/varequal").get("respident") == response.get("ident")
    )
    box = response.find("render_fib")
    assert (response.get("numtype"), box.get("fibtype")) == ("Decimal", "Decimal")
    numbers = [condition.findtext("*/varequal"), box.get("minnumber"), box.get("maxnumber")]
    numbers.append(condition.findtext("setvar"))
    assert all(re.fullmatch(NUMBER, number) for number in numbers)
    sides = (feedback.get(f"{index}_{side}") for side in (2, 3))
    hints = ("" if side is None else Markup(side.findtext("mattext")).shown for side in sides)
    return IliasGap(*map(float, numbers), *hints)
