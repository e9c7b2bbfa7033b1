"""Where two TOML files differ, and which of those places a lecturer may correct.

A place that is not listed here is fixed. So a key that is added to the files later is safe.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..formats.marking_rules import MarkingRules
from ..formats.value_types import Place

ANY = "*"
RULES = tuple(MarkingRules.model_fields)
# Each table by its place, with the keys in it that may change.
OpenKeys = dict[Place, tuple[str, ...]]
OPEN_IN_SHEET: OpenKeys = {
    (): ("title", "course", "language", "header", "logo", "layout", "detail", *RULES),
    ("exam",): ("date", "minutes", "aids", "instructions", "space", "formulas", "grades"),
    ("problems", ANY): ("points", "space", "void", "detail", *RULES),
}
OPEN_IN_PROBLEM: OpenKeys = {
    (): ("title", "text", "topic", "difficulty", "minutes", "points", "detail", *RULES),
    ("cases", ANY): ("title",),
    ("tasks", ANY): ("text", "answer", "points", "detail"),
    ("tasks", ANY, "ask", ANY): ("points", "label", *RULES),
}
# Their order decides that of the fields, and which primary system is chosen.
ORDERED_TABLES = ("nodes", "members", "hinges", "supports")


class Difference(NamedTuple):
    """A value is None where it is not set."""

    place: Place
    old: Any
    new: Any

    def open_key(self, keys: OpenKeys) -> str | None:
        """The key that may change and holds this place, if there is one."""
        for table, names in keys.items():
            depth = len(table)
            is_inside = len(self.place) > depth and _starts_with(self.place, table)
            if is_inside and self.place[depth] in names:
                return str(self.place[depth])
        return None


def _starts_with(place: Place, start: Place) -> bool:
    return all(wanted in (ANY, part) for part, wanted in zip(place, start, strict=False))


def differences(old: Any, new: Any, place: Place = ()) -> Iterator[Difference]:
    """Tables, and lists of as many tables, are compared entry by entry."""
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from differences(old.get(key), new.get(key), (*place, key))
    elif _are_tables(old) and _are_tables(new) and _pair_up(old, new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, (*place, index))
    else:
        yield Difference(place, old, new)


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)


def _pair_up(old: Sequence[Any], new: Sequence[Any]) -> bool:
    """Not if the same entries have only changed places."""
    is_reordered = all(old.count(entry) == new.count(entry) for entry in old)
    return len(old) == len(new) and not is_reordered


def reorderings(old: dict[str, Any], new: dict[str, Any]) -> Iterator[Difference]:
    """Of two problem files with the same names in them."""
    tables: dict[Place, tuple[Any, Any]] = {}
    for key in ORDERED_TABLES:
        tables[key,] = old.get(key, {}), new.get(key, {})
    for index, (before, now) in enumerate(zip(old["tasks"], new["tasks"], strict=True)):
        tables["tasks", index, "ask"] = before.get("ask", {}), now.get("ask", {})
    for place, (before, now) in tables.items():
        if list(before) != list(now):
            yield Difference(place, list(before), list(now))
