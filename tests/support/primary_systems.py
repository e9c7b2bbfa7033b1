"""Random structures with primary systems of every kind, also those that no teacher would choose."""

import random

from baustatik.errors import InputError

from .problems import variant
from .random_structures import beams, random_movements, random_problem


def with_random_releases(seed):
    """The content of a problem file whose redundants are drawn from all that can be released."""
    chance = random.Random(seed)
    while True:
        data = random_problem(chance.random(), degree=lambda n: 1 <= n <= 4)
        task = data["tasks"][0]
        task["symmetry"] = False
        count = len(variant(data).parts[0].working.solution.primary.active)
        offered = _releases(data)
        task["ask"] = random_movements(seed, data, count=1)
        for _ in range(20 if count else 0):
            task["redundants"] = chance.sample(offered, count)
            try:
                variant(data)
            except InputError:
                continue
            return data


def _releases(data):
    found = [{kind: node} for node in data["supports"] for kind in ("Rh", "Rv", "Rm")]
    for name in data["members"]:
        if name in beams(data):
            found += [{kind: name, "at": at} for kind in "NQM" for at in (*name.split("-"), 1.5)]
        else:
            found += [{"N": name}] * 3
    return found
