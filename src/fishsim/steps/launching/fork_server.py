"""An optional server that imports the libraries once and forks for each local job, which then starts at once.

Without it, as on a cluster, on macOS or with FISHSIM_WARM_START=0, each script runs its step in its own Python.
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
import weakref
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from fishsim.steps.launching.in_process import run_here
from fishsim.steps.messages import say
from fishsim.utils.garbage_collection import collect_garbage_rarely

ADDRESS_VARIABLE = "FISHSIM_FORK_SERVER"
_MOST_SECONDS_TO_EXIT = 10
# What to import while a step runs, since these will follow it.
_LATER_STEPS = {"simulate": ["aggregate", "plot"], "aggregate": ["plot"], "assess": ["plot"], "plot": ["report"]}
# None of fishsim's steps: those wait for the first job, so that they are the code that the planner has hashed.
_FIRST_IMPORTS = ("pydantic.main", "pandas", "pyarrow.parquet", "scipy.special")
# Libraries read these on import, and threads do not survive a fork. Snakemake sets the same for a job of one thread.
_ONE_THREAD = {
    f"{library}_THREADS": "1"
    for library in ("OMP_NUM", "GOTO_NUM", "OPENBLAS_NUM", "MKL_NUM", "VECLIB_MAXIMUM", "NUMEXPR_NUM")
}


class ForkServer:
    """The workflow's handle on the server, which ends with the workflow's process at the latest."""

    def __init__(self) -> None:
        self._stop: Any = None

    def start(self) -> None:
        import subprocess
        import tempfile

        if self._stop or sys.platform != "linux" or os.environ.get("FISHSIM_WARM_START") == "0":
            return
        address = Path(tempfile.mkdtemp(prefix="fishsim-"), "jobs")  # only this user can enter the folder

        def stop() -> None:
            os.environ.pop(ADDRESS_VARIABLE, None)
            for server in started:
                with server:
                    server.terminate()
            shutil.rmtree(address.parent, ignore_errors=True)

        started: list[subprocess.Popen[bytes]] = []
        self._stop = weakref.finalize(self, stop)
        # The socket is made here, so that jobs can queue while the server is still importing.
        with suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(address))
            listener.listen(socket.SOMAXCONN)
            fds = [listener.fileno()]
            command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve({listener.fileno()})"]
            started.append(subprocess.Popen(command, stdin=subprocess.PIPE, env=os.environ | _ONE_THREAD, pass_fds=fds))
            os.environ[ADDRESS_VARIABLE] = str(address)

    def stop(self) -> None:
        if self._stop:
            self._stop()


def submit(step: str, paths: list[str], log: str | None) -> int | None:
    """Have the server run a job with this process's streams. Return its exit code, or None if there is no server."""
    if not (address := os.environ.get(ADDRESS_VARIABLE)) or os.environ.get("OMP_NUM_THREADS") != "1":
        return None
    with socket.socket(socket.AF_UNIX) as server:
        if server.connect_ex(address):
            return None
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        socket.send_fds(server, [b"\n"], [1, 2])
        server.sendall(json.dumps([step, paths, log, str(Path.cwd()), dict(os.environ)]).encode() + b"\n")
        if code := server.recv(16):
            return int(code)
    if not (log and Path(log).is_file() and Path(log).stat().st_size):
        say(f"the job for {paths[1]} was killed, perhaps for want of memory.", "error")
    return 1


def serve(listening: int) -> None:
    """Fork for each job, and between jobs import what later ones need, until the workflow closes standard input."""
    # Registered first, so that it runs after all other exit handlers. Tearing down the libraries would only take time.
    atexit.register(os._exit, 0)
    listener = socket.socket(fileno=listening)
    collect_garbage_rarely()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # so that finished jobs leave no zombies
    for library in _FIRST_IMPORTS:
        import_module(library)
    waiting_steps: list[str] = []
    while sys.stdin not in (ready := select.select([listener, sys.stdin], [], [], 0 if waiting_steps else None)[0]):
        if not ready:
            _preload(waiting_steps.pop(0))
            continue
        with listener.accept()[0] as client, suppress(OSError, ValueError):
            streams = socket.recv_fds(client, 1, 2)[1]
            with client.makefile("rb") as lines:
                step, paths, *others = json.loads(lines.readline())
            _preload(step, paths[0])
            waiting_steps = list(_LATER_STEPS.get(step, ()))
            gc.freeze()  # so that a child's collector leaves the shared pages alone
            # Not through multiprocessing, whose children skip `atexit` and hang on a pool that a model leaves open.
            if os.fork() == 0:
                listener.close()
                _run_job(client, streams, step, paths, *others)
            for stream in streams:
                os.close(stream)


def _run_job(client: socket.socket, streams: list[int], *job: Any) -> NoReturn:
    """Run one job in a forked child, which then exits as any Python does, and so cleans up after the model."""
    try:
        _run_for_client(client, streams, *job)
    finally:
        # A thread that the model leaves running must not keep this process for ever.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(_MOST_SECONDS_TO_EXIT)
        sys.exit()


def _run_for_client(client: socket.socket, streams: list[int], *job: Any) -> None:
    step, paths, log, folder, environment = job
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    for number, stream in enumerate(streams, start=1):
        os.dup2(stream, number)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    import_module("numpy.random").seed()  # or a model that uses NumPy's global generator repeats itself in each job
    # The client waits for this socket to close, which a process that the model forks must not delay.
    os.register_at_fork(after_in_child=client.close)
    has_ended = threading.Event()

    def end_with_client() -> None:
        with suppress(OSError):
            client.recv(1)
        if not has_ended.is_set():
            os.kill(os.getpid(), signal.SIGKILL)

    threading.Thread(target=end_with_client, daemon=True).start()
    code = run_here(step, paths, log)
    sys.stdout.flush()
    has_ended.set()
    client.sendall(str(code).encode())


def _preload(step: str, spec_file: str | None = None) -> None:
    """Load a step and, given a job's spec, the libraries that the job needs."""
    with suppress(Exception):  # the job will meet the same error, and explain it
        _load_step(step)
        if spec_file:
            for module in json.loads(Path(spec_file).read_bytes())["imports"]:
                import_module(module)
                if module.partition(".")[0] in ("numba", "fishsim"):
                    _start_numba()


@cache
def _load_step(step: str) -> None:
    """Import a step, and call its `warm_up` if it has one, for work that its libraries do only on first use."""
    module = import_module(f"fishsim.steps.{step}")
    if hasattr(module, "warm_up"):
        module.warm_up()


@cache
def _start_numba() -> None:
    """Compile an empty function, since numba loads its registries when it first compiles."""
    import_module("numba").njit(lambda: None)()
