"""The sums of forces in a truss that no stage has used, and that can therefore check the bars."""

from collections.abc import Hashable
from typing import cast

from ...algebra.scalars import snap
from ...calculation.solve_in_order import known_terms
from ...calculation.tree import Sum
from .bodies import Body
from .free_bodies import FreeBodies
from .sums import AXES
from .zero_bars import zero_rule_of


def spare_sums(solution: FreeBodies) -> tuple[Body, dict[Hashable, Sum]] | None:
    """The joint or section with most of them. They hold only forces that the needed stages find."""
    if not solution.structure.is_truss:
        return None
    equations = [e for stage in solution.needed if not zero_rule_of(stage) for e in stage.equations]
    used = {(equation.subject, equation.name) for equation in equations}
    found = {bond: step for stage in solution.needed for bond, step in stage.found.items()}
    sections = [cast(Body, equation.subject) for equation in equations]
    best: tuple[Body, dict[Hashable, Sum]] | None = None
    for body in dict.fromkeys([*sections, *solution.bodies.all]):
        is_used_up = solution.bodies.is_joint(body) and sections.count(body) == len(AXES)
        if body == solution.bodies.whole or is_used_up:
            continue
        sums = {}
        for draft in solution.sums.drafts(body):
            is_spare = draft.name in AXES and (body, draft.name) not in used
            if is_spare and draft.factors.keys() <= found.keys():
                total = known_terms(solution.sums.written_out(draft), found)
                total.value = snap(total.value, 1000 * solution.state.force_scale)
                if any(term.value for term in total.terms):
                    sums[draft.name] = total
        if sums and (best is None or len(sums) > len(best[1])):
            best = body, sums
    return best
