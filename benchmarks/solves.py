"""Single solves against anaStruct. Both sides build their model from numbers, and then solve it."""

import sys

from anastruct import SystemElements
from measuring import BAUSTATIK, Row, in_turns, process

from baustatik.solver.mechanics.stiffness import solve_stiffness
from baustatik.solver.model.loads import LineLoad, PointLoad
from baustatik.solver.model.quantities import Point, Reaction
from baustatik.solver.model.structure import RIGID, Member, Node, Structure, Support
from baustatik.solver.solving import solve_problem
from baustatik.solver.tasks.problem import Problem, Task

EI, Q, H = 20000.0, 12.0, 15.0
# The nodes in a row, the supports, the members with a line load, and the node with a side load.
SYSTEMS = {
    "three-span beam": (
        {"a": (0, 0), "b": (5, 0), "c": (11, 0), "d": (15, 0)},
        {"a": "pin", "b": "roller", "c": "roller", "d": "roller"},
        ["a-b", "b-c", "c-d"],
        None,
    ),
    "portal frame": (
        {"a": (0, 4), "b": (0, 0), "c": (6, 0), "d": (6, 4)},
        {"a": "fixed", "d": "fixed"},
        ["b-c"],
        "b",
    ),
}
MEMBERS = ("a-b", "b-c", "c-d")
HELD = {
    "roller": {"w": RIGID},
    "pin": {"u": RIGID, "w": RIGID},
    "fixed": {"u": RIGID, "w": RIGID, "phi": RIGID},
}


def model(places, supports, loaded, pushed):
    nodes = {name: Node(name, float(x), float(z)) for name, (x, z) in places.items()}
    members = {name: Member(nodes[name[0]], nodes[name[2]], EI) for name in MEMBERS}
    loads = [LineLoad(name, "q", (Q,), 0.0, members[name].length) for name in loaded]
    loads += [PointLoad(Point(pushed), Fx=H)] if pushed else []
    return Structure(
        nodes, members, {n: Support(n, **HELD[kind]) for n, kind in supports.items()}
    ), tuple(loads)


def by_stiffness(system):
    return solve_stiffness(*model(*system)).value(Reaction("Rv", "a"))


def by_force(system):
    structure, loads = model(*system)
    task = Task("force", "load", {"A": Reaction("Rv", "a")})
    (working,) = solve_problem(Problem(structure, {"load": loads}, (task,)))
    # The solution's own check, besides the confirmation that `solve_problem` has made.
    working.solution.remaining_gap(1)
    return working.answers["A"].value


def by_anastruct(system):
    places, supports, loaded, pushed = system
    frame, ids = SystemElements(EA=1e12, EI=EI), {name: i for i, name in enumerate(places, 1)}
    for name in MEMBERS:
        frame.add_element([[places[node][0], -places[node][1]] for node in name.split("-")])
    add = {
        "pin": frame.add_support_hinged,
        "roller": frame.add_support_roll,
        "fixed": frame.add_support_fixed,
    }
    for node, kind in supports.items():
        add[kind](ids[node])
    for name in loaded:
        frame.q_load(Q, MEMBERS.index(name) + 1, direction="element")
    if pushed:
        frame.point_load(ids[pushed], Fx=-H)
    frame.solve()
    return frame.get_node_results_system(1)["Fy"]


def against_anastruct(folder):
    ways = (by_anastruct, by_stiffness, by_force)
    for name, system in SYSTEMS.items():
        results = [way(system) for way in ways]
        assert max(results) - min(results) < 1e-3 * abs(results[0]), results
        theirs, stiffness, force = in_turns(
            400, *(lambda way=way, system=system: way(system) for way in ways)
        )
        for what, seconds, bar in (("stiffness solve", stiffness, 1), ("force method", force, 2)):
            measured = f"{1e3 * seconds:.2f} ms; {1e3 * theirs:.2f} ms"
            yield Row(f"{what} against anaStruct, {name}", measured, seconds / theirs, bar)


def start(folder):
    ours, theirs = in_turns(
        11,
        process(BAUSTATIK, "solve", "two-span-beam", "--json", cwd=folder),
        process(sys.executable, "-c", "import anastruct", cwd=folder),
    )
    yield Row(
        "`solve --json` against `import anastruct`",
        f"{ours:.2f} s; {theirs:.2f} s",
        ours / theirs,
        0.5,
    )
