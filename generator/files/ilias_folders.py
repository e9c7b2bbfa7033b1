"""The folders by which an ILIAS exercise tells its students apart: Last_First_login_123."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from .archives import open_archive
from .identifiers import ListedPerson

ILIAS_FOLDER = re.compile(r"(?P<words>[^_]*_[^_]*_.+)_(?P<user>\d{1,18})")
TOP_FOLDER = "multi_feedback"
WHERE_TO_GET = 'In the exercise, choose "Multi Feedback" and download its folders'


@dataclass(frozen=True)
class IliasList:
    """`people` are by the names of their folders, which all lie in `top`."""

    top: str
    people: dict[str, ListedPerson]


def ilias_person(folder: str) -> ListedPerson | None:
    """The sign that parts the names from the login can also stand in any of them.

    ILIAS puts two or more of it for each letter that it cannot spell. Such a name is left out, and
    so is the login, unless nothing but one word follows.
    """
    found = ILIAS_FOLDER.fullmatch(folder)
    if found is None:
        return None
    words, user = found["words"], found["user"]
    last, first, *login = parts = words.split("_")
    if all(parts):
        return ListedPerson(f"{first} {last}", {"login": "_".join(login), "ilias": user}, words)
    if parts[-1] and not parts[-2]:
        return ListedPerson("", {"login": parts[-1], "ilias": user}, words)
    return ListedPerson("", {"ilias": user}, words)


def read_ilias_list(path: Path) -> IliasList:
    with open_archive(path) as archive:
        paths = [entry.parts for entry in archive.entries if len(entry.parts) > 1]
        tops = sorted({parts[0] for parts in paths if parts[0].startswith(TOP_FOLDER)})
        if len(tops) > 1:
            raise InputError(f"this zip holds several assignments. {WHERE_TO_GET} again.")
        folders = [parts[1] for parts in paths if parts[0] in tops]
        people = {folder: person for folder in folders if (person := ilias_person(folder))}
        if not people:
            raise InputError(
                f"this zip holds no folders such as {TOP_FOLDER}_…/Last_First_login_123. "
                f"{WHERE_TO_GET}."
            )
    return IliasList(tops[0], people)
