"""Late answers, corrected files, grading again, and what is kept of the runs before."""

import errno
import itertools
import re
import shlex
import shutil
from pathlib import Path

import pytest
from filelock import FileLock
from support.commands import baustatik, pdf_text
from support.course_files import stamps
from support.term import (
    ANNA,
    JOERG,
    KIM,
    Graded,
    edit_record,
    issue_record,
    overrides,
    read_rows,
    right,
    row,
    table,
    text_file,
    without_charts,
)

import baustatik as api
from baustatik.course import grade as use_case

ON_TIME = {ANNA: 10, JOERG: 4}
WITH_LATE = ON_TIME | {KIM: 10}


@pytest.fixture
def out(tmp_path, monkeypatch):
    without_charts(monkeypatch)
    return issue_record(tmp_path / "my course" / "out")


@pytest.fixture
def first(out):
    return table(out.parent / "first.csv", row(out, ANNA), row(out, JOERG, "1.M_a", "1.R_b"))


@pytest.fixture
def late(out):
    return text_file(out.parent / "late" / f"{KIM}.txt", right(out, KIM))


def follow(message):
    """Runs the command that a message names."""
    _, _, *arguments = shlex.split(re.search(r"`(baustatik grade [^`]*)`", message)[1])
    return Graded(*arguments)


def earlier(out):
    return sorted(path.name for path in out.glob("earlier-results/*"))


def test_add_keeps_what_was_there_and_later_values_count(out, first, late):
    assert Graded(out, first).changes == []
    run = Graded(out, "--add", late)
    assert (run.points, run.err) == (WITH_LATE, "")
    correction = table(out.parent / "correction.csv", {"id": ANNA, "2.R_b": 0})
    run = Graded(out, correction, "--add")
    assert (run.points, run.causes) == (WITH_LATE | {ANNA: 7}, [])
    assert [change["answer"] for change in run.changes] == ["2.R_b", "total"]


def test_adding_a_file_twice_changes_nothing_and_undoes_no_correction(out, first):
    Graded(out, first)
    Graded(out, table(out.parent / "correction.csv", {"id": ANNA, "2.R_b": 0}), "--add")
    moved = shutil.copy(first, out.parent.parent)
    kept = sorted(out.glob("*/*"))
    for arguments in [(first, "--add"), (moved, "--add"), ()]:
        run = Graded(out, *arguments)
        assert (run.points[ANNA], run.changes, run.causes) == (7, [], [])
    assert sorted(out.glob("*/*")) == kept and earlier(out) == ["001"]


def test_grading_again_needs_neither_the_originals_nor_the_folders_place(
    out, first, late, tmp_path
):
    Graded(out, first, late.parent)
    moved = out.rename(tmp_path / "elsewhere")
    shutil.rmtree(out.parent)
    shutil.rmtree(moved / "results")
    run = Graded(moved)
    assert (run.points, run.err) == (WITH_LATE, "")


def test_grading_again_follows_an_amendment_and_finds_a_late_student(out, first):
    twin = issue_record(out.with_name("twin"))
    issue_record(twin, {"0045678": "Ida Spät"})
    early = table(out.parent / "early.csv", row(twin, "0045678"))
    assert Graded(out, first, early).causes == ["unknown_id"]
    issue_record(out, {"0045678": "Ida Spät"})
    edit_record(out, lambda data: data["sheet"].update(exam={}))
    run = Graded(out)
    assert (run.points, run.causes) == (ON_TIME | {"0045678": 10}, [])
    totals = [(c["id"], c["verdict"]) for c in run.changes if c["answer"] == "total"]
    assert totals == [(ANNA, "1.0"), (JOERG, "5.0"), ("0045678", "1.0")]


