"""Students who work by their own formulas, in their own order, and slip once anywhere in that.

Nothing here comes from the solver. Each function is a student's working: `put` writes a result
down, and `way` picks one of the valid ways to go on.
"""

import math
import random
from collections import Counter

from support.simulated_course import Course, some_factor
from support.students import four_digits


def two_span_beam(put, way, l1, l2, q, F, ratio, xF):
    a, b = xF, l1 - xF
    reduced = put("l2'", l2 / ratio)
    peak = put("M0", F * a * b / l1)
    parabola = put("ql²/8", q * l2**2 / 8)
    first = put("first span", l1 / 6 * peak * (1 + a / l1))
    d10 = put("d10", first + put("second span", reduced / 3 * parabola))
    d11 = put("d11", l1 / 3 + reduced / 3)
    x = put("X1", -d10 / d11)
    moment = put("M_F", peak + x * a / l1)
    # The virtual moments under the load and over b: with a hinge at b, without a, or without b.
    whole = l1 + l2
    under, over = way((a * b / l1, 0), (0, -b), (a * (whole - a) / whole, a * l2 / whole))
    work = a / 3 * under * moment + reduced / 3 * over * (x + parabola)
    work += b / 6 * (under * (2 * moment + x) + over * (moment + 2 * x))
    return {"d10": d10, "d11": d11, "X1": x, "M_F": moment, "w_F": put("w_F", work / 20)}


def three_span_beam(put, way, l1, l2, l3, q, F, ratio):
    first, third = put("l1'", l1 * ratio), put("l3'", l3 * ratio)
    left, middle = put("ql1²/8", q * l1**2 / 8), put("ql2²/8", q * l2**2 / 8)
    peak = put("M0", F * 2 * (l3 - 2) / l3)
    d11, d12, d22 = put("d11", (first + l2) / 3), put("d12", l2 / 6), put("d22", (l2 + third) / 3)
    d10 = put("d10", put("first span", first * left / 3) + l2 * middle / 3)
    d20 = put("d20", l2 * middle / 3 + put("third span", third / 6 * peak * (2 - 2 / l3)))
    determinant = d11 * d22 - d12**2
    x1 = put("X1", (d12 * d20 - d22 * d10) / determinant)
    x2 = put("X2", way((d12 * d10 - d11 * d20) / determinant, -(d20 + d12 * x1) / d22))
    reaction = put("R_b", q * (l1 + l2) / 2 - x1 / l1 + (x2 - x1) / l2)
    deltas = {"d11": d11, "d12": d12, "d22": d22, "d10": d10, "d20": d20}
    return deltas | {"X1": x1, "X2": x2, "R_b": reaction}


def clamped_continuous_beam(put, way, l1, l2, l3, q, F, ratio):
    first, third = put("l_ab", l1 * ratio), put("l3'", l3 * ratio)
    of_force, of_load = put("Fl/8", F * l1 / 8), put("ql²/12", q * l2**2 / 12)
    z11, z12, z22 = (
        put("Z11", 4 / first + 4 / l2),
        put("Z12", 2 / l2),
        put("Z22", 4 / l2 + 3 / third),
    )
    z10, z20 = put("Z10", of_load - of_force), put("Z20", -of_load)
    y1 = put("Y1", (z12 * z20 - z22 * z10) / (z11 * z22 - z12**2))
    y2 = put("Y2", -(z20 + z12 * y1) / z22)
    answers = {"l_ab": first, "Z11": z11, "Z12": z12, "Z22": z22, "Z10": z10, "Z20": z20}
    moments = {"M_ba": put("M_ba", 4 / first * y1 - of_force), "M_cd": put("M_cd", 3 / third * y2)}
    return answers | {"Y1": y1, "Y2": y2} | moments


def gerber_beam(put, way, l1, e, l2, xF, F, q):
    d = put("Rv_d", q * l2 / 2)
    hinge = put("G", q * l2 - d)
    load = F + q * (e + l2)
    if way("a first", "b first") == "a first":
        a = put("Rv_a", (F * (l1 - xF) - hinge * e - q * e**2 / 2) / l1)
        b = put("Rv_b", load - a - d)
    else:
        b = put("Rv_b", (F * xF + hinge * (l1 + e) + q * e * (l1 + e / 2)) / l1)
        a = put("Rv_a", load - b - d)
    over_b = put("M_b", way(-hinge * e - q * e**2 / 2, a * l1 - F * (l1 - xF)))
    from_right = b * (l1 - xF) + d * (l1 + e + l2 - xF) - q * (e + l2) * (l1 - xF + (e + l2) / 2)
    under_load = put("M_F", way(a * xF, from_right))
    greatest = put("M_max", way(q * l2**2 / 8, d**2 / (2 * q)))
    return {"Rv_d": d, "Rv_b": b, "Rv_a": a, "M_b": over_b, "M_F": under_load, "M_max": greatest}


