"""The bars of docs/grading.md, on a smaller course than the one that `make marks` reports."""

from collections import Counter

from support.simulated_course import CHEATS, earned, tally

from baustatik.generator.formats.template import bundled_names


def test_slips_cost_one_answer_hints_are_true_and_cheats_earn_little():
    counts = sum((tally(template, size=3) for template in bundled_names()), Counter())
    assert counts["slips"] > 1000
    assert counts["slips that cost one answer"] >= 0.98 * counts["slips"]
    assert counts["misreadings that cost one answer"] >= 0.8 * counts["misreadings"]
    assert counts["papers with its hint"] >= 0.75 * counts["papers with a known mistake"]
    assert counts["false hints"] < 0.01 * counts["hints"]
    assert counts["papers that lose less"] <= 0.03 * counts["papers with two slips"]
    assert counts["of those, listed for review"] == counts["papers that lose more"]
    for cheat in CHEATS:
        assert earned(counts, cheat, "correct", "carried", "wrong") <= 0.1, cheat
