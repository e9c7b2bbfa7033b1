"""What a worksheet says below its figure."""

from support.page_corpus import corpus_variant
from support.problems import beam, variant

from baustatik.output.model.document import Paragraph
from baustatik.output.model.formula import Math, Scripts, Token
from baustatik.output.pages.problem import ProblemPages


def spelled(part):
    """Without the spaces of formulas, and with subscripts after an underscore."""
    if isinstance(part, Math):
        return "".join(map(spelled, part.atoms))
    if isinstance(part, Scripts):
        return f"{spelled(part.base)}_{spelled(part.below)}"
    if isinstance(part, Token):
        return "" if part.kind == "space" else part.text
    return part if isinstance(part, str) else ""


def worksheet(solved):
    blocks = ProblemPages(solved, "en").statement()
    paragraphs = [block.text for block in blocks if isinstance(block, Paragraph)]
    return " ".join("".join(map(spelled, text)) for text in paragraphs)


def test_loads_on_inclined_members_are_explained():
    text = worksheet(corpus_variant("pages/06-gable"))
    assert "horizontal projection: 5kN/m on b–c and 2.5kN/m on c–d." in text
    assert "Perpendicular to the member: 1.2kN/m on b–c and 1.8kN/m on c–d." in text
    assert "on a–b" not in text


def test_releases_and_the_loads_at_them_are_named():
    loads = [{"node": "b", "Fz": 20}, {"member": "b-c", "at": 0, "Fz": 10}]
    supports = {"a": "fixed", "c": "roller"}
    text = worksheet(variant(beam([0, 3, 6], supports, loads, {}, hinges={"b": {"b-c": "Q"}})))
    assert "Member b–c has a shear release at b." in text
    assert "20kN at b acts on the joint, not on member b–c." in text
    assert "10kN at b acts on the end of member b–c." in text


def test_a_plain_beam_needs_no_remark():
    loads = [{"member": "a-b", "qz": [2, 4, 6]}, {"member": "a-b", "at": 6, "Fz": 10}]
    text = worksheet(variant(beam([0, 6], {"a": "fixed"}, loads, {})))
    assert "parabola" not in text and "acts on" not in text


def test_the_reference_stiffness_is_stated_once():
    supports = {"a": "fixed", "b": "roller", "c": "fixed"}
    data = beam([0, 4, 9], supports, [{"member": "a-b", "qz": 10}], {"d": {"delta": [1, 0]}})
    data["members"]["b-c"] = {"EI": 3700}
    data["tasks"].append({"method": "displacement", "ask": {"Z": {"restraint": [1, 0]}}})
    text = worksheet(variant(data))
    assert text.count("3700") == 1
    assert text.count("EI_c=") == 1 and "EI_c=EI_2" in text
