"""A student's worksheet and worked solution."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ..generator.candidates import issued_variant
from ..generator.issued import IssuedStudent
from ..generator.sheet import Sheet
from ..generator.variant import Variant
from ..solver.errors import DisagreementError
from .document import Block, Document, Paragraph
from .problem_pages import ProblemPages
from .wording import Words


def issued_variants(sheet: Sheet, student: IssuedStudent) -> list[Variant]:
    """The student's variants made again. No page may show other numbers than the issued key."""
    variants = []
    for slot, record in enumerate(student.problems):
        variants.append(issued_variant(sheet, slot, record))
        for question in variants[-1].questions:
            key = record["answers"][question.name]["key"]
            if not math.isclose(question.key, key, rel_tol=1e-6, abs_tol=1e-9):
                raise DisagreementError(
                    f"answer {slot + 1}.{question.name} of student {student.id} was issued as "
                    f"{key:.10g}, but is now {question.key:.10g}"
                )
    return variants


def student_documents(sheet: Sheet, student: IssuedStudent) -> tuple[Document, Document]:
    """The worksheet and the solution."""
    words, variants = Words(sheet.language), issued_variants(sheet, student)
    pages = [ProblemPages(variant, sheet.language, i) for i, variant in enumerate(variants, 1)]
    statements = [block for page in pages for block in (page.heading(), *page.statement())]
    worksheet = Document(
        sheet.language,
        sheet.title,
        (Paragraph(words("sheet.advice")), *statements),
        sheet.course,
        words.plain("sheet.worksheet"),
        student.name,
        student.id,
        student.code,
    )
    return worksheet, replace(
        worksheet, kind=words.plain("sheet.solution"), blocks=solutions(pages)
    )


def solutions(pages: Sequence[ProblemPages]) -> tuple[Block, ...]:
    return tuple(block for p in pages for block in (p.heading(), *p.system, *p.solution()))


def single_solution(variant: Variant, language: str) -> Document:
    """One problem with its solution, outside any sheet."""
    pages = ProblemPages(variant, language)
    blocks = (*pages.system, *pages.solution())
    return Document(language, pages.title, blocks, kind=pages.words.plain("sheet.solution"))
