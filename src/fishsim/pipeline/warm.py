"""A process that imports the libraries once, and forks a copy of itself for each job on this machine.

workflow/scripts/job.py hands it a job, with its streams, folder and environment, and waits for the exit code.
"""

import atexit
import gc
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from fishsim.garbage import collect_garbage_rarely
from fishsim.pipeline.jobs import recall_parsed, run_job

_ADDRESS_VARIABLE = "FISHSIM_WARM_ADDRESS"
# As Snakemake sets them for a job of one thread. Libraries read them on import, and threads do not survive a fork.
_ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "GOTO_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM", "NUMEXPR_NUM")
}


class WarmProcess:
    """`imports` are each step's, in the order in which they will be wanted. Without an `address`, jobs start cold."""

    def __init__(self, imports: Mapping[str, list[str]]) -> None:
        self.address, self._process = "", None
        # Elsewhere, system libraries do not bear being forked.
        if sys.platform != "linux" or os.environ.get("FISHSIM_WARM_START") == "0" or not imports:
            return
        address = f"{tempfile.mkdtemp(prefix='fishsim-')}/jobs"  # a folder that only this user can enter
        with socket.socket(socket.AF_UNIX) as listener, suppress(OSError):
            listener.bind(address)
            listener.listen(socket.SOMAXCONN)
            command = [sys.executable, "-P", "-m", __name__, str(listener.fileno()), json.dumps(imports)]
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, env=os.environ | _ONE_THREAD, pass_fds=[listener.fileno()]
            )
            self.address = os.environ[_ADDRESS_VARIABLE] = address
        if not self.address:
            shutil.rmtree(Path(address).parent)

    def stop(self) -> None:
        if self._process:
            self._process.communicate()
            shutil.rmtree(Path(self.address).parent, ignore_errors=True)
            os.environ.pop(_ADDRESS_VARIABLE, None)
            self.address, self._process = "", None


def serve(listener: socket.socket, imports: dict[str, list[str]]) -> None:
    """Until the workflow, which holds the other end of standard input, is gone."""
    collect_garbage_rarely()
    recall_parsed(Path.cwd())
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    while True:
        next_step = next((step for step, left in imports.items() if left), None)
        ready, _, _ = select.select([listener, sys.stdin], [], [], 0 if next_step else None)
        # Waiting for them, rather than ignoring them, counts the jobs' CPU time as the workflow's.
        with suppress(ChildProcessError):
            while os.waitpid(-1, 0 if sys.stdin in ready else os.WNOHANG)[0]:
                pass
        if sys.stdin in ready:
            shutil.rmtree(Path(listener.getsockname()).parent, ignore_errors=True)
            return
        if ready:
            with listener.accept()[0] as connection, suppress(OSError, ValueError):
                _take_job(listener, connection, imports)
        elif next_step:
            _preload(imports[next_step].pop(0))


def _preload(module: str) -> None:
    with suppress(Exception):  # the job that needs it will fail, and say why
        import_module(module)
        if "numba" in sys.modules:
            # Numba would otherwise load its registries in each job, at the first call of compiled code.
            import_module("numba.core.registry").cpu_target.target_context.refresh()


def _take_job(listener: socket.socket, connection: socket.socket, imports: dict[str, list[str]]) -> None:
    _, streams, _, _ = socket.recv_fds(connection, 1, 3)
    try:
        with connection.makefile("rb") as lines:
            words, folder, environment = json.loads(lines.readline())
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
    serve(socket.socket(fileno=int(sys.argv[1])), json.loads(sys.argv[2]))
    os._exit(0)
