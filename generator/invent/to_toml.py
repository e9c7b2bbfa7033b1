"""A draft as the text of a problem file, laid out like those of the library.

An invented problem's name and its variant codes are hashes of this text, so every space counts.
"""

from itertools import pairwise

import tomlkit
from tomlkit.items import AoT, Array, Float, InlineTable, Item, Table, Trivia

from .draft import Draft, Entry, Parameter
from .wish import Wish

MOST_DETAILS = 2
HIGHEST_DIFFICULTY = 5
MINUTES_PER_DIFFICULTY = 20
# More values in even steps are written as a range.
MOST_LISTED = 3


def source_of(draft: Draft, wish: Wish, task: Entry, minutes: int) -> str:
    document = tomlkit.document()
    document.add("format", 1)
    document.add("title", _inline_table(_title(draft)))
    document.add("topic", wish.kind)
    document.add("difficulty", min(HIGHEST_DIFFICULTY, 1 + minutes // MINUTES_PER_DIFFICULTY))
    document.add("minutes", minutes)
    document.add("parameters", _parameters(draft.parameters))
    for name, entries in draft.tables().items():
        if entries:
            document.add(name, _table(entries))
    document.add("cases", _cases(draft.loads))
    document.add("tasks", _tasks(task))
    return tomlkit.dumps(document)


def _title(draft: Draft) -> dict[str, str]:
    german, english = draft.system
    details = draft.details[:MOST_DETAILS]
    if details:
        german += " mit " + " und ".join(detail.de for detail in details)
        english += " with " + " and ".join(detail.en for detail in details)
    return {"de": german, "en": english}


def _parameters(parameters: dict[str, Parameter]) -> Table:
    """With their notes as comments, all in one column."""
    items = {name: _item(_range_or_list(parameter)) for name, parameter in parameters.items()}
    widths = {name: len(name) + len(item.as_string()) for name, item in items.items()}
    column = max(widths.values()) + 2
    table = tomlkit.table()
    for name, item in items.items():
        table.add(name, item)
        item.comment(parameters[name].note)
        item.trivia.comment_ws = " " * (column - widths[name])
    return table


def _range_or_list(parameter: Parameter) -> Entry | list[float]:
    values = parameter.values
    gaps = {second - first for first, second in pairwise(values)}
    if len(values) > MOST_LISTED and len(gaps) == 1:
        return {"from": values[0], "to": values[-1], "step": gaps.pop()}
    return list(values)


def _cases(loads: list[Entry]) -> Table:
    """One case, with a line for each load."""
    lines = tomlkit.array()
    for load in loads:
        lines.add_line(_inline_table(load), indent="  ")
    lines.add_line(indent="")
    case = tomlkit.table()
    case.add("loads", lines)
    cases = tomlkit.table(is_super_table=True)
    cases.add("load", case)
    return cases


def _tasks(task: Entry) -> AoT:
    """One task, with a line `ask.NAME = …` for each answer."""
    table = _table({key: value for key, value in task.items() if key != "ask"})
    # The others join the first one's table. With a dotted key each, tomlkit takes twice as long.
    (name, ask), *others = task["ask"].items()
    table.add(tomlkit.key(["ask", name]), _inline_table(ask))
    asks = table["ask"]
    assert isinstance(asks, Table)
    for name, ask in others:
        asks.add(name, _inline_table(ask))
    tasks = tomlkit.aot()
    tasks.append(table)
    return tasks


def _table(entries: Entry) -> Table:
    table = tomlkit.table()
    for key, value in entries.items():
        table.add(key, _item(value))
    return table


def _item(value: object) -> Item:
    """A value that stays on its line."""
    if isinstance(value, dict):
        return _inline_table(value)
    if isinstance(value, list):
        return _array(value)
    if isinstance(value, float):
        return _number(value)
    return tomlkit.item(value)


def _inline_table(entries: Entry) -> InlineTable:
    """With a space inside each brace, unless it is empty."""
    table = tomlkit.inline_table()
    if entries:
        table.add(tomlkit.ws(" "))
        for key, value in entries.items():
            table.add(key, _item(value))
        table.add(tomlkit.ws(" "))
    return table


def _array(values: list[object]) -> Array:
    array = tomlkit.array()
    array.extend(_item(value) for value in values)
    return array


def _number(value: float) -> Item:
    """2 and 1.2e-5, where Python writes 2.0 and 1.2e-05."""
    if value.is_integer():
        return tomlkit.integer(int(value))
    return Float(value, Trivia(), f"{value:g}".replace("e-0", "e-"))
