"""The faults that a user can mend, and the one that they cannot."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(Exception):
    """A fault in the user's input. It reads `file: place: what is wrong, and the remedy`."""

    def __init__(self, message: str, place: str = "", file: str = "") -> None:
        super().__init__(message)
        self.message, self.place, self.file = message, place, file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.place, self.message) if part)


class MovableError(InputError):
    """The structure, or a primary system of it, can move without any force."""


class NotApplicableError(InputError):
    """The method cannot treat this task. The message names one that can."""


class RunError(Exception):
    """The work failed through no fault of the input. The message says what to do."""


class DisagreementError(Exception):
    """A hand method and the stiffness solve differ, so the result must not be issued."""


def argument(name: str, value: str = "") -> str:
    """An argument of the API as a message names it. The commands put their flag in its place."""
    if value:
        return f'`{name}="{value}"`'
    return f"`{name}=`"


@contextmanager
def located(place: str = "", file: str = "") -> Iterator[None]:
    """Give the input errors raised inside a place and a file, where they have none yet."""
    try:
        yield
    except InputError as error:
        error.place = error.place or place
        error.file = error.file or file
        raise
