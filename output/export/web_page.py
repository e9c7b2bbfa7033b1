"""`export html`: a practice page, or a student's own sheet. Each is one file that needs no other."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from jinja2 import Environment, StrictUndefined, Template

from ...generator.answer_key.key import BOUND
from ...generator.formats.sheet_file import Sheet
from ...generator.issued.issued_file import IssuedStudent
from ...generator.variants.parameters import hashed
from ..language.wording import Words, catalogue
from ..model.document import Block, Document, Field, Heading, Paragraph, Rich, Strong
from ..model.drawing import Drawing
from ..model.formula import EQUALS, Math, word
from ..pages.problem import ProblemPages
from ..pages.sheet import issued_variants
from ..print.scripts import RIGHT_TO_LEFT, is_right_to_left, outer_spaces, visible, without_formulas
from ..print.web.blocks import HtmlPrinter
from ..print.web.markup import escaped
from ..print.web.mathml import mathml
from ..print.web.svg import svg
from ..reports.hints import hint_text
from .asset_folder import ASSETS
from .exercises import Exercise, NumberGap, Problems, Tick
from .letterhead import Letterhead
from .number_grammar import number_grammar

# In pixels for each point, at which a label is still legible.
LEAST_SCALE = 0.85
STEP_LEVEL = 3
NO_LETTERHEAD = Letterhead()


class PagePrinter(HtmlPrinter):
    """`numeric` names the fields that take a number, and `gaps` those whose key the page may know."""

    def __init__(
        self, language: str, numeric: Collection[str], gaps: Mapping[str, NumberGap]
    ) -> None:
        super().__init__(language)
        self.numeric = numeric
        self.gaps = gaps

    def math(self, math: Math, display: bool = False) -> str:
        return mathml(math, self.decimal_sign, display)

    def figures(self, drawings: Sequence[Drawing]) -> str:
        """Figures shrink until their labels are about to be too small, and then scroll together."""
        least = LEAST_SCALE * max((drawing.width for drawing in drawings), default=0)
        figures = f'<div style="min-width:{least:.0f}px">{super().figures(drawings)}</div>'
        return self.element("div", "scrolling", figures)

    def rich(self, content: Rich) -> str:
        """Punctuation joins the formula before it, or a line could begin with it."""
        if is_right_to_left(without_formulas(content)):
            return self.right_to_left(content)
        parts: list[str | Math | Strong] = []
        for part in filter(None, content):
            if parts and isinstance(parts[-1], Math) and isinstance(part, str):
                rest = part.lstrip(".,;:)")
                punctuation = part.removesuffix(rest)
                parts[-1] += word(punctuation)
                parts.append(rest)
            else:
                parts.append(part)
        return super().rich(tuple(parts))

    def right_to_left(self, content: Rich) -> str:
        """The pieces of a formula still run from left to right."""
        html = ""
        for part in filter(None, content):
            printed = super().inline(part)
            html += f'<bdi dir="ltr">{printed}</bdi>' if isinstance(part, Math) else printed
        return f'<bdi dir="rtl">{html}</bdi>'

    def heading_text(self, content: Rich) -> str:
        """In one piece, since a heading spreads its pieces over the line."""
        return f"<span>{self.rich(content)}</span>"

    def inline(self, part: str | Math | Strong) -> str:
        if isinstance(part, str) and RIGHT_TO_LEFT.search(part):
            return _isolated_html(part)
        return super().inline(part)

    def picture(self, drawing: Drawing, percent: float = 100) -> str:
        name = self.words.plain("export.figure")
        least = LEAST_SCALE * drawing.width
        style = f"--least:{least:.0f}px;--most:{percent:.1f}%"
        return svg(drawing, self.decimal_sign, f' aria-label="{name}" style="{style}"')

    def element(self, name: str, role: str, content: str) -> str:
        return f'<{name} class="{role}">{content}</{name}>'

    def say(self, name: str, role: str, key: str, **fillings: int) -> str:
        return self.element(name, role, self.rich(self.words(f"export.{key}", **fillings)))

    def field(self, field: Field) -> str:
        ident = f"answer-{hashed(field.name) % 16**8:08x}"
        data = {"name": field.name}
        if field.name in self.numeric:
            data["data-unit"] = field.unit
        if gap := self.gaps.get(field.name):
            data["data-gap"] = json.dumps(_key(gap), ensure_ascii=False)
        attributes = "".join(f' {name}="{self.text(value)}"' for name, value in data.items())
        # The keypad for numbers has no minus on some phones, so this is a field for text.
        return (
            f'<div class="field"><label for="{ident}">{self.rich(field.symbol)}{self.math(EQUALS)}'
            f'</label><input id="{ident}"{attributes} maxlength="200" autocomplete="off" '
            f'autocapitalize="off" spellcheck="false" enterkeyhint="next" '
            f'aria-describedby="{ident}-unit {ident}-meaning">'
            f'<span id="{ident}-unit">{self.text(field.unit)}</span>'
            f'<span id="{ident}-meaning" class="note meaning">{self.rich(field.meaning)} '
            f"({self.text(field.name)})</span>"
            f'<span class="note">{self.text(field.points)}</span>'
            '<p class="verdict" aria-live="polite"></p></div>'
        )


def _key(gap: NumberGap) -> dict[str, object]:
    """`reach` is the tolerance with its bounds included."""
    mistakes = [
        {
            "value": mistake.value,
            "reach": mistake.tolerance * BOUND,
            "share": mistake.share,
            "hint": hint,
        }
        for mistake, hint in gap.mistakes
    ]
    key = gap.key
    reach = key.reach(key.value)
    return {"value": key.value, "reach": reach, "points": key.points, "mistakes": mistakes}


def practice_page(
    sheet: Sheet,
    problems: Problems,
    tick: Tick = lambda: None,
    letterhead: Letterhead = NO_LETTERHEAD,
) -> str:
    words = Words(sheet.language)
    printer = PagePrinter(sheet.language, numeric=(), gaps={})
    body = printer.block(_advice(words, "export.practice_advice"))
    for exercises in problems:
        templates = []
        for number, exercise in enumerate(exercises, 1):
            variant = _variant(exercise, sheet.language, number, len(exercises))
            templates.append(f"\n<template>{variant}</template>")
            tick()
        body += printer.element("section", "problem", "".join(templates))
    head = Document(sheet.language, sheet.title, (), sheet.course, words.plain("export.practice"))
    return _page(head, letterhead, [], body, "practice")


def _advice(words: Words, own_sentence: str) -> Paragraph:
    return Paragraph((*words("sheet.advice"), " ", *words(own_sentence)))


def _variant(exercise: Exercise, language: str, number: int, count: int) -> str:
    printer = PagePrinter(language, numeric=exercise.gaps, gaps=exercise.gaps)
    steps = "".join(
        f'<section class="step" tabindex="-1" hidden>{printer.blocks(step)}</section>'
        for step in _steps(exercise.solution())
    )
    steps = printer.block(Heading(2, printer.words("sheet.solution"))) + steps
    actions = printer.say("button", "main next", "first_step")
    actions += printer.say("button", "all", "all_steps")
    if count > 1:
        actions += printer.say("button", "another", "another")
        actions += printer.say("span", "note", "variant", number=number, count=count)
    statement = printer.blocks((exercise.heading, *exercise.statement()))
    return (
        f'<div class="variant" tabindex="-1">{statement}'
        f'<p class="score"></p><div class="steps" hidden>{steps}</div>'
        f'<div class="actions">{actions}</div></div>'
    )


def _steps(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Each step starts at a heading. A task's heading and wording go with its first step."""
    step: list[Block] = []
    has_begun = False
    for block in blocks:
        if isinstance(block, Heading):
            if has_begun:
                yield step
                step = []
            has_begun = block.level == STEP_LEVEL
        step.append(block)
    yield step


