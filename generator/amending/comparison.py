"""A sheet's files held against the folder that was issued from them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...errors import InputError, argument, located
from ..formats.sheet_file import Sheet
from ..formats.template import Template
from ..formats.value_types import place_text
from ..issued.amendments import Change, old_and_new, some_of
from ..issued.issued_file import FILE_NAME, IssuedFolder, as_stored
from .differences import OPEN_IN_PROBLEM, OPEN_IN_SHEET, RULES, Difference, differences
from .fixed_parts import Holders, altered_keys, fixed_difference

FIXED = "What the students were given is fixed, so undo this change"
WHY_FIXED = {
    "seed": "The seed decided the variants.",
    "groups": "The groups decided the variants.",
    "problems": "Problems cannot be added, removed or put in another order.",
}


class Edit(NamedTuple):
    """A change that may be made. One of the `rules` concerns only those whose keys it reaches."""

    change: Change
    is_rule: bool = False


@dataclass(frozen=True)
class Comparison:
    """`successors` gives, for each problem, the present name of each template that students have."""

    before: Sheet
    now: Sheet
    successors: tuple[Mapping[str, str], ...]
    edits: tuple[Edit, ...]


def with_issued_texts(sheet: Sheet, issued: IssuedFolder) -> Sheet:
    """The issued text serves for each bundled template, and each own one that says the same."""
    serving = {}
    for name, template in sheet.templates.items():
        earlier = replace(template, source=issued.templates.get(name, template.source))
        if earlier == template or not (template.is_bundled or earlier.data == template.data):
            serving[name] = template
        else:
            serving[name] = earlier
    return replace(
        sheet, pools=tuple({name: serving[name] for name in pool} for pool in sheet.pools)
    )


def compare(sheet: Sheet, issued: IssuedFolder) -> Comparison | None:
    """None if nothing has changed. A change to what students were given is refused."""
    # `exclude` concerns only the draws to come.
    found = [
        difference
        for difference in differences(issued.sheet.data, as_stored(sheet.data))
        if difference.place != ("exclude",)
    ]
    texts = {name: template.source for name, template in sheet.templates.items()}
    if not found and texts == issued.templates:
        return None
    before = _sheet_as_issued(sheet, issued)
    with located(file=str(sheet.file)):
        for difference in found:
            _require_open(difference, sheet)
    successors = tuple(_successors(before, sheet, issued, slot) for slot in range(len(sheet.pools)))
    edits = []
    for difference in found:
        key = difference.open_key(OPEN_IN_SHEET)
        edits.append(_edit(sheet.file.name, difference, key, tuple(issued.students)))
    edits += _template_edits(before, sheet, issued, successors)
    if not edits:
        return None
    return Comparison(before, sheet, successors, tuple(edits))


def _sheet_as_issued(sheet: Sheet, issued: IssuedFolder) -> Sheet:
    data = issued.sheet.data
    exam = sheet.data.get("exam", {})
    # issued.json holds a date as text, which would be printed in another way.
    if "date" in exam and str(exam["date"]) == data.get("exam", {}).get("date"):
        data = data | {"exam": data["exam"] | {"date": exam["date"]}}
    return issued.as_sheet(sheet.file, data)


def _require_open(found: Difference, sheet: Sheet) -> None:
    if found.place == ("exam",):
        # A sheet may become an exam, and the reverse.
        for inner in differences(found.old or {}, found.new or {}, found.place):
            _require_open(inner, sheet)
        return
    if found.open_key(OPEN_IN_SHEET):
        return
    if found.place[2:] == ("template",) and found.old and found.new:
        # `_successors` looks for each template that students have.
        return
    if found.place == ("seed",) and str(found.old) == sheet.spec.seed:
        return
    raise _fixed_in_sheet(found)


def _fixed_in_sheet(found: Difference) -> InputError:
    sentences = [f"{old_and_new(found.old, found.new)}."]
    if found.place == ("problems",):
        listed = [entry.get("template", "an invented one") for entry in found.old]
        sentences = [f"the problems were issued as {', '.join(map(str, listed))}."]
    if found.place[-1] in WHY_FIXED:
        sentences.append(WHY_FIXED[str(found.place[-1])])
    sentences.append(f"{FIXED}.")
    if found.place[0] == "problems":
        sentences.append(
            f"To let a problem count for nobody, give it `void = true` and use {argument('amend')}."
        )
    return InputError(" ".join(sentences), place_text(found.place))


def holders_of(issued: IssuedFolder, slot: int, name: str) -> Holders:
    records = {student.id: student.problems[slot] for student in issued.students.values()}
    return {identity: record for identity, record in records.items() if record.template == name}


def _successors(before: Sheet, now: Sheet, issued: IssuedFolder, slot: int) -> dict[str, str]:
    """A template that has left its pool lives on in a newcomer that holds the same problem."""
    pool = now.pools[slot]
    newcomers = [name for name in pool if name not in before.pools[slot]]
    successors = {}
    for name, old in before.pools[slot].items():
        holders = holders_of(issued, slot, name)
        if not holders:
            continue
        candidates = [name] if name in pool else newcomers
        fitting = [other for other in candidates if not _obstacle(old, pool[other], holders)]
        if fitting:
            successors[name] = min(fitting, key=lambda other: _distance(old, pool[other]))
        elif name in pool:
            raise _fixed_in_template(old, pool[name], holders, slot)
        else:
            raise _template_replaced(
                name, old, [pool[other] for other in newcomers], holders, now, slot
            )
    return successors


def _distance(old: Template, new: Template) -> int:
    return len(list(differences(old.data, new.data)))


def _obstacle(old: Template, new: Template, holders: Holders) -> Difference | None:
    # Reading `spec` reports a fault in the new file as what it is.
    if new.spec and old.source == new.source:
        return None
    with located(file=new.file):
        return fixed_difference(old, new, holders)


def _fixed_in_template(old: Template, new: Template, holders: Holders, slot: int) -> InputError:
    found = _obstacle(old, new, holders)
    assert found is not None
    what = old_and_new(found.old, found.new)
    if found.place == ("tasks",):
        what = "tasks were added, removed or put in another order"
    message = f"{what}. {_consequence(old, new, holders, slot)}"
    return InputError(message, place_text(found.place), new.file)


def _template_replaced(
    name: str, old: Template, newcomers: list[Template], holders: Holders, now: Sheet, slot: int
) -> InputError:
    message = f'"{name}" was issued here, to {some_of(list(holders))}'
    if len(newcomers) == 1 and (found := _obstacle(old, newcomers[0], holders)):
        message += f", and {newcomers[0].file} differs from it in `{place_text(found.place)}`. "
        message += _consequence(old, newcomers[0], holders, slot)
    else:
        message += f". {FIXED}."
    return InputError(message, f"problems[{slot + 1}].template", str(now.file))


def _consequence(old: Template, new: Template, holders: Holders, slot: int) -> str:
    altered = altered_keys(old, new, holders)
    effect = ""
    void = "true"
    if altered.names:
        answers = ", ".join(f"{slot + 1}.{name}" for name in altered.names)
        example = f" ({altered.example})" if altered.example else ""
        effect = f"This would alter the key of {answers}{example}. "
        void = "[" + ", ".join(f'"{name}"' for name in altered.names) + "]"
    return (
        f"{effect}{FIXED}; {FILE_NAME} holds the earlier text. If the question was faulty, then "
        f"give problem {slot + 1} of the sheet `void = {void}` and use {argument('amend')}."
    )


def _template_edits(
    before: Sheet, now: Sheet, issued: IssuedFolder, successors: tuple[Mapping[str, str], ...]
) -> Iterator[Edit]:
    # One template can serve in several problems, or have been drawn by nobody yet.
    students: dict[tuple[str, str], list[str]] = {
        (name, name): [] for name in now.templates if name in before.templates
    }
    for slot, names in enumerate(successors):
        for old, new in names.items():
            students.setdefault((old, new), []).extend(holders_of(issued, slot, old))
    for (old, new), holders in students.items():
        for found in differences(before.templates[old].data, now.templates[new].data):
            key = found.open_key(OPEN_IN_PROBLEM)
            yield _edit(new, found, key, tuple(dict.fromkeys(holders)) if key else ())


def _edit(file: str, found: Difference, key: str | None, students: tuple[str, ...]) -> Edit:
    change = Change(file, place_text(found.place), found.old, found.new, students)
    return Edit(change, is_rule=key in RULES)
