"""A sample of random frames against anaStruct, a finite-element program by other authors."""

import random

import pytest
from anastruct import SystemElements
from support.problems import answers


def frame(seed):
    """One or two bays with leaning columns, and EA everywhere, as anaStruct needs it."""
    rng = random.Random(seed)
    nodes, members, supports, x = {}, {}, {}, 0
    for i in range(rng.choice([2, 3])):
        nodes |= {
            f"f{i}": [x + rng.choice([0, 0, -1, 1]), rng.choice([3, 4, 5])],
            f"t{i}": [x, rng.choice([0, 0, -1])],
        }
        for name in [f"f{i}-t{i}", *([f"t{i - 1}-t{i}"] if i else [])]:
            members[name] = {"EI": rng.choice([8e3, 2e4]), "EA": rng.choice([1e5, 1e6])}
        supports[f"f{i}"], x = rng.choice(["pin", "fixed"]), x + rng.choice([4, 5, 6])
    loads = [
        {"node": "t0", "Fx": rng.choice([10, 25])},
        {"node": "t1", "Fz": rng.choice([-15, 40])},
        {"member": "t0-t1", "q": rng.choice([8, 12])},
    ]
    asks = {
        f"{kind}_{node}": {kind: node} for node in nodes if node not in supports for kind in "uw"
    }
    asks |= {f"{kind}_{node}": {kind: node} for node in supports for kind in ("Rh", "Rv", "Rm")}
    return {
        "nodes": nodes,
        "members": members,
        "supports": supports,
        "cases": {"load": {"loads": loads}},
        "tasks": [{"method": "force", "ask": asks}],
    }


def by_anastruct(data):
    """Its y runs up. Its results follow those axes, and its loads count against them."""
    system, places = SystemElements(), {name: [x, -z] for name, (x, z) in data["nodes"].items()}
    elements = {
        name: system.add_element([places[node] for node in name.split("-")], **section)
        for name, section in data["members"].items()
    }
    ids = {name: system.find_node_id(place) for name, place in places.items()}
    for node, kind in data["supports"].items():
        (system.add_support_fixed if kind == "fixed" else system.add_support_hinged)(ids[node])
    sideways, downwards, line = data["cases"]["load"]["loads"]
    system.point_load(ids["t0"], Fx=-sideways["Fx"])
    system.point_load(ids["t1"], Fy=downwards["Fz"])
    system.q_load(line["q"], elements["t0-t1"], direction="element")
    system.solve()
    found = {}
    for node, number in ids.items():
        result = system.get_node_results_system(number)
        if node in data["supports"]:
            found |= {
                f"Rh_{node}": result["Fx"],
                f"Rv_{node}": result["Fy"],
                f"Rm_{node}": result["Tz"],
            }
        else:
            found |= {f"u_{node}": result["ux"], f"w_{node}": -result["uy"]}
    return found


@pytest.mark.parametrize("seed", range(12))
def test_reactions_and_displacements_agree(seed):
    data = frame(seed)
    assert answers(data) == pytest.approx(by_anastruct(data), rel=1e-4, abs=1e-6)
