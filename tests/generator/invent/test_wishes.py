"""Wishes: the same answer every time, features that matter, and refusals that help."""

import os
import subprocess
import sys
from copy import deepcopy

import pytest
from support.commands import baustatik
from support.problems import answers, toml

from baustatik.errors import InputError
from baustatik.generator.invent import Wish, invent
from baustatik.generator.invent import search as searching
from baustatik.generator.variants.variant import draw_variant

FRAME = Wish("frame", "force", 2, ("hinge", "inclined"))


def test_another_process_invents_the_same_structure():
    script = (
        f"from baustatik.generator.invent import *; print(ascii(invent({FRAME!r}, 'x').source))"
    )
    for hash_seed in ("1", "2"):
        printed = subprocess.check_output(
            [sys.executable, "-c", script],
            env=os.environ | {"PYTHONHASHSEED": hash_seed},
            text=True,
        )
        assert printed.strip() == ascii(invent(FRAME, "x").source)


def test_the_order_of_features_does_not_matter_and_the_seed_stays_secret():
    source = invent(FRAME, "top-secret").source
    turned = Wish("frame", "force", 2, ("inclined", "hinge", "hinge"))
    assert invent(turned, "top-secret").source == source and "top-secret" not in source


def test_a_seed_whose_search_runs_out_still_gets_a_structure(monkeypatch):
    usual = draw_variant(invent(FRAME, "x"), "")
    monkeypatch.setattr(searching, "_inventions", lambda *_: iter(()))
    assert draw_variant(invent(FRAME, "x"), "").points == usual.points


def overlook(feature, data):
    """The problem as a student sees it who misses this feature."""
    loads = data["cases"]["load"]["loads"]
    if feature == "spring":
        data["parameters"]["k"] = 1e10
    elif feature == "bar":
        data["parameters"]["EA"] = 1e10
    elif feature == "hinge":
        data["hinges"] = {}
    elif feature == "inclined":
        data["parameters"] |= {name: 0.1 for name in ("rise", "lean") if name in data["parameters"]}
    else:
        keys = {"T", "dT"} if feature == "temperature" else {"support"}
        loads[:] = [load for load in loads if not keys & set(load)]


@pytest.mark.parametrize("kind", ["beam", "frame"])
@pytest.mark.parametrize(
    "feature", ["hinge", "spring", "bar", "inclined", "temperature", "settlement"]
)
def test_overlooking_a_feature_costs_an_answer(kind, feature):
    for seed in "ab":
        solved = draw_variant(invent(Wish(kind, "auto", 2, (feature,)), seed), "")
        data = deepcopy(solved.template.data) | {"parameters": dict(solved.values)}
        overlook(feature, data)
        assert answers(toml(data)) != pytest.approx(solved.answers(), rel=0.01)


@pytest.mark.parametrize(
    "flags",
    [
        "beam --method displacement --unknowns 2 --features spring",
        "beam --method influence-line",
        "frame --unknowns 2 --features hinge,bar,temperature",
        "frame --method deflection-line",
        "truss --method virtual-work --features hinge,bar,inclined",
    ],
)
def test_a_saved_structure_passes_its_check(tmp_path, flags):
    path, pdf = tmp_path / "mine.toml", tmp_path / "mine.pdf"
    assert baustatik("new", path, "--seed", 1, "--invent", *flags.split()).status == 0
    run = baustatik("check", path, "--variants", 30, "--pdf", pdf)
    assert (run.status, run.err) == (0, "") and "mine: ok" in run.out


@pytest.mark.parametrize(
    ("wish", "remedy"),
    [
        (Wish("dome", "force", 1), "Use one of beam, frame, truss"),
        (Wish("beam", "froce", 1), 'Did you mean "force"'),
        (Wish("beam", "force", 1, ("springs",)), 'Did you mean "spring"'),
        (Wish("truss", "displacement", 1), "Use one of force"),
        (Wish("frame", "analogy", 0), "Use one of force"),
        (Wish("beam", "force", 0), "Set `unknowns` to 1 or more"),
        (Wish("beam", "force", 10**9), "Set `unknowns` to 4 or fewer"),
        (Wish("beam", "equilibrium", 1), "Leave `unknowns` out"),
        (Wish("frame", "equilibrium", 0, ("settlement",)), 'use method "virtual-work"'),
        (Wish("beam", "influence-line", 0, ("spring",)), "set `unknowns` to 1 or more"),
        (Wish("beam", "influence-line", 1, ("temperature",)), "Remove it"),
        (Wish("beam", "analogy", 0, ("inclined",)), 'Remove "inclined"'),
        (Wish("frame", "displacement", 1, ("spring", "bar")), "Remove a feature, or raise"),
    ],
)
def test_an_impossible_wish_is_told_what_to_change(wish, remedy):
    with pytest.raises(InputError, match=remedy):
        invent(wish, "x")
