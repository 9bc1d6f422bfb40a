"""The parent's side of one worker process.

A worker is a new Python interpreter, started by joblib's loky. A fork would start sooner, but it can hang or crash if
the caller has threads, as it has after any use of OpenMP. multiprocessing's own spawn would run a user's script again,
unless the script guards its `__main__`.
"""

import math
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import current_process
from multiprocessing.connection import Connection, Pipe

import psutil
from joblib.externals.loky.backend import get_context

from fishsim.errors import SetupError
from fishsim.models.interface.command import describe_exit_status
from fishsim.running.workers.worker_main import READY, SAFE_PATH_MARK, Reply, main, unset_safe_path
from fishsim.tracking import reads

_SECONDS_TO_EXIT = 2


class WorkerLostError(Exception):
    """The worker hung or died, and is gone."""


class WorkerTracebackError(Exception):
    """The traceback of an error in a worker, as text. It is attached to that error as its cause."""


class Worker:
    """A handle on one worker process.

    `started` is when its current runs began, moved later by time spent importing and compiling. It is infinite until
    the worker has loaded the model.
    """

    def __init__(self, is_timed: bool) -> None:
        self.connection, theirs = Pipe()
        self.started = math.inf
        self._work: bytes | None = None
        # The worker logs its own file reads to the journals. A `Connection` is how a file descriptor is handed to it.
        journals = [(Connection(os.dup(each.journal.fileno())), each.home) for each in reads.active if each.journal]
        # As a daemon, the worker is ended when this process exits, instead of being waited for.
        self._process = get_context("loky").Process(
            target=main, args=(theirs, journals, sys.path, is_timed), daemon=True
        )
        with theirs, reads.unobserved(), _children_allowed(), _safe_path():
            self._process.start()

    def start(self, work: bytes, numbers: range) -> None:
        """Ask the worker to call the pickled function `work` with these run numbers."""
        self.started = time.monotonic() if work is self._work else math.inf
        with suppress(OSError):  # `reply` reports a process that has died
            if work is not self._work:
                self._work = work
                self.connection.send(work)
            self.connection.send(numbers)

    def reply(self, time_limit: float) -> Reply | None:
        """Return the worker's reply, or None while it is still working.

        Raise `WorkerLostError` if it died during a run or exceeded `time_limit`, and `SetupError` if it could not load
        the model.
        """
        died = not self._process.is_alive()
        try:
            while self.connection.poll():
                message = self.connection.recv()
                if isinstance(message, SetupError):
                    raise message
                if isinstance(message, Reply):
                    if message.traceback:
                        message.result.__cause__ = WorkerTracebackError(f"\n{message.traceback}")
                    return message
                self.started = time.monotonic() if message == READY else self.started + message
        except (EOFError, OSError):
            died = True
        if died:
            self._process.join(_SECONDS_TO_EXIT)
            ending = describe_exit_status(self.kill())
            if self.started == math.inf:
                raise SetupError(f"a worker process {ending} while it loaded the model.")
            raise WorkerLostError(f"the model's process {ending}.")
        if time.monotonic() - self.started > time_limit:
            self.kill()
            raise WorkerLostError(f"the run passed the time limit of {time_limit:g} s, and was ended.")
        return None

    def kill(self) -> int:
        """End the process and any program that the model started, and return the process's exit status."""
        if self._process.is_alive():
            with suppress(psutil.NoSuchProcess):
                worker = psutil.Process(self._process.pid)
                for process in [worker, *worker.children(recursive=True)]:
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
        self.connection.close()
        self._process.join()
        return int(self._process.exitcode or 0)


def dismiss(workers: list[Worker]) -> None:
    """Give idle workers a moment to end by themselves, which closes the files that the model left open."""
    for worker in workers:
        with suppress(OSError):
            worker.connection.send(None)
    deadline = time.monotonic() + _SECONDS_TO_EXIT
    for worker in workers:
        worker._process.join(max(0, deadline - time.monotonic()))
        worker.kill()


@contextmanager
def _children_allowed() -> Iterator[None]:
    """Let this process start a worker even if it is a daemon, as it is within a user's `multiprocessing.Pool`."""
    process = current_process()
    was_daemon, process.daemon = process.daemon, False
    try:
        yield
    finally:
        process.daemon = was_daemon


@contextmanager
def _safe_path() -> Iterator[None]:
    """Start Python as `-P` does, so that a project's file such as queue.py is not imported in place of a library."""
    os.environ["PYTHONSAFEPATH"] = os.environ.get("PYTHONSAFEPATH") or SAFE_PATH_MARK
    try:
        yield
    finally:
        unset_safe_path()
