"""`export html`: a practice page, or a student's own sheet. Each is one file that needs no other."""

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise

from jinja2 import Environment, StrictUndefined, Template

from ...generator.answer_key.key import BOUND
from ...generator.formats.sheet_file import Sheet
from ...generator.issued.issued_file import IssuedStudent
from ...generator.variants.parameters import hashed
from ..language.wording import Words, catalogue
from ..model.document import Block, Document, Field, Figures, Heading, Paragraph, Rich
from ..model.drawing import Drawing
from ..model.formula import EQUALS, Math, word
from ..pages.problem import ProblemPages
from ..pages.sheet import issued_variants
from ..print.web.blocks import HtmlPrinter
from ..print.web.mathml import mathml
from ..print.web.svg import svg
from ..reports.hints import hint_text
from .asset_folder import ASSETS
from .exercises import Exercise, NumberGap, Problems, Tick
from .number_grammar import number_grammar

# In pixels for each point, at which a label is still legible.
LEAST_SCALE = 0.85


class PagePrinter(HtmlPrinter):
    """`numeric` names the fields that take a number, and `gaps` those whose key the page may know."""

    def __init__(
        self, language: str, numeric: Collection[str], gaps: Mapping[str, NumberGap]
    ) -> None:
        super().__init__(language)
        self.numeric, self.gaps = numeric, gaps

    def math(self, math: Math, display: bool = False) -> str:
        return mathml(math, self.comma, display)

    def block(self, block: Block) -> str:
        """Figures shrink until their labels are about to be too small, and then scroll together."""
        if not isinstance(block, Figures):
            return super().block(block)
        least = LEAST_SCALE * max((drawing.width for drawing in block.drawings), default=0)
        figures = f'<div style="min-width:{least:.0f}px">{super().block(block)}</div>'
        return self.element("div", "scrolling", figures)

    def rich(self, content: Rich) -> str:
        """Punctuation joins the formula before it, or a line could begin with it."""
        parts = [part for part in content if part]
        for i, (before, text) in enumerate(pairwise(parts)):
            if isinstance(before, Math) and isinstance(text, str):
                rest = text.lstrip(".,;:)")
                parts[i : i + 2] = before + word(text.removesuffix(rest)), rest
        return super().rich(tuple(parts))

    def picture(self, drawing: Drawing, percent: float = 100) -> str:
        name, least = self.words.plain("export.figure"), LEAST_SCALE * drawing.width
        style = f"--least:{least:.0f}px;--most:{percent:.1f}%"
        return svg(drawing, self.comma, f' aria-label="{name}" style="{style}"')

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
            f'<span id="{ident}-meaning" class="note meaning">{self.rich(field.meaning)}</span>'
            f'<span class="note">{self.text(field.points)}</span>'
            '<p class="verdict" aria-live="polite"></p></div>'
        )


def _key(gap: NumberGap) -> dict[str, object]:
    """`reach` is the tolerance with its bounds included."""
    mistakes = [
        {"value": m.value, "reach": m.tolerance * BOUND, "share": m.share, "hint": hint}
        for m, hint in gap.mistakes
    ]
    key = gap.key
    reach = key.reach(key.value)
    return {"value": key.value, "reach": reach, "points": key.points, "mistakes": mistakes}


def practice_page(sheet: Sheet, problems: Problems, tick: Tick = lambda: None) -> str:
    words, printer = Words(sheet.language), PagePrinter(sheet.language, {}, {})
    body = printer.block(Paragraph((*words("sheet.advice"), " ", *words("export.practice_advice"))))
    for exercises in problems:
        templates = []
        for number, exercise in enumerate(exercises, 1):
            variant = _variant(exercise, sheet.language, number, len(exercises))
            templates.append(f"\n<template>{variant}</template>")
            tick()
        body += printer.element("section", "problem", "".join(templates))
    head = Document(sheet.language, sheet.title, (), sheet.course, words.plain("export.practice"))
    return _page(head, [], body, "practice")


def _variant(exercise: Exercise, language: str, number: int, count: int) -> str:
    printer = PagePrinter(language, exercise.gaps, exercise.gaps)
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
    return (
        f'<div class="variant" tabindex="-1">{printer.blocks((exercise.heading, *exercise.statement()))}'
        f'<p class="score"></p><div class="steps" hidden>{steps}</div>'
        f'<div class="actions">{actions}</div></div>'
    )


def _steps(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Each step starts at a heading. A task's heading and wording go with its first step."""
    step: list[Block] = []
    for block in blocks:
        started = any(isinstance(earlier, Heading) and earlier.level == 3 for earlier in step)
        if isinstance(block, Heading) and started:
            yield step
            step = []
        step.append(block)
    yield step


def student_page(sheet: Sheet, student: IssuedStudent) -> str:
    """The issued worksheet with fields to type in. Nothing of the solution is ever printed."""
    words, variants = Words(sheet.language), issued_variants(sheet, student)
    blocks: list[Block] = [Paragraph((*words("sheet.advice"), " ", *words("export.sheet_advice")))]
    numeric: set[str] = set()
    for position, variant in enumerate(variants, 1):
        pages = ProblemPages(variant, sheet.language, position)
        blocks += [pages.heading(), *pages.statement()]
        numeric |= {pages.field(q).name for q in variant.questions if not variant.symbolic}
    if any(variant.symbolic for variant in variants):
        blocks.insert(1, Paragraph(words("export.formula_advice")))
    printer = PagePrinter(sheet.language, numeric, {})
    actions = printer.say("button", "main save", "save") + '<span role="status"></span>'
    body = printer.blocks(blocks) + printer.element("div", "actions", actions)
    kind = words.plain("sheet.worksheet")
    head = Document(sheet.language, sheet.title, (), sheet.course, kind, student.name, student.id)
    who = [
        student.name,
        f"{words.plain('layout.id' if student.name else 'layout.number')} {student.id}",
        f"{words.plain('layout.variant')} {student.code}",
    ]
    storage = f"baustatik-{hashed(sheet.spec.seed, sheet.title, student.id, student.code):x}"
    return _page(head, who, body, "sheet", file=f"{student.file}.txt", storage=storage)


def _page(head: Document, who: Collection[str], body: str, script: str, **settings: str) -> str:
    words = catalogue(head.language, "page") | {"grouping": hint_text("grouping", head.language)}
    return _template().render(
        document=head,
        who=[line for line in who if line],
        body=body,
        style=_asset("page.css"),
        script="\n".join(_asset(f"{name}.js") for name in ("numbers", "fields", script)),
        settings={"words": words, "grammar": number_grammar(), **settings},
    )


@cache
def _asset(name: str) -> str:
    return (ASSETS / name).read_text(encoding="utf-8")


@cache
def _template() -> Template:
    return Environment(autoescape=True, undefined=StrictUndefined).from_string(_asset("page.html"))
