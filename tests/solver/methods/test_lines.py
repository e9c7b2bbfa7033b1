"""The hand steps of influence lines and deflection lines, against closed formulas."""

import math

import pytest
from support.problems import beam, variant

SIMPLE = {"a": "pin", "b": "roller"}
EI = 1000


def working_of(problem):
    return variant(problem).parts[0].working


def evaluation_of(xs, supports, of, under, extreme, **traffic):
    ask = {"S": {"influence": of, "under": under, "extreme": extreme}}
    working = working_of(beam(xs, supports, [], ask, "influence-line", task=traffic))
    (found,) = working.evaluations.values()
    return found


def train(*axles):
    return [{"at": at, "Fz": force} for at, force in axles]


def test_each_load_of_a_train_is_tried_on_the_peak():
    axles = [(0, 70), (1.5, 120), (4.3, 90)]
    worst = evaluation_of(
        [0, 10], SIMPLE, {"M": "a-b", "at": 4}, "train", "max", train=train(*axles)
    )

    def moment(position):
        places = [(position + at, force) for at, force in axles if 0 < position + at < 10]
        return sum(force * min(0.6 * x, 0.4 * (10 - x)) for x, force in places)

    placings = worst.train.candidates(worst)
    assert [placing.anchor.number for placing in placings] == [3, 2, 1]
    assert [placing.position.value for placing in placings] == pytest.approx([-0.3, 2.5, 4])
    assert [placing.total.value for placing in placings] == pytest.approx(
        [moment(-0.3), moment(2.5), moment(4)]
    )
    assert worst is placings[1]


def test_a_train_is_tried_on_the_crest_of_each_span():
    """Over two equal spans, M_b = −F l/4 · (ξ − ξ³), which is least at ξ = 1/√3."""
    supports = SIMPLE | {"c": "roller"}
    of = {"M": "a-b", "at": "b"}
    worst = evaluation_of([0, 6, 12], supports, of, "train", "min", train=train((0, 50)))
    placings = worst.train.candidates(worst)
    crest = 6 / math.sqrt(3)
    assert all(placing.is_level for placing in placings)
    assert [placing.position.value for placing in placings] == pytest.approx([crest, 12 - crest])
    least = -50 * 6 / (6 * math.sqrt(3))
    assert [placing.total.value for placing in placings] == pytest.approx([least, least])


def test_a_live_load_ends_at_the_zero_of_a_curved_line():
    """Left of x = 0.9 l in the first of two equal spans, η/l = 0.1 ξ − 0.225 (ξ − ξ³)."""
    supports = SIMPLE | {"c": "roller"}
    found = evaluation_of([0, 10, 20], supports, {"M": "a-b", "at": 9}, "live", "min", live=1)
    (zero,) = found.zeros
    assert zero.x.value == pytest.approx(10 * math.sqrt(5 / 9))


@pytest.mark.parametrize("backwards", [False, True])
def test_overhangs_and_rotations_need_no_virtual_load(backwards):
    """A span of 6 m has q = 10, and its overhangs of 2 m are unloaded: φ = q l³ / (24 EI)."""
    names = ["b-a", "c-b", "d-c"] if backwards else ["a-b", "b-c", "c-d"]
    loads = [{"member": names[1], "qz": 10}]
    asks = {"phi": {"phi": "c"}}
    problem = beam([0, 2, 8, 10], {"b": "pin", "c": "roller"}, loads, asks, "deflection-line")
    working = working_of(problem | {"members": {name: {} for name in names}})
    rotation = 10 * 6**3 / (24 * EI)
    tips = [line.tip.result.value for line in working.deflections.lines.values() if line.tip]
    assert working.deflections.by_work == []
    assert working.answers["phi"].value == pytest.approx(rotation)
    assert tips == pytest.approx([-2 * rotation, -2 * rotation])


def test_the_tip_of_a_loaded_overhang():
    """w = F a² (l + a) / (3 EI)"""
    asks = {"w": {"w": "b-c", "at": 2}}
    working = working_of(beam([0, 6, 8], SIMPLE, [{"node": "c", "Fz": 9}], asks, "deflection-line"))
    assert working.deflections.by_work == []
    assert working.answers["w"].value == pytest.approx(9 * 2**2 * 8 / (3 * EI))


def test_the_largest_deflection_of_a_propped_cantilever_has_its_equation():
    """w = q l⁴ / (48 EI) · (3 ξ² − 5 ξ³ + 2 ξ⁴), which is greatest at ξ = (15 − √33) / 16."""
    loads = [{"member": "a-b", "qz": 10}]
    asks = {"w": {"max": "w", "on": "a-b"}}
    working = working_of(
        beam([0, 6], {"a": "fixed", "b": "roller"}, loads, asks, "deflection-line")
    )
    (summit,) = working.summits
    size = 10 * 6**4 / (48 * EI)
    powers = [step.value for step in summit.span.powers(summit.xi.value)]
    assert powers == pytest.approx([0, 0, 3 * size, -5 * size, 2 * size])
    assert summit.x.value == pytest.approx(6 * (15 - math.sqrt(33)) / 16)


def test_a_column_shortens_under_loads_along_it():
    """At x = 1 of 4 m, EA · w = q (l x − x²/2) + F x, with F above that place."""
    loads = [{"member": "a-b", "qz": 12}, {"member": "a-b", "at": 3, "Fz": 20}]
    asks = {"w": {"w": "a-b", "at": 1}}
    problem = beam([0, 0], {"a": "fixed"}, loads, asks, "deflection-line", {"EI": EI, "EA": 5000})
    working = working_of(problem | {"nodes": {"a": [0, 0], "b": [0, -4]}})
    assert working.answers["w"].value == pytest.approx((12 * 3.5 + 20) / 5000)
