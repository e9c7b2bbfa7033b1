"""An amendment that is broken off at each of its writes and deletes in turn."""

import errno
from itertools import count
from pathlib import Path

import pytest
from support.amending import SHEET, Course
from support.course_files import stamps, students_of

from baustatik.course import amend, page_files

OLD_NAME, NEW_NAME = [("17", "Erika Mustermann")], [("17", "Erika Beispiel")]


@pytest.fixture(autouse=True)
def typeset_each_document_once(monkeypatch):
    """The same few pages are made a hundred times here."""
    made, typeset = {}, page_files.typeset

    def remembering(documents, engine, layout, *_):
        for document in documents:
            if repr(document) not in made:
                (made[repr(document)],) = typeset([document], engine, layout)
        return [made[repr(document)] for document in documents]

    monkeypatch.setattr(page_files, "typeset", remembering)
    monkeypatch.setattr(amend, "typeset", remembering)


def content(course):
    """All but the record of the amendments, which holds their time."""
    names = [name for name in stamps(course.out) if not name.startswith(("amend", "issued"))]
    return {name: (course.out / name).read_bytes() for name in names}, students_of(course.out)


def amend_until(course, last):
    """The disk fails for good at this write or delete. False if the run had fewer."""
    steps = count()

    def failing(real):
        def step(path, *arguments, **keywords):
            is_ours = course.out in path.parents and path.name != ".lock"
            # A write ends by deleting its partial file, which is no step of its own.
            is_tidying = real.__name__ == "unlink" and path.suffix == ".partial"
            if is_ours and not is_tidying and next(steps) >= last:
                raise OSError(errno.EIO, "provoked")
            return real(path, *arguments, **keywords)

        return step

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "replace", failing(Path.replace))
        patch.setattr(Path, "unlink", failing(Path.unlink))
        run = course.amend(NEW_NAME)
    assert run.status == 0 or "provoked" in run.err
    return run.status != 0


def test_no_stale_page_outlives_a_crash_at_any_step(tmp_path):
    (tmp_path / "start").mkdir()
    start = Course.written(tmp_path / "start")
    start.issue(OLD_NAME)
    start.set('void = ["w"]')
    undisturbed = start.copy(tmp_path / "undisturbed")
    undisturbed.amend(NEW_NAME)
    old, new = content(start), content(undisturbed)
    outcomes = []
    for last in count():
        course = start.copy(tmp_path / f"crash-{last}")
        if not amend_until(course, last):
            break
        is_settled = students_of(course.out) == new[1]
        outcomes.append(is_settled)
        # Even before the next run, whatever is there fits issued.json.
        assert content(course)[0].items() <= (new if is_settled else old)[0].items()

        plain = course.copy(tmp_path / f"plain-{last}")
        if not is_settled:
            plain.sheet.write_text(SHEET)
        assert plain.issue(NEW_NAME).status == 0
        assert content(plain) == (new if is_settled else old)

        assert course.amend(NEW_NAME).status == 0
        assert (
            content(course) == new and stamps(course.out).keys() == stamps(undisturbed.out).keys()
        )
        assert (course.out / "amendments.txt").read_text("utf-8").count("Amendment") == 1
        backup = course.out / "amendments" / "before-1.json"
        assert backup.read_bytes() == (start.out / "issued.json").read_bytes()
    # Three pages, their sources, two print files and two forms are deleted, and written again.
    assert outcomes.count(False) > 10 and outcomes.count(True) > 10