@pytest.mark.parametrize("has_moved", [False, True])
def test_an_original_that_has_changed_is_named_with_the_remedy(out, first, late, has_moved):
    Graded(out, first, late.parent)
    course = out.parent.rename(out.parent.with_name("moved")) if has_moved else out.parent
    out = course / "out"
    table(course / "first.csv", row(out, ANNA), row(out, JOERG))
    run = Graded(out)
    assert run.points == WITH_LATE and "first.csv" in run.err
    run = follow(run.err)
    assert (run.points[JOERG], run.err) == (10, "")
    text_file(course / "late" / f"{ANNA}.txt", {"1.M_a": 0})
    text_file(course / "late" / ANNA / "more" / f"{KIM}.txt", {"2.M_a": 0})
    err = Graded(out).err
    assert f"{ANNA}.txt" in err
    assert follow(err).points == {ANNA: 8, JOERG: 10, KIM: 10}


def test_a_corrected_file_leaves_no_complaint(out):
    path = out.parent / "answers.csv"
    typo = row(out, JOERG) | {"id": "0023465"}
    table(path, row(out, ANNA, note="x") | {"2.R_b": 0}, typo)
    assert Graded(out, path).causes == ["unknown_column", "unknown_id"]
    table(path, row(out, ANNA), row(out, JOERG))
    run = Graded(out, path, "--add")
    assert (run.points, run.causes, run.err) == ({ANNA: 10, JOERG: 10}, [], "")
    table(path, row(out, ANNA, note="x") | {"2.R_b": 0}, typo)
    assert Graded(out, path, "--add").points == {ANNA: 7, JOERG: 10}


def test_a_renamed_file_leaves_no_complaint(out, first):
    wrong = text_file(out.parent / "answers.txt", right(out, KIM))
    assert Graded(out, first, wrong).causes == ["unknown_id"]
    run = Graded(out, wrong.rename(wrong.with_stem(KIM)), "--add")
    assert (run.points, run.causes) == (WITH_LATE, [])


def test_a_name_that_is_used_again_loses_neither_values_nor_an_open_complaint(out):
    path = out.parent / "late.csv"
    Graded(out, table(path, row(out, ANNA), row(out, JOERG) | {"id": "99"}))
    run = Graded(out, table(path, row(out, KIM)), "--add")
    assert (run.points, run.causes) == ({ANNA: 10, KIM: 10}, ["unknown_id"])
    assert f"still count for {ANNA} Anna Beispiel" in run.err
    assert "still count" not in Graded(out).err
    assert follow(run.err).points == {KIM: 10}


def test_a_corrected_id_gives_the_other_student_their_own_answers_back(out, first):
    Graded(out, first)
    path = out.parent / "late.csv"
    assert Graded(out, table(path, row(out, KIM) | {"id": ANNA}), "--add").points[ANNA] < 10
    run = Graded(out, table(path, row(out, KIM)), "--add")
    assert (run.points, run.causes, run.err) == (WITH_LATE, [], "")


def test_a_file_that_is_renamed_to_its_owner_no_longer_counts_for_the_other(out):
    wrong = text_file(out.parent / "late" / f"{ANNA}.txt", right(out, KIM))
    assert list(Graded(out, wrong.parent).points) == [ANNA]
    wrong.rename(wrong.with_stem(KIM))
    assert Graded(out, wrong.parent, "--add").points == {KIM: 10}
    assert Graded(out).err == ""


def test_forgetting_add_twice_is_said_until_all_have_their_marks_again(out, late):
    Graded(out, table(out.parent / "first.csv", row(out, ANNA)))
    Graded(out, table(out.parent / "second.csv", row(out, JOERG)))
    run = follow(Graded(out, late).err)
    assert run.points == {JOERG: 10, KIM: 10} and f"{ANNA} had marks" in run.err
    assert f"{ANNA} had marks" in baustatik("total", out, "--out", out.parent / "term.csv").err
    run = follow(run.err)
    assert (run.points, run.err) == ({ANNA: 10, JOERG: 10, KIM: 10}, "")


def test_deleting_the_earlier_results_ends_that_warning(out, first, late):
    Graded(out, first)
    Graded(out, late)
    assert "had marks" in Graded(out).err
    shutil.rmtree(out / "earlier-results" / "001")
    assert Graded(out).err == ""


