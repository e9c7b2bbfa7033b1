"""One slip in the statics of a state costs one answer. The students use formulas of their own."""

import pytest
from support.problems import variant
from support.students import Paper, four_digits

# A frame on two pins, 4 m high and 6 m wide, with a hinge in the corner b of its primary system.
FRAME = {
    "section": {"EI": 8000},
    "nodes": {"a": [0, 4], "b": [0, 0], "c": [6, 0], "d": [6, 4]},
    "members": {"a-b": {}, "b-c": {}, "c-d": {}},
    "supports": {"a": "pin", "d": "pin"},
    "cases": {"load": {"loads": [{"member": "b-c", "qz": 13}, {"node": "b", "Fx": 17}]}},
    "tasks": [
        {
            "method": "force",
            "redundants": [{"M": "a-b", "at": "b"}],
            "ask": {
                "d10": {"delta": [1, 0]},
                "d11": {"delta": [1, 1]},
                "X1": {"X": 1},
                "Mc": {"M": "b-c", "at": "c"},
                "Hd": {"Rh": "d"},
            },
        }
    ],
}


def worked(thrust=-17.0, corner=None):
    """From Rh at d in the load state. M1 is 1 all along the girder."""
    corner = thrust * 4 if corner is None else corner
    d10 = 6 * corner / 2 + 6 * 2 / 3 * (13 * 6**2 / 8) + 4 * corner / 3
    d11 = 6 + 2 * 4 / 3
    x1 = -d10 / d11
    found = {"d10": d10, "d11": d11, "X1": x1, "Mc": corner + x1, "Hd": thrust + x1 / 4}
    return {name: four_digits(value) for name, value in found.items()}


def test_the_formulas_give_the_key():
    assert Paper(variant(FRAME)).lost(worked()) == []


@pytest.mark.parametrize("thrust", [17.0, -8.5, -21.3, -12.9])
def test_a_wrong_reaction_of_the_load_state_costs_once(thrust):
    assert Paper(variant(FRAME)).lost(worked(thrust)) == ["d10"]


def test_a_wrong_ordinate_after_a_right_reaction_costs_once():
    assert Paper(variant(FRAME)).lost(worked(corner=-51.0)) == ["d10"]


def test_a_further_slip_in_the_final_reaction_costs_again():
    answers = worked(-21.3)
    answers["Hd"] *= 1.37
    assert Paper(variant(FRAME)).lost(answers) == ["d10", "Hd"]


def test_the_issued_steps_hold_none_of_the_statics():
    assert len(Paper(variant(FRAME)).record.key.steps) <= 6
