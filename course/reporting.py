"""How a use case tells its front end what is going on."""

from collections.abc import Callable, Iterable

# Called with the name of a stage, the work done in it, and its total.
Progress = Callable[[str, int, int], None]
# Called with warnings as soon as they are known, so that a later error does not hide them.
Warn = Callable[[Iterable[str]], None]


def no_progress(stage: str, done: int, total: int) -> None:
    """For a caller that shows none."""
