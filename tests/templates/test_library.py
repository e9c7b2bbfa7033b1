"""The bundled library: what it must hold, and `check` on each template."""

import os
from collections import Counter

import pytest
from support.labels import check_labels
from support.problems import blocks_of

from baustatik.course.check import check_template
from baustatik.generator.fairness.survey import survey
from baustatik.generator.formats.library import methods_of
from baustatik.generator.formats.template import bundled_names, bundled_templates, load_template
from baustatik.generator.variants.variant import draw_variant
from baustatik.output.language.wording import catalogue

IN_CI = bool(os.environ.get("CI"))
LEAST_FOR_METHOD = {
    "force": 16,
    "displacement": 12,
    "influence-line": 8,
    "virtual-work": 5,
    "analogy": 5,
    "equilibrium": 5,
    "integration": 2,
    "deflection-line": 2,
}


def test_the_library_covers_two_semesters():
    templates = bundled_templates()
    counts = Counter(method for template in templates for method in methods_of(template))
    assert len(templates) >= 55
    assert not Counter(LEAST_FOR_METHOD) - counts


@pytest.mark.parametrize("name", bundled_names())
def test_a_template_is_described_and_passes_its_check(name):
    template = load_template(name)
    spec = template.spec
    assert set(template.data["title"]) == {"de", "en"} and spec.difficulty and spec.minutes
    assert spec.topic in catalogue("de", "topic") and spec.variants.fair
    found = check_template(200, "de", template)[0] if IN_CI else survey(template, 20)
    assert not found.failures and not found.warnings
    # Few draws give only a rough estimate of the share that is fair.
    assert spec.symbols or found.possible >= (1000 if IN_CI else 700)
    assert found.copyable <= (0.1 if IN_CI else 0.2)
    for extreme in found.extremes if IN_CI else found.extremes[:1]:
        assert check_labels(blocks_of(draw_variant(template, extreme.seed)))
