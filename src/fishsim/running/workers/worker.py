"""The parent's side of one worker process.

A worker is a new Python interpreter. A fork would start sooner, but it can hang or crash if the caller has threads, as
it has after any use of OpenMP. multiprocessing's own spawn would run a user's script again, unless the script guards
its `__main__`.
"""

import math
import sys
import time
from contextlib import suppress
from multiprocessing.connection import Pipe

import psutil

from fishsim.errors import SetupError
from fishsim.models.interface.command import describe_exit_status
from fishsim.running.workers.worker_main import READY, Reply, Setup, main
from fishsim.tracking import reads

_PROGRAM = f"import sys; sys.path[:] = sys.argv[2:]; from {main.__module__} import main; main(int(sys.argv[1]))"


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
        journals = {each.journal.fileno(): each.home for each in reads.active if each.journal}
        # The worker logs its own file reads to the journals. Starting it must not be recorded as the model's doing.
        with theirs, reads.unobserved():
            command = [sys.executable, "-c", _PROGRAM, str(theirs.fileno()), *map(str, sys.path)]
            self._process = psutil.Popen(command, pass_fds=[theirs.fileno(), *journals])
        self.connection.send(Setup(sys.argv, journals, is_timed))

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
        died = self._process.status() == psutil.STATUS_ZOMBIE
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
            with suppress(psutil.TimeoutExpired):
                self._process.wait(1)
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
        with suppress(psutil.NoSuchProcess):
            for process in [self._process, *self._process.children(recursive=True)]:
                with suppress(psutil.NoSuchProcess):
                    process.kill()
        self.connection.close()
        return int(self._process.wait() or 0)


def dismiss(workers: list[Worker]) -> None:
    """Give idle workers a moment to end by themselves, which closes the files that the model left open."""
    for worker in workers:
        with suppress(OSError):
            worker.connection.send(None)
    psutil.wait_procs([worker._process for worker in workers], timeout=2)
    for worker in workers:
        worker.kill()
