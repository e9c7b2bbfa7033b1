"""The answers in a response to one question of a quiz: its gaps, or the lines of an essay."""

from ...generator.answer_key.problem_record import ProblemRecord
from ...generator.answer_key.symbolic_key import SymbolicKey
from ...generator.files.cells import cell_text
from .matching import ColumnMatcher
from .numbers import is_blank
from .quiz_responses import gap_texts
from .submissions import MAX_LINES, name_and_value


def is_essay(record: ProblemRecord) -> bool:
    return isinstance(record.key, SymbolicKey) or not record.answers


def answers_in(response: str, record: ProblemRecord, problem: int) -> tuple[dict[str, str], bool]:
    """Those that are not blank, by their columns in the form, and whether all was understood."""
    names = [f"{problem}.{name}" for name in record.answers]
    if not response or not names:
        return {}, True
    if is_essay(record):
        texts = _essay_lines(response, names, problem)
        is_understood = len(texts) in (len(names), len(_lines(response)))
    else:
        gaps = gap_texts(response, len(names))
        texts = dict(zip(names, gaps, strict=True)) if gaps else {}
        is_understood = gaps is not None
    return {name: text for name, text in texts.items() if not is_blank(text)}, is_understood


def _lines(response: str) -> list[str]:
    return [line for line in response.splitlines()[:MAX_LINES] if line.strip()]


def _essay_lines(response: str, names: list[str], problem: int) -> dict[str, str]:
    """Such as `X1 = -q*l^2/8`. The only answer of a problem needs no name."""
    lines = _lines(response)
    if len(names) == len(lines) == 1 and "=" not in response:
        return {names[0]: response}
    columns = ColumnMatcher(names)
    texts = {}
    for line in lines:
        written, value = name_and_value(line)
        name = cell_text(written)
        answer = columns.find(name)[0] or columns.find(f"{problem}.{name}")[0]
        if answer:
            texts[answer] = value.rstrip(";")
    return texts
