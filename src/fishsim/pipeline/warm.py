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
from typing import Any, NoReturn

from fishsim.garbage import collect_garbage_rarely
from fishsim.pipeline.jobs import recall_parsed, run_job

# None of fishsim's own: the planner has not hashed those yet, and an edit in between would go unnoticed.
_USUAL_LIBRARIES = ("pydantic.main", "pandas", "pyarrow.parquet", "scipy.special", "matplotlib.figure", "jinja2")

Imports = dict[str, list[str]]


def serve(listener: socket.socket) -> None:
    """Until the command that started it, which holds the other end of standard input, is gone."""
    collect_garbage_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    imports: Imports = {"": list(_USUAL_LIBRARIES)}
    while True:
        next_step = next((step for step, left in imports.items() if left), None)
        ready, _, _ = select.select([listener, sys.stdin], [], [], None if next_step is None else 0)
        # Waiting for them, rather than ignoring them, counts the jobs' CPU time as the workflow's.
        with suppress(ChildProcessError):
            while os.waitpid(-1, 0 if sys.stdin in ready else os.WNOHANG)[0]:
                pass
        if sys.stdin in ready:
            shutil.rmtree(Path(listener.getsockname()).parent, ignore_errors=True)
            return
        if ready:
            with listener.accept()[0] as connection, suppress(OSError, ValueError):
                _answer(listener, connection, imports)
        elif next_step is not None:
            _preload(imports[next_step].pop(0))


def _answer(listener: socket.socket, connection: socket.socket, imports: Imports) -> None:
    """A request that comes with streams is a job. One without says what the jobs will import."""
    _, streams, _, _ = socket.recv_fds(connection, 1, 3)
    try:
        with connection.makefile("rb") as lines:
            request = json.loads(lines.readline())
        if streams:
            _start_job(listener, connection, streams, request, imports)
        else:
            expected, project = request
            imports.clear()
            imports.update(expected)
            recall_parsed(Path(project))
    finally:
        for stream in streams:
            os.close(stream)


def _preload(module: str) -> None:
    with suppress(Exception):  # the job that needs it will fail, and say why
        import_module(module)
        if "numba" in sys.modules:
            # Numba would otherwise load its registries in each job, at the first call of compiled code.
            import_module("numba.core.registry").cpu_target.target_context.refresh()


def _start_job(
    listener: socket.socket, connection: socket.socket, streams: list[int], request: list[Any], imports: Imports
) -> None:
    words, folder, environment = request
    while imports.get(words[0]):
        _preload(imports[words[0]].pop(0))
    gc.freeze()  # so that a copy's collector leaves the shared pages alone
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
    serve(socket.socket(fileno=int(sys.argv[1])))
    os._exit(0)
