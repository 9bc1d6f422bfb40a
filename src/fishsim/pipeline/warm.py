"""A process that imports the libraries once, and forks a copy of itself for each job on this machine.

`warming.py` starts it. workflow/scripts/job.py hands it a job, with its streams, folder and environment, and waits for
the exit code.
"""

import atexit
import gc
import json
import os
import select
import shutil
import signal
import socket
import sys
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from fishsim.garbage import collect_garbage_rarely
from fishsim.pipeline.jobs import recall_parsed, run_job

# None of fishsim's own: the planner has not hashed those yet, and an edit in between would go unnoticed.
_USUAL_LIBRARIES = ("pydantic.main", "pandas", "pyarrow.parquet", "scipy.special")
_MOST_STEPS = 32


def wait_for_steps(control: socket.socket) -> None:
    """Import what every step needs. Then leave a copy for each step, so that their own imports go on side by side."""
    collect_garbage_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for library in _USUAL_LIBRARIES:
        _preload(library)
    if not _is_called(control):
        return
    with control, control.accept()[0] as connection, connection.makefile("rb") as lines:
        listeners = socket.recv_fds(connection, 1, _MOST_STEPS)[1]
        imports, project = json.loads(lines.readline())
    recall_parsed(Path(project))
    for modules in imports.values():
        with socket.socket(fileno=listeners.pop(0)) as listener:
            if not os.fork():
                try:
                    for other in listeners:
                        os.close(other)
                    _serve_step(listener, modules)
                finally:
                    os._exit(0)
    _reap(0)


def _is_called(listener: socket.socket) -> bool:
    """Waits for a caller. False once the command, which holds the other end of standard input, is gone."""
    return sys.stdin not in select.select([listener, sys.stdin], [], [])[0]


def _reap(options: int) -> None:
    """Waiting for children, rather than ignoring them, counts their CPU time as the workflow's."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def _preload(module: str) -> None:
    """A step's module may define `warm_up`, for further work that each job would otherwise repeat."""
    with suppress(Exception):  # the job that needs it will fail, and say why
        loaded = import_module(module)
        if module.startswith("fishsim.pipeline.steps.") and hasattr(loaded, "warm_up"):
            loaded.warm_up()
        if "numba" in sys.modules:
            # Numba would otherwise load its registries in each job, at the first call of compiled code.
            import_module("numba.core.registry").cpu_target.target_context.refresh()


def _serve_step(listener: socket.socket, modules: list[str]) -> None:
    for module in modules:
        _preload(module)
    gc.freeze()  # so that a copy's collector leaves the shared pages alone
    while _is_called(listener):
        _reap(os.WNOHANG)
        with listener.accept()[0] as connection, suppress(OSError, ValueError):
            _take_job(listener, connection)
    _reap(0)


def _take_job(listener: socket.socket, connection: socket.socket) -> None:
    _, streams, _, _ = socket.recv_fds(connection, 1, 3)
    try:
        with connection.makefile("rb") as lines:
            words, folder, environment = json.loads(lines.readline())
        if not os.fork():
            try:
                listener.close()
                for number, stream in enumerate(streams):
                    os.dup2(stream, number)
                os.chdir(folder)
                os.environ.clear()
                os.environ.update(environment)
                _mind_job(connection, words)
            finally:
                os._exit(1)
    finally:
        for stream in streams:
            os.close(stream)


def _mind_job(connection: socket.socket, words: list[str]) -> None:
    """Run the job in one more process, so that a crash is reported too. It ends with the command that asked for it."""
    if not (job := os.fork()):
        connection.close()
        _be_job(words)

    has_ended = threading.Event()

    def end_with_caller() -> None:
        with suppress(OSError):
            connection.recv(1)
        if not has_ended.is_set():
            os.kill(job, signal.SIGKILL)

    threading.Thread(target=end_with_caller, daemon=True).start()
    # The job's number cannot pass to another process before it is reaped.
    os.waitid(os.P_PID, job, os.WEXITED | os.WNOWAIT)
    has_ended.set()
    connection.sendall(str(os.waitstatus_to_exitcode(os.waitpid(job, 0)[1])).encode())


def _be_job(words: list[str]) -> NoReturn:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    atexit._clear()
    if random := sys.modules.get("numpy.random"):
        random.seed()  # a model that draws from NumPy's global generator must not repeat itself in each job
    code = run_job(*words)
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        stream.flush()
    os._exit(code)


if __name__ == "__main__":
    with socket.socket(fileno=int(sys.argv[1])) as control:
        sockets = Path(control.getsockname()).parent
        wait_for_steps(control)
    shutil.rmtree(sockets, ignore_errors=True)
    os._exit(0)
