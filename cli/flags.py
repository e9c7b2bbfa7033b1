"""Messages name the API's arguments (see `errors.argument`). Here they get the commands' flags."""

import re

FLAGS = {
    "amend": "--amend",
    "copies": "--copies",
    "engine": "--engine",
    "jobs": "--jobs",
    "out": "--out",
    "roster": "--roster",
    "values": "--set",
}
ARGUMENT = re.compile(rf'`(?P<name>{"|".join(FLAGS)})=(?:"(?P<value>\w+)")?`')


def with_flags(message: str) -> str:
    return ARGUMENT.sub(_flag, message)


def _flag(argument: re.Match[str]) -> str:
    flag = FLAGS[argument["name"]]
    if argument["value"]:
        return f"{flag} {argument['value']}"
    return flag
