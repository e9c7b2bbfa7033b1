"""A draft as the text of a problem file, laid out like those of the library."""

import json
from collections.abc import Iterator
from itertools import pairwise

from .draft import Draft, Entry, Parameter
from .wish import Wish

MOST_DETAILS = 2


def source_of(draft: Draft, wish: Wish, task: Entry, minutes: int) -> str:
    head = {
        "format": 1,
        "title": _title(draft),
        "topic": wish.kind,
        "difficulty": min(5, 1 + minutes // 20),
        "minutes": minutes,
    }
    plain = {key: value for key, value in task.items() if key != "ask"}
    asks = {f"ask.{name}": ask for name, ask in task["ask"].items()}
    paragraphs = [
        _lines(head),
        ["[parameters]", *_parameters(draft.parameters)],
        *([f"[{name}]", *_lines(table)] for name, table in draft.tables().items() if table),
        ["[cases.load]", "loads = [", *(f"  {_inline(load)}," for load in draft.loads), "]"],
        ["[[tasks]]", *_lines(plain | asks)],
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs) + "\n"


def _title(draft: Draft) -> dict[str, str]:
    details = draft.details[:MOST_DETAILS]
    if not details:
        return draft.system._asdict()
    return {
        "de": f"{draft.system.de} mit {' und '.join(detail.de for detail in details)}",
        "en": f"{draft.system.en} with {' and '.join(detail.en for detail in details)}",
    }


def _parameters(parameters: dict[str, Parameter]) -> Iterator[str]:
    lines = _lines({name: _range(parameter) for name, parameter in parameters.items()})
    width = max(map(len, lines))
    for line, parameter in zip(lines, parameters.values(), strict=True):
        yield f"{line:{width}}  # {parameter.note}"


def _range(parameter: Parameter) -> object:
    values = parameter.values
    gaps = {second - first for first, second in pairwise(values)}
    if len(values) > 3 and len(gaps) == 1:
        return {"from": values[0], "to": values[-1], "step": gaps.pop()}
    return list(values)


def _lines(table: Entry) -> list[str]:
    return [f"{key} = {_inline(value)}" for key, value in table.items()]


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_lines(value))} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    if isinstance(value, float):
        return f"{value:g}".replace("e-0", "e-")
    return json.dumps(value, ensure_ascii=False)
