"""Seeded symmetric structures, whose right half is written in any of the ways that a file allows."""

import math
import random

STRUCTURES = ("beam", "frame", "trussed", "truss")
PARITIES = {"symmetric": 1, "antisymmetric": -1, "general": 0}
OPPOSITE = ("Fx", "M", "qx", "m", "u", "phi")


class Draft:
    """Nodes are given for x ≤ 0. The image of node `a` is `ar`."""

    def __init__(self, rng):
        self.rng = rng
        self.nodes, self.members, self.supports, self.hinges = {}, {}, {}, {}
        self.images = {}

    def node(self, name, x, z):
        self.nodes[name] = [x, z]
        self.images[name] = name
        if x:
            self.nodes[name + "r"] = [-x, z]
            self.images |= {name: name + "r", name + "r": name}

    def member(self, first, second, **section):
        for ends in ([first, second], [self.images[first], self.images[second]]):
            if not self.named(*ends):
                self.rng.shuffle(ends)
                self.members["-".join(ends)] = section

    def named(self, first, second):
        names = (f"{first}-{second}", f"{second}-{first}")
        return next((name for name in names if name in self.members), None)

    def is_own_image(self, name):
        return self.named(*(self.images[node] for node in name.split("-"))) == name

    def support(self, node, kind):
        self.supports[node] = kind
        if isinstance(kind, dict) and "angle" in kind:
            kind = {**kind, "angle": -kind["angle"]}
        self.supports[self.images[node]] = kind

    def hinge(self, node, towards):
        for end, other in ((node, towards), (self.images[node], self.images[towards])):
            self.hinges.setdefault(end, {})[self.named(end, other)] = "M"

    def length(self, name):
        return math.dist(*(self.nodes[node] for node in name.split("-")))

    def beam_section(self):
        return {"EI": self.rng.choice([10000, 20000, 30000])}

    def bar_section(self):
        return {"bar": True, "EA": self.rng.choice([40000, 60000, 100000])}


def _beam(d):
    rng = d.rng
    d.node("a", -rng.choice([7, 8, 9]), 0)
    d.node("b", -rng.choice([2, 3, 4]), 0)
    d.member("a", "b", **d.beam_section())
    if rng.random() < 0.5:
        d.member("b", "br", **d.beam_section())
    else:
        d.node("c", 0, 0)
        d.member("b", "c", **d.beam_section())
        middle = rng.choice(["roller", {"w": 4000}, {"w": True, "phi": 9000}, "M", "Q", None])
        if middle in ("M", "Q"):
            d.hinges["c"] = {d.named(rng.choice(["b", "br"]), "c"): middle}
        elif middle:
            d.support("c", middle)
    d.support("b", rng.choice(["roller", "roller", {"w": 5000}]))
    d.support("a", rng.choice(["fixed", "pin", "roller", "roller"]))
    if d.supports["a"] == "roller":
        d.supports[rng.choice(["a", "ar"])] = "pin"


def _frame(d):
    rng = d.rng
    width, height = rng.choice([3, 4, 6]), rng.choice([3, 4])
    d.node("a", -width - rng.choice([0, 0, 0, 1]), height)
    d.node("b", -width, 0)
    d.member("a", "b", **d.beam_section())
    feet = ["fixed", "pin", {"u": True, "w": True, "phi": 8000}, {"u": 900, "w": True, "angle": 30}]
    d.support("a", rng.choice(feet))
    shape = rng.choice(["portal", "gable", "two bays", "two bays", "closed"])
    if shape in ("portal", "closed"):
        d.member("b", "br", **d.beam_section())
    else:
        d.node("c", 0, -2 if shape == "gable" else 0)
        d.member("b", "c", **d.beam_section())
    if shape == "closed":
        d.member("a", "ar", **d.beam_section())
        d.supports = {"a": "roller", "ar": "pin"}
    elif shape == "two bays":
        _middle_column(d, height)
    elif shape == "gable":
        if rng.random() < 0.5:
            d.member("b", "br", **d.bar_section())
        if rng.random() < 0.3:
            d.hinges["c"] = "full"
    if rng.random() < 0.25:
        d.node("g", -width, -5)
        d.member("b", "g", **d.beam_section())
        if shape == "two bays":
            d.node("h", 0, -5)
            d.member("c", "h", **d.beam_section())
            d.member("g", "h", **d.beam_section())
        else:
            d.member("g", "gr", **d.beam_section())


def _middle_column(d, height):
    d.node("d", 0, height)
    if d.rng.random() < 0.25:
        d.member("d", "c", **d.rng.choice([d.bar_section(), {"bar": True}]))
        d.support("d", "pin")
        return
    d.member("d", "c", **d.beam_section())
    d.support("d", d.rng.choice(["fixed", "fixed", "pin", {"u": True, "w": 7000, "phi": 6000}]))
    if d.rng.random() < 0.2:
        d.hinge("c", d.rng.choice("bd"))


def _trussed(d):
    rng = d.rng
    d.node("a", -6, 0)
    x = rng.choice([0, -2])
    d.node("b", x, 0)
    d.node("c", x, rng.choice([1.5, 2]))
    d.member("a", "b", **d.beam_section())
    d.member("a", "c", **d.bar_section())
    d.member("b", "c", **rng.choice([d.bar_section(), {"bar": True}]))
    if x:
        d.member("b", "br", **d.beam_section())
        d.member("c", "cr", **d.bar_section())
    d.supports = {"a": "pin", "ar": rng.choice(["roller", "pin"])}


