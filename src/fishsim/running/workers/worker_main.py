"""The main loop of a worker process: it receives work, makes the requested runs, and sends back their results."""

import ctypes
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from multiprocessing.connection import Connection
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

from fishsim.errors import FishsimError, SetupError, SimulationError
from fishsim.running.workers.pickling import cannot_send
from fishsim.tracking.reads import Recording, recording
from fishsim.utils.garbage_collection import collect_garbage_rarely

READY = "ready"
# The value of PYTHONSAFEPATH if it was set only to start a worker, and not by the user.
SAFE_PATH_MARK = "fishsim"
_PREPARING_MODULES = ("importlib._bootstrap", "_frozen_importlib", "numba.core.", "fishsim.kernels.jit")
_MOST_SECONDS_PREPARING = 600
_SAMPLE_SECONDS = 0.02
_PR_SET_PDEATHSIG = 1


class Reply(NamedTuple):
    """A worker's answer for one chunk of runs. `result` may be an exception, with its `traceback` as text."""

    result: Any
    traceback: str
    seconds: float


def main(connection: Connection, journals: list[tuple[Connection, Path]], path: list[str], is_timed: bool) -> None:
    """Set the process up so that a model behaves as it does in the caller, and then serve the caller's requests.

    `journals` holds each open file on which reads are logged, with its project's folder. `path` is the caller's
    `sys.path`, in which loky would replace "" with the folder that the caller started in.
    """
    if sys.platform == "linux":  # end with the caller, even from a hang in compiled code
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    signal.signal(signal.SIGINT, lambda *_: None)  # the caller reports an interrupt, and ends this process
    collect_garbage_rarely()
    sys.path[:] = path
    unset_safe_path()
    # A model may start processes of its own, by the platform's usual method and not by loky's.
    multiprocessing.current_process().daemon = False
    multiprocessing.set_start_method(None, force=True)
    with suppress(EOFError, ConnectionError), ExitStack() as stack:
        for journal, home in journals:
            file = stack.enter_context(open(journal.fileno(), "ab", buffering=0, closefd=False))
            stack.enter_context(recording(Recording(home, file)))
        _serve(connection, is_timed)


def unset_safe_path() -> None:
    """Remove fishsim's own setting of PYTHONSAFEPATH, which would keep a model's scripts from finding their helpers."""
    if os.environ.get("PYTHONSAFEPATH") == SAFE_PATH_MARK:
        del os.environ["PYTHONSAFEPATH"]


def _serve(connection: Connection, is_timed: bool) -> None:
    """Answer messages until told to stop.

    A message is bytes (a pickled function that makes runs), a range (the runs to make), or None (stop).
    """
    sending = threading.Lock()

    def send(message: object) -> None:
        with sending:
            connection.send(message)

    if is_timed:
        threading.Thread(target=_report_startup_time, args=(threading.get_ident(), send), daemon=True).start()
    message = connection.recv()
    while message:
        try:
            make = pickle.loads(message)
        except Exception as error:
            send(SetupError(str(error) if isinstance(error, FishsimError) else cannot_send(error)))
            return
        send(READY)
        while isinstance(message := connection.recv(), range):
            send(_reply(make, message))


def _reply(make: Callable[[range], Any], numbers: range) -> Reply:
    started, trace = time.monotonic(), ""
    try:
        result = make(numbers)
    except Exception as error:
        kind = type(error) if type(error).__module__ == FishsimError.__module__ else SimulationError
        result, trace = kind(str(error)), "".join(traceback.format_exception(error.__cause__ or error))
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
    return Reply(result, trace, time.monotonic() - started)


def _report_startup_time(thread: int, send: Callable[[float], None]) -> None:
    """Report time spent importing and compiling, so that it does not count against the first run's time limit.

    The thread's stack is sampled, because a model may import or compile in any run, and not only in its first.
    """
    excused, before = 0.0, time.monotonic()
    while excused < _MOST_SECONDS_PREPARING:
        time.sleep(_SAMPLE_SECONDS)
        now = time.monotonic()
        if _is_preparing(sys._current_frames().get(thread)):
            send(now - before)
            excused += now - before
        before = now


def _is_preparing(frame: FrameType | None) -> bool:
    """Return whether the call stack shows that the thread is importing or compiling."""
    while frame and frame.f_code is not _serve.__code__:
        if str(frame.f_globals.get("__name__")).startswith(_PREPARING_MODULES):
            return True
        frame = frame.f_back
    return False
