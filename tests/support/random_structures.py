"""Seeded random structures, as the content of a problem file."""

import math
import random

from baustatik.errors import InputError, MovableError

from .problems import variant

SUPPORTS = [
    "fixed",
    "fixed",
    "pin",
    "pin",
    "roller",
    {"w": 4000},
    {"u": True, "w": True, "phi": 9000},
]
RARE_SUPPORTS = [
    {"w": True, "angle": 30},
    {"u": True, "phi": True},
    {"w": True, "phi": True},
    {"u": 2500, "w": True},
]


def random_problem(
    seed, method="force", stretching=True, releases="MMMMQN", degree=None, flat=None
):
    """A stable structure with one load case, and a task that asks for nothing yet.

    With `stretching`, some beams have EA. `degree` is a test that the degree of indeterminacy passes.
    """
    from baustatik.solver.mechanics.statics import count

    for attempt in range(5000):
        rng = random.Random(f"{seed}/{attempt}")
        data = _structure(rng, stretching, releases, rng.random() < 0.25 if flat is None else flat)
        data["cases"] = {"load": {"loads": _loads(rng, data)}}
        data["tasks"] = [{"method": "force", "case": "load", "ask": {}}]
        try:
            structure = variant(data).problem.structure
        except InputError as error:
            expected = (
                isinstance(error, MovableError)
                or "stretch" in str(error)
                or "no moment" in str(error)
            )
            if expected:
                continue
            raise
        if (degree or (lambda n: n <= 6))(count(structure).degree):
            data["tasks"][0]["method"] = method
            return data
    raise AssertionError("no stable structure found")


def length(data, member):
    return math.dist(*(data["nodes"][node] for node in member.split("-")))


def beams(data):
    return [name for name, member in data["members"].items() if not member.get("bar")]


def random_movements(seed, data, count=3):
    rng, asks = random.Random(seed), {}
    for i in range(count):
        member = rng.choice(beams(data))
        at = rng.choice([*member.split("-"), 1, 1.5])
        asks[f"v{i}"] = {rng.choice(["u", "w", "w", "phi"]): member, "at": at}
    return asks


def all_forces(data):
    asks = {
        f"{kind}_{node}": {kind: node} for node in data["supports"] for kind in ("Rh", "Rv", "Rm")
    }
    for member in data["members"]:
        for kind in "NQM":
            asks |= {
                f"{kind}_{member}_{node}": {kind: member, "at": node} for node in member.split("-")
            }
    return asks


def _structure(rng, stretching, releases, flat):
    columns, levels = [0], [0]
    for _ in range(4):
        columns.append(columns[-1] + rng.choice([3, 4, 4.5, 5, 6]))
        levels.append(levels[-1] - rng.choice([3, 3.5, 4]))
    cells, edges = [(0, 0)], []
    while len(cells) < rng.randint(3, 7) and not (flat and len(cells) == 5):
        x, y = start = rng.choice(cells)
        dx, dy = (1, 0) if flat else rng.choice([(1, 0), (1, 0), (0, 1), (0, -1), (1, 1), (1, -1)])
        end = (x + dx, y + dy)
        crosses = {(x + dx, y), (x, y + dy)} in [set(edge) for edge in edges] and dx and dy
        if end not in cells and 0 <= end[1] <= 2 and end[0] <= (4 if flat else 3) and not crosses:
            cells.append(end)
            edges.append((start, end))
    names = dict(zip(cells, "abcdefgh", strict=False))
    closing = [
        (p, q)
        for p in cells
        for q in cells
        if p < q and max(abs(p[0] - q[0]), abs(p[1] - q[1])) == 1 and {p, q} not in map(set, edges)
    ]
    members, hinges = {}, {}
    for edge in edges + rng.sample(closing, min(len(closing), rng.choice([0, 0, 1, 2]))):
        first, second = (names[cell] for cell in edge[:: rng.choice([1, 1, -1])])
        name = f"{first}-{second}"
        if edge in closing and rng.random() < 0.5:
            members[name] = {
                "bar": True,
                **({"EA": rng.choice([2e4, 9e4])} if rng.random() < 0.8 else {}),
            }
            continue
        members[name] = {"EI": rng.choice([8000, 12000, 20000])}
        if stretching and rng.random() < 0.25:
            members[name]["EA"] = rng.choice([1e5, 2e6])
        if rng.random() < 0.2:
            hinges.setdefault(rng.choice([first, second]), {})[name] = rng.choice(releases)
    if rng.random() < 0.2:
        hinges[rng.choice(list(names.values()))] = "full"
    held = rng.sample(list(names.values()), rng.randint(1, min(3, len(names))))
    return {
        "section": {"alpha": 1.2e-5, "h": 0.4},
        "nodes": {name: [columns[x], levels[y]] for (x, y), name in names.items()},
        "members": members,
        "hinges": hinges,
        "supports": {
            n: rng.choice(SUPPORTS if rng.random() < 0.8 else RARE_SUPPORTS) for n in held
        },
    }