def _truss(d):
    rng = d.rng
    x = rng.choice([0, -2])
    d.node("a", x - 4, 3)
    d.node("b", x - 4, 0)
    d.node("c", x, 3)
    d.node("d", x, 0)
    bars = ["a b", "a c", "b d", "c d", "a d"]
    if x:
        bars += ["c cr", "d dr", "c dr"]
    if not x or rng.random() < 0.5:
        bars.append("b c")
    for bar in bars:
        d.member(*bar.split(), **d.bar_section())
    d.supports = {"a": "pin", "ar": rng.choice(["roller", "pin"])}


def _some_load(d, parity, level):
    """With `level`, nothing pushes the structure sideways."""
    rng = d.rng
    beams = [name for name, section in d.members.items() if not section.get("bar")]
    size = rng.choice([6, 10, 14, 22])
    form = rng.choice(["node", "heat", "settlement", *["line", "line", "point"] * bool(beams)])
    if form == "node":
        return {
            "node": rng.choice([node for node in d.nodes if node not in d.hinges]),
            rng.choice(["Fz", "Fz" if level else "Fx"]): size,
        }
    if form == "settlement":
        return {"support": rng.choice(list(d.supports)), "w": size / 1000}
    if form == "heat":
        name = rng.choice([name for name in d.members if parity != -1 or not d.is_own_image(name)])
        if name in beams:
            return {"member": name, "dT": size}
        return {"member": name, "T": size}
    name = rng.choice(beams)
    length = d.length(name)
    if form == "point":
        kind = rng.choice(["Fz", "M", "Fz" if level else "Fx"])
        return {"member": name, "at": rng.choice([1, length / 2]), kind: size}
    kind = "qz" if level else rng.choice(["qz", "qz", "qx", "q", "n"])
    load = {"member": name, kind: rng.choice([size, size, [0, size], [2, size, 5]])}
    if rng.random() < 0.3:
        load |= {"from": 1, "to": 1.75}
    return load


def _image(d, load, parity):
    """Written from the rules of signs alone."""
    image = dict(load)
    opposite = list(OPPOSITE)
    for key in ("node", "support"):
        if key in load:
            image[key] = d.images[load[key]]
    if "member" in load:
        start, end = (d.images[node] for node in load["member"].split("-"))
        image["member"] = d.named(start, end)
        if image["member"] == f"{start}-{end}":
            opposite += ["q", "dT"]
        else:
            opposite += ["n"]
            image = _backwards(image, d.length(load["member"]))
    for key in image.keys() - {"node", "support", "member", "at", "from", "to"}:
        sign = -parity if key in opposite else parity
        value = image[key]
        image[key] = [sign * v for v in value] if isinstance(value, list) else sign * value
    return image


def _backwards(load, length):
    turned = {key: v[::-1] if isinstance(v, list) else v for key, v in load.items()}
    if "at" in load:
        turned["at"] = length - load["at"]
    if "from" in load:
        turned |= {"from": length - load["to"], "to": length - load["from"]}
    return turned


def _asks(d, count):
    rng = d.rng
    offered = []
    for name, section in d.members.items():
        ends = name.split("-")
        offered.append({"N": name, "at": rng.choice(ends)})
        if section.get("bar"):
            continue
        inside = {
            "at": rng.choice([1, d.length(name) / 2]),
            "side": rng.choice(["before", "after"]),
        }
        offered += [{kind: name, **inside} for kind in "NQM"]
        offered += [
            {kind: name, "at": rng.choice(ends)} for kind in ("Q", "M", "end_moment", "phi")
        ]
        offered += [{rng.choice("uw"): name, "at": inside["at"]}, {"reduced_length": name}]
        extreme = {rng.choice(["max", "min"]): "M", "on": name}
        # A column on the axis may have no moment at all, and so no place of an extreme.
        if any(d.images[node] != node for node in ends):
            offered += [extreme, {**extreme, "position": True}]
    for node in d.supports:
        offered += [{kind: node} for kind in ("Rh", "Rv", "Rm")]
    for node, image in d.images.items():
        offered.append({rng.choice("uw"): node})
        if node != image:
            offered.append({rng.choice(["distance", "dw"]): [node, image]})
    chosen = rng.sample(offered, min(count, len(offered)))
    return {f"v{i}": ask for i, ask in enumerate(chosen)}


def mirrored_problem(kind, load, method, seed, asks=8, **task):
    """`kind` is one of STRUCTURES, and `load` one of PARITIES."""
    d = Draft(random.Random(f"{kind} {load} {seed}"))
    {"beam": _beam, "frame": _frame, "trussed": _trussed, "truss": _truss}[kind](d)
    parity = PARITIES[load]
    has_lone_pin = d.supports["a"] != d.supports["ar"] and isinstance(d.supports["a"], str)
    loads = []
    for _ in range(d.rng.choice([2, 3])):
        loads.append(_some_load(d, parity, level=has_lone_pin and parity != 1))
        if parity:
            loads.append(_image(d, loads[-1], parity))
    return {
        "section": {"alpha": 1.2e-5, "h": 0.4},
        "nodes": d.nodes,
        "members": d.members,
        "supports": d.supports,
        "hinges": d.hinges,
        "cases": {"load": {"loads": loads}},
        "tasks": [{"method": method, "ask": _asks(d, asks), **task}],
    }