def student_page(sheet: Sheet, student: IssuedStudent, letterhead: Letterhead) -> str:
    """The issued worksheet with fields to type in. Nothing of the solution is ever printed."""
    words = Words(sheet.language)
    variants = issued_variants(sheet, student)
    blocks: list[Block] = [_advice(words, "export.sheet_advice")]
    if any(variant.symbolic for variant in variants):
        blocks.append(Paragraph(words("export.formula_advice")))
    numeric: set[str] = set()
    for position, variant in enumerate(variants, 1):
        pages = ProblemPages.on_sheet(sheet, position, variant)
        blocks += [pages.heading(), *pages.statement()]
        if not variant.symbolic:
            numeric |= {pages.field(question).name for question in variant.questions}

    printer = PagePrinter(sheet.language, numeric, gaps={})
    actions = printer.say("button", "main save", "save") + '<span role="status"></span>'
    body = printer.blocks(blocks) + printer.element("div", "actions", actions)
    kind = words.plain("sheet.worksheet")
    head = Document(sheet.language, sheet.title, (), sheet.course, kind, student.name, student.id)
    storage = f"baustatik-{hashed(sheet.spec.seed, sheet.title, student.id, student.code):x}"
    settings = {"file": f"{student.file}.txt", "variant": student.code, "storage": storage}
    return _page(head, letterhead, _who(student, words), body, "sheet", **settings)


def _who(student: IssuedStudent, words: Words) -> list[str]:
    """The lines that the PDF has."""
    id_key: str = student.id_kind
    if id_key == "number" and student.name:
        id_key = "id"
    id_label = words.plain(f"layout.{id_key}")
    variant_label = words.plain("layout.group" if student.has_group else "layout.variant")
    return [student.name, f"{id_label} {student.id}", f"{variant_label} {student.code}"]


def _page(
    head: Document,
    letterhead: Letterhead,
    who: Collection[str],
    body: str,
    script: str,
    **settings: str,
) -> str:
    words = catalogue(head.language, "page") | {"grouping": hint_text("grouping", head.language)}
    return _template().render(
        document=head,
        letterhead=letterhead,
        who=[line for line in who if line],
        body=body,
        style=_asset("page.css"),
        script="\n".join(_asset(f"{name}.js") for name in ("numbers", "fields", script)),
        settings={"words": words, "grammar": number_grammar(), **settings},
    )


def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


@cache  # Compiled once, and not for each student.
def _template() -> Template:
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    environment.filters["isolated"] = _isolated_html
    return environment.from_string(_asset("page.html"))


def _isolated_html(text: str) -> str:
    """Text with right-to-left letters, kept from drawing in the digits and signs beside it."""
    text = visible(text)
    if not RIGHT_TO_LEFT.search(text):
        return escaped(text)
    before, rest, after = outer_spaces(text)
    direction = "rtl" if is_right_to_left(rest) else "ltr"
    return f'{before}<bdi dir="{direction}">{escaped(rest)}</bdi>{after}'
