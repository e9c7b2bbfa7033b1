"""Q and N of a state whose moments are known: Q member by member, and N joint by joint."""

from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from ...solver.calculation.solve_in_order import Equation, Stage
from ...solver.mechanics.state import State
from ...solver.methods.force.from_moments import by_joints, onward, shear_at_start, stations
from ...solver.model.quantities import Force, SectionForce
from ...solver.model.structure import Member
from ..model.document import Rich
from ..model.formula import Math
from ..notation.quantity_symbols import name_of, span_of
from .equilibrium_stages import is_idle
from .slopes import explain_geometry
from .state_statics import StaticsRow, stage_rows, statics_table
from .writer import Writer


def shear_forces(w: Writer, state: State) -> None:
    rows: list[StaticsRow] = []
    for member in w.structure.members.values():
        if member.bar or not state.carries("Q", member.name):
            continue
        start = SectionForce("Q", member.name, 0.0)
        lines = w.new_lines({w.symbol(start): shear_at_start(state, member)})
        rows += [(_member_name(w, member.name), line) for line in lines]
        rows += _onward_rows(w, state, "Q", member)
    if rows:
        w.introduce("final.shears")
        statics_table(w, rows)


def normal_forces(w: Writer, state: State, known: Collection[str]) -> None:
    """`known` names the members whose N at the start has been shown."""
    members = w.structure.members
    unknown = [SectionForce("N", name, 0.0) for name in members if name not in known]
    rows: list[StaticsRow] = []
    for name in known:
        rows += _onward_rows(w, state, "N", members[name])
    if any(state.carries("N", force.member) for force in unknown):
        rows += _joint_rows(w, by_joints(state, unknown))
    for force in unknown:
        rows += _onward_rows(w, state, "N", members[force.member])
    if rows:
        explain_geometry(w, None, state.loads)
        w.introduce("final.normals")
        statics_table(w, rows)


def open_state(w: Writer, state: State, symbol: Math) -> None:
    """The forces of a state of normal forces alone, unless all are as large as its redundant."""
    normals = [SectionForce("N", name, 0.0) for name in w.structure.members]
    forces: list[Force] = [*normals, *w.structure.reactions]
    forces = [force for force in forces if state.value(force)]
    is_one = [force for force in forces if abs(abs(float(state.value(force))) - 1) < 1e-9]
    if len(is_one) == len(forces) or not w.first_time(("open state", symbol)):
        return
    given = min(is_one or forces, key=lambda force: (w.symbol(force) != symbol, force.kind == "N"))
    forces.remove(given)
    pen = w.for_unit_gap()
    explain_geometry(w)
    w.introduce("final.open_state", force=symbol)
    statics_table(w, _joint_rows(pen, by_joints(state, forces)))


def _joint_rows(w: Writer, stages: Iterable[Stage]) -> Iterator[StaticsRow]:
    def subject(equation: Equation) -> Rich:
        name = str(equation.subject)
        if name in w.structure.members:
            return _member_name(w, name)
        return w.words("force.joint", node=name_of(name))

    for stage in stages:
        is_new = [
            w.first_value(w.symbol(force), step)
            for force, step in stage.found.items()
            if isinstance(force, Force)
        ]
        if any(is_new) and not is_idle(stage):
            yield from stage_rows(w, stage, w.symbol, subject)


def _onward_rows(w: Writer, state: State, kind: str, member: Member) -> list[StaticsRow]:
    pairs = pairwise(stations(state, kind, member))
    steps = {w.symbol(there): onward(state, here, there) for here, there in pairs}
    return [(_member_name(w, member.name), line) for line in w.new_lines(steps)]


def _member_name(w: Writer, name: str) -> Rich:
    return w.words("force.member", member=span_of(name))
