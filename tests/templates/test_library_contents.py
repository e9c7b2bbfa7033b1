"""What the library holds. test_library.py runs `check` on each template."""

from collections import Counter
from functools import cache
from pathlib import Path

import pytest

from baustatik import templates
from baustatik.generator.formats.library import main_method
from baustatik.generator.formats.sheet_file import load_sheet
from baustatik.generator.formats.template import bundled_names, bundled_templates, load_template
from baustatik.generator.variants.parameters import count_variants

SHEETS = Path(templates.__file__).parent / "sheets"
TEXT_KEYS = ("title", "text", "answer", "label")


def entries(data):
    """Every key of a file with its value, at any depth."""
    if isinstance(data, dict):
        yield from data.items()
        data = list(data.values())
    for inner in data if isinstance(data, list) else ():
        yield from entries(inner)


@cache
def words_of(template):
    """The keys and the plain words that set up the structure, its loads and its tasks."""
    data = {key: value for key, value in template.data.items() if key != "parameters"}
    pairs = list(entries(data))
    return {key for key, _ in pairs} | {f"{k}={v}" for k, v in pairs if isinstance(v, str)}


@pytest.mark.parametrize(
    ("method", "least"),
    [
        ("force", 16),
        ("displacement", 12),
        ("influence-line", 8),
        ("virtual-work", 5),
        ("analogy", 5),
        ("equilibrium", 5),
        ("integration", 2),
        ("deflection-line", 2),
        ("determinacy", 1),
    ],
)
def test_each_method_has_enough_numeric_templates_of_its_own(method, least):
    counts = Counter(main_method(t) for t in bundled_templates() if not t.spec.symbols)
    assert counts[method] >= least


@pytest.mark.parametrize("name", bundled_names())
def test_a_template_is_described_in_both_languages_and_has_enough_variants(name):
    template = load_template(name)
    spec = template.spec
    assert spec.title and spec.topic and spec.difficulty and spec.minutes
    for text in (value for key, value in entries(template.data) if key in TEXT_KEYS):
        assert set(text) == {"de", "en"} and text["de"] != text["en"]
    assert spec.symbols or count_variants(spec) >= 1000


@pytest.mark.parametrize("language", ["de", "en"])
def test_no_two_templates_share_a_title(language):
    titles = Counter(template.spec.title[language] for template in bundled_templates())
    assert [title for title, count in titles.items() if count > 1] == []


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("equilibrium", "symbols hinges bar projected"),
        ("integration", "symbols hinges n m qy"),
        ("virtual-work", "symbols hinges bar T dT support kink distance redundants"),
        ("deflection-line", "hinges max u"),
        ("analogy", "hinges n mt reduced_length"),
        ("force", "symbols bar T dT support angle b-c=Q c-d=N redundants=student"),
        ("displacement", "symbols hinges bar T dT support positive=clockwise method=force"),
        ("influence-line", "symbols hinges bar w under=case live train travelling=moment answer"),
    ],
)
def test_each_method_has_its_kinds_of_problem(method, words):
    found = [words_of(template) for template in bundled_templates()]
    held = set().union(*(keys for keys in found if f"method={method}" in keys))
    assert set(words.split()) - held == set()


@pytest.mark.parametrize(
    ("name", "methods"),
    [
        ("sheet-section-forces", {"equilibrium", "integration"}),
        ("sheet-deformations", {"virtual-work", "deflection-line", "analogy"}),
        ("sheet-force", {"force"}),
        ("sheet-displacement", {"displacement"}),
        ("sheet-influence-lines", {"influence-line"}),
    ],
)
def test_an_example_sheet_sets_the_methods_of_its_chapter(name, methods):
    sheet = load_sheet(SHEETS / f"{name}.toml")
    assert set(map(main_method, sheet.templates.values())) == methods
