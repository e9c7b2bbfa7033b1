"""The problems on whose pages the tests of meaning run, each by a name."""

from baustatik.generator.formats.template import bundled_names, load_template
from baustatik.generator.invent import Wish, invent
from baustatik.generator.variants.variant import draw_variant

from .problems import CASES, case_variant, expected_figures, variant
from .random_structures import problem_for

METHODS = [
    "force",
    "displacement",
    "deflection-line",
    "analogy",
    "equilibrium",
    "integration",
    "determinacy",
    "influence-line",
]
WISHES = [
    "beam force 1",
    "beam force 2 spring settlement",
    "beam force 4 hinge",
    "beam displacement 2 temperature",
    "beam equilibrium 0 hinge bar",
    "beam integration 0",
    "beam analogy 0 hinge spring",
    "beam virtual-work 0 inclined temperature",
    "beam deflection-line 1 bar",
    "beam influence-line 0 hinge",
    "beam influence-line 1",
    "frame force 1 bar",
    "frame force 2 hinge inclined",
    "frame force 3 temperature",
    "frame displacement 1",
    "frame displacement 3 spring settlement",
    "frame equilibrium 0 hinge inclined",
    "frame virtual-work 1 spring",
    "frame deflection-line 0",
    "frame influence-line 1",
    "frame auto 2",
    "truss force 1 temperature",
    "truss equilibrium 0",
    "truss virtual-work 0 spring settlement",
    "truss influence-line 0",
]
RANDOM_SEEDS = 13
INVENTED_SEEDS = 4


def wish_of(words):
    kind, method, unknowns, *features = words.split()
    return Wish(kind, method, int(unknowns), tuple(features))


def corpus_names():
    """Each is a kind, what it names, and for a drawn structure its seed."""
    names = [f"pages/{path.stem}" for path in sorted((CASES / "pages").glob("*.toml"))]
    names += [f"library/{name}" for name in bundled_names()]
    for name, (_, rows) in expected_figures().items():
        if rows[0]["exact"] != "movable":
            names.append(f"book/{name}")
    names += [f"random/{method}/{seed}" for method in METHODS for seed in range(RANDOM_SEEDS)]
    for words in WISHES:
        names += [f"invented/{words.replace(' ', '_')}/{seed}" for seed in range(INVENTED_SEEDS)]
    return names


def corpus_variant(name):
    match name.split("/"):
        case ["pages", case]:
            return draw_variant(load_template(CASES / "pages" / f"{case}.toml"), "")
        case ["library", template]:
            return draw_variant(load_template(template), "0")
        case ["book", case]:
            return case_variant(case)
        case ["random", method, seed]:
            return variant(problem_for(method, int(seed)))
        case ["invented", words, seed]:
            return draw_variant(invent(wish_of(words.replace("_", " ")), seed), "0")
    raise KeyError(name)
