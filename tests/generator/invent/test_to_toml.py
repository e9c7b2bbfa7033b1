"""The text of an invented problem. Names and variant codes are hashes of it, so it must not drift."""

import subprocess
import sys

from baustatik.generator.invent import Wish
from baustatik.generator.invent.draft import ZERO, BilingualText, Draft, DraftNode
from baustatik.generator.invent.to_toml import source_of

LAID_OUT_BY_HAND = """\
format = 1
title = { de = "Träger mit Feder", en = "Beam with a spring" }
topic = "beam"
difficulty = 2
minutes = 25

[parameters]
l = { from = 4, to = 6, step = 0.5 }  # span, m
a = [1.5, 2, 2.5]                     # overhang, m
EI = [12000, 15000, 20000, 25000]     # kNm²

[section]
EI = "EI"
alpha = 1.2e-5

[nodes]
a = ["-a", 0]
b = [0, 0]
c = ["l", 0]

[members]
a-b = {}
b-c = { EI = "2 * EI" }

[supports]
b = "pin"
c = { u = true, w = 500 }

[cases.load]
loads = [
  { member = "b-c", qz = [0, 10] },
  { node = "a", Fz = 7.5 },
]

[[tasks]]
method = "force"
redundants = [{ Rh = "c" }]
ask.d10 = { delta = [1, 0] }
ask.X1 = { X = 1, points = 2 }
ask.S1 = { influence = { M = "b-c", at = "l / 2" }, under = "case" }
"""


def test_a_draft_is_laid_out_like_a_file_of_the_library():
    draft = Draft(BilingualText("Träger", "Beam"), [BilingualText("Feder", "a spring")])
    span = draft.length("l", 4, 6, "span")
    overhang = draft.length("a", 1.5, 2.5, "overhang")
    draft.parameter("EI", (12000, 15000, 20000, 25000), "kNm²")
    draft.section = {"EI": "EI", "alpha": 0.000012}
    tip = DraftNode(ZERO - overhang, ZERO)
    left = DraftNode(ZERO, ZERO, "pin")
    right = DraftNode(span, ZERO, {"u": True, "w": 500.0})
    draft.join(tip, left, "overhang")
    draft.join(left, right, "span").section["EI"] = "2 * EI"
    draft.name_joints([tip, left, right])
    draft.loads = [{"member": "b-c", "qz": [0, 10]}, {"node": "a", "Fz": 7.5}]
    asks = {
        "d10": {"delta": [1, 0]},
        "X1": {"X": 1, "points": 2},
        "S1": {"influence": {"M": "b-c", "at": "l / 2"}, "under": "case"},
    }
    task = {"method": "force", "redundants": [{"Rh": "c"}], "ask": asks}

    assert source_of(draft, Wish("beam", "force", 1), task, minutes=25) == LAID_OUT_BY_HAND


def test_only_inventing_loads_tomlkit():
    script = """
import sys
import baustatik.course.grade, baustatik.course.issue, baustatik.course.start
print("tomlkit" in sys.modules)
import baustatik.generator.invent
print("tomlkit" in sys.modules)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == ["False", "True"]