def _loads(rng, data):
    def size():
        return rng.choice([-20, -10, 5, 10, 15, 25])

    loads = []
    for _ in range(rng.randint(1, 4)):
        member, node = rng.choice(beams(data)), rng.choice(list(data["nodes"]))
        support, held = rng.choice(list(data["supports"].items()))
        free = {"fixed": ["u", "w", "phi"], "pin": ["u", "w"], "roller": ["w"]}.get(str(held))
        shape = rng.choice(
            [size(), size(), [size(), size()], [0, size()], [size(), size(), size()]]
        )
        part = rng.choice([{}, {}, {"from": 1}, {"to": 2}, {"from": 0.5, "to": 2.5}])
        at = rng.choice([1, 1.5, 2, 2, 0, length(data, member)])
        choices = [
            {"node": node, rng.choice(["Fx", "Fz", "Fz", "M"]): size()},
            {"member": member, "at": at, rng.choice(["Fx", "Fz", "Fz", "M"]): size()},
            {"member": member, rng.choice(["qz", "qz", "qx", "q"]): shape, **part},
            {"member": member, rng.choice(["qz", "qx"]): shape, "projected": True},
            {"member": member, rng.choice(["n", "m"]): shape, **part},
            {"member": member, "dT": size()},
            {"member": rng.choice(list(data["members"])), "T": size()},
            {
                "support": support,
                rng.choice(free or [k for k in held if k != "angle"]): size() / 2000,
            },
        ]
        loads.append(rng.choices(choices, [3, 3, 4, 1, 1, 1, 1, 1])[0])
    return loads


def problem_for(method, seed):
    """A random problem that the method can treat, with answers of the kinds that it gives."""
    rng = random.Random(seed)
    if method == "analogy":
        return _straight_problem(rng, seed)
    determinate = method in ("equilibrium", "integration") or (
        method == "influence-line" and seed % 2
    )
    data = random_problem(
        seed,
        method,
        stretching=method != "displacement",
        degree=(lambda n: n == 0) if determinate else (lambda n: n <= 4),
    )
    task = data["tasks"][0]
    task["ask"] = dict(rng.sample(sorted(all_forces(data).items()), 3))
    if method == "influence-line":
        _ask_for_influence(rng, data, task)
    elif method == "determinacy":
        task["ask"] = {
            kind: {"determinacy": kind} for kind in ("count", "rank", "degree", "motions")
        }
        data["supports"] = dict(list(data["supports"].items())[: rng.randint(1, 3)])
        del data["cases"], task["case"]
    elif not determinate:
        task["ask"] |= random_movements(seed, data, 1 if method == "displacement" else 2)
    if method == "displacement":
        task["positive"] = rng.choice(["clockwise", "counter-clockwise"])
    return data


def _ask_for_influence(rng, data, task):
    member = rng.choice(beams(data))
    inside = {rng.choice(["N", "Q", "M", "M", "w", "phi"]): member, "at": 1.25}
    of = rng.choice([inside, inside, *task["ask"].values()][:3])
    loads = data["cases"]["load"]["loads"]
    loads[:] = [load for load in loads if not {"T", "dT", "support"} & set(load)]
    loads.append({"member": member, "qz": 10})
    task |= {"path": [member], "live": 8, "train": [{"at": 0, "Fz": 20}, {"at": 1.1, "Fz": 30}]}
    task["ask"] = {
        "eta": {
            "influence": of,
            "on": rng.choice(beams(data)),
            "at": rng.choice([1.25, 2]),
            "side": rng.choice(["before", "after"]),
        },
        "case": {"influence": of, "under": "case"},
    }
    if rng.random() < 0.2:
        task["travelling"] = "moment"
    else:
        for under in ("live", "train"):
            task["ask"][under] = {
                "influence": of,
                "under": under,
                "extreme": rng.choice(["max", "min"]),
            }


def _straight_problem(rng, seed):
    """A beam for Mohr's analogy, an axial bar or a torsion bar, some members running backwards."""
    if seed % 3 == 0:
        data = random_problem(seed, "analogy", False, "MMMQ", lambda n: n == 0, flat=True)
        while any(isinstance(held, dict) and "angle" in held for held in data["supports"].values()):
            data = random_problem(
                rng.random(), "analogy", False, "MMMQ", lambda n: n == 0, flat=True
            )
        data["cases"]["load"]["loads"].append({"member": beams(data)[0], "qz": 5})
        asks = {
            k: ask
            for k, ask in (random_movements(seed, data) | all_forces(data)).items()
            if not {"u", "N", "Rh"} & set(ask)
        }
        data["tasks"][0]["ask"] = dict(list(asks.items())[:5])
        return data
    stiffness, force, moves, point, line = (
        ("EA", "N", "u", "Fx", "n"),
        ("GIt", "Mt", "twist", "Mt", "mt"),
    )[seed % 3 - 1]
    nodes = {name: [3 * i + rng.choice([0, 0.5]), 0] for i, name in enumerate("abcd")}
    members = ["-".join(pair[:: rng.choice([1, 1, -1])]) for pair in ("ab", "bc", "cd")]
    supports = {
        rng.choice("ad"): {
            "u": True,
            "w": True,
            "phi": True,
            "twist": True,
            moves: rng.choice([True, True, 9000]),
        }
    }
    supports = {rng.choice("abcd"): "fixed"} | supports
    loads = [
        {"node": rng.choice("abcd"), point: rng.choice([-20, 30])},
        {"member": rng.choice(members), "at": 1, point: 15},
        {"member": rng.choice(members), line: rng.choice([10, [0, 12], [4, -3, 8]]), "to": 2},
        {"support": rng.choice(list(supports)), moves: 0.002},
        {"member": rng.choice(members), "T": 20},
    ]
    member = rng.choice(members)
    asks = {"S": {force: member, "at": 1.5}, "v": {moves: member, "at": 1.5}, "b": {moves: "b"}}
    return {
        "section": {"alpha": 1e-5},
        "nodes": nodes,
        "members": {name: {stiffness: rng.choice([2e4, 3e4, 4e4])} for name in members},
        "supports": supports,
        "cases": {"load": {"loads": rng.sample(loads[: 5 if force == "N" else 4], 3)}},
        "tasks": [
            {"method": "analogy", "case": "load", "ask": asks | {"R": {"Rh": next(iter(supports))}}}
        ],
    }