def test_without_add_the_losers_are_named_and_the_remedy_restores_them(out, first, late):
    assert baustatik("grade", out, first, "--engine", "typst").status == 0
    before = (out / "results" / "results.csv").read_bytes()
    first.unlink()
    run = Graded(out, late)
    assert run.points == {KIM: 10}
    assert f"{ANNA} Anna Beispiel, {JOERG} Jörg Müller" in run.err
    aside = out / "earlier-results" / "001"
    assert (aside / "results.csv").read_bytes() == before
    assert "4 of 10 points" in pdf_text(aside / "feedback" / f"{JOERG}.pdf")
    assert follow(run.err).points == WITH_LATE
    assert Graded(out, aside).points == ON_TIME


def test_a_student_who_loses_only_some_answers_is_named_too(out, first):
    Graded(out, first)
    fewer = table(out.parent / "fewer.csv", row(out, ANNA, "1.M_a"), row(out, JOERG))
    err = Graded(out, fewer).err
    assert "Anna" in err and "Jörg" not in err


def test_each_changed_mark_is_listed(out, first):
    Graded(out, first)
    overrides(out, f"{ANNA},1.M_a,0.5,", f"{ANNA},2.M_a,3,")
    run = baustatik("grade", out, "--no-feedback")
    assert f"{ANNA}  Anna Beispiel  10 of 10 -> 8.5 of 10  (1.M_a)" in run.out
    listed = read_rows(out / "results" / "changes.csv")
    assert [(r["id"], r["answer"], r["points_before"], r["points"]) for r in listed] == [
        (ANNA, "1.M_a", "2", "0.5"),
        (ANNA, "total", "10", "8.5"),
    ]
    assert "No mark differs" in baustatik("grade", out, "--no-feedback").out
    assert read_rows(out / "results" / "changes.csv") == [] and earlier(out) == ["001"]


def test_a_new_title_makes_the_feedback_again(out, first):
    baustatik("grade", out, first, "--engine", "typst")
    edit_record(out, lambda data: data["sheet"].update(title="Frames"))
    baustatik("grade", out, "--engine", "typst")
    assert "Frames" in pdf_text(out / "results" / "feedback" / f"{ANNA}.pdf")


def as_first_release(out):
    """It wrote the same tables, and nothing else."""
    shutil.rmtree(out / "kept-answers")
    for name in ("run.json", "changes.csv"):
        (out / "results" / name).unlink()


def test_the_marks_of_the_first_release_survive_add_and_grading_again(out, first, late):
    Graded(out, first)
    as_first_release(out)
    first.unlink()
    again = shutil.copytree(out, out.with_name("again"))
    replaced = shutil.copytree(out, out.with_name("replaced"))
    run = Graded(out, late, "--add")
    assert run.points == WITH_LATE and "read back from marks.csv" in run.err
    assert Graded(out).err == ""
    assert {change["id"] for change in run.changes} == {KIM}
    run = Graded(again)
    assert (run.points, run.changes) == (ON_TIME, [])
    assert follow(Graded(replaced, late).err).points == WITH_LATE


def test_what_the_first_release_did_not_write_down_keeps_its_mark(out):
    """A unit in the header, and a row whose cells had shifted."""
    path = out.parent / "units.csv"
    moment = right(out, JOERG)["1.M_a"]
    newtons = 1000 * right(out, ANNA)["1.R_b"]
    path.write_text(f"id,1.M_a,1.R_b [N]\n{ANNA},,{newtons}\n{JOERG},{moment},1,5\n")
    assert Graded(out, path).points == {ANNA: 2, JOERG: 0}
    as_first_release(out)
    run = Graded(out)
    assert (run.points, run.changes) == ({ANNA: 2, JOERG: 0}, [])
    assert "kept_mark" in run.causes
    run = Graded(out, path, "--add")
    assert run.points == {ANNA: 2, JOERG: 0} and "kept_mark" not in run.causes