def three_hinged_frame(put, way, l1, l2, h, q, H):
    span = l1 + l2
    if way("a first", "e first") == "a first":
        a = put("Rv_a", q * span / 2 - H * h / span)
        e = put("Rv_e", q * span - a)
    else:
        e = put("Rv_e", q * span / 2 + H * h / span)
        a = put("Rv_a", q * span - e)
    if way("left half", "right half") == "left half":
        left = put("Rh_a", (a * l1 - q * l1**2 / 2) / h)
        right = put("Rh_e", -left - H)
    else:
        right = put("Rh_e", -(e * l2 - q * l2**2 / 2) / h)
        left = put("Rh_a", -right - H)
    at_d = put("M_d", way(right * h, a * span - left * h - q * span**2 / 2))
    forces = {"M_b": put("M_b", -left * h), "M_d": at_d, "N_cd": put("N_cd", way(right, -left - H))}
    return {"Rv_a": a, "Rv_e": e, "Rh_a": left, "Rh_e": right} | forces


def warren_truss(put, way, l, h, F1, F2, H):  # noqa: E741
    sin = h / math.hypot(h, l / 2)
    cos = l / 2 / math.hypot(h, l / 2)
    c = put("Rv_c", (F1 * l + F2 * 1.5 * l + H * h) / (2 * l))
    a = put("Rv_a", F1 + F2 - c)
    ad = put("N_ad", -a / sin)
    ab = put("N_ab", way(H - ad * cos, (a * l / 2 + H * h) / h))
    db = put("N_db", way(-ad, a / sin))
    de = put("N_de", way((ad - db) * cos - H, (F2 * l / 2 - c * l) / h, -(a * l + H * h) / h))
    be = put("N_be", way(F1 / sin - db, (c - F2) / sin))
    return {"Rv_a": a, "Rv_c": c, "N_ad": ad, "N_ab": ab, "N_de": de, "N_db": db, "N_be": be}


WORKINGS = (
    two_span_beam,
    three_span_beam,
    clamped_continuous_beam,
    gerber_beam,
    three_hinged_frame,
    warren_truss,
)


def paper(working, values, seed, slip=None):
    """The answers, and the names of all results. The same seed takes the same ways."""
    chance = random.Random(seed)
    factor = chance.choice((some_factor(chance), some_factor(chance), -1))
    results = []

    def put(name, value):
        results.append(name)
        return four_digits(value * factor if name == slip else value)

    return working(put, lambda *ways: chance.choice(ways), **values), results


def slips_on(working, size):
    """For each slip that shows: its place, and the answers that it costs."""
    course = Course(working.__name__.replace("_", "-"), size)
    values = {student: record.values for student, record in course.records.items()}
    places = paper(working, values["001"], 0)[1]
    for place in (None, *places):
        papers = {s: paper(working, values[s], f"{s}{place}", place)[0] for s in values}
        for marks in course.marked(papers).values():
            lost = [name for name, mark in marks.items() if mark.verdict == "wrong"]
            if place is None:
                assert lost == []
            elif lost:
                yield place, lost


def test_a_slip_anywhere_in_the_students_own_working_costs_one_answer():
    slips = [(working.__name__, *slip) for working in WORKINGS for slip in slips_on(working, 10)]
    dearer = [slip for slip in slips if len(slip[2]) > 1]
    assert len(slips) > 500
    assert max(len(lost) for _, _, lost in slips) <= 2
    assert len(dearer) <= 0.02 * len(slips), str(dearer)


def test_a_misread_value_costs_one_answer_unless_it_makes_another_students_variant():
    outcomes = Counter()
    for working in WORKINGS:
        course = Course(working.__name__.replace("_", "-"), 4)
        # The place of the two-span beam's load follows from its span.
        for name in sorted(course.records["001"].values.keys() - {"xF"}):
            papers = {}
            for student, record in course.records.items():
                values = {**record.values, name: record.values[name] + 0.5}
                if working is two_span_beam:
                    values["xF"] = values["l1"] - 2
                papers[student] = paper(working, values, student)[0]
            for marks in course.marked(papers).values():
                lost = [mark for mark in marks.values() if mark.verdict == "wrong"]
                if not any(mark.doubt == "copied" for mark in lost):
                    outcomes[len(lost) > 1] += 1
    assert outcomes[True] <= 0.05 * outcomes[False], outcomes
