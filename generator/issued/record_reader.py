"""Reading the problem records of issued.json.

The types say what each entry may hold. What is checked here is that the entries fit each other,
the sheet and their templates. Marking relies on all of it, and checks nothing again.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from ...errors import InputError
from ..answer_key.key import Key
from ..answer_key.numeric_key import NumericKey
from ..answer_key.problem_record import AnswerKey, ProblemRecord, ReleaseChoice
from ..answer_key.step_list import ListedStep, SystemStep, UnknownStep
from ..answer_key.stored_values import JsonTable
from ..answer_key.symbolic_key import FarCheck, SampledKey, SymbolicKey
from ..files.reading import parse_toml
from ..formats.marking_rules import KIND_OF, KINDS
from ..formats.value_types import Place, Text
from ..variants.offered_releases import ReleasedReaction, StoredRelease
from .damage import damaged, read_as
from .stored_sheet import StoredProblem, StoredSheet

# All other entries of a record belong to its key.
OWN_ENTRIES = {entry.name for entry in fields(ProblemRecord)} - {"key"}


@dataclass(frozen=True)
class _TaskOutline:
    ask: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class _ProblemOutline:
    """The names in a problem file. The rest of it matters only when it is solved again."""

    members: dict[str, Any]
    tasks: tuple[_TaskOutline, ...]
    supports: dict[str, Any] = field(default_factory=dict)
    parameters: dict[str, Any] = field(default_factory=dict)
    symbols: tuple[str, ...] = ()

    @property
    def asked(self) -> list[str]:
        return [name for task in self.tasks for name in task.ask]

    def has_place_of(self, release: StoredRelease) -> bool:
        if isinstance(release, ReleasedReaction):
            return release.node in self.supports
        return release.member in self.members


@dataclass(frozen=True)
class _Titled:
    title: Text = field(default_factory=dict)


class RecordReader:
    def __init__(self, sheet: StoredSheet, templates: Mapping[str, str]) -> None:
        self._sheet = sheet
        self._outlines = {name: _outline(name, text) for name, text in templates.items()}
        self._invented: dict[str, _ProblemOutline] = {}
        for slot, problem in enumerate(sheet.problems):
            for name in problem.templates:
                if name not in templates:
                    finding = f"problem {slot + 1} needs this template, which is missing"
                    raise damaged(finding, "templates", name)

    def records(self, tables: Sequence[JsonTable], place: Place) -> tuple[ProblemRecord, ...]:
        """One student's problems."""
        problems = self._sheet.problems
        if len(tables) != len(problems):
            raise damaged(f"the sheet has {len(problems)} problem(s), not {len(tables)}", *place)
        return tuple(
            self._record(table, problems[slot], (*place, slot)) for slot, table in enumerate(tables)
        )

    def _record(self, table: JsonTable, problem: StoredProblem, place: Place) -> ProblemRecord:
        own = {name: entry for name, entry in table.items() if name in OWN_ENTRIES}
        rest = {name: entry for name, entry in table.items() if name not in OWN_ENTRIES}
        record = read_as(ProblemRecord, own | {"key": _read_key(rest, place)}, place)
        read_as(_Titled, record.problem, (*place, "problem"))
        _check_record(record, self._outline_for(record, problem, place), place)
        return record

    def _outline_for(
        self, record: ProblemRecord, problem: StoredProblem, place: Place
    ) -> _ProblemOutline:
        name = record.template
        if problem.templates:
            if name not in problem.templates or record.is_invented:
                raise damaged("the sheet gives this problem other templates", *place, "template")
            return self._outlines[name]
        if not record.source:
            raise damaged("the text of this invented problem is missing", *place, "source")
        # Each student may have another text, and parsing them all would take longer than marking.
        if name not in self._invented:
            self._invented[name] = read_as(_ProblemOutline, record.problem, (*place, "problem"))
        return self._invented[name]


