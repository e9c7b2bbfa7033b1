"""Problems for tests: from text, from plain data, or from the books."""

import csv
import json
from pathlib import Path

from baustatik.generator.formats.template import Template, load_template
from baustatik.generator.variants.variant import draw_variant
from baustatik.output.pages.problem import ProblemPages

CASES = Path(__file__).parent.parent / "cases"


def toml(data):
    return "\n".join(f"{json.dumps(key)} = {_inline(value)}" for key, value in data.items()) + "\n"


def _inline(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {_inline(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_inline, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def variant(problem, seed=""):
    """`problem` is the text of a problem file, or its content as a dict."""
    source = problem if isinstance(problem, str) else toml({"format": 1, **problem})
    return draw_variant(Template("problem", "problem.toml", source), seed)


def answers(problem):
    return variant(problem).answers()


def beam(xs, supports, loads, asks, method="force", section=None, task=None, **more):
    """A straight beam with nodes a, b, c, … at the given places."""
    names = "abcdefghijklmnopqrstuvwxyz"[: len(xs)]
    return {
        "section": {"EI": 1000} if section is None else section,
        "nodes": {name: [x, 0] for name, x in zip(names, xs, strict=True)},
        "members": {f"{names[i]}-{names[i + 1]}": {} for i in range(len(xs) - 1)},
        "supports": supports,
        "cases": {"load": {"loads": loads}},
        "tasks": [{"method": method, "case": "load", "ask": asks, **(task or {})}],
        **more,
    }


def expected_figures():
    """For each case, its file and its rows of expected.csv."""
    found = {}
    for table in sorted(CASES.glob("*/expected.csv")):
        for row in csv.DictReader(table.read_text(encoding="utf-8").splitlines()):
            found.setdefault(row["case"], (table.parent / f"{row['case']}.toml", []))[1].append(row)
    return found


def case_variant(name):
    return draw_variant(load_template(expected_figures()[name][0]), "")


def blocks_of(solved, language="de"):
    """Everything that is printed of a variant: the worksheet's part, then the solution."""
    pages = ProblemPages(solved, language, 1)
    return [pages.heading(), *pages.statement(), *pages.solution()]