@pytest.mark.parametrize("add", [True, False], ids=["add", "replace"])
@pytest.mark.parametrize("is_first_release", [False, True], ids=["today", "first release"])
def test_a_failure_at_each_write_loses_nothing(
    out, first, late, monkeypatch, add, is_first_release
):
    monkeypatch.setattr(
        "baustatik.course.feedback_folder.typeset",
        lambda pages, *_: [repr(p).encode() for p in pages],
    )
    baustatik("grade", out, first, "--engine", "typst")
    if is_first_release:
        as_first_release(out)
    first.unlink()
    names = ("results.csv", f"feedback/{ANNA}.pdf")
    before = {name: (out / "results" / name).read_bytes() for name in names}
    rename = Path.replace
    for failing in itertools.count():
        copy = shutil.copytree(out, out.with_name(f"copy-{failing}"))
        command = ("grade", copy, late, "--engine", "typst", *["--add"] * add)
        writes = itertools.count()

        def fail(path, target, writes=writes, failing=failing):
            if next(writes) == failing:
                raise OSError(errno.ENOSPC, "No space left on device")
            return rename(path, target)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "replace", fail)
            if baustatik(*command).status == 0:
                break
        run = baustatik(*command)
        assert "nothing handed in -> 10 of 10" in run.out and earlier(copy) == ["001"]
        aside = copy / "earlier-results" / "001"
        assert {name: (aside / name).read_bytes() for name in names} == before
        assert (Graded(copy) if add else follow(run.err)).points == WITH_LATE
    assert failing >= 12


def test_a_run_without_add_that_is_interrupted_drops_nothing(out, first, late, monkeypatch):
    Graded(out, first)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("baustatik.course.feedback_folder.update_feedback", interrupt)
        assert baustatik("grade", out, late).status == 130
    assert Graded(out, late, "--add").points == WITH_LATE


def test_two_runs_at_once_are_refused(out, first):
    with FileLock(out / ".lock"):
        run = baustatik("grade", out, first)
    assert run.status == 2 and "another run" in run.err and not (out / "results").exists()


def test_the_api_writes_nothing(out, first):
    before = stamps(out)
    assert api.grade(out, first)[ANNA].points == 10
    assert stamps(out) == before


def test_damaged_records_are_named_and_their_remedies_work(out, first):
    assert "no answers are kept" in baustatik("grade", out).err
    Graded(out, first)
    for name in ("kept-answers/index.json", "results/run.json"):
        for content in ("{", '{"format": 1, "files": [{"digest": "../x"}]}'):
            (out / name).write_text(content)
            run = baustatik("grade", out)
            assert run.status == 2 and str(out / name) in run.err and "delete it" in run.err
        (out / name).write_text('{"format": 2}')
        assert "Upgrade" in baustatik("grade", out).err
        (out / name).unlink()
        run = Graded(out)
        assert (run.points, run.changes) == (ON_TIME, [])
    (copy,) = out.glob("kept-answers/*first.csv")
    copy.write_text("edited")
    assert Graded(out).points == ON_TIME
    copy.unlink()
    first = first.rename(first.with_stem("renamed"))
    assert "missing or has been edited" in baustatik("grade", out).err
    assert Graded(out, first).points == ON_TIME


def test_nothing_that_holds_the_key_or_results_is_taken_for_answers(out, first, late):
    Graded(out, first)
    Graded(out, late)
    for path in (out.parent, out / "kept-answers", out / "earlier-results/001/results.csv"):
        assert baustatik("grade", out, path).status == 2


def test_a_large_course_is_marked_by_the_workers(out, first, monkeypatch):
    jobs = []
    sharing = use_case.Workers.map

    def watched(workers, *arguments):
        jobs.append(workers.jobs)
        return sharing(workers, *arguments)

    monkeypatch.setattr(use_case.Workers, "map", watched)
    assert Graded(out, first, "--jobs", 2).points == ON_TIME
    assert jobs == []
    monkeypatch.setattr(use_case, "STUDENTS_FOR_ONE_PROCESS", 2)
    assert Graded(out, first, "--jobs", 2).points == ON_TIME
    assert jobs == [2]
