"""Whatever stops a run, the issued variants stay as they are and the next run completes the work."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pikepdf
import pytest
from support.course_files import issue, sheet_file, students_of

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and a shell")
COPIES = 8
RUN_MAIN = "import sys; from baustatik.cli.main import run_program; sys.exit(run_program())"
# Beside another thread, workers start afresh, as they always do on Windows and macOS.
WITH_A_THREAD = (
    "import threading; threading.Thread(target=threading.Event().wait, daemon=True).start(); "
)
STARTS = {"fork": "", "spawn": WITH_A_THREAD}


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    sheet = sheet_file(folder, "beam-on-spring")
    assert issue(sheet, COPIES, folder / "out").status == 0
    return sheet, folder / "out"


@pytest.fixture
def sheet(undisturbed):
    return undisturbed[0]


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def completes(undisturbed, out):
    """Runs again, and holds the folder against that of a run which nothing disturbed."""
    sheet, expected = undisturbed

    def check():
        assert issue(sheet, COPIES, out).status == 0
        assert {p.relative_to(out) for p in out.rglob("*")} == {
            p.relative_to(expected) for p in expected.rglob("*")
        }
        for name in ("issued.json", "key.csv", "answers.csv"):
            assert (out / name).read_bytes() == (expected / name).read_bytes()
        for path in out.rglob("*.pdf"):
            with pikepdf.open(path) as pdf, pikepdf.open(expected / path.relative_to(out)) as other:
                assert len(pdf.pages) == len(other.pages)

    return check


@pytest.fixture
def pdflatex(tmp_path, monkeypatch):
    """Puts a script in the place of pdflatex, on a machine with or without TeX."""

    def install(body):
        (tools := tmp_path / "bin").mkdir()
        for name, script in (("pdflatex", body), ("kpsewhich", 'echo "$@"')):
            (tools / name).write_text(f"#!/bin/sh\n{script}\n")
            (tools / name).chmod(0o755)
        monkeypatch.setenv("PATH", f"{tools}{os.pathsep}{os.environ['PATH']}")

    return install


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


def command(sheet, out, engine, jobs, program=RUN_MAIN):
    flags = ["--copies", COPIES, "--out", out, "--engine", engine, "--jobs", jobs]
    return [sys.executable, "-c", program, "sheets", *map(str, [sheet, *flags])]


@pytest.mark.parametrize("method", STARTS)
def test_a_process_is_copied_only_where_it_has_no_other_thread(method):
    program = "from baustatik.course.workers import start_method; print(start_method())"
    told = subprocess.check_output([sys.executable, "-c", STARTS[method] + program], text=True)
    assert told.strip() == (method if sys.platform == "linux" else "spawn")


@pytest.mark.parametrize("method", STARTS)
def test_workers_give_the_same_folder_however_they_start(completes, sheet, out, method):
    subprocess.run(command(sheet, out, "typst", 2, STARTS[method] + RUN_MAIN), check=True)
    assert len(list((out / "solutions").glob("*.pdf"))) == COPIES
    completes()


@pytest.fixture(params=STARTS)
def stuck_run(request, sheet, out, tmp_path, pdflatex):
    """A run in which each job waits in pdflatex. Gives it with each pdflatex's and job's process."""
    (marks := tmp_path / "marks").mkdir()
    (scratch := tmp_path / "scratch").mkdir()
    pdflatex(f'touch "{marks}/$$-$PPID"; exec sleep 100')

    @contextmanager
    def start(jobs):
        with subprocess.Popen(
            command(sheet, out, "latex", jobs, STARTS[request.param] + RUN_MAIN),
            stderr=subprocess.PIPE,
            text=True,
            env={**os.environ, "TMPDIR": str(scratch)},
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as run:
            try:
                wait_for(lambda: len(list(marks.iterdir())) == jobs)
                yield run, [tuple(map(int, mark.name.split("-"))) for mark in marks.iterdir()]
            finally:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(run.pid, signal.SIGKILL)

    return start


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_ends_every_process_and_loses_nothing(stuck_run, completes, tmp_path, out, jobs):
    with stuck_run(jobs) as (run, processes):
        os.killpg(run.pid, signal.SIGINT)
        message = run.communicate(timeout=60)[1]
        assert run.returncode == 130
        assert message.startswith("baustatik: interrupted") and message.count("\n") == 1
        wait_for(lambda: not any(is_running(pid) for pair in processes for pid in pair))
    assert not list((tmp_path / "scratch").iterdir())
    assert len(students_of(out)) == COPIES
    completes()


def test_a_killed_worker_is_reported(stuck_run, completes):
    with stuck_run(2) as (run, processes):
        os.kill(processes[0][1], signal.SIGKILL)
        message = run.communicate(timeout=60)[1]
        assert run.returncode == 1
        assert "worker process was killed" in message and "Traceback" not in message
    completes()


def test_a_second_run_is_refused_and_a_killed_run_blocks_nothing(stuck_run, completes, sheet, out):
    with stuck_run(2) as (run, processes):
        before = (out / "issued.json").read_bytes()
        second = issue(sheet, COPIES + 1, out)
        assert second.status == 2 and "another run" in second.err and str(out) in second.err
        assert (out / "issued.json").read_bytes() == before
        run.kill()
        wait_for(lambda: not any(is_running(pid) for pair in processes for pid in pair))
    (out / "worksheets").mkdir(exist_ok=True)
    (out / "worksheets" / ".001.pdf.123.partial").write_text("half a file")
    completes()


@pytest.mark.parametrize(
    ("script", "told"),
    [
        ("echo '! Emergency stop.' > sheet.log; exit 1", "pdflatex failed (Emergency stop.)"),
        ("exit 0", "pdflatex failed"),
        ("echo nonsense > sheet.pdf", "damaged PDF"),
        ("exec sleep 100", "did not finish in 2 s"),
    ],
)
def test_a_failing_or_hanging_pdflatex(pdflatex, completes, sheet, out, monkeypatch, script, told):
    pdflatex(script)
    monkeypatch.setenv("BAUSTATIK_LATEX_SECONDS", "2")
    run = issue(sheet, COPIES, out, "latex")
    assert run.status == 1 and told in run.err and "--engine typst" in run.err
    assert not list(out.rglob("*.pdf"))
    completes()


def test_a_time_limit_that_is_no_number_is_named(pdflatex, sheet, out, monkeypatch):
    pdflatex("exit 0")
    monkeypatch.setenv("BAUSTATIK_LATEX_SECONDS", "soon")
    run = issue(sheet, 1, out, "latex")
    assert run.status == 2 and "BAUSTATIK_LATEX_SECONDS" in run.err


@pytest.mark.parametrize("file", ["issued.json", "key.csv", "004.pdf", "worksheets.pdf"])
def test_a_disk_that_fills_up_while_late_students_are_added(completes, sheet, out, file):
    assert issue(sheet, 2, out).status == 0
    before, real_open = students_of(out), Path.open

    def open_on_full_disk(path, mode="r", *arguments, **keywords):
        if "w" in mode and file in path.name:
            with real_open(path, "wb") as begun:
                begun.write(b"half a file")
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real_open(path, mode, *arguments, **keywords)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", open_on_full_disk)
        run = issue(sheet, COPIES, out)
    assert run.status == 1 and file in run.err and "No space left" in run.err
    assert before.items() <= students_of(out).items()
    completes()


def test_a_write_that_the_system_refuses_in_a_worker(completes, sheet, out):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000)); "
    run = subprocess.run(
        command(sheet, out, "typst", 2, limit + RUN_MAIN), capture_output=True, text=True
    )
    assert run.returncode == 1 and "Nothing issued is lost" in run.stderr
    assert "Traceback" not in run.stderr
    completes()


def test_files_that_a_power_cut_left_empty_are_made_again(undisturbed, completes, out):
    shutil.copytree(undisturbed[1], out)
    for name in ("worksheets/003.pdf", "worksheets.pdf", "key.csv"):
        (out / name).write_bytes(b"")
    completes()
