"""Everything is solved twice: here a working is held against the stiffness solve."""

from collections.abc import Iterator

from ...errors import DisagreementError
from .analysis import Analysis
from .second_solve import Check
from .working import Working


def confirm(working: Working, analysis: Analysis) -> None:
    """Raise unless the final state and every answer agree with an independent solve."""
    for check in _checks(working, analysis):
        if not check.agrees:
            raise DisagreementError(
                f"{check.subject} is {float(check.found):.10g} by the hand method, but "
                f"{check.expected:.10g} by the stiffness method"
            )


def _checks(working: Working, analysis: Analysis) -> Iterator[Check]:
    if working.state:
        yield from analysis.second_solve(working.task).state_checks(working.state)
    yield from working.checks(analysis)
    for name, quantity in working.task.asks.items():
        check = working.answer_check(quantity, working.answers[name].value, analysis)
        if check is None:
            raise DisagreementError(f"nothing confirms answer {name}")
        yield check
