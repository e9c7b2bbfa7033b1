"""Work spread over processes. Tasks are pickled, so they run however a process was started."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from pathlib import Path
from types import TracebackType
from typing import Self, TypeVar

from ..errors import RunError, argument

Item = TypeVar("Item")
Result = TypeVar("Result")
# Windows can wait on no more.
MOST_PROCESSES = 61


def all_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return min(len(os.sched_getaffinity(0)), MOST_PROCESSES)
    return min(os.cpu_count() or 1, MOST_PROCESSES)


def start_method() -> str:
    """A copy of this process need not import again, but is safe only without any other thread."""
    with suppress(OSError):
        if sys.platform == "linux" and len(list(Path("/proc/self/task").iterdir())) == 1:
            return "fork"
    return "spawn"


class Workers:
    """With one job, the work runs in this process."""

    def __init__(self, jobs: int) -> None:
        self.jobs = max(1, jobs)
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        self._strangers = set(multiprocessing.active_children())
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        if self._pool:
            # Files are written atomically, so a worker may be stopped at any moment.
            if error:
                for process in set(multiprocessing.active_children()) - self._strangers:
                    process.terminate()
            self._pool.shutdown(cancel_futures=True)
        if isinstance(error, BrokenProcessPool):
            raise RunError(
                "a worker process was killed, perhaps for want of memory. Run again "
                f"to finish the work; fewer {argument('jobs')} need less memory."
            ) from None

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        """The results in order. Only a few items are under way at once, which bounds memory."""
        if self.jobs == 1:
            yield from map(function, items)
            return
        if self._pool is None:
            context = multiprocessing.get_context(start_method())
            self._pool = ProcessPoolExecutor(self.jobs, context, _start)
        pending: deque[Future[Result]] = deque()
        for item in items:
            with _deferring_ctrl_c():
                pending.append(self._pool.submit(_work, function, item))
            if len(pending) > 3 * self.jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


@contextmanager
def _deferring_ctrl_c() -> Iterator[None]:
    """A process that starts meanwhile inherits this, so Ctrl-C cannot hit it while it loads."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _work(function: Callable[[Item], Result], item: Item) -> Result:
    """A worker that is stopped first ends its pdflatex and removes its temporary files."""

    def unwind(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        raise SystemExit

    try:
        signal.signal(signal.SIGTERM, unwind)
        try:
            return function(item)
        finally:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
    except SystemExit:
        os._exit(1)


def _start() -> None:
    """Ctrl-C is the parent's to handle, and no worker outlives the parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Each core has its own process already, so Typst needs no threads.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    # Pages are made of many small objects with hardly a cycle among them.
    gc.set_threshold(100_000, 20)
    # The parent waits for the end, and at the end nothing needs collecting.
    atexit.register(gc.freeze)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)

    threading.Thread(target=follow_parent, daemon=True).start()
