"""What the solution by equilibrium shows, and what it leaves out."""

from support.arithmetic import check_arithmetic
from support.page_corpus import corpus_variant
from support.problems import beam, blocks_of, variant
from support.sources import check_sources

from baustatik.output.model.document import Formulas, Heading, Table
from baustatik.output.print.latex.text_and_math import formula


def lines_of(blocks):
    lines = [line for block in blocks if isinstance(block, Formulas) for line in block.lines]
    return [formula(line, ".") for line in lines]


def headings_of(blocks):
    return [block.text[0] for block in blocks if isinstance(block, Heading)]


def test_the_gable_frame_has_no_slanting_arms_and_sums_its_loads_before_use():
    lines = lines_of(blocks_of(corpus_variant("pages/06-gable"), "en"))
    assert not any(r"\sqrt{19.6}" in line or r"\sqrt{48.4}" in line for line in lines)
    # 5 · 0.9 of snow, and 1.2 of wind.
    assert "+1.2=5.7" in next(line for line in lines if "5.7" in line)


def test_a_few_bars_get_their_zero_bars_but_no_figure_of_all_forces():
    blocks = blocks_of(corpus_variant("pages/04-ktruss"), "en")
    assert "Summary of the bar forces" not in headings_of(blocks)
    (zeros,) = [b for b in blocks if isinstance(b, Table) and ("Rule",) in b.header]
    assert len(zeros.rows) == 4


def test_a_long_hinged_beam_gets_ordinates_and_a_short_one_functions():
    long = headings_of(blocks_of(corpus_variant("pages/07-gerber"), "en"))
    short = headings_of(blocks_of(corpus_variant("library/gerber-beam"), "en"))
    assert "Section forces at the key points" in long
    assert "Section forces in the regions" not in long
    assert "Section forces in the regions" in short


def test_the_peak_under_a_rising_load_is_worked_out_after_any_method():
    loads = [{"member": "a-b", "qz": [0, 18]}]
    asks = {"M": {"max": "M", "on": "a-b"}}
    for method in ("equilibrium", "force"):
        solved = variant(beam([0, 6], {"a": "pin", "b": "roller"}, loads, asks, method))
        blocks = blocks_of(solved, "en")
        check_arithmetic(blocks)
        check_sources(blocks, solved)
        # q l²/(9 √3)
        (line,) = [line for line in lines_of(blocks) if "41.569" in line]
        assert line.count("=") == 2


def test_an_asked_extreme_under_a_point_load_is_stated():
    loads = [{"member": "a-b", "at": 2, "Fz": 30}]
    asks = {"M": {"max": "M", "on": "a-b"}}
    solved = variant(beam([0, 6], {"a": "pin", "b": "roller"}, loads, asks, "equilibrium"))
    # F a b/l
    assert any("max" in line and "=40" in line for line in lines_of(blocks_of(solved, "en")))