def _outline(name: str, text: str) -> _ProblemOutline:
    try:
        data = parse_toml(text)
    except InputError:
        raise damaged("this is not valid TOML", "templates", name) from None
    return read_as(_ProblemOutline, data, ("templates", name))


def _read_key(table: JsonTable, place: Place) -> AnswerKey:
    if "samples" in table:
        return read_as(SymbolicKey, table, place)
    return read_as(NumericKey, table, place)


def _check_record(record: ProblemRecord, outline: _ProblemOutline, place: Place) -> None:
    _require_names(record.values, [*outline.parameters, *outline.symbols], (*place, "values"))
    _require_names(record.answers, outline.asked, (*place, "answers"))
    if isinstance(record.key, SymbolicKey):
        _check_samples(record.key, outline.symbols, place)
    elif outline.symbols:
        raise damaged("a problem in symbols needs samples", *place, "samples")
    else:
        _check_numeric_key(record.key, place)
    if record.choice:
        _check_choice(record.choice, outline, (*place, "choice"))
    names = [*record.field_names(), *record.discussions]
    if len(set(names)) < len(names):
        raise damaged("an answer, a release or a task has the name of another", *place)


def _require_names(found: Collection[str], wanted: Collection[str], place: Place) -> None:
    for name in wanted:
        if name not in found:
            raise damaged("this entry is missing, though the template has it", *place, name)
    for name in found:
        if name not in wanted:
            raise damaged("the template has no such entry", *place, name)


def _check_samples(key: SymbolicKey, symbols: Collection[str], place: Place) -> None:
    def check_names(sample: SampledKey | FarCheck, here: Place) -> None:
        _require_names(sample.values, symbols, (*here, "values"))
        _require_names(sample.answers, key.answers, (*here, "answers"))

    for index, sample in enumerate(key.samples):
        check_names(sample, (*place, "samples", index))
        _check_numeric_key(sample, (*place, "samples", index))
    for index, check in enumerate(key.checks):
        check_names(check, (*place, "checks", index))


def _check_numeric_key(key: NumericKey, place: Place) -> None:
    # The positions of the steps so far that give a number, which a system does not.
    numbers: set[int] = set()
    for position, step in enumerate(key.steps):
        if isinstance(step, UnknownStep):
            fits = _is_unknown_of_system(step, key.steps[:position])
        else:
            fits = numbers.issuperset(step.operands)
        if not fits:
            raise damaged("this step names no fitting earlier step", *place, "steps", position)
        if not isinstance(step, SystemStep):
            numbers.add(position)
    if not numbers.issuperset(key.hidden):
        raise damaged("this names a step that gives no number", *place, "hidden")
    for name, answer in key.answers.items():
        if answer.step not in numbers:
            finding = "this step is missing, gives no number or belongs to another answer"
            raise damaged(finding, *place, "answers", name, "step")
        numbers.remove(answer.step)
        _check_hints(answer, (*place, "answers", name))


def _is_unknown_of_system(step: UnknownStep, earlier: Sequence[ListedStep]) -> bool:
    if step.system >= len(earlier):
        return False
    system = earlier[step.system]
    return isinstance(system, SystemStep) and step.index < system.size


def _check_hints(answer: Key, place: Place) -> None:
    for hint, _ in answer.worked:
        if hint not in KIND_OF:
            raise damaged(f'"{hint}" is not a known mistake', *place, "mistakes")
    for kind in answer.shares:
        if kind not in KINDS:
            raise damaged(f'"{kind}" is not a kind of mistake', *place, "shares")


def _check_choice(choice: ReleaseChoice, outline: _ProblemOutline, place: Place) -> None:
    for index, release in enumerate(choice.releases):
        if not outline.has_place_of(release):
            raise damaged("the template has no such support or member", *place, "releases", index)
    for name, number in choice.solution.items():
        if not 1 <= number <= len(choice.releases):
            raise damaged("no release has this number", *place, "solution", name)
    for index, name in enumerate(choice.answers):
        if name not in outline.asked:
            raise damaged("the problem has no such answer", *place, "answers", index)
