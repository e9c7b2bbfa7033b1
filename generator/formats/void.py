"""`void` in a sheet file: the answers of a problem that count for nobody."""

from collections.abc import Collection
from string import ascii_lowercase
from typing import Annotated, Any

from pydantic import PlainValidator

from ...errors import InputError
from .expressions import suggestion
from .problem_file import ProblemFile


def _void(value: Any) -> bool | tuple[str, ...]:
    if isinstance(value, bool):
        return value
    if isinstance(value, str):
        return (value,)
    if isinstance(value, list) and all(isinstance(name, str) for name in value):
        return tuple(value)
    raise ValueError('write the names of answers, such as ["X1"], or true for the whole problem')


Void = Annotated[bool | tuple[str, ...], PlainValidator(_void)]


def task_name(index: int, tasks: int) -> str:
    """The name for the points of a task without answers, after its letter on the sheet."""
    if tasks > len(ascii_lowercase):
        return f"task_{index + 1}"
    return f"task_{ascii_lowercase[index]}"


def marked_names(spec: ProblemFile) -> list[str]:
    """All that can earn points: the answers, and the tasks without any."""
    names: list[str] = []
    for index, task in enumerate(spec.tasks):
        if task.ask:
            names += task.ask
        else:
            names.append(task_name(index, len(spec.tasks)))
    return names


def void_among(void: Void, names: Collection[str]) -> list[str]:
    if void is True:
        return list(names)
    if void is False:
        return []
    return [name for name in names if name in void]


def require_known_void(void: Void, known: Collection[str], slot: int) -> None:
    if isinstance(void, bool):
        return
    for name in void:
        if name not in known:
            # On the worksheet, a name has the problem's number before it.
            nearest = suggestion(name.rpartition(".")[2], known)
            raise InputError(
                f'this problem has no answer "{name}".{nearest} '
                f"Use {', '.join(dict.fromkeys(known))}, or true for the whole problem.",
                f"problems[{slot + 1}].void",
            )
