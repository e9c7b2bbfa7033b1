"""Seeded random structures, as the content of a problem file."""

import math
import random

from baustatik.solver.errors import InputError, MovableError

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
    from baustatik.solver.statics import count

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
