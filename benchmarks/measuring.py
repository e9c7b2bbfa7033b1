"""Clocks, and the memory of a process with all its children."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

BAUSTATIK = Path(sys.executable).with_name("baustatik")


class Row(NamedTuple):
    what: str
    measured: str
    ratio: float
    bar: float


def in_turns(rounds, *functions):
    """The median seconds of each function. They take turns, so that drift affects all alike."""
    times = [[] for _ in functions]
    for _ in range(rounds + 1):
        for function, found in zip(functions, times, strict=True):
            start = time.perf_counter()
            function()
            found.append(time.perf_counter() - start)
    return [median(found[1:]) for found in times]


def process(*command, cwd=None):
    return lambda: subprocess.run(
        list(map(str, command)), cwd=cwd, check=True, stdout=subprocess.DEVNULL
    )


def watched(*command):
    """The seconds of a command, and the most bytes that it and its children held at once."""
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as running:
        while True:
            peak = max(peak, _resident(running.pid))
            try:
                status = running.wait(0.2)
            except subprocess.TimeoutExpired:
                continue
            if status:
                raise subprocess.CalledProcessError(status, command)
            return time.perf_counter() - start, peak


def _resident(pid):
    """Shared pages count once for each process, so this errs on the high side."""
    try:
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096
        children = [
            c
            for task in Path(f"/proc/{pid}/task").iterdir()
            for c in (task / "children").read_text().split()
        ]
    except OSError:
        return 0
    return own + sum(map(_resident, children))
