"""A student's worksheet and worked solution."""

from collections.abc import Sequence
from dataclasses import replace

from ...errors import DisagreementError
from ...generator.dealing.deck import issued_variant
from ...generator.formats.sheet_file import Sheet
from ...generator.issued.issued_file import IssuedStudent
from ...generator.variants.variant import Variant
from ..language.wording import Words
from ..model.cover import SheetDocument
from ..model.document import Block, Document, Paragraph
from .exam import cover, exam_blocks
from .marking_scheme import marking_scheme
from .problem import ProblemPages


def issued_variants(sheet: Sheet, student: IssuedStudent) -> list[Variant]:
    """The student's variants made again. No page may show other numbers than the issued key."""
    variants = []
    for slot, record in enumerate(student.problems):
        variant = issued_variant(sheet, slot, record)
        for question in variant.questions:
            key = record.answers[question.name]
            if not key.is_about(question.key):
                raise DisagreementError(
                    f"answer {slot + 1}.{question.name} of student {student.id} was issued as "
                    f"{key.value:.10g}, but is now {question.key:.10g}"
                )
        variants.append(variant)
    return variants


def student_documents(sheet: Sheet, student: IssuedStudent) -> dict[str, Document]:
    """The "worksheet" and the "solution", and for an exam the "marking" scheme."""
    words = Words(sheet.language)
    exam = sheet.spec.exam
    variants = issued_variants(sheet, student)
    pages = [ProblemPages.on_sheet(sheet, i, variant) for i, variant in enumerate(variants, 1)]
    solution = SheetDocument(
        sheet.language,
        sheet.title,
        solutions(pages),
        sheet.course,
        words.plain("sheet.solution"),
        student.name,
        student.id,
        student.code,
        student.id_kind,
        grouped=exam is not None and exam.groups is not None,
    )
    if exam is None:
        blocks = _statements(pages, words)
        worksheet = replace(solution, kind=words.plain("sheet.worksheet"), blocks=blocks)
        return {"worksheet": worksheet, "solution": solution}
    paper = tuple(exam_blocks(sheet, exam, pages))
    scheme = tuple(marking_scheme(exam, pages, student.problems, words))
    return {
        "worksheet": replace(solution, kind="", blocks=paper, cover=cover(sheet, exam, pages)),
        "solution": solution,
        "marking": replace(solution, kind=words.plain("exam.scheme"), blocks=scheme),
    }


def _statements(pages: Sequence[ProblemPages], words: Words) -> tuple[Block, ...]:
    blocks: list[Block] = [Paragraph(words("sheet.advice"))]
    for page in pages:
        blocks += [page.heading(), *page.statement()]
    return tuple(blocks)


def solutions(pages: Sequence[ProblemPages]) -> tuple[Block, ...]:
    blocks: list[Block] = []
    for page in pages:
        blocks += [page.heading(), *page.system, *page.solution()]
    return tuple(blocks)


def single_solution(variant: Variant, language: str) -> Document:
    """One problem with its solution, outside any sheet."""
    pages = ProblemPages(variant, language)
    blocks = (*pages.system, *pages.solution())
    return Document(language, pages.title, blocks, kind=pages.words.plain("sheet.solution"))
