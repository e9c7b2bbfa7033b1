"""The examples that the docstrings of the hard algorithms work through by hand."""

import pytest

from baustatik.errors import InputError
from baustatik.solver.algebra.polynomial import Polynomial
from baustatik.solver.calculation.solve_in_order import Equation, solve_in_order
from baustatik.solver.calculation.tree import Number, Product
from baustatik.solver.hand.integral_table import LinearShape, bulges, chord, mean_product, regions
from baustatik.solver.hand.omega_functions import MemberDeflection
from baustatik.solver.hand.pole_plan import pole_plan
from baustatik.solver.hand.resultants import Action
from baustatik.solver.hand.traced_forces import GivenForces
from baustatik.solver.mechanics.kinematics import Kinematics
from baustatik.solver.mechanics.reference_stiffness import ReferenceStiffness
from baustatik.solver.mechanics.self_stresses import pick
from baustatik.solver.mechanics.statics import Statics
from baustatik.solver.mechanics.stiffness import solve_stiffness
from baustatik.solver.model.loads import ImposedGap, LineLoad, PointLoad, Temperature
from baustatik.solver.model.quantities import FORCE, Point, SectionForce
from baustatik.solver.model.structure import RIGID, Member, Node, Release, Structure, Support

ROLLER = {"w": RIGID}
PIN = {"u": RIGID, "w": RIGID}


def beam(places, supports, hinges=()):
    """Nodes a, b, c, … at these places, with EI = 9000 and no EA."""
    nodes = [Node(name, float(x), 0.0) for name, x in zip("abcd", places, strict=False)]
    members = [Member(nodes[i], nodes[i + 1], EI=9000.0, alpha=1e-5) for i in range(len(nodes) - 1)]
    return Structure(
        {node.name: node for node in nodes},
        {member.name: member for member in members},
        {name: Support(name, **held) for name, held in supports.items()},
        hinges,
    )


def determinate_forces(structure, *loads):
    (state,) = Statics(structure).states([], [loads])
    return GivenForces(state)


def test_a_parabola_through_three_values():
    assert Polynomial.through(0, 4, (0, 3, 0)).coefficients == pytest.approx((0, 3, -0.75))


def test_inextensible_members_between_pins_share_a_force_by_their_lengths():
    structure = beam([0, 2, 8], {"a": PIN, "c": PIN})
    solution = solve_stiffness(structure, (PointLoad(Point("b"), Fx=12.0),))
    normals = [solution.value(SectionForce("N", name, 1.0)) for name in structure.members]
    assert normals == pytest.approx([9, -3])
    with pytest.raises(InputError, match="would have to stretch a-b, b-c"):
        solve_stiffness(structure, (Temperature("a-b", T=20.0),))


def test_a_three_hinged_frame_begins_with_a_pair_of_equations():
    def equation(subject, name, load, **factors):
        numbers = {unknown: Number(factor) for unknown, factor in factors.items()}
        return Equation(subject, name, numbers, [Number(term) for term in load])

    equations = [
        equation("whole", "H", [], Ha=1, Hb=1),
        equation("whole", "V", [-14], Va=1, Vb=1),
        equation("whole", "Ma", [-56], Vb=8, Hb=-1),
        equation("right", "Mg", [], Vb=4, Hb=3),
    ]
    stages, values = solve_in_order(equations, dict.fromkeys(["Ha", "Va", "Hb", "Vb"], FORCE))
    assert [set(stage.found) for stage in stages] == [{"Hb", "Vb"}, {"Ha"}, {"Va"}]
    found = {name: step.value for name, step in values.items()}
    assert found == pytest.approx({"Vb": 6, "Hb": -8, "Ha": 8, "Va": 8})


def test_weak_and_repeated_forces_are_passed_over():
    statics = Statics(beam([0, 5, 10, 15], {"a": PIN, "b": ROLLER, "c": ROLLER, "d": ROLLER}))
    near_a, left_of_b = SectionForce("M", "a-b", 0.5), SectionForce("M", "a-b", 5.0)
    right_of_b, at_c = SectionForce("M", "b-c", 0.0), SectionForce("M", "b-c", 5.0)
    offered = [near_a, left_of_b, right_of_b, at_c]
    assert pick(statics, statics.self_stresses, [offered], []) == [left_of_b, at_c]


def test_a_moment_diagram_splits_into_a_triangle_a_parabola_and_a_peak():
    forces = determinate_forces(
        beam([0, 6], {"a": PIN, "b": ROLLER}),
        LineLoad("a-b", "qz", (9.0,), 0.0, 4.0),
        PointLoad(Point(member="a-b", x=1.0), Fz=12.0),
    )
    diagram, scale = forces.state.diagram("M", "a-b"), forces.state.scale("M")
    assert regions(diagram, scale) == [(0, 4), (4, 6)]
    triangle = chord(forces, "M", "a-b", 0.0, 4.0)
    assert (triangle.left.value, triangle.right.value) == pytest.approx((0, 28))
    added = bulges(diagram, scale, 0.0, 4.0)
    heights = {bulge.kind: bulge.height.value for bulge in added}
    assert heights == pytest.approx({"parabola": 18, "peak": 9})
    virtual = LinearShape(Number(0.0), Number(1.0))
    means = [Product(mean_product(virtual, shape)).value for shape in (triangle, *added)]
    assert means == pytest.approx([28 / 3, 18 / 3, 9 / 6 * 1.25])


def test_the_omega_parts_of_a_propped_cantilever():
    structure = beam([0, 6], {"a": PIN, "b": ROLLER})
    clamping = PointLoad(Point("a"), M=10 * 6**2 / 8)
    forces = determinate_forces(structure, LineLoad("a-b", "qz", (10.0,), 0.0, 6.0), clamping)
    reference = ReferenceStiffness(structure, "EI")
    line = MemberDeflection(structure.members["a-b"], "w", forces, reference, lambda *_: Number(0))
    (region,) = line.spans
    coefficients = {part.name: part.coefficient.value for part in region.parts}
    assert coefficients == pytest.approx({"D'": -0.03, "P1": 0.06})
    assert region.omegas(3.0) == pytest.approx([0.375, 0.3125])
    assert line.ordinate(3.0).value == pytest.approx(10 * 6**4 / (192 * 9000))


def test_the_pole_plan_of_a_hinged_beam():
    hinge = Release("M", "c-d", 0.0)
    structure = beam([0, 4, 6, 9], {"a": PIN, "b": ROLLER, "d": ROLLER}, (hinge,))
    kink = ImposedGap(SectionForce("M", "a-b", 1.0), 1.0)
    plan = pole_plan(Kinematics(Statics(structure)).deformed((kink,)))
    for part, x in zip(plan.parts, (0, 4, 9), strict=True):
        assert part.pole.place == pytest.approx((x, 0))
    moment = Action((1.0, 0.0), None)
    rotations = plan.rotations([(0, moment), (1, moment.reversed())], -1.0, "φ")
    found = [step.value for step in rotations.measures.values()]
    assert found == pytest.approx([-3 / 4, 1 / 4, -1 / 6])
