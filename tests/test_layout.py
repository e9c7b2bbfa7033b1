"""Imports run downwards, between the layers and between the folders inside each of them."""

import ast
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest
from support.source import ROOT, shipped_files

# Each folder's parts from the bottom up. `*` stands for its loose modules that are not named.
ORDER = {
    "": "errors solver templates generator checkers output course *",
    "solver": "algebra model calculation mechanics hand tasks methods solving",
    "generator": "files formats variants answer_key fairness invent issued dealing amending quiz",
    "checkers": "marks reading judging marking review grading",
    "output": "splitting model language notation figures explain pages print reports export",
    "output/explain": "* methods",
    "output/print": "* latex typst pdf web images",
}
FRONT_ENDS = {"cli", "__init__"}
MODULES = {
    Path(name).with_suffix("").parts: ast.parse((ROOT / name).read_text(encoding="utf-8"))
    for name in shipped_files()
    if name.endswith(".py")
}


def module_at(parts):
    if parts in MODULES:
        return parts
    if (*parts, "__init__") in MODULES:
        return (*parts, "__init__")
    return None


def imports_of(module):
    """Those inside functions and for type checking count too."""
    found = set()
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
            for alias in node.names:
                found.add(module_at((*source, alias.name)) or module_at(source))
        elif isinstance(node, ast.Import | ast.ImportFrom):
            assert "baustatik" not in ast.unparse(node), f"{module}: write a relative import"
    return found


def height(folder, module):
    order = ORDER["/".join(folder)].split()
    part = module[len(folder)]
    if part in order:
        return order.index(part)
    is_loose = len(module) == len(folder) + 1
    assert is_loose or part in FRONT_ENDS, f"give {part} its place in ORDER"
    if part == "__init__" and "*" not in order:
        return len(order)
    assert "*" in order, f"give {part} its place in ORDER"
    return order.index("*")


@pytest.mark.parametrize("name", ORDER)
def test_imports_run_downwards(name):
    folder = Path(name).parts
    inside = {module for module in MODULES if module[: len(folder)] == folder}
    pairs = [(module, other) for module in inside for other in imports_of(module) & inside]
    assert pairs
    upwards = [pair for pair in pairs if height(folder, pair[0]) < height(folder, pair[1])]
    assert not upwards


def test_the_front_ends_do_not_import_each_other():
    for module in MODULES:
        reached = {other[0] for other in imports_of(module)}
        assert reached & FRONT_ENDS <= {module[0]}, module


def test_no_files_import_each_other_in_a_circle():
    graph = {module: imports_of(module) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def test_no_folders_import_each_other_in_a_circle():
    """This covers the methods too, which have no order of their own."""
    graph = {}
    for module in MODULES:
        for other in imports_of(module):
            depth = next(i for i, part in enumerate(module) if part != other[i])
            graph.setdefault(module[: depth + 1], set()).add(other[: depth + 1])
    assert ("solver", "methods", "force") in set(TopologicalSorter(graph).static_order())


def test_no_class_name_serves_twice():
    names = Counter(
        node.name.lstrip("_")
        for tree in MODULES.values()
        for node in ast.walk(tree)
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, uses in names.items() if uses > 1] == []


def test_the_tests_mirror_the_source():
    for path in (ROOT / "tests").rglob("test_*.py"):
        assert (ROOT / path.parent.relative_to(ROOT / "tests")).is_dir(), path
