"""`baustatik check`"""

import json
import re
import shlex

import pytest
from support.commands import ENGINES, baustatik, pdf_text
from support.course_files import propped, sheet_file, write_template

SMALL = {"l": [4, 6, 8], "q": [12, 20]}


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def report(folder, problem, *flags):
    run = baustatik("check", write_template(folder, problem), "--json", "--engine", "typst", *flags)
    return run, json.loads(run.out)["templates"][0]


def test_ranges_and_the_number_of_variants_are_exact_for_a_small_template(tmp_path):
    run, found = report(tmp_path, propped(SMALL))
    assert (run.status, run.err) == (0, "")
    assert (found["draws"], found["rejected"], found["distinct"], found["possible"]) == (
        200,
        0,
        6,
        6,
    )
    moment = {"least": -20 * 8**2 / 8, "greatest": -12 * 4**2 / 8, "unit": "kNm"}
    assert found["answers"]["M_a"] == pytest.approx(moment)


def test_rejections_are_counted_with_their_reason_and_lower_the_estimate(tmp_path):
    parameters = {"l": {"from": 4, "to": 8}, "q": {"from": 11, "to": 40}, "F": [0, 20, 30, 40]}
    parameters["x"] = {"from": 1, "to": "l - 1"}
    loads = [{"member": "a-b", "qz": "q"}, {"member": "a-b", "at": "x", "Fz": "F"}]
    problem = propped(parameters, loads=loads, variants={"require": ["q > 20"]})
    _, found = report(tmp_path, problem)
    assert found["reasons"]["other steps than usual"] == pytest.approx(200 / 4, abs=15)
    assert found["possible"] == pytest.approx(sum(range(3, 8)) * 20 * 3, rel=0.15)


def test_a_failure_comes_with_the_command_that_repeats_it(tmp_path):
    loads = [{"member": "a-b", "at": 5, "Fz": "q"}]
    run, found = report(tmp_path, propped(SMALL, loads=loads), "--variants", 20)
    assert run.status == 2 and 0 < len(found["failures"]) < 20
    assert run.err.count("lies outside member") == 1
    again = baustatik(*shlex.split(re.search(r"repeat it with: baustatik (.*)", run.err)[1]))
    assert again.status == 2 and again.err.strip() in run.err


@pytest.mark.parametrize(
    "fault",
    [
        {"text": {"de": "gut", "en": "an $ open formula"}},
        {"variants": {"require": ["l > 100"]}},
        {"supports": {"a": "roller", "b": "roller"}},
        {"nodez": {}},
    ],
)
def test_a_faulty_template_fails_and_the_others_are_still_checked(tmp_path, fault):
    path = write_template(tmp_path, propped(SMALL) | fault)
    run = baustatik("check", path, "beam-on-spring", "--variants", 5, "--engine", "typst")
    assert run.status == 2 and "own.toml" in run.err
    assert "own: FAILED" in run.out and "beam-on-spring: ok" in run.out


def test_a_template_without_parameters_has_one_variant(tmp_path):
    run, found = report(tmp_path, propped({"l": 6, "q": 10}))
    assert (run.status, run.err, found["possible"]) == (0, "", 1)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_contact_sheet_shows_the_extreme_variants_of_a_sheets_templates(tmp_path, engine):
    write_template(tmp_path, propped(SMALL))
    run = baustatik("check", sheet_file(tmp_path, "own"), "--language", "en", "--engine", engine)
    assert run.status == 0
    text = pdf_text(tmp_path / "contact-sheet.pdf")
    for end, reaction in (("least", 3 / 8 * 12 * 4), ("greatest", 3 / 8 * 20 * 8)):
        seed = re.search(rf"Seed (\d+): {end} R.b", text)[1]
        solved = json.loads(baustatik("solve", "own.toml", "--seed", seed, "--json").out)
        assert solved["answers"]["R_b"] == pytest.approx(reaction)
