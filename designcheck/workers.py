"""Work done on other cores, or in this process where that cannot be.

`ProcessPoolExecutor` waits for ever for a worker that dies while it sends its result.
"""

import gc
import multiprocessing.resource_tracker
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")

# More would wait for this process to draw their charts, and take memory.
MOST_WORKERS = 4
# Windows has no other way to start a process, so it is the way everywhere.
_SPAWNING = multiprocessing.get_context("spawn")


class Workers:
    """There are none until `hire`, which is for the command alone: they rerun the main module."""

    def __init__(self) -> None:
        usable = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
        self._count = min(len(usable) or os.cpu_count() or 1, MOST_WORKERS)
        self._processes: list[multiprocessing.process.BaseProcess] = []
        self._idle_pipes: SimpleQueue[Any] = SimpleQueue()
        self._waiting = ThreadPoolExecutor(self._count)

    def hire(self, warm_up: Callable[[], object]) -> None:
        with suppress(OSError), _fit_to_inherit():
            for count in range(1, self._count + 1) if self._count > 1 else ():
                ours, theirs = _SPAWNING.Pipe()
                # The last leaves its core to this process, which has yet to prepare their work.
                arguments = theirs, warm_up if count < self._count else None
                process = _SPAWNING.Process(target=_serve, args=arguments, daemon=True)
                process.start()
                # So that its death ends the pipe.
                theirs.close()
                self._processes.append(process)
                self._idle_pipes.put(ours)

    def start(self, work: Callable[[], T]) -> Callable[[], T]:
        """Gives what waits for the result. Work that fails elsewhere is done again here."""
        if not self._processes:
            return work
        answer = self._waiting.submit(self._ask, work)
        return lambda: found[0] if (found := answer.result()) else work()

    def close(self) -> None:
        for process in self._processes:
            process.terminate()
        self._waiting.shutdown(cancel_futures=True)
        for process in self._processes:
            process.join()

    def _ask(self, work: Callable[[], T]) -> list[T]:
        pipe = self._idle_pipes.get()
        try:
            pipe.send(work)
            return list(pipe.recv())
        except (EOFError, OSError):
            return []
        finally:
            self._idle_pipes.put(pipe)


@contextmanager
def _fit_to_inherit() -> Iterator[None]:
    """A worker must import nothing from the working folder, nor answer Ctrl+C as it starts."""
    os.environ["PYTHONSAFEPATH"] = "1"
    if sys.platform == "win32":
        yield
    else:
        # It would undo the mask, if it started with the first worker.
        multiprocessing.resource_tracker.ensure_running()
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Any, warm_up: Callable[[], object] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings.simplefilter("ignore")
    gc.disable()
    if warm_up:
        warm_up()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(pipe.recv()))
            gc.collect()


def _attempt(work: Callable[[], T]) -> list[T]:
    try:
        return [work()]
    except Exception:
        return []
